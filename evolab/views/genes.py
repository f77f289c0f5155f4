"""Solutions that have no picture of their own: real vectors, bits and orders."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from evolab.pareto import first_front
from evolab.problems import Problem
from evolab.problems.encodings import Bits, Reals
from evolab.steps import Individual, Mark, Population, Step
from evolab.views.canvas import Canvas, Rectangle
from evolab.views.objectives import crowds, named
from evolab.views.palette import PALE, STYLES, Style
from evolab.views.spaces import Extent, thinned

MOST_BITS, MOST_NUMBERS = 100, 14


class DecisionPanel:
    """Decision space, seen along the first two variables."""

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        box = problem.encoding
        assert isinstance(box, Reals)
        of_all = f" (of {box.size} variables)" if box.size > 2 else ""
        self.canvas, self.layer = canvas, canvas.panel(where, f"x1{of_all}", "x2")
        extent = Extent(np.array([box.lower, box.upper]), margin=0.04)
        self.layer.ax.set(
            xlim=(extent.low[0], extent.high[0]), ylim=(extent.low[1], extent.high[1])
        )
        if box.size == 2 and len(problem.maximize) == 1 and box.span.all():
            self._contours(problem, box)

    def _contours(self, problem: Problem, box: Reals) -> None:
        x, y = np.meshgrid(*np.linspace(box.lower, box.upper, 30).T)
        with suppress(Exception):  # a function that fails somewhere gets no background
            heights = problem.measure(np.column_stack([x.ravel(), y.ravel()])).reshape(x.shape)
            levels = np.unique(
                np.quantile(heights[np.isfinite(heights)], np.linspace(0.02, 0.98, 10))
            )
            self.layer.ax.contour(
                x, y, heights, levels, colors=PALE, linewidths=0.7, linestyles="-"
            )

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        for who, style, _ in crowds(step, marks, first_front(step.population.costs)):
            # A member of MCC holds several solutions.
            self.layer.dots(thinned(step.solutions[who][..., :2].reshape(-1, 2)), style)
        if step.archive:
            self.layer.dots(thinned(step.archive.solutions[:, :2]), STYLES["archive"])
        for role, what, name in marks:
            if isinstance(what, Population) and role != "dropped":
                self.layer.dots(thinned(what.solutions[:, :2]), STYLES[role])
            elif isinstance(what, Individual) and role != "note":
                self.layer.dots(what.solution[:2], STYLES[role])
                self.layer.label(what.solution[:2], name, STYLES[role].colour)


class GenesPanel:
    """Each named individual as a row of cells: filled for a 1, or holding an order's number."""

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        self.bits, self.size = isinstance(problem.encoding, Bits), problem.encoding.size
        self.shown = min(self.size, MOST_BITS if self.bits else MOST_NUMBERS)
        self.layer = canvas.panel(where, bare=True)
        self.layer.ax.set(xlim=(-0.02 * self.shown, 1.02 * self.shown), ylim=(4, -0.1))

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        cells, part = np.arange(self.shown), f": the first {self.shown} of {self.size} genes"
        for row, (one, style, name) in enumerate(named(step, marks)[:4]):
            genes, top, bottom = one.solution[: self.shown], row + 0.4, row + 0.85
            self.layer.text((0, row + 0.2), name + part * (self.shown < self.size))
            fill = Style(style.colour, width=0.5, opacity=0.7 if self.bits else 0.15)
            filled = cells[genes] if self.bits else cells
            self.layer.boxes(0, top, self.shown, bottom, fill._replace(opacity=0))
            self.layer.boxes(filled, top, filled + 1, bottom, fill)
            for cell, gene in zip(cells if self.shown <= MOST_NUMBERS else (), genes.tolist()):
                self.layer.text((cell + 0.5, row + 0.625), str(int(gene)), align=0.5, size=7.5)
