"""Functions of one variable with several peaks, from the niching literature. All are maximised."""

import numpy as np

from evolab.arrays import Floats
from evolab.problems.functions import Continuous, Function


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
    return Continuous(function, 0, 1, maximize=True, vectorized=True, objective_names=["height"])


def _equal_peaks(x: Floats) -> Floats:
    return np.sin(5 * np.pi * x) ** 6


def _decreasing_peaks(x: Floats) -> Floats:
    return np.asarray(np.exp(-2 * np.log(2) * ((x - 0.1) / 0.8) ** 2) * _equal_peaks(x))


def _uneven_peaks(x: Floats) -> Floats:
    return _equal_peaks(x**0.75 - 0.05)
