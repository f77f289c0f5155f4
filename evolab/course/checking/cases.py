"""The cases that a function is tried on.

Most are small whole numbers, so that a student can check them by hand. The rest are the same kinds of
case, shifted and scaled by powers of two: then every sum and every tie stays exact.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from evolab.arrays import Point, Random
from evolab.course.checking.task import Case, FunctionTask


def random_points(rng: Random, count: int, objectives: int = 2, below: int = 6) -> list[Point]:
    return [tuple(row) for row in rng.integers(below, size=(count, objectives)).tolist()]


def random_front(rng: Random, count: int, below: int = 20, objectives: int = 2) -> list[Point]:
    """Points of which none covers another, or ties with it, in no particular order."""
    f1, f2 = (sorted(rng.choice(below, count, replace=False).tolist()) for _ in range(2))
    others = [rng.choice(below, count, replace=False).tolist() for _ in range(objectives - 2)]
    points = list(zip(f1, reversed(f2), *others))
    order = rng.permutation(objectives).tolist() if others else [0, 1]
    return [tuple(points[k][m] for m in order) for k in rng.permutation(count)]


def some_objectives(rng: Random, size: int) -> int:
    """Two in small cases, and up to seven in large ones."""
    return 2 if size < 3 else int(rng.integers(2, 3 + size // 2 - (size > 9)))


def numbered(points: Sequence[Point], name: str = "points") -> dict[str, Point]:
    return {f"{name}[{k}]": point for k, point in enumerate(points)}


class Family(NamedTuple):
    remark: str  # for an answer that is right on small whole numbers, and first fails here
    scale: float = 1
    shift: float = 0


WHOLE = Family("")
LONG = Family("It is right on short inputs, and fails on longer ones. Is some size built in?")
NEGATIVE = Family(
    "It is right until there are negative numbers. Does something start at 0, or lose a sign?",
    shift=-7,
)
FAR_BELOW = NEGATIVE._replace(shift=-100)
FRACTIONS = Family(
    "It is right on whole numbers, but not on fractions. Look for `//`, `int`, `round`, or an array "
    "of integers.",
    scale=0.25,
    shift=0.125,
)
FINE = FRACTIONS._replace(scale=2.0**-6, shift=0)
HUGE = Family(
    "It is right until the numbers are huge. If a large number stands in for infinity, use `math.inf`.",
    scale=2.0**100,
)
TINY = Family(
    "It is right until the numbers are tiny. Do not round, or add or allow a small margin.",
    scale=2.0**-60,
)
NEAR_TIES = Family(
    "It is right until two numbers are nearly equal. They still differ: do not round, or use `isclose`.",
    scale=2.0**-44,
    shift=1,
)
FAMILIES = [WHOLE, LONG, NEGATIVE, FAR_BELOW, FRACTIONS, FINE, HUGE, TINY, NEAR_TIES]
SIZES = range(1, 8)
LONG_SIZES = 9, 12, 12
OF_EACH_SIZE, STRETCHED_OF_EACH_SIZE = 30, 5


class Example(NamedTuple):
    case: Case
    family: Family


def examples_of(task: FunctionTask, seed: int = 0) -> list[Example]:
    """The easiest to work by hand come first. Students see those of seed 0."""
    rng = np.random.default_rng(seed)

    def drawn(sizes: Sequence[int], of_each: int) -> list[Case]:
        return [task.random_case(rng, size) for size in sizes for _ in range(of_each)]

    examples = [Example(case, WHOLE) for case in [*task.edge_cases, *drawn(SIZES, OF_EACH_SIZE)]]
    examples += [Example(case, LONG) for case in drawn(LONG_SIZES, STRETCHED_OF_EACH_SIZE)]
    for family in FAMILIES[2:]:
        plain = [*task.edge_cases, *drawn(SIZES, STRETCHED_OF_EACH_SIZE)]
        others = [(stretched(task, case, family), case) for case in plain]
        examples += [Example(new, family) for new, old in others if new != old]
    distinct: dict[str, Example] = {}
    for example in examples:
        distinct.setdefault(repr(example.case), example)
    return sorted(distinct.values(), key=_difficulty)


def stretched(task: FunctionTask, case: Case, family: Family) -> Case:
    shifted = task.compared if family is NEAR_TIES else task.places
    scaled = shifted if family is NEAR_TIES else [*task.places, *task.lengths]
    return tuple(
        _mapped(value, family.scale, family.shift if name in shifted else 0)
        if name in scaled
        else value
        for name, value in zip(task.parameters, case)
    )


def _mapped(value: Any, scale: float, shift: float) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(_mapped(one, scale, shift) for one in value)
    return value * scale + shift


def _difficulty(example: Example) -> tuple[int, int]:
    return FAMILIES.index(example.family), len(numbers_in(example.case))


def numbers_in(value: Any) -> list[Any]:
    if isinstance(value, list | tuple):
        return [number for one in value for number in numbers_in(one)]
    return [value]
