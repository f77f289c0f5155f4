"""What a panel is, and how one is chosen for a step.

A picture has two parts: the solutions themselves, and their scores. A panel draws one of those, or
everything. For each part, the panel that is registered for the step's class wins; failing that,
the one for the algorithm's `drawn_as`, for the problem's class, or for its encoding's.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import ClassVar, Literal, NamedTuple, TypeVar

from evolab.arrays import Floats
from evolab.problems import Problem
from evolab.steps import Decision, Mark, Step
from evolab.views.drawing.canvas import Canvas, Rectangle

Part = Literal["solutions", "scores", "everything"]

WHOLE, MIDDLE = (0.095, 0.115, 0.88, 0.8), (0.25, 0.115, 0.5, 0.8)
LEFT, RIGHT = (0.095, 0.115, 0.41, 0.8), (0.6, 0.115, 0.385, 0.8)
TOP, BOTTOM = (0.095, 0.42, 0.88, 0.5), (0.03, 0.115, 0.94, 0.15)
# A panel with no axes to label can have more room.
BARE_LEFT, BARE_RIGHT = (0.03, 0.04, 0.455, 0.875), (0.535, 0.04, 0.455, 0.875)
BARE_TOP, BARE_BOTTOM = (0.01, 0.3, 0.98, 0.62), (0.01, 0.01, 0.98, 0.28)


class Opening(NamedTuple):
    """The first thing that a panel will show, for it to choose its axes by."""

    step: Step
    marks: Sequence[Mark]
    front: Floats | None


class Panel:
    part: ClassVar[Part] = "solutions"
    shows_scores: ClassVar[bool] = False  # as well as solutions, so that it can stand alone
    # Where it goes: by itself, beside the other part, or with one objective above or below it.
    alone: ClassVar[Rectangle] = WHOLE
    side_by_side: ClassVar[Rectangle] = RIGHT
    stacked: ClassVar[Rectangle] = TOP

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        """Add axes to the canvas, with all that will stay the same from step to step."""

    @classmethod
    def opening_on(cls, opening: Opening, canvas: Canvas, where: Rectangle) -> Panel:
        return cls(canvas, where, opening.step.problem)

    @classmethod
    def suits(cls, step: Step) -> bool:
        """A further condition, for where being registered is not enough."""
        return True

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        raise NotImplementedError


PanelClass = TypeVar("PanelClass", bound=type[Panel])
_registered: dict[type, list[type[Panel]]] = defaultdict(list)


def draws(*kinds: type) -> Callable[[PanelClass], PanelClass]:
    """Register a panel for classes of step, problem or encoding. The latest to register wins."""

    def register(panel: PanelClass) -> PanelClass:
        for kind in kinds:
            _registered[kind].insert(0, panel)
        return panel

    return register


def subject_of(step: Step) -> Step:
    """A decision is drawn like the phase that it is part of."""
    return step.phase if isinstance(step, Decision) else step


def panel_of(step: Step, part: Part) -> type[Panel] | None:
    problem = step.problem
    classes = type(subject_of(step)), step.algorithm.drawn_as, type(problem), type(problem.encoding)
    for kind in filter(None, classes):
        for base in kind.__mro__:
            for panel in _registered.get(base, ()):
                if panel.part == part and panel.suits(step):
                    return panel
    return None
