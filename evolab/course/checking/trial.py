"""Calling a student's function once, safely, and noting all that happened."""

import copy
import dis
import io
import sys
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from evolab.course.checking.forms import Form
from evolab.course.checking.task import Case, Function

MOST_LINES = 200_000  # executed in one call on a tiny case; more means a loop that never ends


class Outcome(NamedTuple):
    kind: str  # "returned", "misshapen", "edited", "raised", "endless" or "unanswered"
    value: Any = None  # what it returned, which argument it edited, or what it raised


class _Endless(BaseException):
    """Not an Exception, so that a student's `except Exception` cannot swallow it."""


def as_arrays(case: Case) -> Case:
    return tuple(np.array(one) if isinstance(one, list | tuple) else one for one in case)


def attempt(function: Function, case: Case, form: Form) -> Outcome:
    arguments = copy.deepcopy(case)
    try:
        with _supervised():
            answer = function(*arguments)
            answer = list(answer) if isinstance(answer, Iterator) else answer
    except NotImplementedError:
        return Outcome("unanswered")
    except _Endless:
        return Outcome("endless")
    except Exception as error:
        return Outcome("raised", error)
    for position, (after, before) in enumerate(zip(arguments, case)):
        if repr(after) != repr(before):
            return Outcome("edited", position)
    try:
        return Outcome("returned", form.tidy(answer))
    except TypeError:
        return Outcome("misshapen", answer)


@contextmanager
def _supervised() -> Iterator[None]:
    """No printing and no warnings from hundreds of calls, and no running for ever."""
    lines = count()
    earlier = sys.gettrace()

    def trace(*_: Any) -> Any:
        if next(lines) > MOST_LINES:
            raise _Endless
        return trace

    with redirect_stdout(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        sys.settrace(trace)
        try:
            yield
        finally:
            sys.settrace(earlier)


def is_empty(function: Function) -> bool:
    """Does its body hold nothing but a docstring, `...` or `pass`?"""
    if not hasattr(function, "__code__"):
        return False
    idle = {"RESUME", "NOP", "RETURN_VALUE", "POP_TOP"}
    work = [step for step in dis.get_instructions(function) if step.opname not in idle]
    return all("CONST" in step.opname and step.argval in (None, ...) for step in work)


def where(error: BaseException, function: Function) -> str:
    """The student's own line on which an error happened, if it can be found."""
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    lines = [
        frame.line for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file
    ]
    return f" at `{lines[-1]}`" if lines and lines[-1] else ""
