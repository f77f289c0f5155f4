"""The exact Pareto front of a small knapsack, by dynamic programming.

Decide the items one at a time, keeping a list of partial packings. Each item doubles the list
(leave it, or take it), and two rules shrink it again without losing any point of the front:

1. Drop a packing if another has at least its profits and at least its room left.
2. With two objectives, drop a packing that could not add to the front found so far, even if
   the remaining items could be cut into pieces.
"""

from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import ArrayLike

from evolab import point_sets
from evolab.arrays import Floats, Indices, Mask
from evolab.words import count

MAX_ITEMS = 100
MAX_ITEMS_WITH_MANY_OBJECTIVES = 30  # rule 2 does not help beyond two objectives
MAX_ROWS = 32  # objectives and constraints together
MAX_PACKINGS = 300_000
MAX_PACKINGS_WITH_MANY_ROWS = 15_000  # beyond four rows, rule 1 is much slower
FEW_PACKINGS = 1000  # up to here, rule 2 costs more time than it saves


def exact_front(profits: ArrayLike, weights: ArrayLike, capacities: ArrayLike) -> Floats:
    """Every distinct non-dominated vector of total profits, sorted by the first objective.

    `profits` has a row per objective (maximised) and `weights` a row per capacity. Sums are
    made in decimal, to 14 digits of a row's total, so weights 0.1 and 0.2 fit a capacity of 0.3.
    An instance past the limits above raises a ValueError that names the limit.

    >>> exact_front([[5, 1, 3], [1, 5, 3]], [[2, 2, 2]], [4]).tolist()
    [[4.0, 8.0], [6.0, 6.0], [8.0, 4.0]]
    """
    gains, loads, room = _items_that_fit(profits, weights, capacities)
    _check_size(items=len(gains), objectives=gains.shape[1], constraints=len(room))

    # Whole numbers add up without rounding, so equal totals are recognised as equal.
    gain_scale, load_scale = _decimal_scale(gains), _decimal_scale(loads)
    room = np.minimum(room, loads.sum(axis=0)) * load_scale
    gains, loads = gains * gain_scale, loads * load_scale
    rounding = np.ceil(np.abs(loads - loads.round()).sum(axis=0))  # thirds must still fit
    front = _search(gains.round(), loads.round(), room.round() + rounding) / gain_scale
    return np.unique(front, axis=0)


def _search(gains: Floats, loads: Floats, capacities: Floats) -> Floats:
    """The front, from a row of gains and a row of loads per item."""
    order = _best_value_first(_shares(gains), _shares(loads))  # good packings appear early
    gains, loads = gains[order], loads[order]
    front = profit = np.zeros((1, gains.shape[1]))  # a row per packing; at first, the empty one
    room = capacities[np.newaxis]
    limit = MAX_PACKINGS if profit.size + room.size <= 4 else MAX_PACKINGS_WITH_MANY_ROWS

    for item, (gain, load) in enumerate(zip(gains, loads)):
        later_gains, later_loads = gains[item + 1 :], loads[item + 1 :]
        fits = (load <= room).all(axis=1)
        profit = np.vstack([profit, profit[fits] + gain])
        room = np.vstack([room, room[fits] - load])
        room = np.minimum(room, later_loads.sum(axis=0))  # room nothing can fill is no advantage

        if len(gain) == 2 and len(profit) > FEW_PACKINGS and len(later_gains):
            front, promising = _look_ahead(front, profit, room, later_gains, later_loads)
            profit, room = profit[promising], room[promising]
        keep = _nondominated(np.hstack([profit, room]))
        profit, room = profit[keep], room[keep]
        if len(profit) > limit:
            raise ValueError(
                f"The exact front of this knapsack needs more than the limit of {limit:,} "
                "partial packings. Use fewer items, or approximate the front with ev.seamo."
            )
    return _merge(front, profit)


def _look_ahead(
    front: Floats, profit: Floats, room: Floats, gains: Floats, loads: Floats
) -> tuple[Floats, Mask]:
    """Rule 2: the front improved by greedy packing, and which packings might still add to it.

    Each direction blends the two objectives into one value, for which a ceiling is easy to find.
    A new point has to pass a corner of the front's staircase, and stay under every ceiling.
    """
    directions = _blends(2, steps=12) / _totals(gains)
    ceilings = np.empty((len(directions), len(profit)))
    for ceiling, direction in zip(ceilings, directions):
        values = np.maximum(gains @ direction, 0)
        prices = _tightest_prices(values, loads, np.median(room, axis=0))
        ceiling[:] = profit @ direction + _most_value(values, loads @ prices, room @ prices)
        ceiling += 1e-9 * (np.abs(profit) @ direction + values.sum())  # rounding must not drop one

        best = np.argsort(-ceiling)[:FEW_PACKINGS]
        order = _best_value_first(values, loads @ prices)
        front = _merge(front, _fill(profit[best], room[best], gains[order], loads[order]))

    lowest = np.minimum(profit.min(axis=0) + np.minimum(gains, 0).sum(axis=0), front.min(axis=0))
    stairs = front[:: len(front) // 300 + 1]  # fewer stairs are quicker, and only keep more
    corners = np.column_stack([[lowest[0], *stairs[:, 0]], [*stairs[:, 1], lowest[1]]])
    promising = np.zeros(len(profit), dtype=bool)
    for corner in corners:
        promising |= (ceilings >= (directions @ corner)[:, np.newaxis]).all(axis=0)
    return front, promising


def _most_value(values: Floats, sizes: Floats, space: Floats) -> Floats:
    """The most value that fits in each space if items can be cut: best value for size first."""
    order = _best_value_first(values, sizes)
    order = order[sizes[order] > 0]
    bought = np.interp(space, np.cumsum(np.r_[0, sizes[order]]), np.cumsum(np.r_[0, values[order]]))
    return np.asarray(values[sizes == 0].sum() + bought)


def _tightest_prices(values: Floats, loads: Floats, room: Floats) -> Floats:
    """Prices that blend the constraints into one. Any give a true ceiling; pick a low one."""
    steps = {2: 8, 3: 4, 4: 2}.get(len(room), 1)
    choices = _blends(len(room), steps) / _totals(loads)
    return choices[np.argmin([_most_value(values, loads @ c, room @ c) for c in choices]), :]


def _fill(profit: Floats, room: Floats, gains: Floats, loads: Floats) -> Floats:
    """The profits of these packings after taking, in order, every item that still fits."""
    for gain, load in zip(gains, loads):
        fits = (load <= room).all(axis=1, keepdims=True)
        profit, room = profit + fits * gain, room - fits * load
    return profit


def _best_value_first(values: Floats, sizes: Floats) -> Indices:
    value_for_size = np.divide(values, sizes, out=np.full(len(values), np.inf), where=sizes > 0)
    return np.argsort(-value_for_size, kind="stable")


def _blends(parts: int, steps: int) -> Floats:
    """Every way to share `steps` units among `parts`, such as (2, 0), (1, 1) and (0, 2)."""
    shares = combinations_with_replacement(range(parts), steps)
    return np.array([np.bincount(share, minlength=parts) for share in shares], dtype=float)


def _merge(front: Floats, points: Floats) -> Floats:
    """The front of both sets together, sorted by the first objective."""
    both = np.vstack([front, points])
    both = both[_nondominated(both)]
    return both[np.argsort(both[:, 0])]


def _nondominated(points: Floats) -> Mask:
    """Which rows no other row dominates; of equal rows, only one."""
    return point_sets.unbeaten(-points)


def _shares(items: Floats) -> Floats:
    """Each item's share of the total, added over the columns."""
    return items @ (1 / _totals(items))


def _totals(items: Floats) -> Floats:
    """The size of each column, safe to divide by."""
    totals = np.abs(items).sum(axis=0)
    return np.where(totals > 1e-280, totals, 1.0)


def _decimal_scale(items: Floats) -> Floats:
    """For each column, the largest power of ten at which its total is still an exact float."""
    return np.asarray(10.0 ** np.floor(15 - np.log10(_totals(items))))


def _items_that_fit(
    profits: ArrayLike, weights: ArrayLike, capacities: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    """Gains and loads, a row per item that fits on its own, and the capacities."""
    gains = np.atleast_2d(np.asarray(profits, dtype=float)).T
    loads = np.atleast_2d(np.asarray(weights, dtype=float)).T
    room = np.atleast_1d(np.asarray(capacities, dtype=float))
    if gains.ndim != 2 or room.ndim != 1 or loads.shape != (len(gains), len(room)):
        raise ValueError(
            "Profits and weights need a column per item, and weights a row per capacity, but "
            f"their shapes are {gains.T.shape}, {loads.T.shape} and {room.shape}."
        )
    if not (gains.shape[1] and len(room)):
        raise ValueError("A knapsack needs at least one objective and one capacity.")
    if not (np.isfinite(gains).all() and np.isfinite(loads).all()):
        raise ValueError("Profits and weights must be finite numbers.")
    if not ((loads >= 0).all() and (room >= 0).all()):
        raise ValueError("Weights and capacities must be zero or more.")
    fits = (loads <= room * (1 + 1e-15)).all(axis=1)
    return gains[fits], loads[fits], room


def _check_size(items: int, objectives: int, constraints: int) -> None:
    if objectives + constraints > MAX_ROWS:
        raise ValueError(
            f"The limit for an exact front is {MAX_ROWS} objectives and constraints together, "
            f"and this knapsack has {objectives + constraints}."
        )
    limit = MAX_ITEMS if objectives <= 2 else MAX_ITEMS_WITH_MANY_OBJECTIVES
    if items > limit:
        raise ValueError(
            f"The limit for an exact front of {count(objectives, 'objective')} is {limit} items, "
            f"and this knapsack has {items} that fit. Use fewer items, or approximate the front "
            "with ev.seamo."
        )
