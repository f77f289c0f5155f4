"""What every algorithm promises, tried on every kind of problem that it takes."""

import dataclasses
import random
from itertools import islice

import numpy as np
import pytest
from catalogue import CASES, ON_KNAPSACKS, make

import evolab as ev
from evolab.problems import Knapsack

each_case = pytest.mark.parametrize("case", CASES)


def story(steps):
    return [
        (s.kind, s.generation, s.evaluations, s.explain(), s.solutions.tobytes()) for s in steps
    ]


@each_case
def test_a_seed_fixes_the_run_even_when_interleaved(case):
    before = random.getstate(), np.random.get_state()[1].tobytes()  # noqa: NPY002
    one, other = zip(*zip(make(case), make(case)))
    assert story(one) == story(other) == story(make(case)) != story(make(case, seed=2))
    assert before == (random.getstate(), np.random.get_state()[1].tobytes())  # noqa: NPY002


@each_case
def test_a_drawn_seed_is_shown_and_repeats_the_run(case):
    run = make(case, seed=None)
    assert f"seed={run.seed}" in repr(run)
    assert story(make(case, seed=run.seed)) == story(run)


@each_case
def test_steps_are_frozen_and_stay_as_they_were(case):
    told_at_once, kept = story(make(case)), list(make(case))
    assert story(kept) == told_at_once
    for step in kept:
        tables = [value for value in vars(step).values() if isinstance(value, np.ndarray)]
        assert not any(
            table.flags.writeable for table in [step.solutions, step.objectives, *tables]
        )
    with pytest.raises(dataclasses.FrozenInstanceError):
        kept[-1].kind = "other"


@each_case
def test_every_step_and_decision_has_a_sentence_and_a_line(case):
    for step in make(case):
        for one in [step, *step.decisions()]:
            assert one.explain().endswith(".") and "np." not in one.explain()
            assert "nan" not in one.explain().replace("nant", "").replace("nance", "")
            assert one.algorithm.lines[one.line].strip()


@each_case
def test_a_run_carries_on_exactly_from_the_end_of_any_generation(case):
    whole = list(make(case))
    ends = [number for number, step in enumerate(whole) if step.ends_generation]
    assert [whole[number].generation for number in ends] == list(range(whole[-1].generation + 1))
    for number in ends:
        assert story(whole[number].what_if()) == story(whole[number + 1 :])


@each_case
def test_watching_changes_nothing(case):
    *_, last = make(case)
    player = ev.play(make(case))
    player.seek(10**6)
    assert story([player.step]) == story([last]) == story([ev.run(make(case)).last])


@each_case
def test_a_used_up_run_still_runs_and_plays(case):
    run = make(case)
    first, again = ev.run(run), ev.run(run)
    assert len(first.solutions) and np.array_equal(first.objectives, again.objectives)
    assert ev.play(run).step.generation == 0


@each_case
def test_stopping_at_any_step_leaves_a_result_that_can_be_drawn(case):
    for step in islice(make(case), 12):
        assert len(ev.Result.at(step).solutions)
    assert ev.Result.at(step).plot().axes


@each_case
@pytest.mark.parametrize("population", [5, 25])
def test_an_odd_population_is_kept(case, population):
    run = make(case, population=population)
    sizes = [len(step.population) for step in run if step.ends_generation]
    if "space_partition" in case:
        sizes = [max(sizes), sizes[-1]]  # it grows as cells are colonised
    assert set(sizes[:1] if "cpos" in case else sizes) == {population}  # CPOS grows and shrinks


@each_case
@pytest.mark.parametrize(
    ("option", "value"),
    [
        *[("population", bad) for bad in (0, -1, 2.5, "9", True)],
        *[("generations", bad) for bad in (-1, 2.5, None)],
        *[("seed", bad) for bad in (-1, "x")],
        ("start", 3),
    ],
)
def test_bad_options_fail_at_the_call_by_name(case, option, value):
    with pytest.raises((ValueError, TypeError), match=option):
        make(case, **{option: value})


@pytest.mark.parametrize("algorithm", ON_KNAPSACKS)
@pytest.mark.parametrize(
    ("weights", "capacity", "best"),
    [([5, 6, 7], 4, [0, 0]), ([1, 1, 1], 9, [6, 6]), ([0, 0, 7], 0, [3, 5])],
    ids=["nothing fits", "everything fits", "weightless"],
)
def test_degenerate_knapsacks(algorithm, weights, capacity, best):
    problem = Knapsack([[1, 2, 3], [3, 2, 1]], [weights], [capacity])
    result = ev.run(algorithm(problem, population=20, generations=20, seed=1))
    assert result.objectives.tolist() == problem.exact_front().tolist() == [best]
    assert ev.play(algorithm(problem, population=6, seed=1), at=1).frame["images"]


@pytest.mark.parametrize("algorithm", ON_KNAPSACKS)
def test_knapsack_results_are_distinct_non_dominated_packings(algorithm):
    problem = Knapsack.random(30, 3, seed=1)
    result = ev.run(algorithm(problem, population=20, generations=10, seed=1))
    assert (result.solutions @ problem.weights.T <= problem.capacities).all()
    assert np.array_equal(result.solutions @ problem.profits.T, result.objectives)
    assert ev.pareto.nondominated(result.objectives, maximize=True).all()
    assert len(np.unique(result.objectives, axis=0)) == len(result.objectives)
