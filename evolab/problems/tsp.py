"""The travelling salesperson problem: the shortest round trip through all the cities."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from evolab import arrays
from evolab.arrays import Array, Floats, Indices, as_numbers, read_only
from evolab.options import positive
from evolab.problems.encodings import Tours
from evolab.problems.exact_tours import optimal_tours
from evolab.problems.problem import Problem, as_labels, numbered

MOST_CITIES = 5000  # the table of distances then takes 200 MB

T1 = [
    (0, 100), (29, 171), (29, 29), (54, 119), (54, 81), (81, 146), (81, 54), (100, 0),
    (100, 200), (119, 146), (119, 54), (146, 119), (146, 81), (171, 171), (171, 29), (200, 100),
]  # fmt: skip


class TSP(Problem):
    """Give the coordinates of `cities`, or a symmetric table of `distances`.

    With both, `cities` only says where to draw. `rounded` makes every edge a whole number, as
    TSPLIB does. `optimum`, the shortest length if you know it, sets the scale of a tour's fitness.

    >>> TSP([(0, 0), (3, 0), (3, 4), (0, 4)]).length([0, 2, 1, 3])
    18.0
    """

    def __init__(
        self,
        cities: ArrayLike | None = None,
        *,
        distances: ArrayLike | None = None,
        rounded: bool = False,
        labels: Sequence[str] | None = None,
        optimum: float | None = None,
    ) -> None:
        places = None if cities is None else _rows("cities", cities)
        table = None if distances is None else _rows("distances", distances)
        if table is None and places is not None and _looks_like_distances(places):
            table = places
            places = None
        if places is not None and places.shape[1] not in (2, 3):
            raise ValueError(f"cities needs 2 or 3 coordinates in a row, not {places.shape[1]}.")
        if table is None:
            if places is None:
                raise TypeError("Give the coordinates of the cities, or distances=.")
            table = arrays.distances(places, places)
        _check_distances(table, len(table if places is None else places))
        self.distances = read_only(np.floor(table + 0.5) if rounded else table)
        self.cities = None if places is None else read_only(places)
        self.labels = as_labels(labels, len(table), "labels")
        self.optimum = None if optimum is None else positive("optimum", optimum)
        self._next = np.roll(np.arange(len(table)), -1)
        self.variable_names = numbered("stop ", len(table))
        super().__init__(Tours(len(table)), 1, False, ["length"])

    @staticmethod
    def t1() -> TSP:
        """Ronald's 16 cities with many optimal tours. His counts need the edges rounded."""
        return TSP(T1, rounded=True, optimum=920)

    def length(self, tour: ArrayLike) -> float:
        return float(self.measure(self.encoding.checked(tour, "A tour")[None])[0, 0])

    def edge_distance(self, a: ArrayLike, b: ArrayLike) -> int:
        """How many of one tour's edges the other lacks. Start and direction do not matter."""
        tours = (self.encoding.checked(tour, "A tour") for tour in (a, b))
        return round(float(self.encoding.distance(*tours)) * self.encoding.size)

    def optimal_tours(self) -> Indices:
        """Every shortest tour, once, starting from city 0. Only for small instances."""
        return optimal_tours(self.distances)

    def measure(self, solutions: Array) -> Floats:
        edges = self.distances[solutions, solutions[:, self._next]]
        edges.sort(axis=1)  # so that a tour has exactly one length, wherever it starts
        return np.asarray(edges.sum(axis=1, keepdims=True))

    def natural_fitness(self, costs: Floats) -> Floats:
        return self.best_possible / np.maximum(costs, self.best_possible * 1e-9)

    @cached_property
    def best_possible(self) -> float:
        """The optimum if it was given, or else a bound: every city using its two shortest edges."""
        nearest = np.partition(self.distances, 2, axis=1)[:, :3]  # one of the three is itself
        return self.optimum or float(nearest.sum() / 2) or float(self.distances.max()) or 1.0

    def known_front(self) -> Floats | None:
        return None if self.optimum is None else np.array([[self.optimum]])

    def ideal(self) -> Floats:
        return np.array([self.best_possible])

    def outline(self) -> list[object]:
        return [*super().outline(), self.distances, self.optimum]

    def same_as(self, other: Problem) -> bool:
        return isinstance(other, TSP) and np.array_equal(self.distances, other.distances)

    def __repr__(self) -> str:
        return f"TSP({self.encoding.size} cities)"


def _rows(name: str, values: ArrayLike) -> Floats:
    if isinstance(values, Sequence | np.ndarray) and len(values) > MOST_CITIES:
        raise ValueError(f"There are {len(values):,} cities, and the limit is {MOST_CITIES:,}.")
    table = as_numbers(values, name)
    if table.ndim != 2 or len(table) < 3 or not np.isfinite(table).all():
        raise ValueError(f"{name} must have a row of finite numbers for each of 3 or more cities.")
    return table


def _looks_like_distances(table: Floats) -> bool:
    square = table.shape[0] == table.shape[1]
    return square and (len(table) > 3 or (np.array_equal(table, table.T) and not table.trace()))


def _check_distances(table: Floats, cities: int) -> None:
    if table.shape != (cities, cities):
        raise ValueError(f"distances must be {cities} × {cities}, not {table.shape}.")
    np.fill_diagonal(table, 0)
    if (table < 0).any():
        raise ValueError(f"distances cannot be negative, but one is {table.min():g}.")
    for i, j in np.argwhere(table != table.T):
        if not np.isclose(table[i, j], table[j, i], rtol=1e-9, atol=0):
            raise ValueError(
                f"distances must be symmetric, but from {i} to {j} is {table[i, j]:g} "
                f"and back is {table[j, i]:g}."
            )
