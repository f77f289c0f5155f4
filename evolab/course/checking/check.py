"""Checking an answer, and working out what went wrong with it."""

from collections import Counter
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from functools import partial
from typing import Any

import numpy as np

from evolab.course.checking.feedback import Feedback
from evolab.course.checking.forms import same
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.course.checking.trial import Outcome, as_arrays, attempt, is_empty, where
from evolab.course.tasks import TASKS
from evolab.options import accepts
from evolab.words import number

CASES_OF_EACH_SIZE = 25
UNANSWERED = "Not answered yet. Replace the dots with your answer, run that cell, and check again."

Style = Callable[[Case], Case]


def check(task: str | Function, answer: Any = ...) -> Feedback:
    """Check your answer to an exercise. If a function has the task's name, it is enough alone.

    >>> check("dominates", lambda a, b: all(x <= y for x, y in zip(a, b))).diagnosis
    'Equal points do not dominate each other: one must be strictly better somewhere.'
    """
    if callable(task):
        answer = task
        task = getattr(answer, "__name__", "")
    found = _find(task)
    if answer is ... or answer is None:
        return Feedback(task, False, UNANSWERED)
    return (
        _check_value(found, answer)
        if isinstance(found, HandTask)
        else _check_function(found, answer)
    )


_hints_given: Counter[str] = Counter()


def hint(task: str) -> None:
    """Print the next hint for a task."""
    hints = _find(task).hints
    given = _hints_given[task] = _hints_given[task] % len(hints) + 1
    more = "Run this again for the next." if given < len(hints) else "That was the last."
    print(f"Hint {given} of {len(hints)}: {hints[given - 1]} ({more})")


def _find(name: str) -> HandTask | FunctionTask:
    if not isinstance(name, str):
        raise TypeError(f'Name the task first, as in ev.check("dominates", answer), not {name!r}.')
    if name not in TASKS:
        similar = get_close_matches(name, TASKS) or TASKS
        raise ValueError(f"There is no task {name!r}. Did you mean: {', '.join(similar)}?")
    return TASKS[name]


def _check_value(task: HandTask, answer: Any) -> Feedback:
    try:
        given = task.form.tidy(answer)
    except TypeError:
        return Feedback(
            task.name, False, f"The answer should be {task.form.description}, not {answer!r}."
        )
    right = task.form.tidy(task.answer())
    if same(given, right, task.tolerance):
        return Feedback(task.name, True, "That is right.")
    slips = (
        says
        for says, wrong in task.mistakes.items()
        if same(given, task.form.tidy(wrong), task.tolerance)
    )
    detail = ""
    if isinstance(right, list) and len(given) != len(right):
        detail = f" It should have {len(right)} entries."
    elif isinstance(right, list):
        agree = sum(same(a, b, task.tolerance) for a, b in zip(given, right))
        detail = f" {agree} of {len(right)} entries agree."
    return Feedback(task.name, False, f"{shown(given)} is not right yet.{detail}", next(slips, ""))


def _check_function(task: FunctionTask, function: Function) -> Feedback:
    if not callable(function) or not accepts(function, len(task.parameters)):
        wanted = f"Pass the function itself, without calling it. It must take ({', '.join(task.parameters)})."
        return Feedback(task.name, False, wanted)
    if is_empty(function):
        return Feedback(task.name, False, UNANSWERED)
    cases = cases_of(task)
    right = [
        [task.form.tidy(f(*case)) for f in (task.reference, *task.also_right)] for case in cases
    ]
    reports = []
    for style in tuple, as_arrays:  # a right answer may be written for lists, or for arrays
        outcomes = _outcomes(task, function, cases, style)
        failures = [
            k for k, outcome in enumerate(outcomes) if not _is_among(outcome, right[k], task)
        ]
        if not failures:
            run = task.in_action and partial(task.in_action, _adapted(task, function, style))
            return Feedback(task.name, True, f"Right on all {len(cases)} cases.", make_run=run)
        trouble = (
            sum(outcome.kind != "returned" for outcome in outcomes) + len(cases) - len(outcomes)
        )
        reports.append((trouble, len(failures), failures[0], outcomes))
    *_, first, outcomes = min(reports, key=lambda report: report[:2])
    case, outcome = cases[first], outcomes[first]
    if outcome.kind == "unanswered":
        return Feedback(task.name, False, UNANSWERED)
    return Feedback(
        task.name,
        False,
        _describe(task, function, case, outcome, right[first][0]),
        _diagnose(task, cases, outcomes, first),
        task.points(*case) if task.points else {},
        task.tours(*case) if task.tours else {},
    )


def cases_of(task: FunctionTask) -> list[Case]:
    """The edge cases and some seeded random ones, smallest first."""
    rng = np.random.default_rng(0)
    drawn = [task.random_case(rng, size) for size in range(1, 8) for _ in range(CASES_OF_EACH_SIZE)]
    distinct = {repr(case): case for case in [*task.edge_cases, *drawn]}
    return sorted(distinct.values(), key=_size)


def _size(value: Any) -> int:
    return sum(map(_size, value)) if isinstance(value, list | tuple) else 1


def _outcomes(
    task: FunctionTask, function: Function, cases: list[Case], style: Style
) -> list[Outcome]:
    outcomes = []
    for case in cases:
        outcomes.append(attempt(function, style(case), task.form))
        if outcomes[-1].kind == "endless":  # once is long enough to wait
            break
    return outcomes


def _is_among(outcome: Outcome, answers: Sequence[Any], task: FunctionTask) -> bool:
    return outcome.kind == "returned" and any(
        same(outcome.value, a, task.tolerance) for a in answers
    )


def _diagnose(task: FunctionTask, cases: list[Case], outcomes: list[Outcome], first: int) -> str:
    """The misconception that gives the same wrong answers, on the case shown and nearly all others."""
    agreement = {}
    for says, mistaken in task.mistakes.items():
        theirs = _outcomes(task, mistaken, cases, tuple)
        alike = [
            a.kind == b.kind and (a.kind != "returned" or same(a.value, b.value, task.tolerance))
            for a, b in zip(outcomes, theirs)
        ]
        if len(alike) > first and alike[first] and sum(alike) >= 0.9 * len(cases):
            agreement[says] = sum(alike)
    return max(agreement, key=agreement.__getitem__, default="")


def _describe(
    task: FunctionTask, function: Function, case: Case, outcome: Outcome, right: Any
) -> str:
    match outcome:
        case "raised", error:
            what = f"raised {type(error).__name__}{where(error, function)}: {error}."
        case "endless", _:
            what = "was still running long after it should have finished. Does every loop get nearer its end?"
        case "edited", position:
            what = f"changed its argument `{task.parameters[position]}`, which is still needed. Edit a copy."
        case "misshapen", None:
            what = f"returned None instead of {task.form.description}. Does every path end in `return`?"
        case "misshapen", value:
            what = f"returned {value!r}, but it should return {task.form.description}."
        case _:
            what = f"returned {shown(outcome.value)}, but the answer is {shown(right)}."
    arguments = "".join(
        f"\n    {name} = {shown(value)}" for name, value in zip(task.parameters, case)
    )
    return f"Not yet. The smallest case that fails is{arguments}\nYour function {what}"


def shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        inside = ", ".join(map(shown, value))
        if isinstance(value, list):
            return f"[{inside}]"
        return f"({inside},)" if len(value) == 1 else f"({inside})"
    return number(value, 6).replace("∞", "inf") if isinstance(value, float) else repr(value)


def _adapted(task: FunctionTask, function: Function, style: Style) -> Function:
    """The student's function as an algorithm can call it: with any containers, in and out."""

    def plain(value: Any, like: Any) -> Any:
        value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
        if not isinstance(value, list | tuple):
            return value
        items = [plain(one, like[0] if like else ()) for one in value]
        return tuple(items) if isinstance(like, tuple) else items

    example = task.random_case(np.random.default_rng(0), 7)
    return lambda *given: task.form.tidy(function(*style(tuple(map(plain, given, example)))))
