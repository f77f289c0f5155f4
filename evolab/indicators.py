"""One number for the quality of a whole set of points."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from evolab import point_sets
from evolab.arrays import Direction, Floats, as_numbers, as_points, signs
from evolab.options import switch
from evolab.pareto import INFINITE, as_costs, covers
from evolab.volumes import Estimate, exact_volume, volume
from evolab.words import point

__all__ = ["coverage", "hypervolume", "igd", "spacing"]


def hypervolume(
    points: ArrayLike, reference: ArrayLike, *, maximize: Direction = False, exact: bool = False
) -> float:
    """The size of the region that the points dominate, up to `reference`. More is better.

    With many points in many objectives, it warns and gives an estimate. `exact=True` takes as long
    as it must, and can be interrupted.

    >>> hypervolume([(1, 3), (2, 2), (3, 1)], reference=(4, 4))
    6.0
    """
    switch("exact", exact)
    table = as_points(points)
    corner = np.atleast_1d(as_numbers(reference, "reference"))
    if len(table) == 0:
        return 0.0
    if corner.shape != table.shape[1:] or not np.isfinite(corner).all():
        raise ValueError(
            f"reference must be {table.shape[1]} finite numbers, one for each objective, "
            f"not {reference!r}."
        )
    sign = signs(maximize, len(corner))
    inside = (table * sign)[(table * sign < corner * sign).all(axis=1)]
    if len(inside) == 0:
        warnings.warn(
            f"No point is better than the reference {point(corner)} in every objective, so the "
            "hypervolume is 0. Choose a worse reference, or check maximize=.",
            stacklevel=2,
        )
        return 0.0
    if np.isinf(inside).any():
        return float("inf")
    measure = exact_volume if exact else volume
    size = measure(inside, corner * sign)
    if isinstance(size, Estimate):
        warnings.warn(
            f"This hypervolume is an estimate: for {len(inside):,} points in {len(corner)} "
            "objectives, the exact one could take very long. To wait for it, pass exact=True.",
            stacklevel=2,
        )
    return size


def igd(points: ArrayLike, front: ArrayLike, *, maximize: Direction = False) -> float:
    """The mean distance from a point of `front` to the nearest of `points`. Less is better.

    >>> igd([(0, 3)], front=[(0, 0), (4, 0)])
    4.0
    """
    found, wanted = _two_sets(maximize, points=points, front=front)
    parts = _slices(wanted, against=found)
    return float(sum(point_sets.igd(found, part) * (len(part) / len(wanted)) for part in parts))


def coverage(a: ArrayLike, b: ArrayLike, *, maximize: Direction = False) -> float:
    """The share of `b` that some point of `a` dominates or equals. Look at both directions.

    >>> coverage([(1, 1)], [(2, 2), (0, 3)])
    0.5
    """
    ours, theirs = _two_sets(maximize, a=a, b=b)
    parts = _slices(theirs, against=ours)
    return sum(int(covers(ours, part).any(axis=0).sum()) for part in parts) / len(theirs)


def spacing(points: ArrayLike, *, maximize: Direction = False) -> float:
    """Schott's spacing: the standard deviation of the city-block gaps to nearest neighbours.

    0 means evenly spaced. It says nothing of how good, or how widely spread, the points are.

    >>> spacing([(0, 2), (1, 1), (2, 0)])
    0.0
    """
    from scipy.spatial import KDTree

    costs = as_costs(points, maximize)
    costs = costs[(abs(costs) < INFINITE).all(axis=1)]  # a ruled-out point is nobody's neighbour
    if len(costs) < 2:
        return 0.0
    tree = KDTree(costs)
    gaps = [tree.query(part, k=2, p=1)[0][:, 1] for part in _slices(costs, against=costs)]
    return float(np.std(np.concatenate(gaps), ddof=1))


def _slices(points: Floats, against: Floats) -> list[Floats]:
    """Small enough that comparing one takes little memory, and an interrupt need not wait."""
    return np.array_split(points, min(1 + len(points) * len(against) // 10_000_000, len(points)))


def _two_sets(maximize: Direction, **sets: ArrayLike) -> tuple[Floats, Floats]:
    first, second = (as_costs(points, maximize, name) for name, points in sets.items())
    names = " and ".join(sets)
    if len(first) == 0 or len(second) == 0:
        raise ValueError(f"{names} must each hold at least one point.")
    if first.shape[1] != second.shape[1]:
        raise ValueError(
            f"{names} have {first.shape[1]} and {second.shape[1]} objectives; they must match."
        )
    return first, second
