"""Budgets in evaluations and in seconds."""

import time

import numpy as np
import pytest
from catalogue import CASES, make

import evolab as ev
from evolab.problems import Continuous


def counted(objectives=2, variables=3):
    calls = []

    def function(x):
        calls.append(x)
        return [np.sum((x - k) ** 2) for k in range(objectives)]

    return Continuous(function, [-2] * variables, 3), calls


ALGORITHMS = {case.partition("/")[0] for case in CASES}
FOR_ONE = {"mcc", "simple_ga", "fitness_sharing", "deterministic_crowding", "sequential_niche"}


def counted_run(name, **options):
    problem, calls = counted(1 if name in FOR_ONE else 2, 1 if name == "cpos" else 3)
    if name == "cpos":
        options |= {"samples": 10, "patience": None}
    return getattr(ev, name)(problem, population=8, seed=1, **options), calls


@pytest.mark.parametrize("name", sorted(ALGORITHMS))
@pytest.mark.parametrize("budget", [123, 4000])
def test_the_function_is_called_as_often_as_is_counted_and_no_more_than_allowed(name, budget):
    run, calls = counted_run(name)
    result = ev.run(run, evaluations=budget)
    assert len(calls) == result.evaluations <= budget
    assert result.finished
    assert result.evaluations > budget - 80  # the usual generations did not stop it sooner


@pytest.mark.parametrize("name", sorted(ALGORITHMS))
def test_spending_a_budget_in_parts_changes_nothing_and_wastes_nothing(name):
    whole, all_calls = counted_run(name, generations=9)
    parts, calls = counted_run(name, generations=9)
    expected = ev.run(whole)
    for budget in range(60, expected.evaluations, 7):
        ev.run(parts, evaluations=budget)
    assert np.array_equal(ev.run(parts).solutions, expected.solutions)
    assert np.array_equal(calls, all_calls)


def test_a_budget_that_is_already_overspent_is_warned_of():
    run = make("nsga2/two bowls")
    ev.run(run, evaluations=32)
    with pytest.warns(UserWarning, match="already spent 32"):
        ev.run(run, evaluations=16)


def test_generations_that_were_asked_for_hold_too():
    assert ev.run(make("nsga2/two bowls"), evaluations=10**6).generations == 4


def test_a_run_can_start_from_where_a_generational_one_ran_out():
    result = ev.run(ev.nsga2(ev.problems.zdt(1), population=10, seed=1), evaluations=1e2 + 5)
    assert (result.generations, result.evaluations) == (9, 100)
    assert ev.run(result.last.what_if(generations=10)).evaluations == 110


def test_the_sequential_niche_plans_all_its_searches_within_the_budget():
    run = ev.sequential_niche(ev.problems.equal_peaks(), shoulders=True, seed=1)
    assert len(ev.run(run, evaluations=1500).solutions) == 5


def test_seconds_stop_a_run_in_mid_generation_but_never_before_it_has_a_result(monkeypatch):
    problem, calls = counted()
    for clock in "monotonic", "perf_counter":
        monkeypatch.setattr(time, clock, lambda: len(calls))  # a call takes a second
    run = ev.nsga2(problem, population=50, seed=1)
    assert ev.run(run, seconds=1, progress=False).evaluations == len(calls) == 50
    result = ev.run(run, seconds=70, progress=False)
    assert (result.evaluations, len(calls)) == (100, 120)
    assert ev.run(run, evaluations=150, progress=False).evaluations == len(calls) == 150


def test_a_loop_of_ones_own_keeps_to_a_budget():
    def guesses(search):
        for _ in search.generations():
            crowd = search.random_population(7)
            yield ev.Step(search.end, "guess", crowd)

    problem, calls = counted()
    assert ev.run(ev.Run(guesses, problem), evaluations=50).evaluations == len(calls) == 49


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"evaluations": 3}, "does not cover the first population"),
        ({"evaluations": 0}, "evaluations must be a whole number"),
        ({"evaluations": "many"}, "evaluations must be a whole number"),
        ({"seconds": -1}, "seconds must be a finite number above 0"),
        ({"workers": 0}, "workers must be a whole number"),
        ({"checkpoint": True}, "name or path"),
    ],
)
def test_bad_options_are_named(options, says):
    with pytest.raises((TypeError, ValueError), match=says):
        ev.run(make("nsga2/two bowls"), **options)
