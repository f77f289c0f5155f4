"""Choosing one solution: against slow, obvious rules, and with every sentence's numbers checked."""

import numpy as np
import pandas as pd
import pytest
from catalogue import make
from sentences.reading import numbers_in, shows

import evolab as ev

ANGLES = np.linspace(0, np.pi / 2, 41)
CONCAVE = np.column_stack([np.sin(ANGLES), np.cos(ANGLES)])
CARS = [(10, 9), (12, 4), (20, 3), (30, 1), (25, 8)]


def case(seed):
    rng = np.random.default_rng(seed)
    points = rng.random((25, 2 + seed % 3))
    front = [k for k, p in enumerate(points) if not any((q < p).all() for q in points)]
    low, span = points[front].min(axis=0), np.ptp(points[front], axis=0)
    return rng, points, front, (points - low) / span, span


@pytest.mark.parametrize("seed", range(20))
def test_each_rule_and_its_sentence(seed):
    rng, points, front, shortfalls, span = case(seed)
    weights, hope = rng.random((2, points.shape[1]))
    chosen = ev.choose(points, weights=weights)
    scores = (shortfalls * weights / weights.sum()).max(axis=1)
    best = min(front, key=scores.__getitem__)
    assert chosen.index == best
    shows(
        chosen.explain(),
        [best, *points[best], *shortfalls[best], *weights / weights.sum(), scores[best]],
    )

    chosen = ev.choose(points, aspiration=hope)
    misses = (points - hope) / span
    best = min(front, key=lambda k: misses[k].max())
    assert chosen.index == best
    assert ("meets" in chosen.explain()) == all(points[best] <= hope)
    blamed = [] if all(points[best] <= hope) else [misses[best].argmax() + 1]
    shows(chosen.explain(), [best, *points[best], *hope, abs(misses[best].max()), *blamed])

    limits = [None, *points[rng.integers(25), 1:]]
    chosen = ev.choose(points, limits=limits)
    allowed = [k for k in front if all(points[k, 1:] <= limits[1:])]
    assert chosen.index == min(allowed, key=lambda k: points[k, 0])
    assert numbers_in(chosen.explain())[:2] == [str(len(allowed)), str(len(front))]

    chosen = ev.choose(points)
    measure = np.sum if "is the knee" in chosen.explain() else np.max
    assert chosen.index == min(front, key=lambda k: measure(shortfalls[k]))


@pytest.mark.parametrize("seed", range(10))
def test_units_offsets_and_directions_do_not_matter(seed):
    rng, points, *_ = case(seed)
    flip = rng.random(points.shape[1]) < 0.5
    units = 10.0 ** rng.integers(-6, 7, points.shape[1]) * np.where(flip, -1, 1)

    def changed(values):
        return (values + 3) * units

    weights, hope = rng.random((2, points.shape[1]))
    pairs = [
        ({}, {}),
        ({"weights": weights}, {"weights": 7 * weights}),
        ({"aspiration": hope}, {"aspiration": changed(hope)}),
        ({"limits": points[0]}, {"limits": changed(points[0])}),
    ]
    for plain, other in pairs:
        assert (
            ev.choose(points, **plain).index
            == ev.choose(changed(points), maximize=flip, **other).index
        )


def test_weights_reach_every_point_of_a_concave_front_and_it_has_no_knee():
    assert len({ev.choose(CONCAVE, weights=[w, 1 - w]).index for w in np.linspace(0, 1, 200)}) == 41
    assert ev.choose(CONCAVE).index == 20 and "has no clear knee" in ev.choose(CONCAVE).explain()
    assert ev.choose(1 - CONCAVE).index == 20 and "is the knee" in ev.choose(1 - CONCAVE).explain()


def test_names_come_from_a_result_or_from_pandas():
    cars = pd.DataFrame(CARS, columns=["price", "fuel"], index=list("abcde"))
    assert ev.choose(cars, limits={"fuel": 3}).index == 2
    assert ev.choose(cars, weights={"fuel": 1}).index == 3
    assert ev.choose(cars, aspiration=pd.Series({"fuel": 4, "price": 11})).index == 1
    assert ev.choose(cars, maximize=pd.Series({"fuel": True, "price": False})).index == 0
    assert "Where you gave no aim" in ev.choose(cars, aspiration={"fuel": 4}).explain()
    result = ev.run(make("nsga2/knapsack"))
    chosen = ev.choose(result, weights={"profit 2": 1})
    assert chosen.objectives[1] == result.objectives[:, 1].max()
    assert np.array_equal(chosen.solution, result.solutions[chosen.index])


def test_odd_fronts():
    assert ev.choose([(1, 2)]).index == 0
    assert ev.choose([(3,), (1,), (2,)]).index == 1
    assert ev.choose([(0, np.inf), *CARS]).index == 2
    assert ev.choose([(*car, 5) for car in CARS]).index == 1
    assert ev.choose([(1, 1), (1, 1), (2, 2)], aspiration=[0, 0]).index == 0


@pytest.mark.parametrize("objectives", [1, 2, 3, 5])
def test_there_is_a_picture_for_any_number_of_objectives(objectives):
    points = np.random.default_rng(1).random((30, objectives))
    chosen = ev.choose(points, limits=[0.8] * objectives, aspiration=[0.3] * objectives)
    assert chosen.plot().description == chosen.explain()


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"limits": [5, 5]}, r"No solution is within the limits. The nearest is row 1, \(12, 4\)"),
        ({"limits": [5]}, "limits needs a number or None for each of f1 and f2"),
        ({"limits": {"cost": 5}}, "limits names 'cost'"),
        ({"weights": [1, -1]}, "none below 0"),
        ({"aspiration": [np.inf, 1]}, "must be finite"),
        ({"maximize": [True]}, "maximize has 1 entries"),
    ],
)
def test_bad_input_is_named(options, says):
    with pytest.raises(ValueError, match=says):
        ev.choose(CARS, **options)
    with pytest.raises(ValueError, match="nothing to choose from"):
        ev.choose([])
