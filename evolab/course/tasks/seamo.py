"""Lesson 3: SEAMO's decoder, crossover and rules."""

from collections.abc import Iterable
from functools import partial
from itertools import accumulate
from operator import le, lt
from typing import Any

import numpy as np

from evolab.algorithms.seamo import FATES, seamo
from evolab.arrays import Point, Random
from evolab.course.checking.cases import random_points, some_objectives
from evolab.course.checking.forms import NUMBER, NUMBERS, set_of, word
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.operators.permutation import cycle_crossover, cycle_numbers
from evolab.pareto import beats
from evolab.problems import Knapsack

PARENTS = np.array([[3, 6, 0, 5, 1, 4, 2], [0, 4, 3, 2, 6, 1, 5]])
FAMILY = ["child", "first", "second", "best_so_far", "members"]

small_seamo = partial(seamo, population=20, generations=50, seed=1)


def knapsack() -> Knapsack:
    return Knapsack.random(items=20, seed=1)


def crossing(takes_second: Function) -> Function:
    """A cycle crossover with its own rule for which positions come from the second parent."""

    def crossover(first: list[int], second: list[int]) -> Iterable[int]:
        cycles = cycle_numbers(np.array(first), np.array(second))
        return np.where(takes_second(cycles), second, first)

    return crossover


def odd_among_long(cycles: Iterable[int]) -> list[bool]:
    numbers = list(cycles)
    long = sorted({cycle for cycle in numbers if numbers.count(cycle) > 1})
    return [cycle in long[1::2] for cycle in numbers]


def fate(
    child: Point,
    first: Point,
    second: Point,
    best_so_far: Point,
    members: list[Point],
    *,
    is_record: Function = lambda child, best: any(map(lt, child, best)),
    wins: Function = beats,
) -> str:
    if is_record(child, best_so_far):
        return "new best"
    for which, parent in ("first", first), ("second", second):
        if wins(child, parent):
            return "duplicate" if child in members else f"dominates {which} parent"
    return "not better"


def duplicates_first(*case: Any) -> str:
    child, *_, members = case
    return "duplicate" if child in members else fate(*case)


def second_parent_first(*case: Any) -> str:
    child, _, second, *_ = case
    both = fate(*case) == "dominates first parent" and beats(child, second)
    return "dominates second parent" if both else fate(*case)


def new_best_last(*case: Any) -> str:
    kind = fate(*case, is_record=lambda *_: False)
    return fate(*case) if kind == "not better" else kind


def family(child: Point, *members: Point) -> Case:
    """The arguments for a child whose parents are the first two members."""
    return child, *members[:2], tuple(map(min, *members)), list(members)


def random_family(rng: Random, size: int) -> Case:
    """The child is often near a parent, and the best so far may belong to no member."""
    child, *members = random_points(rng, size + 3, some_objectives(rng, size))
    if rng.random() < 0.7:
        child = tuple(
            (members[rng.integers(2)] - rng.integers(2, size=len(child))).clip(0).tolist()
        )
    if rng.random() < 0.3:
        members[-1] = child
    child, first, second, best, members = family(child, *members)
    if rng.random() < 0.25:  # a record in one objective, or nearly; and anything in the others
        k = rng.integers(len(child))
        anything = rng.integers(7, size=len(child))
        anything[k] = best[k] - rng.integers(2)
        child = tuple(anything.tolist())
    best = tuple((best - (rng.random(len(best)) < 0.15)).tolist())
    return child, first, second, best, [members[k] for k in rng.permutation(len(members))]


def packed(order: list[int], weights: list[int], capacity: int) -> list[int]:
    loads = accumulate(weights[item] for item in order)
    return [item for item, load in zip(order, loads) if load <= capacity]


def packed_by_skipping(order: list[int], weights: list[int], capacity: int) -> list[int]:
    items: list[int] = []
    for item in order:
        if sum(weights[one] for one in items) + weights[item] <= capacity:
            items.append(item)
    return items


def random_order(rng: Random, size: int) -> Case:
    weights = rng.integers(6, size=size).tolist()
    return rng.permutation(size).tolist(), weights, int(rng.integers(sum(weights) + 2))


TASKS = [
    HandTask(
        name="crossed_by_hand",
        form=NUMBERS,
        answer=lambda: cycle_crossover(PARENTS[0], PARENTS[1]),
        mistakes={
            "The parents take turns, so the third cycle comes from the first parent again.": (
                [3, 4, 0, 2, 6, 1, 5]
            ),
            "The cycle through position 0 comes from the first parent.": [0, 6, 3, 2, 1, 4, 5],
            "That is the first parent. The second cycle comes from the second.": PARENTS[0],
        },
        hints=[
            "At position 0 the second parent has item 0. Where is that item in the first parent?",
            "Positions 0 and 2 are one cycle. The next starts at position 1, and there are three.",
        ],
    ),
    FunctionTask(
        name="cycle_crossover",
        parameters=["first", "second"],
        form=NUMBERS,
        reference=cycle_crossover,
        edge_cases=[([0], [0]), ([0, 1, 2], [0, 2, 1]), ([0, 1, 2, 3, 4, 5], [1, 0, 3, 2, 5, 4])],
        random_case=lambda rng, size: tuple(rng.permutation(size + 2).tolist() for _ in range(2)),
        must_keep=["first", "second"],
        own_versions=["cycle_crossover", "cycle_numbers"],
        mistakes={
            "The parents take turns, so the third cycle comes from the first parent again.": (
                crossing(lambda cycles: cycles > 0)
            ),
            "The cycle through position 0 comes from the first parent.": (
                crossing(lambda cycles: cycles % 2 == 0)
            ),
            "A position where the parents agree is a cycle too, and uses up a turn.": (
                crossing(odd_among_long)
            ),
            "Your child is a copy of the first parent. Change parent after each cycle.": (
                lambda first, second: first
            ),
        },
        hints=[
            "Start with a child full of None. Each cycle starts at the leftmost empty position.",
            "From position p, the cycle goes on to wherever the first parent has `second[p]`.",
            "A cycle is closed when you reach a filled position. Then change parent.",
        ],
        in_action=lambda cross: small_seamo(knapsack(), crossover=lambda a, b: cross(a, b)),
    ),
    FunctionTask(
        name="replacement",
        parameters=FAMILY,
        form=word(*FATES),
        reference=fate,
        edge_cases=[
            family((1, 3), (1, 3), (3, 1)),
            family((2, 2), (3, 3), (4, 4), (1, 1)),
            family((2, 2), (1, 5), (3, 3), (2, 2)),
            family((0, 4), (1, 3), (3, 1)),
            family((4, 0), (1, 3), (3, 1)),
            family((0, 0), (1, 3), (3, 1)),
            family((1, 2), (1, 3), (3, 1)),
        ],
        random_case=random_family,
        places=FAMILY,
        compared=FAMILY,
        own_versions=["evolab.algorithms"],
        mistakes={
            "Equalling a best-so-far is not beating it.": (
                partial(fate, is_record=lambda child, best: any(map(le, child, best)))
            ),
            "A new best in any one objective is enough, whatever happens in the others.": (
                partial(fate, is_record=lambda child, best: all(map(lt, child, best)))
            ),
            "A new best need not dominate best_so_far: it may be worse in other objectives.": (
                partial(fate, is_record=beats)
            ),
            "You are maximising. Here, less is better.": partial(
                fate,
                is_record=lambda child, best: any(map(lt, best, child)),
                wins=lambda child, parent: beats(parent, child),
            ),
            "A child that equals its parent does not dominate it.": (
                partial(fate, wins=lambda child, parent: all(map(le, child, parent)))
            ),
            "A child that dominates a parent still dies if a member has the same objectives.": (
                lambda child, first, second, best, members: fate(child, first, second, best, [])
            ),
            "Only a child that would replace a parent counts as a duplicate.": duplicates_first,
            "If the child dominates both parents, the first one goes.": second_parent_first,
            "The new-best rule comes before the dominance rules.": new_best_last,
        },
        hints=[
            "Go through the rules in order, and return as soon as one applies.",
            "Ask about duplicates only once you know that the child dominates a parent.",
            "`any(tuple(member) == tuple(child) for member in members)` finds a duplicate.",
        ],
        in_action=lambda replacement: small_seamo(knapsack(), replacement=replacement),
        points=lambda child, first, second, best_so_far, members: {
            "child": child,
            "first": first,
            "second": second,
            "best_so_far": best_so_far,
        },
    ),
    FunctionTask(
        name="decode",
        parameters=["order", "weights", "capacity"],
        form=set_of(NUMBER, "a list of items"),
        reference=packed,
        edge_cases=[([0], [2], 2), ([0], [3], 2), ([1, 0], [1, 3], 2), ([0], [1 + 2**-40], 1)],
        random_case=random_order,
        planted=True,
        lengths=["weights", "capacity"],
        own_versions=["evolab.problems"],
        mistakes={
            "The decoder stops at the first item that does not fit. It does not skip it.": (
                packed_by_skipping
            ),
            "An item that fills the knapsack exactly still fits.": (
                lambda order, weights, capacity: packed(order, weights, np.nextafter(capacity, -1))
            ),
            "The item that overloads the knapsack must stay out.": (
                lambda order, weights, capacity: order[: len(packed(order, weights, capacity)) + 1]
            ),
        },
        hints=[
            "Try an order with a heavy item in the middle and a light one after it.",
            "What should the loop do once an item does not fit?",
        ],
    ),
]
