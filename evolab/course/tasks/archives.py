"""Lesson 5: a bounded archive, and coverage."""

from functools import partial
from math import dist, nan
from operator import le, lt

import numpy as np

from evolab import indicators
from evolab.algorithms.fpga import fpga
from evolab.archives import Archive, NearestInObjectives
from evolab.arrays import Floats, Random
from evolab.course.checking.cases import Point, numbered, random_front, random_points
from evolab.course.checking.forms import NUMBER, POINTS
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.pareto import beats
from evolab.problems import Knapsack
from evolab.steps import Population, Run

STREAM: list[Point] = [(2, 10), (6, 6), (10, 2), (7, 7), (9, 3), (5, 5)]


def updating_by(fuc: Function) -> Run:
    class Yours(Archive):
        reason = "your function chose it, {} away"

        def leavers(self, newcomer: Population) -> tuple[list[int], float]:
            if not self.members:
                return [], nan
            *members, new = map(tuple, (self.members + newcomer).costs.tolist())
            after = fuc(members, new, self.capacity)
            if sorted(after) == sorted(members):
                return [len(members)], nan
            gone = [row for row, member in enumerate(members) if member not in after]
            evicted = [members[row] for row in gone if not beats(new, members[row])]
            return gone, dist(new, evicted[0]) if evicted else nan

    problem = Knapsack.random(items=30, seed=1)
    return fpga(problem, population=30, archive=5, generations=40, seed=1, policy=Yours)


def after_offering(points: list[Point], capacity: int) -> Floats:
    archive = NearestInObjectives(capacity)
    for point in points:
        archive.offer(point)
    return archive.objectives


def covers(a: Point, b: Point) -> bool:
    return all(map(le, a, b))


def update(
    members: list[Point],
    newcomer: Point,
    capacity: int,
    *,
    rejects: Function = covers,
    displaces: Function = beats,
    distance: Function = dist,
) -> list[Point]:
    """FUC, with parts that a misconception can replace."""
    if any(rejects(member, newcomer) for member in members):
        return members
    kept = [member for member in members if not displaces(newcomer, member)]
    if len(kept) >= capacity:
        kept.remove(min(kept, key=lambda member: distance(member, newcomer)))
    return [*kept, newcomer]


def displacing_one(members: list[Point], newcomer: Point, capacity: int) -> list[Point]:
    first = next((member for member in members if beats(newcomer, member)), None)
    return update(members, newcomer, capacity, displaces=lambda _, member: member == first)


def random_offer(rng: Random, size: int) -> Case:
    """Half of the newcomers belong to the members' own front, so that evictions are common."""
    newcomer, *members = random_front(rng, size + 1)
    if rng.random() < 0.5:
        newcomer = random_points(rng, 1, below=20)[0]
    return members, newcomer, size + int(rng.random() < 0.3)


def share(a: list[Point], b: list[Point], test: Function) -> float:
    return sum(any(test(ours, theirs) for ours in a) for theirs in b) / len(b)


TASKS = [
    HandTask(
        name="shelf",
        form=POINTS,
        answer=lambda: after_offering(STREAM, 3),
        mistakes={
            "FUC always lets in a newcomer that nobody covers, even at the cost of an extreme.": (
                [(2, 10), (5, 5), (10, 2)]
            ),
            "The newcomer replaces the nearest member, not the oldest.": [(5, 5), (9, 3), (10, 2)],
            "A newcomer that dominates a member takes its place.": [(2, 10), (6, 6), (9, 3)],
        },
        hints=[
            "The first three fill the shelf. Does any of them cover (7, 7)?",
            "(9, 3) neither covers a member nor is covered. Which member is nearest to it?",
        ],
    ),
    FunctionTask(
        name="fuc",
        parameters=["members", "newcomer", "capacity"],
        form=POINTS,
        reference=lambda members, new, capacity: after_offering([*members, new], capacity),
        also_right=[lambda members, new, capacity: update(members[::-1], new, capacity)],  # ties
        edge_cases=[
            ([(1, 1)], (1, 1), 2),
            ([(1, 2)], (1, 1), 2),
            ([(2, 3), (3, 2)], (1, 1), 2),
            ([(4, 10), (8, 1)], (5, 5), 2),
        ],
        random_case=random_offer,
        mistakes={
            "A newcomer that equals a member is covered, so it is rejected.": (
                partial(update, rejects=beats)
            ),
            "First of all, reject a newcomer that a member covers.": (
                partial(update, rejects=lambda *_: False)
            ),
            "The members that the newcomer dominates must leave, even if there is room.": (
                partial(update, displaces=lambda *_: False)
            ),
            "The newcomer may dominate several members, and they all leave.": displacing_one,
            "The nearest member goes, not the furthest.": (
                partial(update, distance=lambda a, b: -dist(a, b))
            ),
            "Measure distance in a straight line, not by adding up the differences.": (
                partial(update, distance=lambda a, b: abs(np.subtract(a, b)).sum())
            ),
            "The archive has outgrown its capacity: it is full at exactly that many members.": (
                lambda members, newcomer, capacity: update(members, newcomer, capacity + 1)
            ),
        },
        hints=[
            "Take the lesson's four cases in order. In the first, the members stay as they are.",
            "Make a new list of the members that the newcomer does not dominate. Is it full?",
            "`min(kept, key=lambda member: math.dist(member, newcomer))` is the nearest.",
        ],
        in_action=updating_by,
        points=lambda members, newcomer, _: numbered(members, "members") | {"newcomer": newcomer},
    ),
    FunctionTask(
        name="coverage",
        parameters=["a", "b"],
        form=NUMBER,
        reference=indicators.coverage,
        edge_cases=[([(1, 1)], [(1, 1)]), ([(1, 2), (2, 1)], [(3, 3)])],
        random_case=lambda rng, size: (
            random_points(rng, int(rng.integers(1, size + 1))),
            random_points(rng, size),
        ),
        mistakes={
            "A point of b counts once, however many points of a cover it.": (
                lambda a, b: sum(covers(ours, theirs) for ours in a for theirs in b) / len(b)
            ),
            "A point also covers one that equals it.": partial(share, test=beats),
            "A tie in an objective does not prevent covering.": (
                partial(share, test=lambda ours, theirs: all(map(lt, ours, theirs)))
            ),
            "It is the share of b that a covers, not the other way round.": (
                lambda a, b: share(b, a, covers)
            ),
            "It is a share of b, so divide by the size of b.": (
                lambda a, b: share(a, b, covers) * len(b) / len(a)
            ),
        },
        hints=[
            "A share lies between 0 and 1. Can you make this function return 2?",
            "What happens when two points of a cover the same point of b?",
        ],
        points=lambda a, b: numbered(a, "a") | numbered(b, "b"),
    ),
]
