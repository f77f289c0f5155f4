"""`ev.run`: from a run to its result, at full speed."""

from __future__ import annotations

import time
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Any

from evolab.options import add_note, one_of
from evolab.progress import progress_bar
from evolab.running.budget import Budget
from evolab.steps import Result, Run, Step
from evolab.steps.ledger import Pause
from evolab.steps.runs import check_run

if TYPE_CHECKING:
    from evolab.io.text import FilePath

QUIET_SECONDS = 2.0  # a run shorter than this needs no progress bar


def run(
    run: Run,
    *,
    progress: bool | None = None,
    evaluations: int | None = None,
    seconds: float | None = None,
    workers: Any = None,
    checkpoint: FilePath | None = None,
) -> Result:
    """Finish a run at full speed, in constant memory.

    It stops before it would exceed `evaluations`, counted from its very beginning, or once this
    call has taken `seconds`. A budget takes the place of the usual number of generations; if you
    gave a number of your own, that holds too.

    `workers` is a number of processes (-1 for all cores) or a Dask client, to share each
    generation's evaluations. It never changes the result. `checkpoint` is a file that is written
    after every generation, and that the same call carries on from.

    A long run shows a progress bar, unless `progress` says otherwise. If you interrupt it, you get
    the result so far, and can call `run` on it again to carry on. If the objective fails, the
    error's `partial_result` holds the result so far.
    """
    check_run(run)
    one_of("progress", progress, [None, True, False])
    budget = Budget(evaluations, seconds)
    try:
        with ExitStack() as afterwards:
            steps = _steps_of(run, budget, workers, checkpoint, afterwards)
            _exhaust(steps, run, budget, progress)
    except Pause:
        if run.last is None:
            raise ValueError(
                f"A budget of {evaluations} evaluations does not cover the first population."
            ) from None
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
    result = Result.at(_last_that_counts(run))
    if budget.evaluations and result.evaluations > budget.evaluations:
        warnings.warn(
            f"This run had already spent {result.evaluations:,} evaluations, which is over the "
            f"budget of {budget.evaluations:,}. For a result within it, begin afresh.",
            stacklevel=2,
        )
    if result.violations.any():
        warnings.warn(
            "The result has solutions that break the constraints; see its .violations. Run for "
            "longer, and check that each constraint is at most 0 when it is satisfied.",
            stacklevel=2,
        )
    return result


def _steps_of(
    run: Run, budget: Budget, workers: Any, checkpoint: FilePath | None, afterwards: ExitStack
) -> Iterator[Step]:
    """A plain run is its own steps. The modules for the rest load only if they are wanted."""
    if not budget and workers is None and checkpoint is None:
        return run
    from evolab.running.checkpoint import Checkpoint
    from evolab.running.scoring import evaluator_for

    evaluator = evaluator_for(workers)
    file = None if checkpoint is None else Checkpoint(checkpoint, run)
    if not (file and file.restore()):
        budget.plan(run)
    run.ledger.evaluator = budget.limiting(evaluator, run)
    afterwards.callback(setattr, run.ledger, "evaluator", None)
    if file is None:
        return budget.steps_of(run)
    file.write()  # so that a place that cannot be written to wastes no work
    afterwards.callback(file.write)
    return file.keeping(budget.steps_of(run))


def _last_that_counts(run: Run) -> Step:
    """The end of the last generation, if the next was stopped before it had evaluated anything."""
    if run.last is None:
        raise ValueError(f"{run.algorithm} yielded no steps, so it has no result.")
    end = run.ends[1]
    cut_short = (
        end and end.evaluations == run.last.evaluations and end.generation < run.last.generation
    )
    return end if end and cut_short else run.last


def _exhaust(steps: Iterator[Step], run: Run, budget: Budget, progress: bool | None) -> None:
    show_at = time.monotonic() + (0 if progress else QUIET_SECONDS)
    may_show = progress is None or progress
    for step in steps:
        if may_show and time.monotonic() >= show_at:
            done, total, unit = budget.progress(run, step)
            with progress_bar(desc=run.algorithm.name, initial=done, total=total, unit=unit) as bar:
                for later in steps:
                    bar.update(budget.progress(run, later)[0] - bar.n)
