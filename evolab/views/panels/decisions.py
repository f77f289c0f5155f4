"""Real vectors, as points in decision space."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from evolab.pareto import first_front
from evolab.problems import Problem
from evolab.problems.encodings import Reals
from evolab.steps import Individual, Mark, Population, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.lettering import shortened
from evolab.views.drawing.palette import PALE, STYLES, Style
from evolab.views.panels.landscape import is_quick
from evolab.views.panels.objectives import crowds
from evolab.views.panels.panel import (
    Panel,
    draws,
)
from evolab.views.panels.spaces import Extent, thinned


@draws(Reals)
class DecisionPanel(Panel):
    """Decision space, seen along the first two variables."""

    @classmethod
    def suits(cls, step: Step) -> bool:
        size = step.problem.encoding.size
        return size == 2 or (size > 2 and len(step.problem.maximize) <= 2)

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        box = problem.encoding
        assert isinstance(box, Reals)
        of_all = f" (of {box.size} variables)" if box.size > 2 else ""
        self.canvas = canvas
        across, upwards = (shortened(name, 22) for name in problem.gene_names[:2])
        self.layer = canvas.panel(where, across + of_all, upwards)
        extent = Extent(np.array([box.lower, box.upper]), margin=0.04)
        self.layer.ax.set(
            xlim=(extent.low[0], extent.high[0]), ylim=(extent.low[1], extent.high[1])
        )
        self.has_forbidden_part = False
        has_one_objective = len(problem.maximize) == 1
        is_whole_box = box.size == 2 and box.span.all()
        if is_whole_box and (has_one_objective or problem.constraints) and is_quick(problem):
            if has_one_objective:
                self._contours(problem, box)
            if problem.constraints:
                self._forbidden_part(problem, box)

    def _forbidden_part(self, problem: Problem, box: Reals) -> None:
        x, y = np.meshgrid(*np.linspace(box.lower, box.upper, 30).T)
        with suppress(Exception):  # as for the contours
            grid = np.column_stack([x.ravel(), y.ravel()])
            excess = problem.excesses(grid).max(axis=1).reshape(x.shape)
            self.layer.ax.contourf(x, y, excess, [0, excess.max()], colors=PALE, alpha=0.6)
            self.has_forbidden_part = True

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
        if self.has_forbidden_part:
            self.canvas.key("breaks a constraint", Style(PALE, width=0, opacity=0.6), "area")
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
