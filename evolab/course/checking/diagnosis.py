"""Why is an answer wrong? Nothing is said that the evidence does not bear out on every case."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from evolab.course.checking.forms import Form, plain, same
from evolab.course.checking.judging import Key, Verdict, is_among, right_answers
from evolab.course.checking.patterns import assumptions, is_reordered, other_forms, points_in
from evolab.course.checking.slips import misshapen_loop, python_slip, small_fault
from evolab.course.checking.task import Case, Function
from evolab.course.checking.trial import Outcome, as_arrays, attempt

ERRORS = {
    "NameError": "A name is unknown. Is it misspelt, or is an import missing, or a cell not yet run?",
    "UnboundLocalError": "A variable is used before it has been given a value.",
    "ZeroDivisionError": "Something is divided by 0.",
    "IndexError": "A position is past the end of a list. They count from 0 to the length minus 1.",
    "RecursionError": "The function calls itself without end.",
    "SystemExit": "The function calls `exit`. Use `return` to leave it.",
}


class Diagnosis:
    def __init__(self, key: Key, function: Function, verdict: Verdict) -> None:
        self.key = key
        self.function = function
        self.outcomes = verdict.outcomes
        self.failures = key.failures(self.outcomes)
        self.cases = [as_arrays(case) if verdict.on_arrays else case for case in key.cases]
        self._telling = self.failures[:1]  # cases that have caught other tries, to be tried first
        self._most_lines = 2000 + 20 * max(min(one.lines, 20_000) for one in self.outcomes)

    def __str__(self) -> str:
        return (
            python_slip(self.function, self._is_right)
            or self.misconception()
            or self._wrong_form()
            or self._only_on_odd_numbers()
            or self._relation()
            or misshapen_loop(self.function, self._is_right)
            or self._only_with_two_objectives()
            or self._wrong_order()
            or small_fault(self.function, self._is_right)
            or self._only_when_sorted()
            or self._assumption()
            or self._error()
        )

    def _is_right(self, function: Function) -> bool:
        for number in [*self._telling, *range(len(self.cases))]:
            outcome = attempt(self.key.task, function, self.cases[number], self._most_lines)
            if not self.key.accepts(number, outcome):
                self._telling = list(dict.fromkeys([number, *self._telling]))
                return False
        return True

    def misconception(self) -> str:
        mistakes = self.key.task.mistakes
        return next((says for says in mistakes if self.agrees_with(mistakes[says])), "")

    def agrees_with(self, mistaken: Function) -> bool:
        """On every case, but for those where a tie leaves the answer open."""
        key = self.key
        return len(self.outcomes) == len(key.cases) and all(
            _alike(ours, attempt(key.task, mistaken, case))
            for ours, case, answers in zip(self.outcomes, key.cases, key.answers)
            if len(answers) == 1
        )

    def _only_on_odd_numbers(self) -> str:
        return self.key.examples[self.failures[0]].family.remark

    def _only_with_two_objectives(self) -> str:
        widths = [{len(point) for point in points_in(list(case))} for case in self.key.cases]
        fails_on_two = any(widths[k] <= {2} for k in self.failures)
        if fails_on_two or len(self.outcomes) < len(widths) or self._is_rare():
            return ""
        return "It is right when points have two entries, but there can be more than two, or fewer."

    def _is_rare(self) -> bool:
        """Then a handful of failures may have something in common by mere chance."""
        return len(self.failures) < 5

    def _relation(self) -> str:
        """Is every answer the right one, with the same thing done to it?"""
        if any(outcome.kind != "returned" for outcome in self.outcomes):
            return ""
        for says, change in relations():
            if all(
                any(same(outcome.value, _changed(right, change)) for right in answers)
                for outcome, answers in zip(self.outcomes, self.key.answers)
            ):
                return f"On every case, your answer is {says}."
        return ""

    def _error(self) -> str:
        outcome = self.outcomes[self.failures[0]]
        return ERRORS.get(outcome.value[0], "") if outcome.kind == "raised" else ""

    def _assumption(self) -> str:
        """Something that is true of every failing case, and too rare for that to be chance."""
        cases = self.key.cases
        for says, is_broken in assumptions(self.key.task.parameters, cases[0]):
            share = sum(map(is_broken, cases)) / len(cases)
            if (
                all(is_broken(cases[k]) for k in self.failures)
                and share ** len(self.failures) < 1e-4
            ):
                return says
        return ""

    def _wrong_form(self) -> str:
        """Has it found the right thing on every case, and handed back something else?"""
        failed = [self.outcomes[k] for k in self.failures]
        if any(outcome.kind not in ("returned", "misshapen") for outcome in failed):
            return ""
        if all(outcome[:2] == ("misshapen", "None") for outcome in failed):
            if len(failed) == len(self.outcomes):
                return "It never returns anything. End it with `return` and the answer."
            return "It is right whenever it returns something, but one way through it ends with no `return`."
        explanations: set[str] | None = None
        for k in self.failures:
            case = self.key.cases[k]
            forms = [form for right in self.key.answers[k] for form in other_forms(case, right)]
            answer = self._untidied(k) if forms else None
            fitting = {says for says, form in forms if same(answer, form)}
            explanations = fitting if explanations is None else explanations & fitting
            if not explanations:
                return ""
        return min(explanations or [""])

    def _untidied(self, number: int) -> Any:
        as_it_is = replace(self.key.task, form=Form("anything", plain))
        return attempt(as_it_is, self.function, self.cases[number], self._most_lines).value

    def _only_when_sorted(self) -> str:
        task = self.key.task
        for k, name in enumerate(task.parameters):
            is_table = all(
                isinstance(case[k], list) and points_in(case[k]) for case in self.key.cases
            )
            if (
                is_table
                and not self._is_rare()
                and all(self._is_right_sorted(case, k) for case in self.key.cases)
            ):
                return f"It is right only when `{name}` is sorted, and they can come in any order."
        return ""

    def _is_right_sorted(self, case: Case, k: int) -> bool:
        task = self.key.task
        case = (*case[:k], sorted(case[k]), *case[k + 1 :])
        outcome = attempt(task, self.function, case, self._most_lines)
        return is_among(outcome, right_answers(task, case))

    def _wrong_order(self) -> str:
        is_a_shuffle = all(
            is_reordered(one[0], case[0]) for one, case in zip(self.key.answers, self.key.cases)
        )
        for k in self.failures:
            if is_a_shuffle or not any(
                is_reordered(self.outcomes[k].value, one) for one in self.key.answers[k]
            ):
                return ""
        return (
            "It has the right values in the wrong order. Each must stand where its own input does."
        )


def _alike(a: Outcome, b: Outcome) -> bool:
    if a.kind == b.kind == "raised":
        return bool(a.value[0] == b.value[0])
    return a.kind == b.kind and same(a.value, b.value)


Change = Callable[[Any], Any]


def relations() -> Iterator[tuple[str, Change]]:
    yield "the opposite of the right one", lambda x: not x if isinstance(x, bool) else None
    yield "the right one with the wrong sign", lambda x: -x
    yield "1 more than the right one", lambda x: x + 1
    yield "1 less than the right one", lambda x: x - 1
    yield "1 minus the right one", lambda x: 1 - x
    yield "twice the right one", lambda x: 2 * x
    yield "half the right one", lambda x: x / 2
    yield "a percentage, where a share is wanted", lambda x: 100 * x
    yield "the square of the right one", lambda x: x * x
    yield "the right one without its sign", abs
    for digits in range(11):
        yield "the right one, rounded. Leave it unrounded", _rounding(digits)


def _rounding(digits: int) -> Change:
    return lambda x: round(float(x), digits)


def _changed(value: Any, change: Change) -> Any:
    if isinstance(value, list | tuple):
        return [_changed(one, change) for one in value]
    return None if isinstance(value, str) else change(value)
