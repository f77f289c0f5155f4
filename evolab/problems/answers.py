"""Calling a user's function, and making sure that what it answers can be used."""

import reprlib
from collections.abc import Callable, Iterable, Sequence
from copy import deepcopy
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from evolab.arrays import Array, Floats, without_pandas
from evolab.options import add_note
from evolab.words import count

OWN_PLACE = (
    "Constraints go in a function of their own, given as constraints=; or, with constraints=True, "
    "the one function returns (objectives, constraints)."
)


class Call(NamedTuple):
    """What a function is being asked, so that a message can say where it went wrong."""

    solutions: Array
    role: str  # "objective" or "constraint"
    width: int | None  # how many numbers each answer should have, if that is known
    names: Sequence[str]
    show: Callable[[Array], str]


def call_on_each(function: Callable[[Any], Any], arguments: Iterable[Any], call: Call) -> Floats:
    answers = []
    names = call.names
    try:
        for argument in arguments:
            answer = function(argument)
            if hasattr(answer, "isna"):
                names = names or list(answer.index)  # the others must be in the first one's order
                answer = _in_order(answer, names)
            answer = _plain(answer)
            answers.append(answer.copy() if isinstance(answer, list | np.ndarray) else answer)
    except Exception as error:
        culprit = call.show(call.solutions[len(answers)])
        add_note(error, f"The {call.role} raised this for the solution {culprit}.")
        if isinstance(error, IndexError) and str(error).startswith("only integers"):
            add_note(error, "It gets an array. For variables by name, use ev.problems.Mixed.")
        raise
    if answers and call.role == "objective" and call.width is None:
        _check_not_grouped(answers[0])
    return _table(answers, call)


def call_on_table(function: Callable[[Array], Any], argument: Array, call: Call) -> Floats:
    try:
        answer = function(argument)
    except Exception as error:
        add_note(error, f"The {call.role} raised this for {_culprit(function, call)}.")
        raise
    rows = len(call.solutions)
    if hasattr(answer, "isna"):
        answer = _in_order(_in_order(answer, range(rows)).T, call.names).T
    answer = _plain(answer)
    try:
        shape = np.shape(answer)
    except ValueError:  # rows of different lengths
        shape = (len(answer),)
    if not 1 <= len(shape) <= 2 or shape[0] != rows:
        wanted = f"({rows}, {call.width or (shape[0] if len(shape) > 1 else 'n')})"
        grouped = call.role == "objective" and isinstance(answer, tuple | dict)
        raise ValueError(
            f"The vectorized {call.role} returned shape {shape} for {count(rows, 'solution')}, "
            f"but it must be {wanted}: a row for each. Try np.column_stack([first, second])."
            + (f" {OWN_PLACE}" if grouped else "")
        )
    return _table(answer, call)


class AllAtOnce:
    """A function that returns its constraints after its objectives, as one that returns only those.

    The rest of each answer is set aside in `left_over`.
    """

    def __init__(self, function: Callable[[Any], Any], parts: Sequence[str]) -> None:
        self.func = function
        self.parts = ["objectives", *parts]
        self.left_over: list[Sequence[Any]] = []

    def __call__(self, argument: Any) -> Any:
        answer = self.func(argument)
        if not isinstance(answer, tuple | list) or len(answer) != len(self.parts):
            raise ValueError(
                f"With {self.parts[-1]}=True the function must return ({', '.join(self.parts)}), "
                f"each a number or a list; but it returned {reprlib.repr(answer)}."
            )
        self.left_over.append(deepcopy(answer[1:]))  # it may use the same lists again
        return answer[0]


def _in_order(answer: Any, labels: Sequence[object]) -> Any:
    """A pandas answer whose rows have just these labels is put in their order."""
    fits = (
        len(answer) == len(labels) and answer.index.is_unique and set(answer.index) == set(labels)
    )
    return answer.loc[list(labels)] if fits else answer


def _plain(answer: Any) -> Any:
    if hasattr(answer, "filled"):  # a masked array; what lies under the mask is no answer
        return answer.astype(float).filled(np.nan) if answer.mask.any() else answer.data
    return without_pandas(answer)


def _check_not_grouped(answer: Any) -> None:
    """Some libraries want ([objectives], [constraints]), which would pass for more objectives."""
    parts = [p for p in answer if _flattened(p)] if isinstance(answer, list | tuple) else []
    has_group = any(isinstance(p, list | tuple) or len(_flattened(p)) > 1 for p in parts)
    if isinstance(answer, dict) or (has_group and len(parts) > 1):
        raise ValueError(
            f"The objective returned {reprlib.repr(answer)}, but it must return one flat list of "
            f"objectives, such as (f1, f2). {OWN_PLACE}"
        )


def _check_no_verdicts(answers: Any) -> None:
    """True would count as 1, and so as broken: the opposite of what was meant."""
    if isinstance(answers, np.ndarray) and answers.dtype.kind in "iuf":
        return
    for value in _flattened(answers):
        if isinstance(value, bool):
            raise ValueError(
                f"A constraint returned {value}. Return by how much it is broken instead, so that "
                "0 or less is fine: for x <= 5, return x - 5; for x >= 5, return 5 - x. In "
                "equalities, for x == 5, return x - 5."
            )


def _table(answers: Any, call: Call) -> Floats:
    solutions, role, width, _, show = call
    if role == "constraint":
        _check_no_verdicts(answers)
    try:  # the quick way; if anything is amiss, go through them one by one
        table = np.array(answers, order="C").reshape(len(solutions), width or -1)
        if table.dtype.kind in "biuf" and table.size and not np.count_nonzero(np.isnan(table)):
            return table.astype(float, copy=False)
    except ValueError:
        pass
    rows = []
    for answer, solution in zip(answers, solutions):
        values = _flattened(answer)
        width = width or len(values)
        if len(values) != width or not values:
            if role == "objective":
                _check_not_grouped(answer)
            raise ValueError(
                f"The {role} returned {count(len(values), 'value')} for the solution "
                f"{show(solution)}, but {width or 'some'} were expected."
            )
        for k, value in enumerate(values, start=1):
            if not isinstance(value, Number) or isinstance(value, complex) or value != value:
                raise ValueError(
                    f"{role.capitalize()} {k} is {'NaN' if value != value else repr(value)} for the "
                    f"solution {show(solution)}. It must be a real number; to rule a solution "
                    "out, return infinity."
                )
        rows.append(values)
    return np.array(rows, dtype=float)


def _flattened(answer: Any) -> list[Any]:
    if type(answer) is float:
        return [answer]
    answer = np.nan if type(answer).__name__ == "NAType" else without_pandas(answer)
    if isinstance(answer, np.ndarray | np.generic):
        answer = answer.tolist()
    if isinstance(answer, list | tuple):
        return [value for part in answer for value in _flattened(part)]
    return [answer]


def _culprit(function: Callable[[Any], Any], call: Call) -> str:
    """The first solution that a vectorized function fails on, alone."""
    for solution in call.solutions[:1000]:
        try:
            function(solution[None].copy())
        except Exception:
            return f"the solution {call.show(solution)}"
    return f"the solutions {call.show(call.solutions)}"


def shown(solution: Array) -> str:
    return (
        str(solution.tolist()) if solution.size <= 100 else np.array2string(solution, threshold=9)
    )
