from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evolab.io import read_tsp
from evolab.problems.exact_tours import optimal_tours
from evolab.problems.tsp import T1, TSP


def edges(tour):
    return [(min(a, b), max(a, b)) for a, b in zip(tour, [*tour[1:], tour[0]])]


@given(st.integers(3, 7), st.sampled_from([1, 3, 100]), st.sampled_from([1, 0.1, 1e-20]), st.data())
def test_agrees_with_brute_force_in_any_unit(cities, longest, unit, draws):
    distances = np.zeros((cities, cities), dtype=int)
    for a, b in combinations(range(cities), 2):
        distances[a, b] = distances[b, a] = draws.draw(st.integers(0, longest))
    tours = [[0, *rest] for rest in permutations(range(1, cities)) if rest[0] < rest[-1]]
    lengths = np.array([sum(distances[edge] for edge in edges(tour)) for tour in tours])
    best = np.array(tours)[lengths == lengths.min()]
    assert optimal_tours(distances * unit).tolist() == best.tolist()


def test_t1_has_469_optima_and_16_disjoint_pairs():
    problem = TSP.t1()
    tours = problem.optimal_tours().tolist()
    assert [problem.length(tour) for tour in tours] == [920] * 469
    pairs = combinations([set(edges(tour)) for tour in tours], 2)
    assert sum(a.isdisjoint(b) for a, b in pairs) == 16


def test_unrounded_t1_has_8_optima():
    problem = TSP(T1)
    assert [round(problem.length(tour), 3) for tour in problem.optimal_tours()] == [918.353] * 8


@pytest.mark.parametrize(
    "name", ["simple1_9", "simple3_10", "geometry1_10", "geometry3_10", "composite3_22"]
)
def test_published_optima(data, name):
    problem = read_tsp(data / "mstsp" / f"{name}.tsp")
    published = np.loadtxt(data / "mstsp" / f"{name}.solution", dtype=int)
    tours = problem.optimal_tours().tolist()
    assert {problem.length(tour) for tour in tours} == set(published[:, 0])
    expected = sorted(sorted(edges(tour)) for tour in published[:, 1:-1].tolist())
    assert sorted(sorted(edges(tour)) for tour in tours) == expected


def test_large_whole_numbers_do_not_tie():
    distances = 10**13 + np.array([[0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0]])
    assert optimal_tours(distances).tolist() == [[0, 1, 2, 3]]


@pytest.mark.parametrize(
    ("distances", "message"),
    [
        (np.ones((23, 23)), "limit of 22 cities"),
        (np.ones((12, 12)), "More than 200,000 tours"),
        (np.ones((2, 2)), "3 × 3 or more"),
        (np.full((3, 3), np.nan), "finite"),
        (np.arange(9).reshape(3, 3), "both directions"),
    ],
)
def test_refusals(distances, message):
    with pytest.raises(ValueError, match=message):
        optimal_tours(distances)
