"""The player's second future: the same run from one generation on, with an option changed."""

import ast
from collections.abc import Generator, Sequence
from typing import Any

from numpy.typing import ArrayLike

from evolab.algorithms.cpos import CPOS
from evolab.steps import Run, Step
from evolab.views.steps import View
from evolab.widgets.timeline import Timeline, finish

NOT_TYPEABLE = {"generations", "crossover", "mutation", "intervals", "first_cells", "solutions"}


def changeable(run: Run) -> list[str]:
    """The options whose values can be typed into a box."""
    notes = getattr(run.setup.function, "__annotations__", {})
    fixed = NOT_TYPEABLE | ({"population"} if run.algorithm is CPOS else set())  # only its first
    return [
        name
        for name in run.options
        if run.resumable and name not in fixed and "Callable" not in str(notes.get(name))
    ] + ["seed"] * run.resumable


def parsed(text: str) -> Any:
    try:
        return ast.literal_eval(text.strip().capitalize())
    except (SyntaxError, ValueError):
        raise ValueError(
            f"Type a number, True, False or None; {text!r} is none of those."
        ) from None


class Future:
    def __init__(
        self, start: Step, changes: dict[str, Any], like: View, front: ArrayLike | None
    ) -> None:
        self.timeline, self.since = Timeline(start.what_if(**changes)), start.generation
        self.name = ", ".join(f"{name}={value}" for name, value in changes.items())
        self.view = View(finish(self.timeline.visit(self.since + 1))[-1], front)
        self.match_axes(like)

    def match_axes(self, view: View) -> None:
        for ours, theirs in zip(self.view.zoomable, view.zoomable):
            ours.space.extent = theirs.space.extent

    def beside(
        self, generation: int, level: Sequence[Step], index: int
    ) -> Generator[str, None, Step]:
        """The step that is as far through its generation as the one on show."""
        steps = yield from self.timeline.visit(generation)
        at_end = index + 1 == len(level) or steps[0].generation != generation
        return steps[-1 if at_end else min(index, len(steps) - 1)]
