"""NSGA-II: parents and children compete together, by rank first and by elbow room second.

Kalyanmoy Deb, Samir Agrawal, Amrit Pratap and T. Meyarivan, "A Fast Elitist Non-Dominated Sorting
Genetic Algorithm for Multi-Objective Optimization: NSGA-II".
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from evolab import pareto
from evolab.algorithms.phases import Criterion, checked_scores, select, vary
from evolab.algorithms.ranking import Rank
from evolab.arrays import Floats, Indices
from evolab.operators.variation import Operator, Variation
from evolab.options import function_of
from evolab.problems import Problem
from evolab.steps import Algorithm, Mark, Phase, Population, Run, Search, Step, Steps, frozen
from evolab.steps.algorithm import takes_several_objectives
from evolab.words import count, digits_to_tell_apart, number

NSGA2 = Algorithm(
    "NSGA-II",
    """
    make N random solutions                         # start
    repeat
      tournaments: lower rank, then more room       # select, tournament
      cross and mutate to make N children           # vary, crossed, copied
      sort parents and children into fronts         # rank, front
      choose N survivors:                           # survive
        whole fronts, while they fit                # front fits
        from the next, those with most room         # roomy, crowded out
        and nobody from the fronts behind it        # too far behind
    """,
    check=takes_several_objectives,
)


def nsga2(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 250,
    seed: int | None = None,
    start: Step | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
    ranking: Callable[[Floats], ArrayLike] | None = None,
    crowding: Callable[[Floats], ArrayLike] | None = None,
) -> Run:
    """Deb's NSGA-II. `ranking` and `crowding`, given minimised points, replace those of `ev.pareto`.

    >>> import evolab as ev
    >>> [step.kind for step in nsga2(ev.problems.zdt(1), generations=1)]
    ['start', 'select', 'vary', 'rank', 'survive']
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        variation = Variation(problem.encoding, crossover, mutation, crossover_rate, mutation_rate)
        members = yield from search.begin(population)
        if isinstance(earlier := search.start, Survive) and earlier.population is members:
            ranks, room = earlier.ranks[earlier.survivors], earlier.crowding[earlier.survivors]
        else:
            ranks = ranks_of(members)
            room = room_of(members, ranks)
        for _ in search.generations():
            criteria = Criterion("rank", ranks), Criterion("crowding distance", room, True)
            parents = yield from select(search, members, 2 * population, *criteria)
            pool = members + (yield from vary(search, members, variation, parents))
            ranks = ranks_of(pool)
            yield Rank(search.now, "rank", members, pool, ranks)
            room = room_of(pool, ranks)
            survivors = np.lexsort((-room, ranks))[:population]
            members = pool.take(survivors)
            yield Survive(search.end, "survive", members, pool, ranks, room, survivors)
            ranks, room = ranks[survivors], room[survivors]

    def ranks_of(pool: Population) -> Indices:
        if ranking is None:
            return pareto.front_numbers(pool.costs)
        return np.unique(checked_scores(ranking, "ranking", pool.costs), return_inverse=True)[1]

    def room_of(pool: Population, ranks: Indices) -> Floats:
        """Crowding distances within each front, as far as the last one that can have survivors."""
        room = np.zeros(len(pool))
        for rank in range(np.sort(ranks)[population - 1] + 1):
            costs = pool.costs[front := ranks == rank]
            room[front] = (
                checked_scores(crowding, "crowding", costs) if crowding else pareto.crowding(costs)
            )
        return room

    for name in "ranking", "crowding":
        if arguments[name] is not None:
            function_of(name, arguments[name], "points")
    return Run(evolve, algorithm=NSGA2, function=nsga2, **arguments)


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
        whole, size = int((self.ranks < last).sum()), int((self.ranks == last).sum())
        places = len(self.survivors) - whole
        if places == size:
            return f"The first {count(last + 1, 'front')} exactly fill the {len(self.survivors)} places."
        return (
            f"Whole fronts take {whole} of the places. "
            * bool(whole)
            + f"Front {last} has {size} members for {count(places, 'place')}, so those with the "
            "largest crowding distance survive."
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
        name, rank = self._name(index).capitalize(), self.ranks[index]
        who = f"{name} {self.pool[index].describe()} is in front {rank}"
        kind = self.outcomes()[index]
        if kind == "front fits":
            return f"{who}, which fits whole, so it survives."
        if kind == "too far behind":
            return f"{who}, and the places run out in front {self.last_front}, so it is dropped."
        room, least = self.crowding[index], self.crowding[self.survivors[-1]]
        digits = digits_to_tell_apart([room], [least])
        fate = "survives" if kind == "roomy" else "loses the tie" if room == least else "is dropped"
        return (
            f"{who}, which does not fit whole. Its crowding distance is {number(room, digits)} and "
            f"the last place takes {number(least, digits)}, so it {fate}."
        )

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
