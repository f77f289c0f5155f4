"""Why is an answer wrong? Nothing is said that the evidence does not bear out on every case."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from evolab.course.checking.cases import numbers_in
from evolab.course.checking.forms import same
from evolab.course.checking.judging import Key, Verdict
from evolab.course.checking.slips import python_slip, small_fault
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
            or self._only_on_odd_numbers()
            or self._only_with_two_objectives()
            or self._relation()
            or small_fault(self.function, self._is_right)
            or self._error()
            or self._common_feature()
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

    def _common_feature(self) -> str:
        """Something that is true of every failing case, and too rare for that to be chance."""
        cases = self.key.cases
        for says, has_it in FEATURES.items():
            share = sum(map(has_it, cases)) / len(cases)
            if all(has_it(cases[k]) for k in self.failures) and share ** len(self.failures) < 1e-4:
                return f"Every case that fails has {says}."
        return ""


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


def points_in(value: Any) -> list[Sequence[float]]:
    if not isinstance(value, list | tuple):
        return []
    if isinstance(value, tuple) and all(isinstance(one, int | float) for one in value):
        return [value]
    return [point for one in value for point in points_in(one)]


def has_copies(case: Case) -> bool:
    points = points_in(list(case))
    return len(set(points)) < len(points)


def has_ties(case: Case) -> bool:
    return any(len(set(column)) < len(column) for column in zip(*points_in(list(case))))


FEATURES: dict[str, Callable[[Case], bool]] = {
    "two points that are equal": has_copies,
    "two points that tie in an objective": has_ties,
    "a 0 in it": lambda case: 0 in numbers_in(case),
}
