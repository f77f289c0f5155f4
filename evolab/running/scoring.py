"""Who scores a run's solutions: this process, or several workers between them."""

from __future__ import annotations

import pickle
import time
import traceback
import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from functools import partial
from secrets import token_hex
from typing import Any

import numpy as np

from evolab.arrays import Array
from evolab.options import add_note
from evolab.portable import REFUSALS, from_bytes, with_code
from evolab.problems import Problem
from evolab.running.workers import UNSENDABLE, headcount, is_dask_client, perform, usable
from evolab.steps.ledger import Evaluator, Scored, scored

PIECE_SECONDS = 0.2  # about as much work as a stop can lose, and as late as it can be
PIECES_EACH = 4  # for each worker, so that one with slow solutions does not hold up the rest
MOST_DEATHS = 3  # of workers, over one table of solutions
NOTICEABLE = 1.0  # seconds for which workers stand idle before that is worth a warning

_unpacked: dict[str, Problem] = {}  # in a worker: the problem that it was last sent


def evaluator_for(workers: Any) -> Evaluator:
    workers = usable(workers)
    return Here() if workers is None or workers == 1 else Shared(workers)


class Here:
    """A slow function gets a few solutions at a time, so that a run can stop between them."""

    def __init__(self) -> None:
        self._at_once = 8

    def __call__(self, problem: Problem, solutions: Array, spent: int) -> Iterator[Scored]:
        if problem.vectorized or len(solutions) == 1:
            yield scored(problem, solutions)
            return
        while len(solutions):
            began = time.perf_counter()
            piece = scored(problem, solutions[: self._at_once])
            each = (time.perf_counter() - began) / len(piece.solutions)
            self._at_once = 1 + int(PIECE_SECONDS / max(each, 1e-9))
            solutions = solutions[len(piece.solutions) :]
            yield piece


class Shared:
    """The workers draw none of the run's random numbers, so they cannot change where it goes."""

    def __init__(self, workers: Any) -> None:
        self.workers = workers
        self._name = token_hex(8)
        self._parcel: Array | None = None
        self._idle_seconds = 0.0
        self._lone_solutions = 0  # in a row
        self._here = Here()

    def __call__(self, problem: Problem, solutions: Array, spent: int) -> Iterator[Scored]:
        if len(solutions) == 1:
            yield self._alone(problem, solutions)
        elif self._pack(problem):
            self._idle_seconds = min(self._idle_seconds, 0)
            self._lone_solutions = 0
            pieces = headcount(self.workers) * (1 if problem.vectorized else PIECES_EACH)
            yield from self._in_order(np.array_split(solutions, min(pieces, len(solutions))))
        else:
            yield from self._here(problem, solutions, spent)

    def _alone(self, problem: Problem, solution: Array) -> Scored:
        began = time.perf_counter()
        piece = scored(problem, solution)
        self._idle_seconds += time.perf_counter() - began
        self._lone_solutions += 1
        if self._idle_seconds > NOTICEABLE and self._lone_solutions > 3:
            self._idle_seconds = -np.inf
            warnings.warn(
                "This algorithm makes one child at a time, so the workers have nothing to share. "
                "ev.nsga2 and ev.nsga3 evaluate a whole generation at once.",
                stacklevel=2,
            )
        return piece

    def _pack(self, problem: Problem) -> bool:
        """Once, since a problem may hold much data. As an array, joblib shares it through a file."""
        if self._parcel is None and self.workers:
            try:
                self._parcel = np.frombuffer(with_code(problem), dtype=np.uint8)
            except REFUSALS as error:
                if is_dask_client(self.workers):
                    raise ValueError(f"{UNSENDABLE}: {error}. Leave out workers=.") from None
                warnings.warn(f"{UNSENDABLE}, so it is evaluated here.", stacklevel=2)
                self.workers = None
        return self._parcel is not None

    def _in_order(self, tables: list[Array]) -> Iterator[Scored]:
        """What a worker had in hand when it died is given out again."""
        assert self._parcel is not None
        waiting = dict(enumerate(tables))
        arrived: dict[int, Scored] = {}
        handed_on = 0
        deaths = 0
        while waiting:
            jobs = {
                k: partial(score, self._name, self._parcel, rows) for k, rows in waiting.items()
            }
            try:
                for k, (outcome, remarks) in perform(jobs, self.workers, lambda _: "A solution"):
                    for remark in remarks:
                        warnings.warn(remark, stacklevel=1)
                    if isinstance(outcome, Exception):
                        raise outcome
                    arrived[k] = outcome._replace(solutions=waiting.pop(k))
                    while handed_on in arrived:
                        yield arrived.pop(handed_on)
                        handed_on += 1
            except BrokenExecutor as error:
                deaths += 1
                if is_dask_client(self.workers):  # Dask has tried again by itself
                    raise
                if deaths == MOST_DEATHS:
                    raise BrokenExecutor(
                        f"A worker died {deaths} times over the same solutions, as in a crash or "
                        "for lack of memory. Without workers=, the objective runs here."
                    ) from error


def score(name: str, parcel: Array, solutions: Array) -> tuple[Scored | Exception, list[Warning]]:
    """In a worker. The objective's errors and warnings are sent back, to be raised there."""
    problem = _unpacked.get(name)
    if problem is None:
        problem = from_bytes(parcel.tobytes())
        _unpacked.clear()
        _unpacked[name] = problem
    with warnings.catch_warnings(record=True) as remarks:
        try:
            outcome: Scored | Exception = scored(problem, np.array(solutions))
        except Exception as error:
            outcome = _sendable(error)
    return outcome, [UserWarning(str(remark.message)) for remark in remarks]


def _sendable(error: Exception) -> Exception:
    try:
        copy: Exception = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = RuntimeError(f"{type(error).__name__}: {error}")
    add_note(copy, f"In a worker:\n{''.join(traceback.format_exception(error))}")
    return copy
