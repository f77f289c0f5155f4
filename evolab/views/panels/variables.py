"""Mixed variables: an upright axis for each, and a table of how a child got its values."""

from collections.abc import Sequence

import numpy as np

from evolab.algorithms.parts.making import BOTH, FIRST, SECOND, Crossing, Making, Mutating
from evolab.arrays import Array, Floats
from evolab.pareto import first_front
from evolab.problems import Problem
from evolab.problems.variables import Variables
from evolab.steps import Individual, Mark, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.lettering import shortened
from evolab.views.drawing.palette import INK, PALE, SKY, STYLES, Style
from evolab.views.panels.making import MUTATED, ORIGINS
from evolab.views.panels.panel import BARE_RIGHT, BARE_TOP, Panel, draws
from evolab.views.panels.spaces import round_values, thinned

MOST_AXES, MOST_COLUMNS, MOST_TICKS = 5, 7, 10


@draws(Variables)
class VariablesPanel(Panel):
    """A solution is a line across the axes."""

    side_by_side = BARE_RIGHT
    stacked = BARE_TOP

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        assert isinstance(problem.encoding, Variables)
        self.variables = problem.encoding
        self.shown = min(self.variables.size, MOST_AXES)
        self.layer = canvas.panel(where, bare=True)
        self.layer.ax.set(xlim=(-0.75, self.shown - 0.5), ylim=(-0.24, 1.06))

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        best = first_front(step.population.costs)
        self._lines(step.solutions[~best], Style(PALE, size=3, width=0.5))
        leaders = step.archive.solutions if step.archive else step.solutions[best]
        self._lines(leaders, Style(SKY, size=3, width=0.5))
        for role, what, _ in marks:
            if isinstance(what, Individual) and role != "note":
                self._lines(what.solution, STYLES[role]._replace(width=1.6))
        for k in range(self.shown):
            self._axis(k)
        if self.shown < self.variables.size:
            note = f"the first {self.shown} of {self.variables.size} variables"
            self.layer.text((self.shown / 2 - 0.6, -0.2), note, align=0.5, size=8)

    def _heights(self, solutions: Array) -> Floats:
        span = self.variables.span
        shares = (solutions - self.variables.lower) / np.where(span > 0, span, 1)
        return np.where(span > 0, shares, 0.5)[..., : self.shown]

    def _lines(self, solutions: Array, style: Style) -> None:
        heights = self._heights(thinned(solutions.reshape(-1, self.variables.size), 100))
        lines = np.stack(np.broadcast_arrays(np.arange(self.shown), heights), axis=-1)
        self.layer.lines(lines, style)
        self.layer.dots(lines, style)

    def _axis(self, k: int) -> None:
        variables = self.variables
        low, high = variables.lower[k], variables.upper[k]
        if variables.is_choice[k] or (not variables.is_real[k] and high - low < MOST_TICKS):
            ticks = np.arange(low, high + 1, 1 + (high - low) // MOST_TICKS).tolist()
        else:
            ticks = round_values(low, high, most=4) if high > low else [low]
        self.layer.line([(k, 0), (k, 1)], Style(INK, width=0.7))
        letters = 36 // self.shown
        for tick in ticks:
            y = self._heights(np.full(variables.size, tick))[k]
            name = shortened(variables.shown(k, tick), letters)
            self.layer.tick((k, y), name)
        self.layer.text((k, -0.11), shortened(variables.names[k], letters + 1), align=0.5, size=9)


@draws(Making)
class ValuesPanel(Panel):
    part = "everything"

    @classmethod
    def suits(cls, step: Step) -> bool:
        return isinstance(step.problem.encoding, Variables)

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        assert isinstance(problem.encoding, Variables)
        self.canvas = canvas
        self.variables = problem.encoding
        self.shown = min(self.variables.size, MOST_COLUMNS)
        self.layer = canvas.panel((0.01, 0.02, 0.98, 0.88), bare=True)
        width = max(self.shown, 4)
        self.layer.ax.set(xlim=(-0.24 * width, 1.01 * width), ylim=(4.4, -0.85))

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        assert isinstance(step, Making)
        crossing = step.crossing if isinstance(step, Mutating) else step
        assert isinstance(crossing, Crossing)
        birth = step.birth
        changed = birth.child != birth.first
        rows: list[tuple[float, str, Array]] = [
            (FIRST, "first parent", birth.first),
            (SECOND, "second parent", birth.second),
            (2.3, "after crossover", birth.unmutated),
        ]
        if isinstance(step, Mutating):
            rows.append((3.6, "after mutation", birth.child))
            changed = step.changed
        for y, name, _ in rows:
            self.layer.text((-0.06, y), name, align=1, size=9.5)
        for x, k in enumerate(np.sort((~changed).argsort(kind="stable")[: self.shown]).tolist()):
            self._write(x, -0.6, self.variables.names[k])
            source = crossing.sources[k]
            origin, style = ORIGINS[source]
            fill = Style(style.colour, width=0, opacity=0.4)
            self.canvas.key(origin, fill, "area")
            for y, _, genes in rows:
                if y not in (FIRST, SECOND) or source in (y, BOTH):
                    self.layer.boxes(x, y - 0.33, x + 1, y + 0.33, fill)
                self.layer.boxes(x, y - 0.33, x + 1, y + 0.33, Style(INK, width=0.5, opacity=0))
                self._write(x, y, self.variables.shown(k, genes[k]))
            if isinstance(step, Mutating) and changed[k]:
                self.layer.boxes(x, 3.27, x + 1, 3.93, MUTATED)
                self.layer.dots((x + 0.5, 2.97), MUTATED)
                self.canvas.key("mutated", MUTATED)
        if self.shown < self.variables.size:
            note = f"{self.shown} of the {self.variables.size} variables"
            self.layer.text((self.shown / 2, 4.22), note, align=0.5, size=8.5)

    def _write(self, x: int, y: float, text: str) -> None:
        self.layer.text(
            (x + 0.5, y), shortened(text, 64 // max(self.shown, 4)), align=0.5, size=9.5
        )
