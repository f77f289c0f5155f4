"""What an exercise is made of. The exercises themselves are in tasks/, a file for each lesson."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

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
class FunctionTask:
    """A function to write, or to mend."""

    name: str
    parameters: Sequence[str]
    form: Form
    reference: Function  # it, and each mistake, takes a case as plain lists and tuples
    edge_cases: Sequence[Case]
    random_case: Callable[[Random, int], Case]  # of a size from 1 to 7
    mistakes: Mapping[str, Function]  # what to say, and a function with just that misconception
    hints: Sequence[str]
    in_action: Callable[[Function], Run] | None = (
        None  # a real run that uses the student's function
    )
    points: Callable[..., Mapping[str, Sequence[float]]] | None = None  # to draw a case, by name
    tours: Callable[..., Mapping[str, Sequence[int]]] | None = None  # likewise
    also_right: Sequence[Function] = field(default=())  # other readings that the task allows
    tolerance: float = 1e-9
