"""Lesson 12: your own problem, with constraints."""

from functools import reduce
from math import pi

import numpy as np

from evolab.algorithms.nsga2 import nsga2
from evolab.arrays import Floats, Indices, Random
from evolab.course.checking.forms import NUMBER, NUMBERS, TRUTH
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.course.tasks.dominance import random_pair
from evolab.pareto import dominates, front_numbers, peel_fronts, penalised, violations_in
from evolab.problems import Continuous
from evolab.steps import Run

BRIDGES = np.array([(5, 5), (1, 1), (3, 8), (2, 2), (6, 7)], dtype=float)
EXCESSES = np.array([(-1, 0), (2, 2), (-2, -1), (3, -4), (0, -3)], dtype=float)


def bridge_ranks(violations: Floats) -> Indices:
    return front_numbers(penalised(BRIDGES, violations))


def metal_and_contents(can: Floats) -> tuple[float, float]:
    radius, height = can
    return 2 * pi * radius * (radius + height), pi * radius**2 * height


def sorting_cans_by(beats: Function) -> Run:
    def ranking(costs: Floats) -> Indices:
        pool = list(zip(costs, violations_in(costs[:, 0])))
        table = np.array([[beats(*a, *b) for b in pool] for a in pool])
        numbers = np.zeros(len(pool), dtype=np.intp)
        for number, (front, _) in enumerate(peel_fronts(table)):
            numbers[front] = number
        return numbers

    cans = Continuous(
        metal_and_contents,
        lower=[1, 2],
        upper=[8, 12],
        maximize=[False, True],
        constraints=lambda can: 3 * can[0] - can[1],
        objective_names=["metal (cm²)", "contents (ml)"],
    )
    return nsga2(cans, population=12, generations=30, seed=1, ranking=ranking)


def random_rivals(rng: Random, size: int) -> Case:
    a, b = random_pair(rng, size)
    violation_a, violation_b = rng.choice([0, 0, 0, 1, 2, 3], size=2).tolist()
    return a, violation_a, b, violation_b


TASKS = [
    HandTask(
        name="bridge_ranks",
        form=NUMBERS,
        answer=lambda: bridge_ranks(np.maximum(EXCESSES, 0).sum(axis=1)),
        mistakes={
            "You ignored the constraints. Any feasible bridge dominates any infeasible one.": (
                front_numbers(BRIDGES)
            ),
            "Room to spare in one rule does not make up for breaking another: look at D.": (
                bridge_ranks(EXCESSES.sum(axis=1))
            ),
            "Add up what each bridge breaks: of B and D, the smaller total dominates.": (
                bridge_ranks(np.maximum(EXCESSES, 0).max(axis=1))
            ),
            "Infeasible bridges are not all alike: the smaller violation dominates.": (
                bridge_ranks((EXCESSES > 0).any(axis=1).astype(float))
            ),
        },
        hints=[
            "Work out the five violations first. Only the amounts above 0 count.",
            "Rank the feasible bridges as usual. The others follow, smallest violation first.",
        ],
    ),
    FunctionTask(
        name="constraint_dominates",
        parameters=["a", "violation_a", "b", "violation_b"],
        form=TRUTH,
        reference=lambda a, va, b, vb: va < vb if va or vb else dominates(a, b),
        edge_cases=[
            ((1, 1), 0, (2, 2), 0),
            ((1, 1), 0, (1, 1), 0),
            ((2, 2), 0, (1, 1), 1),
            ((2, 2), 1, (1, 1), 2),
            ((2, 2), 1, (1, 1), 1 + 2**-40),
            ((1, 1), 1, (2, 2), 1),
        ],
        random_case=random_rivals,
        places=["a", "b"],
        lengths=["violation_a", "violation_b"],
        compared=["a", "b"],
        own_versions=["penalised"],
        mistakes={
            "Look at the violations first. The objectives decide only if both are feasible.": (
                lambda a, va, b, vb: dominates(a, b)
            ),
            "Between two feasible solutions, ordinary dominance decides.": (
                lambda a, va, b, vb: va < vb
            ),
            "Of two infeasible solutions, the smaller violation dominates, whatever the objectives.": (
                lambda a, va, b, vb: va < vb if 0 in (va, vb) and va != vb else dominates(a, b)
            ),
            "An infeasible solution can dominate too: it beats one with a larger violation.": (
                lambda a, va, b, vb: va == 0 and (vb > 0 or dominates(a, b))
            ),
            "If both are infeasible by the same amount, neither dominates.": (
                lambda a, va, b, vb: dominates(a, b) if va == vb else va < vb
            ),
            "The violation must be strictly smaller, or two could dominate each other.": (
                lambda a, va, b, vb: va <= vb if va or vb else dominates(a, b)
            ),
            "The violation is not one more objective: it comes before all of them.": (
                lambda a, va, b, vb: dominates((*a, va), (*b, vb))
            ),
        },
        hints=[
            "When do the objectives matter at all?",
            "A feasible solution has violation 0, so one comparison covers the first two rules.",
        ],
        in_action=sorting_cans_by,
        points=lambda a, va, b, vb: {f"a, violation {va:g}": a, f"b, violation {vb:g}": b},
    ),
    FunctionTask(
        name="violation",
        parameters=["values"],
        form=NUMBER,
        reference=lambda values: np.maximum(values, 0).sum(),
        edge_cases=[([0],), ([-1],), ([1],), ([1, -1],), ([1, 2],)],
        random_case=lambda rng, size: (rng.integers(-4, 5, size=size).tolist(),),
        planted=True,
        lengths=["values"],
        mistakes={
            "Room to spare in one constraint must not cancel the breaking of another.": (
                lambda values: max(sum(values), 0)
            ),
            "A negative value is a rule that is kept, so it adds nothing, rather than subtracting.": sum,
            "A negative value is a rule that is kept, so its size does not matter.": (
                lambda values: sum(map(abs, values))
            ),
            "Every broken rule adds its amount, not only the worst.": (
                lambda values: max(0, *values)
            ),
            "Add up the amounts, rather than counting the broken rules.": (
                lambda values: sum(value > 0 for value in values)
            ),
            "Clip each value at 0, not the running total: a later rule must not cancel an earlier one.": (
                lambda values: reduce(lambda total, value: max(total + value, 0), values, 0)
            ),
        },
        hints=[
            "Try a solution that breaks one rule, and keeps another with plenty to spare.",
            "Should `max` come before the sum, or after it?",
        ],
    ),
]
