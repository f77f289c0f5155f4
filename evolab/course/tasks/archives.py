"""Lesson 5: a bounded archive, and coverage."""

from functools import partial
from math import dist, nan
from operator import le, lt

import numpy as np

from evolab import indicators, pareto
from evolab.algorithms.fpga import fpga
from evolab.algorithms.spea import spea, strength_fitness
from evolab.archives import Archive, NearestInObjectives
from evolab.arrays import Floats, Point, Random
from evolab.course.checking.cases import numbered, random_front, random_points, some_objectives
from evolab.course.checking.forms import NUMBER, NUMBERS, POINTS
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


def with_any_of_the_nearest(
    members: list[Point], newcomer: Point, capacity: int
) -> list[list[Point]]:
    return [update(members[k:] + members[:k], newcomer, capacity) for k in range(len(members))]


def random_offer(rng: Random, size: int) -> Case:
    """Half of the newcomers belong to the members' own front, so that evictions are common."""
    objectives = min(some_objectives(rng, size), 4)
    newcomer, *members = random_front(rng, size + 1, objectives=objectives)
    luck = rng.random()
    if luck < 0.25:
        newcomer = random_points(rng, 1, objectives, below=14)[0]
    elif luck < 0.5:  # it ties with a member in some objectives, or in all
        newcomer = tuple((members[-1] + rng.integers(-1, 2, objectives)).tolist())
    return members, newcomer, size + int(rng.random() < 0.3)


def random_sets(rng: Random, size: int) -> Case:
    objectives = min(some_objectives(rng, size), 4)
    sizes = rng.permutation([size, int(rng.integers(1, size + 1))])
    return tuple(random_points(rng, count, objectives, below=5) for count in sizes)


def share(a: list[Point], b: list[Point], test: Function) -> float:
    return sum(any(test(ours, theirs) for ours in a) for theirs in b) / len(b)


def fitness_by(
    archive: list[Point],
    population: list[Point],
    *,
    test: Function = covers,
    spare: int = 1,
    start: int = 1,
    burden: Function = sum,
) -> list[float]:
    """SPEA's fitness, with parts that a misconception can replace."""
    strengths = [sum(test(a, p) for p in population) / (len(population) + spare) for a in archive]
    burdens = [[s for a, s in zip(archive, strengths) if test(a, p)] for p in population]
    return [*(start + burden(one) for one in burdens), *strengths]


def archive_first(archive: list[Point], population: list[Point]) -> list[float]:
    fitness = fitness_by(archive, population)
    return fitness[len(population) :] + fitness[: len(population)]


def random_pool(rng: Random, size: int) -> Case:
    objectives = min(some_objectives(rng, size), 4)
    archive = random_front(rng, int(rng.integers(1, 2 + size // 3)), 6, objectives)
    population = [
        tuple(x + 1 for x in one) for one in random_points(rng, size, objectives, below=7)
    ]
    return archive, [archive[0] if rng.random() < 0.15 else one for one in population]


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
        edge_cases=[
            ([(1, 1)], (1, 1), 2),
            ([(1, 2)], (1, 1), 2),
            ([(2, 3), (3, 2)], (1, 1), 2),
            ([(1, 2)], (1, 1 + 2**-40), 2),
            ([(1, 2)], (1 - 2**-40, 2), 2),
            ([(2, 5), (3, 4), (4, 3), (5, 2)], (1, 1), 4),
            ([(4, 10), (8, 1)], (5, 5), 2),
        ],
        random_case=random_offer,
        places=["members", "newcomer"],
        must_keep=["members"],
        alternatives=with_any_of_the_nearest,
        own_versions=["evolab.archives"],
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
        random_case=random_sets,
        planted=True,
        places=["a", "b"],
        compared=["a", "b"],
        own_versions=["coverage"],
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
            "Count the points of b that are covered, not the points of a that cover something.": (
                lambda a, b: sum(any(all(np.less_equal(p, q)) for q in b) for p in a) / len(b)
            ),
        },
        hints=[
            "A share lies between 0 and 1. Can you make this function return 2?",
            "What happens when two points of a cover the same point of b?",
        ],
        points=lambda a, b: numbered(a, "a") | numbered(b, "b"),
    ),
    FunctionTask(
        name="spea_fitness",
        parameters=["archive", "population"],
        form=NUMBERS,
        reference=lambda archive, population: strength_fitness(
            pareto.covers(np.array(archive), np.array(population))
        ),
        edge_cases=[
            ([(1, 1)], [(1, 1)]),
            ([(1, 3)], [(2, 2)]),
            ([(1, 1), (1, 1)], [(2, 2)]),
            ([(1, 2), (2, 1)], [(2, 2), (1, 3)]),
        ],
        random_case=random_pool,
        places=["archive", "population"],
        compared=["archive", "population"],
        own_versions=["strength_fitness"],
        mistakes={
            "An archive member also covers a member that equals it.": partial(
                fitness_by, test=beats
            ),
            "A tie in an objective does not prevent covering.": (
                partial(fitness_by, test=lambda a, p: all(map(lt, a, p)))
            ),
            "You are maximising, or asking who covers the archive. Here, less is better.": (
                partial(fitness_by, test=lambda a, p: covers(p, a))
            ),
            "Divide by N + 1, so that a strength is always below 1.": partial(fitness_by, spare=0),
            "A member's fitness starts at 1, so that the archive is always fitter.": (
                partial(fitness_by, start=0)
            ),
            "Add up the strengths of those that cover a member; do not count them.": (
                partial(fitness_by, burden=len)
            ),
            "Every strength that covers a member counts, not only the largest.": (
                partial(fitness_by, burden=partial(max, default=0))
            ),
            "The population's fitness comes first, and then the archive's.": archive_first,
            "The archive members need a fitness too, after the population's.": (
                lambda archive, population: fitness_by(archive, population)[: len(population)]
            ),
        },
        hints=[
            "Write a helper `covers(a, b)`. Then work out all the strengths, before any other fitness.",
            "A member's fitness is 1 plus the strength of each archive member that covers it.",
        ],
        in_action=lambda mine: spea(
            Knapsack.random(items=30, seed=1),
            population=20,
            archive=5,
            generations=40,
            seed=1,
            fitness=mine,
        ),
        points=lambda archive, population: (
            numbered(archive, "archive") | numbered(population, "population")
        ),
    ),
]
