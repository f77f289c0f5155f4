"""Thin a front as SPEA2 and SMS-EMOA do, and hand out MOEA/D's jobs."""

import numpy as np

from evolab.algorithms.moead import tchebycheff
from evolab.algorithms.sms_emoa import contributions
from evolab.algorithms.spea2 import truncate
from evolab.arrays import Floats, Random, distances
from evolab.course.drills.drill import (
    LETTERS,
    MEMBER,
    Drill,
    Judgement,
    Setting,
    Squared,
    Turn,
    names_of,
    on_a_front,
    practises,
)
from evolab.views.board import Chart
from evolab.views.drawing.palette import STYLES
from evolab.words import point

SIZE, PLACES = 7, 4


def chart_of(paper: Squared, costs: Floats, alive: list[int]) -> Chart:
    chart = paper.chart()
    places = paper.points(costs).objectives
    chart.add("dot", np.delete(places, alive, axis=0), STYLES["dropped"], "gone")
    for row in alive:
        chart.piece(LETTERS[row], places[row], MEMBER)
    return chart


@practises("drop the most crowded", "truncated")
def truncation(setting: Setting, rng: Random) -> Drill:
    paper = Squared(setting)
    costs = on_a_front(rng, SIZE)
    while not has_one_closest_pair_each_time(costs):
        costs = on_a_front(rng, SIZE)
    gaps = distances(costs, costs)
    alive = list(range(SIZE))
    for drop in truncate(gaps.copy(), PLACES):
        moves = {}
        for row in alive:
            nearest, second = np.sort(gaps[row, alive])[1:3]
            facts = f"{LETTERS[row]}'s nearest neighbours are {nearest:.2f} and {second:.2f} away."
            verdicts = {
                drop.row: "It is one of the closest two, and nearer to its other neighbours.",
                drop.neighbour: "It is one of the closest two, but the other is more hemmed in.",
            }
            verdict = verdicts.get(row, "Two others are closer together.")
            moves[LETTERS[row]] = Judgement(row == drop.row, f"{facts} {verdict}")
        prompt = f"{len(alive)} are non-dominated, for {PLACES} places. Click the next to go."
        yield Turn(prompt, [chart_of(paper, costs, alive)], moves)
        alive.remove(drop.row)
    return Turn(f"The archive is {names_of(alive)}.", [chart_of(paper, costs, alive)], {})


def has_one_closest_pair_each_time(costs: Floats) -> bool:
    alive = list(range(SIZE))
    for drop in truncate(distances(costs, costs), PLACES):
        gaps = distances(costs[alive], costs[alive])
        seconds = [np.sort(gaps[alive.index(row)])[2] for row in (drop.row, drop.neighbour)]
        if np.isclose(gaps, drop.gap).sum() > 2 or np.isclose(seconds[0], seconds[1]):
            return False
        alive.remove(drop.row)
    return True


@practises("drop the least volume", "least volume")
def least_volume(setting: Setting, rng: Random) -> Drill:
    paper = Squared(setting)
    costs = on_a_front(rng, SIZE)
    alive = list(range(SIZE))
    while len(alive) > PLACES:
        volumes = contributions(costs[alive])
        moves = {}
        for k, (row, volume) in enumerate(zip(alive, volumes)):
            reason = f"{LETTERS[row]} is an end, and the ends are kept."
            if volume < np.inf:
                width = costs[alive[k + 1], 0] - costs[row, 0]
                verdict = "No box is smaller." if volume == volumes.min() else "Another is smaller."
                reason = (
                    f"{LETTERS[row]} alone dominates a box of {width:g} × {volume / width:g} = "
                    f"{volume:g}. {verdict}"
                )
            moves[LETTERS[row]] = Judgement(bool(volume == volumes.min()), reason)
        prompt = "Click the point that adds least to the hypervolume of those that are left."
        alive.remove(LETTERS.index((yield Turn(prompt, [chart_of(paper, costs, alive)], moves))))
    return Turn(f"The survivors are {names_of(alive)}.", [chart_of(paper, costs, alive)], {})


@practises("hand out the jobs", "takes over")
def jobs(setting: Setting, rng: Random) -> Drill:
    paper = Squared(setting)
    costs = on_a_front(rng, 6)
    ideal = paper.points([0, 0]).objectives[0]
    chart = chart_of(paper, costs, list(range(len(costs))))
    chart.add("dot", ideal, STYLES["ideal"], "ideal point")
    for weight in rng.permutation([0.2, 0.4, 0.5, 0.6, 0.8])[:4]:
        weights = np.array([weight, 1 - weight])
        scores = tchebycheff(costs.T, weights, np.zeros(2)).round(9)
        moves = {}
        for name, shortfalls, score in zip(LETTERS, costs, scores):
            terms = " and ".join(f"{w:g} × {gap:g}" for w, gap in zip(weights, shortfalls))
            verdict = "None is lower." if score == scores.min() else "Another is lower."
            reason = f"{name} scores the larger of {terms}, which is {score:g}. {verdict}"
            moves[name] = Judgement(bool(score == scores.min()), reason)
        prompt = (
            f"The ideal point is {point(ideal)}, and both ranges are the same. Click the best point "
            f"for the job with weights {point(weights)}."
        )
        yield Turn(prompt, [chart], moves)
    return Turn("Each job takes the point whose largest weighted shortfall is least.", [chart], {})
