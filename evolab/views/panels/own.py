"""A panel of your own, in plain matplotlib."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from matplotlib.axes import Axes

from evolab.options import function_of
from evolab.problems import Problem
from evolab.steps import Mark, Step
from evolab.steps.checks import check_step_class
from evolab.views.drawing.canvas import Canvas, Rectangle, style_axes
from evolab.views.panels.panel import Panel, draws, subject_of

Kind = TypeVar("Kind", bound=Step)
Drawing = Callable[[Kind, Axes], object]


def panel_for(kind: type[Kind]) -> Callable[[Drawing[Kind]], Drawing[Kind]]:
    """Decorate a function `(step, ax)`, to draw steps of a class next to objective space.

    It gets empty matplotlib axes each time. Other steps keep their usual picture.
    """
    check_step_class("panel_for", kind)

    def register(drawing: Drawing[Kind]) -> Drawing[Kind]:
        function_of("A panel", drawing, "step", "ax")

        @draws(kind)
        class OwnPanel(Panel):
            def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
                self.canvas = canvas
                self.ax = canvas.figure.add_axes(where)

            @classmethod
            def suits(cls, step: Step) -> bool:
                return isinstance(subject_of(step), kind)

            def draw(self, step: Step, marks: Sequence[Mark]) -> None:
                subject = subject_of(step)
                assert isinstance(subject, kind)
                self.ax.clear()
                drawing(subject, style_axes(self.ax))
                self.canvas.forget_background()

        return drawing

    return register
