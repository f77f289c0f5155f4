"""SPEA with its authors' coding and settings for real variables. It shares no code with evolab's.

Each variable is 30 bits; one-point crossover has chance 0.8 and a bit flip 0.01; there are 80
members and 20 places in the archive.
"""

import numpy as np
from scipy.cluster.hierarchy import cut_tree, linkage
from scipy.spatial.distance import cdist

BITS, SIZE, ROOM = 30, 80, 20


def plain_spea(problem, evaluations: int, rng) -> np.ndarray:
    length = BITS * problem.encoding.size
    members = rng.random((SIZE, length)) < 0.5
    archive, archived = members[:0], np.empty((0, len(problem.signs)))
    for _ in range(evaluations // SIZE):
        shares = members.reshape(SIZE, -1, BITS) @ 2.0 ** np.arange(BITS) / (2**BITS - 1)
        scores = problem.measure(problem.lower + shares * (problem.upper - problem.lower))
        archive, archived = np.vstack([archive, members]), np.vstack([archived, scores])
        rows = thinned(archived, undominated(archived))
        archive, archived = archive[rows], archived[rows]

        covers = (archived[:, None] <= scores).all(axis=2)
        strength = covers.sum(axis=1) / (SIZE + 1)
        fitness = np.append(1 + strength @ covers, strength)
        one, other = rng.integers(len(fitness), size=(2, SIZE))
        parents = np.vstack([members, archive])[
            np.where(fitness[one] <= fitness[other], one, other)
        ]

        cuts = np.where(rng.random(SIZE // 2) < 0.8, rng.integers(1, length, SIZE // 2), length)
        head = np.arange(length) < cuts[:, None]
        firsts, seconds = parents[0::2], parents[1::2]
        members = np.vstack([np.where(head, firsts, seconds), np.where(head, seconds, firsts)])
        members ^= rng.random(members.shape) < 0.01
    return archived


def undominated(points: np.ndarray) -> np.ndarray:
    _, rows = np.unique(points, axis=0, return_index=True)
    covered_by = (points[rows, None] <= points[rows]).all(axis=2).sum(axis=0)
    return rows[covered_by == 1]


def thinned(points: np.ndarray, rows: np.ndarray) -> np.ndarray:
    if len(rows) <= ROOM:
        return rows
    labels = cut_tree(linkage(points[rows], "average"), ROOM)[:, 0]
    groups = [rows[labels == label] for label in np.unique(labels)]
    return np.array(
        [group[cdist(points[group], points[group]).sum(axis=1).argmin()] for group in groups]
    )
