"""The heavy work on large sets of points, all minimised. Only this module calls moocore.

moocore is compiled, and has no build for the browser. There, the versions in `plain.py` stand in.
"""

from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from evolab.arrays import Floats, Indices, Mask

MOST_OBJECTIVES = 255  # that moocore takes


@cache
def library() -> Any:
    """Loaded on first use, so that `import evolab` does not wait for it."""
    try:
        return import_module("moocore")
    except ImportError:
        return import_module("evolab.point_sets.plain")


def is_compiled() -> bool:
    return bool(library().__name__ == "moocore")


def unbeaten(points: Floats, *, with_copies: bool = False) -> Mask:
    """Which points are non-dominated. Of equal ones, only one is, unless `with_copies`."""
    return np.asarray(library().is_nondominated(points, keep_weakly=with_copies))


def front_numbers(points: Floats) -> Indices:
    return np.asarray(library().pareto_rank(points), dtype=np.intp)


def hypervolume(points: Floats, corner: Floats) -> float:
    return float(library().hypervolume(points, ref=corner))


def estimated_hypervolume(points: Floats, corner: Floats) -> float:
    return float(library().hv_approx(points, ref=corner))


def contributions(points: Floats, corner: Floats) -> Floats:
    return np.asarray(library().hv_contributions(points, ref=corner))


def igd(points: Floats, front: Floats) -> float:
    return float(library().igd(points, ref=front))
