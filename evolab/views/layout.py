"""Which panels suit a step, and where they go. A new algorithm needs nothing here to be drawn."""

from collections.abc import Sequence
from typing import Protocol

from evolab.algorithms.cpos import CPOS
from evolab.algorithms.mcc import MCC
from evolab.algorithms.space_partition.loop import SPACE_PARTITION_GA, grid_of
from evolab.algorithms.walkthroughs import EDGE_RECOMBINATION, REPAIR
from evolab.arrays import Floats
from evolab.problems import TSP, Problem
from evolab.problems.encodings import Reals
from evolab.problems.knapsack import Knapsack, PackingOrders
from evolab.problems.points import Points
from evolab.steps import Mark, Step
from evolab.views.canvas import Canvas, Rectangle
from evolab.views.cells import CellsPanel
from evolab.views.cramping import TermsPanel
from evolab.views.edge_table import EdgeTablePanel
from evolab.views.genes import DecisionPanel, GenesPanel
from evolab.views.intervals import IntervalsPanel
from evolab.views.landscape import CurvesPanel, LandscapePanel
from evolab.views.objectives import ObjectivePanel
from evolab.views.packing import PackingPanel
from evolab.views.tours import ToursPanel

WHOLE = (0.095, 0.115, 0.88, 0.8)
LEFT, RIGHT = (0.095, 0.115, 0.41, 0.8), (0.6, 0.115, 0.385, 0.8)
TOP, BOTTOM = (0.095, 0.42, 0.88, 0.5), (0.03, 0.115, 0.94, 0.15)
BARE_RIGHT, BARE_TOP = (0.535, 0.04, 0.455, 0.875), (0.01, 0.3, 0.98, 0.62)
MIDDLE, CELLS = (0.25, 0.115, 0.5, 0.8), (0.56, 0.115, 0.425, 0.8)
BARE_BOTTOM = (0.01, 0.01, 0.98, 0.28)


class Panel(Protocol):
    def draw(self, step: Step, marks: Sequence[Mark]) -> None: ...


def panels_for(
    step: Step, marks: Sequence[Mark], canvas: Canvas, front: Floats | None
) -> list[Panel]:
    problem, encoding = step.problem, step.problem.encoding

    def objectives(where: Rectangle) -> ObjectivePanel:
        return ObjectivePanel(canvas, where, step, marks, front)

    if step.algorithm is EDGE_RECOMBINATION:
        return [EdgeTablePanel(canvas, problem)]
    if step.algorithm is REPAIR:
        return [solutions_panel(canvas, WHOLE, WHOLE, problem)]
    if step.algorithm is CPOS:
        return [IntervalsPanel(canvas, problem)]
    if step.algorithm is MCC:
        return [solutions_panel(canvas, TOP, BARE_TOP, problem), TermsPanel(canvas, BARE_BOTTOM)]
    if isinstance(problem, Points):
        return [objectives(MIDDLE)]
    if step.algorithm is SPACE_PARTITION_GA:
        return [objectives(LEFT), CellsPanel(canvas, CELLS, grid_of(problem, step.options))]
    if len(problem.maximize) == 1:
        if isinstance(encoding, Reals) and encoding.size == 1:
            return [LandscapePanel(canvas, WHOLE, problem)]
        solutions = solutions_panel(canvas, TOP, BARE_TOP, problem)
        return [solutions, objectives(BOTTOM)]
    return [objectives(LEFT), solutions_panel(canvas, RIGHT, BARE_RIGHT, problem)]


def solutions_panel(
    canvas: Canvas, with_axes: Rectangle, bare: Rectangle, problem: Problem
) -> Panel:
    """The panel that shows what the solutions themselves look like."""
    if isinstance(problem, Knapsack | PackingOrders):
        return PackingPanel(canvas, bare, problem)
    if isinstance(problem, TSP):
        return ToursPanel(canvas, bare, problem)
    if not isinstance(problem.encoding, Reals):
        return GenesPanel(canvas, bare, problem)
    if problem.encoding.size > 1:
        return DecisionPanel(canvas, with_axes, problem)
    return (LandscapePanel if len(problem.maximize) == 1 else CurvesPanel)(
        canvas, with_axes, problem
    )
