"""Making one child at a time, at not much more than the price of making many at once.

    for first, second in nursery.expecting(couples, members):
        birth = nursery.cross_and_mutate(members[first].solution, members[second].solution)

The nursery reads the couples a litter ahead, draws each child's luck, and breeds them all in one
go. If a parent is replaced before its turn, that child is bred again, with the same luck. So the
run is exactly what it would be without a nursery. A user's own operators and objectives are called
once for each child, when its turn comes.
"""

from collections.abc import Iterator
from itertools import islice
from typing import TypeVar

import numpy as np

from evolab.algorithms.parts.breeding import born, variation_of
from evolab.algorithms.parts.making import Birth
from evolab.arrays import Array
from evolab.operators.luck import Luck, luck_for
from evolab.steps import Roster, Search

Plan = TypeVar("Plan")
MOST_GENES = 20_000  # in a litter; larger tables outgrow the processor's cache


class Nursery:
    def __init__(self, search: Search) -> None:
        self.search = search
        self.variation = variation_of(search)
        self.draws_ahead = luck_for(self.variation) is not None
        self._litter_size = max(MOST_GENES // self.variation.encoding.size, 1)
        self._luck: Luck | None = None
        self._turn = 0  # in the litter
        self._expected: list[Birth] = []

    def expecting(
        self, couples: Iterator[tuple[int, int]], members: Roster
    ) -> Iterator[tuple[int, int]]:
        """Each couple of slots in turn. Make one child for each."""
        for litter in self._litters(couples):
            if self._luck:
                firsts = [members[first].solution for first, _ in litter]
                seconds = [members[second].solution for _, second in litter]
                crosses = self._luck.cross(slice(None), np.array(firsts), np.array(seconds))
                children = self.search.foresee(self._luck.mutate(slice(None), crosses))
                self._expected = list(map(Birth, firsts, seconds, crosses, children))
            yield from self._in_turn(litter)

    def drawing_for(self, plans: Iterator[Plan]) -> Iterator[Plan]:
        """As `expecting`, for plans that do not yet say who the parents are."""
        for litter in self._litters(plans):
            yield from self._in_turn(litter)

    def cross_and_mutate(self, first: Array, second: Array) -> Birth:
        if self._luck is None:
            return born(self.variation, first, second, self.search.rng)
        expected = self._expected[self._turn] if self._expected else None
        if expected and expected.first is first and expected.second is second:
            return expected
        crossed = self._luck.cross(self._turn, first, second)
        return Birth(first, second, crossed, self._luck.mutate(self._turn, crossed))

    def copy_and_mutate(self, first: Array, second: Array) -> Birth:
        """For a couple whose luck has been drawn, but which is not crossed after all."""
        assert self._luck is not None
        return Birth(first, second, first, self._luck.mutate(self._turn, first), crossed=False)

    def _in_turn(self, litter: list[Plan]) -> Iterator[Plan]:
        for turn, plan in enumerate(litter):
            self._turn = turn
            yield plan

    def _litters(self, plans: Iterator[Plan]) -> Iterator[list[Plan]]:
        """A plan may draw random numbers too, so each child's luck is drawn right after its own."""
        while True:
            luck = luck_for(self.variation)
            litter = []
            for plan in islice(plans, self._litter_size if luck else 1):
                litter.append(plan)
                if luck:
                    luck.draw(self.search.rng)
            if not litter:
                return
            if luck:
                luck.settle()
            self._luck = luck
            yield litter
