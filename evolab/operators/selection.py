"""Choosing parents."""

import numpy as np

from evolab.arrays import Floats, Indices, Random


def any_of(count: int, rng: Random) -> int:
    """A number below `count`. For one number, this is ten times quicker than rng.integers."""
    return int(rng.random() * count)


def another(one: int, count: int, rng: Random) -> int:
    """Any number below `count` except `one`."""
    return (one + 1 + any_of(count - 1, rng)) % count


def two_below(count: int, rng: Random) -> tuple[int, int]:
    """Two different numbers."""
    one = any_of(count, rng)
    return one, another(one, count, rng)


def two_of(choices: Indices, rng: Random) -> tuple[int, int]:
    """Two different entries."""
    one, other = two_below(len(choices), rng)
    return choices.item(one), choices.item(other)


def binary_tournaments(scores: Floats, count: int, rng: Random) -> tuple[Indices, Indices]:
    """The winners and losers of `count` contests between two members drawn with replacement.

    `scores` has a row for each criterion, and less is better. Later rows break ties.
    """
    drawn = rng.integers(scores.shape[1], size=2 * count)
    one, other = drawn.astype(np.intp).reshape(2, count)  # in a browser, `take` wants 32 bits
    upset = np.zeros(count, dtype=bool)  # does the other win?
    for score in scores[::-1]:
        ones, others = score.take(one), score.take(other)
        upset = (others < ones) | (upset & (others == ones))
    return np.where(upset, other, one), np.where(upset, one, other)


def proportional(fitness: Floats, count: int, rng: Random) -> Indices:
    """Baker's stochastic universal sampling: each gets its share of `count`, to within one."""
    wheel = np.cumsum(fitness if fitness.any() else np.ones(len(fitness)))
    pointers = (rng.random() + np.arange(count)) * wheel[-1] / count
    return rng.permutation(np.minimum(wheel.searchsorted(pointers, "right"), len(wheel) - 1))
