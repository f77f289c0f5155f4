"""The test problems of the five papers, and Zitzler, Deb and Thiele's. All are minimised."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, Floats, Point
from evolab.options import number_between, one_of, switch, whole_number
from evolab.problems.functions import Function
from evolab.problems.named import WithFront, evenly_along

Regions = Sequence[tuple[float, float]]
Objectives = Callable[[Floats], tuple[Any, Any]]


class Benchmark(WithFront):
    """On its Pareto set, the first variable lies in `regions` and all the others equal `rest`.

    `objectives` returns finite values: numbers for one solution, or columns for a table of them.
    """

    def __init__(
        self,
        name: str,
        objectives: Objectives,
        lower: ArrayLike,
        upper: ArrayLike,
        regions: Regions,
        rest: float = 0,
    ) -> None:
        super().__init__(name, for_tables(objectives), lower, upper)
        self._objectives_of = objectives
        self.regions = np.array(regions, dtype=float)
        self.rest = rest

    def scores_of_one(self, solution: Array) -> tuple[Point, Point]:
        objectives = tuple(map(float, self._objectives_of(solution)))
        return objectives, objectives

    def _front(self, points: int) -> Floats:
        solutions = np.full((20_000 * len(self.regions), self.encoding.size), float(self.rest))
        solutions[:, 0] = np.concatenate([np.linspace(a, b, 20_000) for a, b in self.regions])
        front = np.unique(self.measure(solutions), axis=0)
        return front[evenly_along(front, points)]


def for_tables(objectives: Objectives) -> Function:
    @wraps(objectives)  # study folders know a problem's function by its name
    def function(solutions: Floats) -> Floats:
        return np.column_stack(objectives(solutions))

    return function


def cpos_example(number: int) -> Benchmark:
    """Example 1, 2 or 3 of the CPOS paper: one region, four regions, or a single point.

    >>> cpos_example(1).regions.tolist()
    [[0.0, 2.0]]
    """
    one_of("number", number, [1, 2, 3])
    troughs = -np.pi / 2 + 2 * np.pi * np.arange(-1, 3)
    stretches = [(x - 0.7, x) for x in troughs]
    examples: dict[int, tuple[Objectives, float, float, Regions]] = {
        1: (lambda x: (np.square(x.T[0]), np.square(x.T[0] - 2)), -4, 6, [(0, 2)]),
        2: (lambda x: (np.sin(x.T[0]), np.sin(x.T[0] + 0.7)), -10, 13, stretches),
        3: (lambda x: (np.square(x.T[0]), 9 - np.sqrt(81 - np.square(x.T[0]))), -9, 9, [(0, 0)]),
    }
    objectives, lower, upper, regions = examples[number]
    return Benchmark(f"cpos_example({number})", objectives, lower, upper, regions)


# The stretches of x1 on which ZDT3's curve is non-dominated.
ZDT3_REGIONS = [
    (0, 0.0830015349),
    (0.1822287281, 0.2577623634),
    (0.4093136749, 0.4538821041),
    (0.6183967945, 0.6525117038),
    (0.8233317984, 0.8518328654),
]
FIRST_TROUGH = np.arctan(9 * np.pi) / (6 * np.pi)  # the x1 at which `uneven_f1` is least


def zdt(number: int, *, variables: int | None = None) -> Benchmark:
    """Zitzler, Deb and Thiele's problem 1 (convex), 2 (concave), 3 (broken), 4 (rugged) or 6 (uneven).

    >>> zdt(1, variables=2).evaluate([0.25, 0]).tolist()
    [0.25, 0.5]
    """
    one_of("number", number, [1, 2, 3, 4, 6])
    size = (30 if number <= 3 else 10) if variables is None else variables
    whole_number("variables", size, least=2, most=1000)

    def objectives(x: Floats) -> tuple[Any, Any]:
        f1 = uneven_f1(x.T[0]) if number == 6 else x.T[0]
        rest = x[..., 1:]
        if number == 4:
            g = 1 + (10 + rest**2 - 10 * np.cos(4 * np.pi * rest)).sum(axis=-1)
        else:
            mean = np.add.reduce(rest, axis=-1) / (size - 1)
            g = 1 + 9 * (np.power(mean, 0.25) if number == 6 else mean)
        h = 1 - (np.square(f1 / g) if number in (2, 6) else np.sqrt(f1 / g))
        if number == 3:
            h -= f1 / g * np.sin(10 * np.pi * f1)
        return f1, g * h

    low, high = (-5, 5) if number == 4 else (0, 1)
    regions = ZDT3_REGIONS if number == 3 else [(0, FIRST_TROUGH if number == 6 else 1)]
    name = f"zdt({number})" if variables is None else f"zdt({number}, variables={size})"
    return Benchmark(name, objectives, [0] + [low] * (size - 1), [1] + [high] * (size - 1), regions)


def gong_zhou(*, printed: bool = True, optimum: float = 0) -> Benchmark:
    """The space-partition paper's problem: f2 = g (1 - f1 / g)² as `printed`, or else ZDT6's form.

    `optimum` moves the best value of x2 to x6 away from 0, where equation 4 pulls them anyway.
    """
    switch("printed", printed)
    number_between("optimum", optimum, 0, 1)

    def objectives(x: Floats) -> tuple[Any, Any]:
        f1 = uneven_f1(x.T[0])
        g = 1 + 4 * np.float_power(abs(x[..., 1:] - optimum).sum(axis=-1) / 4, 0.25)
        h = np.square(1 - f1 / g) if printed else 1 - np.square(f1 / g)
        return f1, g * h

    changes = [] if printed else ["printed=False"]
    if optimum != 0:
        changes.append(f"optimum={optimum}")
    name = f"gong_zhou({', '.join(changes)})"
    return Benchmark(name, objectives, [0] * 6, [1] * 6, [(0, FIRST_TROUGH)], optimum)


def uneven_f1(x1: Floats) -> Floats:
    """Most values of x1 give an f1 close to 1."""
    # The last digit of np.exp and ** depends on the processor. So many solutions nearly tie here
    # that it would change whole runs; float_power gives the same on all.
    return np.asarray(1 - np.float_power(np.e, -4 * x1) * np.float_power(np.sin(6 * np.pi * x1), 6))
