"""The sequential niche technique: find a peak, flatten it, and search again.

David Beasley, David R. Bull and Ralph R. Martin, "A Sequential Niche Technique for Multimodal
Function Optimization".
"""

from __future__ import annotations

from functools import partial

import numpy as np

from evolab.algorithms.parts.breeding import variation_of
from evolab.algorithms.parts.niches import (
    GENTLE,
    Scale,
    best_member,
    distances_between,
    usual_radius,
)
from evolab.algorithms.parts.phases import Criterion, select, vary
from evolab.arrays import Array, Floats
from evolab.operators.variation import Operator
from evolab.options import positive, whole_number
from evolab.problems import Problem
from evolab.problems.encodings import Encoding
from evolab.steps import (
    Algorithm,
    Loop,
    Mark,
    Population,
    Search,
    Step,
    Steps,
    frozen,
    runs_of,
)
from evolab.steps.algorithm import takes_one_objective
from evolab.steps.step import Moment
from evolab.words import count


def peaks_found(step: Step) -> Population:
    return step.archive or best_member(step)


SEQUENTIAL_NICHE = Algorithm(
    "Sequential niche",
    """
    make N random solutions                        # start
    repeat, until there are enough peaks
      if a peak was just found, start afresh       # restart
      derate fitness near the peaks found          # derate
      choose parents by tournaments                # select, tournament
      cross and mutate them to make children       # vary, crossed, copied
      the children replace all but the best        # replace
      if this niche's time is up, that is a peak   # peak found
    """,
    answer=peaks_found,
    check=takes_one_objective,
)


def evolve(search: Search, size: int, niches: int, radius: float | None) -> Steps:
    variation = variation_of(search, changes=GENTLE)
    members = yield from search.begin(size)
    land = Landscape(search, members, radius)
    for _ in search.generations():
        if land.peaks and len(land.peaks) >= niches:
            return
        if land.peak_just_found:
            members = search.random_population(size)
            yield land.report(search.now, "restart", members)
        yield land.report(search.now, "derate", members)
        by_fitness = Criterion("derated fitness", land.fitness(members), more_is_better=True)
        parents = yield from select(search, members, 2 * (size - 1), by_fitness, archive=land.peaks)
        children = yield from vary(search, members, variation, parents, archive=land.peaks)
        members = land.best_of(members) + children
        if time_is_up(search, niches):
            yield land.report(search.now, "replace", members)
            land.end_generation(new_peak=land.best_of(members))
            yield land.report(search.end, "peak found", members)
        else:
            land.end_generation(new_peak=None)
            yield land.report(search.end, "replace", members)


@runs_of(SEQUENTIAL_NICHE)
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
) -> Loop:
    """A simple GA, run once for each of `niches`; they share the `generations`, at least one each.

    The radius is 0.1 for real vectors and 0.3 otherwise, unless given. The result has the peaks in
    the order found, with their true objective values.
    """
    whole_number("niches", niches)
    if radius is not None:
        positive("radius", radius)
    return partial(evolve, size=population, niches=niches, radius=radius)


def time_is_up(search: Search, niches: int) -> bool:
    """Is this the last generation of a niche's share?"""
    now = search.generation
    total = search.setup.generations
    return now * niches // total > (now - 1) * niches // total


class Landscape:
    """Fitness as the search sees it: flattened around each peak that it has found."""

    def __init__(self, search: Search, members: Population, radius: float | None) -> None:
        self.search = search
        self.scale = Scale.of(search, members.costs)
        self.radius = radius or usual_radius(search.problem.encoding)
        self.peaks: Population | None = search.recall("peaks", None)
        self.peak_just_found = search.recall("peak_just_found", False)

    def fitness(self, members: Population) -> Floats:
        factors = derating(self.search.problem.encoding, members.solutions, self.peaks, self.radius)
        return self.scale.fitness(members.costs[:, 0]) * factors

    def best_of(self, members: Population) -> Population:
        return members.take([int(self.fitness(members).argmax())])

    def end_generation(self, new_peak: Population | None) -> None:
        self.peak_just_found = new_peak is not None
        self.peaks = self.peaks + new_peak if self.peaks else new_peak
        self.search.keep(peaks=self.peaks, peak_just_found=self.peak_just_found)

    def report(self, moment: Moment, kind: str, members: Population) -> Derated:
        return Derated(
            moment,
            kind,
            members,
            archive=self.peaks,
            scale=self.scale,
            radius=self.radius,
            derated_fitness=self.fitness(members),
        )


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
