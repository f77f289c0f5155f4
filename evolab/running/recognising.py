"""Is this the run that wrote a checkpoint?

A function is known by its answers and not by its code, so that mending the bug which stopped a
run does not cost its checkpoint.
"""

import hashlib
import warnings
from typing import Any

import numpy as np

from evolab.io.results import plain
from evolab.options import defaults_of
from evolab.problems import Problem
from evolab.running.fingerprints import essence
from evolab.steps import Run
from evolab.steps.ledger import Scored, scored
from evolab.words import point


def digest(value: Any) -> str:
    return hashlib.sha256(repr(essence(value, with_globals=False)).encode()).hexdigest()[:16]


def description_of(run: Run) -> dict[str, Any]:
    problem = run.setup.searched
    start = run.start and [run.start.evaluations, run.start.solutions, run.start.population.costs]
    return {
        "algorithm": run.algorithm.name,
        "problem": repr(run.problem),
        "outline": digest([problem.outline(), problem.maximize]),
        "start": digest(start),
        "options": {
            name: [str(plain(value))[:60], digest(_as_number(value))]
            for name, value in run.options_given.items()
        },
    }


def _as_number(value: Any) -> Any:
    """So that a rate of 1 is a rate of 1.0."""
    return float(value) if isinstance(value, int | np.number) else value


def difference(stored: dict[str, Any], run: Run) -> str:
    """What the stored description has that this run has not, if anything."""
    now = description_of(run)
    if stored["algorithm"] != now["algorithm"]:
        return f"{stored['algorithm']}, not {now['algorithm']}"
    if stored["outline"] != now["outline"]:
        return f"another problem: {stored['problem']}, with other variables, directions or data"
    if stored["start"] != now["start"]:
        return "a run with another start="
    defaults = defaults_of(run.setup.function)  # for an option that is newer than the file
    for name in stored["options"] | now["options"]:
        usual = [str(defaults.get(name)), digest(_as_number(defaults.get(name)))]
        was, was_known_by = stored["options"].get(name, usual)
        has, is_known_by = now["options"].get(name, usual)
        if was_known_by != is_known_by:
            return (
                f"a run with {name}={was}, not {has}"
                if was != has
                else f"a run with another {name}"
            )
    return ""


def extremes(scores: Scored) -> Scored:
    """The best in the first objective and the worst in the last: any change is likely to move them."""
    rows = np.unique([scores.costs[:, 0].argmin(), scores.costs[:, -1].argmax()])
    return Scored._make(table[rows] for table in scores)


def other_answer(witnesses: Scored, problem: Problem) -> str:
    """Evaluate a few stored solutions again, and say if one now scores otherwise."""
    now = scored(problem, witnesses.solutions)
    differs = ~_agree(now, witnesses)
    if not differs.any():
        return ""
    if not _agree(scored(problem, witnesses.solutions), now).all():
        warnings.warn(
            "The objective is noisy, so its answers cannot show that the checkpoint is of this "
            "problem. Its variables and options are the same, and the run carries on.",
            stacklevel=2,
        )
        return ""
    row = differs.argmax()
    was, has = point(witnesses.objectives[row], 9), point(now.objectives[row], 9)
    change = f"scored {was} and now scores {has}" if was != has else "has another violation now"
    return f"another problem: one of its solutions {change}"


def _agree(one: Scored, other: Scored) -> Any:
    a, b = (np.hstack([scores.objectives, scores.costs]) for scores in (one, other))
    scale = abs(other.objectives).max(axis=0, where=np.isfinite(other.objectives), initial=0)
    return np.isclose(a, b, rtol=1e-9, atol=1e-12 * np.tile(scale, 2)).all(axis=1)
