"""Dominance, and what is built on it: fronts, ranks and crowding.

Points are rows and objectives are columns. Objectives are minimised unless `maximize` says
otherwise, with one bool for all of them or one for each.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from operator import eq, le
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evolab import point_sets
from evolab.arrays import Array, Direction, Floats, Indices, Mask, as_numbers, as_points, signs
from evolab.waiting import if_many

__all__ = ["crowding_distance", "dominates", "nondominated", "ranks"]

INFINITE = 1e99  # stands in for infinity, so that differences and distances are never NaN
INFEASIBLE = 1e100  # every cost of a solution that breaks a constraint is at least this
SMALL = 50  # up to here, ranking by hand is too quick to be worth loading compiled code
LARGE = 400  # with more points than this, a table of every pair is too slow and too big


def dominates(a: ArrayLike, b: ArrayLike, *, maximize: Direction = False) -> bool:
    """Is `a` at least as good as `b` in every objective, and better in at least one?

    >>> dominates((1, 2), (1, 3)), dominates((1, 2), (2, 1)), dominates((1, 2), (1, 2))
    (True, False, False)
    """
    if maximize is False and _are_plain(a, b):  # students' loops call this many thousands of times
        return beats(tuple(a), tuple(b))  # type: ignore[arg-type]
    a, b = np.atleast_1d(as_numbers(a, "a")), np.atleast_1d(as_numbers(b, "b"))
    if a.shape != b.shape or a.ndim != 1:
        raise ValueError(
            f"a and b must be points with equally many objectives; "
            f"their shapes are {a.shape} and {b.shape}."
        )
    sign = signs(maximize, len(a))
    return beats(tuple(a * sign), tuple(b * sign))


def _are_plain(a: Any, b: Any) -> bool:
    """Two tuples or lists of Python's own numbers, equally long and with no NaN."""
    if not (isinstance(a, (tuple, list)) and isinstance(b, (tuple, list)) and len(a) == len(b)):
        return False
    both = [*a, *b]
    return {int, float}.issuperset(map(type, both)) and all(map(eq, both, both))


def nondominated(points: ArrayLike, *, maximize: Direction = False) -> Mask:
    """True for each point that no other point dominates.

    >>> nondominated([(1, 2), (2, 1), (3, 3)]).tolist()
    [True, True, False]
    """
    return first_front(as_costs(points, maximize))


def ranks(points: ArrayLike, *, maximize: Direction = False) -> Indices:
    """The front that each point is in: 0 if non-dominated, 1 if only front 0 dominates it, ...

    >>> ranks([(1, 2), (1, 2), (2, 1), (3, 3)]).tolist()
    [0, 0, 0, 1]
    """
    return front_numbers(as_costs(points, maximize))


def crowding_distance(points: ArrayLike, *, maximize: Direction = False) -> Floats:
    """The room around each point: the gap between its two neighbours, summed over objectives.

    Each gap is a share of that objective's range, and the two ends get infinity. A constant
    objective adds nothing. An infinite value is an end, and is left out of the range.

    >>> crowding_distance([(0, 4), (1, 2), (2, 1), (4, 0)]).tolist()
    [inf, 1.25, 1.25, inf]
    """
    return crowding(as_costs(points, maximize))


# The rest works on costs: objectives that have been checked, and turned so that less is better.


def as_costs(points: ArrayLike, maximize: Direction, name: str = "points") -> Floats:
    table = as_points(points, name)
    # Wider than `finite`, so that the costs of infeasible solutions can be passed in too.
    return np.clip(table * signs(maximize, table.shape[1]), -1e150, 1e150)


def finite(costs: Floats) -> Floats:
    return np.maximum(np.minimum(costs, INFINITE), -INFINITE)


def penalised(costs: Floats, violations: Floats) -> Floats:
    """Constraint domination, by way of plain dominance.

    An infeasible solution gets one enormous cost in every objective, growing with its violation.
    So any feasible solution dominates it, and so does any that breaks the constraints by less.
    """
    penalties = INFEASIBLE * (1 + np.minimum(violations, 1e40))
    return np.where(violations[:, None] > 0, penalties[:, None], costs)


def violations_in(costs: Floats) -> Floats:
    """The way back from `penalised`."""
    excess = (costs - INFEASIBLE) / INFEASIBLE
    whole = np.round(excess)  # the way there and back can cost a whole number its last digit
    excess = np.where(abs(excess - whole) < 1e-15 * whole, whole, excess)
    return np.where(costs >= INFEASIBLE, np.maximum(excess, 1e-16), 0)


def normalised(costs: Floats) -> Floats:
    """With each objective's range as 0 to 1. Infinite and infeasible costs lie just outside it."""
    usable = abs(costs) < INFINITE
    low = costs.min(axis=0, where=usable, initial=INFINITE)
    span = costs.max(axis=0, where=usable, initial=-INFINITE) - low
    return np.asarray(np.clip((costs - low) / np.where(span > 0, span, 1), -0.5, 1.5))


def beats(a: Sequence[float], b: Sequence[float]) -> bool:
    """Dominance between two tuples of costs."""
    return a != b and all(map(le, a, b))


def covers(a: Floats, b: Floats) -> Mask:
    """A table whose entry [i, j] says that a[i] dominates or equals b[j]."""
    table = np.ones((len(a), len(b)), dtype=bool)
    for left, right in zip(a.T, np.ascontiguousarray(b.T)):
        table &= left[:, None] <= right
    return table


def dominance(costs: Floats) -> Mask:
    """A table whose entry [i, j] says that point i dominates point j."""
    no_worse = covers(costs, costs)
    return no_worse & ~no_worse.T


def peel_fronts(dominates: Mask) -> Iterator[tuple[Indices, Array]]:
    """The counting sort: each front in turn, with everyone's count of dominators at that time."""
    dominators = dominates.sum(axis=0, dtype=np.int32)
    (front,) = (dominators == 0).nonzero()
    while len(front):
        yield front, dominators
        dominators = dominators - dominates[front].sum(axis=0, dtype=np.int32)
        dominators[front] = -1  # already placed
        (front,) = (dominators == 0).nonzero()


def _are_many(costs: Floats) -> bool:
    """Enough that `point_sets` is quicker than a table of every pair?"""
    points, objectives = costs.shape
    is_quicker = points > LARGE or (points > SMALL and point_sets.is_compiled())
    return is_quicker and objectives <= point_sets.MOST_OBJECTIVES


def front_numbers(costs: Floats) -> Indices:
    if _are_many(costs):
        return _front_numbers_of_many(costs)
    rank = np.zeros(len(costs), dtype=np.intp)
    for number, (front, _) in enumerate(peel_fronts(dominance(costs))):
        rank[front] = number
    return rank


def _front_numbers_of_many(costs: Floats) -> Indices:
    if costs.shape[1] == 1:
        return np.unique(costs[:, 0], return_inverse=True)[1]
    return if_many(point_sets.front_numbers, costs)


def first_front(costs: Floats) -> Mask:
    if _are_many(costs):
        return if_many(partial(point_sets.unbeaten, with_copies=True), costs)
    return np.asarray(~dominance(costs).any(axis=0))


def crowding(costs: Floats) -> Floats:
    if len(costs) <= 2:
        return np.full(len(costs), np.inf)
    distance = np.zeros(len(costs))
    for column in costs.T:
        order = column.argsort(kind="stable")
        values = column[order]
        if values[0] == values[-1]:
            continue
        if values[0] <= -INFINITE or values[-1] >= INFINITE:
            distance[order[[0, -1]]] = np.inf
            usable = abs(values) < INFINITE
            order, values = order[usable], values[usable]
            if len(values) == 0 or values[0] == values[-1]:
                continue
        distance[order[1:-1]] += (values[2:] - values[:-2]) / (values[-1] - values[0])
        distance[order[0]] = distance[order[-1]] = np.inf
    return distance
