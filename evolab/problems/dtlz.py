"""Test problems with any number of objectives, all minimised.

Kalyanmoy Deb, Lothar Thiele, Marco Laumanns and Eckart Zitzler, "Scalable Test Problems for
Evolutionary Multiobjective Optimization". The first variables, one fewer than the objectives, give
a solution's place along the front. The rest give g, how far it is behind the front.
"""

from functools import partial
from itertools import product

import numpy as np

from evolab.arrays import Floats, divisions_within, simplex_grid
from evolab.options import one_of, whole_number
from evolab.problems.named import WithFront

MOST_OBJECTIVES = 15
USUAL_DISTANCE_VARIABLES = {1: 5, 2: 10, 3: 10, 4: 10, 5: 10, 6: 10, 7: 20}
DTLZ7_REGIONS = (0, 0.2514118360), (0.6316265307, 0.8594008566)  # of each place variable


def dtlz(number: int, *, objectives: int = 3, variables: int | None = None) -> "DTLZ":
    """1 (a plane, rugged), 2 (a sphere), 3 (rugged), 4 (uneven), 5 and 6 (a curve) or 7 (broken).

    >>> dtlz(1, objectives=2, variables=2).evaluate([0.2, 0.5]).tolist()
    [0.1, 0.4]
    """
    one_of("number", number, list(USUAL_DISTANCE_VARIABLES))
    objectives = whole_number("objectives", objectives, least=2, most=MOST_OBJECTIVES)
    name = f"dtlz({number}, objectives={objectives}"
    if variables is None:
        return DTLZ(
            f"{name})", number, objectives, objectives - 1 + USUAL_DISTANCE_VARIABLES[number]
        )
    variables = whole_number("variables", variables, least=objectives, most=1000)
    return DTLZ(f"{name}, variables={variables})", number, objectives, variables)


class DTLZ(WithFront):
    def __init__(self, name: str, number: int, objectives: int, variables: int) -> None:
        function = partial(dtlz_objectives, number=number, objectives=objectives)
        names = [f"f{k + 1}" for k in range(objectives)]
        super().__init__(name, function, np.zeros(variables), 1, objective_names=names)
        self.number = number
        # With more objectives, the front of 5 and 6 reaches beyond the curve that was intended.
        self._front_is_known = number not in (5, 6) or objectives <= 3

    def known_front(self) -> Floats | None:
        return super().known_front() if self._front_is_known and len(self.signs) <= 3 else None

    def _front(self, points: int) -> Floats:
        objectives = len(self.signs)
        if not self._front_is_known:
            raise ValueError(f"The front of DTLZ{self.number} is known for up to 3 objectives.")
        if self.number == 7:
            return broken(places_of_dtlz7(objectives - 1, points), g=np.ones(1))
        if self.number in (5, 6):
            places = np.full((points, objectives - 1), 0.5)
            places[:, 0] = np.linspace(0, 1, points)
            return sphere(places)
        divisions = max(divisions_within(points, objectives), 1)
        grid = simplex_grid(objectives, divisions)[:points]
        if self.number == 1:
            return grid / 2
        return np.asarray(grid / np.linalg.norm(grid, axis=1, keepdims=True))


def dtlz_objectives(x: Floats, number: int, objectives: int) -> Floats:
    place, rest = np.hsplit(x, [objectives - 1])
    if number == 7:
        return broken(place, g=1 + 9 * rest.mean(axis=1))
    if number in (1, 3):
        g = 100 * (1 + (rest - 0.5) ** 2 - np.cos(20 * np.pi * (rest - 0.5))).sum(axis=1)
    elif number == 6:
        g = (rest**0.1).sum(axis=1)
    else:
        g = ((rest - 0.5) ** 2).sum(axis=1)
    size = 1 + g[:, None]
    if number == 1:
        return np.asarray(size * shared_out(place, 1 - place) / 2)
    if number == 4:
        place = place**100
    if number in (5, 6):  # as g falls, all angles but the first close in on 45 degrees
        place = np.hstack([place[:, :1], (0.5 + g[:, None] * place[:, 1:]) / size])
    return np.asarray(size * sphere(place))


def sphere(place: Floats) -> Floats:
    angles = place * np.pi / 2
    return shared_out(np.cos(angles), np.sin(angles))


def shared_out(passed_on: Floats, taken: Floats) -> Floats:
    """From the last objective to the first, each takes a factor of what the others passed on."""
    ones = np.ones((len(taken), 1))
    left = np.hstack([ones, passed_on]).cumprod(axis=1)
    return np.asarray(left * np.hstack([taken, ones]))[:, ::-1]


def broken(place: Floats, g: Floats) -> Floats:
    waves = (place * (1 + np.sin(3 * np.pi * place))).sum(axis=1)
    return np.column_stack([place, (1 + g) * (place.shape[1] + 1) - waves])


def places_of_dtlz7(variables: int, points: int) -> Floats:
    (_, gap_begins), (gap_ends, end) = DTLZ7_REGIONS
    gap = gap_ends - gap_begins
    steps = np.linspace(0, end - gap, max(int(points ** (1 / variables) + 1e-9), 1))
    values = np.where(steps > gap_begins, steps + gap, steps)
    return np.array(list(product(values, repeat=variables)))
