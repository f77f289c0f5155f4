import numpy as np
from answers import assert_diagnoses


def test_shared_fitness():
    wrong = {
        "Those are the niche counts": [2, 2.25, 1.75, 1],
        "not a whole 1": [0.33, 0.3, 0.12, 0.6],
        "for itself": [1, 0.72, 0.47, 0.6],
    }
    assert_diagnoses("shared_fitness", (1 / 2, 0.9 / 2.25, 0.35 / 1.75, 0.6), wrong)


def test_niche_counts():
    wrong = {
        "twice": lambda table, r: [1 + sum(1 - d / r for d in row if d < r) for row in table],
        "beyond": lambda table, r: [sum(1 - d / r for d in row) for row in table],
        "not a whole 1": lambda table, r: [len([d for d in row if d < r]) for row in table],
        "distance 0 is still": lambda table, r: [
            1 + sum(1 - d / r for d in row if 0 < d < r) for row in table
        ],
    }
    assert_diagnoses("niche_counts", lambda d, r: (r - d).clip(0).sum(axis=0) / r, wrong)


def test_derating_factor():
    wrong = {
        "raises it": lambda d, r: np.prod(d / r) ** 2,
        "not the product": lambda d, r: min(1, np.prod(d / r)) ** 2,
        "only the nearest": lambda d, r: (min([r, *d]) / r) ** 2,
        "square": lambda d, r: np.prod(d[d < r] / r),
    }
    assert_diagnoses("derating_factor", lambda d, r: np.prod(d[d < r] / r) ** 2, wrong)
