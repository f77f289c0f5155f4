"""What an exercise is made of. The exercises themselves are in tasks/, a file for each lesson."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from evolab.arrays import Random
from evolab.course.checking.forms import Form
from evolab.steps import Run

Function = Callable[..., Any]
Case = tuple[Any, ...]  # the arguments of one call, as plain lists, tuples and numbers


@dataclass(frozen=True, kw_only=True)
class HandTask:
    """A small case to work by hand."""

    name: str
    form: Form
    answer: Callable[[], Any]  # worked out by the library, so that the notebook gives nothing away
    mistakes: Mapping[str, Any]  # what to say, and the wrong answer that calls for it
    hints: Sequence[str]
    tolerance: float = 0.006  # two decimals are enough


@dataclass(frozen=True, kw_only=True)
class CodeTask:
    name: str
    parameters: Sequence[str]
    hints: Sequence[str]
    own_versions: Sequence[str] = ()  # library functions, or modules, that would do the whole job
    in_action: Callable[[Function], Run] | None = None  # a real run with the student's function


@dataclass(frozen=True, kw_only=True)
class FunctionTask(CodeTask):
    """A function to write or to mend, whose answers can be compared with the right ones."""

    form: Form
    reference: Function  # it, and each mistake, takes a case as plain lists and tuples
    edge_cases: Sequence[Case]
    random_case: Callable[[Random, int], Case]  # in whole numbers, of a size from 1 to 12
    mistakes: Mapping[str, Function]  # what to say, and a function with just that misconception
    planted: bool = False  # the task is to find a bug, which is the first of the mistakes
    # Which parameters hold numbers that need not be small and whole; see cases.py.
    places: Sequence[str] = ()  # may be shifted and scaled
    lengths: Sequence[str] = ()  # may only be scaled
    compared: Sequence[str] = ()  # are never added up, so they may all but tie
    must_keep: Sequence[str] = ()  # those that the statement says to leave as they are
    returns_new: bool = False  # the answer may not be one of those themselves
    alternatives: Callable[..., Iterable[Any]] | None = None  # all right answers, where ties allow
    points: Callable[..., Mapping[str, Sequence[float]]] | None = None  # to draw a case, by name
    tours: Callable[..., Mapping[str, Sequence[int]]] | None = None  # likewise


class Finding(NamedTuple):
    seen: str  # what happened
    missing: str = ""  # what the answer lacks; nothing, if it passes


@dataclass(frozen=True, kw_only=True)
class BehaviourTask(CodeTask):
    """Something random, with many right answers. It is watched over several seeds, and then judged."""

    trials: Callable[[Random], Sequence[Case]]
    watch: Function  # (function, *trial) gives a record, as plain data, with any "fault"
    judge: Callable[[Sequence[Case], Sequence[Any]], Finding]  # from the trials and their records


Task = HandTask | FunctionTask | BehaviourTask
