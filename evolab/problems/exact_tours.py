"""Every shortest tour of a small instance, by Held and Karp's dynamic programme.

Tours start at city 0. A set of the other cities is an integer in which city c is bit c - 1.
"""

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats, Indices

MOST_EXACT_CITIES = 22  # the table of paths then takes 370 MB, and doubles with each city
MOST_TIED_TOURS = 200_000
ROUNDING_ERROR = 1e-12  # as a share of the tour's length


def optimal_tours(distances: ArrayLike) -> Indices:
    """A sorted row for each shortest tour, from city 0 in the direction with tour[1] < tour[-1].

    >>> optimal_tours([[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]).tolist()
    [[0, 1, 2, 3]]
    """
    table = _checked(distances)
    tours = _trace_back(_shortest_paths(table), table)
    backwards = tours[:, 1] > tours[:, -1]
    tours[backwards, 1:] = tours[backwards, :0:-1]
    return np.unique(tours, axis=0)


def _shortest_paths(distances: Floats) -> Floats:
    """shortest[last, visited]: the best way from city 0 through the set `visited` to `last`.

    `last` is in the set; other entries are infinite. The best path through a set is the best
    path through a set one smaller, and one more edge.
    """
    cities = len(distances)
    sets = np.arange(2 ** (cities - 1))
    sizes = sum((sets >> bit) & 1 for bit in range(cities - 1))
    shortest = np.full((cities, len(sets)), np.inf)
    shortest[0, 0] = 0
    for size in range(cities - 1):
        visited = sets[sizes == size]
        so_far = shortest[:, visited]
        for city in range(1, cities):
            bit = 1 << (city - 1)
            is_new = visited & bit == 0
            ways_in = so_far[:, is_new]
            ways_in += distances[:, [city]]
            shortest[city, visited[is_new] | bit] = ways_in.min(axis=0)
    return shortest


def _trace_back(shortest: Floats, distances: Floats) -> Indices:
    """Grow routes backwards from city 0, keeping those that can still become a shortest tour."""
    cities, sets = shortest.shape
    optimum = (shortest[:, -1] + distances[0]).min()
    adds_exactly = optimum < 2**53 and (distances % 1 == 0).all()
    longest = optimum if adds_exactly else optimum * (1 + ROUNDING_ERROR)

    routes = np.zeros((1, 1), dtype=np.intp)
    lengths = np.zeros(1)
    unvisited = np.array([sets - 1])
    for _ in range(cities - 1):
        extended = lengths[:, None] + distances[routes[:, -1]]
        route, city = np.nonzero(extended + shortest[:, unvisited].T <= longest)
        if len(route) > 2 * MOST_TIED_TOURS:  # each tour is found in both directions
            raise ValueError(
                f"More than {MOST_TIED_TOURS:,} tours tie for the shortest length, {optimum:g}, "
                "which is past the limit. Use fewer cities, or fewer equal distances."
            )
        routes = np.column_stack([routes[route], city])
        lengths = extended[route, city]
        unvisited = unvisited[route] - (1 << (city - 1))
    return routes


def _checked(distances: ArrayLike) -> Floats:
    table = np.asarray(distances, dtype=float)
    if table.ndim != 2 or table.shape[0] != table.shape[1] or len(table) < 3:
        raise ValueError(f"distances must be a square table, 3 × 3 or more, not {table.shape}.")
    if len(table) > MOST_EXACT_CITIES:
        raise ValueError(
            f"Exact search has a limit of {MOST_EXACT_CITIES} cities, and there are "
            f"{len(table):,}. Use fewer cities, or look for short tours with ev.simple_ga."
        )
    if not (np.isfinite(table.sum()) and (table >= 0).all() and np.allclose(table, table.T)):
        raise ValueError("distances must be finite, zero or more, and the same in both directions.")
    return np.asarray((table + table.T) / 2)
