"""Checking an answer in the student's own notebook."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from typing import Any

import numpy as np

from evolab.course.checking.diagnosis import Diagnosis
from evolab.course.checking.feedback import Feedback
from evolab.course.checking.forms import same, shown
from evolab.course.checking.judging import (
    UNANSWERED,
    feedback_on,
    judge_behaviour,
    judge_function,
    judge_value,
    key_of,
    right_answers,
)
from evolab.course.checking.task import (
    BehaviourTask,
    CodeTask,
    Function,
    FunctionTask,
    HandTask,
    Task,
)
from evolab.course.checking.trial import as_arrays, attempt, attempts, is_empty
from evolab.course.tasks import TASKS
from evolab.options import accepts


def check(task: str | Function, answer: Any = ..., *, on: Sequence[Any] | None = None) -> Feedback:
    """Check your answer to an exercise. If a function has the task's name, it is enough alone.

    `on` is a case of your own to try it on: a list of its arguments. That alone never passes a task.

    >>> check("dominates", lambda a, b: all(x <= y for x, y in zip(a, b))).diagnosis
    'Equal points do not dominate each other: one must be strictly better somewhere.'
    """
    if callable(task):
        answer = task
        task = getattr(answer, "__name__", "")
    found = _find(task)
    if on is not None and not isinstance(found, FunctionTask):
        raise ValueError(f"The task {task!r} has no cases, so it takes no on=.")
    if isinstance(found, HandTask):
        return judge_value(found, answer)
    if objection := objection_to(found, answer):
        return Feedback(task, False, objection)
    if isinstance(found, BehaviourTask):
        feedback = judge_behaviour(found, partial(attempts, found, answer))
        run = partial(found.in_action, answer) if feedback and found.in_action else None
        return replace(feedback, make_run=run)
    return _check_function(found, answer) if on is None else _check_case(found, answer, on)


def objection_to(task: CodeTask, answer: Any) -> str:
    """Why it cannot even be tried, if so."""
    if answer is ... or answer is None:
        return UNANSWERED
    if not callable(answer) or not accepts(answer, len(task.parameters)):
        return f"Pass the function itself, without calling it. It must take ({', '.join(task.parameters)})."
    return UNANSWERED if is_empty(answer) else ""


_hints_given: Counter[str] = Counter()


def hint(task: str) -> None:
    """Print the next hint for a task."""
    hints = _find(task).hints
    given = _hints_given[task] = _hints_given[task] % len(hints) + 1
    more = "Run this again for the next." if given < len(hints) else "That was the last."
    print(f"Hint {given} of {len(hints)}: {hints[given - 1]} ({more})")


def _find(name: str) -> Task:
    if not isinstance(name, str):
        raise TypeError(f'Name the task first, as in ev.check("dominates", answer), not {name!r}.')
    if name not in TASKS:
        similar = get_close_matches(name, TASKS) or TASKS
        raise ValueError(f"There is no task {name!r}. Did you mean: {', '.join(similar)}?")
    return TASKS[name]


def _check_function(task: FunctionTask, function: Function) -> Feedback:
    key = key_of(task.name)
    verdict = judge_function(key, partial(attempts, task, function))
    feedback = verdict.feedback
    if feedback:
        adapted = _adapted(task, function, verdict.on_arrays)
        return replace(feedback, make_run=task.in_action and partial(task.in_action, adapted))
    if feedback.message == UNANSWERED:
        return feedback
    diagnosis = Diagnosis(key, function, verdict)
    if task.planted and diagnosis.agrees_with(next(iter(task.mistakes.values()))):
        call = f'ev.check("{task.name}", {task.name}, on=[{", ".join(task.parameters)}])'
        message = f"The bug is still there. Look for an input that shows it, and try yours with\n    {call}"
        return Feedback(task.name, False, message)
    return replace(feedback, diagnosis=feedback.diagnosis or str(diagnosis))


def _check_case(task: FunctionTask, function: Function, on: Sequence[Any]) -> Feedback:
    if not isinstance(on, list | tuple) or len(on) != len(task.parameters):
        raise ValueError(f"on must be a list of the arguments: [{', '.join(task.parameters)}].")
    case = _like(task, on)
    try:
        rights = right_answers(task, case)
    except Exception as error:
        raise ValueError(f"That is not a case that the task allows: {error}") from None
    outcome = attempt(task, function, case)
    if outcome.kind == "returned" and any(same(outcome.value, right) for right in rights):
        message = f"On that case it returns {shown(outcome.value)}, which is right. Try another."
        return Feedback(task.name, False, message)
    return feedback_on(task, case, outcome, rights[0], "You have found a case that fails:")


def _like(task: FunctionTask, arguments: Sequence[Any]) -> tuple[Any, ...]:
    """In the same containers as the task's own cases."""

    def plain(value: Any, like: Any) -> Any:
        value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
        if not isinstance(value, list | tuple):
            return value
        first = like[0] if isinstance(like, list | tuple) and like else ()
        items = [plain(one, first) for one in value]
        return tuple(items) if isinstance(like, tuple) else items

    return tuple(map(plain, arguments, task.edge_cases[-1]))


def _adapted(task: FunctionTask, function: Function, on_arrays: bool) -> Function:
    """The student's function as an algorithm can call it: with any containers, in and out."""

    def adapted(*given: Any) -> Any:
        case = _like(task, given)
        return task.form.tidy(function(*(as_arrays(case) if on_arrays else case)))

    return adapted
