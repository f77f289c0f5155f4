"""Small test problems from the literature, with two objectives to minimise.

Constraints are scaled as is usual, so that no one of them drowns the others in a violation.
"""

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats
from evolab.problems.named import Traced

FINELY = 5000  # points along one stretch of a Pareto set


def stretch(start: ArrayLike, end: ArrayLike) -> Floats:
    return np.linspace(np.asarray(start), np.asarray(end), FINELY)


def kursawe() -> Traced:
    """Kursawe's problem: three variables, no constraints, and a front in four pieces.

    Its front is the best of a grid with steps of 0.01, and so very slightly behind the true one.
    """

    def objectives(x: Floats) -> Floats:
        f1 = -10 * np.exp(-0.2 * np.hypot(x[:, :-1], x[:, 1:])).sum(axis=1)
        f2 = (abs(x) ** 0.8 + 5 * np.sin(x**3)).sum(axis=1)
        return np.column_stack([f1, f2])

    def trace() -> Floats:
        # A variable is worth moving from 0 only towards the first trough of its term of f2.
        values = np.linspace(-1.16, 0, 117)
        grid = np.stack(np.meshgrid(values, values, values), axis=-1).reshape(-1, 3)
        return np.asarray(grid[grid[:, 0] <= grid[:, 2]])  # the other half is its mirror image

    return Traced("kursawe()", objectives, [-5, -5, -5], 5, trace=trace)


def bnh() -> Traced:
    """Binh and Korn's problem: two variables, and two constraints that leave the front alone."""

    def objectives(x: Floats) -> Floats:
        return np.column_stack([4 * (x**2).sum(axis=1), ((x - 5) ** 2).sum(axis=1)])

    def constraints(x: Floats) -> Floats:
        x1, x2 = x.T
        inside_one_circle = ((x1 - 5) ** 2 + x2**2) / 25 - 1
        outside_another = 1 - ((x1 - 8) ** 2 + (x2 + 3) ** 2) / 7.7
        return np.column_stack([inside_one_circle, outside_another])

    def trace() -> Floats:
        return np.vstack([stretch([0, 0], [3, 3]), stretch([3, 3], [5, 3])])

    return Traced("bnh()", objectives, 0, [5, 3], constraints=constraints, trace=trace)


def osy() -> Traced:
    """Osyczka and Kundu's problem: six variables, and a front that follows five different edges."""

    def objectives(x: Floats) -> Floats:
        squares = (x[:, :5] - [2, 2, 1, 4, 1]) ** 2 * [25, 1, 1, 1, 1]
        return np.column_stack([-squares.sum(axis=1), (x**2).sum(axis=1)])

    def constraints(x: Floats) -> Floats:
        x1, x2, x3, x4, x5, x6 = x.T
        return np.column_stack(
            [
                1 - (x1 + x2) / 2,
                (x1 + x2) / 6 - 1,
                (x2 - x1) / 2 - 1,
                (x1 - 3 * x2) / 2 - 1,
                ((x3 - 3) ** 2 + x4) / 4 - 1,
                1 - ((x5 - 3) ** 2 + x6) / 4,
            ]
        )

    def trace() -> Floats:
        return np.vstack(
            [
                stretch([5, 1, 5, 0, 5, 0], [5, 1, 1, 0, 5, 0]),
                stretch([5, 1, 5, 0, 1, 0], [5, 1, 1, 0, 1, 0]),
                stretch([5, 1, 1, 0, 1, 0], [2, 0, 1, 0, 1, 0]),
                stretch([0, 2, 5, 0, 1, 0], [0, 2, 1, 0, 1, 0]),
                stretch([0, 2, 1, 0, 1, 0], [1, 1, 1, 0, 1, 0]),
            ]
        )

    lower, upper = [0, 0, 1, 0, 1, 0], [10, 10, 5, 6, 5, 10]
    return Traced("osy()", objectives, lower, upper, constraints=constraints, trace=trace)


def tnk() -> Traced:
    """Tanaka's problem: the two variables are the objectives, and the front is a wavy edge."""

    def edge(angle: Floats) -> Floats:
        return np.asarray(1 + 0.1 * np.cos(16 * angle))  # the square of its distance from 0

    def constraints(x: Floats) -> Floats:
        outside_the_waves = edge(np.arctan2(x[:, 0], x[:, 1])) - (x**2).sum(axis=1)
        inside_a_circle = 2 * ((x - 0.5) ** 2).sum(axis=1) - 1
        return np.column_stack([outside_the_waves, inside_a_circle])

    def trace() -> Floats:
        angle = stretch(0, np.pi / 2)
        x = np.sqrt(edge(angle))[:, None] * np.column_stack([np.sin(angle), np.cos(angle)])
        return np.asarray(x[constraints(x)[:, 1] <= 0])

    return Traced("tnk()", np.copy, 0, [np.pi, np.pi], constraints=constraints, trace=trace)
