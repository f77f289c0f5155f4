"""Any step, drawn in objective space."""

from collections.abc import Sequence

import numpy as np

from evolab.arrays import Floats
from evolab.pareto import INFEASIBLE, first_front
from evolab.steps import Individual, Mark, Population, Step
from evolab.views.canvas import Canvas, Rectangle
from evolab.views.palette import STYLES, Style
from evolab.views.spaces import Extent, ParallelAxes, Plane, Space, Strip


class ObjectivePanel:
    """Any step in objective space: the population, the archive, and whatever the step marks."""

    def __init__(
        self,
        canvas: Canvas,
        where: Rectangle,
        step: Step,
        marks: Sequence[Mark],
        front: Floats | None,
    ) -> None:
        problem = step.problem
        self.front = problem.known_front() if front is None else front
        seen = [step.objectives, *self._named(marks)]
        seen += [step.archive.objectives] if step.archive else []
        extent = Extent(np.vstack(seen if self.front is None else [*seen, self.front]))
        if self.front is None and (hope := problem.ideal()) is not None:
            extent = Extent(np.vstack([*seen, hope]), margin=0.06)
        spaces: dict[int, type[Space]] = {1: Strip, 2: Plane}
        space = spaces.get(len(problem.maximize), ParallelAxes)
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
        if population.costs.max() >= INFEASIBLE:
            feasible = population.violations == 0
            space.group(population.objectives[~feasible], STYLES["infeasible"], "infeasible")
            population, best = population.take(feasible), best[feasible]
        if step.archive:
            space.group(population.objectives, STYLES["member"], "population")
            space.group(step.archive.objectives, STYLES["archive"], "archive")
        elif isinstance(space, Strip) or any(isinstance(m.what, Population) for m in marks):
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


def draw_marks(space: Space, marks: Sequence[Mark]) -> None:
    for mark in marks:
        style = STYLES[mark.role]
        if isinstance(mark.what, Individual):
            if mark.role == "child" and not mark.what.violation:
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
