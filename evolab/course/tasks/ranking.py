"""Lesson 4: ranks, crowding distance and tournaments."""

from functools import partial
from itertools import permutations, product
from math import inf

import numpy as np

from evolab import pareto
from evolab.algorithms.nsga2 import nsga2
from evolab.arrays import Floats, Point, Random
from evolab.course.checking.cases import numbered, random_front, random_points, some_objectives
from evolab.course.checking.forms import NUMBER, NUMBERS
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.problems import zdt

FRONT = [(0, 50), (2, 30), (3, 25), (7, 5), (10, 0)]

small_nsga2 = partial(nsga2, population=12, generations=40, seed=1)


def room(
    points: list[Point],
    *,
    scale: Function = np.ptp,
    gaps: Function = lambda values: values[2:] - values[:-2],
    constant_has_ends: bool = False,
) -> Floats:
    """Crowding distance, with parts that a misconception can replace."""
    total = np.full(len(points), inf if len(points) <= 2 else 0.0)
    for column in np.transpose(points):
        order = column.argsort(kind="stable")
        if np.ptp(column):
            total[order[1:-1]] += gaps(column[order]) / scale(column)
        if np.ptp(column) or constant_has_ends:
            total[order[[0, -1]]] = inf
    return total


def dividing_by_zero(points: list[Point]) -> Floats:
    if len(points) > 2 and not np.ptp(points, axis=0).all():
        raise ZeroDivisionError
    return room(points)


def with_ties_in_any_order(points: list[Point]) -> list[Floats]:
    """Each objective may put its equal values in another order."""
    parts = []
    for column in np.transpose(points):
        groups = [np.flatnonzero(column == value) for value in np.unique(column)]
        orders = product(*map(permutations, groups)) if len(groups) > 1 else [groups]
        rows = [np.concatenate(order) for order in orders]
        parts.append([room([(x,) for x in column[order]])[order.argsort()] for order in rows])
    return [np.sum(choice, axis=0) for choice in product(*parts)]


def awkward_front(rng: Random, size: int) -> Case:
    """Some have a repeated point, and some a constant objective."""
    front = random_front(rng, size + 1, objectives=min(some_objectives(rng, size), 4))
    luck = rng.random()
    if luck < 0.15:
        front.insert(rng.integers(size + 1), front[rng.integers(size + 1)])
    elif luck < 0.3:
        k = int(rng.integers(3))
        front = [(*point[:k], 5, *point[k:]) for point in front]
    return (front,)


def random_contest(rng: Random, size: int) -> Case:
    i, j = rng.choice(size + 1, 2, replace=size > 5).tolist()
    distances = rng.choice([0, 1, 2, 3, 5, 20, inf], size + 1)
    return i, j, rng.integers(3, size=size + 1).tolist(), distances.tolist()


def winner(i: int, j: int, rank: list[int], room: list[float]) -> int:
    return min(i, j, key=lambda k: (rank[k], -room[k]))


TASKS = [
    HandTask(
        name="room_by_hand",
        form=NUMBERS,
        answer=lambda: pareto.crowding_distance(FRONT)[1:-1],
        mistakes={
            "Divide each gap by its objective's range.": [28, 30, 32],
            "Add the two gaps; do not average them.": [0.4, 0.5, 0.6],
            "That is f1 alone. Add the gap in f2.": [0.3, 0.5, 0.7],
        },
        hints=[
            "The range of f1 is 10, and the range of f2 is 50.",
            "Q's gaps lie between P and R. Its own values play no part.",
        ],
    ),
    FunctionTask(
        name="ranks",
        parameters=["points"],
        form=NUMBERS,
        reference=pareto.ranks,
        edge_cases=[
            ([(1, 1), (1, 1)],),
            ([(1, 2), (2, 1), (3, 3)],),
            ([(3, 3), (2, 2), (1, 1)],),
            ([(k, k) for k in range(13)],),
        ],
        random_case=lambda rng, size: (random_points(rng, size, some_objectives(rng, size)),),
        places=["points"],
        compared=["points"],
        own_versions=["front_numbers", "peel_fronts"],
        mistakes={
            "You counted dominators. A rank counts the fronts that lie ahead.": (
                lambda points: pareto.dominance(np.array(points)).sum(axis=0)
            ),
            "The best front is number 0 here, not 1.": lambda points: pareto.ranks(points) + 1,
            "You are maximising, or the wrong point of each pair is counting.": (
                lambda points: pareto.ranks(points, maximize=True)
            ),
            "You stopped after the first front. Keep peeling until no point is left.": (
                lambda points: np.minimum(pareto.ranks(points), 1)
            ),
            "There can be more than two objectives.": (
                lambda points: pareto.ranks([point[:2] for point in points])
            ),
        },
        hints=[
            "For each point, count its dominators and list the points that it dominates.",
            "Front 0 is the points whose count is 0. Go through their lists, counting down.",
            "A point whose count reaches 0 belongs to the next front, not the present one.",
        ],
        in_action=lambda ranks: small_nsga2(zdt(1, variables=3), ranking=ranks),
        points=numbered,
    ),
    FunctionTask(
        name="crowding_distance",
        parameters=["points"],
        form=NUMBERS,
        reference=pareto.crowding_distance,
        edge_cases=[
            ([(1, 1)],),
            ([(1, 1), (1, 1)],),
            ([(1, 1), (1, 1), (1, 1)],),
            ([(1, 1, 5), (0, 2, 5), (2, 0, 5)],),
        ],
        random_case=awkward_front,
        places=["points"],
        alternatives=with_ties_in_any_order,
        own_versions=["crowding"],
        mistakes={
            "Divide each gap by its objective's range.": partial(room, scale=lambda column: 1),
            "The range is the largest value minus the smallest.": partial(room, scale=max),
            "Add the gaps; do not average them.": lambda points: room(points) / len(points[0]),
            "A gap reaches from one neighbour to the other, not from the point itself.": (
                partial(room, gaps=lambda values: np.diff(values)[1:])
            ),
            "Return the distances in the order in which the points came.": (
                lambda points: room(sorted(points))
            ),
            "A constant objective has no ends, so it gives nobody infinity.": (
                partial(room, constant_has_ends=True)
            ),
            "A constant objective has a range of 0, so leave it out.": dividing_by_zero,
            "One or two points all get infinity, even if they are equal.": (
                lambda points: room(points) if len(set(points)) > 1 else [0] * len(points)
            ),
        },
        hints=[
            "Deal with one or two points first. Then take one objective at a time.",
            "Sort the positions, not the points: `sorted(range(n), key=lambda i: points[i][k])`.",
            "If the range is not 0, the ends get infinity and each of the others adds its gap.",
        ],
        in_action=lambda distance: small_nsga2(zdt(1, variables=3), crowding=distance),
        points=numbered,
    ),
    FunctionTask(
        name="tournament",
        parameters=["i", "j", "rank", "room"],
        form=NUMBER,
        reference=winner,
        alternatives=lambda i, j, rank, room: [winner(j, i, rank, room)],
        edge_cases=[(0, 1, [1, 0], [inf, 0.5]), (0, 1, [0, 0], [inf, inf])],
        random_case=random_contest,
        planted=True,
        lengths=["room"],
        compared=["room"],
        mistakes={
            "Room only breaks a tie in rank. It never makes up for a worse rank.": (
                lambda i, j, rank, room: i if rank[i] < rank[j] or room[i] > room[j] else j
            ),
            "A large crowding distance means uncrowded, so the larger one wins.": (
                lambda i, j, rank, room: min(i, j, key=lambda k: (rank[k], room[k]))
            ),
            "The lower rank is the better one.": (
                lambda i, j, rank, room: max(i, j, key=lambda k: (rank[k], room[k]))
            ),
            "Either test can decide: the winner need not be better in both.": (
                lambda i, j, rank, room: i if rank[i] <= rank[j] and room[i] > room[j] else j
            ),
            "Rank comes first. Room decides only between equal ranks.": (
                lambda i, j, rank, room: min(i, j, key=lambda k: (-room[k], rank[k]))
            ),
        },
        hints=[
            "Try the same two members in both orders. The winner should not change.",
            "What if i has the worse rank, but more room?",
        ],
    ),
]
