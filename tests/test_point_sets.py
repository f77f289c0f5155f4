"""The NumPy versions that stand in for moocore in the browser, against moocore."""

import subprocess
import sys

import moocore
import numpy as np
import pytest

from evolab.point_sets import plain


@pytest.fixture(
    params=[
        (n, m, ties)
        for n, m in [(1, 2), (40, 2), (700, 2), (600, 3), (30, 4), (14, 6)]
        for ties in (0, 1)
    ],
    ids=str,
)
def points(request):
    size, objectives, ties = request.param
    rng = np.random.default_rng(size)
    points = rng.dirichlet(np.ones(objectives), size) + rng.random((size, 1)) / 5 - 3
    return np.round(points * 12) / 12 if ties else points


def test_fronts_and_ranks(points):
    everyone = moocore.is_nondominated(points, keep_weakly=True)
    assert np.array_equal(plain.is_nondominated(points, keep_weakly=True), everyone)
    assert (
        sorted(points[plain.is_nondominated(points)].tolist())
        == np.unique(points[everyone], axis=0).tolist()
    )
    assert np.array_equal(plain.pareto_rank(points), moocore.pareto_rank(points))


def test_volumes_and_distances(points):
    corner = np.full(points.shape[1], -2.1)  # some lie beyond it
    exact = moocore.hypervolume(points, ref=corner)
    assert plain.hypervolume(points, corner) == pytest.approx(exact, rel=1e-10)
    assert plain.hv_approx(points, corner) == pytest.approx(exact, rel=0.05)
    assert plain.igd(points[::3], points) == pytest.approx(moocore.igd(points[::3], ref=points))
    front = points[moocore.is_nondominated(points, keep_weakly=True)][:40]
    expected = moocore.hv_contributions(front, ref=corner + 1)
    assert plain.hv_contributions(front, corner + 1) == pytest.approx(expected, rel=1e-7, abs=1e-12)


WITHOUT = """
import sys
sys.modules["moocore"] = None
import evolab as ev
front = ev.problems.Knapsack.random(20, seed=1).exact_front()
print(ev.indicators.hypervolume(front, (0, 0), maximize=True), ev.indicators.igd(front[:1], front))
print(ev.pareto.ranks(ev.problems.dtlz(2).true_front(500).round(1)).max())
print(ev.run(ev.sms_emoa(ev.problems.dtlz(2), population=6, generations=3, seed=1)).objectives.sum())
"""


def test_the_package_gives_the_same_answers_without_moocore():
    scripts = WITHOUT, WITHOUT.replace('sys.modules["moocore"] = None', "")
    without, usual = (
        subprocess.check_output([sys.executable, "-c", one]).split() for one in scripts
    )
    assert list(map(float, without)) == pytest.approx(list(map(float, usual)))
