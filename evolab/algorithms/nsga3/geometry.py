"""NSGA-III's directions, its scale, and who belongs to which niche."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from evolab.arrays import Floats, Indices, Random, divisions_within, read_only, simplex_grid
from evolab.pareto import INFINITE

OFF_AXIS = 1e6  # how much more it counts to be off an axis than to be far along it
ON_AXIS = 1e-3  # as a share of a range; anything nearer to an axis is on it
FAR = 1e6  # ranges from the ideal, where whatever is infinite or infeasible is taken to be


def reference_directions(most: int, objectives: int) -> Floats:
    """Das and Dennis's finest grid that fits. A coarse one is all edge, so it gets an inner layer.

    >>> len(reference_directions(100, 3)), len(reference_directions(156, 8))
    (91, 156)
    """
    divisions = max(divisions_within(most, objectives), 1)
    grid = simplex_grid(objectives, divisions)
    inner_divisions = divisions_within(most - len(grid), objectives)
    if divisions < objectives and inner_divisions:
        inner = (simplex_grid(objectives, inner_divisions) + 1 / objectives) / 2
        grid = np.vstack([grid, inner])
    return read_only(grid)


class Scale(NamedTuple):
    """In costs. An objective is 0 at the `ideal`, and 1 at one of its `ranges` from there."""

    ideal: Floats
    ranges: Floats
    extremes: Floats  # the solution nearest to each axis; no rows until one is feasible and finite
    from_plane: bool = False  # or else the ranges are the best front's

    @staticmethod
    def unknown(objectives: int) -> Scale:
        return Scale(np.zeros(objectives), np.ones(objectives), np.empty((0, objectives)))

    def shares(self, costs: Floats) -> Floats:
        return np.clip((costs - self.ideal) / self.ranges, 0, FAR)

    def updated(self, costs: Floats, ranks: Indices) -> Scale:
        """The ranges end where the plane through the extremes meets the axes, if that makes sense."""
        usable = (abs(costs) < INFINITE).all(axis=1)
        if not usable.any():
            return self
        front = costs[usable & (ranks == ranks[usable].min())]
        ideal = costs[usable].min(axis=0)
        if len(self.extremes):
            ideal = np.minimum(ideal, self.ideal)
        of_all = costs[usable].max(axis=0) - ideal
        of_all = np.where(of_all > 0, of_all, self.ranges)
        of_front = front.max(axis=0) - ideal
        of_front = np.where(of_front > 1e-6 * of_all, of_front, of_all)
        # The paper finds the extremes in raw units. In shares, no choice of units can change them.
        yardstick = self.ranges if len(self.extremes) else of_front
        candidates = np.vstack([self.extremes, front])
        extremes = candidates[nearest_to_each_axis((candidates - ideal) / yardstick)]
        reach = intercepts((extremes - ideal) / yardstick)
        if reach is None or (reach * yardstick > 2 * of_all).any():
            return Scale(ideal, of_front, extremes)
        return Scale(ideal, reach * yardstick, extremes, from_plane=True)


def nearest_to_each_axis(shares: Floats) -> Indices:
    weights = np.where(np.eye(shares.shape[1]), 1, OFF_AXIS)
    shares = np.where(shares < ON_AXIS, 0, shares)
    return np.asarray((weights[:, :, None] * shares.T.copy()).max(axis=1).argmin(axis=1))


def intercepts(points: Floats) -> Floats | None:
    """Where the plane through the points meets each axis; None if it misses one, or is no plane.

    >>> intercepts(np.array([[1.0, 1], [0, 2]])).tolist()
    [2.0, 2.0]
    """
    with suppress(np.linalg.LinAlgError):
        slopes = np.linalg.solve(points, np.ones(len(points)))
        is_plane = len(set(map(tuple, points.tolist()))) == len(points)
        if is_plane and (slopes > 1 / FAR).all() and (slopes < FAR).all():
            return np.asarray(1 / slopes, dtype=float)
    return None


def associate(shares: Floats, directions: Floats) -> tuple[Indices, Floats]:
    """For each point, the nearest of the lines from the ideal, and its distance from that line."""
    units = directions / np.linalg.norm(directions, axis=1, keepdims=True)
    along = shares @ units.T
    niches = along.argmax(axis=1)  # by Pythagoras, the furthest along is the least far off
    feet = along[np.arange(len(shares)), niches, None] * units[niches]
    return niches, np.linalg.norm(shares - feet, axis=1)


def turns(niches: Indices, gaps: Floats, settled: Indices, rng: Random) -> tuple[Indices, Indices]:
    """The order in which candidates get a place, and how many each finds in its niche before it.

    The emptiest niche always takes the next. An empty one takes its nearest candidate, and any
    other a random one. `settled` is how many each niche has to begin with.
    """
    luck, toss = rng.random((2, len(niches)))
    nearest_first = np.lexsort((gaps, niches))
    in_line = niches[nearest_first]
    place_in_line = np.arange(len(niches)) - in_line.searchsorted(in_line)
    luck[nearest_first[(place_in_line == 0) & (settled[in_line] == 0)]] = -1
    company = np.empty(len(niches), dtype=np.intp)
    company[np.lexsort((luck, niches))] = settled[in_line] + place_in_line
    return np.lexsort((toss, company)), company
