"""TSPLIB's ways to measure between cities, each from one city to all of them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from evolab.arrays import Floats

TSPLIB_PI = 3.141592  # the published lengths depend on these two values
TSPLIB_EARTH_RADIUS = 6378.388
MEAN_EARTH_RADIUS = 6371.0088


class Metric(NamedTuple):
    coordinates: int
    measure: Callable[[Floats, Floats], Floats]
    to_whole: Callable[[Floats], Floats]

    def table(self, cities: Floats, rounded: bool) -> Floats:
        distances = np.zeros((len(cities), len(cities)))
        for i, city in enumerate(cities):
            with np.errstate(over="ignore"):  # TSP refuses infinite distances
                row = self.measure(city, cities[:i])
            distances[i, :i] = distances[:i, i] = self.to_whole(row) if rounded else row
        return distances


def nearest(lengths: Floats) -> Floats:
    """Halves go up, whereas NumPy would round 2.5 to 2."""
    return np.floor(lengths + 0.5)


def euclidean(city: Floats, others: Floats) -> Floats:
    return np.asarray(np.sqrt(((others - city) ** 2).sum(axis=1)))


def pseudo_euclidean(city: Floats, others: Floats) -> Floats:
    return np.asarray(np.sqrt(((others - city) ** 2).sum(axis=1) / 10))


def manhattan(city: Floats, others: Floats) -> Floats:
    return np.asarray(np.abs(others - city).sum(axis=1))


def maximum(city: Floats, others: Floats) -> Floats:
    return np.asarray(np.abs(others - city).max(axis=1))


def great_circle(city: Floats, others: Floats) -> Floats:
    """Kilometres between places given as (longitude, latitude) in decimal degrees."""
    return MEAN_EARTH_RADIUS * _angle(np.radians(city), np.radians(others))


def geographical(city: Floats, others: Floats) -> Floats:
    """The same, on TSPLIB's globe."""
    return TSPLIB_EARTH_RADIUS * _angle(city * TSPLIB_PI / 180, others * TSPLIB_PI / 180)


def _angle(city: Floats, others: Floats) -> Floats:
    east, north = np.sin((others - city).T / 2) ** 2
    haversine = north + np.cos(city[1]) * np.cos(others[:, 1]) * east
    return np.asarray(2 * np.arcsin(np.sqrt(haversine.clip(0, 1))))


def crystallography(*speeds: float) -> Callable[[Floats, Floats], Floats]:
    """The time three motors take to reach new angles. The first can turn either way round."""

    def measure(city: Floats, others: Floats) -> Floats:
        turns = np.abs(others - city)
        turns[:, 0] = np.minimum(turns[:, 0], np.abs(turns[:, 0] - 360))
        return np.asarray(100 * (turns / speeds).max(axis=1))

    return measure


GLOBE = Metric(2, great_circle, nearest)
METRICS = {
    "EUC_2D": Metric(2, euclidean, nearest),
    "EUC_3D": Metric(3, euclidean, nearest),
    "MAN_2D": Metric(2, manhattan, nearest),
    "MAN_3D": Metric(3, manhattan, nearest),
    "MAX_2D": Metric(2, maximum, nearest),
    "MAX_3D": Metric(3, maximum, nearest),
    "CEIL_2D": Metric(2, euclidean, np.ceil),
    "ATT": Metric(2, pseudo_euclidean, np.ceil),
    "GEO": Metric(2, geographical, lambda lengths: np.floor(lengths + 1)),
    "XRAY1": Metric(3, crystallography(1, 1, 1), nearest),
    "XRAY2": Metric(3, crystallography(1.25, 1.5, 1.15), nearest),
}
