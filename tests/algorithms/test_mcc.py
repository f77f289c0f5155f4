from itertools import pairwise
from math import prod

import numpy as np
import pytest

import evolab as ev
from evolab.problems import TSP, Binary

T1 = TSP.t1()


def edge_set(tour):
    return {frozenset(pair) for pair in pairwise([*tour, tour[0]])}


@pytest.mark.parametrize(("solutions", "d_f"), [(1, 0.7), (2, 0.7), (3, 0), (4, 1), (3, 0.4)])
def test_fitness_is_the_papers_equation(solutions, d_f):
    run = ev.mcc(
        T1, population=6, generations=4, solutions=solutions, d_f=d_f, seed=1, local_search=2
    )
    for step in run:
        tours, total = step.terms.parts.solutions.tolist(), 0
        for i, tour in enumerate(tours):
            apart = [len(edge_set(tour) - edge_set(o)) / 16 for j, o in enumerate(tours) if j != i]
            total += 920 / T1.length(tour) * (d_f + (1 - d_f) * prod(apart))
        assert step.terms.fitness == pytest.approx(total / solutions)
    assert step.evaluations == 6 * solutions + 4 * 6 * (solutions + 2)
    assert ev.run(run).solutions.shape == (solutions, 16)


def test_only_the_worst_is_replaced_and_only_by_a_fitter_child():
    for before, step in pairwise(ev.mcc(T1, population=8, generations=20, seed=1)):
        if step.kind != "generation":
            fitness = sorted(-before.population.costs[:, 0])
            expected = sorted([*fitness, step.terms.fitness])[1:]
            assert sorted(-step.population.costs[:, 0]) == expected
            assert (step.kind == "new best") == (step.terms.fitness > fitness[-1])


def test_solutions_cross_only_with_their_own_kind():
    problem = Binary(sum, 30, maximize=True)
    for before, step in pairwise(
        ev.mcc(problem, population=8, generations=3, seed=1, mutation_rate=0)
    ):
        if step.kind != "generation":
            first, second = before.solutions[list(step.parent_slots)]
            child = step.terms.parts.solutions
            assert ((child == first) | (child == second)).all()


@pytest.mark.parametrize("generational", [False, True])
def test_it_finds_the_two_outermost_of_five_equal_peaks(generational):
    problem = ev.problems.equal_peaks()
    result = ev.run(
        ev.mcc(problem, population=80, generations=30, seed=1, generational=generational)
    )
    assert sorted(result.solutions[:, 0]) == pytest.approx([0.1, 0.9], abs=0.01)


def test_a_change_of_d_f_rescores_the_population():
    step = ev.run(ev.mcc(T1, population=8, generations=2, seed=1)).last
    after = next(step.what_if(generations=3, d_f=1))
    assert -after.population.costs[:, 0] == pytest.approx(np.mean(920 / after.objectives, axis=1))
    with pytest.raises(ValueError, match="cannot change"):
        step.what_if(solutions=3)
    with pytest.raises(ValueError, match="cannot take over"):
        ev.simple_ga(T1, start=step)
