"""Functions with several optima, from the niching literature.

Those of one variable have peaks, and are maximised. Those of two are minimised.
"""

from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats, read_only
from evolab.problems.functions import Continuous, Function
from evolab.problems.named import Named


class Peaks(Continuous):
    def natural_fitness(self, costs: Floats) -> Floats:
        """The height, from 0 to 1."""
        return -costs

    def __repr__(self) -> str:
        return super().__repr__().replace("Peaks", "Continuous", 1)  # study folders go by this


class Valleys(Named):
    """`optima` has a row for each global minimum."""

    def __init__(self, name: str, function: Function, reach: ArrayLike, optima: ArrayLike) -> None:
        super().__init__(name, function, np.negative(reach), reach, objective_names=["f"])
        self.optima = read_only(np.array(optima, dtype=float))

    def known_front(self) -> Floats:
        return np.asarray(self.measure(self.optima).min(axis=0, keepdims=True))


def himmelblau() -> Valleys:
    """Himmelblau's function on [-6, 6]²: four minima, all 0.

    >>> himmelblau().evaluate([3, 2]).tolist()
    [0.0]
    """

    def objective(points: Floats) -> Floats:
        x, y = points.T
        return np.asarray((x**2 + y - 11) ** 2 + (x + y**2 - 7) ** 2)

    optima = (3, 2), (-2.8051181, 3.1313125), (-3.7793103, -3.2831860), (3.5844283, -1.8481265)
    return Valleys("himmelblau()", objective, [6, 6], optima)


def six_hump_camel() -> Valleys:
    """On [-1.9, 1.9] × [-1.1, 1.1]: two minima of -1.0316, and four poorer local ones."""

    def objective(points: Floats) -> Floats:
        x, y = points.T
        return np.asarray((4 - 2.1 * x**2 + x**4 / 3) * x**2 + x * y + 4 * (y**2 - 1) * y**2)

    optima = (0.0898420, -0.7126564), (-0.0898420, 0.7126564)
    return Valleys("six_hump_camel()", objective, [1.9, 1.1], optima)


def shubert() -> Valleys:
    """Shubert's function on [-10, 10]²: 18 minima of -186.73, in close pairs, among hundreds."""

    def objective(points: Floats) -> Floats:
        j = np.arange(1, 6)
        return np.asarray((j * np.cos((j + 1) * points[..., None] + j)).sum(axis=2).prod(axis=1))

    # One factor is at its highest and the other at its lowest. Each repeats every 2π.
    turns = 2 * np.pi * np.array([-1, 0, 1])
    pairs = list(product(turns - 0.8003211, turns - 1.4251284))
    return Valleys("shubert()", objective, [10, 10], pairs + [(y, x) for x, y in pairs])


def equal_peaks() -> Continuous:
    """Deb's five peaks of height 1, at 0.1, 0.3, 0.5, 0.7 and 0.9."""
    return _landscape(_equal_peaks)


def decreasing_peaks() -> Continuous:
    """The same five peaks, falling in height from 1 to about 0.25."""
    return _landscape(_decreasing_peaks)


def uneven_peaks() -> Continuous:
    """Five peaks of height 1 that get wider, and further apart."""
    return _landscape(_uneven_peaks)


def _landscape(function: Function) -> Continuous:
    return Peaks(function, 0, 1, maximize=True, vectorized=True, objective_names=["height"])


def _equal_peaks(x: Floats) -> Floats:
    return np.sin(5 * np.pi * x) ** 6


def _decreasing_peaks(x: Floats) -> Floats:
    return np.asarray(np.exp(-2 * np.log(2) * ((x - 0.1) / 0.8) ** 2) * _equal_peaks(x))


def _uneven_peaks(x: Floats) -> Floats:
    return _equal_peaks(x**0.75 - 0.05)
