"""Lesson 13: one scale for all objectives, the knee, and limits."""

import numpy as np

from evolab.algorithms.fpga import fpga
from evolab.archives import Archive
from evolab.arrays import Floats, Point, Random
from evolab.course.checking.cases import numbered, random_front, random_points, some_objectives
from evolab.course.checking.forms import NUMBER, NUMBERS, list_of
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.pareto import first_front
from evolab.problems import zdt
from evolab.steps import Population, Run

FIVE = np.array([(2, 50), (3, 30), (9, 20), (7, 10), (5, 80)], dtype=float)
FRONTS = [
    ([(3, 4)],),
    ([(1, 9), (5, 1)],),
    ([(2, 2), (2, 2)],),
    ([(1, 7, 6), (2, 7, 3), (5, 7, 2)],),
    ([(4,)],),
]


def some_front(rng: Random, size: int) -> Case:
    """Its objectives differ in range, and now and then one is constant."""
    front = np.array(random_front(rng, size + 1, objectives=some_objectives(rng, size)))
    front *= rng.choice([1, 1, 5], front.shape[1])
    if rng.random() < 0.2:
        front = np.insert(front, rng.integers(front.shape[1] + 1), rng.integers(3), axis=1)
    return (list(map(tuple, front.tolist())),)


def shares(front: list[Point], low: Function = np.min, span: Function = np.ptp) -> Floats:
    spans = span(front, axis=0)
    return np.asarray((front - low(front, axis=0)) / np.where(spans, spans, 1))


def dividing_by_zero(front: list[Point]) -> Floats:
    if not np.ptp(front, axis=0).all():
        raise ZeroDivisionError
    return shares(front)


def least(scores: Floats) -> list[int]:
    return [int(k) for k in np.flatnonzero(scores <= scores.min() + 1e-12)]


def keeping_near(knee: Function) -> Run:
    class NearTheKnee(Archive):
        reason = "it is the furthest from your knee, {} away"

        def evict(self, crowd: Population) -> tuple[int, float]:
            gaps = np.linalg.norm(crowd.costs - crowd.costs[int(knee(crowd.costs))], axis=1)
            return int(gaps.argmax()), float(gaps.max())

    problem = zdt(1, variables=3)
    return fpga(problem, population=20, archive=8, generations=40, seed=1, policy=NearTheKnee)


def random_limit(rng: Random, size: int) -> Case:
    points = random_points(rng, size + 1, below=5)
    return points, points[rng.integers(len(points))][0] + int(rng.integers(2))


def first_by(points: list[Point], key: Function, allows: Function) -> int:
    return min((k for k, point in enumerate(points) if allows(point)), key=lambda k: key(points[k]))


def best_within(points: list[Point], limit: float) -> int:
    return first_by(points, lambda point: point[::-1], lambda point: point[0] <= limit)


TASKS = [
    HandTask(
        name="nadir_point",
        form=NUMBERS,
        answer=lambda: FIVE[first_front(FIVE)].max(axis=0),
        mistakes={
            "That is the worst of all five. The nadir is the worst on the front.": FIVE.max(axis=0),
            "That is the ideal point. The nadir has the front's worst values.": FIVE.min(axis=0),
            "C is dominated too: compare it with D.": [9, 50],
            "E is dominated too: compare it with A.": [7, 80],
        },
        hints=[
            "First cross out every point that another dominates.",
            "Of those that are left, take the largest f1 and the largest f2.",
        ],
    ),
    FunctionTask(
        name="shortfalls",
        parameters=["front"],
        form=list_of(NUMBERS, "a list with a row of numbers for each point"),
        reference=shares,
        edge_cases=FRONTS,
        random_case=some_front,
        places=["front"],
        compared=["front"],
        own_versions=["normalised", "evolab.choosing"],
        mistakes={
            "Divide by the range, which is the largest value minus the least.": (
                lambda front: shares(front, span=np.max)
            ),
            "Take the ideal away first, so that the best value becomes 0.": (
                lambda front: np.divide(
                    front, np.where(np.ptp(front, axis=0), np.ptp(front, axis=0), 1)
                )
            ),
            "Each objective has an ideal and a nadir of its own. You used one pair for all.": (
                lambda front: np.subtract(front, np.min(front)) / (np.ptp(front) or 1)
            ),
            "Take the least and the largest down each objective, not along each point.": (
                lambda front: shares(np.transpose(front).tolist()).T
            ),
            "It is the other way round: the ideal is 0, and the nadir is 1.": (
                lambda front: -shares(front, low=np.max)
            ),
            "A constant objective has a range of 0. Its shortfalls are 0, with no division.": (
                dividing_by_zero
            ),
            "A constant objective has a range of 0, and NumPy's 0 / 0 is NaN. Its shortfalls are 0.": (
                lambda front: (front - np.min(front, axis=0)) / np.ptp(front, axis=0)
            ),
        },
        hints=[
            "`zip(*front)` gives each objective's values in turn.",
            "Find the ideal and the nadir once, before you go through the points.",
        ],
        points=lambda front: numbered(front, "front"),
    ),
    FunctionTask(
        name="knee",
        parameters=["front"],
        form=NUMBER,
        reference=lambda front: shares(front).sum(axis=1).argmin(),
        alternatives=lambda front: least(shares(front).sum(axis=1)),
        edge_cases=[*FRONTS, ([(0, 40), (1, 10), (4, 0)],)],
        random_case=some_front,
        places=["front"],
        compared=["front"],
        own_versions=["evolab.choosing"],
        mistakes={
            "You added the raw values, so the objective with the larger range decides.": (
                lambda front: np.sum(front, axis=1).argmin()
            ),
            "That is the most balanced point. The knee has the least sum, not the least largest.": (
                lambda front: shares(front).max(axis=1).argmin()
            ),
            "That is the nearest to the ideal in a straight line. Add the shortfalls instead.": (
                lambda front: np.linalg.norm(shares(front), axis=1).argmin()
            ),
            "That is the largest sum. A smaller shortfall is better.": (
                lambda front: shares(front).sum(axis=1).argmax()
            ),
            "That is the least sum itself. Return the position of the point that has it.": (
                lambda front: shares(front).sum(axis=1).min()
            ),
        },
        hints=[
            "Make a list with one sum for each point.",
            "A list's `index` finds where a value is.",
        ],
        in_action=keeping_near,
        points=lambda front: numbered(front, "front"),
    ),
    FunctionTask(
        name="best_within",
        parameters=["points", "limit"],
        form=NUMBER,
        reference=best_within,
        alternatives=lambda points, limit: [
            k for k, point in enumerate(points) if point == points[best_within(points, limit)]
        ],
        edge_cases=[([(1, 1)], 1), ([(2, 1), (1, 1)], 2), ([(1, 5), (2, 1)], 2)],
        random_case=random_limit,
        planted=True,
        places=["points", "limit"],
        compared=["points", "limit"],
        own_versions=["evolab.choosing"],
        mistakes={
            "Of two that tie in f2, the one with the larger f1 is dominated.": (
                lambda points, limit: first_by(points, lambda p: p[1], lambda p: p[0] <= limit)
            ),
            "A point that is exactly on the limit is allowed.": (
                lambda points, limit: first_by(points, lambda p: p[::-1], lambda p: p[0] < limit)
            ),
            "f2 decides, and f1 only breaks a tie.": (
                lambda points, limit: first_by(points, tuple, lambda p: p[0] <= limit)
            ),
            "Among those that tie in f2, take the smaller f1, not the larger.": (
                lambda points, limit: first_by(
                    points, lambda p: (p[1], -p[0]), lambda p: p[0] <= limit
                )
            ),
            "Within the limit only f2 counts, so do not add the objectives up.": (
                lambda points, limit: first_by(points, sum, lambda p: p[0] <= limit)
            ),
        },
        hints=[
            "The example is a front. Try points of which one dominates another.",
            "What if two of those that are allowed have the same f2?",
        ],
        points=lambda points, _: numbered(points),
    ),
]
