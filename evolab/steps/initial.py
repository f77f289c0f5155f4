"""Beginning from solutions that are already known: the option `initial`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from evolab.arrays import Array

if TYPE_CHECKING:
    from evolab.problems import Problem

SOURCE = "A solution in initial"


def initial_members(problem: Problem, options: Mapping[str, Any]) -> Array:
    """The genes of `initial`, with no rows if it is not given."""
    return initial_solutions(problem, options.get("initial"), options.get("population"))


def initial_solutions(problem: Problem, given: Any, places: int | None) -> Array:
    rows = [] if given is None else problem.rows_in(given, "initial")
    check_room(len(rows), places)
    if not rows:
        return np.empty((0, problem.encoding.size), dtype=problem.encoding.dtype)
    return problem.encode(rows, SOURCE)


def check_room(given: int, places: int | None) -> None:
    if places is not None and given > places:
        raise ValueError(
            f"initial has {given} solutions, and the first population has room for {places}. "
            "Give fewer, or raise population."
        )
