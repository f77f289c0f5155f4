import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from obvious import slow_crowding, slow_ranks
from scipy.stats import mannwhitneyu

import evolab as ev
from evolab.experiments.statistics import effect_size
from evolab.widgets.playgrounds.luck import p_values_of

PLACES = st.tuples(st.integers(0, 10), st.integers(0, 10))


def squares_dominated(points, reference):
    squares = [(x, y) for x in range(reference[0]) for y in range(reference[1])]
    return sum(any(a <= x and b <= y for a, b in points) for x, y in squares)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(PLACES, min_size=1, max_size=6), PLACES)
def test_the_hypervolume_follows_the_reference_wherever_it_is(points, reference):
    playground = ev.playgrounds.dominance(points, names=["price", "hours"], reference=reference)
    assert playground.hypervolume == squares_dominated(points, reference)
    assert "price" in playground.layer.ax.get_xlabel()


@settings(max_examples=30, deadline=None, derandomize=True)
@given(
    st.lists(PLACES, min_size=3, max_size=6),
    st.sampled_from(["NSGA-II", "SPEA2", "SMS-EMOA", "MOEA/D"]),
)
def test_who_goes_among_any_points_copies_and_dominated_ones_included(points, rule):
    playground = ev.playgrounds.survival(points, rule=rule, weight=0.3)
    ranks = slow_ranks(points)
    last = sorted(
        (row for row in range(len(points)) if ranks[row] == max(ranks)), key=points.__getitem__
    )
    front = [points[row] for row in last]
    room = slow_crowding(front) if len(front) > 2 else [0] * len(front)
    assert playground.ruling("NSGA-II").picked == [
        row for row, one in zip(last, room) if np.isclose(one, min(room))
    ]
    if len(set(front)) == len(front) > 2:
        left = {row: squares_dominated(set(front) - {points[row]}, (11, 11)) for row in last[1:-1]}
        assert playground.ruling("SMS-EMOA").picked == [
            row for row in left if left[row] == max(left.values())
        ]
    ideal = np.min(points, axis=0)
    scores = [max(3 * (x - ideal[0]), 7 * (y - ideal[1])) for x, y in points]
    assert playground.ruling("MOEA/D").picked == [
        k for k, score in enumerate(scores) if score == min(scores)
    ]


def test_the_lessons_five_points_have_three_different_losers():
    playground = ev.playgrounds.survival()
    assert [playground.ruling(rule).picked for rule in ("SPEA2", "SMS-EMOA")] == [[2], [3]]


def test_the_niche_playground_shows_a_real_run_at_its_radius():
    playground = ev.playgrounds.niches(members=[0.1, 0.1, 0.15, 0.7])
    assert playground.frame["table"][2] == ["niche count", "2.50", "2.50", "2.00", "1.00"]
    playground.act("radius", 0.3)
    run = ev.fitness_sharing(ev.problems.decreasing_peaks(), generations=40, radius=0.3, seed=0)
    x = ev.run(run).last.solutions[:, 0]
    *most, last = np.histogram(x, np.linspace(0, 1, 6))[0].tolist()
    assert f"{', '.join(map(str, most))} and {last} members" in playground.frame["sentence"]


@pytest.mark.parametrize("runs", [2, 5, 12])
def test_the_luck_playgrounds_p_values_are_scipys(runs):
    old, new = ev.playgrounds.luck(runs=runs).studies()
    wins = np.array([effect_size(*pair) for pair in zip(new, old)])
    assert p_values_of(wins, runs) == pytest.approx(
        mannwhitneyu(new, old, axis=1, method="exact").pvalue
    )


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("dominance", {"names": "ab"}, "list of 2 names"),
        ("dominance", {"reference": [1]}, "two finite numbers"),
        ("survival", {"points": [(1, 2), (2, 1)]}, "3 to 8"),
        ("survival", {"rule": "nsga"}, "rule must be one of"),
        ("niches", {"members": [7]}, "within the problem's bounds"),
        ("niches", {"problem": ev.problems.zdt(1)}, "one variable"),
        ("luck", {"runs": 1}, "runs"),
    ],
)
def test_bad_input_is_named(name, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        getattr(ev.playgrounds, name)(**options)


def test_brushing_leaves_exactly_the_points_within_the_ranges_that_it_states():
    points = ev.problems.dtlz(2, objectives=4).true_front(120) * [1, -50, 1e4, 1]
    brush = ev.playgrounds.brush(points, maximize=[False, True, False, False])
    brush.move(2, np.array([1, 0.43]))
    brush.move(5, np.array([2, 0.81]))
    ranges = re.findall(r"f(\d) from (\S+) to ([-\d.e]+)", brush.scene().sentence)
    assert [axis for axis, _, _ in ranges] == ["2", "3"]
    inside = [
        row
        for row, point in enumerate(points)
        if all(float(low) <= point[int(axis) - 1] <= float(high) for axis, low, high in ranges)
    ]
    assert brush.rows.tolist() == inside and 5 < len(inside) < 100


@pytest.mark.parametrize(
    ("rule", "reach"),
    [("weighted sum", "21 and 2."), ("Tchebycheff", "21 and 21."), ("limit on f1", "21 and 21.")],
)
@pytest.mark.parametrize("weight", [0, 0.3, 1])
def test_only_a_weighted_sum_misses_the_concave_front(rule, reach, weight):
    assert ev.playgrounds.weights(rule=rule, weight=weight).scene().sentence.endswith(reach)
