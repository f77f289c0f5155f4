from itertools import combinations
from math import dist

import numpy as np
import pytest

import evolab as ev
from evolab.algorithms.space_partition import equations
from evolab.algorithms.space_partition.grid import Grid
from evolab.problems import Knapsack, gong_zhou

PROBLEM = gong_zhou()
SMALL = {"population": 120, "generations": 30, "period": 5, "seed": 1}


def steps(kind, **options):
    return [s for s in ev.space_partition_ga(PROBLEM, **SMALL | options) if s.kind == kind]


@pytest.mark.parametrize("partitions", [1, 7, 12, (1, 3, 2)])
def test_every_point_is_in_exactly_one_cell(partitions):
    grid = Grid(PROBLEM.encoding, partitions)
    x = np.random.default_rng(1).integers(0, 7, (500, 6)) / 6  # many lie on edges
    inside = ((x[:, None] >= grid.lower) & (x[:, None] <= grid.upper)).all(axis=2)
    assert (inside.sum(axis=1) == 1).all() and np.array_equal(
        inside.argmax(axis=1), grid.cell_of(x)
    )


def test_children_follow_their_equations_and_stay_in_their_cell():
    seen = set()
    for step in steps("breed", mutation_rate=0):
        litter, grid = step.litter, step.grid
        assert np.array_equal(grid.cell_of(step.children.solutions), litter.cells)
        stars = step.archive.solutions if step.archive else np.empty((0, 6))
        for cell, parent, mate, equation, child in list(zip(*litter))[::7]:
            x, local = step.before.solutions[parent], stars[grid.cell_of(stars) == cell]
            assert (equation == 2) == (len(local) == 0)
            recipes = (
                [0.3 * x + 0.21 * (mate - s) for s in local]
                if equation == 4
                else [0.3 * x + 0.7 * mate]
            )
            assert any(
                np.allclose(np.clip(r, grid.lower[cell], grid.upper[cell]), child) for r in recipes
            )
            seen.add(int(equation))
    assert seen == {2, 3, 4}


def test_equations_1_and_7():
    rng, costs = np.random.default_rng(1), np.array([[0.0], [1], [2], [4], [10]])
    assert set(equations.distant_mates(costs, np.zeros(99, int), rng)) == {3, 4}
    grid = Grid(PROBLEM.encoding, 2)
    drawn = equations.emigrants(np.array([[0.4] * 6, [0.2] * 6]), grid, 1, 20_000, rng)
    assert np.mean(drawn[:, 0] == 0.4) == pytest.approx(0.75, abs=0.01)


def test_colonisation_fills_every_cell_and_mutants_migrate():
    run = list(ev.space_partition_ga(PROBLEM, **SMALL, first_cells=2, mutation_rate=0.1))
    assert sorted(run[0].sizes) == [0] * 10 + [10] * 2 and set(run[-1].sizes) == {10}
    for step in (s for s in run if s.kind == "colonise"):
        assert (
            set(step.grid.cell_of(step.settlers.solutions)) == {step.cell}
            and step.generation % 5 == 0
        )
    assert any(decision.kind == "migrates" for step in run for decision in step.decisions())


def test_thinning_keeps_its_distance_and_drops_no_more_than_it_must():
    thinnings = steps("thin", gamma=0.2)
    assert {step.generation for step in thinnings} == {5, 10, 15, 20, 25, 30}
    for step in thinnings:
        kept, dropped = step.front.solutions[step.kept], step.front.solutions[~step.kept]
        assert all(dist(a, b) >= step.threshold for a, b in combinations(kept, 2))
        assert all(min(dist(x, k) for k in kept) < step.threshold for x in dropped)
    assert any((~step.kept).any() for step in thinnings)


@pytest.mark.parametrize(
    ("switch", "used"), [("pull", {2, 3}), ("guided", {2}), ("update_archive", {2})]
)
def test_switches(switch, used):
    assert {k for step in steps("breed", **{switch: False}) for k in step.litter.equations} == used


def test_a_run_that_ends_between_periods_still_submits():
    short, whole = (
        ev.space_partition_ga(PROBLEM, **SMALL | {"generations": 4, "period": p}) for p in (5, 4)
    )
    assert np.array_equal(ev.run(short).objectives, ev.run(whole).objectives)


def test_unsuitable_problems_and_options():
    with pytest.raises(ValueError, match=r"takes a Continuous problem.*Use ev\.nsga2"):
        ev.space_partition_ga(Knapsack.random())
    with pytest.raises(ValueError, match="at least 2 for each of the 12 partitions"):
        ev.space_partition_ga(PROBLEM, population=20, partitions=12)
