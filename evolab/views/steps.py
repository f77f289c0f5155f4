"""The picture of a step."""

from collections.abc import Sequence

from numpy.typing import ArrayLike
from PIL import Image

from evolab.arrays import Floats, as_points
from evolab.steps import Mark, Step
from evolab.views.canvas import DRAWING, Bundle, Canvas, Picture, bundle, captioned
from evolab.views.layout import panels_for
from evolab.views.objectives import ObjectivePanel


class View:
    """A kept figure that can show any step of one run."""

    def __init__(
        self, step: Step, front: ArrayLike | None = None, *, marks: Sequence[Mark] | None = None
    ) -> None:
        marks = step.marks() if marks is None else marks
        with DRAWING:
            self.canvas = Canvas()
            self.panels = panels_for(
                step, marks, self.canvas, checked_front(front, step.problem.maximize)
            )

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
