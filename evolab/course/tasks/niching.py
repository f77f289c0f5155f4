"""Lesson 7: fitness sharing and derating."""

from math import prod

import numpy as np

from evolab.algorithms.fitness_sharing import fitness_sharing, niche_counts
from evolab.arrays import Random
from evolab.course.checking.forms import NUMBER, NUMBERS
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.problems import decreasing_peaks
from evolab.steps import Run

POSITIONS, FITNESS = np.array([0.20, 0.25, 0.35, 0.80]), np.array([1, 0.9, 0.35, 0.6])


def sharing_by(counting: Function) -> Run:
    return fitness_sharing(
        decreasing_peaks(), population=50, generations=30, seed=1, counting=counting
    )


def members_on_a_line(rng: Random, size: int) -> Case:
    x = rng.integers(10, size=size)
    return abs(x[:, None] - x).tolist(), int(rng.choice([1, 2, 3, 4, 5, 12]))


def dents(distances: list[float], radius: float) -> list[float]:
    """The factor that each peak would give if it were the only one."""
    return [min(distance / radius, 1) ** 2 for distance in distances]


TASKS = [
    HandTask(
        name="shared_fitness",
        form=NUMBERS,
        answer=lambda: FITNESS / niche_counts(abs(POSITIONS[:, None] - POSITIONS), 0.2),
        mistakes={
            "Those are the niche counts. Now divide each fitness by its count.": [2, 2.25, 1.75, 1],
            "A neighbour counts 1 − distance / radius, not a whole 1.": FITNESS / [3, 3, 3, 1],
            "Each member also counts 1 for itself.": FITNESS / [1, 1.25, 0.75, 1],
            "Divide by the niche count: a crowd lowers fitness.": FITNESS * [2, 2.25, 1.75, 1],
        },
        hints=[
            "Find the niche counts first. A and B are 0.05 apart, so each adds 0.75 to the other's.",
            "Each count starts at 1, and a member beyond the radius adds nothing to it.",
        ],
    ),
    FunctionTask(
        name="niche_counts",
        parameters=["distances", "radius"],
        form=NUMBERS,
        reference=lambda distances, radius: niche_counts(np.array(distances), radius),
        edge_cases=[([[0]], 1), *(([[0, d], [d, 0]], 4) for d in (0, 1, 4, 8))],
        random_case=members_on_a_line,
        lengths=["distances", "radius"],
        must_keep=["distances"],
        own_versions=["niche_counts"],
        mistakes={
            "Each member also counts 1 for itself.": lambda d, r: niche_counts(np.array(d), r) - 1,
            "You counted the member itself twice: it is in its own row, at distance 0.": (
                lambda d, r: niche_counts(np.array(d), r) + 1
            ),
            "A member beyond the radius adds nothing. It must not take anything away.": (
                lambda d, r: (1 - np.divide(d, r)).sum(axis=1)
            ),
            "A neighbour counts 1 − distance / radius, not a whole 1.": (
                lambda d, r: np.less(d, r).sum(axis=1)
            ),
            "Nearer neighbours count for more: use 1 − distance / radius.": (
                lambda d, r: (np.less(d, r) * np.divide(d, r)).sum(axis=1)
            ),
            "Another member at distance 0 is still a neighbour, and counts 1.": (
                lambda d, r: niche_counts(np.array(d), r) - np.equal(d, 0).sum(axis=1) + 1
            ),
        },
        hints=[
            "Each row of the table gives one count.",
            "`max(0, 1 - distance / radius)` is right for neighbours, strangers and the member itself.",
        ],
        in_action=sharing_by,
    ),
    FunctionTask(
        name="derating_factor",
        parameters=["distances", "radius"],
        form=NUMBER,
        reference=lambda distances, radius: prod(dents(distances, radius)),
        edge_cases=[([], 2), ([0], 2), ([1], 2), ([2], 2), ([4], 2), ([1, 1], 2)],
        random_case=lambda rng, size: (
            rng.integers(size < 7, 8, (size + 1) // 2).tolist(),
            int(rng.choice([2, 3, 4, 5, 9])),
        ),
        planted=True,
        lengths=["distances", "radius"],
        own_versions=["derating"],
        mistakes={
            "A peak beyond the radius must leave fitness alone, but yours raises it.": (
                lambda distances, r: prod((d / r) ** 2 for d in distances)
            ),
            "Limit each peak's factor, not the product: a far peak must not undo a near one.": (
                lambda distances, r: min(prod((d / r) ** 2 for d in distances), 1)
            ),
            "Every peak within the radius lowers the fitness, not only the nearest.": (
                lambda distances, r: min(dents(distances, r), default=1)
            ),
            "Each peak's factor is the square of distance / radius.": (
                lambda distances, r: prod(min(d / r, 1) for d in distances)
            ),
        },
        hints=[
            "Try a solution that is a long way from the only peak found.",
            "Should derating ever give a factor above 1?",
        ],
    ),
]
