"""SPEA2: fitness from who dominates you and how near your neighbours are; thin out one at a time.

Eckart Zitzler, Marco Laumanns and Lothar Thiele, "SPEA2: Improving the Strength Pareto Evolutionary
Algorithm".
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from evolab.algorithms.phases import Criterion, select, vary
from evolab.arrays import Floats, Indices, distances
from evolab.operators.variation import Operator, Variation
from evolab.options import whole_number
from evolab.pareto import dominance, normalised
from evolab.problems import Problem
from evolab.steps import Algorithm, Mark, Phase, Population, Run, Search, Step, Steps, frozen
from evolab.steps.algorithm import takes_several_objectives
from evolab.words import count, number

SPEA2 = Algorithm(
    "SPEA2",
    """
    make N random solutions                           # start
    repeat
      tournaments in the archive: lower fitness wins  # select, tournament
      cross and mutate to make N children             # vary, crossed, copied
      score children and archive: the strengths of    # fitness, scored
        one's dominators, plus a little for density
      the non-dominated are the next archive          # survive
        too few: add the fittest of the rest          # fills up
        too many: drop whoever is nearest another     # truncated
    """,
    check=takes_several_objectives,
    largest_population=2500,
)


def spea2(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 250,
    seed: int | None = None,
    start: Step | None = None,
    archive: int | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
) -> Run:
    """SPEA2, with an `archive` as large as the population unless given.

    Distances are measured with each objective's range as 1, so that its units do not matter.
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        variation = Variation(problem.encoding, crossover, mutation, crossover_rate, mutation_rate)
        members = yield from search.begin(population)
        latest = search.start if isinstance(search.start, Environment) else None
        for _ in search.generations():
            latest = latest or (yield from choose_archive(search, members, members, ends=False))
            elite, score = (
                latest.pool.take(latest.kept),
                Criterion("fitness", latest.fitness[latest.kept]),
            )
            parents = yield from select(
                search, members, 2 * population, score, pool=elite, archive=elite
            )
            members = yield from vary(
                search, members, variation, parents, pool=elite, archive=elite
            )
            latest = yield from choose_archive(search, members, members + elite, ends=True)

    def choose_archive(
        search: Search, members: Population, pool: Population, ends: bool
    ) -> Generator[Step, None, Environment]:
        dominates, size = dominance(pool.costs), archive or population
        raw = dominates.sum(axis=1, dtype=float) @ dominates
        scaled = normalised(pool.costs)
        gaps = distances(scaled, scaled)
        k = min(int(np.sqrt(len(pool))), len(pool) - 1)
        fitness = raw + 1 / (np.partition(gaps, k, axis=1)[:, k] + 2)
        yield Scores(search.now, "fitness", members, pool, fitness)
        kept, drops = fitness.argsort(kind="stable")[:size], []
        if len(best := np.flatnonzero(raw == 0)) > size:
            drops = [(best[i], best[j], gap) for i, j, gap in truncate(gaps[best][:, best], size)]
            kept = np.setdiff1d(best, [row for row, _, _ in drops])
        moment, data = search.end if ends else search.now, (pool, fitness, kept, tuple(drops))
        yield (step := Environment(moment, "survive", members, *data, archive=pool.take(kept)))
        return step

    if archive is not None:
        whole_number("archive", archive, most=2500)
    return Run(evolve, algorithm=SPEA2, function=spea2, **arguments)


def truncate(gaps: Floats, size: int) -> list[tuple[int, int, float]]:
    """Who goes, one by one, with their nearest neighbour and the gap. It uses up the table.

    Of the closest two, the one whose next neighbour is nearer goes, and so on if that ties too.
    """
    np.fill_diagonal(gaps, np.inf)
    nearest, drops = gaps.min(axis=1), []
    for _ in range(len(gaps) - size):
        closest = np.flatnonzero(nearest == nearest.min())
        _, row = min(zip(np.sort(gaps[closest]).tolist(), closest.tolist()))
        drops.append((row, int(gaps[row].argmin()), float(nearest[row])))
        bereaved = np.flatnonzero((gaps[row] == nearest) & (nearest < np.inf))
        gaps[row] = gaps[:, row] = nearest[row] = np.inf
        nearest[bereaved] = gaps[bereaved].min(axis=1)
    return drops


@frozen
class Scores(Phase):
    pool: Population  # the children, then the archive
    fitness: Floats

    def explain(self) -> str:
        return (
            f"All {len(self.pool)} are scored, and lower is better. The {(self.fitness < 1).sum()} that "
            "nothing dominates score below 1, and differ only by how crowded they are."
        )

    def marks(self) -> list[Mark]:
        best = self.fitness < 1
        return [
            Mark("waiting", self.pool.take(~best), "1 or more"),
            Mark("front", self.pool.take(best), "below 1"),
        ]

    def outcomes(self) -> list[str]:
        return ["scored"] * len(self.pool)

    def explain_one(self, index: int) -> str:
        raw, density = divmod(self.fitness[index], 1)
        return (
            f"Solution {self.pool[index].describe()} has {count(len(self._dominators(index)), 'dominator')}, "
            f"whose strengths (how many each dominates) add up to {raw:.0f}. Its density adds {density:.3f}."
        )

    def marks_of(self, index: int) -> list[Mark]:
        return [
            Mark("chosen", self._dominators(index), "dominate it"),
            Mark("mate", self.pool[index], "this one"),
        ]

    def _dominators(self, index: int) -> Population:
        costs = self.pool.costs
        return self.pool.take(
            (costs <= costs[index]).all(axis=1) & (costs < costs[index]).any(axis=1)
        )


@frozen
class Environment(Phase):
    pool: Population
    fitness: Floats
    kept: Indices
    drops: tuple[tuple[int, int, float], ...]  # who, its nearest neighbour, and their distance

    def explain(self) -> str:
        opening = f"For {count(len(self.kept), 'place')} there are {(self.fitness < 1).sum()} non-dominated"
        if self.drops:
            return f"{opening}, so the {len(self.drops)} most crowded are dropped, one at a time."
        return f"{opening}, so all stay, with the fittest {len(self._fillers())} of the rest."

    def marks(self) -> list[Mark]:
        return [Mark("dropped", self.pool.take([row for row, _, _ in self.drops]), "truncated")]

    def outcomes(self) -> list[str]:
        return ["truncated"] * len(self.drops) + ["fills up"] * len(self._fillers())

    def explain_one(self, index: int) -> str:
        if not self.drops:
            row = self._fillers()[index]
            return (
                f"There is still room, and {self.pool[row].describe()} is the fittest of the "
                f"dominated solutions left, at {number(self.fitness[row])}, so it stays."
            )
        row, neighbour, gap = self.drops[index]
        if gap == 0:
            return f"There is more than one copy of {self.pool[row].describe()}, so one goes."
        return (
            f"The closest two left are {self.pool[row].describe()} and {self.pool[neighbour].describe()}, "
            f"{number(gap, 2)} apart. The first is nearer to its other neighbours, so it goes."
        )

    def marks_of(self, index: int) -> list[Mark]:
        if not self.drops:
            return [Mark("kept", self.pool[self._fillers()[index]], "stays")]
        row, neighbour, _ = self.drops[index]
        later = self.pool.take([row for row, _, _ in self.drops[index + 1 :]])
        return [
            Mark("archive", later, ""),
            Mark("dropped", self.pool[row], "goes"),
            Mark("parent", self.pool[neighbour], "its neighbour"),
        ]

    def _fillers(self) -> Indices:
        return self.kept[self.fitness[self.kept] >= 1]
