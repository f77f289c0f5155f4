"""A box of real variables, cut into equal cells."""

from collections.abc import Sequence
from math import prod

import numpy as np

from evolab.arrays import Floats, Indices, Random
from evolab.options import whole_number
from evolab.problems.encodings import Reals

MOST_CELLS = 1000


class Grid:
    """`partitions` is the number of cells, or the number of slices along each variable.

    A number's prime factors go to the variables in turn, largest first: 12 is 3 × 2 × 2.
    """

    def __init__(self, box: Reals, partitions: int | Sequence[int]) -> None:
        self.slices = slices_of(box, partitions)
        self.count = whole_number("partitions", prod(self.slices), most=MOST_CELLS)
        cut = [k for k, slices in enumerate(self.slices) if slices > 1]
        self._edges = {k: np.linspace(box.lower[k], box.upper[k], self.slices[k] + 1) for k in cut}
        self._strides = {k: prod(self.slices[:k]) for k in cut}
        self.lower = np.tile(box.lower, (self.count, 1))
        self.upper = np.tile(box.upper, (self.count, 1))
        for k, edges in self._edges.items():
            position = np.arange(self.count) // self._strides[k] % self.slices[k]
            self.lower[:, k] = edges[position]
            # An edge belongs to the next cell, unless it is the box's own.
            self.upper[:, k] = np.nextafter(edges[position + 1], -np.inf)
            self.upper[position == self.slices[k] - 1, k] = box.upper[k]

    def random(self, cell: int, count: int, rng: Random) -> Floats:
        return rng.uniform(self.lower[cell], self.upper[cell], (count, len(self.slices)))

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


def slices_of(box: Reals, partitions: int | Sequence[int]) -> list[int]:
    """How many slices each variable is cut into. One whose bounds are equal cannot be cut."""
    slices = [1] * box.size
    free = np.flatnonzero(box.span)
    if isinstance(partitions, Sequence) or np.ndim(partitions):
        partitions = list(partitions)  # type: ignore[arg-type]
        if len(partitions) > box.size:
            raise ValueError(f"partitions has {len(partitions)} entries for {box.size} variables.")
        for k in free[free < len(partitions)]:
            slices[k] = whole_number("partitions", partitions[k], most=MOST_CELLS)
    elif len(free):
        cells = whole_number("partitions", partitions, most=MOST_CELLS)
        for turn, factor in enumerate(prime_factors(cells)):
            slices[free[turn % len(free)]] *= factor
    return slices


def prime_factors(number: int) -> list[int]:
    """
    >>> prime_factors(12)
    [3, 2, 2]
    """
    for factor in range(2, number + 1):
        if number % factor == 0:
            return [*prime_factors(number // factor), factor]
    return []
