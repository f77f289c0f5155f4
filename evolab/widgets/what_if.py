"""The player's second future: the same run from one generation on, with an option changed."""

import ast
from collections.abc import Generator, Sequence
from typing import Any

from numpy.typing import ArrayLike

from evolab.options import OPERATORS
from evolab.steps import Run, Step
from evolab.views.steps import View
from evolab.widgets.timeline import Timeline, finish


def changeable(run: Run) -> list[str]:
    """The options that can change in mid-run, and whose values can be typed into a box."""
    if not run.resumable:
        return []
    notes = getattr(run.setup.function, "__annotations__", {})
    functions = [
        name for name in run.options if name in OPERATORS or "Callable" in str(notes.get(name))
    ]
    left_out = {"generations", "initial", *functions, *run.algorithm.fixed_options}
    return [name for name in [*run.options, "seed"] if name not in left_out]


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
        self.timeline = Timeline(start.what_if(**changes))
        self.since = start.generation
        self.name = ", ".join(f"{name}={value}" for name, value in changes.items())
        self.view = View(finish(self.timeline.visit(self.since + 1))[-1], front)
        self.match_axes(like)

    def match_axes(self, view: View) -> None:
        self.view.extent = view.extent

    def beside(
        self, generation: int, level: Sequence[Step], index: int
    ) -> Generator[str, None, Step]:
        """The step that is as far through its generation as the one on show."""
        steps = yield from self.timeline.visit(generation)
        at_end = index + 1 == len(level) or steps[0].generation != generation
        return steps[-1 if at_end else min(index, len(steps) - 1)]
