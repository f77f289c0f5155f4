"""Lesson 9: scoring, splitting and mating intervals."""

import numpy as np

from evolab.algorithms.cpos.intervals import Interval, nondomination_degree, split
from evolab.algorithms.cpos.loop import cpos
from evolab.arrays import Random
from evolab.course.checking.forms import NUMBER, POINT, TRUTH, set_of
from evolab.course.checking.task import Case, FunctionTask, HandTask
from evolab.pareto import nondominated
from evolab.problems import cpos_example

Ends = tuple[float, float]

SAMPLES = [(1, 8), (2, 5), (4, 5), (5, 6), (6, 2), (7, 3), (8, 4), (9, 9)]


def in_order(rng: Random, count: int, below: int) -> Case:
    return tuple(sorted(rng.choice(below, count, replace=False).tolist()))


def random_cut(rng: Random, size: int) -> Case:
    low, cut, high = in_order(rng, 3, size + 3)
    return low, high, cut, bool(rng.integers(2))


def meet(a: Ends, b: Ends) -> bool:
    return a[0] <= b[1] and b[0] <= a[1]


def can_mate(a: Ends, b: Ends) -> bool:
    return Interval(*a).straddles(Interval(*b))


TASKS = [
    HandTask(
        name="interval_degree",
        form=NUMBER,
        answer=lambda: nondomination_degree(~nondominated(SAMPLES)),
        mistakes={
            "That is the share that is non-dominated. Subtract the share that is dominated.": 0.375,
            "The sign is wrong: dominated samples count against an interval.": 0.25,
            "Divide by the number of samples.": -2,
            "A tie in one objective does not prevent dominance: look at x = 1 and x = 2.": 0,
        },
        hints=[
            "Cross out each sample that another one dominates.",
            "Subtract the number crossed out from the number left, and divide by 8.",
        ],
    ),
    FunctionTask(
        name="degree",
        parameters=["dominated"],
        form=NUMBER,
        reference=nondomination_degree,
        edge_cases=[([False],), ([True],), ([True, False],)],
        random_case=lambda rng, size: ((rng.random(size) < 0.5).tolist(),),
        own_versions=["nondomination_degree"],
        mistakes={
            "That is the share that is non-dominated. Subtract the share that is dominated.": (
                lambda dominated: 1 - np.mean(dominated)
            ),
            "The sign is wrong: True means dominated, which counts against an interval.": (
                lambda dominated: -nondomination_degree(dominated)
            ),
            "Divide by the number of samples.": lambda dominated: (
                len(dominated) - 2 * sum(dominated)
            ),
            "A degree can be negative, down to −1.": (
                lambda dominated: max(nondomination_degree(dominated), 0)
            ),
        },
        hints=[
            "`sum(dominated)` counts the dominated samples, since True counts as 1.",
            "All the others are non-dominated. The formula is in task 1.",
        ],
        in_action=lambda mine: cpos(
            cpos_example(2), population=8, generations=40, samples=500, seed=1, degree=mine
        ),
    ),
    FunctionTask(
        name="split",
        parameters=["low", "high", "cut", "dominated"],
        form=set_of(POINT, "a list of intervals (low, high), even if there is only one"),
        reference=split,
        edge_cases=[(0, 4, 1, True), (0, 4, 1, False), (-1.5, 0.5, 0, True)],
        random_case=random_cut,
        places=["low", "high", "cut"],
        own_versions=["split"],
        mistakes={
            "A non-dominated cut may be inside a good region, so the interval stays whole.": (
                lambda low, high, cut, _: split(low, high, cut, True)
            ),
            "It is the other way round: a dominated cut is the one that splits.": (
                lambda low, high, cut, dominated: split(low, high, cut, not dominated)
            ),
            "Split at the cut, not in the middle: only the cut is known to be dominated.": (
                lambda low, high, _, dominated: split(low, high, (low + high) / 2, dominated)
            ),
            "Keep both pieces. Either may hold a region, and a bad one will vanish later.": (
                lambda low, high, cut, dominated: split(low, high, cut, dominated)[:1]
            ),
            "An interval that is not split is still a member, so return it.": (
                lambda low, high, cut, dominated: split(low, high, cut, True) if dominated else []
            ),
        },
        hints=[
            "There are two cases: one gives a list of two intervals, and the other a list of one.",
            "The two pieces meet at the cut, and together cover the whole interval.",
        ],
        in_action=lambda mine: cpos(
            cpos_example(2), population=8, generations=40, samples=500, seed=1, splitting=mine
        ),
    ),
    FunctionTask(
        name="can_mate",
        parameters=["a", "b"],
        form=TRUTH,
        reference=can_mate,
        edge_cases=[
            ((0, 2), b) for b in [(1, 3), (-1, 1), (2, 3), (-1, 0), (3, 4), (0, 2), (0, 1), (-1, 3)]
        ],
        random_case=lambda rng, size: (in_order(rng, 2, size + 3), in_order(rng, 2, size + 3)),
        planted=True,
        places=["a", "b"],
        compared=["a", "b"],
        own_versions=["straddles"],
        mistakes={
            "Either interval may be the one on the left.": lambda a, b: a < b and can_mate(a, b),
            "If one lies inside the other, their union is nothing new, so they do not mate.": meet,
            "Intervals that only touch do share a point, so they can mate.": (
                lambda a, b: can_mate(a, b) and a[1] != b[0] and b[1] != a[0]
            ),
            "They must have a point in common, or their union would bridge a gap.": (
                lambda a, b: can_mate(a, b) or not meet(a, b)
            ),
            "Either may lie inside the other. You rule out only b inside a.": (
                lambda a, b: a[0] <= b[1] and b[0] <= a[1] and not (a[0] <= b[0] and b[1] <= a[1])
            ),
            "Either may lie inside the other. You rule out only a inside b.": (
                lambda a, b: a[0] <= b[1] and b[0] <= a[1] and not (b[0] <= a[0] and a[1] <= b[1])
            ),
            "One that shares an end with the other can still lie inside it.": (
                lambda a, b: (
                    a[0] <= b[1]
                    and b[0] <= a[1]
                    and not (a[0] < b[0] and b[1] < a[1])
                    and not (b[0] < a[0] and a[1] < b[1])
                )
            ),
        },
        hints=[
            "Swap the two intervals in the example.",
            "The test is right when a is on the left. Add the other case.",
        ],
    ),
]
