"""A student's notebook, run in another process that can be ended and begun again."""

import json
import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Any

HOME = Path(__file__).parents[3]  # the folder that holds this very evolab
STARTING_SECONDS = 120
# Without the first line, a file that a student hands in could stand in for one of our modules.
START = """
import sys; sys.path[0] = {home!r}
from evolab.course.grading.worker import serve; serve()
"""


class Lost(Exception):
    """The student's code hung, or ended its process."""


class Session:
    """After a loss, it runs the statements that had worked again, and carries on from there."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._worked: list[tuple[str, float]] = []
        self._process: subprocess.Popen[bytes] | None = None

    def run(self, statement: str, shows_value: bool, seconds: float) -> dict[str, Any]:
        reply: dict[str, Any] = self.ask("run", statement, shows_value, seconds=seconds)
        self._worked.append((statement, seconds))
        return reply

    def ask(self, method: str, *arguments: Any, seconds: float) -> Any:
        if self._process is None:
            self._start()
        return self._exchange(method, arguments, seconds)

    def close(self) -> None:
        process = self._process
        self._process = None
        if process:
            with suppress(OSError):
                if sys.platform != "win32":
                    os.killpg(process.pid, signal.SIGKILL)  # with any processes that it started
                process.kill()
            with suppress(OSError), process:
                pass

    def _start(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", START.format(home=str(HOME))],
            cwd=self.folder,
            env=os.environ | {"MPLBACKEND": "agg"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._replies: SimpleQueue[bytes] = SimpleQueue()
        Thread(target=_listen, args=(self._process.stdout, self._replies), daemon=True).start()
        try:
            self._exchange("ready", (), STARTING_SECONDS)
        except Lost as error:  # no fault of the student's, so it must not become a mark
            raise RuntimeError(
                f"The process for a student's code did not start: it {error}"
            ) from None
        for statement, seconds in self._worked:
            self._exchange("run", (statement, False), seconds)

    def _exchange(self, method: str, arguments: tuple[Any, ...], seconds: float) -> Any:
        assert self._process and self._process.stdin
        try:
            pickle.dump((method, arguments), self._process.stdin)
            self._process.stdin.flush()
            return json.loads(self._replies.get(timeout=seconds))
        except Empty:
            self.close()
            raise Lost(f"was still running after {seconds:g} seconds.") from None
        except (OSError, ValueError):
            self.close()
            raise Lost("ended the Python process.") from None


def _listen(stream: IO[bytes], replies: SimpleQueue[bytes]) -> None:
    with suppress(OSError, ValueError):
        for line in stream:
            replies.put(line)
    replies.put(b"")
