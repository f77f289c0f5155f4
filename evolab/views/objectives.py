"""Objective space: a plane for two objectives, and parallel axes for any other number."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats
from evolab.pareto import INFINITE, first_front
from evolab.steps import Individual, Mark, Population, Step
from evolab.views.canvas import Canvas, Rectangle, better
from evolab.views.lettering import shortened
from evolab.views.palette import GREY, INK, STYLES, Style
from evolab.words import number

MOST_DRAWN = 1500  # of one group; more would only slow the picture down


class Extent:
    """The range of each axis. It holds still, unless the population would leave it."""

    def __init__(self, points: Floats, margin: float = 0.12) -> None:
        low, high = _bounds(points)
        span = np.where(high > low, high - low, np.maximum(abs(high) / 2, 1e-9 + (high == 0)))
        self.low, self.high = low - margin * span, high + margin * span

    def include(self, points: Floats) -> None:
        low, high = _bounds(np.vstack([points, self.low, self.high]))
        room = 0.4 * (high - low)  # plenty, so that it seldom happens again
        self.low = np.where(low < self.low, low - room, self.low)
        self.high = np.where(high > self.high, high + room, self.high)

    def clip(self, points: ArrayLike) -> Floats:
        return np.asarray(np.minimum(np.maximum(points, self.low), self.high), dtype=float)


def _bounds(points: Floats) -> tuple[Floats, Floats]:
    usable = abs(points) < INFINITE
    low = points.min(axis=0, where=usable, initial=np.inf)
    high = points.max(axis=0, where=usable, initial=-np.inf)
    return np.where(low > high, 0, low), np.where(low > high, 0, high)


def thinned(points: Floats, most: int = MOST_DRAWN) -> Floats:
    return points[:: 1 + len(points) // most]


class Plane:
    """Two objectives, one on each axis."""

    def __init__(
        self,
        canvas: Canvas,
        where: Rectangle,
        extent: Extent,
        names: Sequence[str],
        maximize: Sequence[bool],
    ) -> None:
        self.canvas, self.extent, self.layer = canvas, extent, canvas.panel(where)
        self.turn(names, maximize)

    def turn(self, names: Sequence[str], maximize: Sequence[bool]) -> None:
        """Say which way is better."""
        self.maximize = np.array(maximize)
        self.layer.ax.xaxis.label.set_text(better(names[0], maximize[0]))
        self.layer.ax.yaxis.label.set_text(better(names[1], maximize[1]))

    def frame(self) -> None:
        low, high = self.extent.low, self.extent.high
        if not np.array_equal(self.layer.ax.viewLim.get_points(), [low, high]):
            self.layer.ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))

    def group(self, points: Floats, style: Style, name: str) -> None:
        if len(points):
            self.layer.dots(self.extent.clip(thinned(points)), style)
            if name:
                self.canvas.key(name, style)

    def truth(self, front: Floats) -> None:
        style = STYLES["truth"] if len(front) <= 60 else Style(INK, "o", 1.1)
        self.layer.dots(thinned(front, 400), style)
        self.canvas.key("true front", style._replace(size=max(style.size, 2.5)))

    def one(self, point: ArrayLike, style: Style, name: str) -> None:
        shown = self.extent.clip(point)
        self.layer.dots(shown, style)
        if name:
            self.layer.label(shown, name if (shown == point).all() else f"{name} (off the chart)")

    def shadow(self, point: ArrayLike, name: str, style: Style = STYLES["region"]) -> None:
        """Shade all that a point dominates."""
        worst = np.where(self.maximize, self.extent.low, self.extent.high)
        self.layer.boxes(*self.extent.clip(point), *worst, style)  # type: ignore[call-arg]
        self.canvas.key(f"what {name} dominates", style, "area")

    def shape(self, mark: Mark, corners: Floats) -> None:
        """Pairs of points: the opposite corners of boxes, or the ends of lines."""
        style, pairs = STYLES[mark.role], self.extent.clip(corners.reshape(-1, 2, 2))
        if mark.role == "box":
            self.layer.boxes(*pairs.reshape(-1, 4).T, style)  # type: ignore[call-arg]
        else:
            self.layer.lines(pairs, style)
        if mark.name:
            self.canvas.key(mark.name, style, "area" if mark.role == "box" else "line")


class ParallelAxes:
    """An upright axis for each objective, better end up. A solution is a line across them."""

    def __init__(
        self,
        canvas: Canvas,
        where: Rectangle,
        extent: Extent,
        names: Sequence[str],
        maximize: Sequence[bool],
    ) -> None:
        self.canvas, self.extent, self.maximize = canvas, extent, np.array(maximize)
        self.layer = canvas.panel(where, ylabel="(better →)")
        self.x = np.arange(len(names), dtype=float)
        ax = self.layer.ax
        ax.set(xlim=(-0.35, len(names) - 0.4), ylim=(-0.08, 1.08), yticks=[])
        ax.set_xticks(self.x, [shortened(name, 12) for name in names], parse_math=False)
        ax.spines[:].set_visible(False)
        ax.vlines(self.x, 0, 1, color=INK, linewidth=0.7)

    def frame(self) -> None:
        for x, low, high, maximize in zip(self.x, self.extent.low, self.extent.high, self.maximize):
            for y, value in zip((-0.05, 1.05), (low, high) if maximize else (high, low)):
                shown = number(round(value) if high - low > 100 else value, 3)
                self.layer.text((x, y), shown, align=0.5, size=8)

    def _lines(self, points: ArrayLike) -> Floats:
        share = (self.extent.clip(points) - self.extent.low) / (self.extent.high - self.extent.low)
        heights = np.atleast_2d(np.where(self.maximize, share, 1 - share))
        if len(self.x) == 1:  # a line needs two ends
            return np.stack(np.broadcast_arrays([-0.15, 0.15], heights), axis=-1)
        return np.stack(np.broadcast_arrays(self.x, heights), axis=-1)

    def group(self, points: Floats, style: Style, name: str) -> None:
        if len(points):
            style = style._replace(width=0.5, dashes=(3, 3) if style.marker == "x" else None)
            if style.colour == GREY:
                style = style._replace(colour="#cfcfcf", width=0.4)
            self.layer.lines(self._lines(thinned(points, 60)), style)
            if name:
                self.canvas.key(name, style._replace(width=1.2), "line")

    def truth(self, front: Floats) -> None:
        """More lines would hide the population."""

    def one(self, point: ArrayLike, style: Style, name: str) -> None:
        (line,) = self._lines(point)
        self.layer.line(line, style._replace(width=1.8))
        self.layer.dots(line, style)
        if name:
            self.layer.label(line[-1], name)

    def shadow(self, point: ArrayLike, name: str) -> None:
        (line,) = self._lines(point)
        self.layer.area([*line, (line[-1, 0], 0), (line[0, 0], 0)], STYLES["region"])
        self.canvas.key(f"{name} dominates lines in here", STYLES["region"], "area")

    def shape(self, mark: Mark, corners: Floats) -> None:
        """Boxes and distances have no picture on parallel axes."""


class ObjectivePanel:
    """Any step in objective space: the population, the archive, and whatever the step marks."""

    def __init__(self, canvas: Canvas, where: Rectangle, step: Step, front: Floats | None) -> None:
        problem = step.problem
        self.front = problem.known_front() if front is None else front
        seen = [step.objectives, *self._named(step.marks())]
        extent = Extent(np.vstack(seen if self.front is None else [*seen, self.front]))
        if self.front is None and (hope := problem.ideal()) is not None:
            extent = Extent(np.vstack([*seen, hope]), margin=0.06)
        space = Plane if len(problem.maximize) == 2 else ParallelAxes
        self.space = space(canvas, where, extent, problem.objective_names, problem.maximize)

    def zoom(self, step: Step) -> None:
        self.space.extent = Extent(step.objectives, margin=0.2)

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        space, population = self.space, step.population
        best = first_front(population.costs)
        space.extent.include(population.objectives[best])
        space.frame()
        if self.front is not None:
            space.truth(self.front)
        if step.archive:
            space.group(population.objectives, STYLES["member"], "population")
            space.group(step.archive.objectives, STYLES["archive"], "archive")
        elif any(isinstance(mark.what, Population) for mark in marks):
            space.group(population.objectives, STYLES["member"], "population")
        else:
            space.group(population.objectives[~best], STYLES["member"], "dominated")
            space.group(population.objectives[best], STYLES["front"], "non-dominated")
        draw_marks(space, marks)

    @staticmethod
    def _named(marks: Sequence[Mark]) -> list[Floats]:
        return [
            np.array(mark.what.objectives) for mark in marks if isinstance(mark.what, Individual)
        ]


def draw_marks(space: Plane | ParallelAxes, marks: Sequence[Mark]) -> None:
    for mark in marks:
        style = STYLES[mark.role]
        if isinstance(mark.what, Individual):
            if mark.role == "child":
                space.shadow(mark.what.objectives, mark.name or "the child")
            big = style._replace(size=max(style.size, 9), width=max(style.width, 1.8))
            space.one(mark.what.objectives, big, mark.name)
        elif isinstance(mark.what, Population):
            space.group(mark.what.objectives, style, mark.name)
        else:
            space.shape(mark, np.asarray(mark.what, dtype=float))
