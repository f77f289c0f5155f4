"""SPEA's way to bound an archive: gather it into clusters, and keep one member of each."""

from __future__ import annotations

import numpy as np

from evolab.archives.archive import Archive
from evolab.arrays import Floats, Indices, distances
from evolab.steps import Mark, Phase, Population, frozen
from evolab.words import count, listed


class Clustering(Archive):
    """With one member too many, the closest two form a cluster, and the newer of them goes."""

    reason = "it is the newer of the closest pair, {} apart"

    def evict(self, crowd: Population) -> tuple[int, float]:
        gaps = distances(crowd.costs, crowd.costs)
        np.fill_diagonal(gaps, np.inf)
        closest_pair = np.unravel_index(gaps.argmin(), gaps.shape)
        return int(max(closest_pair)), float(gaps.min())


def clusters(points: Floats, how_many: int) -> list[list[int]]:
    """Average linkage: keep joining the two clusters whose members are closest on average.

    >>> clusters(np.array([[0.0], [1], [5], [2]]), 2)
    [[0, 1, 3], [2]]
    """
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import pdist

    groups = {row: [row] for row in range(len(points))}
    joins = linkage(pdist(points), "average")[: len(points) - how_many, :2].astype(int).tolist()
    for name, (a, b) in enumerate(joins, start=len(points)):
        groups[name] = groups.pop(a) + groups.pop(b)
    return sorted(sorted(group) for group in groups.values())


def representative(points: Floats, group: list[int]) -> int:
    """The member with the least average distance to the rest of its cluster."""
    if len(group) <= 2:
        return group[0]
    return group[int(distances(points[group], points[group]).sum(axis=1).argmin())]


@frozen
class Cluster(Phase):
    before: Population
    groups: tuple[tuple[int, ...], ...]  # rows of `before`
    kept: Indices  # one row for each group

    def explain(self) -> str:
        return (
            f"The archive has {len(self.before)} members and room for {len(self.kept)}. They are "
            f"gathered into {count(len(self.kept), 'cluster')}, and each keeps its most central one."
        )

    def marks(self) -> list[Mark]:
        return self._marks(self._shared())

    def outcomes(self) -> list[str]:
        return ["representative"] * len(self._shared())

    def explain_one(self, index: int) -> str:
        number = self._shared()[index]
        group = self.groups[number]
        kept = self.before[self.kept[number]].describe()
        dropped = [self.before[row].describe() for row in group if row != self.kept[number]]
        why = (
            "as central as the other, comes first,"
            if len(group) == 2
            else "nearest to the others on average"
        )
        return f"In a cluster of {len(group)}, {kept} is {why} and stays; out goes {listed(dropped, 3)}."

    def marks_of(self, index: int) -> list[Mark]:
        number = self._shared()[index]
        return [*self._marks([number]), Mark("parent", self.before[self.kept[number]], "stays")]

    def _shared(self) -> list[int]:
        return [number for number, group in enumerate(self.groups) if len(group) > 1]

    def _marks(self, numbers: list[int]) -> list[Mark]:
        pairs = [
            (self.kept[k], row) for k in numbers for row in self.groups[k] if row != self.kept[k]
        ]
        return [
            Mark("link", self.before.objectives[np.array(pairs)], "same cluster"),
            Mark("dropped", self.before.take([row for _, row in pairs]), "dropped"),
        ]
