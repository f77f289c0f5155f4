"""One-variable problems that CPOS was not tuned on, with their Pareto sets worked out by hand."""

import numpy as np

from evolab.problems import Continuous


def schaffer(x):
    return -x if x <= 1 else x - 2 if x <= 3 else 4 - x if x <= 4 else x - 4, (x - 5) ** 2


def interval_and_point(x):
    # The pit at 5 reaches (-1, 10), which nothing dominates and which dominates none of [0, 2].
    pit = (x - 5) ** 2
    return (x**2, (x - 2) ** 2) if x < 3.5 else (pit - 1, pit + 10)


def stretched(k):
    return Continuous(lambda x: ((x / k) ** 2, (x / k - 2) ** 2), -4 * k, 6 * k), [(0, 2 * k)]


UNSEEN = {
    "Schaffer's second": (Continuous(schaffer, -5, 10), [(1, 2), (4, 5)]),
    "at the edge": (Continuous(lambda x: (x, (x - 2) ** 2), -1, 6), [(-1, 2)]),
    "interval and point": (Continuous(interval_and_point, -3, 7), [(0, 2), (5, 5)]),
    "three objectives": (Continuous(lambda x: (x**2, (x - 1) ** 2, (x - 3) ** 2), -4, 6), [(0, 3)]),
    "one maximised": (
        Continuous(lambda x: (x**2, -((x - 2) ** 2)), -4, 6, maximize=[False, True]),
        [(0, 2)],
    ),
    "stretched 1000 times": stretched(1000),
    "shrunk 1000 times": stretched(0.001),
}


def worst_end_error(result, regions):
    """Infinite if the number of regions is wrong."""
    same_count = len(result.solutions) == len(regions)
    return abs(result.solutions - regions).max() if same_count else np.inf
