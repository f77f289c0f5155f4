"""Variation of real numbers. Each takes one solution, or a table with one in each row."""

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats, Random
from evolab.problems.encodings import Reals, only_for

CROSSOVER_ETA = 15
MUTATION_ETA = 20


@only_for(Reals)
def simulated_binary_crossover(
    first: Floats, second: Floats, rng: Random, *, eta: float = CROSSOVER_ETA
) -> Floats:
    """Deb and Agrawal's SBX. Half the genes stay the first parent's; the rest land near either's.

    How near is in proportion to the parents' own distance, and nearer for a larger `eta`.
    """
    child = np.array(first, dtype=float)
    luck, choice = rng.random((2, child.size))
    genes = (choice < 0.5).nonzero()[0]
    spread = spreads(luck.take(genes), choice.take(genes), eta)
    child.put(
        genes, spread_about(child.take(genes), np.full(child.shape, second).take(genes), spread)
    )
    return child


def spreads(luck: Floats, choice: Floats, eta: float) -> Floats:
    """Where each crossed gene lands, on a scale with the first parent at 1 and the second at -1."""
    odds = np.minimum(luck, 0.5) / np.minimum(1 - luck, 0.5)  # 2u up to u = ½, then 1 / (2 - 2u)
    return np.asarray(np.copysign(odds ** (1 / (eta + 1)), choice - 0.25))


def spread_about(first: Floats, second: Floats, spread: Floats) -> Floats:
    return (first + second + spread * (first - second)) / 2


def spread_density(spread: Floats, eta: float) -> Floats:
    """How likely SBX is to land this far from the parents' middle, where each parent is at 1."""
    inside = np.minimum(spread, 1) ** eta
    outside = np.maximum(spread, 1) ** -(eta + 2.0)
    return np.asarray((eta + 1) / 2 * inside * outside)


@only_for(Reals)
def polynomial_mutation(
    solution: Floats, rng: Random, *, span: ArrayLike, rate: float, eta: float = MUTATION_ETA
) -> Floats:
    """With chance `rate`, a gene moves by a share of its `span`, usually a small one."""
    mutant = np.array(solution, dtype=float)
    genes = (rng.random(mutant.shape) < rate).ravel().nonzero()[0]
    spans = np.full(mutant.shape[-1], span).take(genes % mutant.shape[-1])
    mutant.flat[genes] += shifts(rng.random(len(genes)), eta) * spans
    return mutant


def shifts(luck: Floats, eta: float) -> Floats:
    """How far each mutated gene moves, as a share of its span: between -1 and 1, and mostly near 0."""
    centred = 2 * luck - 1
    return np.asarray(np.copysign(1 - abs(centred) ** (1 / (eta + 1)), centred))


def shift_density(share: Floats, eta: float) -> Floats:
    """How likely a polynomial mutation is to move a gene by this share of its span."""
    return np.asarray((eta + 1) / 2 * (1 - abs(share)) ** eta)


@only_for(Reals)
def gaussian_mutation(
    solution: Floats, rng: Random, *, sigma: float | Floats, rate: float
) -> Floats:
    """With chance `rate`, a gene gets normal noise with standard deviation `sigma`."""
    shape = np.shape(solution)
    return np.asarray(solution + (rng.random(shape) < rate) * rng.normal(size=shape) * sigma)
