"""A plain genetic algorithm for one objective: the baseline that the niching methods improve on."""

from functools import partial

from evolab.algorithms.parts.breeding import variation_of
from evolab.algorithms.parts.niches import GENTLE, best_member, niche_leaders
from evolab.algorithms.parts.phases import Criterion, feasible_first, select, vary
from evolab.operators.variation import Operator
from evolab.problems import Problem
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

SIMPLE_GA = Algorithm(
    "Simple GA",
    """
    make N random solutions                        # start
    repeat
      choose parents by tournaments                # select, tournament
      cross and mutate them to make children       # vary, crossed, copied, crossover, mutation
      the children replace all but the best        # replace
    """,
    answer=best_member,
    check=takes_one_objective,
)


def evolve(search: Search, size: int) -> Steps:
    variation = variation_of(search, changes=GENTLE)
    members = yield from search.begin(size)
    for _ in search.generations():
        parents = yield from select(search, members, 2 * (size - 1), *criteria(search, members))
        children = yield from vary(search, members, variation, parents)
        best = members.take([int(members.costs.argmin())])
        members = best + children
        yield Census(search.end, "replace", members)


@runs_of(SIMPLE_GA)
def simple_ga(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 100,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
) -> Loop:
    """A generational GA with binary tournaments, which keeps its best member. That is its result.

    >>> import evolab as ev
    >>> result = ev.run(simple_ga(ev.problems.decreasing_peaks(), seed=1))
    >>> result.solutions.round(3).tolist()
    [[0.1]]
    """
    return partial(evolve, size=population)


def criteria(search: Search, members: Population) -> list[Criterion]:
    problem = search.problem
    objective = Criterion(problem.objective_names[0], members.objectives[:, 0], problem.maximize[0])
    return feasible_first(members, objective)


@frozen
class Census(Step):
    def explain(self) -> str:
        leaders = niche_leaders(self)
        return (
            f"The children replace everyone but the best member. The best scores "
            f"{leaders[0].describe()}, and the population holds "
            f"{len(leaders)} {'niche' if len(leaders) == 1 else 'separate niches'}."
        )

    def marks(self) -> list[Mark]:
        leaders = niche_leaders(self)
        names = ["best", "second niche", "third niche"]
        return [Mark("best", leader, name) for leader, name in zip(leaders, names)]
