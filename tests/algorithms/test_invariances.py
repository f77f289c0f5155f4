"""How an objective is written down should not change how well it is solved."""

from functools import cache

import numpy as np
import pytest
from catalogue import FOR_ONE, FOR_SEVERAL

import evolab as ev
from evolab.problems import Continuous

SEEDS = range(3)
# Their papers measure distances between raw objectives; docs/papers.md says what that costs.
DEPEND_ON_UNITS = ev.fpga, ev.spea, ev.space_partition_ga
SEVERAL = [*FOR_SEVERAL, ev.random_search, ev.cpos]
SINGLE = [*FOR_ONE, ev.random_search]


def trade_off(x):
    """Its front is f2 = 1 - √f1, with the rest of x at 0.3."""
    g = 1 + 3 * abs(x[:, 1:] - 0.3).sum(axis=1)
    f1 = abs(x[:, 0])
    return np.column_stack([f1, g - np.sqrt(f1 * g) + np.maximum(-x[:, 0], 0)])


def valleys(x):
    return ev.problems.himmelblau().measure(x)


def solve(algorithm, function, change, seed, maximize=False):
    """Solve the changed problem, and score the answer on the unchanged one."""
    if function is valleys:
        box = [-6, -6], 6
    else:
        box = ([-1], 1) if algorithm is ev.cpos else ([0, 0, 0], 1)
    problem = Continuous(lambda x: change(function(x)), *box, vectorized=True, maximize=maximize)
    options = {"population": 24, "generations": 30, "seed": seed}
    if algorithm is ev.cpos:
        options["samples"] = 200
    if algorithm is ev.moead:
        options["neighbours"] = 5  # a fifth of the population, as by default
    solutions = ev.run(algorithm(problem, **options)).solutions
    return function(
        np.linspace(*solutions.T, 50).reshape(-1, 1) if algorithm is ev.cpos else solutions
    )


@cache
def as_it_is(algorithm, function, seed):
    return solve(algorithm, function, np.asarray, seed)


def assert_same_points(a, b):
    assert np.unique(a, axis=0) == pytest.approx(np.unique(b, axis=0), abs=1e-9)


def quality(fronts):
    return np.mean([ev.indicators.hypervolume(front, (1.1, 2)) for front in fronts])


def name(algorithm):
    return algorithm.__name__


@pytest.mark.parametrize("algorithm", SEVERAL, ids=name)
@pytest.mark.parametrize("maximize", [[True, True], [False, True]], ids=str)
def test_negating_and_maximising_gives_the_same_answer(algorithm, maximize):
    found = solve(algorithm, trade_off, lambda f: np.where(maximize, -f, f), 0, maximize)
    assert_same_points(found, as_it_is(algorithm, trade_off, 0))


@pytest.mark.parametrize("algorithm", [a for a in SEVERAL if a not in DEPEND_ON_UNITS], ids=name)
def test_units_that_round_nothing_give_the_same_answer(algorithm):
    found = solve(algorithm, trade_off, lambda f: f * [2.0**-20, 2.0**20], 0)
    assert_same_points(found, as_it_is(algorithm, trade_off, 0))


CHANGES = {
    "swapped": lambda f: f[:, ::-1],
    "shifted": lambda f: f + np.array([-1000, 3e4]),
    "both in other units": lambda f: f * 1e5,
    "each in its own units": lambda f: f * [1e-3, 1e4],
}


@pytest.mark.parametrize(
    ("algorithm", "change"),
    [
        pytest.param(algorithm, change, id=f"{name(algorithm)}, {change}")
        for algorithm in SEVERAL
        for change in CHANGES
        if algorithm not in DEPEND_ON_UNITS or "own units" not in change
    ],
)
def test_order_offset_and_units_leave_the_quality_alone(algorithm, change):
    found = [solve(algorithm, trade_off, CHANGES[change], seed) for seed in SEEDS]
    expected = [as_it_is(algorithm, trade_off, seed) for seed in SEEDS]
    assert quality(found) == pytest.approx(quality(expected), rel=0.02)


@pytest.mark.parametrize("algorithm", SINGLE, ids=name)
@pytest.mark.parametrize(
    ("change", "maximize"),
    [
        (np.negative, True),
        (lambda f: 5000 - f, True),
        (lambda f: f - 300, False),
        (lambda f: f * 1e-7, False),
        (lambda f: 1e9 - 1e5 * f, True),
    ],
    ids=["negated", "a height", "shifted", "tiny", "huge"],
)
def test_one_objective_gives_the_same_answer_however_it_is_measured(algorithm, change, maximize):
    assert_same_points(
        solve(algorithm, valleys, change, 0, maximize), as_it_is(algorithm, valleys, 0)
    )
