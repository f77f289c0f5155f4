"""Drawing in the course's own look, whatever matplotlib settings the user has chosen."""

import threading
from contextlib import ContextDecorator
from typing import Any

import matplotlib

USERS_OWN = ("backend", "interactive", "savefig.", "pdf.", "ps.", "svg.", "pgf.")
SETTINGS: dict[str, Any] = {
    name: matplotlib.rcParamsDefault[name]
    for name in matplotlib.rcParamsDefault
    if not name.startswith(USERS_OWN)
}


class Drawing(ContextDecorator):
    """Within this, matplotlib has its default settings, and no other thread draws.

    Widgets draw on another thread, and matplotlib is not thread-safe. Only settings that differ
    are swapped, since `rc_context` would cost a fair part of a frame.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._set_aside: list[dict[str, Any]] = []  # one for each level of nesting

    def __enter__(self) -> None:
        self._lock.acquire()
        now: Any = matplotlib.rcParams
        names = () if self._set_aside else SETTINGS
        theirs = {name: now._get(name) for name in names if now._get(name) != SETTINGS[name]}
        self._set_aside.append(theirs)
        for name in theirs:
            now._set(name, SETTINGS[name])

    def __exit__(self, *_: object) -> None:
        now: Any = matplotlib.rcParams
        for name, value in self._set_aside.pop().items():
            now._set(name, value)
        self._lock.release()


DRAWING = Drawing()
