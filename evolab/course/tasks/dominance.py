"""Lesson 2: dominance and hypervolume."""

from itertools import pairwise
from math import inf, prod

import numpy as np

from evolab import indicators, pareto
from evolab.algorithms.fpga import fpga
from evolab.algorithms.nsga2 import nsga2
from evolab.archives import Archive
from evolab.arrays import Floats, Indices, Point, Random
from evolab.course.checking.cases import numbered, random_points, some_objectives
from evolab.course.checking.forms import NUMBER, NUMBERS, TRUTH, TRUTHS
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.problems import zdt
from evolab.steps import Population, Run

HOTELS = [(2, 7), (4, 4), (4, 6), (7, 1), (4, 4), (8, 7)]


def sorting_by(dominates: Function) -> Run:
    def ranking(points: Floats) -> Indices:
        ranks = np.zeros(len(points), dtype=np.intp)
        table = np.array([[dominates(a, b) for b in points] for a in points])
        for rank, (front, _) in enumerate(pareto.peel_fronts(table)):
            ranks[front] = rank
        return ranks

    return nsga2(zdt(1, variables=3), population=12, generations=40, seed=1, ranking=ranking)


def archiving_by(hypervolume: Function) -> Run:
    class LeastLoss(Archive):
        reason = "by your function, the rest keep the most hypervolume without it, {}"

        def evict(self, crowd: Population) -> tuple[int, float]:
            reference = crowd.costs.max(axis=0) + 1
            left = [
                hypervolume(np.delete(crowd.costs, row, 0), reference) for row in range(len(crowd))
            ]
            return int(np.argmax(left)), max(left)

    return fpga(
        zdt(1, variables=3), population=20, archive=5, generations=40, seed=1, policy=LeastLoss
    )


def random_pair(rng: Random, size: int) -> Case:
    """Mostly one point is no worse than the other, or would be but for one objective."""
    a, b = rng.integers(4, size=(2, some_objectives(rng, size)))
    if rng.random() < 0.7:
        b = a + rng.integers(2, size=len(a)) * rng.integers(3)
        b[rng.integers(len(a))] += rng.integers(-2, 2)
    return tuple(a.tolist()), tuple(b.clip(0).tolist())


def strips(points: list[Point], reference: Point) -> float:
    """Right only for points that are sorted, non-dominated and inside the reference."""
    return sum((b[0] - a[0]) * (reference[1] - a[1]) for a, b in pairwise([*points, reference]))


def sweep(points: list[Point], reference: Point) -> float:
    """Right only if no point lies to the right of the reference."""
    area = 0.0
    lowest = reference[1]
    for x, y in sorted(points):
        area += (reference[0] - x) * max(lowest - y, 0)
        lowest = min(lowest, y)
    return area


def inside(points: list[Point], reference: Point) -> list[Point]:
    return [point for point in points if point[0] < reference[0] and point[1] < reference[1]]


def front(points: list[Point]) -> list[Point]:
    return [point for point, best in zip(points, pareto.nondominated(points)) if best]


def unbeaten(points: list[Point], beats: Function) -> list[bool]:
    return [not any(beats(j, i) for j in range(len(points))) for i in range(len(points))]


TASKS = [
    HandTask(
        name="hotel_ranks",
        form=NUMBERS,
        answer=lambda: pareto.ranks(HOTELS),
        mistakes={
            "You counted dominators. A rank counts the fronts that lie ahead.": [0, 0, 2, 0, 0, 5],
            "The best front is number 0 here, not 1.": [1, 1, 2, 1, 1, 3],
            "A tie in one objective does not prevent dominance: look at B and C.": [
                0,
                0,
                0,
                0,
                0,
                1,
            ],
            "Equal points do not dominate each other, so B and E share a rank.": [0, 0, 2, 0, 1, 3],
        },
        hints=[
            "First find every hotel that no other hotel dominates. Those have rank 0.",
            "Cross those out, and do the same again with what is left.",
        ],
    ),
    FunctionTask(
        name="dominates",
        parameters=["a", "b"],
        form=TRUTH,
        reference=pareto.dominates,
        edge_cases=[
            ((1, 2), (1, 2)),
            ((1, 2), (1, 3)),
            ((1, 1), (2, 2)),
            ((1, 9), (2, 1)),
            ((1,), (2,)),
            ((1,), (1,)),
            ((1, 10**17), (2, 10**17)),
        ],
        random_case=random_pair,
        places=["a", "b"],
        compared=["a", "b"],
        own_versions=["dominates", "beats", "dominance", "first_front", "front_numbers"],
        mistakes={
            "Equal points do not dominate each other: one must be strictly better somewhere.": (
                lambda a, b: all(np.less_equal(a, b))
            ),
            "It need not be better everywhere: ties are fine, if there is one strict gain.": (
                lambda a, b: all(np.less(a, b))
            ),
            "One gain is not enough: it must also be no worse in every other objective.": (
                lambda a, b: any(np.less(a, b))
            ),
            "You are maximising. Here, less is better.": lambda a, b: pareto.dominates(b, a),
            "Dominance never trades one objective for another, so do not add them up.": (
                lambda a, b: sum(a) < sum(b)
            ),
            "The first objective that differs decides, as when Python compares tuples. All count.": (
                lambda a, b: a < b
            ),
            "There can be more than two objectives.": lambda a, b: pareto.dominates(a[:2], b[:2]),
        },
        hints=[
            "There are two conditions, and both must hold.",
            "One is about every objective, and the other about at least one: think of `all` and `any`.",
            "`zip(a, b)` gives the two values of each objective in turn.",
        ],
        in_action=sorting_by,
        points=lambda a, b: {"a": a, "b": b},
    ),
    FunctionTask(
        name="hypervolume",
        parameters=["points", "reference"],
        form=NUMBER,
        reference=lambda points, reference: indicators.hypervolume(
            inside(points, reference), reference
        ),
        edge_cases=[
            ([(1, 1)], (3, 4)),
            ([(1, 2), (2, 1)], (3, 3)),
            ([(1, 1), (1, 1)], (2, 2)),
            ([(1, 2), (5, 0)], (3, 3)),
            ([(2, 1), (0, 5)], (3, 3)),
            ([(4, 4)], (3, 3)),
            ([(3, 1)], (3, 3)),
        ],
        random_case=lambda rng, size: (
            random_points(rng, size, below=8),
            tuple(rng.integers(4, 9, 2).tolist()),
        ),
        places=["points", "reference"],
        own_versions=["hypervolume", "volume"],
        mistakes={
            "The rectangles overlap, and you counted the overlap more than once.": (
                lambda points, r: sum(prod(np.subtract(r, point)) for point in inside(points, r))
            ),
            "A dominated point adds nothing, and it must not take anything away either.": (
                lambda points, r: strips(sorted(inside(points, r)), r)
            ),
            "The points can come in any order, so sort them first.": (
                lambda points, r: strips(front(inside(points, r)), r)
            ),
            "A point that is past the reference adds nothing, so leave it out.": (
                lambda points, r: strips(sorted(front(points)), r)
            ),
            "A point to the right of the reference adds nothing, however low it is.": sweep,
            "A point above the reference adds nothing, however far to the left it is.": (
                lambda points, r: strips(sorted(front(inside(points, (r[0], inf)))), r)
            ),
            "That is only the largest rectangle. The others add to it.": (
                lambda points, r: max(
                    (prod(np.subtract(r, p)) for p in inside(points, r)), default=0
                )
            ),
            "Do not forget the last strip, from the last point to the reference.": (
                lambda points, r: sum(
                    (b[0] - a[0]) * (r[1] - a[1])
                    for a, b in pairwise(sorted(front(inside(points, r))))
                )
            ),
            "The rectangles overlap, and one that is past the reference is none at all.": (
                lambda points, r: sum(prod(np.subtract(r, point)) for point in points)
            ),
        },
        hints=[
            "Sort the points by f1, and cut the area into strips, as in the lesson.",
            "Going from left to right, remember the lowest f2 so far. Start with the reference's.",
            "A point adds a level strip only if it is lower than that, and left of the reference.",
        ],
        in_action=archiving_by,
        points=lambda points, reference: numbered(points) | {"reference": reference},
    ),
    FunctionTask(
        name="nondominated",
        parameters=["points"],
        form=TRUTHS,
        reference=pareto.nondominated,
        edge_cases=[([(1, 1)],), ([(1, 1), (2, 2)],), ([(2, 2), (1, 1)],), ([(1, 1), (1, 1)],)],
        random_case=lambda rng, size: (
            random_points(rng, size, some_objectives(rng, size), below=5),
        ),
        planted=True,
        places=["points"],
        compared=["points"],
        own_versions=["first_front", "front_numbers"],
        mistakes={
            "A point is compared only with those after it. Its dominator may come earlier.": (
                lambda p: unbeaten(p, lambda j, i: j > i and pareto.dominates(p[j], p[i]))
            ),
            "A point is compared only with those before it. Its dominator may come later.": (
                lambda p: unbeaten(p, lambda j, i: j < i and pareto.dominates(p[j], p[i]))
            ),
            "The question is who dominates this point, not whom it dominates.": (
                lambda p: unbeaten(p, lambda j, i: pareto.dominates(p[i], p[j]))
            ),
            "Equal points do not dominate each other, so both stay.": (
                lambda p: unbeaten(p, lambda j, i: j != i and all(np.less_equal(p[j], p[i])))
            ),
        },
        hints=[
            "Try it on two points, in both orders.",
            "Which points does the inner loop look at?",
        ],
        points=numbered,
    ),
]
