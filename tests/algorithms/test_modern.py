"""SPEA2, MOEA/D and SMS-EMOA."""

from math import dist, isqrt

import numpy as np
import pytest
from obvious import slow_dominates, slow_ranks

import evolab as ev
from evolab.algorithms.moead import even_weights
from evolab.indicators import hypervolume
from evolab.problems import Continuous, zdt

THREE = Continuous(lambda x: (x[0], x[1], 2 - x[0] - x[1] + x[2]), [0] * 3, 1)
each_problem = pytest.mark.parametrize(
    "problem", [zdt(1, variables=3), THREE], ids=["two", "three"]
)


@each_problem
def test_spea2s_fitness_and_archive_are_the_papers(problem):
    kinds = set()
    for step in ev.spea2(problem, population=10, archive=8, generations=25, seed=1):
        if step.kind != "survive":
            continue
        points = step.pool.objectives
        scaled, rows = (points - points.min(axis=0)) / np.ptp(points, axis=0), range(len(points))
        strength = [sum(slow_dominates(p, q) for q in points) for p in points]

        def gaps(i, among, scaled=scaled):
            return sorted(round(dist(scaled[i], scaled[j]), 12) for j in among if j != i)

        fitness = [
            sum(strength[j] for j in rows if slow_dominates(points[j], points[i]))
            + 1 / (gaps(i, rows)[isqrt(len(points)) - 1] + 2)
            for i in rows
        ]
        assert step.fitness == pytest.approx(fitness)
        kept = [i for i in rows if fitness[i] < 1]
        while len(kept) > 8:
            kept.remove(min(kept, key=lambda i: gaps(i, kept)))
        kept += sorted(set(rows) - set(kept), key=lambda i: (fitness[i], i))[: 8 - len(kept)]
        assert sorted(points[kept].tolist()) == sorted(step.archive.objectives.tolist())
        kinds |= {decision.kind for decision in step.decisions()}
    assert "truncated" in kinds and ("fills up" in kinds or problem is THREE)


@each_problem
def test_plain_moead_replaces_exactly_the_neighbours_that_the_child_improves(problem):
    plain = {"normalize": False, "aim_evenly": False, "most_replaced": 3}
    start, *steps = ev.moead(problem, population=10, neighbours=3, generations=8, seed=1, **plain)
    members, ideal = start.objectives.copy(), start.objectives.min(axis=0)
    weights = even_weights(10, len(ideal))
    for step in (s for s in steps if s.kind != "generation"):
        ideal = np.minimum(ideal, step.child.objectives)
        gaps = [dist(weights[step.member], w) for w in weights]
        assert [gaps[k] for k in step.neighbours] == pytest.approx(sorted(gaps)[:3])
        for k in step.neighbours:
            new, old = (max(weights[k] * (f - ideal)) for f in (step.child.objectives, members[k]))
            if new < old or (new == old and slow_dominates(step.child.objectives, members[k])):
                members[k] = step.child.objectives
        assert np.array_equal(step.objectives, members)


@pytest.mark.parametrize(("how_many", "objectives"), [(5, 2), (10, 3), (25, 3), (25, 5)])
def test_weights_are_distinct_add_up_to_one_and_include_the_corners(how_many, objectives):
    weights = even_weights(how_many, objectives)
    assert len(np.unique(weights, axis=0)) == how_many and weights.max(axis=0).min() == 1
    assert weights.sum(axis=1) == pytest.approx(1, abs=1e-4)


@each_problem
@pytest.mark.parametrize("brood", [1, 3])
def test_sms_emoa_removes_what_costs_least_hypervolume(problem, brood):
    run = ev.sms_emoa(problem, population=8, generations=12, brood=brood, seed=1)
    for step in (s for s in run if s.kind not in ("start", "generation")):
        points = np.vstack([step.objectives, step.loser.objectives])
        ranks = np.array(slow_ranks(points))
        assert ranks[-1] == ranks.max()
        front = points[ranks == ranks.max()]
        span = np.where(np.ptp(front, axis=0) > 0, np.ptp(front, axis=0), 1)
        reference = front.min(axis=0) + span * (2 if len(span) > 2 else 1e4)
        left = [hypervolume(np.delete(front, k, axis=0), reference) for k in range(len(front))]
        assert len(front) <= 2 or left[-1] == pytest.approx(max(left), rel=1e-14, abs=1e-9)
    assert len(step.population) == 8 and step.evaluations == 8 * 13
