"""Which panels draw a step, and where they go. A new algorithm needs nothing here."""

from evolab.steps import Step
from evolab.views.drawing.canvas import Rectangle
from evolab.views.panels.objectives import ObjectivePanel
from evolab.views.panels.panel import Panel, panel_of

Layout = tuple[tuple[type[Panel], Rectangle], ...]


def layout_of(step: Step) -> Layout:
    everything = panel_of(step, "everything")
    if everything:
        return ((everything, everything.alone),)
    solutions = panel_of(step, "solutions")
    scores = panel_of(step, "scores") or ObjectivePanel
    if solutions is None:
        return ((scores, scores.alone),)
    if solutions.shows_scores and scores is ObjectivePanel:
        return ((solutions, solutions.alone),)
    if len(step.problem.maximize) == 1:
        return (solutions, solutions.stacked), (scores, scores.stacked)
    return (scores, scores.side_by_side), (solutions, solutions.side_by_side)
