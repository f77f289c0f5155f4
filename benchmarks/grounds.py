"""The problems of the proving ground, each with its budget and its known answer."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from evolab import problems
from evolab.problems import Binary, Continuous, Knapsack, Problem, dtlz, zdt

CHOSEN = 10  # of 100 items, at most
PROFITS = np.random.default_rng(0).integers(10, 100, (2, 100))


class Ground(NamedTuple):
    problem: Problem
    best: np.ndarray  # the true front; with one objective, one row
    evaluations: int = 10_000
    optima: np.ndarray | None = None  # the solutions that a niching method should find


def plain(problem, evaluations: int = 10_000) -> Ground:
    return Ground(problem, problem.true_front(), evaluations)


def valleys(problem) -> Ground:
    return Ground(problem, problem.known_front(), optima=problem.optima)


def remeasured(ground: Ground, change: Callable, maximize=False) -> Ground:
    """The same problem with each objective's values changed."""
    problem = ground.problem
    changed = Continuous(
        lambda x: change(problem.measure(x)),
        problem.lower,
        problem.upper,
        vectorized=True,
        maximize=maximize,
    )
    return ground._replace(problem=changed, best=np.unique(change(ground.best), axis=0))


def inside(number: int, variables: int) -> Ground:
    """A ZDT problem whose best x2, x3, ... is 0.3, and not on the bound at 0."""
    original = zdt(number, variables=variables)

    def objectives(x):
        return original.measure(np.column_stack([x[:, 0], abs(x[:, 1:] - 0.3)]))

    return Ground(
        Continuous(objectives, np.zeros(variables), 1, vectorized=True), original.true_front()
    )


def few_items(objectives: int) -> Ground:
    """Choose at most ten of a hundred items: the violation is a whole number."""
    profits = PROFITS[:objectives]
    problem = Binary(
        lambda bits: bits @ profits.T,
        100,
        maximize=True,
        vectorized=True,
        constraints=lambda bits: bits.sum(axis=1) - CHOSEN,
    )
    return Ground(problem, Knapsack(profits, np.ones((1, 100)), [CHOSEN]).exact_front())


def bowl(change: Callable = np.asarray) -> Ground:
    problem = Continuous(
        lambda x: (change(x - 1.7) ** 2).sum(axis=1), np.full(10, -5), 5, vectorized=True
    )
    return Ground(problem, np.zeros((1, 1)))


SEVERAL = {
    "ZDT1": lambda: plain(zdt(1)),
    "ZDT1, optimum inside": lambda: inside(1, 30),
    "ZDT2, optimum inside": lambda: inside(2, 10),
    "ZDT3, optimum inside": lambda: inside(3, 10),
    "ZDT4": lambda: plain(zdt(4), 25_000),
    "ZDT2 in units 10⁷ apart": lambda: remeasured(inside(2, 10), lambda f: f * [1e-3, 1e4]),
    "ZDT1, maximised and shifted": lambda: remeasured(
        inside(1, 10), lambda f: [1000, -50] - f, maximize=True
    ),
    "ZDT1 in plateaus": lambda: remeasured(inside(1, 10), lambda f: np.ceil(f * 20) / 20),
    "Kursawe": lambda: plain(problems.kursawe()),
    "BNH": lambda: plain(problems.bnh()),
    "OSY": lambda: plain(problems.osy()),
    "TNK": lambda: plain(problems.tnk()),
    "Welded beam": lambda: plain(problems.welded_beam()),
    "Truss": lambda: plain(problems.truss()),
    "Ten items of 100": lambda: few_items(2),
    "DTLZ1, 3 objectives": lambda: plain(dtlz(1), 30_000),
    "DTLZ2, 3 objectives": lambda: plain(dtlz(2)),
    "DTLZ7, 3 objectives": lambda: plain(dtlz(7)),
    "DTLZ2, 5 objectives": lambda: plain(dtlz(2, objectives=5), 3000),
    "One variable": lambda: plain(problems.cpos_example(1)),
}
SINGLE = {
    "Himmelblau": lambda: valleys(problems.himmelblau()),
    "Himmelblau, maximised and shifted": lambda: remeasured(
        valleys(problems.himmelblau()), lambda f: 5000 - f, maximize=True
    ),
    "Six-hump camel": lambda: valleys(problems.six_hump_camel()),
    "Shubert": lambda: valleys(problems.shubert()),
    "Bowl, optimum inside": bowl,
    "Bowl in plateaus": lambda: bowl(np.round),
    "Ten items, one objective": lambda: few_items(1),
    "Tour T1": lambda: Ground(problems.TSP.t1(), np.array([[920.0]])),
}


@cache
def ground(name: str) -> Ground:
    found = (SEVERAL | SINGLE)[name]()
    found.problem.evaluate(found.problem.encoding.random(1, np.random.default_rng(0)))
    return found  # which now knows its number of objectives
