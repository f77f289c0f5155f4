"""Variation of orders. Every child is again a permutation."""

import numpy as np

from evolab.arrays import Indices, Random
from evolab.operators.selection import another, any_of
from evolab.problems.encodings import Orders, only_for


@only_for(Orders)
def cycle_crossover(first: Indices, second: Indices, rng: "Random | None" = None) -> Indices:
    """Every item keeps the position it has in one parent; cycles come from each parent in turn.

    >>> cycle_crossover([0, 1, 2, 3, 4], [1, 0, 3, 4, 2]).tolist()
    [0, 1, 3, 4, 2]
    """
    first, second = np.asarray(first), np.asarray(second)
    return np.where(cycle_numbers(first, second) & 1, second, first)


def cycle_numbers(first: Indices, second: Indices) -> Indices:
    """Which cycle each position is in. A cycle is a set of positions that hold the same items.

    >>> cycle_numbers(np.array([0, 1, 2, 3, 4]), np.array([1, 0, 3, 4, 2])).tolist()
    [0, 0, 1, 1, 1]
    """
    positions = np.arange(len(first))
    position_in_first = np.empty_like(positions)
    position_in_first[first] = positions
    onward = position_in_first[second]
    # Everyone walks round their cycle at once, in strides that double, noting the leftmost
    # position on the way. That takes 9 array operations for 500 items, not 500 Python ones.
    leftmost = positions
    for _ in range((len(first) - 1).bit_length()):
        leftmost = np.minimum(leftmost, leftmost[onward])
        onward = onward[onward]
    cycles_so_far: Indices = (leftmost == positions).cumsum() - 1
    return cycles_so_far[leftmost]


def swap_mutation(order: Indices, rng: Random) -> Indices:
    """Two items change places."""
    i = any_of(len(order), rng)
    j = another(i, len(order), rng)
    mutant = np.array(order)
    mutant[i], mutant[j] = mutant[j], mutant[i]
    return mutant
