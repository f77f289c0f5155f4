"""Short NumPy versions of the moocore functions that evolab uses, under the same names."""

import numpy as np

from evolab.arrays import Floats, Indices, Mask, distances

BLOCK = 256  # rows that are compared with all others at once
DIRECTIONS = 20_000  # for an estimate, which is then good to a few per cent


def is_nondominated(points: Floats, keep_weakly: bool = False) -> Mask:
    """In sorted order, a point can be dominated only by one that comes before it."""
    distinct, first, inverse = np.unique(points, axis=0, return_index=True, return_inverse=True)
    keep = np.ones(len(distinct), dtype=bool)
    if points.shape[1] == 2:
        keep[1:] = distinct[1:, 1] < np.minimum.accumulate(distinct[:-1, 1])
    else:
        for start in range(0, len(distinct), BLOCK):
            rivals = distinct[: start + BLOCK][keep[: start + BLOCK]]
            block = distinct[start : start + BLOCK]
            no_worse = np.ones((len(block), len(rivals)), dtype=bool)
            for theirs, ours in zip(rivals.T, block.T):
                no_worse &= theirs <= ours[:, None]
            keep[start : start + BLOCK] = no_worse.sum(axis=1) == 1  # that one is itself
    if keep_weakly:
        return np.asarray(keep[inverse.ravel()])
    return np.isin(np.arange(len(points)), first[keep])


def pareto_rank(points: Floats) -> Indices:
    ranks = np.zeros(len(points), dtype=np.intp)
    left = np.arange(len(points))
    while len(left):
        left = left[~is_nondominated(points[left], keep_weakly=True)]
        ranks[left] += 1
    return ranks


def hypervolume(points: Floats, ref: Floats) -> float:
    """Slab by slab, along the last objective."""
    points = points[(points < ref).all(axis=1)]
    if len(points) <= 1 or len(ref) == 1:
        return float((ref - points).prod(axis=1).max(initial=0))
    if len(ref) <= 3:
        return _by_strips(points, ref)
    points = points[is_nondominated(points)]
    points = points[points[:, -1].argsort()]
    rest = points[:, :-1]
    areas = [_added(rest[k], rest[:k], ref[:-1]) for k in range(len(points))]
    return float((ref[-1] - points[:, -1]) @ areas)


def _by_strips(points: Floats, ref: Floats) -> float:
    """Each strip along the first objective is as high as the best point so far leaves it."""
    points = points[points[:, 0].argsort()]
    widths = np.append(points[1:, 0], ref[0]) - points[:, 0]
    heights = ref[1] - points[:, 1]
    if len(ref) == 2:
        return float(np.maximum.accumulate(heights) @ widths)
    floors = np.sort(points[:, 2])
    areas = [
        np.maximum.accumulate((points[:, 2] <= floors[k : k + BLOCK, None]) * heights, axis=1)
        @ widths
        for k in range(0, len(points), BLOCK)
    ]
    return float(np.concatenate(areas) @ (np.append(floors[1:], ref[2]) - floors))


def _added(point: Floats, others: Floats, ref: Floats) -> float:
    return max(float((ref - point).prod()) - hypervolume(np.maximum(others, point), ref), 0.0)


def hv_contributions(points: Floats, ref: Floats) -> Floats:
    """For points of which none dominates another."""
    return np.array([_added(p, np.delete(points, k, axis=0), ref) for k, p in enumerate(points)])


def hv_approx(points: Floats, ref: Floats) -> float:
    """From the corner, see how far the dominated region reaches in each of many directions."""
    objectives = len(ref)
    rays = np.random.default_rng(0).dirichlet(np.ones(objectives), DIRECTIONS)
    reach = np.zeros(DIRECTIONS)
    for depth in np.maximum(ref - points, 0):
        reach = np.maximum(reach, (depth / rays).min(axis=1))
    return float(np.mean(reach**objectives) / np.prod(np.arange(1.0, objectives + 1)))


def igd(points: Floats, ref: Floats) -> float:
    blocks = [distances(ref[k : k + BLOCK], points).min(axis=1) for k in range(0, len(ref), BLOCK)]
    return float(np.concatenate(blocks).mean())
