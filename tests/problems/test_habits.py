"""Functions written with the habits of other libraries: right, refused or warned of; never silent."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import evolab as ev
from evolab.problems import Binary, Continuous, Permutation

pytestmark = pytest.mark.filterwarnings("error")
VALUES = np.array([10, 20, 30, 40])


def best(problem, algorithm=ev.simple_ga):
    return ev.run(algorithm(problem, population=20, generations=30, seed=1))


@pytest.mark.parametrize(
    "constraints",
    [
        lambda x: x[0] >= 5,
        lambda x: (x[0] - 9, x[0] >= 5),
        lambda x: [float(x[0]) >= 5, 0],
        lambda x: (x[0] - 9, x >= 5),
        lambda x: True if x[0] > 5 else -1.0,
        lambda x: pd.Series([x[0] - 9, x[0] >= 5]),
        [lambda x: x[0] - 9, lambda x: x[0] >= 5],
    ],
)
def test_a_comparison_is_no_constraint(constraints):
    with pytest.raises(ValueError, match="by how much it is broken"):
        best(Continuous(sum, [0], [10], constraints=constraints))


@pytest.mark.parametrize(
    "constraints",
    [
        lambda x: x >= 5,
        lambda x: [(a - 9, a >= 5) for a in x[:, 0]],
        lambda x: pd.DataFrame({"top": x[:, 0] - 9, "bottom": x[:, 0] >= 5}),
    ],
)
def test_nor_is_it_in_a_table(constraints):
    with pytest.raises(ValueError, match="by how much it is broken"):
        best(Continuous(np.ravel, [0], [10], constraints=constraints, vectorized=True))


@pytest.mark.parametrize(
    ("constraints", "vectorized"),
    [
        (lambda x: np.array([x[0] - 9, x[0] >= 5]), False),
        (lambda x: np.column_stack([x - 9, x >= 5]), True),
    ],
)
def test_a_comparison_that_numpy_made_a_number_is_warned_of_once(constraints, vectorized):
    with pytest.warns(UserWarning, match="Constraint 2 gives only 0 and 1") as caught:
        best(Continuous(np.ravel, [0], [10], constraints=constraints, vectorized=vectorized))
    assert len(caught) == 1


def test_amounts_pass_in_silence():
    problem = Continuous(sum, [0], [10], constraints=lambda x: (max(0, x[0] - 99), 5 - x[0]))
    assert best(problem).solutions.item() == pytest.approx(5, abs=0.05)
    exclusive = Binary(sum, 6, maximize=True, constraints=lambda bits: bits[0] * bits[1])
    assert best(exclusive).objectives.item() == 5


@pytest.mark.parametrize(
    "options", [{}, {"maximize": [False, False]}], ids=["count unknown", "count given"]
)
@pytest.mark.parametrize(
    "function",
    [
        lambda x: ([x[0], x[1]], [x[0] - 1]),
        lambda x: ([x[0], x[1]], [x[0] - 1, x[1] - 1]),
        lambda x: (x, x[0] - 1),
        lambda x: {"F": x, "G": x[0] - 1},
    ],
)
def test_constraints_among_the_objectives_are_refused(function, options):
    with pytest.raises(ValueError, match="constraints="):
        ev.run(ev.seamo(Continuous(function, [0, 0], 1, **options)))


@pytest.mark.parametrize(
    "function", [lambda x: (x, x[:, 0]), lambda x: (x, x - 1), lambda x: {"F": x}]
)
def test_so_they_are_in_a_vectorized_function(function):
    with pytest.raises(ValueError, match="constraints="):
        ev.seamo(Continuous(function, [0, 0], 1, vectorized=True))


def test_one_objective_and_its_constraint_are_refused():
    with pytest.raises(ValueError, match="constraints="):
        Continuous(lambda x: (x[0], [x[0] - 1]), [0], [1]).evaluate([0.5])


def test_groups_that_can_only_be_objectives_are_taken():
    for function in lambda x: (x[:1], x[1:]), lambda x: [list(x)], lambda x: (list(x), []):
        assert Continuous(function, [0, 0], 9).evaluate([1, 2]).tolist() == [1, 2]
    declared = Continuous(lambda x: (x, 3), [0, 0], 9, maximize=[False] * 3)
    assert declared.evaluate([1, 2]).tolist() == [1, 2, 3]


@pytest.mark.parametrize("vectorized", [False, True])
def test_rounding_in_place_is_warned_of(vectorized):
    def rounded(x):
        x[..., 0] = np.round(x[..., 0])
        return x[..., 0]

    options = {"maximize": True, "constraints": lambda x: x - 4.7, "vectorized": vectorized}
    with pytest.warns(UserWarning, match="integer variables") as caught:
        best(Continuous(rounded, [0], [10], **options))
    assert len(caught) == 1


def test_any_other_edit_is_warned_of_too():
    def sorting(order):
        order.sort()
        return order[0]

    with pytest.warns(UserWarning, match="The constraint changed its argument.*repair"):
        best(Permutation(sum, 5, constraints=sorting))


def picked(chosen, values=VALUES):
    return values[chosen].sum()


def with_alias(bits):
    chosen = np.array(bits)
    return VALUES[chosen].sum()


class Shop:
    def total(self, bits):
        return VALUES[bits].sum()

    def __call__(self, bits):
        return self.total(bits)


@pytest.mark.parametrize(
    "function",
    [
        lambda bits: np.array([10, 20, 30, 40])[bits].sum(),
        lambda bits: VALUES[None][:, bits].sum(),
        lambda bits: VALUES[:, None][bits, 0].sum(),
        lambda bits: 100 - VALUES @ ~bits,
        lambda bits: pd.Series(VALUES).iloc[bits].sum(),
        lambda bits: picked(bits) + 0,
        partial(picked, values=VALUES),
        with_alias,
        Shop(),
        Shop().total,
    ],
)
def test_bits_used_as_a_mask(function):
    with pytest.warns(UserWarning, match="masks=True") as caught:
        best(Binary(function, 4, maximize=True))
    assert len(caught) == 1
    result = best(Binary(function, 4, maximize=True, masks=True))
    assert result.objectives.item() == function(result.solutions[0]) == 100


def test_bits_used_as_a_mask_in_a_constraint_or_a_table():
    with pytest.warns(UserWarning, match="The constraint gives.*masks=True"):
        best(Binary(sum, 4, constraints=lambda bits: VALUES[bits].sum() - 90))
    with pytest.warns(UserWarning, match="masks=True"):
        best(Binary(lambda table: [VALUES[bits].sum() for bits in table], 4, vectorized=True))


def test_bits_used_as_numbers_cost_no_further_call():
    calls = []

    def total(bits):
        calls.append(1)
        return sum(VALUES[k] * bits[k] for k in range(4)) + (bits[0] + bits[1])

    result = best(Binary(total, 4, maximize=True))
    assert (result.objectives.item(), result.evaluations) == (102, len(calls))


def test_noise_does_not_pass_for_a_mask():
    rng, last = np.random.default_rng(0), 3
    assert best(Binary(lambda bits: bits[last] + rng.random(), 4)).finished


@pytest.mark.parametrize("missing", [np.nan, None, pd.NA])
@pytest.mark.parametrize("dtype", ["Float64", object])
def test_a_missing_value_in_a_pandas_answer(missing, dtype):
    def table(x):
        return pd.DataFrame({"cost": x[:, 0], "time": [missing] * len(x)}, dtype=dtype)

    for problem in (
        Continuous(lambda x: pd.Series({"cost": x, "time": missing}, dtype=dtype), 0, 1),
        Continuous(lambda x: (x, pd.NA), 0, 1),
        Continuous(table, 0, 1, vectorized=True),
    ):
        with pytest.raises(ValueError, match="Objective 2 is NaN"):
            ev.nsga2(problem)


@pytest.mark.parametrize("dtype", ["Float64", "Int64", float, object])
def test_pandas_answers(dtype):
    row = Continuous(lambda x: pd.Series({"a": x[0], "b": x[1]}, dtype=dtype), [0, 0], 9)
    table = Continuous(partial(pd.DataFrame, dtype=dtype), [0, 0], 9, vectorized=True)
    for problem in row, table:
        assert problem.evaluate([[1, 2], [3, 4]]).tolist() == [[1, 2], [3, 4]]


def test_the_labels_of_a_pandas_answer_count():
    rows = [[9, 0], [1, 2], [5, 4]]
    options = {"lower": [0, 0], "upper": 9, "objective_names": ["cost", "time"]}

    def table(x):
        return pd.DataFrame({"time": x[:, 1], "cost": x[:, 0]}).sort_values("cost")

    for problem in (
        Continuous(table, vectorized=True, **options),
        Continuous(lambda x: pd.Series({"time": x[1], "cost": x[0]}), **options),
        Continuous(
            lambda x: pd.Series({"a": x[0], "b": x[1]}).sort_values(ascending=False), [0, 0], 9
        ),
    ):
        assert problem.evaluate(rows).tolist() == rows


def test_what_is_masked_is_no_answer():
    with pytest.raises(ValueError, match="Objective 1 is NaN"):
        Continuous(lambda x: np.ma.log(x - 5), [0, 0], 9).evaluate([1, 6])


def test_too_many_real_variables():
    with pytest.raises(ValueError, match="variables is 1,000,001, and the limit is 1,000,000"):
        Continuous(sum, np.zeros(1_000_001), 1)
