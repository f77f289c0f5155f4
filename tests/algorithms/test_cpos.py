import numpy as np
import pytest
from obvious import slow_dominates
from one_variable import UNSEEN, worst_end_error

import evolab as ev
from evolab.algorithms.cpos.intervals import MOST_INTERVALS
from evolab.algorithms.cpos.loop import CPOS
from evolab.algorithms.cpos.steps import Change
from evolab.problems import Continuous, cpos_example


def errors(problem, regions, seeds, **options):
    results = (ev.run(ev.cpos(problem, seed=seed, **options)) for seed in range(seeds))
    return np.array([worst_end_error(result, regions) for result in results])


@pytest.mark.parametrize(("number", "tolerance"), [(1, 0.02), (2, 0.02), (3, 0.005)])
def test_the_papers_examples(number, tolerance):
    problem = cpos_example(number)
    coarse = errors(problem, problem.regions, 20, sigma=0.1)
    assert np.isfinite(coarse).sum() >= 18 and np.median(coarse) <= tolerance
    assert np.median(errors(problem, problem.regions, 7, sigma=0.01, generations=400)) < np.median(
        coarse
    )


@pytest.mark.parametrize("name", UNSEEN)
def test_default_options_solve_other_problems(name):
    problem, regions = UNSEEN[name]
    assert np.median(errors(problem, regions, 3)) < 0.003 * problem.encoding.span


@pytest.mark.parametrize("number", [1, 2, 3])
def test_the_examples_regions_are_what_a_fine_grid_shows(number):
    problem = cpos_example(number)
    x = np.linspace(problem.lower, problem.upper, 20_001)
    best = x[ev.pareto.nondominated(problem.measure(x))]
    assert (
        ((best > problem.regions[:, 0] - 0.002) & (best < problem.regions[:, 1] + 0.002))
        .any(1)
        .all()
    )
    assert abs(best - problem.regions.ravel()).min(axis=0).max() < 0.002


def test_every_kind_of_step_happens_and_has_the_reason_it_gives():
    runs = [
        ev.cpos(cpos_example(n), samples=60, population=6, patience=15, seed=1) for n in (1, 2, 3)
    ]
    runs.append(ev.cpos(cpos_example(1), intervals=[(1, 1), (1.05, 1.05)], generations=1, seed=1))
    runs.append(ev.cpos(cpos_example(1), intervals=[(0.2, 1), (0.8, 1.5)], generations=1, seed=1))
    kinds = set()
    for step in (step for run in runs for step in run):
        kinds.add(step.kind)
        if not isinstance(step, Change) or len(step.samples.x) > 100:
            continue
        points = dict(zip(step.samples.x, step.samples.points.objectives.tolist()))

        def degree(low, high, points=points):
            inside = [f for x, f in points.items() if low <= x <= high]
            return np.mean(
                [-1 if any(slow_dominates(g, f) for g in points.values()) else 1 for f in inside]
            )

        old, new = step.old[0], step.new[0] if step.new else None
        if step.kind in ("split", "no split"):
            assert (degree(step.cut, step.cut) < 0) == (step.kind == "split")
            assert old.low < step.cut < old.high
        elif step.kind == "vanish":
            assert degree(*old) == -1
        elif step.kind == "union":
            assert degree(*old) == degree(*step.old[1]) == degree(*new) == 1
        elif step.kind.startswith("muta"):
            better = (round(degree(*new), 9), new.length) >= (round(degree(*old), 9), old.length)
            assert (better and not step.lost) == (step.kind != "mutant rejected")
    assert kinds == set(CPOS.line_of)


def test_the_literal_reading_dies_out_and_says_so():
    run = ev.cpos(cpos_example(3), sigma=0.1, literal=True, seed=1)
    result = ev.run(run)
    assert len(result.solutions) == 0 and "died out" in result.last.explain()
    assert result.plot().axes and ev.views.plot_intervals(run).axes


def test_a_wild_function_neither_kills_nor_floods_the_population():
    wild = Continuous(lambda x: np.hstack([x, np.sin(1e4 * x) / 50 - x]), 0, 1, vectorized=True)
    sizes = [len(step.population) for step in ev.cpos(wild, generations=12, seed=1)]
    assert min(sizes) >= 1 and max(sizes) <= MOST_INTERVALS


def test_two_isolated_points_in_mating_range_both_survive():
    pits = Continuous(lambda x: (0, 1) if x == 1 else (1, 0) if x == 2 else (2, 2), 0, 3)
    run = ev.cpos(pits, intervals=[(1, 1), (2, 2)], mating_range=2, generations=5, seed=1)
    assert ev.run(run).solutions.tolist() == [[1, 1], [2, 2]]


def test_unsuitable_problems_and_options():
    with pytest.raises(ValueError, match=r"one variable.*Use ev\.nsga2"):
        ev.cpos(Continuous(lambda x: x, [0, 0], [1, 1]))
    with pytest.raises(ValueError, match="two or more objectives"):
        ev.cpos(Continuous(lambda x: x, 0, 1))
    with pytest.raises(ValueError, match="sigma must be"):
        ev.cpos(cpos_example(1), sigma=0)
    with pytest.raises(ValueError, match=r"\(3, 9\) does not"):
        ev.cpos(cpos_example(1), intervals=[(3, 9)])
    assert ev.run(ev.cpos(Continuous(lambda x: (x, -x), 2, 2), seed=1)).solutions.tolist() == [
        [2, 2]
    ]
