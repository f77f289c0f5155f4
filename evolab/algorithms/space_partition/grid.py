"""A box of real variables, cut into equal cells."""

from collections.abc import Sequence
from math import prod

import numpy as np

from evolab.arrays import Floats, Indices
from evolab.options import whole_number
from evolab.problems.encodings import Reals


class Grid:
    """`partitions` is the number of cells, or the number of slices along each variable.

    A number's prime factors go to the variables in turn, largest first: 12 is 3 × 2 × 2.
    """

    def __init__(self, box: Reals, partitions: int | Sequence[int]) -> None:
        self.slices, free = [1] * box.size, np.flatnonzero(box.span)
        if isinstance(partitions, list | tuple):
            if len(partitions) > box.size:
                raise ValueError(
                    f"partitions has {len(partitions)} entries for {box.size} variables."
                )
            for k, slices in enumerate(partitions):
                self.slices[k] = whole_number("partitions", slices, most=1000) if k in free else 1
        elif len(free):
            for turn, factor in enumerate(
                prime_factors(whole_number("partitions", partitions, most=1000))
            ):
                self.slices[free[turn % len(free)]] *= factor
        self.count = whole_number("partitions", prod(self.slices), most=1000)
        cut = [k for k, slices in enumerate(self.slices) if slices > 1]
        self._edges = {k: np.linspace(box.lower[k], box.upper[k], self.slices[k] + 1) for k in cut}
        self._strides = {k: prod(self.slices[:k]) for k in cut}
        self.lower, self.upper = (
            np.tile(bound, (self.count, 1)) for bound in (box.lower, box.upper)
        )
        for k, edges in self._edges.items():
            position = np.arange(self.count) // self._strides[k] % self.slices[k]
            self.lower[:, k] = edges[position]
            self.upper[:, k] = np.nextafter(
                edges[position + 1], -np.inf
            )  # an edge is the next cell's
            self.upper[position == self.slices[k] - 1, k] = box.upper[k]

    def cell_of(self, solutions: Floats) -> Indices:
        cells = np.zeros(len(solutions), dtype=np.intp)
        for k, edges in self._edges.items():
            cells += self._strides[k] * edges[1:-1].searchsorted(solutions[:, k], "right")
        return cells

    def confine(self, solutions: Floats, cell: int) -> Floats:
        return np.asarray(np.minimum(np.maximum(solutions, self.lower[cell]), self.upper[cell]))

    def distance(self, solutions: Floats, cell: int) -> Floats:
        """How far each solution is from the nearest point of a cell."""
        return np.asarray(np.linalg.norm(solutions - self.confine(solutions, cell), axis=-1))

    def nearest(self, cell: int, others: Sequence[int]) -> list[int]:
        """The other cells, in order of the distance between centres."""
        centres = (self.lower + self.upper) / 2
        return sorted(
            others, key=lambda c: round(float(np.linalg.norm(centres[c] - centres[cell])), 9)
        )


def prime_factors(number: int) -> list[int]:
    """
    >>> prime_factors(12)
    [3, 2, 2]
    """
    for factor in range(2, number + 1):
        if number % factor == 0:
            return [*prime_factors(number // factor), factor]
    return []
