from itertools import product
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from evolab.problems import exact_knapsack
from evolab.problems.exact_knapsack import exact_front


def brute_force(profits, weights, capacities):
    packings = np.array(list(product([0, 1], repeat=profits.shape[1])))
    points = packings[(packings @ weights.T <= capacities).all(axis=1)] @ profits.T
    front = []
    while len(points):
        best = points[points.sum(axis=1).argmax()]
        front.append(best.tolist())
        points = points[(points > best).any(axis=1)]
    return sorted(front)


@st.composite
def instances(draw, objectives):
    items, constraints = draw(st.integers(1, 9)), draw(st.integers(1, 4))
    top = draw(st.sampled_from([3, 100]))  # small numbers make ties

    def table(shape, low, high):
        return draw(arrays(np.int64, shape, elements=st.integers(low, high), fill=st.nothing()))

    profits = table((draw(objectives), items), -top // 3, top)
    return profits, table((constraints, items), 0, top), table(constraints, 0, 5 * top)


@settings(deadline=None)
@given(instances(st.integers(1, 4)), st.sampled_from([1, 10, 1000]))
def test_equals_brute_force_in_whole_numbers_and_decimals(instance, unit):
    expected = np.array(brute_force(*instance)) / unit
    assert exact_front(*(table / unit for table in instance)).tolist() == expected.tolist()


@settings(deadline=None)
@given(instances(st.just(2)), st.integers(0, 2))
def test_looking_ahead_loses_nothing(instance, few):
    with patch.object(exact_knapsack, "FEW_PACKINGS", few):
        assert exact_front(*instance).tolist() == brute_force(*instance)


@pytest.mark.parametrize("seed", range(6))
def test_equals_brute_force_on_arbitrary_floats(seed, monkeypatch):
    monkeypatch.setattr(exact_knapsack, "FEW_PACKINGS", 5)
    profits, weights = np.random.default_rng(seed).random((2, 2, 15)) * [[1e-6], [1e6]]
    instance = profits, weights, weights.sum(axis=1) / 2
    np.testing.assert_allclose(exact_front(*instance), brute_force(*instance), rtol=1e-12)


@pytest.mark.parametrize(
    ("weights", "capacity", "front"),
    [
        ([5, 6, 7], 4, [[0, 0]]),
        ([5, 6, 7], 18, [[7, 7]]),
        ([5, 6, 7], np.inf, [[7, 7]]),
        ([0, 6, 0], 0, [[5, 5]]),
        ([0, 0, 0], 0, [[7, 7]]),
        ([0.1, 0.2, 1e30], 0.3, [[3, 6]]),
        ([2 / 3, 2 / 3, 2 / 3], 2, [[7, 7]]),
        ([10**13, 10**13 + 1, 10**13 + 1], 2 * 10**13, [[1, 4], [2, 2], [4, 1]]),
    ],
)
def test_edges_of_fitting(weights, capacity, front):
    assert exact_front([[1, 2, 4], [4, 2, 1]], [weights], [capacity]).tolist() == front


def test_leaves_its_inputs_alone_and_prints_nothing(capfd):
    profits, weights = np.random.default_rng(0).uniform(1, 9, (2, 2, 20))
    instance = profits, weights, weights.sum(axis=1) / 2
    before = [table.tolist() for table in instance]
    exact_front(*instance)
    assert [table.tolist() for table in instance] == before
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("objectives", "items", "limit"),
    [(2, 101, "100 items"), (3, 31, "30 items"), (40, 3, "32 objectives and constraints")],
)
def test_refuses_a_big_instance(objectives, items, limit):
    with pytest.raises(ValueError, match=f"limit .* {limit}"):
        exact_front(np.ones((objectives, items)), np.ones((1, items)), [items / 2])


def test_refuses_an_instance_in_which_every_packing_matters():
    sizes = 2.0**40 + 2.0 ** np.arange(40)  # no two packings weigh the same
    with pytest.raises(ValueError, match="limit of 300,000 partial packings"):
        exact_front([sizes], [sizes], [sizes.sum() / 2])


@pytest.mark.parametrize(
    ("instance", "message"),
    [
        (([[1, 2]], [[1]], [1]), "column per item"),
        (([[1]], [[1]], [1, 2]), "row per capacity"),
        (([[np.nan]], [[1]], [1]), "finite"),
        (([[1]], [[-1]], [1]), "zero or more"),
        (([[1]], [[1]], [np.nan]), "zero or more"),
    ],
)
def test_refuses_bad_input(instance, message):
    with pytest.raises(ValueError, match=message):
        exact_front(*instance)


@pytest.mark.parametrize("name", ["2KP50-11", "2KP50-92"])
def test_equals_the_voptlib_front(data, name):
    numbers = np.loadtxt(data / f"knapsack/voptlib/{name}.dat")
    rows = numbers[3:-1].reshape(3, 50)
    published = np.loadtxt(data / f"knapsack/voptlib/{name}.min")
    assert exact_front(rows[:2], rows[2:], numbers[-1:]).tolist() == sorted(published.tolist())


@pytest.mark.parametrize(("name", "items"), [("2D_25_1", 25), ("3D_20_1", 20)])
def test_equals_the_mobkp_front(data, name, items):
    lines = (data / f"knapsack/mobkp/{name}.in").read_text().splitlines()
    rows, published = np.loadtxt(lines[2 : 2 + items]).T, np.loadtxt(lines[3 + items :])
    assert exact_front(rows[1:], rows[:1], [float(lines[1])]).tolist() == sorted(published.tolist())
