"""NSGA-II, FPGA and SPEA, with the sort and the repair that they share."""

import numpy as np
import pytest
from hypothesis import given
from obvious import point_sets, slow_crowding, slow_dominates, slow_ranks

import evolab as ev
from evolab.problems import Knapsack, zdt

KNAPSACK = Knapsack.random(40, 2, seed=1)


def test_nsga2_keeps_the_best_by_rank_then_crowding():
    for step in ev.nsga2(zdt(3, variables=4), population=12, generations=15, seed=1):
        if step.kind == "select":
            keys = list(zip(step.criteria[0].values, -step.criteria[1].values))
            assert all(keys[w] <= keys[loser] for w, loser in zip(step.winners, step.losers))
        if step.kind == "survive":
            points = step.pool.objectives.tolist()
            ranks, keys = slow_ranks(points), {}
            for rank in set(ranks):
                rows = [row for row in range(24) if ranks[row] == rank]
                room = (
                    slow_crowding([points[row] for row in rows]) if len(rows) > 2 else [np.inf] * 2
                )
                keys |= {row: (rank, -round(d, 9)) for row, d in zip(rows, room)}
            assert sorted(keys[row] for row in step.survivors) == sorted(keys.values())[:12]
            kept = [
                row for row, d in enumerate(step.decisions()) if d.kind in ("front fits", "roomy")
            ]
            assert kept == sorted(step.survivors)


def test_nsga2_reaches_the_published_quality_on_zdt1():
    fronts = [ev.run(ev.nsga2(zdt(1), seed=seed)).objectives for seed in range(5)]
    assert np.median([ev.indicators.hypervolume(front, (1.1, 1.1)) for front in fronts]) >= 0.869


@given(point_sets(objectives=(2, 3)))
def test_the_sort_shows_the_true_counts_front_by_front(points):
    ranks, steps = slow_ranks(points), list(ev.walkthroughs.sort_into_fronts(points))
    assert len(steps) == max(ranks) + 1
    for front, step in enumerate(steps):
        left = [p for p, rank in zip(points, ranks) if rank >= front]
        counts = [f"count {sum(slow_dominates(q, p) for q in left)}" for p in left]
        assert [mark.name[3:] for mark in step.marks() if mark.role == "note"] == counts


def test_the_repair_goes_worst_first_and_stops_when_it_fits():
    run = ev.walkthroughs.repair(KNAPSACK, [1] * 40)
    _, *drops = run
    ratios = [max(KNAPSACK.profits[:, d.item] / KNAPSACK.weights[:, d.item]) for d in drops]
    assert ratios == sorted((KNAPSACK.profits / KNAPSACK.weights).max(axis=0))[: len(drops)]
    assert ["Now everything fits" in d.explain() for d in drops] == [False] * (len(drops) - 1) + [
        True
    ]
    assert np.array_equal(ev.run(run).solutions[0], drops[-1].packed)


def test_fpga_offers_exactly_the_non_dominated_children_and_ranks_with_the_archive():
    steps = list(ev.fpga(KNAPSACK, population=12, archive=3, generations=12, seed=1))
    for generation in range(2, 13):
        rank, _, vary, _, *offers, end = (s for s in steps if s.generation == generation)
        assert rank.ranks.tolist() == slow_ranks(
            (-np.vstack([rank.objectives, rank.archive.objectives])).tolist()
        )
        children = vary.children.objectives.tolist()
        best = [tuple(c) for c, r in zip(children, slow_ranks(np.negative(children))) if r == 0]
        assert [offer.newcomer.objectives for offer in offers] == best and len(end.archive) <= 3


def test_speas_fitness_is_the_papers():
    run = ev.spea(KNAPSACK, population=15, archive=3, generations=30, seed=1)
    steps = list(run)
    for step in (s for s in steps if s.kind == "fitness"):
        covers = [[all(a >= m) for m in step.objectives] for a in step.archive.objectives]
        strength = [sum(row) / 16 for row in covers]
        fitness = [1 + sum(s for s, row in zip(strength, covers) if row[j]) for j in range(15)]
        assert step.fitness == pytest.approx(fitness + strength) and len(strength) <= 3
    assert "cluster" in {step.kind for step in steps}


@pytest.mark.parametrize("algorithm", [ev.fpga, ev.spea])
def test_a_smaller_archive_in_a_what_if_is_respected(algorithm):
    step = ev.run(
        algorithm(zdt(1, variables=3), population=30, archive=12, generations=15, seed=1)
    ).last
    assert len(step.archive) > 4 >= len(ev.run(step.what_if(archive=4, generations=16)).solutions)


def test_the_player_steps_into_a_repair_and_out_again():
    player = ev.play(ev.fpga(KNAPSACK, population=10, generations=3, seed=1), at="drop item")
    assert "so it goes" in player.frame["sentence"]
    for kind in "repaired", "repair":
        player.act("out")
        assert player.step.kind == kind


def test_clipping_is_not_called_mutation():
    step = ev.nsga2(zdt(1), population=50, mutation_rate=0, seed=1).until("vary")
    assert (
        step.unmutated != step.children.solutions
    ).any() and "changes 0 of them" in step.explain()
