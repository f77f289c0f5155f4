"""FPGA: ranks for fitness (FIA), and an archive in which a newcomer replaces its nearest (FUC).

Xie Qingsheng, Li Shaobo and Yang Guanci, "Studies on Fast Pareto Genetic Algorithm Based on Fast
Fitness Identification and External Population Updating Scheme".
"""

from collections.abc import Callable

from evolab.algorithms.phases import Criterion, Renewed, select, vary, zitzler_variation
from evolab.algorithms.ranking import Rank
from evolab.algorithms.repair import repairs
from evolab.archives import Archive, NearestInObjectives
from evolab.operators.variation import Operator
from evolab.options import function_of, whole_number
from evolab.pareto import first_front, front_numbers
from evolab.problems import Problem
from evolab.steps import Algorithm, Population, Run, Search, Step, Steps
from evolab.steps.algorithm import takes_several_objectives

FPGA = Algorithm(
    "FPGA",
    """
    make N random solutions; archive the best       # start
    repeat
      FIA: sort population and archive into fronts  # rank, front
      tournaments among both: lower rank wins       # select, tournament
      cross and mutate to make N children           # vary, crossed, copied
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


def fpga(
    problem: Problem,
    *,
    population: int = 160,
    generations: int = 10_000,
    seed: int | None = None,
    start: Step | None = None,
    archive: int = 40,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.8,
    mutation_rate: float | None = None,
    policy: Callable[[int], Archive] = NearestInObjectives,
) -> Run:
    """The fast Pareto genetic algorithm. Its result is its archive, of at most `archive` members.

    Bits flip with chance 0.01 unless told otherwise. `policy` is a bounded class from `ev.archives`.
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        variation = zitzler_variation(problem, crossover, mutation, crossover_rate, mutation_rate)
        members = yield from search.begin(population)
        elite = policy(archive)
        elite.take_over(search.start.archive if search.start else None)

        def update(members: Population) -> Steps:
            return elite.admit_all(search, members.take(first_front(members.costs)), members)

        for _ in search.generations():
            if not elite.members:
                yield from update(members)
            kept = elite.members
            pool = members + kept if kept else members
            ranks = front_numbers(pool.costs)
            yield Rank(search.now, "rank", members, pool, ranks, archive=kept)
            rank = Criterion("rank", ranks)
            parents = yield from select(
                search, members, 2 * population, rank, pool=pool, archive=kept
            )
            members = yield from vary(search, members, variation, parents, pool=pool, archive=kept)
            yield from repairs(search, members, kept)
            yield from update(members)
            yield Renewed(search.end, "generation", members, archive=elite.members)

    whole_number("archive", archive)
    function_of("policy", policy, "capacity")
    return Run(evolve, algorithm=FPGA, function=fpga, **arguments)
