"""What users' functions do, tried on every algorithm that takes one."""

import math
import threading
import traceback

import numpy as np
import pytest
from catalogue import FOR_ONE, FOR_SEVERAL

import evolab as ev
from evolab.problems import Binary, Continuous


def cpos(problem, **options):
    return ev.cpos(problem, samples=12, **options)


each_algorithm = pytest.mark.parametrize("algorithm", [*FOR_ONE, *FOR_SEVERAL, cpos])
SMALL = {"population": 12, "generations": 14, "seed": 1}


class Objective:
    """Fits whichever algorithm it is for, counts its calls, and can go wrong on one of them."""

    def __init__(self, algorithm, *, call=None, instead=None):
        self.objectives = 1 if algorithm in FOR_ONE else 2
        self.seen, self.call, self.instead = [], call, instead
        self.lock = threading.Lock()  # cannot be copied or pickled

    def __call__(self, x):
        with self.lock:
            self.seen.append(x.tolist())
        last = self.instead() if len(self.seen) == self.call else np.sum((x - 1) ** 2)
        return (x @ x, last)[-self.objectives :]


def problem_for(algorithm, function, **options):
    variables = 1 if algorithm is cpos else 2
    return Continuous(function, [-1] * variables, [2] * variables, **options)


@each_algorithm
@pytest.mark.parametrize("bad", [math.nan, None, "1.5"])
def test_an_unusable_value_names_the_solution_and_the_objective(algorithm, bad):
    objective = Objective(algorithm, call=40, instead=lambda: bad)
    with pytest.raises(ValueError, match=f"Objective {objective.objectives} is") as caught:
        ev.run(algorithm(problem_for(algorithm, objective), **SMALL))
    assert str(objective.seen[39]) in str(caught.value)
    assert len(caught.value.partial_result.solutions)


@each_algorithm
def test_an_exception_keeps_the_users_traceback_and_names_the_solution(algorithm):
    objective = Objective(algorithm, call=40, instead=lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError) as caught:
        ev.run(algorithm(problem_for(algorithm, objective), **SMALL))
    shown = "".join(traceback.format_exception(caught.value))
    assert "1 / 0" in shown and str(objective.seen[39]) in shown


@each_algorithm
def test_an_interrupt_keeps_the_result_and_the_run_can_finish(algorithm):
    def interrupt():
        raise KeyboardInterrupt

    objective = Objective(algorithm, call=40, instead=interrupt)
    run = algorithm(problem_for(algorithm, objective), **SMALL)
    with pytest.warns(UserWarning, match="Interrupted"):
        assert len(ev.run(run).solutions)
    unbroken = ev.run(algorithm(problem_for(algorithm, Objective(algorithm)), **SMALL))
    assert np.array_equal(ev.run(run).solutions, unbroken.solutions)


@each_algorithm
def test_evaluations_are_the_calls_and_editing_the_argument_does_no_harm(algorithm):
    objective = Objective(algorithm)

    def vandal(x):
        values = objective(x)
        x[:] = 99
        return values

    result = ev.run(algorithm(problem_for(algorithm, vandal), **SMALL))
    assert result.evaluations == len(objective.seen)
    clean = ev.run(algorithm(problem_for(algorithm, objective), **SMALL))
    assert np.array_equal(result.solutions, clean.solutions)


@each_algorithm
def test_results_keep_the_users_sign(algorithm):
    objective = Objective(algorithm)
    negated = problem_for(algorithm, lambda x: np.negative(objective(x)), maximize=True)
    low, high = (
        ev.run(algorithm(p, **SMALL)) for p in (problem_for(algorithm, objective), negated)
    )
    assert sorted(low.objectives.tolist()) == sorted((-high.objectives).tolist())


@each_algorithm
def test_an_infinite_penalty_is_simply_worst(algorithm):
    objective = Objective(algorithm)

    def penalised(x):
        return objective(x) if x[0] > 0.3 else [math.inf] * objective.objectives

    run = algorithm(problem_for(algorithm, penalised), **SMALL)
    assert not any("nan " in step.explain() for step in run)
    assert np.isfinite(ev.run(run).objectives[0]).all()
    assert ev.play(run, at=1).frame["images"]


@each_algorithm
def test_a_constant_objective(algorithm):
    run = algorithm(
        problem_for(algorithm, lambda x: [0] * Objective(algorithm).objectives), **SMALL
    )
    assert not ev.run(run).objectives.any()
    assert ev.play(run, at=1).frame["images"]


@pytest.mark.parametrize("algorithm", FOR_ONE + FOR_SEVERAL)
def test_a_fixed_variable_stays_fixed_and_all_stay_in_bounds(algorithm):
    objective = Objective(algorithm)
    ev.run(algorithm(Continuous(objective, [1, 1, 1], [3, 1, 5]), **SMALL))
    seen = np.array(objective.seen)
    assert (seen >= 1).all() and (seen <= [3, 1, 5]).all() and np.ptp(seen[:, 2]) > 1


@each_algorithm
def test_a_vectorized_objective_gives_the_same_run(algorithm):
    objective = Objective(algorithm)
    table = problem_for(algorithm, lambda rows: [objective(x) for x in rows], vectorized=True)
    one, other = (ev.run(algorithm(p, **SMALL)) for p in (problem_for(algorithm, objective), table))
    assert np.array_equal(one.solutions, other.solutions)


@pytest.mark.parametrize("algorithm", FOR_ONE)
def test_several_objectives_are_refused_at_the_call(algorithm):
    with pytest.raises(ValueError, match=r"takes a problem with one objective.*use ev\.nsga2"):
        algorithm(Continuous(lambda x: (x, -x), 0, 1))


def test_a_transposed_answer_gives_both_shapes():
    problem = Continuous(lambda x: [x[:, 0], x[:, 1]], [0, 0], [1, 1], vectorized=True)
    with pytest.raises(ValueError, match=r"shape \(2, 3\) for 3 solutions.*\(3, 2\)"):
        ev.seamo(problem, population=3)


def test_a_vectorized_failure_is_traced_to_one_solution():
    problem = Continuous(lambda x: [math.sqrt(v) for v in x[:, 0]], -1, 1, vectorized=True)
    with pytest.raises(ValueError, match=r"for the solution \[-0.5\]"):
        problem.evaluate([[0.5], [-0.5]])


def test_a_changing_number_of_objectives_and_bad_bounds():
    with pytest.raises(ValueError, match=r"returned 2 values for the solution \[1, 1\], but 1"):
        Binary(lambda x: [0] * sum(x), 2).evaluate([[1, 0], [1, 1]])
    with pytest.raises(ValueError, match="lower is above upper for variable 1"):
        Continuous(sum, [0, 3], [1, 2])
    with pytest.raises(ValueError, match="must be finite"):
        Continuous(sum, 0, math.inf)


@pytest.mark.parametrize("bounds", [(0, 3), ([0], [3])])
@pytest.mark.parametrize("function", [lambda x: (x**2, x - 1), lambda x: [x[0] ** 2, x[0] - 1]])
def test_one_variable_can_be_written_either_way(bounds, function):
    assert Continuous(function, *bounds).evaluate([[2], [3]]).tolist() == [[4, 1], [9, 2]]


@each_algorithm
def test_a_transposed_answer_is_refused_by_every_algorithm(algorithm):
    problem = problem_for(algorithm, lambda x: [x[:, 0]] * 3, vectorized=True)
    with pytest.raises(ValueError, match=r"shape \(3, \d+\) for \d+ solutions"):
        ev.run(algorithm(problem, **SMALL))


@pytest.mark.parametrize("algorithm", FOR_ONE + FOR_SEVERAL)
def test_users_mutations_keep_their_defaults_obey_the_rate_and_must_suit(algorithm):
    problem, sizes = problem_for(algorithm, Objective(algorithm)), []

    def mutation(x, size=0.1):
        sizes.append(size)
        return x + size

    if algorithm is not ev.seamo:  # which always mutates
        ev.run(algorithm(problem, mutation=mutation, mutation_rate=0, **SMALL))
    assert not sizes
    ev.run(algorithm(problem, mutation=mutation, **SMALL))
    assert set(sizes) == {0.1}
    with pytest.raises(ValueError, match="is for bits, but a solution here is 2 finite numbers"):
        algorithm(problem, mutation=ev.operators.bit_flip_mutation)
    with pytest.raises(TypeError, match=r"sigma.*functools\.partial"):
        algorithm(problem, mutation=ev.operators.gaussian_mutation)


def test_too_few_objective_names():
    with pytest.raises(ValueError, match="objective_names must be a list of 2 names"):
        ev.nsga2(Continuous(lambda x: (x, -x), 0, 1, objective_names=["a"]))
