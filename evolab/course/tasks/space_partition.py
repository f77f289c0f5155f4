"""Lesson 6: thinning, and an archive that measures in decision space."""

from itertools import compress
from math import dist

import numpy as np

from evolab.algorithms.space_partition.equations import thin
from evolab.algorithms.space_partition.loop import space_partition_ga
from evolab.arrays import Point, Random
from evolab.course.checking.cases import random_points
from evolab.course.checking.forms import NUMBER, TRUTHS, set_of
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.problems import gong_zhou
from evolab.steps import Run

Member = tuple[Point, Point]  # its objectives, and its solution

IN_A_CELL = [0.50, 0.42, 0.56, 0.35, 0.62, 0.47]


def thinning_by(thinning: Function) -> Run:
    return space_partition_ga(
        gong_zhou(),
        population=60,
        generations=40,
        partitions=3,
        period=5,
        gamma=0.1,
        seed=1,
        thinning=thinning,
    )


def kept_unless(solutions: list[Point], too_close: Function) -> list[bool]:
    kept: list[bool] = []
    for solution in solutions:
        kept.append(not any(too_close(solution, other) for other in compress(solutions, kept)))
    return kept


def kept_unless_near_the_last(solutions: list[Point], threshold: float) -> list[bool]:
    kept = [True]
    last = solutions[0]
    for solution in solutions[1:]:
        kept.append(dist(solution, last) >= threshold)
        last = solution if kept[-1] else last
    return kept


def city_blocks(a: Point, b: Point) -> float:
    return sum(abs(x - y) for x, y in zip(a, b))


def nearest_by(members: list[Member], newcomer: Member, distance: Function = dist) -> int:
    return int(np.argmin([distance(solution, newcomer[1]) for _, solution in members]))


def full_archive(rng: Random, size: int) -> Case:
    """Members and a newcomer, none dominating another, and with no two equally near."""
    f1 = rng.choice(14, size + 1, replace=False).tolist()
    variables = 2 if size < 4 else int(rng.integers(1, 5))
    while True:
        solutions = random_points(rng, size + 1, variables, below=8 + size**2)
        if len({dist(solution, solutions[-1]) for solution in solutions[:-1]}) == size:
            *members, newcomer = [((f, 13 - f), x) for f, x in zip(f1, solutions)]
            return members, newcomer


TASKS = [
    HandTask(
        name="survivors",
        form=set_of(NUMBER, "a list of the positions that are kept"),
        answer=lambda: list(compress(IN_A_CELL, thin(np.array(IN_A_CELL)[:, None], 0.1))),
        mistakes={
            "A dropped member no longer counts: compare only with those that were kept.": [0.5],
            "Compare with every member kept so far, not only the last.": [0.5, 0.35, 0.62, 0.47],
            "Go down the list in the order given, without sorting it.": [0.35, 0.47, 0.62],
            "Those are the ones that are dropped.": [0.42, 0.56, 0.47],
        },
        hints=[
            "The first member is always kept. Start a list with it.",
            "Add each of the others only if it is at least 0.1 from everything on your list.",
        ],
    ),
    FunctionTask(
        name="thin",
        parameters=["solutions", "threshold"],
        form=TRUTHS,
        reference=lambda solutions, threshold: thin(np.array(solutions, dtype=float), threshold),
        edge_cases=[
            ([(0,), (2,)], 2),
            ([(0,), (2,), (4,)], 3),
            ([(0,), (5,), (1,)], 2),
            ([(1, 1), (1, 1)], 0),
            ([(1, 1), (1, 1)], 1),
            ([(0,), (1 - 2**-40,)], 1),
            ([(0, 0), (3, 4)], 5),
            ([(0, 0), (1, 1)], 1),
        ],
        random_case=lambda rng, size: (
            random_points(rng, size, int(rng.integers(1, 4 + size // 4))),
            int(rng.integers(1, 6)),
        ),
        places=["solutions"],
        lengths=["threshold"],
        must_keep=["solutions"],
        own_versions=["thin"],
        mistakes={
            "A dropped solution no longer counts: compare only with those that were kept.": (
                lambda s, t: [all(dist(a, b) >= t for b in s[:k]) for k, a in enumerate(s)]
            ),
            "You drop both of a close pair. The earlier one should stay.": (
                lambda s, t: [sum(dist(a, b) < t for b in s) <= 1 for a in s]
            ),
            "Compare with every solution kept so far, not only the last.": kept_unless_near_the_last,
            "A solution exactly at the threshold is far enough away, and stays.": (
                lambda s, t: kept_unless(s, lambda a, b: dist(a, b) <= t)
            ),
            "You compared the squared distance with the threshold. Take the square root.": (
                lambda s, t: kept_unless(s, lambda a, b: np.square(np.subtract(a, b)).sum() < t)
            ),
            "Measure in a straight line, instead of adding up the differences.": (
                lambda s, t: kept_unless(s, lambda a, b: city_blocks(a, b) < t)
            ),
            "True means kept, and you have marked those that are dropped.": (
                lambda s, t: ~thin(np.array(s, dtype=float), t)
            ),
        },
        hints=[
            "Build two lists as you go: the solutions kept so far, and the answers.",
            "A solution stays if `all` of those kept so far are at least `threshold` away.",
        ],
        in_action=thinning_by,
    ),
    FunctionTask(
        name="nearest",
        parameters=["members", "newcomer"],
        form=NUMBER,
        reference=nearest_by,
        edge_cases=[([((1, 9), (0, 0)), ((9, 1), (5, 5))], ((2, 8), (4, 5)))],
        random_case=full_archive,
        planted=True,
        places=["members", "newcomer"],
        own_versions=["evolab.archives"],
        mistakes={
            "You measured in objective space. This archive compares solutions, in decision space.": (
                lambda members, new: np.argmin([dist(f, new[0]) for f, _ in members])
            ),
            "You measured from objectives to a solution. Both ends must be solutions.": (
                lambda members, new: np.argmin([dist(f, new[1]) for f, _ in members])
            ),
            "You measured from solutions to the newcomer's objectives. Use its solution.": (
                lambda members, new: np.argmin([dist(x, new[0]) for _, x in members])
            ),
            "That is the furthest member. The one most like the newcomer goes.": (
                lambda members, new: np.argmax([dist(x, new[1]) for _, x in members])
            ),
            "Measure in a straight line, instead of adding up the differences.": (
                lambda members, new: nearest_by(members, new, city_blocks)
            ),
        },
        hints=[
            "Try a newcomer that scores like one member, but whose solution is like another's.",
            "Which half of each pair does the function look at?",
        ],
    ),
]
