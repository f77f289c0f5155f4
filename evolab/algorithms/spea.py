"""SPEA (1999): the archive hands out the fitness, and is kept small by clustering.

Eckart Zitzler and Lothar Thiele, "Multiobjective Evolutionary Algorithms: A Comparative Case Study
and the Strength Pareto Approach".
"""

from __future__ import annotations

from collections.abc import Generator

import numpy as np

from evolab.algorithms.phases import Criterion, Renewed, select, vary, zitzler_variation
from evolab.algorithms.repair import repairs
from evolab.archives import Unbounded
from evolab.archives.clustering import Cluster, clusters, representative
from evolab.arrays import Floats, Mask
from evolab.operators.variation import Operator
from evolab.options import whole_number
from evolab.pareto import covers, first_front
from evolab.problems import Problem
from evolab.steps import Algorithm, Mark, Phase, Population, Run, Search, Step, Steps, frozen
from evolab.steps.algorithm import takes_several_objectives
from evolab.words import count, number

SPEA = Algorithm(
    "SPEA",
    """
    make N random solutions; archive the best       # start
    repeat
      give everyone a fitness, lower is better:     # fitness
        in the archive, the share that it covers    # strength
        else 1 + the strengths that cover it        # covered
      tournaments among population and archive      # select, tournament
      cross and mutate to make N children           # vary, crossed, copied
      repair overloaded knapsacks                   # repair, repaired, fits, drop item
      offer each non-dominated child                # rejected, displaces, accepted
      if the archive is too large, cluster it,      # cluster
        and keep one member of each cluster         # representative
      the children are the new population           # generation
    """,
    check=takes_several_objectives,
    largest_population=5000,
)


def spea(
    problem: Problem,
    *,
    population: int = 160,
    generations: int = 500,
    seed: int | None = None,
    start: Step | None = None,
    archive: int = 40,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.8,
    mutation_rate: float | None = None,
) -> Run:
    """The strength Pareto evolutionary algorithm. Its result is its archive.

    Bits flip with chance 0.01 unless told otherwise.
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        variation = zitzler_variation(problem, crossover, mutation, crossover_rate, mutation_rate)
        members = yield from search.begin(population)
        elite = search.start.archive if search.start else None
        for _ in search.generations():
            elite = elite or (yield from update(search, members, None))
            covered = covers(elite.costs, members.costs)
            strength = covered.sum(axis=1) / (population + 1)
            fitness = np.concatenate([1 + (strength[:, None] * covered).sum(axis=0), strength])
            yield Strength(search.now, "fitness", members, covered, fitness, archive=elite)
            pool, score = members + elite, Criterion("fitness", fitness)
            parents = yield from select(
                search, members, 2 * population, score, pool=pool, archive=elite
            )
            members = yield from vary(search, members, variation, parents, pool=pool, archive=elite)
            yield from repairs(search, members, elite)
            elite = yield from update(search, members, elite)
            yield Renewed(search.end, "generation", members, archive=elite)

    def update(
        search: Search, members: Population, elite: Population | None
    ) -> Generator[Step, None, Population]:
        growing = Unbounded()
        growing.take_over(elite)
        yield from growing.admit_all(search, members.take(first_front(members.costs)), members)
        crowd = growing.members
        assert crowd is not None
        if len(crowd) <= archive:
            return crowd
        groups = clusters(crowd.costs, archive)
        kept = np.array([representative(crowd.costs, group) for group in groups])
        elite = crowd.take(kept)
        yield Cluster(
            search.now, "cluster", members, crowd, (*map(tuple, groups),), kept, archive=elite
        )
        return elite

    whole_number("archive", archive, most=5000)
    return Run(evolve, algorithm=SPEA, function=spea, **arguments)


@frozen
class Strength(Phase):
    covered: Mask  # [i, j]: archive member i dominates or equals member j of the population
    fitness: Floats  # the population's, then the archive's

    def explain(self) -> str:
        size = len(self.population)
        members, elite = self.fitness[:size], self.fitness[size:]
        return (
            f"Archive members get strengths from {elite.min():.2f} to {elite.max():.2f}, and the "
            f"population gets fitness from {members.min():.2f} to {members.max():.2f}. Lower is "
            "better, so thinly covered parts of the front are favoured."
        )

    def outcomes(self) -> list[str]:
        return ["covered"] * len(self.population) + ["strength"] * len(self.covered)

    def explain_one(self, index: int) -> str:
        size, fitness = len(self.population), number(self.fitness[index], 3)
        if index < size:
            return (
                f"Member {index} is covered by {count(int(self.covered[:, index].sum()), 'archive member')}"
                f". Its fitness is 1 plus their strengths, {fitness}."
            )
        covered = self.covered[index - size].sum()
        return (
            f"Archive member {index} covers {covered} of the population, so its strength, which is "
            f"also its fitness, is {covered} / ({size} + 1) = {fitness}."
        )

    def marks_of(self, index: int) -> list[Mark]:
        assert self.archive is not None
        size = len(self.population)
        if index < size:
            return [
                Mark("chosen", self.archive.take(self.covered[:, index]), "cover it"),
                Mark("mate", self.population[index], f"member {index}"),
            ]
        return [Mark("child", self.archive[index - size], f"member {index}")]
