"""Keeping each finished trial in a folder, so that an interrupted study can resume.

A file's name includes a fingerprint of the problem, the algorithm, its options and the budget. If
any of those changes, the trial is run afresh into a new file: nothing is mixed up, and nothing lost.
"""

import hashlib
import re
import warnings
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import CodeType
from typing import Any

import numpy as np

from evolab.experiments.trial import CHECKPOINTS, Trial
from evolab.io import results
from evolab.io.text import FilePath
from evolab.problems import Problem
from evolab.steps import Run


class Folder:
    def __init__(
        self, path: FilePath, problem: Problem, runs: dict[str, Run | None], budget: int
    ) -> None:
        self.path = Path(path).expanduser()
        self.path.mkdir(parents=True, exist_ok=True)
        shared, self._stems = (_problem_print(problem), budget), {}
        for name, run in runs.items():
            own = run and (
                run.algorithm.name,
                dict(run.options),
                None if run.resumable else run.evolve,
            )
            digest = hashlib.sha256(
                repr((shared, name, _essence(own, with_globals=True))).encode()
            ).hexdigest()
            self._stems[name] = (
                f"{re.sub(r'[^A-Za-z0-9]+', '-', name)[:40].strip('-') or 'run'}-{digest[:12]}"
            )

    def file(self, name: str, seed: int) -> Path:
        return self.path / f"{self._stems[name]}-seed{seed}.json"

    def save(self, trial: Trial) -> None:
        if trial.result is not None:
            history = [results.table_as_document(found) for found in trial.history]
            document = results.result_as_document(trial.result) | {"history": history}
            results.write_document(self.file(trial.name, trial.seed), document)

    def load(self, name: str, seed: int) -> Trial | None:
        file = self.file(name, seed)
        if not file.exists():
            return None
        try:
            document = results.read_document(file)
            history = tuple(
                results.table_from_document(document["history"][k]) for k in range(CHECKPOINTS)
            )
            return Trial(name, seed, results.result_from_document(document, file), history)
        except (LookupError, TypeError, ValueError) as error:
            file.replace(file.with_suffix(".unreadable"))
            warnings.warn(f"{file.name} is set aside and run again: {error}", stacklevel=4)
            return None


def _problem_print(problem: Problem) -> object:
    """A problem is known by its description, its data, and what it says of a few fixed solutions."""
    solutions, scores = problem.encoding.random(8, np.random.default_rng(0)), None
    with suppress(Exception):
        once, again = (problem.population_of(solutions.copy()) for _ in range(2))
        if np.array_equal(once.objectives, again.objectives):  # noise would never match again
            scores = [f"{value:.9g}" for value in np.append(once.objectives, once.costs)]
    parts = {
        name: getattr(problem, name, None)
        for name in ("function", "constraints", "profits", "weights", "capacities", "distances")
    }
    return repr(problem), solutions.tolist(), scores, _essence(parts, with_globals=False)


def _essence(value: Any, with_globals: bool, depth: int = 0) -> object:
    """The same each time Python starts, and different if a function was edited."""
    inner = partial(_essence, with_globals=with_globals, depth=depth + 1)
    if depth > 12:
        return None
    if isinstance(value, dict):
        return [(name, inner(one)) for name, one in value.items()]
    if isinstance(value, list | tuple):
        return [inner(one) for one in value]
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.tobytes()).hexdigest()
    if isinstance(value, partial):
        return inner([value.func, value.args, value.keywords])
    if isinstance(value, CodeType):
        return value.co_code.hex(), value.co_names, inner(value.co_consts)
    if hasattr(value, "__code__") and not str(value.__module__).startswith("evolab."):
        enclosed = [value.__globals__.get(name) for name in value.__code__.co_names if with_globals]
        with suppress(ValueError):  # a cell that has no value yet
            enclosed += [cell.cell_contents for cell in value.__closure__ or ()]
        settings = [one for one in enclosed if isinstance(one, int | float | str | tuple)]
        return inner([value.__code__, value.__defaults__, value.__kwdefaults__, settings])
    return results.plain(value)
