"""Any step, drawn in objective space."""

from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from evolab.arrays import Floats, Mask
from evolab.pareto import first_front
from evolab.problems.encodings import Reals
from evolab.problems.points import Points
from evolab.steps import Individual, Mark, Population, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.palette import STYLES, Style
from evolab.views.panels.cube import Cube
from evolab.views.panels.lens import magnify
from evolab.views.panels.panel import (
    BARE_RIGHT,
    BOTTOM,
    LEFT,
    MIDDLE,
    WHOLE,
    Opening,
    Panel,
    Part,
    draws,
)
from evolab.views.panels.spaces import Extent, ParallelAxes, Plane, Strip

Space = Strip | Plane | Cube | ParallelAxes


class ObjectivePanel(Panel):
    """Any step in objective space: the population, the archive, and whatever the step marks."""

    part: ClassVar[Part] = "scores"
    alone = MIDDLE
    side_by_side = LEFT
    stacked = BOTTOM
    spaces: ClassVar[dict[int, type[Space]]] = {1: Strip, 2: Plane}  # by number of objectives

    @classmethod
    def opening_on(cls, opening: Opening, canvas: Canvas, where: Rectangle) -> Panel:
        return cls(canvas, where, opening)

    def __init__(self, canvas: Canvas, where: Rectangle, opening: Opening) -> None:
        step, marks, front = opening
        problem = step.problem
        self.front = problem.known_front() if front is None else front
        seen = [step.objectives, *self._named(marks)]
        seen += [step.archive.objectives] if step.archive else []
        extent = Extent(np.vstack(seen if self.front is None else [*seen, self.front]))
        if self.front is None and (hope := problem.ideal()) is not None:
            extent = Extent(np.vstack([*seen, hope]), margin=0.06)
        space = self.spaces.get(len(problem.maximize), ParallelAxes)
        if len(problem.maximize) > 3 and where == MIDDLE:
            where = WHOLE
        self.space = space(canvas, where, extent, problem.objective_names, problem.maximize)

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        space = self.space
        objectives = step.objectives
        best = first_front(step.population.costs)
        space.extent.include(objectives[best])
        space.frame()
        if self.front is not None:
            space.truth(self.front)
        for who, style, name in crowds(step, marks, best):
            space.group(objectives[who], style, name)
        if step.archive:
            space.group(step.archive.objectives, STYLES["archive"], "archive")
        draw_marks(space, marks)
        if step.population.violations.any() and any(map(casts_a_shadow, marks)):
            space.canvas.key("(it also dominates all infeasible)", STYLES["note"])
        if isinstance(space, Plane):
            magnify(space, marks, (step.population + step.archive).objectives)

    @staticmethod
    def _named(marks: Sequence[Mark]) -> list[Floats]:
        return [
            np.array(mark.what.objectives) for mark in marks if isinstance(mark.what, Individual)
        ]


@draws(Reals)
class CubePanel(ObjectivePanel):
    """The shape of a front of three objectives says more than two variables out of many."""

    part = "solutions"
    side_by_side = BARE_RIGHT
    spaces: ClassVar[dict[int, type[Space]]] = {3: Cube}

    @classmethod
    def suits(cls, step: Step) -> bool:
        return len(step.problem.maximize) == 3 and step.problem.encoding.size > 2


@draws(Points)
class PointsPanel(ObjectivePanel):
    """Bare points have no solutions to show."""

    part = "everything"


def crowds(step: Step, marks: Sequence[Mark], best: Mask) -> list[tuple[Mask, Style, str]]:
    """The population in groups. Its front is coloured only if nothing else needs the attention."""
    feasible = step.population.violations == 0
    groups = [(~feasible, STYLES["infeasible"], "infeasible")]
    busy = step.archive or any(isinstance(mark.what, Population) for mark in marks)
    if busy or len(step.problem.maximize) == 1:
        return [*groups, (feasible, STYLES["member"], "population")]
    groups.append((feasible & ~best, STYLES["member"], "dominated"))
    return [*groups, (feasible & best, STYLES["front"], "non-dominated")]


def casts_a_shadow(mark: Mark) -> bool:
    return mark.role == "child" and isinstance(mark.what, Individual) and not mark.what.violation


def draw_marks(space: Space, marks: Sequence[Mark]) -> None:
    for mark in marks:
        style = STYLES[mark.role]
        if isinstance(mark.what, Individual):
            if casts_a_shadow(mark):
                space.shadow(mark.what.objectives, mark.name or "the child")
            big = style._replace(
                size=style.size and max(style.size, 9), width=max(style.width, 1.8)
            )
            space.one(mark.what.objectives, big, mark.name)
        elif isinstance(mark.what, Population):
            space.group(mark.what.objectives, style, mark.name)
        else:
            space.shape(mark, np.asarray(mark.what, dtype=float))


def named(step: Step, marks: Sequence[Mark]) -> list[tuple[Individual, Style, str]]:
    """The individuals that a step names; or if it names none, its best."""
    chosen = [
        m for m in marks if isinstance(m.what, Individual) and m.role != "note"
    ] or Step.marks(step)
    return [(m.what, STYLES[m.role], m.name) for m in chosen if isinstance(m.what, Individual)]
