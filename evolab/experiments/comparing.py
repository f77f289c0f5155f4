"""Running several algorithms with several seeds, on one machine or many."""

from __future__ import annotations

import traceback
import warnings
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import BrokenExecutor
from functools import partial
from typing import Any, TypeAlias, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats, as_numbers, in_order_of
from evolab.experiments.folder import Folder
from evolab.experiments.studies import Studies
from evolab.experiments.study import Study
from evolab.experiments.trial import Maker, make_run, run_trial
from evolab.io.records import distinct
from evolab.io.results import plain
from evolab.io.text import FilePath
from evolab.options import add_note, whole_number
from evolab.problems import Problem, answers
from evolab.progress import progress_bar
from evolab.running.finishing import QUIET_SECONDS
from evolab.running.workers import perform, usable
from evolab.steps import Run
from evolab.words import count

Problems: TypeAlias = Mapping[str, Problem] | Sequence[Problem]


@overload
def compare(
    algorithms: Mapping[str, Maker] | Iterable[Maker],
    problem: Problem,
    *,
    seeds: int | Iterable[int] = ...,
    evaluations: int | None = ...,
    workers: Any = ...,
    folder: FilePath | None = ...,
    reference: ArrayLike | None = ...,
    progress: bool | None = ...,
) -> Study: ...


@overload
def compare(
    algorithms: Mapping[str, Maker] | Iterable[Maker],
    problem: Problems,
    *,
    seeds: int | Iterable[int] = ...,
    evaluations: int | None = ...,
    workers: Any = ...,
    folder: FilePath | None = ...,
    reference: ArrayLike | Mapping[str, ArrayLike] | None = ...,
    progress: bool | None = ...,
) -> Studies: ...


def compare(
    algorithms: Mapping[str, Maker] | Iterable[Maker],
    problem: Problem | Problems,
    *,
    seeds: int | Iterable[int] = 10,
    evaluations: int | None = None,
    workers: Any = None,
    folder: FilePath | None = None,
    reference: Any = None,
    progress: bool | None = None,
) -> Study | Studies:
    """Run each algorithm once for each seed, and stop them all at the same number of `evaluations`.

    An algorithm is a function such as `ev.nsga2`; give it options with `functools.partial`, and a
    name with a dict. Without `evaluations`, the budget is the least that any would spend by itself.
    `workers` is a number of processes (-1 for all cores) or a Dask client, and never changes a
    result. A `folder` keeps each finished run, so the same call resumes an interrupted study.

    Given a list or a dict of problems, it makes a study of each, and ranks the algorithms over
    them all. Then `reference` may be a dict with the same names.
    """
    study_of = partial(
        _study,
        _named(algorithms),
        _seeds(seeds),
        evaluations=evaluations,
        workers=workers,
        progress=progress,
    )
    if isinstance(problem, Mapping | list | tuple):
        return _studies(study_of, problem, folder, reference)
    return study_of(cast(Problem, problem), folder, reference)


def _studies(
    study_of: partial[Study], given: Problems, folder: FilePath | None, reference: Any
) -> Studies:
    makers, numbers = study_of.args
    if isinstance(given, Mapping):
        problems = {str(name): problem for name, problem in given.items()}
    else:
        problems = dict(zip(distinct(list(map(repr, given))), given))
    if not problems:
        raise ValueError("Give at least one problem.")
    if not isinstance(reference, Mapping):
        reference = dict.fromkeys(problems, reference)
    if unknown := set(reference) - set(problems):
        raise ValueError(
            f"reference names {unknown.pop()!r}, but the problems are {list(problems)}."
        )
    for name, problem in problems.items():  # so that a mistake in the last wastes no work
        for algorithm, maker in makers.items():
            try:
                _sample_run(maker, problem, numbers)
            except ValueError as error:
                add_note(error, f"That is {algorithm}, on {name}.")
                raise
        _corner(reference.get(name), problem)
    studies: dict[str, Study] = {}
    for name, problem in problems.items():
        try:
            studies[name] = study_of(problem, folder, reference.get(name))
        except (KeyboardInterrupt, BrokenExecutor):
            if not studies:
                raise
        if name not in studies or len(studies[name].trials) < len(makers) * len(numbers):
            warnings.warn(f"Stopped at {name}; these are the studies so far.", stacklevel=3)
            break
    return Studies(studies)


def _corner(reference: ArrayLike | None, problem: Problem) -> Floats | None:
    reference = in_order_of(reference, problem.objective_names if problem.objective_count else None)
    corner = None if reference is None else as_numbers(reference, "reference")
    if corner is not None and corner.shape != (problem.objective_count or corner.size,):
        raise ValueError(f"reference must have a number for each objective, not {reference!r}.")
    if corner is not None and corner.size > 1 and not np.isfinite(corner).all():
        raise ValueError(f"reference must be finite, not {reference!r}.")
    return corner


def _study(
    makers: dict[str, Maker],
    numbers: list[int],
    problem: Problem,
    folder: FilePath | None,
    reference: ArrayLike | None,
    *,
    evaluations: int | None,
    workers: Any,
    progress: bool | None,
) -> Study:
    runs = {name: _sample_run(maker, problem, numbers) for name, maker in makers.items()}
    budget = (
        _least_budget(runs) if evaluations is None else whole_number("evaluations", evaluations)
    )
    corner = _corner(reference, problem)
    workers = usable(workers)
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
            for _, trial in perform(jobs, workers, lambda key: f"{key[0]} with seed {key[1]}"):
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
                stacklevel=3,
            )

    trials = [done[name, seed] for name in makers for seed in numbers if (name, seed) in done]
    if failures := [trial for trial in trials if trial.error]:
        first = f"{failures[0].name} with seed {failures[0].seed}:\n{failures[0].error}"
        if len(failures) == len(trials):
            raise ValueError(f"Every run failed. The first was {first}")
        warnings.warn(
            f"{count(len(failures), 'run')} failed and will be left out. The first was {first}",
            stacklevel=3,
        )
    study = Study(problem, trials, budget, corner)
    for caution in study.cautions():
        warnings.warn(caution, stacklevel=3)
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
