"""Ronald's cramping fitness: several solutions scored as one, for being good and far apart."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evolab.algorithms.parts.scale import Scale
from evolab.arrays import Array, Floats, read_only
from evolab.options import number_between
from evolab.pareto import INFEASIBLE
from evolab.problems.encodings import Encoding, Tours
from evolab.steps import Individual, Mark, Population
from evolab.words import count, listed, number


def three_places(value: float) -> str:
    """
    >>> three_places(0.7), three_places(0.00001234)
    ('0.700', '1.23e-05')
    """
    return f"{value:.3f}" if 0.01 <= value < 1e6 or value == 0 else number(value, 3)


def cramping_factors(distances: ArrayLike, d_f: float) -> Floats:
    """What each solution's quality is multiplied by: d_f when cramped, and 1 when far from all."""
    to_others = np.array(distances, dtype=float)
    np.fill_diagonal(to_others, 1)
    return np.asarray(d_f + (1 - d_f) * to_others.prod(axis=1))


def cramping_fitness(quality: ArrayLike, distances: ArrayLike, d_f: float) -> float:
    """The paper's equation, from each solution's quality and the table of distances between them.

    >>> round(cramping_fitness([1, 0.8], [[0, 0.5], [0.5, 0]], d_f=0.7), 6)
    0.765
    """
    contributions = np.asarray(quality) * cramping_factors(distances, d_f)
    return float(contributions.sum() / len(contributions))


class Terms(NamedTuple):
    """One member's fitness, taken apart."""

    parts: Population  # its solutions, each with its own objective
    quality: Floats
    distances: Floats
    d_f: float
    fitness: float
    own_distance: bool = False  # the user's, and not the encoding's

    @property
    def factors(self) -> Floats:
        return cramping_factors(self.distances, self.d_f)

    @property
    def member(self) -> Individual:
        objectives = tuple(self.parts.objectives[:, 0].tolist())
        return Individual(self.parts.solutions, objectives, (-self.fitness,))

    def marks(self) -> list[Mark]:
        return [
            Mark(f"series {k % 6}", part, f"solution {k + 1}") for k, part in enumerate(self.parts)
        ]

    def describe(self, encoding: Encoding) -> str:
        qualities = listed([three_places(quality) for quality in self.quality], 4)
        factors = listed([f"{factor:.3f}" for factor in self.factors], 4)
        infeasible = np.count_nonzero(self.parts.violations)
        if infeasible:
            violation = number(float(self.parts.violations.sum()))
            return f"{count(int(infeasible), 'infeasible solution')} and a violation of {violation}"
        if len(self.parts) != 2:
            return f"qualities {qualities} with factors {factors}"
        gap = self.distances[0, 1]
        apart = f"are {number(gap, 3)} of {encoding.whole} apart"
        if self.own_distance:
            apart = f"are {number(gap, 3)} apart by your measure"
        elif isinstance(encoding, Tours):
            apart = f"share {count(round((1 - gap) * encoding.size), 'edge')} of {encoding.size}"
        first, second = (f"{factor:.3f}" for factor in self.factors)
        factors = f"factor {first}" if first == second else f"factors {first} and {second}"
        return f"solutions of quality {qualities} that {apart} ({factors})"


@dataclass(frozen=True)
class Cramping:
    """Scores a group of solutions. `distance` and `fitness` may be a user's own."""

    scale: Scale
    d_f: float
    distance: Callable[[Array, Array], float] | None = None
    fitness: Callable[[Floats, Floats, float], float] | None = None

    def terms(self, parts: Population) -> Terms:
        quality = read_only(self.scale.fitness(parts.costs[:, 0]))
        distances = read_only(self._distances(parts.solutions))
        if parts.costs.max() >= INFEASIBLE:  # or a far-off infeasible solution would earn a reward
            fitness = -float(parts.violations.sum())
        elif self.fitness is None:
            fitness = cramping_fitness(quality, distances, self.d_f)
        else:
            answer = self.fitness(quality.copy(), distances.copy(), self.d_f)
            fitness = number_between("What fitness returns", answer, -np.inf, np.inf)
        return Terms(
            parts, quality, distances, self.d_f, fitness, own_distance=self.distance is not None
        )

    def _distances(self, solutions: Array) -> Floats:
        if self.distance is None:
            return self.scale.problem.encoding.distances(solutions)
        answers = [self.distance(a.copy(), b.copy()) for a in solutions for b in solutions]
        checked = [number_between("What distance returns", answer, 0, 1) for answer in answers]
        return np.reshape(checked, (len(solutions), -1))
