"""The paper's numbered equations. Equation 6 is `ev.archives.NearestInDecisions`."""

import numpy as np

from evolab.algorithms.space_partition.grid import Grid
from evolab.arrays import Floats, Indices, Mask, Random, distances

ALPHA = BETA = 0.3  # section 4.1 gives every weight this value
MUTATION_SIZE = 0.1  # the standard deviation, as a share of each variable's range


def distant_mates(costs: Floats, firsts: Indices, rng: Random) -> Indices:
    """Equation 1: for each first parent, a random mate that is not close in objective space."""
    gaps = distances(costs, costs)
    far_enough = gaps[firsts] > ALPHA * gaps.max()
    return np.asarray((far_enough + rng.random(far_enough.shape)).argmax(axis=1))


def blend(parents: Floats, mates: Floats) -> Floats:
    """Equation 2, and equation 3 if the mates are from the archive."""
    return ALPHA * parents + (1 - ALPHA) * mates


def pulled(parents: Floats, one: Floats, other: Floats) -> Floats:
    """Equation 4. A difference of archive members has no base point, so this nears the origin."""
    return ALPHA * parents + (1 - ALPHA) * BETA * (one - other)


def thin(solutions: Floats, threshold: float) -> Mask:
    """Equation 5: going down the list, keep a solution unless a kept one is nearer than `threshold`.

    >>> thin(np.array([[0.0], [0.6], [1.2]]), threshold=1).tolist()
    [True, False, True]
    """
    too_near = distances(solutions, solutions) < threshold
    kept = np.ones(len(solutions), bool)
    for row in range(len(solutions)):
        if kept[row]:
            kept[row + 1 :] &= ~too_near[row, row + 1 :]
    return kept


def emigrants(solutions: Floats, grid: Grid, cell: int, count: int, rng: Random) -> Floats:
    """Equation 7: draw members of a neighbouring cell, the nearer to `cell` the likelier."""
    nearness = 1 / np.maximum(grid.distance(solutions, cell), 1e-12)
    return solutions[rng.choice(len(solutions), count, p=nearness / nearness.sum())]


def colonists(one: Floats, other: Floats, grid: Grid, cell: int, rng: Random) -> Floats:
    """Equation 8: on the line through each pair, a point inside `cell`, or as near as can be."""
    weights = rng.uniform(-1, 2, (32, len(one), 1))
    tries = weights * one + (1 - weights) * other
    return grid.confine(tries[grid.distance(tries, cell).argmin(axis=0), np.arange(len(one))], cell)
