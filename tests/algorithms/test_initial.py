"""Every algorithm can begin from known solutions, in whatever form they come."""

import numpy as np
import pandas as pd
import pytest
from catalogue import CASES, PROBLEMS, make

import evolab as ev


def found_on(problem, how_many=3):
    genes = problem.encoding.random(how_many, np.random.default_rng(9))
    return problem.decode(genes)


@pytest.mark.parametrize("case", CASES)
def test_the_first_population_holds_them_and_random_ones(case):
    problem = PROBLEMS[case.partition("/")[2]]
    known = found_on(problem)
    first = next(make(case, initial=known))
    if first.algorithm.finds != "points":
        assert first.solutions[:3].tolist() == np.hstack([known, known]).tolist()
        return
    members = first.problem.decode(first.solutions.reshape(-1, problem.encoding.size))
    if first.problem is problem:
        assert members[:3].tolist() == known.tolist()
    else:  # an order goes on packing for as long as there is room
        assert (members[:3] >= known).all()
    assert len(members) > 3 and len({str(row) for row in members.tolist()}) > 3


@pytest.mark.parametrize("case", CASES)
def test_a_result_can_be_given_and_the_run_can_be_changed_midway(case):
    earlier = ev.run(make(case))
    result = ev.run(make(case, initial=earlier, population=24, generations=1))
    assert ev.run(result.last.what_if(generations=2)).generations == 2


def test_an_elitist_algorithm_never_does_worse_than_what_it_was_given():
    bag = PROBLEMS["knapsack"]
    best = ev.run(ev.nsga2(bag, generations=30, seed=1))
    for algorithm in ev.seamo, ev.nsga2, ev.spea2:
        result = ev.run(algorithm(bag, initial=best, generations=0, seed=2))
        assert ev.indicators.coverage(result.objectives, best.objectives, maximize=True) == 1


def test_every_form_of_table_gives_the_same_run(tmp_path):
    result = ev.run(make("nsga2/table"))
    frame = pd.DataFrame(result.records())
    forms = [
        result.solutions,
        result.solutions.tolist(),
        result.records(),
        frame,
        frame[frame.columns[::-1]],
        pd.read_csv(result.to_csv(tmp_path / "a.csv"), float_precision="round_trip"),
        ev.io.load_result(result.save(tmp_path / "a.json")),
    ]
    expected = next(make("spea2/table", initial=result)).solutions
    for form in forms:
        assert np.array_equal(next(make("spea2/table", initial=form)).solutions, expected)
    for one in result.records()[0], frame.iloc[0], result.solutions[0]:
        assert np.array_equal(next(make("spea2/table", initial=one)).solutions[0], expected[0])


def test_a_study_tells_different_initial_solutions_apart(tmp_path):
    def best_from(known):
        def maker(problem, seed):
            return ev.simple_ga(problem, population=4, seed=seed, initial=known)

        study = ev.compare({"a": maker}, PROBLEMS["bowl"], seeds=1, evaluations=4, folder=tmp_path)
        return study.scores["a"][0]

    assert best_from([[0, 0]]) == -3 and best_from([[2, 2]]) > -3


@pytest.mark.parametrize(
    ("case", "initial", "says"),
    [
        ("nsga2/two bowls", np.ones((9, 3)), "has 9 solutions.*room for 8"),
        ("nsga2/two bowls", [[1, 1]], "must have 3 values"),
        ("nsga2/two bowls", [[1, 1, 2.5]], "2.5 for x3, which is beyond its bound of 2"),
        ("nsga2/two bowls", [[1, 1, np.nan]], "must be 3 finite numbers"),
        ("nsga2/two bowls", "best.csv", "must be a result, a table"),
        ("nsga2/two orders", [[0, 1, 2, 3, 4, 5, 5]], "each once"),
        ("seamo/knapsack", [[2] * 14], "each 0 or 1"),
        ("nsga2/table", [[4, "teak", 2]], "'teak' for wood"),
        ("nsga2/table", [[4.5, "oak", 2]], r"4.5 for legs, which is Integer\(3, 8\)"),
        ("nsga2/table", [{"legs": 4, "wod": "oak", "depth": 2}], "lacks 'wood'"),
        ("cpos/waves", [[5, 1]], "initial must run from low to high"),
    ],
)
def test_a_bad_solution_is_refused_at_once_with_its_cause(case, initial, says):
    with pytest.raises((TypeError, ValueError), match=says):
        make(case, initial=initial)


def test_initial_and_start_exclude_each_other():
    last = ev.run(make("nsga2/two bowls")).last
    with pytest.raises(ValueError, match="not both"):
        make("nsga2/two bowls", start=last, initial=[[1, 1, 1]])
