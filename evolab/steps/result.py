"""Running to the end, and what comes out."""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from evolab.arrays import Array, Floats
from evolab.options import one_of
from evolab.portable import REFUSALS, Portable
from evolab.progress import progress_bar
from evolab.steps.runs import Run, check_run
from evolab.steps.step import NoStep, Step
from evolab.words import count

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

QUIET_SECONDS = 2.0  # a run shorter than this needs no progress bar


@dataclass(frozen=True, eq=False, repr=False)
class Result(Portable):
    """What a run found: `solutions`, and their `objectives` in the user's own signs and units."""

    solutions: Array
    objectives: Floats
    violations: Floats  # by how much each solution breaks the constraints; 0 if it is feasible
    evaluations: int
    generations: int
    seed: int
    algorithm: str
    options: Mapping[str, Any]
    maximize: tuple[bool, ...]
    objective_names: tuple[str, ...]
    finished: bool = True  # False if an interrupt or an error cut the run short
    last: Step | NoStep | None = None  # pass it as start= to carry on

    @staticmethod
    def at(step: Step, *, finished: bool = True) -> Result:
        """What the run had found by this step."""
        answer = step.algorithm.answer(step)
        problem = step.problem
        return Result(
            solutions=problem.decode(answer.solutions).copy(),
            objectives=answer.objectives.copy(),
            violations=answer.violations,
            evaluations=step.evaluations,
            generations=step.generation,
            seed=step.moment.setup.seed,
            algorithm=step.algorithm.name,
            options=dict(step.options),
            maximize=problem.maximize,
            objective_names=problem.objective_names,
            finished=finished,
            last=step,
        )

    def plot(self, *, front: ArrayLike | None = None, ax: Axes | None = None) -> Figure:
        """A picture of the answer, beside the true `front` if that is given or known."""
        from evolab.views.results import plot_result

        return plot_result(self, front=front, ax=ax)

    def save(self, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
        """Write it to a JSON file, which `ev.io.load_result` reads."""
        from evolab.io import save_result

        return save_result(self, path, overwrite=overwrite)

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            return super().__reduce__()
        except REFUSALS as error:
            if not self.last:
                raise
            reason = f"its problem could not be pickled ({error})"
            return replace(self, last=NoStep(reason)).__reduce__()

    def __repr__(self) -> str:
        return (
            f"<{self.algorithm} {'result' if self.finished else 'result so far'}: "
            f"{count(len(self.solutions), 'solution')} after "
            f"{count(self.generations, 'generation')} and "
            f"{count(self.evaluations, 'evaluation')}, seed={self.seed}>"
        )


def run(run: Run, *, progress: bool | None = None) -> Result:
    """Finish a run at full speed, in constant memory.

    A long run shows a progress bar, unless `progress` says otherwise. If you interrupt it, you get
    the result so far, and can call `run` on it again to carry on. If the objective fails, the
    error's `partial_result` holds the result so far.
    """
    check_run(run)
    one_of("progress", progress, [None, True, False])
    try:
        _exhaust(run, progress)
    except KeyboardInterrupt:
        if run.last is None:
            raise
        warnings.warn(
            f"Interrupted in generation {run.last.generation}; this is the result so far.",
            stacklevel=2,
        )
        return Result.at(run.last, finished=False)
    except Exception as error:
        if run.last is not None:
            with suppress(Exception):  # whatever happens here, the first error is the one to show
                error.partial_result = Result.at(run.last, finished=False)  # type: ignore[attr-defined]
                add_note(error, "The result so far is in sys.last_value.partial_result.")
        raise
    if run.last is None:
        raise ValueError(f"{run.algorithm} yielded no steps, so it has no result.")
    result = Result.at(run.last)
    if result.violations.any():
        warnings.warn(
            "The result has solutions that break the constraints; see its .violations. Run for "
            "longer, and check that each constraint is at most 0 when it is satisfied.",
            stacklevel=2,
        )
    return result


def add_note(error: BaseException, note: str) -> None:
    """Add a line to an error's message, and keep its type and traceback."""
    if sys.version_info >= (3, 11):
        error.add_note(note)
    elif len(error.args) == 1 and isinstance(error.args[0], str):
        error.args = (f"{error.args[0]}\n{note}",)
    else:
        error.args = (*error.args, note)


def _exhaust(run: Run, progress: bool | None) -> None:
    show_at = time.monotonic() + (0 if progress else QUIET_SECONDS)
    may_show = progress is None or progress
    for step in run:
        if may_show and time.monotonic() >= show_at:
            _exhaust_with_bar(run, step.generation)


def _exhaust_with_bar(run: Run, done: int) -> None:
    name = run.algorithm.name
    total = run.setup.generations
    with progress_bar(desc=name, initial=done, total=total, unit=" generations") as bar:
        for step in run:
            if step.generation > bar.n:
                bar.update(step.generation - bar.n)
