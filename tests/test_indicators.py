from itertools import product
from math import dist
from statistics import stdev

import pytest
from hypothesis import given
from obvious import point_sets

import evolab as ev
from evolab.indicators import coverage, hypervolume, igd, spacing


def covered(points, other):
    return any(all(x <= y for x, y in zip(point, other)) for point in points)


@given(point_sets())
def test_hypervolume_counts_the_dominated_unit_cells(points):
    objectives = len(points[0])
    cells = sum(covered(points, cell) for cell in product(range(6), repeat=objectives))
    assert hypervolume(points, [6] * objectives) == pytest.approx(cells)


@given(point_sets(least=4))
def test_the_others_agree_with_their_definitions(points):
    a, b = points[:2], points[2:]
    assert igd(a, b) == pytest.approx(sum(min(dist(p, q) for p in a) for q in b) / len(b))
    assert coverage(a, b) == sum(covered(a, q) for q in b) / len(b)
    gaps = [
        min(sum(abs(x - y) for x, y in zip(p, q)) for j, q in enumerate(points) if j != i)
        for i, p in enumerate(points)
    ]
    assert spacing(points) == pytest.approx(stdev(gaps))


def test_mixed_directions():
    assert hypervolume([(1, 1), (2, 2), (3, 3)], (0, 4), maximize=[True, False]) == 6
    assert coverage([(2, 2)], [(1, 1), (3, 3)], maximize=True) == 0.5


@pytest.mark.parametrize("extra", [[], [(5, 0)]])
def test_points_past_the_reference_add_nothing(extra):
    points = [(1, 3), (2, 2), (3, 1), *extra]
    assert (hypervolume(points, (4, 4)), hypervolume(points, (3, 3))) == (6, 1)


def test_a_reference_that_no_point_beats_warns():
    with pytest.warns(UserWarning, match="No point is better than the reference"):
        assert hypervolume([(1, 3), (2, 2)], (0, 0)) == 0


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="reference must be 2 finite numbers"):
        hypervolume([(1, 2)], (3, 3, 3))
    with pytest.raises(ValueError, match="2 and 3 objectives"):
        igd([(1, 2)], [(1, 2, 3)])
    with pytest.raises(ValueError, match="at least one point"):
        coverage([(1, 2)], [])


def test_published_hypervolumes(data):
    points = ev.io.read_points(data / "points/input1.dat")
    assert hypervolume(points, (10, 10)) == pytest.approx(93.55331425585321)
    front = ev.io.read_points(data / "knapsack/fronts/500_2.txt")
    assert hypervolume(front, (0, 0), maximize=True) == 407941473


def test_spacing_leaves_out_a_point_with_an_infinite_penalty():
    assert spacing([(0, 2), (1, 1), (2, 0), (-1, float("inf"))]) == 0
