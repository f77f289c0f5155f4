"""FPGA: ranks for fitness (FIA), and an archive in which a newcomer replaces its nearest (FUC).

Xie Qingsheng, Li Shaobo and Yang Guanci, "Studies on Fast Pareto Genetic Algorithm Based on Fast
Fitness Identification and External Population Updating Scheme".
"""

from collections.abc import Callable
from functools import partial

from evolab.algorithms.parts.breeding import zitzler_variation
from evolab.algorithms.parts.phases import Criterion, Renewed, select, vary
from evolab.algorithms.parts.ranking import sort_into_fronts
from evolab.algorithms.parts.repair import repairs
from evolab.archives import Archive, NearestInObjectives
from evolab.operators.variation import Operator
from evolab.options import function_of, whole_number
from evolab.problems import Problem
from evolab.steps import Algorithm, Loop, Search, Solutions, Step, Steps, runs_of
from evolab.steps.algorithm import takes_several_objectives

FPGA = Algorithm(
    "FPGA",
    """
    make N random solutions; archive the best       # start
    repeat
      FIA: sort population and archive into fronts  # rank, front
      tournaments among both: lower rank wins       # select, tournament
      cross and mutate to make N children           # vary, crossed, copied, crossover, mutation
      repair overloaded knapsacks,                  # repair, repaired, fits
        taking out the worst item each time         # drop item
      FUC: for each non-dominated child
        if a member covers it: reject it            # rejected
        else if it dominates members: they leave    # displaces
        else if there is room: it joins             # accepted
        else it replaces the nearest member         # evicts, turned away
      the children are the new population           # generation
    """,
    check=takes_several_objectives,
)


def evolve(search: Search, size: int, new_archive: Callable[[], Archive]) -> Steps:
    variation = zitzler_variation(search)
    members = yield from search.begin(size)
    archive = new_archive()
    archive.take_over(search.first_archive)
    for _ in search.generations():
        if not archive:  # the first time: archive the best
            yield from archive.admit_front(search, members)
        elite = archive.members
        pool = members + elite
        ranks = yield from sort_into_fronts(search, members, pool, archive=elite)  # FIA
        by_rank = Criterion("rank", ranks)
        parents = yield from select(search, members, 2 * size, by_rank, pool=pool, archive=elite)
        members = yield from vary(search, members, variation, parents, pool=pool, archive=elite)
        yield from repairs(search, members, elite)
        yield from archive.admit_front(search, members)  # FUC
        yield Renewed(search.end, "generation", members, archive=archive.members)


@runs_of(FPGA)
def fpga(
    problem: Problem,
    *,
    population: int = 160,
    generations: int = 10_000,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    archive: int = 40,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.8,
    mutation_rate: float | None = None,
    policy: Callable[[int], Archive] = NearestInObjectives,
) -> Loop:
    """The fast Pareto genetic algorithm. Its result is its archive, of at most `archive` members.

    Bits flip with chance 0.01 unless told otherwise. `policy` is a bounded class from `ev.archives`.
    """
    whole_number("archive", archive)
    function_of("policy", policy, "capacity")
    return partial(evolve, size=population, new_archive=partial(policy, archive))
