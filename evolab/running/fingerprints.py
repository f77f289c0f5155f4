"""How a problem or an option is recognised from one run of Python to the next.

Study folders are named by these, so any change here would orphan the runs that they hold.
"""

import hashlib
from contextlib import suppress
from functools import partial
from types import CodeType
from typing import Any

import numpy as np

from evolab.io import results
from evolab.problems import Problem


def problem_print(problem: Problem) -> object:
    """A problem is known by its description, its data, and what it says of a few fixed solutions."""
    solutions = problem.encoding.random(8, np.random.default_rng(0))
    scores = None
    with suppress(Exception):
        once, again = (problem.population_of(solutions.copy()) for _ in range(2))
        if np.array_equal(once.objectives, again.objectives):  # noise would never match again
            scores = [f"{value:.9g}" for value in np.append(once.objectives, once.costs)]
    parts = {
        name: getattr(problem, name, None)
        for name in ("function", "constraints", "profits", "weights", "capacities", "distances")
    }
    if not hasattr(problem, "function"):
        parts["constraints"] = None
    return repr(problem), solutions.tolist(), scores, essence(parts, with_globals=False)


def essence(value: Any, with_globals: bool = True, depth: int = 0) -> object:
    """The same each time Python starts, and different if a function was edited."""
    inner = partial(essence, with_globals=with_globals, depth=depth + 1)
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
