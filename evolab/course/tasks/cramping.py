"""Lesson 8: tours, the distance between them, and the cramping fitness."""

from collections.abc import Sequence
from itertools import pairwise
from math import dist, prod
from statistics import fmean

import numpy as np

from evolab.algorithms.mcc.cramping import cramping_fitness
from evolab.algorithms.mcc.loop import mcc
from evolab.arrays import Point, Random
from evolab.course.checking.cases import random_points
from evolab.course.checking.forms import NUMBER
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.problems import TSP
from evolab.problems.encodings import Tours

Tour = Sequence[int]
Table = list[list[float]]

PAIR = [0, 1, 2, 3, 4, 5, 6, 7], [0, 1, 2, 5, 6, 7, 4, 3]


def edge_distance(a: Tour, b: Tour) -> float:
    return float(Tours(len(a)).distance(np.array(a), np.array(b)))


def legs(tour: Tour) -> set[tuple[int, int]]:
    """Its edges, each in the direction of travel."""
    return set(pairwise([*tour, tour[0]]))


def open_edges(tour: Tour) -> set[frozenset[int]]:
    return set(map(frozenset, pairwise(tour)))


def path_length(cities: list[Point], path: Tour) -> float:
    return sum(dist(cities[a], cities[b]) for a, b in pairwise(path))


def fitness_by(combine: Function, quality: list[float], distances: Table, d_f: float) -> float:
    """The cramping fitness, with `combine` where the product should be."""
    to_others = [row[:k] + row[k + 1 :] for k, row in enumerate(distances)]
    return fmean(q * (d_f + (1 - d_f) * combine(row)) for q, row in zip(quality, to_others))


def random_member(rng: Random, size: int) -> Case:
    solutions = 2 + size // 3
    upper = np.triu(rng.choice(9, (solutions, solutions), p=[0.04] + [0.12] * 8) / 8, 1)
    quality = rng.integers(11, size=solutions) / 10
    return quality.tolist(), (upper + upper.T).tolist(), float(rng.choice([0, 0.2, 0.35, 0.7, 1]))


TASKS = [
    HandTask(
        name="pair_fitness",
        form=NUMBER,
        answer=lambda: cramping_fitness(
            [1, 0.6], [[edge_distance(a, b) for b in PAIR] for a in PAIR], d_f=0.6
        ),
        mistakes={
            "That is the sum. The fitness is the mean over the solutions.": 1.2,
            "You used the share of edges in common. The distance is the share that differ.": 0.68,
            "Divide the number of differing edges by the number of cities.": 1.44,
            "d_f is the part that is always kept, and 1 − d_f goes with the distance.": 0.5,
            "Do not forget the edge from the last city back to the first.": 0.56,
        },
        hints=[
            "List the eight edges of each tour. How many of the first's does the second lack?",
            "That number over 8 is the distance. With two solutions, both have the same factor.",
        ],
    ),
    FunctionTask(
        name="edge_distance",
        parameters=["a", "b"],
        form=NUMBER,
        reference=edge_distance,
        edge_cases=[
            ([0, 1, 2, 3], b) for b in ([0, 1, 2, 3], [3, 2, 1, 0], [1, 2, 3, 0], [0, 2, 1, 3])
        ],
        random_case=lambda rng, size: tuple(rng.permutation(size + 3).tolist() for _ in range(2)),
        must_keep=["a", "b"],
        own_versions=["evolab.problems"],
        mistakes={
            "An edge has no direction: 2 to 5 is the same edge as 5 to 2.": (
                lambda a, b: len(legs(a) - legs(b)) / len(a)
            ),
            "Do not forget the edge from the last city back to the first.": (
                lambda a, b: len(open_edges(a) - open_edges(b)) / len(a)
            ),
            "Divide by the number of cities, to get a distance from 0 to 1.": (
                lambda a, b: edge_distance(a, b) * len(a)
            ),
            "That is the share of edges in common. The distance is the share that differ.": (
                lambda a, b: 1 - edge_distance(a, b)
            ),
            "That is twice the distance. Count only the edges that a has and b lacks, once each.": (
                lambda a, b: 2 * edge_distance(a, b)
            ),
            "You compared positions. What matters is which cities are neighbours.": (
                lambda a, b: np.not_equal(a, b).mean()
            ),
        },
        hints=[
            "Write a helper that turns a tour into a set of edges, and subtract one set from the other.",
            "`frozenset((x, y))` equals `frozenset((y, x))`, and can be put in a set.",
            "`tour[k - 1]` is the city before `tour[k]`, even when k is 0.",
        ],
        in_action=lambda mine: mcc(TSP.t1(), population=30, generations=20, seed=1, distance=mine),
        tours=lambda a, b: {"a": a, "b": b},
    ),
    FunctionTask(
        name="cramping_fitness",
        parameters=["quality", "distances", "d_f"],
        form=NUMBER,
        reference=cramping_fitness,
        edge_cases=[
            ([1, 0.5], [[0, d], [d, 0]], d_f) for d in (1.0, 0.5, 0.0, 1e-9) for d_f in (0.7, 1, 0)
        ],
        random_case=random_member,
        must_keep=["quality", "distances"],
        own_versions=["evolab.algorithms"],
        mistakes={
            "Leave out a solution's distance to itself: that 0 wipes out the product.": (
                lambda q, d, d_f: fmean(q) * d_f
            ),
            "That is the sum. The fitness is the mean over the solutions.": (
                lambda q, d, d_f: cramping_fitness(q, d, d_f) * len(q)
            ),
            "d_f is the part that is always kept, and 1 − d_f goes with the distances.": (
                lambda q, d, d_f: cramping_fitness(q, d, 1 - d_f)
            ),
            "Multiply the distances to the others, instead of adding them.": (
                lambda q, d, d_f: fitness_by(sum, q, d, d_f)
            ),
            "Multiply the distances to the others, instead of averaging them.": (
                lambda q, d, d_f: fitness_by(fmean, q, d, d_f)
            ),
            "Skip only the solution itself. Another at distance 0 is as cramped as can be.": (
                lambda q, d, d_f: fitness_by(lambda row: prod(filter(None, row)), q, d, d_f)
            ),
        },
        hints=[
            "Work out one factor for each solution, from its row of the table.",
            "In row i, multiply every entry but the one in column i. `math.prod` helps.",
        ],
        in_action=lambda mine: mcc(
            TSP.t1(), population=30, generations=20, seed=1, solutions=3, fitness=mine
        ),
    ),
    FunctionTask(
        name="tour_length",
        parameters=["cities", "tour"],
        form=NUMBER,
        reference=lambda cities, tour: path_length(cities, [*tour, tour[0]]),
        edge_cases=[([(0, 0), (3, 0), (3, 4)], tour) for tour in ([0, 1, 2], [1, 2, 0], [2, 0, 1])],
        random_case=lambda rng, size: (
            random_points(rng, size + 2),
            rng.permutation(size + 2).tolist(),
        ),
        planted=True,
        places=["cities"],
        own_versions=["evolab.problems"],
        mistakes={
            "A tour returns to the city where it began, which need not be city 0.": (
                lambda cities, tour: path_length(cities, [*tour, 0])
            ),
            "Do not forget the edge from the last city back to the first.": path_length,
            "Visit the cities in the order of the tour, not the order in which they are listed.": (
                lambda cities, tour: path_length(cities, [*sorted(tour), 0])
            ),
        },
        hints=[
            "Start the same tour from another city. Its length should not change.",
            "Where does the last edge go?",
        ],
    ),
]
