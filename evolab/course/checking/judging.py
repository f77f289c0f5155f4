"""Is an answer right? This sees only outcomes, so the answer itself may be in another process."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from evolab.course.checking.cases import Example, examples_of
from evolab.course.checking.feedback import Feedback
from evolab.course.checking.forms import same, shown, shown_apart
from evolab.course.checking.task import BehaviourTask, Case, FunctionTask, HandTask
from evolab.course.checking.trial import Outcome
from evolab.course.tasks import TASKS

UNANSWERED = "Not answered yet. Replace the dots with your answer, run that cell, and check again."
ONLY_ON_ARRAYS = "It is right only on arrays"

Trier = Callable[[Sequence[Case], bool], list[Outcome]]  # of cases, and whether to make them arrays


def judge_value(task: HandTask, answer: Any) -> Feedback:
    if answer is ... or answer is None:
        return Feedback(task.name, False, UNANSWERED)
    try:
        given = task.form.tidy(answer)
    except TypeError:
        wanted = f"The answer should be {task.form.description}, not {answer!r}."
        return Feedback(task.name, False, wanted)
    right = task.form.tidy(task.answer())
    if same(given, right, task.tolerance):
        return Feedback(task.name, True, "That is right.")
    slips = (
        says
        for says, wrong in task.mistakes.items()
        if same(given, task.form.tidy(wrong), task.tolerance)
    )
    detail = _agreement(task, given, right) if isinstance(right, list) else ""
    return Feedback(task.name, False, f"{shown(given)} is not right yet.{detail}", next(slips, ""))


def _agreement(task: HandTask, given: list[Any], right: list[Any]) -> str:
    if len(given) != len(right):
        return f" It should have {len(right)} entries."
    if task.form.ordered:
        agree = sum(same(a, b, task.tolerance) for a, b in zip(given, right))
    else:
        agree = sum(any(same(a, b, task.tolerance) for a in given) for b in right)
    return f" {agree} of {len(right)} entries agree."


class Key(NamedTuple):
    """A task's cases, and the right answers to each."""

    task: FunctionTask
    examples: list[Example]
    answers: list[list[Any]]

    @property
    def cases(self) -> list[Case]:
        return [example.case for example in self.examples]

    def accepts(self, number: int, outcome: Outcome) -> bool:
        return is_among(outcome, self.answers[number])

    def failures(self, outcomes: Sequence[Outcome]) -> list[int]:
        return [k for k, outcome in enumerate(outcomes) if not self.accepts(k, outcome)]


def is_among(outcome: Outcome, rights: Sequence[object]) -> bool:
    return outcome.kind == "returned" and any(same(outcome.value, one) for one in rights)


@cache
def key_of(name: str, secret_seed: int | None = None) -> Key:
    """With a secret seed, there are further cases that no student has seen."""
    task = TASKS[name]
    assert isinstance(task, FunctionTask)
    examples = examples_of(task) + ([] if secret_seed is None else examples_of(task, secret_seed))
    return Key(task, examples, [right_answers(task, example.case) for example in examples])


def right_answers(task: FunctionTask, case: Case) -> list[Any]:
    answers = [task.reference(*case), *(task.alternatives(*case) if task.alternatives else ())]
    tidied = [task.form.tidy(answer) for answer in answers]
    return [
        one for k, one in enumerate(tidied) if not any(same(one, other) for other in tidied[:k])
    ]


class Verdict(NamedTuple):
    feedback: Feedback
    outcomes: list[Outcome]
    on_arrays: bool = False


def judge_function(key: Key, trier: Trier) -> Verdict:
    """An answer may refuse lists and tuples, if it is right on arrays. It may not be wrong on them."""
    name = key.task.name
    outcomes = trier(key.cases, False)
    failures = key.failures(outcomes)
    right = f"Right on all {len(key.cases)} cases."
    if not failures:
        return Verdict(Feedback(name, True, right, borrowed=borrowed_in(outcomes)), outcomes)
    silent = [k for k in failures if outcomes[k].kind != "raised"]
    on_arrays = [] if outcomes[-1].kind == "endless" else trier(key.cases, True)
    if on_arrays and not key.failures(on_arrays):
        cure = "Begin with `np.asarray`, and it will take both."
        if silent:
            why = f"{ONLY_ON_ARRAYS}: the lessons also use lists and tuples, on which it is wrong. {cure}"
            return Verdict(failed(key, silent[0], outcomes, why), outcomes)
        message = f"{right} {ONLY_ON_ARRAYS}, and refuses lists and tuples. {cure}"
        feedback = Feedback(name, True, message, borrowed=borrowed_in(on_arrays))
        return Verdict(feedback, on_arrays, on_arrays=True)
    if on_arrays and _trouble(on_arrays) < _trouble(outcomes) - len(outcomes) / 4:
        return Verdict(
            failed(key, key.failures(on_arrays)[0], on_arrays), on_arrays, on_arrays=True
        )
    return Verdict(failed(key, failures[0], outcomes), outcomes)


def _trouble(outcomes: list[Outcome]) -> int:
    """Much less of it on arrays shows that the answer was written for those."""
    return sum(outcome.kind != "returned" for outcome in outcomes)


def borrowed_in(outcomes: Sequence[Outcome]) -> str:
    return next((outcome.borrowed for outcome in outcomes if outcome.borrowed), "")


def failed(key: Key, number: int, outcomes: Sequence[Outcome], diagnosis: str = "") -> Feedback:
    opening = "Not yet. The smallest case that fails is"
    answer = key.answers[number][0]
    return feedback_on(key.task, key.cases[number], outcomes[number], answer, opening, diagnosis)


def feedback_on(
    task: FunctionTask, case: Case, outcome: Outcome, right: Any, opening: str, diagnosis: str = ""
) -> Feedback:
    if outcome.kind == "unanswered":
        return Feedback(task.name, False, UNANSWERED)
    arguments = "".join(
        f"\n    {name} = {shown(value, 17)}" for name, value in zip(task.parameters, case)
    )
    match outcome:
        case Outcome("edited", name):
            what = f"changed its argument `{name}`, which is still needed. Edit a copy."
        case Outcome("shared", name):
            what = f"returned `{name}` itself, which is still needed. Return a new list."
        case Outcome("misshapen", "None"):
            what = f"returned None instead of {task.form.description}. Does every path end in `return`?"
        case Outcome("misshapen", text):
            what = f"returned {text}, but it should return {task.form.description}."
        case Outcome("returned", value):
            what = "returned {}, but the answer is {}.".format(*shown_apart(value, right))
        case _:
            what = mishap(outcome)
    return Feedback(
        task.name,
        False,
        f"{opening}{arguments}\nYour function {what}{printed_by(outcome)}",
        diagnosis,
        task.points(*case) if task.points else {},
        task.tours(*case) if task.tours else {},
    )


def mishap(outcome: Outcome) -> str:
    if outcome.kind == "endless":
        return "was still running long after it should have finished. Does every loop get nearer its end?"
    name, story = outcome.value
    return f"raised {name}{story.rstrip(': .')}."


def printed_by(outcome: Outcome) -> str:
    lines = "".join(f"\n    {line}" for line in outcome.printed.splitlines())
    return f"\nOn that case it printed:{lines}" if lines else ""


def judge_behaviour(task: BehaviourTask, trier: Trier, seed: int = 0) -> Feedback:
    trials = task.trials(np.random.default_rng(seed))
    outcomes = trier(trials, False)
    for outcome in outcomes:
        if outcome.kind == "unanswered":
            return Feedback(task.name, False, UNANSWERED)
        if outcome.kind != "returned":
            message = f"Not yet. Your function {mishap(outcome)}{printed_by(outcome)}"
            return Feedback(task.name, False, message)
        if outcome.value["fault"]:
            seen, missing = outcome.value["fault"]
            return Feedback(task.name, False, f"Not yet. {seen}{printed_by(outcome)}", missing)
    seen, missing = task.judge(trials, [outcome.value for outcome in outcomes])
    if missing:
        return Feedback(task.name, False, f"Not yet. {seen}{printed_by(outcomes[0])}", missing)
    return Feedback(task.name, True, seen, borrowed=borrowed_in(outcomes))
