"""Running several algorithms with several seeds, on one machine or many."""

from __future__ import annotations

import traceback
import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import BrokenExecutor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import as_numbers
from evolab.experiments.folder import Folder
from evolab.experiments.study import Study
from evolab.experiments.trial import Maker, make_run, run_trial
from evolab.experiments.workers import is_dask_client, perform
from evolab.io.results import plain
from evolab.io.text import FilePath
from evolab.options import whole_number
from evolab.problems import Problem, answers
from evolab.progress import progress_bar
from evolab.steps import Run
from evolab.steps.result import QUIET_SECONDS
from evolab.words import count


def compare(
    algorithms: Mapping[str, Maker] | Iterable[Maker],
    problem: Problem,
    *,
    seeds: int | Iterable[int] = 10,
    evaluations: int | None = None,
    workers: Any = None,
    folder: FilePath | None = None,
    reference: ArrayLike | None = None,
    progress: bool | None = None,
) -> Study:
    """Run each algorithm once for each seed, and stop them all at the same number of `evaluations`.

    An algorithm is a function such as `ev.nsga2`; give it options with `functools.partial`, and a
    name with a dict. Without `evaluations`, the budget is the least that any would spend by itself.
    `workers` is a number of processes (-1 for all cores) or a Dask client, and never changes a
    result. A `folder` keeps each finished run, so the same call resumes an interrupted study.
    """
    makers = _named(algorithms)
    numbers = _seeds(seeds)
    runs = {name: _sample_run(maker, problem, numbers) for name, maker in makers.items()}
    budget = (
        _least_budget(runs) if evaluations is None else whole_number("evaluations", evaluations)
    )
    corner = None if reference is None else as_numbers(reference, "reference")
    if corner is not None and corner.shape != (problem.objective_count or corner.size,):
        raise ValueError(f"reference must have a number for each objective, not {reference!r}.")
    if corner is not None and corner.size > 1 and not np.isfinite(corner).all():
        raise ValueError(f"reference must be finite, not {reference!r}.")
    if workers is not None and workers != -1 and not is_dask_client(workers):
        whole_number("workers", workers)
    store = None if folder is None else Folder(folder, problem, runs, budget)

    wanted = [(name, seed) for seed in numbers for name in makers]
    done = {key: trial for key in wanted if store and (trial := store.load(*key))}
    jobs = {
        (name, seed): partial(run_trial, name, makers[name], problem, seed, budget)
        for name, seed in wanted
        if (name, seed) not in done
    }
    delay = QUIET_SECONDS if progress is None else 0
    with progress_bar(
        total=len(wanted),
        initial=len(done),
        unit=" runs",
        delay=delay,
        disable=progress is False,
    ) as bar:
        try:
            for trial in perform(jobs, workers):
                done[trial.name, trial.seed] = trial
                if store:
                    store.save(trial)
                bar.update()
        except (KeyboardInterrupt, BrokenExecutor) as stop:
            if not done:
                raise
            cause = "Interrupted" if isinstance(stop, KeyboardInterrupt) else "The workers failed"
            warnings.warn(
                f"{cause} after {len(done)} of {len(wanted)} runs; this is the study so far. {stop}".strip(),
                stacklevel=2,
            )

    trials = [done[name, seed] for name in makers for seed in numbers if (name, seed) in done]
    if failures := [trial for trial in trials if trial.error]:
        first = f"{failures[0].name} with seed {failures[0].seed}:\n{failures[0].error}"
        if len(failures) == len(trials):
            raise ValueError(f"Every run failed. The first was {first}")
        warnings.warn(
            f"{count(len(failures), 'run')} failed and will be left out. The first was {first}",
            stacklevel=2,
        )
    study = Study(problem, trials, budget, corner)
    for caution in study.cautions():
        warnings.warn(caution, stacklevel=2)
    return study


def _named(algorithms: Mapping[str, Maker] | Iterable[Maker]) -> dict[str, Maker]:
    if isinstance(algorithms, Mapping):
        pairs = [(str(name), maker) for name, maker in algorithms.items()]
    else:
        makers = (
            [algorithms]
            if callable(algorithms) or isinstance(algorithms, Run | str)
            else algorithms
        )
        pairs = [(_name_of(maker), maker) for maker in makers]
    if not pairs or not all(callable(maker) for _, maker in pairs):
        raise TypeError("algorithms must be functions, not runs: as in [ev.nsga2, ev.seamo].")
    if len(dict(pairs)) < len(pairs):
        raise ValueError(
            "Two algorithms have the same name. Name them in a dict: {'small': ..., 'large': ...}."
        )
    return dict(pairs)


def _name_of(maker: object) -> str:
    if isinstance(maker, partial):
        options = ", ".join(f"{name}={plain(value)}" for name, value in maker.keywords.items())
        return f"{_name_of(maker.func)}({options})"
    return str(plain(maker))


def _seeds(seeds: int | Iterable[int]) -> list[int]:
    if not isinstance(seeds, Iterable):
        return list(range(whole_number("seeds", seeds, most=100_000)))
    numbers = [whole_number("Each of seeds", seed, least=0) for seed in seeds]
    if not numbers or len(set(numbers)) < len(numbers):
        raise ValueError("seeds must be a number of runs, or a list of different seeds.")
    return numbers


def _sample_run(maker: Maker, problem: Problem, seeds: list[int]) -> Run | None:
    """Made only so that bad options fail now. A failing objective is its own trial's affair."""
    for seed in seeds:
        try:
            run = make_run(maker, problem, seed)
        except Exception as error:
            if not any(
                frame.filename == answers.__file__
                for frame in traceback.extract_tb(error.__traceback__)
            ):
                raise
        else:
            if run.algorithm.finds != "points":
                raise ValueError(
                    f"{run.algorithm} finds {run.algorithm.finds}, not points, so it cannot be "
                    "scored beside the others."
                )
            return run
    return None


def _least_budget(runs: Mapping[str, Run | None]) -> int:
    own = [
        (run.options["generations"] + 1) * run.options["population"]
        for run in runs.values()
        if run and "population" in run.options
    ]
    return int(min(own, default=10_000))
