"""The loop of CPOS."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from evolab.algorithms.cpos.intervals import (
    MOST_INTERVALS,
    checked_intervals,
    domain_of,
    ends_of,
    initial_intervals,
    nondomination_degree,
    split,
)
from evolab.algorithms.cpos.members import Members
from evolab.algorithms.cpos.steps import IntervalStep
from evolab.arrays import Mask
from evolab.options import function_of, positive, whole_number
from evolab.problems import Problem
from evolab.problems.encodings import Reals
from evolab.steps import Algorithm, Loop, Population, Search, Solutions, Step, Steps, runs_of
from evolab.steps.algorithm import takes_several_objectives


def takes_one_variable(problem: Problem) -> None:
    if not isinstance(problem.encoding, Reals) or problem.encoding.size != 1:
        raise ValueError(
            f"CPOS takes a Continuous problem with one variable, which {problem} is not. "
            "Use ev.nsga2 or ev.seamo."
        )
    takes_several_objectives(problem)


def in_order(step: Step) -> Population:
    return step.population.take(np.lexsort(step.solutions.T[::-1]))


CPOS = Algorithm(
    "CPOS",
    """
    make N random intervals                         # start
    repeat
      sample them, and find each one's degree       # sample
      for each member
        if its degree is 1 and it has a mate
          intervals unite; points blend             # union, convex
        else move one end, or both                  # mutate left, mutate right, mutate both
          ends that cross or touch make a point     # collapse
          keep it if better, and it loses nothing   # mutant rejected
      cut each interval at a random sample
        if that sample is dominated, split there    # split, no split
      drop a member inside one that is no worse     # merge
      join good members that overlap in a region    # join
      drop a member that is wholly dominated        # vanish
    until nothing has changed for a while           # generation, stop
    """,
    answer=in_order,
    check=takes_one_variable,
    smallest_population=1,
    largest_population=MOST_INTERVALS,
    plain_members=False,
    finds="intervals",
    fixed_options=("population", "intervals"),  # they make only the first members
    drawn_as=IntervalStep,
    columns=ends_of,
    initial=initial_intervals,
)


def evolve(search: Search) -> Steps:
    members = yield from Members.begin(search)
    for _ in search.generations():
        if not members.intervals:  # they have died out
            return
        parents = list(members.intervals)
        mutants = [members.mutant_of(parent) for parent in parents]  # now, to be sampled too
        yield members.sample(mutants)
        for slot, parent in enumerate(parents):
            mate = members.mate_for(parent, among=parents)
            child = members.recombined(parent, mate) if mate else None
            if mate and child:
                yield members.replace_by_child(slot, mate, child)
            elif members.prefers(mutants[slot], parent):
                yield members.replace_by_mutant(slot, mutants[slot])
            else:
                yield members.reject(slot, mutants[slot])
        yield from members.cut()
        yield from members.collapse()
        yield from members.merge()
        yield from members.join()
        yield from members.vanish()
        yield members.end_generation(changed=members.intervals != parents)


@runs_of(CPOS)
def cpos(
    problem: Problem,
    *,
    population: int = 30,
    generations: int = 120,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    sigma: float | None = None,
    mating_range: float | None = None,
    samples: int = 4000,
    patience: int | None = 50,
    literal: bool = False,
    intervals: ArrayLike | None = None,
    degree: Callable[[Mask], float] = nondomination_degree,
    splitting: Callable[[float, float, float, bool], Sequence[tuple[float, float]]] = split,
) -> Loop:
    """The Pareto set of a one-variable problem, as rows [low, high]; a point has low == high.

    `sigma` is the standard deviation of a mutation, by default a hundredth of the domain. Points
    mate within `mating_range`, by default sigma. `samples` is how many an interval as long as the
    whole domain would get, so the finest detail seen is the domain over `samples`. `intervals`
    replaces the random first population, whose size `population` is; `initial`, which may be intervals
    or points, replaces a part of it. The run stops after `patience` generations without a change.
    """
    if sigma is not None:
        positive("sigma", sigma)
    if mating_range is not None:
        positive("mating_range", mating_range)
    whole_number("samples", samples, least=10, most=10**6)
    function_of("degree", degree, "dominated")
    function_of("splitting", splitting, "low", "high", "cut", "dominated")
    if intervals is not None:
        takes_one_variable(problem)
        checked_intervals(intervals, domain_of(problem))
    return evolve
