"""Stopping a run after so many evaluations, or so many seconds."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING

from evolab.arrays import Array
from evolab.options import positive, whole_number
from evolab.steps import Run, Step
from evolab.steps.ledger import Evaluator, Pause, Scored

if TYPE_CHECKING:
    from evolab.problems import Problem


class Budget:
    def __init__(self, evaluations: int | None, seconds: float | None) -> None:
        if isinstance(evaluations, float) and evaluations.is_integer():  # as 1e4 is
            evaluations = int(evaluations)
        self.evaluations = None if evaluations is None else whole_number("evaluations", evaluations)
        self.seconds = None if seconds is None else positive("seconds", seconds)
        self.began = time.monotonic()

    def __bool__(self) -> bool:
        return self.evaluations is not None or self.seconds is not None

    def is_late(self, run: Run) -> bool:
        """Never before there is a result, or while the run is catching up with what it has scored."""
        if self.seconds is None or run.last is None or run.ledger.ahead:
            return False
        return time.monotonic() - self.began >= self.seconds

    def plan(self, run: Run) -> None:
        """Tell an algorithm that shares out its generations how many it can afford."""
        if self.evaluations and run.open_ended and run.algorithm.plan and run.last is run.start:
            run.plan_for(run.algorithm.plan(run.options, self.evaluations))

    def limiting(self, evaluator: Evaluator, run: Run) -> Evaluator:
        """Solutions that are scored together are no use apart, so all are scored or none."""

        def limited(problem: Problem, solutions: Array, spent: int) -> Iterator[Scored]:
            left = len(solutions)
            if spent + left > (self.evaluations or math.inf) or self.is_late(run):
                raise Pause
            for piece in evaluator(problem, solutions, spent):
                yield piece
                left -= len(piece.solutions)
                if left and self.is_late(run):
                    raise Pause

        return limited

    def steps_of(self, run: Run) -> Iterator[Step]:
        """Past the run's usual number of generations, if nobody chose that."""
        spent = -1
        while True:
            for step in run:
                yield step
                if step.ends_generation and self.is_late(run):
                    return
            last = run.last
            if not (self and run.open_ended and last):
                return
            if last.generation < run.setup.generations or last.evaluations == spent:
                return  # it has stopped by a rule of its own
            if last.evaluations == self.evaluations or run.algorithm.plan:
                return
            spent = last.evaluations
            run.plan_for(2 * run.setup.generations)

    def progress(self, run: Run, step: Step) -> tuple[int, int, str]:
        """How far the run is, out of how much, and of what."""
        if self.evaluations:
            return step.evaluations, self.evaluations, " evaluations"
        if self.seconds and run.open_ended:
            total = math.ceil(self.seconds)
            return min(int(time.monotonic() - self.began), total), total, " s"
        return step.generation, run.setup.generations, " generations"
