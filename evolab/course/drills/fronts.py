"""Peel fronts, choose NSGA-II's survivors, and compare solutions that break constraints."""

import numpy as np

from evolab.algorithms.nsga2 import room_in_fronts
from evolab.arrays import Floats, Indices, Random
from evolab.course.drills.drill import (
    LETTERS,
    MEMBER,
    Drill,
    Judgement,
    Setting,
    Squared,
    Turn,
    names_of,
    practises,
    scattered,
)
from evolab.pareto import beats, crowding, dominance, front_numbers, penalised
from evolab.steps import Population
from evolab.views.board import Chart
from evolab.views.drawing.palette import STYLES, series
from evolab.words import count, number

COMPLETE = "the front is complete"
NEITHER = "neither"


@practises("peel the fronts", "front")
def peel(setting: Setting, rng: Random) -> Drill:
    paper = Squared(setting)
    points = paper.points(scattered(rng, 7))
    while front_numbers(points.costs).max() != 2:
        points = paper.points(scattered(rng, 7))
    ranks = front_numbers(points.costs)
    dominates = dominance(points.costs)
    placed = np.zeros(len(points), dtype=bool)
    for front in range(3):
        move = ""
        while move != COMPLETE and not placed.all():
            moves = {}
            for row in np.flatnonzero(~placed).tolist():
                above = np.flatnonzero(dominates[:, row] & (ranks >= front)).tolist()
                who = f"{LETTERS[row]} {points[row].describe()}"
                if above:
                    rival = f"{LETTERS[above[0]]} {points[above[0]].describe()}"
                    reason = f"{rival} dominates {who}, and is not in an earlier front."
                else:
                    others = (
                        "Only points of earlier fronts dominate" if front else "Nothing dominates"
                    )
                    reason = f"{others} {who}."
                moves[LETTERS[row]] = Judgement(not above, reason)
            missing = int((ranks[~placed] == front).sum())
            whole = f"Front {front} is {names_of(np.flatnonzero(ranks == front).tolist())}."
            short = f"Front {front} still lacks {count(missing, 'point')}."
            moves[COMPLETE] = Judgement(not missing, short if missing else whole)
            prompt = (
                f"Click each point of front {front}, in any order. Then say that it is complete."
            )
            move = yield Turn(
                prompt, [in_fronts(paper, points, np.where(placed, ranks, -1))], moves
            )
            if move != COMPLETE:
                placed[LETTERS.index(move)] = True
    return Turn("Every point has its rank.", [in_fronts(paper, points, ranks)], {})


def in_fronts(paper: Squared, points: Population, ranks: Indices) -> Chart:
    """A rank of -1 is one that is not known yet."""
    chart = paper.chart()
    for rank in np.unique(ranks[ranks >= 0]).tolist():
        front = points.objectives[ranks == rank]
        chart.add("line", front[front[:, 0].argsort()], series(rank)._replace(width=0.7))
        chart.add("dot", front, series(rank)._replace(size=8), f"front {rank}")
    for name, at in zip(LETTERS, points.objectives):
        chart.piece(name, at, STYLES["member"]._replace(size=8))
    return chart


@practises("choose the survivors", "roomy", "crowded out")
def survivors(setting: Setting, rng: Random) -> Drill:
    paper = Squared(setting)
    points, ranks, room, places = contest(paper, rng)
    winners = np.lexsort((-room, ranks))[:places].tolist()
    last = int(ranks[winners[-1]])
    chosen: list[int] = []

    def chart() -> Chart:
        picture = in_fronts(paper, points, ranks)
        picture.add("dot", points.objectives[chosen], STYLES["other"]._replace(size=16), "survives")
        return picture

    while len(chosen) < places:
        moves = {
            LETTERS[row]: Judgement(
                row in winners, standing(row, row in winners, points, ranks, last)
            )
            for row in range(len(points))
            if row not in chosen
        }
        prompt = f"There are {places} places, {places - len(chosen)} still free. Click a survivor."
        chosen.append(LETTERS.index((yield Turn(prompt, [chart()], moves))))
    return Turn(f"The survivors are {names_of(chosen)}.", [chart()], {})


def contest(paper: Squared, rng: Random) -> tuple[Population, Indices, Floats, int]:
    """One in which front 0 fits whole, and room clearly decides among the inner points of front 1."""
    while True:
        x = rng.integers(0, 11, 9)
        costs = np.unique(
            np.column_stack([x, (10 - x + rng.integers(-4, 4, 9)).clip(0, 10)]), axis=0
        )
        points = paper.points(rng.permutation(costs))
        ranks = front_numbers(points.costs)
        sizes = np.bincount(ranks)
        if len(sizes) >= 3 and sizes[0] <= 3 and sizes[1] >= 4:
            places = int(sizes[0]) + 3
            room = room_in_fronts(points, ranks, places, crowding)
            roomiest_first = np.sort(room[ranks == 1])[::-1]
            if roomiest_first[2] - roomiest_first[3] > 0.1:
                return points, ranks, room, places


def standing(row: int, survives: bool, points: Population, ranks: Indices, last: int) -> str:
    name = LETTERS[row]
    if ranks[row] < last:
        return f"{name} is in front {ranks[row]}, which fits whole."
    if ranks[row] > last:
        return f"{name} is in front {ranks[row]}, and the places run out before that."
    front = np.sort(points.objectives[ranks == last], axis=0)
    at = [int(column.searchsorted(x)) for column, x in zip(front.T, points[row].objectives)]
    if at[0] in (0, len(front) - 1):
        return f"{name} is an end of front {last}, so its crowding distance is infinite."
    gaps = [(column[k + 1] - column[k - 1], np.ptp(column)) for column, k in zip(front.T, at)]
    working = " + ".join(f"{gap:g}/{span:g}" for gap, span in gaps)
    total = number(sum(gap / span for gap, span in gaps), 3)
    verdict = "enough for the last place" if survives else "and another has more"
    return f"Front {last} does not fit whole. {name}'s crowding distance is {working} = {total}, {verdict}."


@practises("put feasible first", when=lambda setting: setting.problem.constraints, last=True)
def feasible_first(setting: Setting, rng: Random) -> Drill:
    paper = Squared(setting)
    chart = paper.chart()
    for broken in rng.permutation([(0, 0), (0, 0), (0, 1), (1, 0), (1, 1), (1, 1)]):
        points = paper.points(scattered(rng, 2, low=1, high=9))
        violations = broken * rng.choice(np.arange(1.0, 7), 2, replace=False)
        costs = [tuple(row) for row in penalised(points.costs, violations).tolist()]
        chart = paper.chart()
        for name, at, excess in zip(LETTERS, points.objectives, violations):
            style = STYLES["dropped"]._replace(size=8) if excess else MEMBER
            chart.piece(name, at, style, f"{name}, violation {excess:g}")
        rule = [
            f"Both are feasible, so the objectives decide. {comparison(paper, points)}",
            "Only one is feasible, and a feasible solution dominates any that is not.",
            "Both are infeasible, so the smaller violation dominates, whatever the objectives.",
        ][broken.sum()]
        wins = {"A": beats(costs[0], costs[1]), "B": beats(costs[1], costs[0])}
        wins[NEITHER] = not any(wins.values())
        moves = {move: Judgement(right, rule) for move, right in wins.items()}
        prompt = (
            f"A scores {points[0].describe()} with a violation of {violations[0]:g}, and B "
            f"{points[1].describe()} with {violations[1]:g}. Click the one that dominates the other."
        )
        yield Turn(prompt, [chart], moves)
    return Turn("Feasibility first, then violation, then the objectives.", [chart], {})


def comparison(paper: Squared, pair: Population) -> str:
    problem = paper.problem
    facts = [
        f"{'neither' if a == b else 'AB'[int(b < a)]} is better in {name}, which is "
        f"{'maximised' if is_maximised else 'minimised'}"
        for name, is_maximised, (a, b) in zip(
            problem.objective_names, problem.maximize, pair.costs.T
        )
    ]
    return f"Here {'; '.join(facts)}."
