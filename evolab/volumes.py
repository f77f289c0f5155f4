"""Hypervolumes of costs, without ever waiting long inside compiled code, where Ctrl+C is not heard.

The work for an exact answer grows as a power of the number of points, and the power is almost the
number of objectives.
"""

import numpy as np

from evolab import point_sets
from evolab.arrays import Floats
from evolab.waiting import if_many, in_background

# By the number of objectives, the non-dominated points that take moocore under a second.
QUICK_POINTS = {
    4: 25_000, 5: 5000, 6: 500, 7: 160, 8: 85, 9: 55, 10: 40, 11: 32, 12: 25, 13: 22, 14: 20, 15: 18
}  # fmt: skip
QUICK_IN_ANY = 12
QUICK_WITHOUT_MOOCORE = {4: 400, 5: 120, 6: 45, 7: 25, 8: 16}
MOST_ESTIMATED = 31  # objectives; moocore's limit


class Estimate(float):
    """A number that is near the truth, and says so when it is shown."""

    __str__ = float.__repr__

    def __repr__(self) -> str:
        return f"{self:.4g} (an estimate)"


def most_quick_points(objectives: int) -> float:
    if objectives <= 3:
        return np.inf
    limits = QUICK_POINTS if point_sets.is_compiled() else QUICK_WITHOUT_MOOCORE
    return limits.get(objectives, QUICK_IN_ANY)


def volume(costs: Floats, corner: Floats) -> float:
    """Exact if that is quick, and otherwise an `Estimate`. All costs must be below the corner."""
    limit = most_quick_points(len(corner))
    if len(costs) > limit:
        costs = _essential(costs)
    if len(costs) <= limit:
        return exact_volume(costs, corner)
    if len(corner) > MOST_ESTIMATED:
        raise ValueError(
            f"The limit for a hypervolume in over {MOST_ESTIMATED} objectives is {limit} points, "
            f"and here are {len(costs)}. Use ev.indicators.igd or coverage."
        )
    spans = corner - costs.min(axis=0)  # the estimate is made of directions, so units matter
    inside = (costs - corner) / spans
    share = in_background(lambda: point_sets.estimated_hypervolume(inside, np.zeros(len(corner))))
    return Estimate(share * spans.prod())


def exact_volume(costs: Floats, corner: Floats) -> float:
    """A large set is taken apart, as in While, Bradstreet and Barone's WFG algorithm.

    From the worst in the last objective to the best, each point adds a slab: its depth in that
    objective, times what it alone adds in the others to the points still to come.
    """
    if len(costs) <= 1:
        return float((corner - costs).prod(axis=1).sum())
    if len(corner) <= max(QUICK_POINTS) and len(costs) <= most_quick_points(len(corner)):
        return point_sets.hypervolume(costs, corner)
    costs = costs[costs[:, -1].argsort()[::-1]]
    rest = costs[:, :-1]
    areas = [added_volume(rest[k], rest[k + 1 :], corner[:-1]) for k in range(len(costs))]
    return float((corner[-1] - costs[:, -1]) @ areas)


def added_volume(point: Floats, others: Floats, corner: Floats) -> float:
    """What a point dominates and the others do not: its own box, less their share of that box."""
    shared = exact_volume(_essential(np.maximum(others, point)), corner)
    return max(float((corner - point).prod()) - shared, 0.0)


def _essential(costs: Floats) -> Floats:
    """Without the dominated and the repeated."""
    if len(costs) <= 1:
        return costs
    return np.asarray(costs[if_many(point_sets.unbeaten, costs)])
