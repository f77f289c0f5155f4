"""Lesson 4: a crossover for real numbers, judged by where many children land."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from evolab.algorithms.nsga2 import nsga2
from evolab.arrays import Random
from evolab.course.checking.task import BehaviourTask, Case, Finding, Function
from evolab.problems import zdt
from evolab.steps import Run

WATCHES_STUDENTS = True

CHILDREN = 600
FAR = [0.4, 0.6, 0.35, 0.7], [0.6, 0.4, 0.55, 0.5]
NEAR = [0.7, 0.702, 0.2, 0.9], [0.702, 0.7, 0.202, 0.898]
EQUAL = [0.3, 0.8, 0.0, 1.0], [0.3, 0.8, 0.0, 1.0]
AT_THE_BOUNDS = [0.0, 1.0, 0.01, 0.99], [1.0, 0.0, 0.9, 0.1]
OTHER_SIZES = [([0.2], [0.6]), ([0.3] * 11, [0.5] * 11)]


def trials(rng: Random) -> list[Case]:
    couples = [FAR, NEAR, EQUAL, AT_THE_BOUNDS, *OTHER_SIZES]
    return [(first, second, int(rng.integers(2**31))) for first, second in couples]


def watch(
    crossover: Function, first: list[float], second: list[float], seed: int
) -> dict[str, Any]:
    rng = np.random.default_rng(seed)
    children = []
    for _ in range(CHILDREN):
        parents = list(first), list(second)
        child = crossover(*parents, rng)
        if parents != (first, second):
            return {
                "fault": ["It changed a parent.", "The parents are still needed. Build a new list."]
            }
        try:
            children.append(
                np.array(list(child), dtype=float).reshape(len(first), 1)[:, 0].tolist()
            )
        except (TypeError, ValueError):
            seen = f"For the parents {first} and {second}, it returned {str(child)[:150]}."
            return {
                "fault": [seen, "Return one child: a list with as many numbers as a parent has."]
            }
    return {"fault": None, "children": children}


def judge(trials: Sequence[Case], records: Sequence[Any]) -> Finding:
    broods = [np.array(record["children"], dtype=float) for record in records]
    far, near, equal, *_ = broods
    for (first, second, _), brood in zip(trials, broods):
        strays = brood[~((brood >= 0) & (brood <= 1)).all(axis=1)]
        if len(strays):
            seen = f"The parents {first} and {second} had the child {strays[0].round(3).tolist()}."
            return Finding(seen, "A gene is out of bounds. Clip each one to lie from 0 to 1.")
    opening = f"Of {CHILDREN} children of {FAR[0]} and {FAR[1]},"
    # 0 is the first parent's value, and 1 the second's.
    places, near_places = (
        (brood - a) / np.subtract(b, a) for brood, (a, b) in [(far, FAR), (near, NEAR)]
    )
    is_new = np.minimum(abs(places), abs(places - 1)) > 1e-9
    if len(np.unique(far, axis=0)) == 1:
        return Finding(
            f"{opening} all are the same.",
            "Nothing is random. Draw from the `rng` that you are given.",
        )
    if is_new.mean(axis=0).min() < 0.1:
        seen = f"{opening} hardly any has a new value at position {is_new.mean(axis=0).argmin()}."
        return Finding(
            seen, "It only copies genes. Each should often get a value that neither parent has."
        )
    if abs(equal - EQUAL[0]).max() > 1e-9 or spread_of(near_places) > 3 * spread_of(places):
        seen = "Parents that are equal, or nearly so, have children that land far from both."
        return Finding(
            seen,
            "The steps do not shrink with the parents' distance. Make them a multiple of it, "
            "and add nothing else.",
        )
    if (places < -1e-9).mean(axis=0).min() < 0.02 or (places > 1 + 1e-9).mean(axis=0).min() < 0.02:
        beyond = (
            f"{(places < -1e-9).mean():.0%} of the genes lie beyond the first parent, and "
            f"{(places > 1 + 1e-9).mean():.0%} beyond the second"
        )
        is_inside = not ((places < -1e-9) | (places > 1 + 1e-9)).any()
        missing = "Children never land outside their parents, so the population can only shrink."
        return Finding(
            f"{opening} {beyond}.",
            missing
            if is_inside
            else "It is lopsided. Each gene must be able to land beyond either parent.",
        )
    if (abs(places - 0.5) > 1.5).mean() > 0.25:
        seen = f"{opening} many genes are further from both parents than those are from each other."
        return Finding(seen, "The children land too far away.")
    reaches = abs(places - 0.5)[is_new[:, 0] & is_new[:, 1]]
    if len(reaches) and np.isclose(reaches[:, 0], reaches[:, 1]).mean() > 0.9:
        seen = f"{opening} each has all its genes equally far from the parents' middle."
        return Finding(seen, "One random number serves for all the genes. Draw anew for each.")
    return Finding(
        f"{opening} {is_new.mean():.0%} of the genes are new, and they spread around both "
        "parents. The steps shrink with the parents' distance."
    )


def spread_of(places: Any) -> float:
    return float(np.quantile(abs(places - 0.5), 0.9))


def crossing_by(crossover: Function) -> Run:
    def on_lists(first: Any, second: Any, rng: Random) -> list[float]:
        return list(crossover(first.tolist(), second.tolist(), rng))

    return nsga2(zdt(1, variables=5), population=20, generations=60, seed=1, crossover=on_lists)


TASKS = [
    BehaviourTask(
        name="crossover",
        parameters=["first", "second", "rng"],
        trials=trials,
        watch=watch,
        judge=judge,
        own_versions=["evolab.operators"],
        hints=[
            "Deal with one pair of genes p and q at a time: `for p, q in zip(first, second)`.",
            "The simplest that works is p + u × (q − p), with u drawn from a little below 0 "
            "to a little above 1.",
        ],
        in_action=crossing_by,
    )
]
