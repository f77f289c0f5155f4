"""The sort into fronts, as a phase: FPGA calls it FIA, and NSGA-II the fast non-dominated sort."""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import cached_property
from string import ascii_uppercase

import numpy as np

from evolab.arrays import Floats, Indices, read_only
from evolab.pareto import covers, front_numbers
from evolab.steps import Mark, Phase, Population, Search, Step, frozen
from evolab.words import are, count, listed

FEW = 14  # up to here, the picture has room for everyone's count


def sort_into_fronts(
    search: Search,
    population: Population,
    pool: Population,
    *,
    archive: Population | None = None,
    ranking: Callable[[Floats], Indices] = front_numbers,
) -> Generator[Step, None, Indices]:
    """Returns the rank of each member of the `pool`."""
    ranks = ranking(pool.costs)
    yield Rank(search.now, "rank", population, archive=archive, pool=pool, ranks=ranks)
    return ranks


@frozen
class Rank(Phase):
    pool: Population
    ranks: Indices

    @cached_property
    def sizes(self) -> list[int]:
        return [int(size) for size in np.bincount(self.ranks)]

    def dominators_left(self, front: int) -> Indices:
        """Everyone's count of dominators, once the fronts before this one have been taken away."""
        costs = self.pool.costs
        left = costs[self.ranks >= front]
        return read_only((covers(left, costs) & ~covers(costs, left).T).sum(axis=0))

    def explain(self) -> str:
        first_few = f"{', '.join(map(str, self.sizes[:6]))} and so on"
        return (
            f"{count(len(self.pool), 'solution')} {are(len(self.pool))} sorted into "
            f"{count(len(self.sizes), 'front')}, "
            "holding "
            f"{listed(self.sizes) if len(self.sizes) <= 6 else first_few}.{self._on_constraints(self.pool)}"
        )

    def marks(self) -> list[Mark]:
        return [*self._fronts(range(min(len(self.sizes), 4))), self._rest(4, "later fronts")]

    def outcomes(self) -> list[str]:
        return ["front"] * len(self.sizes)

    def explain_one(self, index: int) -> str:
        who = count(self.sizes[index], "solution")
        waiting = f"That leaves {sum(self.sizes[index + 1 :]) or 'nobody'} waiting."
        if index == 0:
            return f"Everyone counts their dominators. Front 0 is the {who} whose count is 0. {waiting}"
        return (
            f"Front {index - 1} is taken away, and all whom it dominated count down. That brings "
            f"{who} to 0: front {index}. {waiting}"
        )

    def marks_of(self, index: int) -> list[Mark]:
        marks = [
            *self._fronts(range(max(index - 3, 0), index + 1)),
            self._rest(index + 1, "waiting"),
        ]
        if len(self.pool) <= FEW:
            counts = self.dominators_left(index)
            rows = np.flatnonzero(self.ranks >= index).tolist()
            marks += [
                Mark("note", self.pool[row], f"{ascii_uppercase[row]}: count {counts[row]}")
                for row in rows
            ]
        return marks

    def _fronts(self, numbers: range) -> list[Mark]:
        return [
            Mark(f"front {k % 6}", self.pool.take(self.ranks == k), f"front {k}") for k in numbers
        ]

    def _rest(self, first: int, name: str) -> Mark:
        return Mark("waiting", self.pool.take(self.ranks >= first), name)
