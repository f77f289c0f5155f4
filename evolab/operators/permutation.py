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
    from_second = cycle_numbers(first, second) & 1
    return np.asarray(first + from_second * (second - first))  # np.where is slow on a random mask


def cycle_numbers(first: Indices, second: Indices) -> Indices:
    """Which cycle each position is in. A cycle is a set of positions that hold the same items.

    >>> cycle_numbers(np.array([0, 1, 2, 3, 4]), np.array([1, 0, 3, 4, 2])).tolist()
    [0, 0, 1, 1, 1]
    """
    positions = np.arange(len(first))
    differ = (first != second).nonzero()[0]
    # Where the parents agree, a position is its own cycle; so follow only the rest.
    place_in_first = np.empty_like(positions)
    leftmost = positions.copy()
    place_in_first[first.take(differ)] = positions[: len(differ)]
    leftmost[differ] = least_on_cycle(differ, onward=place_in_first.take(second.take(differ)))
    starts = (leftmost == positions).nonzero()[0]
    numbers = np.empty_like(positions)
    numbers[starts] = positions[: len(starts)]
    return numbers.take(leftmost)


def least_on_cycle(values: Indices, onward: Indices) -> Indices:
    """For each place, the least value met by following `onward` all the way round.

    Everyone walks at once, in strides that double: 9 array operations for 500 places.

    >>> least_on_cycle(np.array([5, 6, 7, 8]), onward=np.array([2, 3, 0, 1])).tolist()
    [5, 6, 5, 6]
    """
    for _ in range((len(values) - 1).bit_length()):
        values = np.minimum(values, values.take(onward))
        onward = onward.take(onward)
    return values


def swap_mutation(order: Indices, rng: Random) -> Indices:
    """Two items change places."""
    i = any_of(len(order), rng)
    j = another(i, len(order), rng)
    mutant = np.array(order)
    mutant[i], mutant[j] = mutant[j], mutant[i]
    return mutant
