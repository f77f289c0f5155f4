"""Lesson 10: measuring and comparing fairly."""

from collections.abc import Sequence
from itertools import product
from math import dist
from statistics import fmean

import numpy as np

from evolab.algorithms.fpga import fpga
from evolab.archives import Archive
from evolab.arrays import Point, Random
from evolab.course.checking.cases import numbered, random_front, random_points, some_objectives
from evolab.course.checking.forms import NUMBER, NUMBERS
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.experiments.statistics import effect_size, holm
from evolab.indicators import igd
from evolab.problems import zdt
from evolab.steps import Population, Run

P_VALUES = [0.03, 0.2, 0.01, 0.04]


def archiving_by(measure: Function) -> Run:
    true_front = [(x, 1 - x**0.5) for x in np.linspace(0, 1, 15).tolist()]

    class NearestToTheFront(Archive):
        reason = "by your function, the rest have the lowest IGD without it, {}"

        def evict(self, crowd: Population) -> tuple[int, float]:
            left = [
                measure(np.delete(crowd.costs, row, 0), true_front) for row in range(len(crowd))
            ]
            return int(np.argmin(left)), min(left)

    problem = zdt(1, variables=3)
    return fpga(problem, population=20, archive=5, generations=40, seed=1, policy=NearestToTheFront)


def gaps(points: list[Point], front: list[Point], distance: Function = dist) -> list[float]:
    return [min(distance(point, target) for point in points) for target in front]


def random_sets(rng: Random, size: int) -> Case:
    objectives = some_objectives(rng, size)
    front = random_front(rng, 1 + size // 2, below=8, objectives=objectives)
    return random_points(rng, size, objectives, below=10), front


def city_block(a: Point, b: Point) -> float:
    return sum(abs(x - y) for x, y in zip(a, b))


def share_won(a: Sequence[float], b: Sequence[float], tie: float) -> float:
    return fmean(tie if x == y else x > y for x, y in product(a, b))


TASKS = [
    HandTask(
        name="holm_by_hand",
        form=NUMBERS,
        answer=lambda: holm(P_VALUES),
        mistakes={
            "Only the smallest is multiplied by 4. The factor then falls by one each time.": (
                np.multiply(P_VALUES, 4)
            ),
            "Remember the last step: none may end up below one that came before it.": (
                (0.09, 0.2, 0.04, 0.08)
            ),
            "The values are right. Now put them back in the order of the table.": (
                sorted(holm(P_VALUES))
            ),
        },
        hints=[
            "From the smallest up, the tests are C, A, D, B. Their factors are 4, 3, 2, 1.",
            "After multiplying, compare D with A, which came before it.",
        ],
    ),
    FunctionTask(
        name="igd",
        parameters=["points", "front"],
        form=NUMBER,
        reference=igd,
        edge_cases=[
            ([(1, 1)], [(1, 1)]),
            ([(3, 4)], [(0, 0)]),
            ([(0, 3)], [(0, 3), (4, 0)]),
            ([(0, 0), (2, 2)], [(2, 2)]),
        ],
        random_case=random_sets,
        places=["points", "front"],
        own_versions=["igd"],
        mistakes={
            "You measured from each found point. Start from each point of the true front.": (
                lambda points, front: igd(front, points)
            ),
            "You added the distances up. Take their mean, over the points of the front.": (
                lambda points, front: sum(gaps(points, front))
            ),
            "There is one distance for each point of the front, so divide by how many those are.": (
                lambda points, front: sum(gaps(points, front)) / len(points)
            ),
            "Each distance needs its square root, before you take the mean.": (
                lambda points, front: fmean(gap**2 for gap in gaps(points, front))
            ),
            "Only the nearest found point counts, not all of them.": (
                lambda points, front: fmean(dist(a, b) for a, b in product(points, front))
            ),
            "There can be more than two objectives.": (
                lambda points, front: igd([p[:2] for p in points], [p[:2] for p in front])
            ),
            "Take the mean of the distances, not the largest.": (
                lambda points, front: max(gaps(points, front))
            ),
            "Measure in a straight line, not along the axes.": (
                lambda points, front: fmean(gaps(points, front, city_block))
            ),
        },
        hints=[
            "The outer loop is over `front`, and the inner one over `points`.",
            "`math.dist(a, b)` is the straight-line distance, and `min` finds the nearest.",
        ],
        in_action=archiving_by,
        points=lambda points, front: numbered(points) | numbered(front, "front"),
    ),
    FunctionTask(
        name="effect_size",
        parameters=["a", "b"],
        form=NUMBER,
        reference=effect_size,
        edge_cases=[([1], [1]), ([2], [1]), ([1], [2])],
        random_case=lambda rng, size: (
            rng.integers(6, size=size).tolist(),
            rng.integers(6, size=rng.integers(1, size + 2)).tolist(),
        ),
        planted=True,
        places=["a", "b"],
        compared=["a", "b"],
        own_versions=["effect_size"],
        mistakes={
            "A tie counts as half a win, not as a loss.": lambda a, b: share_won(a, b, tie=0),
            "A tie counts as half a win, not as a whole one.": lambda a, b: share_won(a, b, tie=1),
            "That is the chance that b wins. Here, higher is better.": (
                lambda a, b: effect_size(b, a)
            ),
            "Pair every run of a with every run of b, not only those in the same place.": (
                lambda a, b: fmean(effect_size([x], [y]) for x, y in zip(a, b))
            ),
        },
        hints=[
            "What should you get when an algorithm is compared with itself?",
            "Try `effect_size([1], [1])`.",
        ],
    ),
]
