import numpy as np
import pytest
from catalogue import FOR_ONE, FOR_SEVERAL
from hypothesis import given
from hypothesis import strategies as st
from obvious import slow_dominates

import evolab as ev
from evolab.problems import Binary, Continuous, from_pymoo


def small_disc(x):
    """Under 1% of the box, and nowhere near the best of either objective."""
    return np.sum((x - 3) ** 2) - 0.2


def problem_for(algorithm, constraints):
    function = (lambda x: x.sum()) if algorithm in FOR_ONE else (lambda x: x)
    return Continuous(function, [-5, -5], [5, 5], constraints=constraints)


@given(st.lists(st.tuples(*[st.integers(0, 3)] * 2, st.integers(-1, 2)), min_size=2, max_size=2))
def test_costs_give_debs_constraint_domination(pair):
    problem = Continuous(lambda x: x[:2], [-9] * 3, 9, constraints=lambda x: x[2])
    (a, b), costs = pair, problem.population_of(np.array(pair, float)).costs
    excess = max(a[2], 0), max(b[2], 0)
    expected = slow_dominates(a[:2], b[:2]) if excess == (0, 0) else excess[0] < excess[1]
    assert slow_dominates(*costs) == expected == (ev.pareto.ranks(costs).tolist() == [0, 1])


@pytest.mark.parametrize("algorithm", FOR_ONE + FOR_SEVERAL)
def test_every_algorithm_finds_a_small_feasible_region_and_explains(algorithm):
    run = algorithm(problem_for(algorithm, small_disc), population=24, generations=80, seed=1)
    sentences = [
        one.explain() for step in run if step.generation < 4 for one in (step, *step.decisions())
    ]
    assert not any("e+" in sentence for sentence in sentences)
    assert any("infeasible" in sentence.lower() for sentence in sentences)
    result = ev.Result.at(run.last)
    assert small_disc(result.solutions[result.violations.argmin()]) <= 0
    assert all(small_disc(x) <= 0 for x in result.solutions)
    assert ev.play(run, at=1).frame["images"]


def test_cpos_keeps_to_the_feasible_part():
    problem = Continuous(
        lambda x: (x**2, (x - 2) ** 2), -4, 6, constraints=lambda x: 0.5 - abs(x - 1)
    )
    assert ev.run(ev.cpos(problem, seed=1)).solutions == pytest.approx(
        np.array([[0, 0.5], [1.5, 2]]), abs=0.03
    )


def test_an_impossible_problem_warns_and_gives_the_least_violation():
    problem = problem_for(ev.nsga2, [lambda x: 6 - x[0], lambda x: [7 - x[1], -1]])
    with pytest.warns(UserWarning, match="break the constraints"):
        result = ev.run(ev.nsga2(problem, population=20, generations=40, seed=1))
    assert result.violations == pytest.approx([3], abs=0.01)


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [(lambda x: x[0] < 1, "return x - 5"), (lambda x: np.nan, "Constraint 1 is NaN")],
)
def test_unusable_constraints_are_named(constraint, cause):
    with pytest.raises(ValueError, match=cause):
        ev.run(ev.nsga2(problem_for(ev.nsga2, constraint), generations=1))


@pytest.mark.parametrize("name", ["tnk", "dtlz2", "g3"])
def test_a_wrapped_pymoo_problem_has_its_objectives_and_violations(name):
    from pymoo.problems import get_problem

    theirs = get_problem(name)
    ours = from_pymoo(theirs)
    x = ours.encoding.random(30, np.random.default_rng(1))
    population, (f, g, h) = (
        ours.population_of(x),
        theirs.evaluate(x, return_values_of=["F", "G", "H"]),
    )
    assert np.array_equal(population.objectives, f)
    assert population.violations == pytest.approx(
        np.maximum(g, 0).sum(1) + np.maximum(abs(h) - 1e-4, 0).sum(1)
    )


def test_boolean_and_unwrappable_pymoo_problems():
    from pymoo.core.problem import Problem
    from pymoo.problems.single.knapsack import create_random_knapsack_problem

    problem = from_pymoo(create_random_knapsack_problem(10))
    assert (
        isinstance(problem, Binary) and not ev.run(ev.simple_ga(problem, seed=1)).violations.any()
    )
    with pytest.raises(ValueError, match="real or boolean"):
        from_pymoo(Problem(n_var=2, xl=0, xu=9, vtype=int))
    with pytest.raises(TypeError, match="Expected a pymoo problem"):
        from_pymoo("zdt1")
