"""Mixed variables, equality constraints, one function for everything, and results by name."""

import csv
import json
from collections import Counter
from itertools import product

import numpy as np
import pandas as pd
import pytest
from catalogue import TABLE, table

import evolab as ev
from evolab.operators.mixed import mixed_crossover, mixed_mutation
from evolab.problems import Binary, Choice, Continuous, Integer, Mixed, Permutation, Real

KINDS = "a", None, 2.5, (1, 2), max
GRID = {
    "n": Integer(-4, 7),
    "kind": Choice(KINDS),
    "m": Integer(0, 15),
    "on": Choice([False, True]),
}


def made_up(seed):
    """Each kind has a trade-off of its own, with some noise that is fixed for each solution."""
    rng = np.random.default_rng(seed)
    slopes, noise = rng.uniform(0.5, 2, (5, 2)), rng.random((12, 5, 16, 2, 2))

    def function(x):
        kind = KINDS.index(x["kind"])
        trade = np.array([x["n"] + 4, 7 - x["n"]]) * slopes[kind] + abs(x["m"] - 3 * kind) / 2
        return trade + noise[x["n"] + 4, kind, x["m"], int(x["on"])]

    return function


@pytest.mark.parametrize("seed", range(3))
def test_nsga2_finds_the_whole_front_that_brute_force_does(seed):
    function = made_up(seed)
    everything = product(range(-4, 8), KINDS, range(16), [False, True])
    points = np.array([function(dict(zip(GRID, values))) for values in everything])
    result = ev.run(ev.nsga2(Mixed(function, GRID), seed=seed))
    assert result.objectives.tolist() == sorted(points[ev.pareto.nondominated(points)].tolist())


def test_the_function_gets_pythons_own_values_and_both_ends():
    seen = []
    problem = Mixed(lambda x: seen.append(x) or 0, GRID | {"x": Real(1, 2)})
    ev.run(ev.random_search(problem, generations=23, seed=1))
    counts = Counter(x["n"] for x in seen)
    assert sorted(counts) == list(range(-4, 8)) and min(counts.values()) > 150  # of 200 expected
    assert {(type(x["n"]), type(x["x"]), type(x["on"])) for x in seen} == {(int, float, bool)}
    assert {x["kind"] for x in seen} == set(KINDS)


def test_a_vectorized_function_gets_columns():
    variables = {"n": Integer(1, 5), "size": Choice([2, 8.5]), "wood": Choice(["oak", "ash"])}

    def function(x):
        return np.column_stack([x["n"] * np.sqrt(x["size"]), (x["wood"] == "oak") + 1 / x["n"]])

    one_by_one = Mixed(lambda x: function(x)[0], variables)
    results = [
        ev.run(ev.nsga2(p, generations=3, seed=1))
        for p in (one_by_one, Mixed(function, variables, vectorized=True))
    ]
    assert results[0].records() == results[1].records()


@pytest.mark.parametrize(
    "variable", [Integer(0, 1), Integer(-3, 4), Integer(0, 10**9), Choice(KINDS)]
)
def test_a_mutation_always_changes_a_whole_gene_and_keeps_it_legal(variable):
    variables = Mixed(len, {"x": variable, "fixed": Integer(5, 5)}).encoding
    rng = np.random.default_rng(1)
    before = variables.random(2000, rng)
    after = mixed_mutation(before, rng, variables=variables, rate=1)
    assert (after != before)[:, 0].all() and np.array_equal(after, variables.confine(after))


def test_crossover_invents_no_option_and_distance_knows_no_order_among_them():
    variables = Mixed(len, {"c": Choice(range(10)), "n": Integer(0, 10)}).encoding
    first, second = np.zeros((500, 2)), np.full((500, 2), 9.0)
    children = mixed_crossover(first, second, np.random.default_rng(1), variables=variables)
    assert set(children[:, 0]) == {0, 9} and len(set(children[:, 1])) > 2
    gaps = variables.distance(np.zeros(2), np.array([[1, 0], [9, 0], [9, 10], [0, 5]]))
    assert np.allclose(gaps, [0.5**0.5, 0.5**0.5, 1, 0.5 * 0.5**0.5])


def test_results_by_name_in_records_files_and_spreadsheets(tmp_path):
    variables = {"=n": Integer(-1, 1), "how": Choice(["=1+1", max, "Łódź"]), "x": Real(0, 1)}
    problem = Mixed(lambda x: (x["x"], x["=n"] - x["x"]), variables, objective_names=["x", "gap"])
    result = ev.run(ev.random_search(problem, generations=1, seed=1))
    assert list(result.records()[0]) == ["=n", "how", "x", "x (2)", "gap"]
    assert np.array_equal(problem.evaluate(result.records()), result.objectives)
    with result.to_csv(tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        heading, *rows = csv.reader(file)
    assert heading[0] == "'=n" and {row[1] for row in rows} == {"'=1+1", "max", "Łódź"}
    assert [float(row[4]) for row in rows] == result.objectives[:, 1].tolist()
    with pytest.raises(FileExistsError):
        result.to_csv(tmp_path / "a.csv")
    loaded = ev.io.load_result(result.save(tmp_path / "a.json"))
    assert repr(loaded.records()) == repr(result.records())
    assert np.array_equal(problem.evaluate(loaded), result.objectives)


def test_other_problems_have_names_too(tmp_path):
    named = Continuous(lambda x: x, [0, 0], 1, variable_names=["w", "h"], constraints=lambda x: 2.0)
    with pytest.warns(UserWarning, match="break the constraints"):
        result = ev.run(ev.nsga2(named, generations=0))
    assert list(result.records()[0]) == ["w", "h", "f1", "f2", "violation"]
    assert json.loads(result.save(tmp_path / "a").read_text())["version"] == 1
    bag = ev.problems.Knapsack([[1, 2], [2, 1]], [[1, 1]], [1], labels=["tent", "map"])
    assert ev.run(ev.seamo(bag, generations=2, seed=1)).records()[0] == {
        "tent": 1,
        "map": 0,
        "profit 1": 1,
        "profit 2": 2,
    }
    intervals = ev.run(ev.cpos(ev.problems.cpos_example(1), generations=1)).records()
    assert list(intervals[0])[:2] == ["lowest x", "highest x"]


@pytest.mark.parametrize(
    ("make", "says"),
    [
        (lambda: Integer(0.5, 3), "must be whole"),
        (lambda: Integer(3, 1), "low end above"),
        (lambda: Real(0, np.inf), "high must lie between"),
        (lambda: Real(np.nan, 1), "low must lie between"),
        (lambda: Choice("oak"), "takes a list"),
        (lambda: Choice([]), "at least one"),
        (lambda: Choice(["a", "a"]), "same option twice"),
        (lambda: Mixed(len, {"legs": (3, 8)}), r"it has 'legs': \(3, 8\)"),
        (lambda: Mixed(len, [Integer(3, 8)]), "must be a dict"),
        (lambda: Continuous(sum, [0, 0], 1, variable_names=["a"]), "list of 2 names"),
        (lambda: Continuous(sum, [0, 0], 1, variable_names=["a", "a"]), "same name twice"),
        (lambda: Continuous(sum, 0, 1, equalities=sum, tolerance=-1), "tolerance"),
        (lambda: ev.nsga2(Mixed(lambda x: (1, None), TABLE)), "the solution legs=., wood="),
        (
            lambda: ev.nsga2(Mixed(lambda x: (1, 2, 3), TABLE, constraints=True)),
            r"must return \(obj",
        ),
        (
            lambda: ev.nsga2(Mixed(lambda x: ((1, 2), True), TABLE, constraints=True)),
            "returned True",
        ),
        (lambda: ev.nsga2(Mixed(lambda x: ((1, 2), [3]), TABLE)), "constraints=True"),
        (
            lambda: ev.nsga2(Continuous(tuple, [0, 0], 1, equalities=lambda x: x[0] == 1)),
            "returned False",
        ),
        (lambda: ev.space_partition_ga(Mixed(table, TABLE)), "takes a Continuous problem"),
    ],
)
def test_bad_input_is_named(make, says):
    with pytest.raises((TypeError, ValueError), match=says):
        make()


def test_an_equality_holds_within_its_tolerance_on_both_sides():
    problem = Continuous(tuple, [0, 0], 1, equalities=lambda x: x.sum() - 1, tolerance=0.01)
    tried = np.array([[0.5, 0.505], [0.5, 0.495], [0.5, 0.6], [0.5, 0.4]])
    assert np.allclose(problem.population_of(tried).violations, [0, 0, 0.09, 0.09])
    result = ev.run(ev.nsga2(problem, generations=100, seed=1))
    assert abs(result.solutions.sum(axis=1) - 1).max() <= 0.01 and len(result.solutions) > 50


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("algorithm", [ev.nsga2, ev.seamo])
@pytest.mark.parametrize(
    "kind",
    [
        lambda f, **o: Continuous(f, [0] * 4, 3, **o),
        lambda f, **o: Binary(f, 4, **o),
        lambda f, **o: Permutation(f, 4, **o),
    ],
)
def test_one_function_for_everything_is_called_once_for_each_solution(kind, algorithm, vectorized):
    scored = []

    def everything(x):
        scored.extend(np.atleast_2d(x))
        return x[..., :2], x[..., 1:3] - 2.5, x[..., 3] - 1.0

    shared = {"vectorized": vectorized, "tolerance": 0.5}
    together = kind(everything, constraints=True, equalities=True, **shared)
    apart = kind(
        lambda x: x[..., :2],
        constraints=lambda x: x[..., 1:3] - 2.5,
        equalities=lambda x: x[..., 3] - 1.0,
        **shared,
    )
    one, other = (
        ev.run(algorithm(p, population=20, generations=5, seed=1)) for p in (together, apart)
    )
    assert np.array_equal(one.last.population.costs, other.last.population.costs)
    assert len(scored) <= one.evaluations + 6 * isinstance(
        together, Binary
    )  # bits are tried as masks


def test_a_weighted_problem_keeps_directions_constraints_and_names():
    problem = Mixed(
        table,
        TABLE,
        maximize=[False, True],
        objective_names=["cost", "sag"],
        constraints=lambda x: 5 - x["legs"],
    )
    weighted = problem.weighted({"cost": 2, "sag": 0.5})
    cost, sag = problem.evaluate([4, "oak", 2])
    assert weighted.evaluate([4, "oak", 2]).tolist() == [2 * cost - 0.5 * sag]
    (best, *_) = ev.run(ev.simple_ga(weighted, seed=1)).records()
    assert (best["legs"], best["wood"], best["depth"]) == (5, "pine", 1)


def test_a_weighted_knapsack_is_maximised_and_reaches_a_point_of_the_true_front():
    bag = ev.problems.Knapsack.random(12, seed=1)
    result = ev.run(ev.simple_ga(bag.weighted([1, 3]), seed=1))
    assert (
        result.maximize == (True,) and result.objectives.max() == (bag.exact_front() @ [1, 3]).max()
    )


@pytest.mark.parametrize("weights", [[1], [1, -1], [0, 0], [1, np.inf], {"f3": 1}, "ab"])
def test_bad_weights_are_refused(weights):
    with pytest.raises(ValueError, match="weights"):
        ev.problems.zdt(1).weighted(weights)


def test_pandas_labels_are_matched_by_name():
    problem = Continuous(
        lambda x: x,
        pd.Series({"h": 10, "w": 0}),
        pd.Series({"w": 1, "h": 20}),
        variable_names=["w", "h"],
        objective_names=["a", "b"],
        maximize=pd.Series({"b": True, "a": False}),
    )
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([0, 10], [1, 20])
    assert problem.maximize == (False, True)
    assert problem.evaluate(pd.Series({"h": 12, "w": 0.5})).tolist() == [0.5, 12]
    study = ev.compare(
        [ev.nsga2], problem, seeds=1, evaluations=100, reference=pd.Series({"b": 9, "a": 2})
    )
    assert study.reference.tolist() == [2, 9]


def test_awkward_options_come_back_from_a_spreadsheet(tmp_path):
    problem = Mixed(lambda x: (x["t"], -x["t"]), {"t": Real(0, 1), "z": Choice(["-O2", None, 3])})
    result = ev.run(ev.nsga2(problem, population=20, generations=0, seed=1))
    table = pd.read_csv(result.to_csv(tmp_path / "a.csv"))
    again = ev.run(ev.nsga2(problem, population=20, generations=0, initial=table))
    assert again.solutions[:, 1].tolist() == result.solutions[:, 1].tolist()
