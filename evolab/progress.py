"""A progress bar that leaves nothing behind, in a terminal or a notebook."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from evolab.browser import IN_BROWSER


@contextmanager
def progress_bar(**options: Any) -> Iterator[Any]:
    from tqdm import tqdm

    if IN_BROWSER:
        tqdm.monitor_interval = 0  # its monitor is a thread
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    line = _NotebookLine() if hasattr(shell, "kernel") else None
    try:
        with tqdm(file=line, leave=False, **options) as bar:
            yield bar
    finally:
        if line:
            line.write(" ")


class _NotebookLine:
    """One line of output that can be rewritten. On stderr, tqdm would leave a red stripe."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self._display: Any = None

    def write(self, text: str) -> None:
        from IPython.display import display

        if text.strip():
            self._display = self._display or display({}, raw=True, display_id=True)
        if self._display and text.strip("\r\n"):
            self._display.update({"text/plain": text.strip()} if text.strip() else {}, raw=True)

    def flush(self) -> None:
        """Every write is shown at once."""
