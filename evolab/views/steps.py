"""The picture of a step: which panels suit it, and how they are laid out."""

from collections.abc import Sequence
from typing import Protocol

from numpy.typing import ArrayLike
from PIL import Image

from evolab.arrays import Floats, as_points
from evolab.problems.knapsack import Knapsack, PackingOrders
from evolab.steps import Mark, Step
from evolab.views.canvas import DRAWING, Bundle, Canvas, Picture, bundle, captioned
from evolab.views.objectives import ObjectivePanel
from evolab.views.packing import PackingPanel

LEFT, RIGHT = (0.095, 0.115, 0.41, 0.8), (0.535, 0.04, 0.455, 0.875)
WHOLE = (0.095, 0.115, 0.88, 0.8)


class Panel(Protocol):
    def draw(self, step: Step, marks: Sequence[Mark]) -> None: ...


def panels_for(step: Step, canvas: Canvas, front: Floats | None) -> list[Panel]:
    if isinstance(step.problem, Knapsack | PackingOrders):
        return [ObjectivePanel(canvas, LEFT, step, front), PackingPanel(canvas, RIGHT, step)]
    return [ObjectivePanel(canvas, WHOLE, step, front)]


class View:
    """A kept figure that can show any step of one run."""

    def __init__(self, step: Step, front: ArrayLike | None = None) -> None:
        with DRAWING:
            self.canvas = Canvas()
            self.panels = panels_for(step, self.canvas, checked_front(front, step.problem.maximize))

    def show(self, step: Step, marks: Sequence[Mark] | None = None) -> Canvas:
        marks = step.marks() if marks is None else marks
        with DRAWING:
            self.canvas.clear()
            for panel in self.panels:
                panel.draw(step, marks)
        return self.canvas

    def image(self, step: Step, marks: Sequence[Mark] | None = None) -> Image.Image:
        return self.show(step, marks).render()

    @property
    def zoomable(self) -> list[ObjectivePanel]:
        return [panel for panel in self.panels if isinstance(panel, ObjectivePanel)]


def checked_front(front: ArrayLike | None, maximize: Sequence[bool]) -> Floats | None:
    points = None if front is None else as_points(front, "front")
    if points is not None and points.shape[1] != len(maximize):
        raise ValueError(
            f"front has {points.shape[1]} columns, but the problem has {len(maximize)} objectives."
        )
    return points


def draw(step: Step, *, front: ArrayLike | None = None) -> Picture:
    """A step as a matplotlib figure, for instance to save with `savefig`."""
    return View(step, front).show(step).finished(step.explain())


def poster(step: Step, front: ArrayLike | None = None) -> Bundle:
    """A step as a notebook shows it: its picture, with its sentence underneath."""
    return bundle(captioned(View(step, front).image(step), step.explain()), step.explain())
