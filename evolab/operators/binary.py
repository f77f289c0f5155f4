"""Variation of bits. Each takes one solution, or a table with one in each row."""

import numpy as np

from evolab.arrays import Array, Random
from evolab.problems.encodings import Bits, only_for


def one_point_crossover(first: Array, second: Array, rng: Random) -> Array:
    """The first parent's genes up to a random cut, and the second's after it."""
    *rows, size = np.shape(first)
    cuts = 1 + (size - 1) * rng.random((*rows, 1))
    return np.where(np.arange(1, size + 1) <= cuts, first, second)


def uniform_crossover(first: Array, second: Array, rng: Random) -> Array:
    """Each gene from either parent, by the toss of a coin."""
    return np.where(rng.random(np.shape(first)) < 0.5, first, second)


@only_for(Bits)
def bit_flip_mutation(bits: Array, rng: Random, *, rate: float | None = None) -> Array:
    """Each bit flips with chance `rate`; by default, about one in a solution."""
    mutant = np.array(bits, dtype=bool, order="C")
    flips = by_chance(mutant.size, 1 / mutant.shape[-1] if rate is None else rate, rng)
    mutant.reshape(-1)[flips] ^= True
    return mutant


def by_chance(count: int, chance: float, rng: Random) -> Array:
    """Which of `count` things a `chance` befalls. For rare events this beats rolling for each."""
    return np.asarray(rng.choice(count, rng.binomial(count, chance), replace=False, shuffle=False))
