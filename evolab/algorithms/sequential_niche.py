"""The sequential niche technique: find a peak, flatten it, and search again.

David Beasley, David R. Bull and Ralph R. Martin, "A Sequential Niche Technique for Multimodal
Function Optimization".
"""

from __future__ import annotations

import numpy as np

from evolab.algorithms.niches import GENTLE, Scale, best_member, distances_between, usual_radius
from evolab.algorithms.phases import Criterion, select, vary
from evolab.arrays import Array, Floats
from evolab.operators.variation import Operator, Variation
from evolab.options import positive, whole_number
from evolab.problems import Problem
from evolab.problems.encodings import Encoding
from evolab.steps import Algorithm, Mark, Population, Run, Search, Step, Steps, frozen
from evolab.steps.algorithm import takes_one_objective
from evolab.words import count


def peaks_found(step: Step) -> Population:
    return step.archive or best_member(step)


SEQUENTIAL_NICHE = Algorithm(
    "Sequential niche",
    """
    for each niche wanted
      make N random solutions                      # start, restart
      repeat, for its share of the generations
        derate fitness near the peaks found        # derate
        choose parents by tournaments              # select, tournament
        cross and mutate them to make children     # vary, crossed, copied
        the children replace all but the best      # replace
      record the best as a peak                    # peak found
    """,
    answer=peaks_found,
    check=takes_one_objective,
)


def sequential_niche(
    problem: Problem,
    *,
    population: int = 50,
    generations: int = 100,
    seed: int | None = None,
    start: Step | None = None,
    niches: int = 5,
    radius: float | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
) -> Run:
    """A simple GA, run once for each of `niches`; they share the `generations`, at least one each.

    The radius is 0.1 for real vectors and 0.3 otherwise, unless given. The result has the peaks in
    the order found, with their true objective values.
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        encoding, operators = problem.encoding, (crossover, mutation, crossover_rate, mutation_rate)
        variation = Variation(encoding, *operators, changes=GENTLE)
        members = yield from search.begin(population)
        scale, reach = Scale.of(search, members.costs), radius or usual_radius(encoding)
        resumed = search.start if isinstance(search.start, Derated) else None
        peaks = resumed.archive if resumed else None
        exhausted = resumed is not None and resumed.kind == "peak found"

        def report(kind: str, ends: bool = False) -> Derated:
            fitness = scale.fitness(members.costs[:, 0])
            factors = derating(encoding, members.solutions, peaks, reach)
            moment = search.end if ends else search.now
            return Derated(moment, kind, members, scale, reach, fitness * factors, archive=peaks)

        for generation in search.generations():
            if len(peaks or ()) >= niches:
                return
            if exhausted:
                members = search.random_population(population)
                yield report("restart")
            yield (step := report("derate"))
            score = Criterion("derated fitness", step.derated_fitness, more_is_better=True)
            parents = yield from select(search, members, 2 * (population - 1), score, archive=peaks)
            children = yield from vary(search, members, variation, parents, archive=peaks)
            members = members.take([step.leader]) + children
            exhausted = (
                generation * niches // generations > (generation - 1) * niches // generations
            )
            yield (step := report("replace", ends=not exhausted))
            if exhausted:
                peak = members.take([step.leader])
                peaks = peaks + peak if peaks else peak
                yield report("peak found", ends=True)

    whole_number("niches", niches)
    if radius is not None:
        positive("radius", radius)
    return Run(evolve, algorithm=SEQUENTIAL_NICHE, function=sequential_niche, **arguments)


def derating(
    encoding: Encoding, solutions: Array, peaks: Population | None, radius: float
) -> Floats:
    """A factor for each solution: 0 on a peak found, rising to 1 at `radius` from all of them."""
    if not peaks:
        return np.ones(len(solutions))
    distances = distances_between(encoding, solutions, peaks.solutions)
    return np.asarray((np.minimum(distances / radius, 1) ** 2).prod(axis=1))


@frozen
class Derated(Step):
    """`archive` holds the peaks found so far."""

    scale: Scale
    radius: float
    derated_fitness: Floats

    @property
    def leader(self) -> int:
        return int(self.derated_fitness.argmax())

    def explain(self) -> str:
        found = len(self.archive or ())
        leader = (
            f"Member {self.leader} leads, scoring {self.population[self.leader].describe()} with a "
            f"derated fitness of {self.derated_fitness[self.leader]:.3g}."
        )
        if self.kind == "peak found" and self.archive:
            return (
                f"Peak {found} is recorded, scoring {self.archive[-1].describe()}. From now on, "
                f"fitness within {self.radius:g} of it is lowered."
            )
        if self.kind == "restart":
            return f"The search for peak {found + 1} starts from a new random population."
        if self.kind == "replace":
            return f"The children replace everyone but the leader. {leader}"
        if found:
            return f"Fitness is lowered near the {count(found, 'peak')} found so far. {leader}"
        return f"No peak has been found yet, so fitness is as it was. {leader}"

    def marks(self) -> list[Mark]:
        if self.kind == "peak found" and self.archive:
            return [Mark("child", self.archive[-1], f"peak {len(self.archive)}")]
        return [Mark("best", self.population[self.leader], f"member {self.leader}")]
