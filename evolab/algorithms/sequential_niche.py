"""The sequential niche technique: find a peak, flatten it, and search again.

David Beasley, David R. Bull and Ralph R. Martin, "A Sequential Niche Technique for Multimodal
Function Optimization".
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from evolab.algorithms.parts.breeding import variation_of
from evolab.algorithms.parts.niches import (
    GENTLE,
    best_member,
    distances_between,
    usual_radius,
)
from evolab.algorithms.parts.phases import Criterion, select, vary
from evolab.algorithms.parts.scale import Scale
from evolab.arrays import Array, Floats
from evolab.operators.variation import Operator
from evolab.options import positive, whole_number
from evolab.problems import Problem
from evolab.problems.encodings import Encoding, Reals
from evolab.steps import (
    Algorithm,
    Loop,
    Mark,
    Population,
    Search,
    Solutions,
    Step,
    Steps,
    frozen,
    runs_of,
)
from evolab.steps.algorithm import takes_one_objective
from evolab.steps.step import Moment
from evolab.words import count, number


def peaks_found(step: Step) -> Population:
    return step.archive or best_member(step)


def generations_within(options: Mapping[str, Any], evaluations: int) -> int:
    """Each niche also costs a new population, and three evaluations to tell a shoulder."""
    size = options["population"]
    return int(max((evaluations - options["niches"] * (size + 3)) // (size - 1), options["niches"]))


SEQUENTIAL_NICHE = Algorithm(
    "Sequential niche",
    """
    make N random solutions                        # start
    repeat, until there are enough peaks
      if a peak was just found, start afresh       # restart
      derate fitness near the peaks found          # derate
      choose parents by tournaments                # select, tournament
      cross and mutate them to make children       # vary, crossed, copied, crossover, mutation
      the children replace all but the best        # replace
      if this niche's time is up, that is a peak,  # peak found
        unless it is on an earlier peak's slope    # shoulder
    """,
    answer=peaks_found,
    check=takes_one_objective,
    plan=generations_within,
)


def evolve(search: Search, size: int, niches: int, radius: float | None) -> Steps:
    variation = variation_of(search, changes=GENTLE)
    members = yield from search.begin(size)
    land = Landscape(search, members, radius)
    for _ in search.generations():
        if land.searches >= niches:
            return
        if land.search_just_ended:
            members = search.random_population(size)
            yield land.report(search.now, "restart", members)
        yield land.report(search.now, "derate", members)
        by_fitness = Criterion("derated fitness", land.fitness(members), more_is_better=True)
        parents = yield from select(search, members, 2 * (size - 1), by_fitness, archive=land.peaks)
        children = yield from vary(search, members, variation, parents, archive=land.peaks)
        members = land.best_of(members) + children
        if time_is_up(search, niches):
            yield land.report(search.now, "replace", members)
            kind = land.record(land.best_of(members))
            yield land.report(search.end, kind, members)
        else:
            land.carry_on()
            yield land.report(search.end, "replace", members)


@runs_of(SEQUENTIAL_NICHE)
def sequential_niche(
    problem: Problem,
    *,
    population: int = 50,
    generations: int = 100,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    niches: int = 5,
    radius: float | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
    shoulders: bool = False,
    scaling: bool = True,
) -> Loop:
    """A simple GA, run once for each of `niches`; they share the `generations`, at least one each.

    The radius is 0.1 for real vectors and 0.3 otherwise, unless given. The result has the peaks in
    the order found, with their true objective values.

    Flattening a peak leaves its shoulders standing, and a later search may end on one. For real
    vectors, three more evaluations look for a dip between it and the nearest peak; if there is
    none, it is left out of the result. `shoulders=True` reports it, as the published method does.
    `scaling=False` takes a maximised objective as the fitness, as the paper does; then adding a
    constant to it changes the search.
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
        self.scale = Scale.of(search, members)
        self.radius = radius or usual_radius(search.problem.encoding)
        self.flattened: Population | None = search.recall("flattened", None)
        self.peaks: Population | None = search.recall("peaks", None)  # the same, less shoulders
        self.search_just_ended = search.recall("search_just_ended", False)

    @property
    def searches(self) -> int:
        """How many have ended."""
        return len(self.flattened or ())

    def fitness(self, members: Population) -> Floats:
        encoding = self.search.problem.encoding
        factors = derating(encoding, members.solutions, self.flattened, self.radius)
        return self.scale.fitness(members.costs[:, 0]) * factors

    def best_of(self, members: Population) -> Population:
        return members.take([int(self.fitness(members).argmax())])

    def record(self, found: Population) -> str:
        """End a search, and say what it found."""
        self.flattened = self.flattened + found if self.flattened else found
        hill = self._hill_of(found)
        if self.peaks and hill is not None:
            if (
                found.costs[0, 0] < self.peaks.costs[hill, 0]
            ):  # that search stopped short of the top
                self.peaks = self.peaks.replaced(hill, found[0])
        else:
            self.peaks = self.peaks + found if self.peaks else found
        self._keep(search_just_ended=True)
        return "peak found" if hill is None else "shoulder"

    def _hill_of(self, found: Population) -> int | None:
        """The nearest peak, if there is no dip on the straight way to it."""
        encoding = self.search.problem.encoding
        if not self.peaks or self.search.options["shoulders"] or not isinstance(encoding, Reals):
            return None
        nearest = int(encoding.distance(found.solutions, self.peaks.solutions).argmin())
        peak = self.peaks[nearest]
        way = np.linspace(found.solutions[0], peak.solution, 5)[1:-1]
        lower_end = max(found.costs[0, 0], peak.costs[0])
        return nearest if self.search.evaluate(way).costs.max() <= lower_end else None

    def carry_on(self) -> None:
        self._keep(search_just_ended=False)

    def _keep(self, search_just_ended: bool) -> None:
        self.search_just_ended = search_just_ended
        self.search.keep(
            flattened=self.flattened, peaks=self.peaks, search_just_ended=search_just_ended
        )

    def report(self, moment: Moment, kind: str, members: Population) -> Derated:
        return Derated(
            moment,
            kind,
            members,
            archive=self.peaks,
            scale=self.scale,
            radius=self.radius,
            flattened=self.flattened,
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
    flattened: Population | None  # the peaks, and the shoulders that searches ended on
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
        reach = f"{number(self.radius)} of {self.problem.encoding.whole}"
        lowered = f"From now on, fitness is lowered within {reach} around it."
        if self.kind == "peak found" and self.archive:
            return f"Peak {found} is recorded, scoring {self.archive[-1].describe()}. {lowered}"
        if self.kind == "shoulder" and self.flattened:
            return (
                f"The search ends at a score of {self.flattened[-1].describe()}, but three points on "
                f"the way to the nearest peak show no dip, so it is the same hill. {lowered}"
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
        if self.kind == "shoulder" and self.flattened:
            return [Mark("dropped", self.flattened[-1], "no new peak")]
        return [Mark("best", self.population[self.leader], f"member {self.leader}")]
