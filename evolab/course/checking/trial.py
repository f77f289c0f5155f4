"""Calling a student's function once, safely, and noting all that happened."""

import copy
import dis
import inspect
import io
import sys
import traceback
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cache
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from evolab.course.checking.task import BehaviourTask, Case, CodeTask, Function, FunctionTask

MOST_LINES = 1_000_000  # of the student's, in one call; more means a loop that never ends
MOST_LINES_OF_A_RUN = 60_000_000
MOST_PRINTED = 600  # letters
PEERS = "moocore", "pymoo", "pygmo", "deap", "platypus", "jmetal"
LIBRARIES = {"evolab", "numpy", "scipy", "pandas", "IPython", *PEERS, *sys.stdlib_module_names}


class Outcome(NamedTuple):
    """Plain data, so that it can come from another process."""

    kind: str  # "returned", "misshapen", "edited", "shared", "raised", "endless" or "unanswered"
    value: Any = None  # the answer; its repr; the argument's name; or the error's name and story
    printed: str = ""
    borrowed: str = ""  # the library's own version, if that was called
    lines: int = 0


class _Endless(BaseException):
    """Not an Exception, so that a student's `except Exception` cannot swallow it.

    A bare `except` still can. Python stops tracing when a tracer raises, so then the watch has to
    be set again.
    """

    def __init__(self, watch: "Watch") -> None:
        self.watch = watch

    def __del__(self) -> None:
        self.watch.resume(sys._getframe().f_back)


def as_arrays(case: Case) -> Case:
    return tuple(_as_array(one) if isinstance(one, list | tuple) else one for one in case)


def _as_array(values: Any) -> Any:
    try:
        return np.array(values)
    except ValueError:  # its parts differ in length
        return [_as_array(one) for one in values]


def attempts(
    task: CodeTask, function: Function, cases: Sequence[Case], on_arrays: bool = False
) -> list[Outcome]:
    outcomes = []
    for case in cases:
        outcomes.append(attempt(task, function, as_arrays(case) if on_arrays else case))
        if stops_the_rest(task, outcomes[-1]):
            break
    return outcomes


def stops_the_rest(task: CodeTask, outcome: Outcome) -> bool:
    """Once is long enough to wait for a call that never ends; and whole runs are slow."""
    if isinstance(task, BehaviourTask):
        return outcome.kind != "returned" or bool(outcome.value["fault"])
    return outcome.kind == "endless"


def attempt(task: CodeTask, function: Function, case: Case, most_lines: int = 0) -> Outcome:
    usual = MOST_LINES_OF_A_RUN if isinstance(task, BehaviourTask) else MOST_LINES
    watch = Watch(task, most_lines or usual)
    try:
        kind, value = _result(task, function, case, watch)
    except NotImplementedError:
        kind, value = "unanswered", ""
    except (_Endless, MemoryError):
        kind, value = "endless", ""
    except (Exception, SystemExit) as error:
        kind = "raised"
        value = [type(error).__name__, f"{where(error)}: {error}"]
    printed = watch.printed.getvalue()
    printed = printed[:MOST_PRINTED] + "…" if len(printed) > MOST_PRINTED else printed
    return Outcome(kind, value, printed, watch.borrowed, watch.lines)


def _result(task: CodeTask, function: Function, case: Case, watch: "Watch") -> tuple[str, Any]:
    arguments = copy.deepcopy(case)
    if isinstance(task, BehaviourTask):
        with watch.watching():
            return "returned", task.watch(function, *arguments)
    assert isinstance(task, FunctionTask)
    with watch.watching():
        answer = function(*arguments)
        answer = list(answer) if isinstance(answer, Iterator) else answer
    for name, after, before in zip(task.parameters, arguments, case):
        if name in task.must_keep and repr(after) != repr(before):
            return "edited", name
        if task.returns_new and name in task.must_keep and answer is after:
            return "shared", name
    try:
        return "returned", task.form.tidy(answer)
    except (TypeError, OverflowError):
        return "misshapen", repr(answer)[:MOST_PRINTED]


class Watch:
    """It keeps what is printed, counts the student's lines, and sees what is called."""

    def __init__(self, task: CodeTask, most_lines: int) -> None:
        self.own_versions = task.own_versions
        self.most_lines = most_lines
        self.printed = io.StringIO()
        self.lines = 0
        self.borrowed = ""
        self._is_on = False
        self._swallowed = 0
        self._known: set[object] = set()  # library code that has been looked at

    @contextmanager
    def watching(self) -> Iterator[None]:
        earlier = sys.gettrace()
        with (
            redirect_stdout(self.printed),
            redirect_stderr(self.printed),
            warnings.catch_warnings(),
        ):
            warnings.simplefilter("ignore")
            self._is_on = True
            sys.settrace(self._on_call)
            try:
                yield
            finally:
                self._is_on = False
                sys.settrace(earlier)

    def _on_call(self, frame: FrameType, *_: object) -> Any:
        if frame.f_code in self._known:
            return None
        module = frame.f_globals.get("__name__") or ""
        if not is_library(module):
            return self._on_line
        name = f"{module}.{frame.f_code.co_name}"
        if module.startswith(("evolab", *PEERS)) and self._is_own_version(name, frame):
            self.borrowed = self.borrowed or name
        self._known.add(frame.f_code)
        return None

    def _is_own_version(self, name: str, frame: FrameType) -> bool:
        if frame.f_code.co_flags & inspect.CO_GENERATOR:
            return False  # Python may be clearing away some earlier run, at any moment
        if name.startswith("evolab.course.tasks.") and frame.f_code.co_name != "<module>":
            return not frame.f_globals.get("WATCHES_STUDENTS")
        is_named = name.rpartition(".")[2] in self.own_versions
        return is_named or name.startswith(tuple(f"{one}." for one in (*self.own_versions, *PEERS)))

    def _on_line(self, frame: FrameType, event: str, *_: object) -> Any:
        self.lines += 1
        # Other events come also as a generator is closed, where Python ignores every error.
        if self.lines > self.most_lines and event == "line":
            raise _Endless(self)
        return self._on_line

    def resume(self, frame: FrameType | None) -> None:
        """It strikes a little later each time, until that is outside the `try`."""
        if not self._is_on:
            return
        self._swallowed += 1
        self.most_lines = self.lines + self._swallowed
        sys.settrace(self._on_call)
        while frame and frame.f_globals is not globals():
            if not is_library(frame.f_globals.get("__name__") or ""):
                frame.f_trace = self._on_line
            frame = frame.f_back


@cache
def is_library(module: str) -> bool:
    return module.partition(".")[0] in LIBRARIES


def is_empty(function: Function) -> bool:
    """Does its body hold nothing but a docstring, `...` or `pass`?"""
    if not hasattr(function, "__code__"):
        return False
    idle = {"RESUME", "NOP", "RETURN_VALUE", "POP_TOP"}
    work = [step for step in dis.get_instructions(function) if step.opname not in idle]
    return all("CONST" in step.opname and step.argval in (None, ...) for step in work)


def where(error: BaseException) -> str:
    """The student's own line on which an error happened, if it can be found."""
    frames = traceback.walk_tb(error.__traceback__)
    own = [one for one in frames if not is_library(one[0].f_globals.get("__name__") or "")]
    line = traceback.StackSummary.extract(iter(own))[-1].line if own else ""
    return f" at `{line}`" if line else ""
