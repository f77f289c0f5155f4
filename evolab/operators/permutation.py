"""Variation of orders. Every child is again a permutation."""

import numpy as np

from evolab.arrays import Indices, Random
from evolab.operators.selection import two_below
from evolab.problems.encodings import Orders, only_for


@only_for(Orders)
def cycle_crossover(first: Indices, second: Indices, rng: "Random | None" = None) -> Indices:
    """Every item keeps the position it has in one parent; cycles come from each parent in turn.

    It takes two orders, or two tables with one in each row.

    >>> cycle_crossover([0, 1, 2, 3, 4], [1, 0, 3, 4, 2]).tolist()
    [0, 1, 3, 4, 2]
    """
    first, second = np.asarray(first), np.asarray(second)
    from_second = cycle_numbers(first, second) & 1
    return np.asarray(first + from_second * (second - first))  # np.where is slow on a random mask


def cycle_numbers(first: Indices, second: Indices) -> Indices:
    """Which cycle each position is in. A cycle is a set of positions that hold the same items.

    >>> cycle_numbers(np.array([0, 1, 2, 3, 4]), np.array([1, 0, 3, 4, 2])).tolist()
    [0, 0, 1, 1, 1]
    """
    size = first.shape[-1]
    if first.ndim == 2:  # lay the rows end to end, each with items of its own
        offsets = np.arange(0, first.size, size)[:, None]
        first, second = first + offsets, second + offsets
    leftmost = leftmost_on_cycle(first.ravel(), second.ravel(), longest=size).reshape(first.shape)
    begins_a_cycle = leftmost == np.arange(first.size).reshape(first.shape)
    return np.asarray(begins_a_cycle.cumsum(axis=-1).take(leftmost) - 1)


def leftmost_on_cycle(first: Indices, second: Indices, longest: int) -> Indices:
    """For each position, the first position of its cycle.

    Everyone walks round at once, in strides that double: 9 strides for a cycle of 500.

    >>> leftmost_on_cycle(np.array([0, 1, 2, 3]), np.array([2, 3, 0, 1]), longest=4).tolist()
    [0, 1, 0, 1]
    """
    leftmost = np.arange(len(first))
    differ = (first != second).nonzero()[0]  # any other position is a cycle by itself
    place_in_first = np.empty_like(leftmost)
    place_in_first[first.take(differ)] = np.arange(len(differ))
    onward = place_in_first.take(second.take(differ))
    least = differ
    for _ in range((min(longest, len(differ)) - 1).bit_length()):
        least = np.minimum(least, least.take(onward))
        onward = onward.take(onward)
    leftmost[differ] = least
    return leftmost


def swap_mutation(order: Indices, rng: Random) -> Indices:
    """Two items change places."""
    return swapped(order, *two_below(len(order), rng))


def swapped(order: Indices, i: int, j: int) -> Indices:
    mutant = np.array(order)
    mutant[i], mutant[j] = mutant[j], mutant[i]
    return mutant
