"""The process in which a student's code runs. It never learns a right answer or a mark.

Requests come in pickled, since the grader is trusted. Replies go out as JSON, since this is not.
"""

import base64
import io
import json
import os
import pickle
import sys
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from evolab.course.checking.check import objection_to
from evolab.course.checking.task import Case, CodeTask, HandTask
from evolab.course.checking.trial import attempts
from evolab.course.tasks import TASKS

MOST_LETTERS = 100_000  # of what one statement prints
SHOWN = "text/plain", "image/png"


class Worker:
    def __init__(self) -> None:
        self.shell = InteractiveShell.instance(colors="nocolor")
        self.shell.user_ns.update(exit=sys.exit, quit=sys.exit)
        self.shell.enable_gui = lambda gui=None: None  # for %matplotlib

    def ready(self) -> bool:
        return True

    def run(self, source: str, shows_value: bool) -> dict[str, Any]:
        self.shell.ast_node_interactivity = "last_expr" if shows_value else "none"
        with capture_output() as captured:
            result = self.shell.run_cell(source)
        shown = [one.data for one in captured.outputs] + (_figures() if shows_value else [])
        error = result.error_before_exec or result.error_in_exec
        return {
            "printed": (captured.stdout + captured.stderr)[:MOST_LETTERS],
            "shown": [
                {kind: _text(data[kind]) for kind in SHOWN if kind in data} for data in shown
            ],
            "error": f"{type(error).__name__}: {error}" if error else "",
        }

    def value(self, name: str) -> Any:
        task = TASKS[name]
        assert isinstance(task, HandTask)
        answer = self.shell.user_ns.get(name)
        try:
            return None if answer is ... or answer is None else task.form.tidy(answer)
        except Exception:
            return repr(answer)[:200]

    def objection(self, name: str) -> str:
        return objection_to(self._task(name), self.shell.user_ns.get(name))

    def attempts(self, name: str, cases: list[Case], on_arrays: bool) -> Any:
        return attempts(self._task(name), self.shell.user_ns[name], cases, on_arrays)

    def _task(self, name: str) -> CodeTask:
        task = TASKS[name]
        assert isinstance(task, CodeTask)
        return task


def _text(data: str | bytes) -> str:
    return base64.b64encode(data).decode() if isinstance(data, bytes) else data


def _figures() -> list[dict[str, Any]]:
    """Those that pyplot holds, as a notebook would show them at the end of a cell."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    figures = []
    for number in pyplot.get_fignums() if pyplot else ():
        assert pyplot
        file = io.BytesIO()
        pyplot.figure(number).savefig(file, format="png")
        pyplot.close(number)
        figures.append({"image/png": file.getvalue()})
    return figures


def serve() -> None:
    requests = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in 0, 1:  # so that `input` and stray output cannot get in the way
        os.dup2(nowhere, stream)
    worker = Worker()
    sys.path.insert(0, os.getcwd())  # noqa: PTH109 (for a module that was handed in too)
    while requests.peek(1):
        method, arguments = pickle.load(requests)
        print(json.dumps(getattr(worker, method)(*arguments)), file=replies, flush=True)
