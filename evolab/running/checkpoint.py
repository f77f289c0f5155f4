"""A file from which a run carries on, exactly as if it had never stopped.

It holds the end of the generation before the last, and every score since. Those steps are taken
again at no cost, so the run has real steps to show, and no kind of step needs a way to be saved.
"""

from __future__ import annotations

import glob
import hashlib
import json
import warnings
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from evolab.io.text import FilePath
from evolab.io.writing import destination, write_whole
from evolab.running.packing import packed, unpacked
from evolab.running.recognising import description_of, difference, extremes, other_answer
from evolab.steps import Run, Step
from evolab.steps.ledger import Scored, joined
from evolab.steps.step import Moment
from evolab.version import __version__

FORMAT = "evolab checkpoint"
VERSION = 1
UNTOUCHED = "The file is untouched. To begin afresh, give checkpoint= another name."


class Checkpoint:
    def __init__(self, path: FilePath, run: Run) -> None:
        if not run.resumable:
            raise ValueError(
                f"{run.algorithm} cannot carry on from a step, so it can have no checkpoint. "
                "Give Run the function= that makes it."
            )
        self.file = destination(path, overwrite=True).resolve()
        self.run = run
        self._description = description_of(run)
        self._witnesses: list[Scored] = []  # from the first population, which is the most varied

    def keeping(self, steps: Iterator[Step]) -> Iterator[Step]:
        for step in steps:
            if step.ends_generation:
                self.write()
            yield step

    def write(self) -> None:
        run = self.run
        pieces = [*run.ledger.earlier, *run.ledger.recent, *run.ledger.ahead]
        if run.ledger.earlier and not self._witnesses:
            self._witnesses = [extremes(joined(run.ledger.earlier))]
        end = run.ends[0]
        state = {
            "generations": run.setup.generations,
            "end": None if end is None or end is run.start else _state_at(end),
            "scores": tuple(joined(pieces)) if pieces else None,
            "sizes": np.array([len(piece.solutions) for piece in pieces], dtype=np.int64),
            "witnesses": [tuple(one) for one in self._witnesses],
        }
        content = {"run": self._description, "seed": run.seed, "state": packed(state)}
        heading = {"format": FORMAT, "version": VERSION, "evolab": __version__}
        write_whole(self.file, json.dumps(heading | {"sha256": _sum(content)} | content).encode())

    def restore(self) -> bool:
        """Put the run where the file has it. False if there is no file yet."""
        if not self.file.exists() or not self.file.stat().st_size:
            return False
        document = self._read()
        try:
            state = unpacked(document["state"])
            pieces = _pieces_in(state)
            witnesses = [Scored._make(one) for one in state["witnesses"]]
            mismatch = difference(document["run"], self.run)
        except (KeyError, TypeError, ValueError) as error:
            raise ValueError(
                f"{self.file} is a damaged checkpoint ({error}). {UNTOUCHED}"
            ) from None
        run = self.run
        if document["seed"] != run.seed and not (run.seed_was_drawn and run.last is None):
            mismatch = mismatch or f"a run with seed={document['seed']}, not {run.seed}"
        if pieces and not mismatch:
            mismatch = other_answer(
                joined([*witnesses, extremes(joined(pieces))]), run.setup.searched
            )
        if mismatch:
            longer = " To run on, finish it and use result.last.what_if(generations=...)."
            advice = longer if "generations=" in mismatch else ""
            raise ValueError(f"{self.file} is a checkpoint of {mismatch}. {UNTOUCHED}{advice}")
        if document.get("evolab") != __version__:
            warnings.warn(
                f"{self.file} is from evolab {document.get('evolab')}, and this is {__version__}. "
                "The run carries on, but may not go just as it would have.",
                stacklevel=2,
            )
        self._witnesses = witnesses
        self._move_to(state, pieces, document["seed"])
        for leftover in self.file.parent.glob(f".{glob.escape(self.file.name)}.*.partial"):
            leftover.unlink(missing_ok=True)  # from a run that was killed as it wrote
        return True

    def _move_to(self, state: dict[str, Any], pieces: list[Scored], seed: int) -> None:
        run = self.run
        end = run.start
        run.seed = seed
        run.setup = replace(run.setup, seed=seed)
        if state["end"]:
            end = _step_from(state["end"], run)
        spent = (end.evaluations if end else 0) + int(state["sizes"].sum())
        if run.last is None or run.last.evaluations < spent:  # it may have gone on by itself
            run.plan_for(state["generations"])
            run.go_back(end, pieces)

    def _read(self) -> dict[str, Any]:
        data = self.file.read_bytes()
        try:
            document = json.loads(data)
        except (ValueError, RecursionError):
            document = None
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            begins_like_one = FORMAT.encode() in data[:100]
            fault = "a damaged checkpoint" if begins_like_one else "not a checkpoint of evolab's"
            raise ValueError(f"{self.file} is {fault}. {UNTOUCHED}")
        if type(document.get("version")) is not int:
            raise ValueError(f"{self.file} is a damaged checkpoint: it has no version. {UNTOUCHED}")
        if document["version"] != VERSION:
            raise ValueError(
                f"{self.file} has format version {document.get('version')!r}, and this evolab reads "
                f"version {VERSION}. Upgrade evolab. {UNTOUCHED}"
            )
        content = {name: document.get(name) for name in ("run", "seed", "state")}
        if document.get("sha256") != _sum(content):
            raise ValueError(f"{self.file} is a damaged checkpoint: its sum is wrong. {UNTOUCHED}")
        return document


def _sum(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _state_at(end: Step) -> dict[str, Any]:
    return {
        "generation": end.generation,
        "evaluations": end.evaluations,
        "random state": dict(end.moment.random_state or {}),
        "kept": dict(end.moment.kept or {}),
        "population": end.population,
        "archive": end.archive,
    }


def _step_from(state: dict[str, Any], run: Run) -> Step:
    moment = Moment(
        run.setup, state["generation"], state["evaluations"], state["random state"], state["kept"]
    )
    return Step(moment, "generation", state["population"], archive=state["archive"])


def _pieces_in(state: dict[str, Any]) -> list[Scored]:
    if state["scores"] is None:
        return []
    cuts = state["sizes"].cumsum()[:-1]
    return [Scored._make(parts) for parts in zip(*(np.split(t, cuts) for t in state["scores"]))]
