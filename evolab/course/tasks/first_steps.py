"""Lesson 1: packings, and a first mutation."""

import numpy as np

from evolab.algorithms.seamo import seamo
from evolab.arrays import Indices, Random
from evolab.course.checking.forms import NUMBERS, TRUTH
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.problems import Knapsack
from evolab.steps import Run

PICNIC = Knapsack([[6, 2, 8, 3, 5], [4, 9, 1, 7, 2]], [[3, 4, 5, 2, 1]], [10])


def mutating_by(swap: Function) -> Run:
    def mutation(order: Indices, rng: Random) -> Indices:
        i, j = rng.choice(len(order), 2, replace=False)
        return np.array(swap(order, i, j))

    problem = Knapsack.random(items=20, seed=1)
    return seamo(problem, population=20, generations=50, seed=1, mutation=mutation)


def swapped(order: list[int], i: int, j: int) -> list[int]:
    return [order[{i: j, j: i}.get(k, k)] for k in range(len(order))]


def moved(order: list[int], i: int, j: int) -> list[int]:
    rest = order[:i] + order[i + 1 :]
    return [*rest[:j], order[i], *rest[j:]]


def random_swap(rng: Random, size: int) -> Case:
    return rng.permutation(size + 1).tolist(), *rng.integers(size + 1, size=2).tolist()


def random_packing(rng: Random, size: int) -> Case:
    bits = rng.integers(2, size=size)
    weights = rng.integers(6, size=size)
    return bits.tolist(), weights.tolist(), int(rng.integers(2 * size + 2))


TASKS = [
    HandTask(
        name="picnic_joy",
        form=NUMBERS,
        answer=lambda: PICNIC.evaluate([0, 1, 0, 1, 1]),
        mistakes={
            "Give Ada's joy first, and Ben's second.": [18, 10],
            "A 1 means packed. You added up what stays at home.": [14, 5],
            "Only the packed items bring any joy.": [24, 23],
        },
        hints=[
            "The list has one entry for each item, from item 0. Which entries are 1?",
            "Add up Ada's row in those columns, and then Ben's.",
        ],
    ),
    FunctionTask(
        name="swap",
        parameters=["order", "i", "j"],
        form=NUMBERS,
        reference=swapped,
        edge_cases=[([0], 0, 0), ([0, 1], 0, 1), ([1, 0], 1, 1), ([2, 0, 1], 2, 0)],
        random_case=random_swap,
        must_keep=["order"],
        returns_new=True,
        mistakes={
            "One item was overwritten before it had moved, so the other is there twice.": (
                lambda order, i, j: [*order[:i], order[j], *order[i + 1 :]]
            ),
            "One item appears twice. Both positions must get a new item.": (
                lambda order, i, j: [*order[:j], order[i], *order[j + 1 :]]
            ),
            "i and j are positions in the order, not the numbers of items.": (
                lambda order, i, j: swapped(order, order.index(i), order.index(j))
            ),
            "Nothing has changed. Did you return the original instead of your copy?": (
                lambda order, i, j: list(order)
            ),
            "The items between the two positions must stay where they are.": moved,
            "Only the two items change places. You reversed all that lies between them too.": (
                lambda order, i, j: [
                    *order[: min(i, j)],
                    *order[min(i, j) : max(i, j) + 1][::-1],
                    *order[max(i, j) + 1 :],
                ]
            ),
            "Positions count from 0, so nothing needs to be taken off i and j.": (
                lambda order, i, j: swapped(order, (i - 1) % len(order), (j - 1) % len(order))
            ),
        },
        hints=[
            "The parent is still needed, so start with a copy: `list(order)`.",
            "Python can assign two things at once, as in `a, b = b, a`.",
        ],
        in_action=mutating_by,
    ),
    FunctionTask(
        name="fits",
        parameters=["bits", "weights", "capacity"],
        form=TRUTH,
        reference=lambda bits, weights, capacity: np.dot(bits, weights) <= capacity,
        edge_cases=[
            ([1], [3], 3),
            ([0], [3], 1),
            ([1, 1], [2, 2], 3),
            ([0], [3], 0),
            ([1], [1 + 2**-40], 1),
        ],
        random_case=random_packing,
        planted=True,
        lengths=["weights", "capacity"],
        mistakes={
            "A rucksack that is exactly full still fits.": (
                lambda bits, weights, capacity: np.dot(bits, weights) < capacity
            ),
            "Only the packed items weigh anything.": (
                lambda bits, weights, capacity: sum(weights) <= capacity
            ),
            "The capacity limits the weight, not the number of items.": (
                lambda bits, weights, capacity: sum(bits) <= capacity
            ),
            "The items must fit together, not just one at a time.": (
                lambda bits, weights, capacity: max(np.multiply(bits, weights)) <= capacity
            ),
            "Allowing 1 more works only for whole numbers. Change the comparison instead.": (
                lambda bits, weights, capacity: np.dot(bits, weights) < capacity + 1
            ),
        },
        hints=[
            "Bugs like boundaries. Try a load just under the capacity, just over it, and on it.",
            "Look at the comparison in the last line.",
        ],
    ),
]
