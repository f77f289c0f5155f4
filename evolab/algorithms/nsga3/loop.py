"""The loop of NSGA-III."""

from __future__ import annotations

from collections.abc import Generator
from functools import partial

import numpy as np

from evolab.algorithms.nsga3.geometry import Scale, associate, reference_directions, turns
from evolab.algorithms.nsga3.steps import Associate, Fill, Niches, Normalise
from evolab.algorithms.parts.breeding import variation_of
from evolab.algorithms.parts.phases import Criterion, select, vary
from evolab.algorithms.parts.ranking import sort_into_fronts
from evolab.arrays import Indices
from evolab.operators.variation import Operator
from evolab.problems import Problem
from evolab.steps import Algorithm, Loop, Population, Search, Solutions, Step, Steps, runs_of
from evolab.steps.algorithm import takes_several_objectives

NSGA3 = Algorithm(
    "NSGA-III",
    """
    spread directions; make N random solutions      # start
    repeat
      pair up at random, the feasible first         # select, tournament
      cross and mutate to make N children           # vary, crossed, copied, crossover, mutation
      sort parents and children into fronts         # rank, front
      normalise, from the ideal to the extremes     # normalise
      give each to its nearest direction            # associate, nearest direction
      choose N survivors:                           # survive
        whole fronts, while they fit                # front fits
        from the next: an empty niche's nearest     # fills empty niche
          then any one of the emptiest niche        # joins niche, crowded out
        and nobody from the fronts behind it        # too far behind
    """,
    check=takes_several_objectives,
    largest_population=5000,
)


def evolve(search: Search, size: int) -> Steps:
    variation = variation_of(search)
    members = yield from search.begin(size)
    objectives = members.costs.shape[1]
    directions = reference_directions(size, objectives)
    scale = Scale._make(search.recall("niche_scale", Scale.unknown(objectives)))
    for _ in search.generations():
        parents = yield from pair_up(search, members)
        children = yield from vary(search, members, variation, parents)
        pool = members + children
        ranks = yield from sort_into_fronts(search, members, pool)
        scale = scale.updated(pool.costs, ranks)
        yield Normalise(search.now, "normalise", members, pool=pool, scale=scale)
        homes, gaps = associate(scale.shares(pool.costs), directions)
        niches = Niches(pool, ranks, np.sort(ranks)[size - 1], scale, directions, homes, gaps)
        yield Associate(search.now, "associate", members, niches=niches)
        whole, last = niches.whole_fronts, niches.last_front
        order, company = turns(homes[last], gaps[last], niches.sizes(whole), search.rng)
        members = pool.take(np.concatenate([whole, last[order]])[:size])
        search.keep(niche_scale=tuple(scale))
        yield Fill(search.end, "survive", members, niches=niches, order=order, company=company)


@runs_of(NSGA3)
def nsga3(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 250,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 1,
    mutation_rate: float | None = None,
    avoid_copies: bool = True,
) -> Loop:
    """Deb and Jain's NSGA-III, for three objectives or more.

    It has as many evenly spread directions as fit in the `population`: of 100, that is 91 for three
    objectives and 85 for five. `avoid_copies` is as in `nsga2`.

    >>> import evolab as ev
    >>> [step.kind for step in nsga3(ev.problems.dtlz(2), generations=1)]
    ['start', 'vary', 'rank', 'normalise', 'associate', 'survive']
    """
    return partial(evolve, size=population)


def pair_up(search: Search, members: Population) -> Generator[Step, None, Indices]:
    """Everyone is a parent twice, unless some are infeasible: then tournaments decide."""
    size = len(members)
    if members.violations.any():
        by_violation = Criterion("violation", members.violations)
        return (yield from select(search, members, 2 * size, by_violation))
    return np.concatenate([search.rng.permutation(size), search.rng.permutation(size)])
