"""Keeping each finished trial in a folder, so that an interrupted study can resume.

A file's name includes a fingerprint of the problem, the algorithm, its options and the budget. If
any of those changes, the trial is run afresh into a new file: nothing is mixed up, and nothing lost.
A file from before the algorithm gained an option still counts, while that option has its default.
"""

import hashlib
import re
import warnings
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from evolab.experiments.trial import CHECKPOINTS, Trial
from evolab.io import results
from evolab.io.text import FilePath
from evolab.options import defaults_of
from evolab.problems import Problem
from evolab.running.fingerprints import essence, problem_print
from evolab.steps import Run

FILE_NAME = re.compile(r"(?P<label>.+)-[0-9a-f]{12}-seed(?P<seed>\d+)\.json")
FIRST_VERSION = "0.1.0"  # the only one that did not write its number down


class Folder:
    def __init__(
        self, path: FilePath, problem: Problem, runs: dict[str, Run | None], budget: int
    ) -> None:
        self.path = Path(path).expanduser()
        self.path.mkdir(parents=True, exist_ok=True)
        self._runs = runs
        self._shared = problem_print(problem), budget
        # Taken now, since running may change what a user's function refers to.
        self._essences = {name: _run_essence(run) for name, run in runs.items()}
        self._present: dict[tuple[str, int], list[Path]] = defaultdict(list)
        for file in sorted(self.path.iterdir()):
            if parts := FILE_NAME.fullmatch(file.name):
                self._present[parts["label"], int(parts["seed"])].append(file)

    def file(self, name: str, seed: int, options: Sequence[str] | None = None) -> Path:
        """Where a trial is kept; or would be, by an algorithm that had only these `options`."""
        own = self._essences[name]
        if own and options is not None:
            algorithm, values, loop = own
            own = [algorithm, [(option, dict(values)[option]) for option in options], loop]
        digest = hashlib.sha256(repr((self._shared, name, own)).encode()).hexdigest()
        return self.path / f"{_label(name)}-{digest[:12]}-seed{seed}.json"

    def save(self, trial: Trial) -> None:
        if trial.result is not None:
            document = results.result_as_document(trial.result)
            document["history"] = [results.table_as_document(found) for found in trial.history]
            document["evolab"] = trial.version
            results.write_document(self.file(trial.name, trial.seed), document)

    def load(self, name: str, seed: int) -> Trial | None:
        file = self._find(name, seed)
        if file is None:
            return None
        try:
            document = results.read_document(file)
            history = [
                results.table_from_document(document["history"][k]) for k in range(CHECKPOINTS)
            ]
            return Trial(
                name,
                seed,
                result=results.result_from_document(document, file),
                history=tuple(history),
                version=str(document.get("evolab", FIRST_VERSION)),
            )
        except (LookupError, TypeError, ValueError) as error:
            file.replace(file.with_suffix(".unreadable"))
            warnings.warn(f"{file.name} is set aside and run again: {error}", stacklevel=4)
            return None

    def _find(self, name: str, seed: int) -> Path | None:
        if self.file(name, seed).exists():
            return self.file(name, seed)
        for file in self._present[_label(name), seed]:
            with suppress(
                LookupError, OSError, TypeError, ValueError
            ):  # then it is not this trial's
                options = list(results.read_document(file)["options"])
                if self._only_defaults_beyond(name, options) and file == self.file(
                    name, seed, options
                ):
                    return file
        return None

    def _only_defaults_beyond(self, name: str, options: Sequence[str]) -> bool:
        run = self._runs[name]
        if run is None:
            return False
        defaults = defaults_of(run.setup.function)
        gained = [option for option in run.options if option not in options]
        return all(
            option in defaults and essence(run.options[option]) == essence(defaults[option])
            for option in gained
        )


def _label(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", name)[:40].strip("-") or "run"


def _run_essence(run: Run | None) -> Any:
    if run is None:
        return None
    loop = None if run.resumable else run.evolve
    return essence([run.algorithm.name, dict(run.options), loop])
