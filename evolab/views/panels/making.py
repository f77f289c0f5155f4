"""How a child was made: each gene in the colour of the parent that it came from."""

from collections.abc import Sequence

import numpy as np

from evolab.algorithms.parts.making import (
    BOTH,
    FIRST,
    NEITHER,
    NOT_YET,
    SECOND,
    Crossing,
    Making,
    Mutating,
)
from evolab.arrays import Array, Floats, Indices
from evolab.operators import real
from evolab.operators.tours import edges
from evolab.problems import TSP, Problem
from evolab.problems.encodings import Bits, Reals
from evolab.steps import Mark, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.lettering import shortened
from evolab.views.drawing.palette import GREEN, GREY, INK, ORANGE, PURPLE, RED, STYLES, Style
from evolab.views.panels.panel import Panel, draws
from evolab.views.panels.tours import ToursPanel
from evolab.words import number

ORIGINS = {
    FIRST: ("first parent's", Style(ORANGE, "s", width=2)),
    SECOND: ("second parent's", Style(GREEN, "D", width=2, dashes=(3, 1.5))),
    BOTH: ("in both", Style(GREY, "o", width=3.2)),
    NEITHER: ("in neither", Style(PURPLE, "^", width=2, dashes=(1, 1))),
}
MUTATED = Style(RED, "v", 8, width=2.2, opacity=0)
MOST_LETTERED, MOST_CELLS, MOST_LINES = 32, 1000, 6


@draws(Making)
class StripsPanel(Panel):
    """Bits and orders, as rows of cells."""

    part = "everything"

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        self.canvas = canvas
        self.bits = isinstance(problem.encoding, Bits)
        self.size = problem.encoding.size
        self.shown = min(self.size, MOST_CELLS)
        self.layer = canvas.panel((0.01, 0.02, 0.98, 0.88), bare=True)
        width = max(self.shown, 8)
        self.left = -0.015 * width
        self.layer.ax.set(xlim=(-0.2 * width, 1.01 * width), ylim=(4.3, -0.75))

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        assert isinstance(step, Making)
        crossing = step.crossing if isinstance(step, Mutating) else step
        assert isinstance(crossing, Crossing)
        birth = step.birth
        sources = crossing.sources[: self.shown]
        self._positions()
        for row, name, genes in (FIRST, "first", birth.first), (SECOND, "second", birth.second):
            given = np.where(np.isin(sources, [row, BOTH]), sources, NOT_YET)
            self._row(row, f"{name} parent", genes, given, hide=False)
        self._row(2.3, "after crossover", birth.unmutated, sources, hide=True)
        if isinstance(step, Mutating):
            self._row(3.6, "after mutation", birth.child, sources, hide=True)
            self._mutations(np.flatnonzero(step.changed[: self.shown]))
        else:
            self._point_out(crossing)

    def _positions(self) -> None:
        every = next(n for n in (1, 5, 10, 25, 50, 100) if self.shown <= MOST_LETTERED * n / 2 + 16)
        cut_short = f" (of {self.size:,})" if self.shown < self.size else ""
        self.layer.text((self.left, -0.55), f"position{cut_short}", align=1, size=8.5)
        for position in range(0, self.shown, every):
            self.layer.text((position + 0.5, -0.55), str(position), align=0.5, size=7.5)

    def _row(self, y: float, name: str, genes: Array, sources: Indices, hide: bool) -> None:
        layer = self.layer
        layer.text((self.left, y), name, align=1, size=9.5)
        lettered = self.shown <= MOST_LETTERED
        for source, (origin, style) in ORIGINS.items():
            cells = np.flatnonzero(sources == source)
            fill = Style(style.colour, width=0, opacity=0.4)
            layer.boxes(cells, y - 0.33, cells + 1, y + 0.33, fill)
            if hide and len(cells):  # a bar above or below, so that colour is not the only sign
                edge = {FIRST: -0.42, SECOND: 0.35}.get(source)
                if edge is not None:
                    layer.boxes(cells, y + edge, cells + 1, y + edge + 0.07, Style(INK, width=0))
                sign = {FIRST: " (bar above)", SECOND: " (bar below)"}.get(source, "")
                self.canvas.key(origin + sign, fill, "area")
        frames = np.arange(self.shown) if lettered else np.zeros(1)
        width = 1 if lettered else self.shown
        layer.boxes(frames, y - 0.33, frames + width, y + 0.33, Style(INK, width=0.5, opacity=0))
        known = np.flatnonzero(sources != NOT_YET) if hide else np.arange(self.shown)
        if lettered:
            size = min(12, 250 / self.shown)
            for cell in known.tolist():
                layer.text((cell + 0.5, y), str(int(genes[cell])), align=0.5, size=size)
        elif self.bits:
            ones = known[genes[known]]
            layer.boxes(ones + 0.15, y - 0.12, ones + 0.85, y + 0.12, Style(INK, width=0))

    def _point_out(self, step: Crossing) -> None:
        if step.cuts:
            cut = Style(INK, width=1.8, dashes=(3, 1.5))
            self.layer.lines([[(x, -0.4), (x, 2.9)] for x in step.cuts], cut)
            name = "cut" if step.cuts[0] == step.cuts[1] else "the cut is in here"
            self.layer.text((sum(step.cuts) / 2, 3.1), name, align=0.5, size=9.5)
        elif step.cycle is not None:
            cells = np.flatnonzero(step.cycles[: self.shown] == step.cycle)
            frame = Style(INK, width=1.8 if self.shown <= MOST_LETTERED else 0.3, opacity=0)
            self.layer.boxes(cells, -0.36, cells + 1, 1.36, frame)
            self.canvas.key("this cycle", frame._replace(width=1.8), "area")
            if self.shown <= MOST_LETTERED:  # each item, from where one parent has it to the other
                places = step.birth.first.argsort()[step.birth.second[cells]]
                links = [[(a + 0.5, 0.67), (b + 0.5, 0.33)] for a, b in zip(cells, places)]
                self.layer.lines(links, Style(INK, width=0.8))

    def _mutations(self, cells: Indices) -> None:
        self.layer.boxes(cells, 3.27, cells + 1, 3.93, MUTATED)
        self.layer.dots([(cell + 0.5, 2.97) for cell in cells], MUTATED)
        if len(cells):
            self.canvas.key("mutated", MUTATED)


@draws(Making)
class EdgesPanel(Panel):
    """Tours, edge by edge."""

    part = "everything"

    @classmethod
    def suits(cls, step: Step) -> bool:
        return isinstance(step.problem, TSP)

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        assert isinstance(problem, TSP)
        self.canvas = canvas
        self.maps = ToursPanel(canvas, (0.01, 0.05, 0.98, 0.82), problem)

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        assert isinstance(step, Making)
        birth = step.birth
        crossing = step.crossing if isinstance(step, Mutating) else step
        assert isinstance(crossing, Crossing)
        crossed = edges(birth.unmutated.tolist())
        sources = crossing.edge_sources if birth.crossed else {FIRST: crossed}
        layers = [(found, ORIGINS[source][1]) for source, found in sources.items()]
        for source in sources:
            self.canvas.key(*ORIGINS[source], "line")
        if isinstance(step, Mutating):
            child = edges(birth.child.tolist())
            kept = [(found & child, style) for found, style in layers]
            new = Style(RED, width=4)
            self.maps.map(0, 2, "after crossover", layers)
            self.maps.map(1, 2, "after mutation", [*kept, (child - crossed, new)])
            self.canvas.key("mutated", new, "line")
            return
        for slot, name, tour in (FIRST, "first", birth.first), (SECOND, "second", birth.second):
            own = edges(tour.tolist())
            passed_on = [(found & own, style) for found, style in layers]
            self.maps.map(slot, 3, f"{name} parent", [(own, STYLES["faint"]), *passed_on])
        self.maps.map(2, 3, "child", layers)
        self.canvas.key("not passed on", STYLES["faint"], "line")


@draws(Making)
class SpreadPanel(Panel):
    """Real genes, each on its own line, under a curve of where it was likely to land."""

    part = "everything"

    @classmethod
    def suits(cls, step: Step) -> bool:
        return isinstance(step.problem.encoding, Reals)

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        assert isinstance(problem.encoding, Reals)
        self.canvas = canvas
        self.box = problem.encoding
        self.names = problem.variable_names
        self.layer = canvas.panel((0.01, 0.02, 0.98, 0.89), bare=True)
        self.rows = min(self.box.size, MOST_LINES)
        self.layer.ax.set(xlim=(-0.17, 1.1), ylim=(-0.45, self.rows - 0.15))

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        assert isinstance(step, Making)
        birth = step.birth
        moved = step.changed if isinstance(step, Mutating) else birth.unmutated != birth.first
        genes = np.sort((~moved).argsort(kind="stable")[: self.rows])  # those that moved first
        for y, k in zip(reversed(range(self.rows)), genes.tolist()):
            self._line(k, y)
            if isinstance(step, Mutating):
                self._mutation(step, k, y)
            else:
                self._crossover(step, k, y)
        if self.rows < self.box.size:
            shown = f"{self.rows} of the {self.box.size} genes"
            self.layer.text((0.5, -0.33), shown, align=0.5, size=8.5)

    def _line(self, k: int, y: int) -> None:
        self.layer.line([(0, y), (1, y)], Style(INK, width=0.7))
        self.layer.text((-0.165, y), shortened(self.names[k], 7), size=10)
        self.layer.text((-0.02, y), number(self.box.lower[k], 3), align=1, size=8)
        self.layer.text((1.02, y), number(self.box.upper[k], 3), size=8)

    def _share(self, k: int, values: Floats) -> Floats:
        return np.asarray(np.clip((values - self.box.lower[k]) / (self.box.span[k] or 1), 0, 1))

    def _mark(self, k: int, y: int, genes: Floats, style: Style, name: str) -> None:
        self.layer.dots((float(self._share(k, genes[k])), y), style)
        self.canvas.key(name, style)

    def _likelihood(self, k: int, y: int, x: Floats, density: Floats, name: str) -> None:
        inside = (x >= self.box.lower[k]) & (x <= self.box.upper[k])
        if inside.any():
            shares = self._share(k, x[inside])
            curve = np.column_stack([shares, y + 0.72 * density[inside] / density.max()])
            self.layer.area([(shares[0], y), *curve, (shares[-1], y)], STYLES["box"])
            self.canvas.key(name, STYLES["box"], "area")

    def _crossover(self, step: Making, k: int, y: int) -> None:
        birth = step.birth
        middle = (birth.first[k] + birth.second[k]) / 2
        half = abs(birth.first[k] - middle)
        if birth.crossed and step.uses(real.simulated_binary_crossover) and half:
            spread = np.linspace(-4, 4, 801)
            density = real.spread_density(abs(spread), step.setting("eta"))
            self._likelihood(k, y, middle + half * spread, density, "where SBX may put it")
        self._mark(k, y, birth.first, STYLES["parent"], "first parent")
        self._mark(k, y, birth.second, STYLES["mate"], "second parent")
        self._mark(k, y, birth.unmutated, STYLES["child"]._replace(size=11), "child")

    def _mutation(self, step: Mutating, k: int, y: int) -> None:
        start = step.birth.unmutated[k]
        shares = np.linspace(-1, 1, 801)
        name = "where a mutation may put it"
        if step.uses(real.polynomial_mutation):
            span = np.broadcast_to(step.setting("span"), self.box.size)[k]
            density = real.shift_density(shares, step.setting("eta"))
            self._likelihood(k, y, start + span * shares, density, name)
        elif step.uses(real.gaussian_mutation):
            sigma = np.broadcast_to(step.setting("sigma"), self.box.size)[k]
            self._likelihood(k, y, start + 4 * sigma * shares, np.exp(-8 * shares**2), name)
        self._mark(k, y, step.before, Style(INK, "o", 7, hollow=True), "after crossover")
        if step.changed[k]:
            self._mark(k, y, step.birth.child, STYLES["child"], "mutated")
