from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import evolab as ev
from evolab.operators import edge_recombination, insertion_mutation, inversion_mutation
from evolab.operators.tours import edges
from evolab.problems import TSP

pairs = st.integers(3, 12).flatmap(lambda n: st.tuples(*[st.permutations(range(n))] * 2))


def circle(cities):
    angles = np.linspace(0, 6, cities)
    return TSP(np.column_stack([np.cos(angles), np.sin(angles)]))


def test_t1_has_the_papers_optima():
    t1 = TSP.t1()
    tours = t1.optimal_tours()
    assert len(tours) == 469 and {t1.length(tour) for tour in tours} == {t1.optimum} == {920}
    assert sum(not a & b for a, b in combinations(map(edges, tours.tolist()), 2)) == 16


@given(pairs)
def test_edge_distance_counts_edges_whatever_the_start_and_direction(tours):
    a, b = tours
    problem = circle(len(a))
    assert problem.edge_distance(a, b) == len(edges(a) - edges(b))
    turned = np.roll(a[::-1], 2)
    assert problem.edge_distance(a, turned) == 0 and problem.length(a) == problem.length(turned)


@given(pairs, st.integers(0, 99))
def test_edge_recombination_follows_its_rule_and_its_walkthrough(tours, seed):
    problem, inherited = circle(len(tours[0])), edges(tours[0]) | edges(tours[1])
    child = edge_recombination(*tours, np.random.default_rng(seed)).tolist()
    steps = list(ev.walkthroughs.edge_recombination(problem, *tours, seed=seed))
    assert sorted(child) == sorted(tours[0]) and list(steps[-1].path) == child
    assert all(step.explain() for step in steps)
    for k, step in enumerate(steps[2:-1], start=1):

        def left(city, unvisited=child[k:]):
            return [c for c in unvisited if (min(c, city), max(c, city)) in inherited]

        choices = [len(left(city)) for city in left(child[k - 1])]
        assert (step.kind == "dead end") == (not choices)
        if choices:
            assert child[k] in left(child[k - 1]) and len(left(child[k])) == min(choices)
            assert (step.kind == "tie") == (choices.count(min(choices)) > 1)


@pytest.mark.parametrize(("mutation", "most"), [(inversion_mutation, 2), (insertion_mutation, 3)])
def test_mutations_change_few_edges(mutation, most):
    rng, tour = np.random.default_rng(1), np.arange(9)
    assert max(circle(9).edge_distance(tour, mutation(tour, rng)) for _ in range(100)) == most


def test_a_table_of_distances_is_the_same_problem_and_can_be_drawn():
    t1 = TSP.t1()
    for problem in TSP(distances=t1.distances), TSP(t1.distances):
        assert problem.length(range(16)) == t1.length(range(16))
        assert problem.best_possible <= 920
    assert ev.run(ev.simple_ga(problem, generations=1, seed=1)).plot().axes


def test_bad_instances_and_tours_are_named():
    with pytest.raises(ValueError, match="symmetric, but from 0 to 1 is 1 and back is 2"):
        TSP(distances=[[0, 1, 1], [2, 0, 1], [1, 1, 0]])
    with pytest.raises(ValueError, match="3 or more cities"):
        TSP([(0, 0), (1, 1)])
    with pytest.raises(ValueError, match="the limit is 5,000"):
        TSP(np.zeros((10**6, 2)))
    with pytest.raises(ValueError, match="A tour must be the numbers 0 to 15"):
        TSP.t1().length(range(1, 17))
