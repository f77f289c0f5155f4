"""Having the next frames ready, so that Step answers at once however far away the kernel is.

Frames that follow each other by Step share an `epoch`, and are numbered within it. When the browser
has nothing else to ask, it asks to "prepare" more. It shows them without waiting, and each later
request says how far it has come. Any other action begins a new epoch.
"""

from time import monotonic
from typing import Any, Generic, TypeVar

from evolab.widgets.stage import Frame, Stage

MOST_READY = 12
PREPARING_SECONDS = 0.1  # a click may have to wait this long

Place = TypeVar("Place")


class LookingAhead(Stage, Generic[Place]):
    """A subclass has a `place`, and says how to `look_further` from it."""

    place: Place

    def __init__(self) -> None:
        self._ready: dict[int, tuple[Place, Frame]] = {}  # by number
        super().__init__()

    def look_further(self) -> bool:
        """Move `place` on by one step, unless there is none or that would take long."""
        raise NotImplementedError

    def refresh(self, **extra: Any) -> None:
        self._ready = {}
        super().refresh(**extra, wanted=MOST_READY)

    def _carry_out(self, request: dict[str, Any], answer: dict[str, Any]) -> None:
        is_current = request.get("epoch") == self.frame["epoch"]
        shown = self._catch_up(request["number"]) if is_current else {}
        if request["action"] != "prepare":
            self._ready = {}
            if shown:
                self._amend(shown)
            super()._carry_out(request, answer)
        elif is_current:
            number = (shown or self.frame)["number"]
            wanted = MOST_READY if self._prepare(number) else 0
            ahead = [frame for at, (_, frame) in self._ready.items() if at > request["held"]]
            self._amend(shown | answer | {"ahead": ahead, "wanted": wanted})
        else:  # a cell has moved the widget meanwhile
            self._amend(answer)

    def _catch_up(self, number: int) -> Frame:
        """Go to where the browser is. Returns the frame that it shows, if that is a new one."""
        if number not in self._ready:
            return {}
        self.place, frame = self._ready[number]
        self._ready = {at: ready for at, ready in self._ready.items() if at > number}
        return frame

    def _prepare(self, number: int) -> bool:
        """Draw frames after this one for a little while. Returns whether there could be more."""
        here = self.place
        until = monotonic() + PREPARING_SECONDS
        newest = max(self._ready, default=number)
        try:
            if self._ready:
                self.place = self._ready[newest][0]
            while newest < number + MOST_READY and monotonic() < until:
                if not self.look_further():
                    return False
                newest += 1
                label = {"epoch": self.frame["epoch"], "number": newest}
                self._ready[newest] = self.place, self.drawn() | label
        except Exception:  # Step will meet it again, and show it then
            return False
        finally:
            self.place = here
        return True
