"""Test problems with several objectives and known answers. All are minimised."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats
from evolab.options import one_of, whole_number
from evolab.problems.functions import Continuous, Function
from evolab.problems.problem import Problem

Regions = Sequence[tuple[float, float]]


class Benchmark(Continuous):
    """On its Pareto set, the first variable lies in `regions` and all the others equal `rest`."""

    def __init__(
        self,
        name: str,
        function: Function,
        lower: ArrayLike,
        upper: ArrayLike,
        regions: Regions,
        rest: float = 0,
    ) -> None:
        super().__init__(function, lower, upper, vectorized=True, objective_names=["f1", "f2"])
        self.name, self.regions, self.rest = name, np.array(regions, dtype=float), rest

    def true_front(self, points: int = 1000) -> Floats:
        """Points of the Pareto front, evenly spaced along it."""
        whole_number("points", points, most=10**6)
        solutions = np.full((20_000 * len(self.regions), self.encoding.size), float(self.rest))
        solutions[:, 0] = np.concatenate([np.linspace(a, b, 20_000) for a, b in self.regions])
        front = np.unique(self.measure(solutions), axis=0)
        gaps = np.linalg.norm(np.diff(front, axis=0), axis=1)
        along = np.concatenate([[0], np.where(gaps < 0.02, gaps, 0).cumsum()])  # not across breaks
        rows = along.searchsorted(np.linspace(0, along[-1], points))
        return front[np.unique(rows)]

    def known_front(self) -> Floats:
        return self._front_to_draw

    @cached_property
    def _front_to_draw(self) -> Floats:
        return self.true_front(200)

    def same_as(self, other: Problem) -> bool:
        return isinstance(other, Benchmark) and self.name == other.name

    def __repr__(self) -> str:
        return self.name


def cpos_example(number: int) -> Benchmark:
    """Example 1, 2 or 3 of the CPOS paper: one region, four regions, or a single point.

    >>> cpos_example(1).regions.tolist()
    [[0.0, 2.0]]
    """
    one_of("number", number, [1, 2, 3])
    troughs = -np.pi / 2 + 2 * np.pi * np.arange(-1, 3)
    examples: dict[int, tuple[Function, float, float, Regions]] = {
        1: (lambda x: np.hstack([x**2, (x - 2) ** 2]), -4, 6, [(0, 2)]),
        2: (lambda x: np.sin(x + np.array([0, 0.7])), -10, 13, [(x - 0.7, x) for x in troughs]),
        3: (lambda x: np.hstack([x**2, 9 - np.sqrt(81 - x**2)]), -9, 9, [(0, 0)]),
    }
    return Benchmark(f"cpos_example({number})", *examples[number])
