"""A plain genetic algorithm for one objective: the baseline that the niching methods improve on."""

from evolab.algorithms.niches import GENTLE, Census, best_member
from evolab.algorithms.phases import Criterion, select, vary
from evolab.operators.variation import Operator, Variation
from evolab.problems import Problem
from evolab.steps import Algorithm, Run, Search, Step, Steps
from evolab.steps.algorithm import takes_one_objective

SIMPLE_GA = Algorithm(
    "Simple GA",
    """
    make N random solutions                        # start
    repeat
      choose parents by tournaments                # select, tournament
      cross and mutate them to make children       # vary, crossed, copied
      the children replace all but the best        # replace
    """,
    answer=best_member,
    check=takes_one_objective,
)


def simple_ga(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 100,
    seed: int | None = None,
    start: Step | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    crossover_rate: float = 0.9,
    mutation_rate: float | None = None,
) -> Run:
    """A generational GA with binary tournaments, which keeps its best member. That is its result.

    >>> import evolab as ev
    >>> result = ev.run(simple_ga(ev.problems.decreasing_peaks(), seed=1))
    >>> result.solutions.round(3).tolist()
    [[0.1]]
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        operators = crossover, mutation, crossover_rate, mutation_rate
        variation = Variation(problem.encoding, *operators, changes=GENTLE)
        members = yield from search.begin(population)
        name, maximize = problem.objective_names[0], problem.maximize[0]
        for _ in search.generations():
            criteria = [Criterion(name, members.objectives[:, 0], maximize)]
            if members.violations.any():
                criteria.insert(0, Criterion("violation", members.violations))
            parents = yield from select(search, members, 2 * (population - 1), *criteria)
            children = yield from vary(search, members, variation, parents)
            members = members.take([int(members.costs.argmin())]) + children
            yield Census(search.end, "replace", members, sentence=REPLACED)

    return Run(evolve, algorithm=SIMPLE_GA, function=simple_ga, **arguments)


REPLACED = "The children replace everyone but the best member."
