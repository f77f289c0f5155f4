import numpy as np
import pytest

import evolab as ev
from evolab.problems import Knapsack


def fits(problem, items):
    return (problem.weights[:, items].sum(axis=1) <= problem.capacities).all()


@pytest.mark.parametrize("seed", range(20))
def test_the_decoder_stops_and_the_repair_removes_worst_first(seed):
    problem, rng = Knapsack.random(15, 1 + seed % 4, seed=seed), np.random.default_rng(seed)
    order = rng.permutation(15).tolist()
    stop = next(n for n in range(16) if not fits(problem, order[: n + 1]))
    assert problem.pack(order).tolist() == order[:stop]

    bits = rng.random(15) < 0.75
    items = sorted(
        np.flatnonzero(bits), key=lambda j: max(problem.profits[:, j] / problem.weights[:, j])
    )
    while not fits(problem, items):
        del items[0]
    assert np.flatnonzero(problem.repair(bits)).tolist() == sorted(items)
    assert problem.evaluate(bits).tolist() == problem.profits[:, items].sum(axis=1).tolist()


def test_the_random_recipe():
    problem = Knapsack.random(2000, 3, seed=1)
    for table in problem.profits, problem.weights:
        assert (table.shape, table.min(), table.max()) == ((3, 2000), 10, 100)
    assert np.array_equal(problem.capacities * 2, problem.weights.sum(axis=1))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([[1, 2]], [[1, 2, 3]], [3]), "profits has 2 items and weights has 3"),
        (([[1, 2]], [[1, 2]], [3, 4]), "one number for each row of weights"),
        (([[1, 2]], [[1, -2]], [3]), "weights cannot be negative"),
        (([[1, None]], [[1, 2]], [3]), r"profits\[0, 1\] is NaN"),
        (([[1, "a"]], [[1, 2]], [3]), "profits must be numbers"),
        (([], [], []), "profits must be a table"),
    ],
)
def test_bad_tables_are_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Knapsack(*arguments)


def test_sizes_past_the_limit_are_refused():
    with pytest.raises(ValueError, match="the limit is 1,000,000"):
        Knapsack.random(10**9)
    with pytest.raises(ValueError, match="the limit is"):
        ev.seamo(Knapsack.random(10), population=10**9)
