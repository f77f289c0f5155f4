"""SPEA2: fitness from who dominates you and how near your neighbours are; thin out one at a time.

Eckart Zitzler, Marco Laumanns and Lothar Thiele, "SPEA2: Improving the Strength Pareto Evolutionary
Algorithm".
"""

from __future__ import annotations

from collections.abc import Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from evolab.algorithms.parts.breeding import variation_of
from evolab.algorithms.parts.phases import Criterion, select, vary
from evolab.arrays import Floats, Indices, distances
from evolab.operators.variation import Operator
from evolab.options import whole_number
from evolab.pareto import dominance, normalised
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
    described,
    frozen,
    runs_of,
)
from evolab.steps.algorithm import takes_several_objectives
from evolab.words import count, number

SPEA2 = Algorithm(
    "SPEA2",
    """
    make N random solutions; archive the best         # start
    repeat
      tournaments in the archive: lower fitness wins  # select, tournament
      cross and mutate to make N children             # vary, crossed, copied, crossover, mutation
      score children and archive: the strengths of    # fitness, scored
        one's dominators, plus a little for density
      the non-dominated are the next archive          # survive
        too few: add the fittest of the rest          # fills up
        too many: drop whoever is nearest another     # truncated
    """,
    check=takes_several_objectives,
    largest_population=2500,
)


def evolve(search: Search, size: int, capacity: int) -> Steps:
    variation = variation_of(search)
    members = yield from search.begin(size)
    elite = search.first_archive
    fitness: Floats | None = search.recall("elite_fitness", None)
    for _ in search.generations():
        if elite is None or fitness is None:  # the first time: archive the best
            scores, gaps = yield from score(search, members, pool=members)
            elite, fitness = yield from next_archive(search, scores, gaps, capacity, last=False)
        by_fitness = Criterion("fitness", fitness)
        parents = yield from select(
            search, members, 2 * size, by_fitness, pool=elite, archive=elite
        )
        members = yield from vary(search, members, variation, parents, pool=elite, archive=elite)
        scores, gaps = yield from score(search, members, pool=members + elite)
        elite, fitness = yield from next_archive(search, scores, gaps, capacity, last=True)


@runs_of(SPEA2)
def spea2(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 250,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    archive: int | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
    avoid_copies: bool = True,
) -> Loop:
    """SPEA2, with an `archive` as large as the population unless given.

    Distances are measured with each objective's range as 1, so that its units do not matter.
    `avoid_copies` breeds a child again if it copies a member. Real vectors are not checked.
    """
    if archive is not None:
        whole_number("archive", archive, most=2500)
    return partial(evolve, size=population, capacity=archive or population)


def score(
    search: Search, members: Population, pool: Population
) -> Generator[Step, None, tuple[Scores, Floats]]:
    """Returns the step, and the distance between every two in the pool."""
    dominates = dominance(pool.costs)
    strength = dominates.sum(axis=1, dtype=float)
    raw_fitness = strength @ dominates
    scaled = normalised(pool.costs)
    k = min(int(np.sqrt(len(pool))), len(pool) - 1)
    gaps = distances(scaled, scaled)
    density = 1 / (np.partition(gaps, k, axis=1)[:, k] + 2)  # by the k-th nearest neighbour
    scores = Scores(search.now, "fitness", members, pool=pool, fitness=raw_fitness + density)
    yield scores
    return scores, gaps


def next_archive(
    search: Search, scores: Scores, gaps: Floats, capacity: int, last: bool
) -> Generator[Step, None, tuple[Population, Floats]]:
    """Returns the archive and its fitness. `last` says that this ends the generation."""
    pool = scores.pool
    fitness = scores.fitness
    best = np.flatnonzero(fitness < 1)  # the non-dominated
    if len(best) <= capacity:
        drops = []
        kept = fitness.argsort(kind="stable")[:capacity]
    else:
        drops = [drop.among(best) for drop in truncate(gaps[best][:, best], capacity)]
        kept = np.setdiff1d(best, [drop.row for drop in drops])
    elite = pool.take(kept)
    search.keep(elite_fitness=fitness[kept])
    yield Environment(
        search.end if last else search.now,
        "survive",
        scores.population,
        archive=elite,
        pool=pool,
        fitness=fitness,
        kept=kept,
        drops=tuple(drops),
    )
    return elite, fitness[kept]


class Drop(NamedTuple):
    row: int
    neighbour: int  # its nearest
    gap: float
    tied: bool  # with that neighbour, which is just as near to all the others

    def among(self, rows: Indices) -> Drop:
        return Drop(rows[self.row], rows[self.neighbour], self.gap, self.tied)


def truncate(gaps: Floats, size: int) -> list[Drop]:
    """Who goes, one by one. It uses up the table.

    Of the closest two, the one whose next neighbour is nearer goes, and so on if that ties too.
    """
    np.fill_diagonal(gaps, np.inf)
    nearest = gaps.min(axis=1)
    drops = []
    for _ in range(len(gaps) - size):
        closest = np.flatnonzero(nearest == nearest.min())
        neighbourhoods = dict(zip(closest.tolist(), np.sort(gaps[closest]).tolist()))
        row = min(neighbourhoods, key=neighbourhoods.__getitem__)
        neighbour = int(gaps[row].argmin())
        tied = neighbourhoods[row] == neighbourhoods[neighbour]
        drops.append(Drop(row, neighbour, float(nearest[row]), tied))
        bereaved = np.flatnonzero((gaps[row] == nearest) & (nearest < np.inf))
        gaps[row] = gaps[:, row] = np.inf
        nearest[row] = np.inf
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
    drops: tuple[Drop, ...]

    def explain(self) -> str:
        opening = f"For {count(len(self.kept), 'place')} there are {(self.fitness < 1).sum()} non-dominated"
        if self.drops:
            return f"{opening}, so the {len(self.drops)} most crowded are dropped, one at a time."
        return f"{opening}, so all stay, with the fittest {len(self._fillers())} of the rest."

    def marks(self) -> list[Mark]:
        return [Mark("dropped", self.pool.take([drop.row for drop in self.drops]), "truncated")]

    def outcomes(self) -> list[str]:
        return ["truncated"] * len(self.drops) + ["fills up"] * len(self._fillers())

    def explain_one(self, index: int) -> str:
        if not self.drops:
            row = self._fillers()[index]
            return (
                f"There is still room, and {self.pool[row].describe()} is the fittest of the "
                f"dominated solutions left, at {number(self.fitness[row])}, so it stays."
            )
        drop = self.drops[index]
        loser, neighbour = self.pool[drop.row], self.pool[drop.neighbour]
        first, second = described(loser, neighbour)
        if loser.objectives == neighbour.objectives:
            return f"There is more than one copy of {first}, so one goes."
        if loser.violation:
            return f"{first} and {second} break the constraints by as much, so the first goes."
        if drop.tied:
            verdict = "Their other neighbours are equally near, so the first goes"
        else:
            verdict = "The first is nearer to its other neighbours, so it goes"
        return (
            f"The closest two left are {first} and {second}, {number(drop.gap, 2)} apart with each "
            f"objective's range as 1. {verdict}."
        )

    def marks_of(self, index: int) -> list[Mark]:
        if not self.drops:
            return [Mark("kept", self.pool[self._fillers()[index]], "stays")]
        row, neighbour, _, _ = self.drops[index]
        later = self.pool.take([drop.row for drop in self.drops[index + 1 :]])
        return [
            Mark("archive", later, ""),
            Mark("dropped", self.pool[row], "goes"),
            Mark("parent", self.pool[neighbour], "its neighbour"),
        ]

    def _fillers(self) -> Indices:
        return self.kept[self.fitness[self.kept] >= 1]
