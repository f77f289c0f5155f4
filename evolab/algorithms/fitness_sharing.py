"""Fitness sharing: a peak's fitness is divided among those who stand on it.

David E. Goldberg and Jon Richardson, "Genetic Algorithms with Sharing for Multimodal Function
Optimization".
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from evolab.algorithms.parts.breeding import variation_of
from evolab.algorithms.parts.hooks import Scorer, checked_scorer
from evolab.algorithms.parts.niches import (
    GENTLE,
    Census,
    Scale,
    distances_between,
    niche_leaders,
    usual_radius,
)
from evolab.algorithms.parts.phases import vary
from evolab.arrays import Floats, Indices
from evolab.operators.selection import proportional
from evolab.operators.variation import Operator
from evolab.options import positive
from evolab.problems import Problem
from evolab.steps import Algorithm, Loop, Mark, Phase, Search, Step, Steps, frozen, runs_of
from evolab.steps.algorithm import takes_one_objective
from evolab.words import count, number

FITNESS_SHARING = Algorithm(
    "Fitness sharing",
    """
    make N random solutions                        # start
    repeat
      divide each fitness by its niche count,      # share, shared
        and choose parents in proportion to that
      cross and mutate them to make children       # vary, crossed, copied
      the children replace the population          # replace
    """,
    answer=niche_leaders,
    check=takes_one_objective,
    largest_population=5000,
)


def evolve(search: Search, size: int, radius: float | None, counting: Scorer) -> Steps:
    encoding = search.problem.encoding
    radius = radius or usual_radius(encoding)
    variation = variation_of(search, changes=GENTLE)
    members = yield from search.begin(size)
    scale = Scale.of(search, members.costs)
    for _ in search.generations():
        fitness = scale.fitness(members.costs[:, 0])
        counts = counting(distances_between(encoding, members.solutions, members.solutions), radius)
        parents = proportional(fitness / counts, 2 * size, search.rng)
        yield Share(
            search.now,
            "share",
            members,
            scale=scale,
            radius=radius,
            fitness=fitness,
            niche_counts=counts,
            parents=parents,
        )
        members = yield from vary(search, members, variation, parents)
        yield Census(search.end, "replace", members, sentence="The children take over.")


@runs_of(FITNESS_SHARING)
def fitness_sharing(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 100,
    seed: int | None = None,
    start: Step | None = None,
    radius: float | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
    counting: Callable[[Floats, float], Floats] | None = None,
) -> Loop:
    """Members within `radius` of each other share their fitness. Distances run from 0 to 1.

    The radius is 0.1 for real vectors and 0.3 otherwise, unless given. `counting` replaces
    `niche_counts`. The result has the best member of each niche, best first.
    """
    if radius is not None:
        positive("radius", radius)
    counts = (
        niche_counts
        if counting is None
        else checked_scorer("counting", counting, "distances", "radius")
    )
    return partial(evolve, size=population, radius=radius, counting=counts)


def niche_counts(distances: Floats, radius: float) -> Floats:
    """How crowded each member is. It counts 1 for itself; a neighbour less, the further it is.

    >>> niche_counts(np.array([[0, 0.05], [0.05, 0]]), radius=0.1).tolist()
    [1.5, 1.5]
    """
    return np.asarray(np.maximum(1 - distances / radius, 0).sum(axis=1))


@frozen
class Share(Phase):
    scale: Scale
    radius: float
    fitness: Floats
    niche_counts: Floats
    parents: Indices

    @property
    def shared_fitness(self) -> Floats:
        return self.fitness / self.niche_counts

    def explain(self) -> str:
        fittest, favourite = int(self.fitness.argmax()), int(self.shared_fitness.argmax())
        return (
            f"Parents are chosen in proportion to shared fitness. Member {fittest} is fittest: "
            f"{self._division(fittest)}"
            + (
                "; even so, it stays ahead."
                if fittest == favourite
                else f". Member {favourite} has more room, and leads: {self._division(favourite)}."
            )
        )

    def marks(self) -> list[Mark]:
        rows = dict.fromkeys([int(self.fitness.argmax()), int(self.shared_fitness.argmax())])
        roles = ["parent", "mate"]
        return [Mark(role, self.population[row], f"member {row}") for role, row in zip(roles, rows)]

    def outcomes(self) -> list[str]:
        return ["shared"] * len(self.population)

    def explain_one(self, index: int) -> str:
        turns = count(int((self.parents == index).sum()), "time")
        return (
            f"Member {index} has {count(len(self._neighbours(index)), 'neighbour')} within "
            f"{number(self.radius)}: {self._division(index)}. It is chosen as a parent {turns}."
        )

    def marks_of(self, index: int) -> list[Mark]:
        return [
            Mark("kept", self.population.take(self._neighbours(index)), "its neighbours"),
            Mark("parent", self.population[index], f"member {index}"),
        ]

    def _neighbours(self, index: int) -> Indices:
        near = self.problem.encoding.distance(self.solutions[index], self.solutions) < self.radius
        return np.flatnonzero(near & (np.arange(len(near)) != index))

    def _division(self, row: int) -> str:
        fitness, crowd = self.fitness[row], self.niche_counts[row]
        return f"fitness {fitness:.3g} ÷ niche count {crowd:.3g} = {fitness / crowd:.3g}"
