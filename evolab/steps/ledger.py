"""Scores that have been paid for, so that a run which stops in mid-generation never pays twice.

A generator that is interrupted is dead. The run makes another from the end of the generation
before, which draws the same random numbers, asks for the same scores, and finds them here.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from evolab.arrays import Array, Floats

if TYPE_CHECKING:
    from evolab.problems import Problem


class Scored(NamedTuple):
    solutions: Array
    objectives: Floats
    costs: Floats


# Given a problem, solutions and the evaluations so far, it scores them in one piece or several.
Evaluator: TypeAlias = Callable[["Problem", Array, int], Iterator[Scored]]


class Pause(BaseException):
    """Raised by an evaluator that will score no more. A loop's `except Exception` lets it pass."""


def scored(problem: Problem, solutions: Array) -> Scored:
    if len(solutions) == 1:
        objectives, costs = np.array(problem.scores_of_one(solutions[0]))[:, None]
    else:
        objectives, costs = problem.scores(solutions)
    return Scored(solutions, objectives, costs)


def joined(pieces: list[Scored]) -> Scored:
    return pieces[0] if len(pieces) == 1 else Scored._make(map(np.concatenate, zip(*pieces)))


class Ledger:
    """Without an `evaluator` it keeps nothing new, and costs a run no time."""

    def __init__(self, remembers: bool) -> None:
        self.remembers = remembers  # False if the run has no ends of generations to go back to
        self.evaluator: Evaluator | None = None
        self.earlier: list[Scored] = []  # in the generation that ended last
        self.recent: list[Scored] = []  # since then
        self.ahead: deque[Scored] = deque()  # to be asked for again

    @property
    def is_idle(self) -> bool:
        return self.evaluator is None and not self.ahead

    def scores(self, problem: Problem, solutions: Array, spent: int) -> tuple[Floats, Floats]:
        if self.is_idle:
            return problem.scores(solutions)
        pieces = []
        for piece in self._pieces(problem, solutions, spent):
            pieces.append(piece)
            if self.remembers:
                self.recent.append(piece)
        return joined(pieces)[1:] if pieces else problem.scores(solutions)

    def _pieces(self, problem: Problem, solutions: Array, spent: int) -> Iterator[Scored]:
        done = 0
        while self.ahead and done < len(solutions):
            piece = self.ahead.popleft()
            if np.array_equal(piece.solutions, solutions[done : done + len(piece.solutions)]):
                done += len(piece.solutions)
                yield piece
            else:  # the loop has gone another way, as it does if an operator has dice of its own
                self.ahead.clear()
        if done < len(solutions) and self.evaluator:
            yield from self.evaluator(problem, solutions[done:], spent + done)
        elif done < len(solutions):
            yield scored(problem, solutions[done:])

    def end_generation(self) -> None:
        self.earlier = self.recent
        self.recent = []

    def rewind(self) -> None:
        """The generation is about to be run again."""
        self.ahead.extendleft(reversed(self.recent))
        self.recent = []

    def __copy__(self) -> Ledger:
        other = Ledger(self.remembers)
        other.earlier = list(self.earlier)
        other.recent = list(self.recent)
        other.ahead = deque(self.ahead)
        return other


def first_only(problem: Problem, solutions: Array, spent: int) -> Iterator[Scored]:
    """An evaluator that makes one call, which is enough to learn the number of objectives."""
    yield scored(problem, solutions if problem.vectorized else solutions[:1])
    raise Pause
