"""Variation of orders. Every child is again a permutation."""

from math import prod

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
    child, second = np.array(first, np.intp, order="C"), np.asarray(second, np.intp)
    differ = (child != second).ravel().nonzero()[0]  # any other position is a cycle by itself
    ours, theirs = child.take(differ), second.take(differ)
    odd = in_odd_cycles(differ, ours, theirs, child.shape)
    child.ravel()[differ] = ours + odd * (theirs - ours)  # np.where is slow on a random mask
    return child


def cycle_numbers(first: Indices, second: Indices) -> Indices:
    """Which cycle each position is in. A cycle is a set of positions that hold the same items.

    >>> cycle_numbers(np.array([0, 1, 2, 3, 4]), np.array([1, 0, 3, 4, 2])).tolist()
    [0, 0, 1, 1, 1]
    """
    onward = np.argsort(first)[second].tolist()  # where the first holds what the second has here
    numbers = [-1] * len(onward)
    cycle = 0
    for position in range(len(onward)):
        if numbers[position] < 0:
            while numbers[position] < 0:
                numbers[position] = cycle
                position = onward[position]
            cycle += 1
    return np.array(numbers)


def in_odd_cycles(
    differ: Indices, ours: Indices, theirs: Indices, shape: tuple[int, ...]
) -> Indices:
    """`cycle_numbers % 2` without a slow walk, given where the parents differ and their items there.

    The rows of a table are laid end to end. An entry is a place in these three lists.
    """
    size = shape[-1]
    row_starts = differ // size * size
    entries = np.arange(len(differ))
    entry_of_item = np.empty(prod(shape), dtype=np.intp)
    entry_of_item[row_starts + ours] = entries
    onward = entry_of_item.take(row_starts + theirs)
    leftmost = least_on_cycle(entries, onward, longest=min(size, len(differ)))
    leaders = (leftmost == entries).nonzero()[0]
    # Every position to the left in the row begins a cycle, unless it follows a leader.
    starts = row_starts.take(leaders)
    followers = leaders - np.arange(len(leaders))
    followers -= followers.take(starts.searchsorted(starts))  # those in earlier rows
    odd = np.empty_like(entries)
    odd[leaders] = (differ.take(leaders) - starts - followers) & 1
    return odd.take(leftmost)


def least_on_cycle(values: Indices, onward: Indices, longest: int) -> Indices:
    """For each place, the least value that it meets by going `onward` until it is back.

    Everyone walks round at once, in strides that double: 9 strides for a cycle of 500.

    >>> least_on_cycle(np.array([8, 7, 6, 9]), np.array([2, 3, 0, 1]), longest=4).tolist()
    [6, 7, 6, 7]
    """
    least = np.minimum(values, values.take(onward))
    for _ in range((longest - 1).bit_length() - 1):
        onward = onward.take(onward)
        np.minimum(least, least.take(onward), out=least)
    return least


def swap_mutation(order: Indices, rng: Random) -> Indices:
    """Two items change places."""
    return swapped(order, *two_below(len(order), rng))


def swapped(order: Indices, i: int, j: int) -> Indices:
    mutant = np.array(order)
    mutant[i], mutant[j] = mutant[j], mutant[i]
    return mutant
