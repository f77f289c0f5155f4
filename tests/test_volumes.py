"""Hypervolumes in many objectives, and that long computations hear an interrupt."""

import subprocess
import sys
from itertools import combinations

import moocore
import numpy as np
import pytest

import evolab as ev
from evolab import volumes
from evolab.algorithms.sms_emoa import REFERENCE, contributions
from evolab.indicators import hypervolume
from evolab.pareto import normalised


def on_sphere(points, objectives, seed=0):
    directions = abs(np.random.default_rng(seed).normal(size=(points, objectives)))
    return directions / np.linalg.norm(directions, axis=1, keepdims=True)


def by_inclusion_and_exclusion(points, corner):
    sizes = range(1, len(points) + 1)
    groups = (group for size in sizes for group in combinations(points, size))
    return sum(
        (-1) ** (len(group) + 1) * (corner - np.max(group, axis=0)).prod() for group in groups
    )


@pytest.mark.parametrize("objectives", [4, 6, 10, 17, 40])
def test_taking_a_set_apart_is_exact(objectives, monkeypatch):
    monkeypatch.setattr(volumes, "QUICK_POINTS", dict.fromkeys(range(4, 16), 2))
    points = on_sphere(9, objectives).round(1)  # with ties
    points[-1] = points[0]
    corner = np.linspace(1.1, 2, objectives)
    expected = by_inclusion_and_exclusion(points, corner)
    assert hypervolume(points, corner, exact=True) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("units", [1, np.logspace(-4, 5, 10)])
def test_an_estimate_says_so_and_is_near(units):
    points, corner = on_sphere(45, 10) * units, np.full(10, 1.1) * units
    with pytest.warns(UserWarning, match="is an estimate.*exact=True"):
        estimate = hypervolume(-points, -corner, maximize=True)
    assert "estimate" in repr(estimate) and float(str(estimate)) == estimate
    assert estimate == pytest.approx(hypervolume(points, corner, exact=True), rel=0.01)


@pytest.mark.filterwarnings("error")
def test_dominated_points_do_not_force_an_estimate():
    points = np.vstack([np.zeros(10), on_sphere(500, 10)])
    assert repr(hypervolume(points, [2] * 10)) == "1024.0"


def test_a_study_says_that_it_estimates():
    with pytest.warns(UserWarning, match="hypervolumes are estimates"):
        study = ev.compare(ev.nsga2, ev.problems.dtlz(2, objectives=10), seeds=2, evaluations=300)
    assert "Estimated hypervolume" in repr(study) and study.scores["nsga2"].all()


def test_what_cannot_be_estimated_is_refused():
    with pytest.raises(ValueError, match="limit"):
        hypervolume(on_sphere(50, 40), [2] * 40)
    with pytest.raises(ValueError, match=r"limit is 40.*ev\.moead"):
        ev.run(ev.sms_emoa(ev.problems.dtlz(2, objectives=10), seed=1))


@pytest.mark.parametrize("objectives", [4, 5, 7])
def test_contributions_equal_moocores(objectives):
    front = on_sphere(20, objectives)
    expected = moocore.hv_contributions(normalised(front), ref=[REFERENCE] * objectives)
    np.testing.assert_allclose(contributions(front), expected, atol=1e-10)


INTERRUPTED = """
import _thread, signal, threading, moocore, numpy as np, scipy.spatial, evolab as ev
points = np.random.default_rng(0).dirichlet(np.ones(12), 400_000)
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
threading.Timer(1, _thread.interrupt_main).start()
try:
    {}
except KeyboardInterrupt:
    print("heard", flush=True)
"""


@pytest.mark.parametrize(
    "work",  # each would take from many minutes to years
    [
        "ev.indicators.hypervolume(points[:300], [2] * 12, exact=True)",
        "ev.indicators.igd(points, points + 1)",
        "ev.indicators.spacing(np.hstack([points, points[::-1]]))",
        "ev.pareto.ranks(points)",
    ],
)
def test_an_interrupt_is_heard(work):
    command = [sys.executable, "-c", INTERRUPTED.format(work)]
    assert subprocess.run(command, capture_output=True, text=True, timeout=60).stdout == "heard\n"
