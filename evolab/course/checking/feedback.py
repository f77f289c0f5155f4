"""What `ev.check` answers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from evolab.course.checking.task import Function
from evolab.steps import Run

if TYPE_CHECKING:
    from evolab.widgets.player import Player


@dataclass(frozen=True, repr=False)
class Feedback:
    """It is true if the answer passed. `diagnosis` names the cause of a failure, if that is certain."""

    task: str
    passed: bool
    message: str
    diagnosis: str = ""
    points: Mapping[str, Sequence[float]] = field(default_factory=dict)  # of the failing case
    tours: Mapping[str, Sequence[int]] = field(default_factory=dict)
    make_run: Function | None = None
    borrowed: str = ""  # the library's own version, if the answer calls that

    def __bool__(self) -> bool:
        return self.passed

    def run(self) -> Run:
        """A real algorithm with your function inside it."""
        if self.make_run is None:
            raise ValueError(self._why_no_run())
        run: Run = self.make_run()
        return run

    def play(self) -> Player | None:
        """The same run, in the player."""
        if self.make_run is None:
            print(self._why_no_run())
            return None
        from evolab.widgets.player import play

        return play(self.run())

    def _why_no_run(self) -> str:
        if self.passed:
            return f"The task {self.task!r} has no algorithm to run in."
        return f"Once {self.task!r} passes its check, it will run here inside the real algorithm."

    def __repr__(self) -> str:
        hint = "" if self.passed else f'For a hint: ev.hint("{self.task}")'
        verdict = "✓ " if self.passed else "✗ "
        flag = f"But it calls {self.borrowed}, which does the job for you. It would earn no marks."
        lines = [verdict + self.message, self.diagnosis, flag if self.borrowed else "", hint]
        return "\n".join(filter(None, lines))

    def _repr_html_(self) -> str:
        from evolab.course.checking.pictures import as_html

        return as_html(repr(self), self.passed, self.points, self.tours)
