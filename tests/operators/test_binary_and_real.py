import numpy as np
import pytest

from evolab import operators
from evolab.operators import real

ROWS = 40_000


def test_one_point_crossover_cuts_once_and_anywhere_inside():
    zeros, ones = np.zeros((500, 5), bool), np.ones((500, 5), bool)
    children = operators.one_point_crossover(zeros, ones, np.random.default_rng(1))
    assert {"".join(map(str, row * 1)) for row in children} == {"01111", "00111", "00011", "00001"}


def test_bits_flip_and_mix_at_their_rates():
    zeros, rng = np.zeros((ROWS, 5), bool), np.random.default_rng(1)
    flipped = operators.bit_flip_mutation(zeros, rng, rate=0.1)
    assert flipped.mean(axis=0) == pytest.approx(0.1, abs=0.01) and not zeros.any()
    assert operators.uniform_crossover(zeros, ~zeros, rng).mean(axis=0) == pytest.approx(
        0.5, abs=0.01
    )


def test_sbx_has_its_published_distribution():
    first = np.ones((ROWS, 1))
    children = operators.simulated_binary_crossover(first, -first, np.random.default_rng(1), eta=2)
    crossed = children[children != 1]
    assert [len(crossed) / ROWS, np.mean(crossed > 0)] == pytest.approx([0.5, 0.5], abs=0.01)
    for spread, share in (0.8, 0.8**3 / 2), (1.5, 1 - 1.5**-3 / 2):
        assert np.mean(abs(crossed) < spread) == pytest.approx(share, abs=0.01)


def test_real_mutations_have_their_published_distributions():
    zeros, rng = np.zeros((ROWS, 2)), np.random.default_rng(1)
    moves = operators.polynomial_mutation(zeros, rng, span=[1, 10], rate=0.5, eta=5) / [1, 10]
    assert np.mean(moves < -0.1, axis=0) == pytest.approx(0.5 * 0.9**6 / 2, abs=0.01)
    noise = operators.gaussian_mutation(zeros, rng, sigma=2, rate=0.25)
    assert noise.var() == pytest.approx(1, abs=0.05)


def test_the_curves_that_are_drawn_are_where_the_genes_land():
    rng = np.random.default_rng(1)
    ones = np.ones(200_000)
    crossed = real.simulated_binary_crossover(ones, -ones, rng, eta=3)
    mutated = real.polynomial_mutation(0 * ones, rng, span=1, rate=1, eta=5)
    for sample, density, eta, reach in [
        (abs(crossed[crossed != 1]), real.spread_density, 3, (0, 3)),
        (mutated, real.shift_density, 5, (-1, 1)),
    ]:
        sizes, edges = np.histogram(sample, 60, reach)
        expected = density((edges[1:] + edges[:-1]) / 2, eta) * np.diff(edges)
        assert abs(sizes / len(sample) - expected).max() < 0.003
