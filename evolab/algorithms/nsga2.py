"""NSGA-II: parents and children compete together, by rank first and by elbow room second.

Kalyanmoy Deb, Samir Agrawal, Amrit Pratap and T. Meyarivan, "A Fast Elitist Non-Dominated Sorting
Genetic Algorithm for Multi-Objective Optimization: NSGA-II".
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from evolab import pareto
from evolab.algorithms.parts.breeding import variation_of
from evolab.algorithms.parts.hooks import Scorer, checked_scorer
from evolab.algorithms.parts.phases import Criterion, select, vary
from evolab.algorithms.parts.ranking import sort_into_fronts
from evolab.arrays import Floats, Indices
from evolab.operators.variation import Operator
from evolab.problems import Problem
from evolab.steps import (
    Algorithm,
    Loop,
    Mark,
    Phase,
    Population,
    Search,
    Solutions,
    Step,
    Steps,
    frozen,
    runs_of,
)
from evolab.steps.algorithm import takes_several_objectives
from evolab.words import count, digits_to_tell_apart, number

Ranking = Callable[[Floats], Indices]

NSGA2 = Algorithm(
    "NSGA-II",
    """
    make N random solutions                         # start
    repeat
      tournaments: lower rank, then more room       # select, tournament
      cross and mutate to make N children           # vary, crossed, copied, crossover, mutation
      sort parents and children into fronts         # rank, front
      choose N survivors:                           # survive
        whole fronts, while they fit                # front fits
        from the next, those with most room         # roomy, crowded out
        and nobody from the fronts behind it        # too far behind
    """,
    check=takes_several_objectives,
)


def evolve(search: Search, size: int, ranking: Ranking, crowding: Scorer) -> Steps:
    variation = variation_of(search)
    members = yield from search.begin(size)
    ranks, room = first_standing(search, members, ranking, crowding)
    for _ in search.generations():
        by_rank = Criterion("rank", ranks)
        by_room = Criterion("crowding distance", room, more_is_better=True)
        parents = yield from select(search, members, 2 * size, by_rank, by_room)
        children = yield from vary(search, members, variation, parents)
        pool = members + children
        ranks = yield from sort_into_fronts(search, members, pool, ranking=ranking)
        room = room_in_fronts(pool, ranks, size, crowding)
        survivors = np.lexsort((-room, ranks))[:size]  # by rank; within a rank, most room first
        members = pool.take(survivors)
        search.keep(standing=(ranks[survivors], room[survivors]))
        yield Survive(
            search.end,
            "survive",
            members,
            pool=pool,
            ranks=ranks,
            crowding=room,
            survivors=survivors,
        )
        ranks, room = ranks[survivors], room[survivors]


@runs_of(NSGA2)
def nsga2(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 250,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
    ranking: Callable[[Floats], ArrayLike] | None = None,
    crowding: Callable[[Floats], ArrayLike] | None = None,
    avoid_copies: bool = True,
) -> Loop:
    """Deb's NSGA-II. `ranking` and `crowding`, given minimised points, replace those of `ev.pareto`.

    `avoid_copies` breeds a child again if it copies a member. Real vectors are not checked.

    >>> import evolab as ev
    >>> [step.kind for step in nsga2(ev.problems.zdt(1), generations=1)]
    ['start', 'select', 'vary', 'rank', 'survive']
    """
    return partial(
        evolve,
        size=population,
        ranking=pareto.front_numbers if ranking is None else own_ranking(ranking),
        crowding=pareto.crowding
        if crowding is None
        else checked_scorer("crowding", crowding, "points"),
    )


def room_in_fronts(pool: Population, ranks: Indices, places: int, crowding: Scorer) -> Floats:
    """Crowding distances within each front, as far as the last one that can have survivors."""
    room = np.zeros(len(pool))
    last_front = np.sort(ranks)[places - 1]
    for rank in range(last_front + 1):
        front = (ranks == rank).nonzero()[0]
        room[front] = crowding(pool.costs.take(front, axis=0))
    return room


def first_standing(
    search: Search, members: Population, ranking: Ranking, crowding: Scorer
) -> tuple[Indices, Floats]:
    """Ranks and room for the first tournaments. Survivors keep those that they had in their pool."""
    ranks, room = search.recall("standing", (np.empty(0, dtype=np.intp), np.empty(0)))
    if len(ranks) != len(members):
        ranks = ranking(members.costs)
        room = room_in_fronts(members, ranks, len(members), crowding)
    return ranks, room


def own_ranking(ranking: Callable[[Floats], ArrayLike]) -> Ranking:
    """A student's ranks may be any numbers, so number them 0, 1, 2, ..."""
    scores = checked_scorer("ranking", ranking, "points")
    return lambda costs: np.unique(scores(costs), return_inverse=True)[1]


@frozen
class Survive(Phase):
    pool: Population  # parents, then children
    ranks: Indices
    crowding: Floats
    survivors: Indices  # rows of the pool, best first

    @property
    def last_front(self) -> int:
        return int(self.ranks[self.survivors[-1]])

    def explain(self) -> str:
        last = self.last_front
        whole = int((self.ranks < last).sum())
        size = int((self.ranks == last).sum())
        places = len(self.survivors) - whole
        if places == size:
            fronts = (
                f"The first {last + 1} fronts exactly fill" if last else "Front 0 exactly fills"
            )
            return f"{fronts} the {len(self.survivors)} places."
        opening = f"Whole fronts take {whole} of the places. " if whole else ""
        return (
            f"{opening}Front {last} has {size} members for {count(places, 'place')}, so those "
            "with the largest crowding distance survive."
        )

    def marks(self) -> list[Mark]:
        gone = np.isin(np.arange(len(self.pool)), self.survivors, invert=True)
        return [
            Mark("dropped", self.pool.take(gone), "dropped"),
            Mark("kept", self.population, "survivors"),
        ]

    def outcomes(self) -> list[str]:
        contested = self.ranks == self.last_front
        kinds = np.where(contested, "crowded out", "too far behind")
        kinds[self.survivors] = "front fits"
        if (kinds == "crowded out").any():
            kinds[self.survivors[contested[self.survivors]]] = "roomy"
        return [str(kind) for kind in kinds]

    def explain_one(self, index: int) -> str:
        name = self._name(index).capitalize()
        rank = self.ranks[index]
        who = f"{name} {self.pool[index].describe()} is in front {rank}"
        kind = self.outcomes()[index]
        if kind == "front fits":
            return f"{who}, which fits whole, so it survives."
        if kind == "too far behind":
            return f"{who}, and the places run out in front {self.last_front}, so it is dropped."
        room = self.crowding[index]
        least = self.crowding[self.survivors[-1]]
        digits = digits_to_tell_apart([room], [least])
        if kind == "roomy":
            fate = "survives"
        else:
            fate = "loses the tie" if room == least else "is dropped"
        return (
            f"{who}, which does not fit whole. Its crowding distance is {number(room, digits)} and "
            f"the last survivor's is {number(least, digits)}, so it {fate}."
            + self._on_copies(index)
        )

    def _on_copies(self, index: int) -> str:
        """Why a point can have little room, even at an end of its front."""
        copies = int((self.pool.costs == self.pool.costs[index]).all(axis=1).sum()) - 1
        if not copies or self.crowding[index] == np.inf or self.options["crowding"]:
            return ""
        return f" It is one of {copies + 1} with the same score, and a copy counts as a neighbour."

    def marks_of(self, index: int) -> list[Mark]:
        front = np.flatnonzero(self.ranks == self.ranks[index])
        marks = [Mark("front 0", self.pool.take(front), "its front")]
        in_order = front[self.pool.costs[front, 0].argsort(kind="stable")].tolist()
        if self.ranks[index] == self.last_front and index in in_order[1:-1]:
            at = in_order.index(index)
            marks.append(
                Mark("box", self.pool.objectives[[in_order[at - 1], in_order[at + 1]]], "its room")
            )
        return [*marks, Mark("parent", self.pool[index], self._name(index))]

    def _name(self, index: int) -> str:
        return "parent" if index < len(self.pool) / 2 else "child"
