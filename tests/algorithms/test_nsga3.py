"""NSGA-III's parts against the paper's procedure and pymoo, and the whole against pymoo."""

from collections import Counter

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

import evolab as ev
from evolab.algorithms.nsga3.geometry import reference_directions, turns


@pytest.mark.parametrize(
    ("population", "objectives", "directions"),
    [(92, 3, 91), (212, 5, 210), (156, 8, 156), (276, 10, 275), (136, 15, 135)],
)
def test_the_papers_populations_get_the_papers_directions(population, objectives, directions):
    grid = reference_directions(population, objectives)
    assert len(np.unique(grid.round(9), axis=0)) == directions and np.allclose(grid.sum(axis=1), 1)


def one_at_a_time(niches, gaps, settled, places, rng):
    sizes, waiting, chosen = list(settled), list(range(len(niches))), []
    while len(chosen) < places:
        least = min(sizes[niches[k]] for k in waiting)
        niche = rng.choice(sorted({niches[k] for k in waiting if sizes[niches[k]] == least}))
        own = [k for k in waiting if niches[k] == niche]
        chosen.append(rng.choice(own) if least else min(own, key=gaps.__getitem__))
        waiting.remove(chosen[-1])
        sizes[niche] += 1
    return chosen


def test_all_places_at_once_have_the_same_chances_as_one_at_a_time():
    rng = np.random.default_rng(1)
    contest = np.array([0, 0, 0, 1, 1, 2, 2, 3]), rng.random(8), np.array([0, 1, 0, 2])
    ours = Counter(int(k) for _ in range(2000) for k in turns(*contest, rng)[0][:4])
    papers = Counter(int(k) for _ in range(2000) for k in one_at_a_time(*contest, 4, rng))
    assert ours.keys() == papers.keys() and all(abs(ours[k] - papers[k]) < 110 for k in ours)


@pytest.mark.parametrize("units", [1, [1e-3, 1, 1e4]])
def test_it_matches_pymoo_on_a_sphere_in_any_units(units):
    sphere = ev.problems.dtlz(2)
    problem = ev.problems.Continuous(
        lambda x: sphere.measure(x) * units, [0] * 12, 1, vectorized=True
    )
    ours = ev.run(ev.nsga3(problem, population=92, generations=150, seed=1)).objectives / units
    directions = get_reference_directions("das-dennis", 3, n_partitions=12)
    theirs = minimize(
        get_problem("dtlz2", n_var=12), NSGA3(directions, 92), ("n_gen", 151), seed=1
    ).F
    volumes = [ev.indicators.hypervolume(points, [1.1] * 3) for points in (ours, theirs)]
    assert volumes[0] > 0.99 * volumes[1]
