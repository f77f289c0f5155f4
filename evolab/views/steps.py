"""The picture of a step."""

from collections.abc import Sequence

from numpy.typing import ArrayLike
from PIL import Image

from evolab.arrays import Floats, as_points
from evolab.steps import Mark, Step
from evolab.views.drawing.canvas import Bundle, Canvas, Picture, bundle, captioned
from evolab.views.drawing.house_style import DRAWING
from evolab.views.layout import Layout, layout_of
from evolab.views.panels.objectives import ObjectivePanel
from evolab.views.panels.panel import Opening, Panel
from evolab.views.panels.spaces import Extent


class View:
    """Kept figures that can show any step of one run: one figure for each layout that it needs."""

    def __init__(
        self, step: Step, front: ArrayLike | None = None, *, marks: Sequence[Mark] | None = None
    ) -> None:
        self._front = checked_front(front, step.problem.maximize)
        self._figures: dict[Layout, tuple[Canvas, list[Panel]]] = {}
        self._objective_panels: list[ObjectivePanel] = []
        with DRAWING:
            self.canvas, self.panels = self._figure_for(
                step, step.marks() if marks is None else marks
            )

    def show(self, step: Step, marks: Sequence[Mark] | None = None) -> Canvas:
        marks = step.marks() if marks is None else marks
        with DRAWING:
            self.canvas, self.panels = self._figure_for(step, marks)
            self.canvas.clear()
            for panel in self.panels:
                panel.draw(step, marks)
            return self.canvas

    def image(self, step: Step, marks: Sequence[Mark] | None = None) -> Image.Image:
        return self.show(step, marks).render()

    @property
    def extent(self) -> Extent | None:
        """Of objective space, if that is on show. All layouts share it, so axes do not jump."""
        return self._objective_panels[0].space.extent if self._objective_panels else None

    @extent.setter
    def extent(self, extent: Extent | None) -> None:
        for panel in self._objective_panels:
            panel.space.extent = extent or panel.space.extent

    def zoom(self, step: Step) -> None:
        self.extent = Extent(step.objectives, margin=0.2)

    def _figure_for(self, step: Step, marks: Sequence[Mark]) -> tuple[Canvas, list[Panel]]:
        layout = layout_of(step)
        if layout not in self._figures:
            canvas = Canvas()
            opening = Opening(step, marks, self._front)
            panels = [kind.opening_on(opening, canvas, where) for kind, where in layout]
            self._figures[layout] = canvas, panels
            self._objective_panels += [one for one in panels if isinstance(one, ObjectivePanel)]
            self.extent = self.extent  # the newcomer takes the first one's
        return self._figures[layout]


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
