"""The random numbers of a crossover and a mutation, drawn before the parents are known.

NumPy takes hardly longer over a table than over one row. So whatever does not depend on the
parents is worked out for a whole litter at once. The numbers are drawn in the order in which the
operators would draw them, so the children are exactly those that the operators would make.
"""

from abc import ABC, abstractmethod

import numpy as np

from evolab.arrays import Array, Floats, Random
from evolab.operators import real
from evolab.operators.permutation import cycle_crossover, swapped
from evolab.operators.selection import two_below
from evolab.operators.variation import Variation
from evolab.problems.encodings import Orders, Reals


class Luck(ABC):
    """Of a litter, whose children are numbered from 0."""

    @abstractmethod
    def draw(self, rng: Random) -> None:
        """For one more child."""

    @abstractmethod
    def settle(self) -> None:
        """Once all have been drawn for."""

    @abstractmethod
    def cross(self, which: int | slice, first: Array, second: Array) -> Array:
        """One child's parents, or tables with a row for each of several children."""

    @abstractmethod
    def mutate(self, which: int | slice, crossed: Array) -> Array:
        """Likewise, one child or a table."""


def luck_for(variation: Variation) -> Luck | None:
    """None for a user's operators, and for those that look at the parents before they draw."""
    encoding = variation.encoding
    if variation.is_usual and variation.mutation_rate > 0 and isinstance(encoding, Reals):
        return LuckOfReals(encoding, variation.mutation_rate)
    if variation.is_usual and variation.mutation_rate == 1 and type(encoding) is Orders:
        return LuckOfOrders(encoding)
    return None


class LuckOfOrders(Luck):
    """Cycle crossover needs none, and a swap needs two places."""

    def __init__(self, encoding: Orders) -> None:
        self._size = encoding.size
        self._swaps: list[tuple[int, int]] = []

    def draw(self, rng: Random) -> None:
        self._swaps.append(two_below(self._size, rng))

    def settle(self) -> None:
        pass

    def cross(self, which: int | slice, first: Array, second: Array) -> Array:
        return cycle_crossover(first, second)

    def mutate(self, which: int | slice, crossed: Array) -> Array:
        if isinstance(which, int):
            return swapped(crossed, *self._swaps[which])
        rows = np.arange(len(crossed))[:, None]
        places = np.array(self._swaps[which])
        mutants = crossed.copy()
        mutants[rows, places] = crossed[rows, places[:, ::-1]]
        return mutants


class LuckOfReals(Luck):
    """Of SBX and polynomial mutation: three numbers for each gene, and one more if it mutates."""

    def __init__(self, encoding: Reals, rate: float) -> None:
        self._encoding = encoding
        self._rate = np.array(rate)  # NumPy compares with this quicker than with a float
        self._for_genes: list[Floats] = []
        self._for_moves: list[float] = []

    def draw(self, rng: Random) -> None:
        numbers = rng.random((3, self._encoding.size))
        self._for_genes.append(numbers)
        for _ in (numbers[2] < self._rate).nonzero()[0].tolist():
            self._for_moves.append(rng.random())

    def settle(self) -> None:
        luck, choice, chance = np.array(self._for_genes).swapaxes(0, 1)
        self._stays = choice >= 0.5
        self._spreads = real.spreads(luck, choice, real.CROSSOVER_ETA)
        self._moves = np.zeros(chance.shape)
        shifts = real.shifts(np.array(self._for_moves), real.MUTATION_ETA)
        self._moves[chance < self._rate] = shifts
        self._moves *= self._encoding.span

    def cross(self, which: int | slice, first: Array, second: Array) -> Array:
        crossed = real.spread_about(first, second, self._spreads[which])
        np.putmask(crossed, self._stays[which], first)
        return crossed

    def mutate(self, which: int | slice, crossed: Array) -> Array:
        return self._encoding.confine(crossed + self._moves[which])
