from itertools import combinations
from math import dist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from obvious import point_sets, slow_crowding, slow_dominates, slow_ranks

from evolab import archives
from evolab.archives.clustering import clusters

BOUNDED = [
    archives.NearestInObjectives,
    archives.NearestInDecisions,
    archives.Clustering,
    archives.Crowding,
]
streams = point_sets(most=30, objectives=(2, 3))


def rows(population):
    return [tuple(row) for row in population.objectives.tolist()]


@pytest.mark.parametrize("policy", BOUNDED)
@given(streams, st.integers(1, 4))
def test_invariants(policy, stream, capacity):
    archive, mirror = policy(capacity), policy(capacity, maximize=True)
    for number, point in enumerate(stream):
        step = archive.offer(point, [number])
        before, after = rows(step.before), rows(step.archive)
        assert 1 <= len(after) == len(set(after)) <= capacity and not any(slow_ranks(after))
        covered = any(member == point or slow_dominates(member, point) for member in before)
        displaced = [member for member in before if slow_dominates(point, member)]
        assert (step.kind == "rejected") == covered == (step.covered_by is not None)
        assert rows(step.displaced) == displaced
        assert (step.evicted is not None) == (
            not covered and not displaced and len(before) == capacity
        )
        leavers = {*displaced, step.evicted and step.evicted.objectives}
        assert set(after) == (set(before) if covered else {*before, point} - leavers)
        assert [stream[int(k)] for k in archive.solutions[:, 0]] == after
        assert mirror.offer(np.negative(point), [number]).kind == step.kind and step.explain()


@given(streams)
def test_unbounded_holds_exactly_the_non_dominated(stream):
    archive = archives.Unbounded()
    for point in stream:
        archive.offer(point)
    assert set(rows(archive.members)) == {
        p for p, rank in zip(stream, slow_ranks(stream)) if rank == 0
    }


@pytest.mark.parametrize("policy", BOUNDED)
def test_each_policy_evicts_whom_it_says(policy):
    rng, archive, evictions = np.random.default_rng(1), policy(5), 0
    for x, genes in zip(rng.random(60), rng.random((60, 3))):
        step = archive.offer((x, (1 - x) ** 2), genes)
        if step.evicted:
            crowd = [*step.before, step.newcomer]
            points = [one.objectives for one in crowd]
            scores = {
                archives.NearestInObjectives: [dist(p, points[-1]) for p in points[:-1]],
                archives.NearestInDecisions: [dist(one.solution, genes) for one in crowd[:-1]],
                archives.Clustering: [
                    min((dist(p, q) for q in points[:k]), default=9) for k, p in enumerate(points)
                ],
                archives.Crowding: slow_crowding(points),
            }[policy]
            assert step.evicted.objectives == points[np.argmin(scores)]
            assert step.distance == pytest.approx(min(scores))
            evictions += 1
    assert evictions == 55


def test_fuc_loses_extremes_and_readmits_what_it_once_dominated():
    archive = archives.NearestInObjectives(2)
    steps = [archive.offer(point) for point in [(1, 9), (9, 1), (4, 6), (2, 10)]]
    assert steps[2].lost_extremes == ["f1"] and "loses its best f1" in steps[2].explain()
    assert (2, 10) in rows(archive.members)


@pytest.mark.parametrize("seed", range(10))
def test_clusters_are_those_of_plain_average_linkage(seed):
    points, groups = np.random.default_rng(seed).random((12, 2)), [[row] for row in range(12)]
    while len(groups) > 4:
        a, b = min(
            combinations(groups, 2),
            key=lambda g: np.mean([dist(points[i], points[j]) for i in g[0] for j in g[1]]),
        )
        groups = [group for group in groups if group not in (a, b)] + [sorted(a + b)]
    assert clusters(points, 4) == sorted(groups)


def test_bad_offers_are_named_and_change_nothing():
    archive = archives.Crowding(3)
    assert archive.offer((1, 2))._repr_mimebundle_()[0]["image/png"]
    for point, cause in [
        ((1, 2, 3), "like the earlier ones"),
        ((np.nan, 0), "is NaN"),
        ([(1, 2)] * 2, "one point"),
    ]:
        with pytest.raises(ValueError, match=cause):
            archive.offer(point)
    assert rows(archive.members) == [(1, 2)]
    with pytest.raises(ValueError, match="capacity"):
        archives.Crowding(0)
    with pytest.raises(TypeError, match="compares solutions"):
        archives.NearestInDecisions(3).offer((1, 2))
