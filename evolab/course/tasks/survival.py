"""Lesson 11: who survives in SPEA2, MOEA/D and SMS-EMOA."""

from math import inf

import numpy as np

from evolab.algorithms.moead import moead, tchebycheff
from evolab.algorithms.sms_emoa import contributions
from evolab.arrays import Floats, Point, Random
from evolab.course.checking.cases import numbered, random_front, random_points, some_objectives
from evolab.course.checking.forms import NUMBER, NUMBERS
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.pareto import dominance
from evolab.problems import zdt

POOL = np.array([(1, 5), (3, 2), (4, 6), (5, 3), (6, 7), (8, 1)], dtype=float)
DOMINATES = dominance(POOL)
STRENGTHS = DOMINATES.sum(axis=1)


def random_job(rng: Random, size: int) -> Case:
    ideal, behind = random_points(rng, 2, some_objectives(rng, size))
    weights = rng.multinomial(8, [1 / len(ideal)] * len(ideal)) / rng.choice([8, 8, 1])
    return tuple(np.add(ideal, behind).tolist()), tuple(weights.tolist()), ideal


def shortfalls(point: Point, weights: Point, ideal: Point) -> Floats:
    return np.asarray(np.subtract(point, ideal) * weights)


def boxes(front: list[Point], area: Function, ends: float = inf) -> list[float]:
    """`area` is given the point before, the point itself and the point after."""
    return [ends, *map(area, front, front[1:], front[2:]), ends]


TASKS = [
    HandTask(
        name="spea2_fitness",
        form=NUMBERS,
        answer=lambda: STRENGTHS @ DOMINATES,
        mistakes={
            "Those are the strengths. Now add up, for each, the strengths of its dominators.": (
                STRENGTHS
            ),
            "You counted the dominators. Add up their strengths instead.": DOMINATES.sum(axis=0),
            "In SPEA2 everyone has a strength, even those that are dominated themselves.": (
                (STRENGTHS * ~DOMINATES.any(axis=0)) @ DOMINATES
            ),
        },
        hints=[
            "First write down each strength: how many of the others it dominates.",
            "C is dominated by A and B, so its fitness is the strength of A plus that of B.",
        ],
    ),
    FunctionTask(
        name="tchebycheff",
        parameters=["point", "weights", "ideal"],
        form=NUMBER,
        reference=lambda *job: tchebycheff(*map(np.array, job)),
        edge_cases=[
            ((2, 4), (0.5, 0.5), (0, 0)),
            ((1, 1), (0.5, 0.5), (1, 1)),
            ((2, 9), (1, 0), (1, 1)),
            ((3,), (1,), (1,)),
        ],
        random_case=random_job,
        places=["point", "ideal"],
        own_versions=["tchebycheff"],
        mistakes={
            "That is a weighted sum. Only the largest weighted shortfall counts.": (
                lambda point, weights, ideal: shortfalls(point, weights, ideal).sum()
            ),
            "Lower scores are better, but the score itself is the largest term, not the smallest.": (
                lambda point, weights, ideal: shortfalls(point, weights, ideal).min()
            ),
            "Measure each shortfall from the ideal point, which need not be at zero.": (
                lambda point, weights, _: np.multiply(point, weights).max()
            ),
            "Multiply each shortfall by its weight.": (
                lambda point, _, ideal: np.subtract(point, ideal).max()
            ),
            "A shortfall is the point minus the ideal, so it is never negative.": (
                lambda point, weights, ideal: shortfalls(ideal, weights, point).max()
            ),
            "There can be more than two objectives.": lambda point, weights, ideal: shortfalls(
                point, weights, ideal
            )[:2].max(),
            "Weight each shortfall first, and then take the largest.": (
                lambda point, weights, ideal: (
                    np.subtract(point, ideal).max()
                    * weights[int(np.subtract(point, ideal).argmax())]
                )
            ),
        },
        hints=[
            "In each objective, how far is the point behind the ideal? Weight that.",
            "`zip(point, weights, ideal)` gives the three numbers of each objective in turn.",
        ],
        in_action=lambda scoring: moead(
            zdt(1, variables=3),
            population=12,
            neighbours=4,
            generations=40,
            seed=1,
            scoring=scoring,
        ),
        points=lambda point, _, ideal: {"point": point, "ideal": ideal},
    ),
    FunctionTask(
        name="contributions",
        parameters=["front"],
        form=NUMBERS,
        reference=lambda front: contributions(np.array(front, dtype=float)),
        edge_cases=[([(0, 1), (1, 0)],), ([(0, 4), (1, 1), (3, 0)],)],
        random_case=lambda rng, size: (sorted(random_front(rng, size + 1)),),
        planted=True,
        places=["front"],
        own_versions=["contributions"],
        mistakes={
            "The height is right, but the width should reach right, to the next point.": (
                lambda front: boxes(front, lambda a, b, _: (b[0] - a[0]) * (a[1] - b[1]))
            ),
            "The box is on the wrong side. A point dominates what is above it and to its right.": (
                lambda front: boxes(front, lambda a, b, c: (b[0] - a[0]) * (b[1] - c[1]))
            ),
            "The width is right, but the height should reach up, to the point before.": (
                lambda front: boxes(front, lambda _, b, c: (c[0] - b[0]) * (b[1] - c[1]))
            ),
            "That box spans both neighbours. The point itself should be its lower left corner.": (
                lambda front: boxes(front, lambda a, _, c: (c[0] - a[0]) * (a[1] - c[1]))
            ),
            "The two ends are always kept, so give them infinity.": (
                lambda front: boxes(front, lambda a, b, c: (c[0] - b[0]) * (a[1] - b[1]), ends=0)
            ),
        },
        hints=[
            "The example is evenly spaced. Try three points that are not.",
            "Draw them, and shade what only the middle one dominates. Which neighbour ends each side?",
        ],
        points=lambda front: numbered(front, "front"),
    ),
]
