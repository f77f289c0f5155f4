import numpy as np
import pytest

import evolab as ev

PEAKS = np.array([0.1, 0.3, 0.5, 0.7, 0.9])


def peaks_held(result):
    return int((abs(result.solutions - PEAKS).min(axis=0) < 0.02).sum())


@pytest.mark.parametrize(
    ("algorithm", "peaks"),
    [
        (ev.fitness_sharing, 5),
        (ev.deterministic_crowding, 5),
        (ev.sequential_niche, 5),
        (ev.simple_ga, 1),
    ],
)
def test_the_cures_keep_every_peak_and_the_plain_ga_one(algorithm, peaks):
    runs = [algorithm(ev.problems.decreasing_peaks(), seed=seed) for seed in range(5)]
    assert np.median([peaks_held(ev.run(run)) for run in runs]) == peaks


def test_shared_fitness_and_the_parents_it_earns():
    step = ev.fitness_sharing(ev.problems.equal_peaks(), population=30, seed=1).until("share")
    x, heights = step.solutions[:, 0], step.objectives[:, 0]
    shared = [h / sum(max(0, 1 - abs(a - b) / 0.1) for b in x) for a, h in zip(x, heights)]
    assert step.shared_fitness == pytest.approx(shared)
    earned = 60 * np.array(shared) / sum(shared)
    assert abs(np.bincount(step.parents, minlength=30) - earned).max() < 1


def test_twins_are_matched_with_the_nearer_parents():
    step = ev.deterministic_crowding(ev.problems.equal_peaks(), population=40, seed=1).until(
        "compete"
    )
    expected = step.before.solutions[:, 0].copy()
    for k in range(0, 40, 2):
        (i, j), (a, b) = step.parents[k], step.children.solutions[k : k + 2, 0]
        p, q = step.before.solutions[[i, j], 0]
        if abs(a - q) + abs(b - p) < abs(a - p) + abs(b - q) - 1e-12:
            assert step.rivals[k] == j
        elif abs(a - q) + abs(b - p) > abs(a - p) + abs(b - q) + 1e-12:
            assert step.rivals[k] == i
        assert {i, j} == set(step.rivals[k : k + 2])
    for child, rival in zip(step.children, step.rivals):
        if child.objectives > step.before[rival].objectives:
            expected[rival] = child.solution[0]
    assert np.array_equal(step.solutions[:, 0], expected)


def test_derating_follows_the_power_law():
    run = ev.sequential_niche(
        ev.problems.equal_peaks(), generations=10, niches=2, seed=1, radius=0.2
    )
    peak = run.until("peak found").archive.solutions[0, 0]
    step = run.until("derate")
    factors = np.minimum(abs(step.solutions[:, 0] - peak) / 0.2, 1) ** 2
    assert step.derated_fitness == pytest.approx(step.objectives[:, 0] * factors)
    assert len(ev.run(run).solutions) == 2


def test_a_tournament_goes_to_the_better_member():
    step = ev.simple_ga(ev.problems.TSP.t1(), seed=1).until("select")
    assert (step.objectives[step.winners] <= step.objectives[step.losers]).all()


def test_carrying_on_finds_no_more_niches_than_were_asked_for():
    step = ev.run(ev.sequential_niche(ev.problems.equal_peaks(), generations=10, seed=1)).last
    assert len(ev.run(step.what_if(generations=30)).solutions) == 5
