import numpy as np
import pytest
from hypothesis import given
from obvious import point_sets, slow_crowding, slow_dominates, slow_ranks

from evolab import pareto

INF = float("inf")


@given(point_sets())
def test_dominance_and_ranks_agree_with_the_definitions(points):
    expected = slow_ranks(points)
    assert pareto.ranks(points).tolist() == expected
    assert pareto.nondominated(points).tolist() == [rank == 0 for rank in expected]
    assert pareto.dominates(points[0], points[-1]) == slow_dominates(points[0], points[-1])
    assert pareto.ranks(-np.array(points), maximize=True).tolist() == expected


@pytest.mark.parametrize("objectives", [1, 2, 3, 4])
def test_large_sets_with_ties_and_infinities_rank_as_the_counting_sort_does(
    objectives, monkeypatch
):
    points = np.random.default_rng(objectives).integers(0, 12, (700, objectives)).astype(float)
    points[points == 11] = INF
    ranks, mask = pareto.ranks(points), pareto.nondominated(points)
    monkeypatch.setattr(pareto, "LARGE", 10_000)
    assert np.array_equal(ranks, pareto.ranks(points))
    assert np.array_equal(mask, ranks == 0)


@given(point_sets(least=3))
def test_crowding_agrees_with_the_definition(points):
    assert pareto.crowding_distance(points) == pytest.approx(slow_crowding(points))


def test_equal_points_share_a_rank():
    assert pareto.ranks([(1, 2), (1, 2), (2, 1), (3, 3)]).tolist() == [0, 0, 0, 1]


def test_each_objective_has_its_own_direction():
    mask = pareto.nondominated([(0, 0, 0, 0), (1, 1, 1, 1)], maximize=[False, True, True, True])
    assert mask.tolist() == [True, True]


def test_an_infinite_penalty_is_simply_worst():
    distance = pareto.crowding_distance([(0, INF), (1, 2), (2, 1), (3, 0)])
    assert distance.tolist() == pytest.approx([INF, INF, 2 / 3 + 1, INF])
    assert pareto.dominates((0, 5), (0, INF))


def test_a_constant_objective_adds_no_crowding():
    assert pareto.crowding_distance([(0, 2, 5), (1, 1, 5), (2, 0, 5)]).tolist() == [INF, 2, INF]


@pytest.mark.parametrize("function", [pareto.ranks, pareto.nondominated, pareto.crowding_distance])
def test_inputs_stay_unchanged_and_bad_ones_are_named(function):
    points = np.array([[1.0, 2], [2, 1], [3, 3]])
    function(points, maximize=True)
    assert points.tolist() == [[1, 2], [2, 1], [3, 3]]
    assert len(function([])) == 0
    with pytest.raises(ValueError, match=r"points\[1, 0\] is NaN"):
        function([(1, 2), (np.nan, 1)])
    with pytest.raises(ValueError, match="a row for each point"):
        function([1, 2, 3])
    with pytest.raises(ValueError, match="equal length"):
        function([(1, 2), (1,)])
    with pytest.raises(ValueError, match="3 entries for 2 objectives"):
        function(points, maximize=[True, False, True])
    with pytest.raises(TypeError, match="maximize must be"):
        function(points, maximize="yes")


@pytest.mark.parametrize(("size", "objectives"), [(30, 2), (200, 3), (900, 2), (900, 4)])
def test_ranks_and_crowding_agree_with_pymoo(size, objectives):
    from pymoo.operators.survival.rank_and_crowding.metrics import calc_crowding_distance
    from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

    points = np.random.default_rng(size).random((size, objectives))
    assert np.array_equal(
        pareto.ranks(points), NonDominatedSorting().do(points, return_rank=True)[1]
    )
    averaged = calc_crowding_distance(points)
    assert pareto.crowding_distance(points) == pytest.approx(averaged * objectives)
