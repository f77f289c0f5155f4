"""SPEA (1999): the archive hands out the fitness, and is kept small by clustering.

Eckart Zitzler and Lothar Thiele, "Multiobjective Evolutionary Algorithms: A Comparative Case Study
and the Strength Pareto Approach".
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from evolab.algorithms.parts.breeding import zitzler_variation
from evolab.algorithms.parts.hooks import checked_scores
from evolab.algorithms.parts.phases import Criterion, Renewed, feasible_first, select, vary
from evolab.algorithms.parts.repair import repairs
from evolab.archives import Unbounded
from evolab.archives.clustering import Cluster, clusters, representative
from evolab.arrays import Floats, Mask
from evolab.operators.variation import Operator
from evolab.options import function_of, whole_number
from evolab.pareto import covers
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
      cross and mutate to make N children           # vary, crossed, copied, crossover, mutation
      repair overloaded knapsacks                   # repair, repaired, fits, drop item
      offer each non-dominated child                # rejected, displaces, accepted
      if the archive is too large, cluster it,      # cluster
        and keep one member of each cluster         # representative
      the children are the new population           # generation
    """,
    check=takes_several_objectives,
    largest_population=5000,
)


def evolve(search: Search, size: int, capacity: int) -> Steps:
    variation = zitzler_variation(search)
    members = yield from search.begin(size)
    elite = search.first_archive
    for _ in search.generations():
        if not elite:  # the first time: archive the best
            elite = yield from offer_front(search, members, None)
            elite = yield from cluster(search, members, elite, capacity)
        fitness = yield from assign_fitness(search, members, elite)
        pool = members + elite
        criteria = feasible_first(pool, Criterion("fitness", fitness))
        parents = yield from select(search, members, 2 * size, *criteria, pool=pool, archive=elite)
        members = yield from vary(search, members, variation, parents, pool=pool, archive=elite)
        yield from repairs(search, members, elite)
        elite = yield from offer_front(search, members, elite)
        elite = yield from cluster(search, members, elite, capacity)
        yield Renewed(search.end, "generation", members, archive=elite)


@runs_of(SPEA)
def spea(
    problem: Problem,
    *,
    population: int = 160,
    generations: int = 500,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    archive: int = 40,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.8,
    mutation_rate: float | None = None,
    fitness: Callable[[Floats, Floats], ArrayLike] | None = None,
) -> Loop:
    """The strength Pareto evolutionary algorithm. Its result is its archive.

    Bits flip with chance 0.01 unless told otherwise. `fitness(archive, population)` replaces SPEA's
    own: it gets minimised points, and returns the population's fitness and then the archive's.
    """
    whole_number("archive", archive, most=5000)
    if fitness is not None:
        function_of("fitness", fitness, "archive", "population")
    return partial(evolve, size=population, capacity=archive)


def assign_fitness(
    search: Search, members: Population, elite: Population
) -> Generator[Step, None, Floats]:
    """Returns the fitness of the members, and then of the archive."""
    covered = covers(elite.costs, members.costs)
    fitness = strength_fitness(covered)
    if own := search.options["fitness"]:
        fitness = checked_scores(
            "fitness", own(elite.costs.copy(), members.costs.copy()), len(fitness)
        )
    yield Strength(search.now, "fitness", members, archive=elite, covered=covered, fitness=fitness)
    return fitness


def strength_fitness(covered: Mask) -> Floats:
    """`covered[i, j]` says that archive member i covers member j of the population."""
    strength = covered.sum(axis=1) / (covered.shape[1] + 1)
    weakness = 1 + (strength[:, None] * covered).sum(axis=0)
    return np.concatenate([weakness, strength])


def offer_front(
    search: Search, members: Population, elite: Population | None
) -> Generator[Step, None, Population]:
    """Returns the archive, however large it has grown."""
    archive = Unbounded()
    archive.take_over(elite)
    yield from archive.admit_front(search, members)
    assert archive.members is not None
    return archive.members


def cluster(
    search: Search, members: Population, crowd: Population, capacity: int
) -> Generator[Step, None, Population]:
    """Returns the archive, cut down to its capacity."""
    if len(crowd) <= capacity:
        return crowd
    groups = clusters(crowd.costs, capacity)
    kept = np.array([representative(crowd.costs, group) for group in groups])
    elite = crowd.take(kept)
    yield Cluster(
        search.now,
        "cluster",
        members,
        archive=elite,
        before=crowd,
        groups=tuple(tuple(group) for group in groups),
        kept=kept,
    )
    return elite


@frozen
class Strength(Phase):
    covered: Mask  # [i, j]: archive member i dominates or equals member j of the population
    fitness: Floats  # the population's, then the archive's

    @property
    def is_speas(self) -> bool:
        """Or else a user's function has given other values."""
        return bool(np.allclose(self.fitness, strength_fitness(self.covered)))

    def explain(self) -> str:
        if not self.is_speas:
            return "Your function gives everyone a fitness, and lower is better."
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
        size = len(self.population)
        fitness = number(self.fitness[index], 3)
        if not self.is_speas:
            return f"Your function gives member {index} a fitness of {fitness}."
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
