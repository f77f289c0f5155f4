import numpy as np
from answers import assert_diagnoses
from scipy.spatial.distance import cdist
from scipy.stats import mannwhitneyu


def test_holm_by_hand():
    wrong = {
        "factor": [0.12, 0.8, 0.04, 0.16],
        "last step": [0.03 * 3, 0.2, 0.01 * 4, 0.04 * 2],
        "order of the table": [0.04, 0.09, 0.09, 0.2],
    }
    assert_diagnoses("holm_by_hand", np.array([9, 20, 4, 9]) / 100, wrong)


def test_igd():
    wrong = {
        "each found point": lambda ps, front: cdist(ps, front).min(axis=1).mean(),
        "added": lambda ps, front: cdist(ps, front).min(axis=0).sum(),
        "square root": lambda ps, front: cdist(ps, front, "sqeuclidean").min(axis=0).mean(),
        "nearest": lambda ps, front: cdist(ps, front).mean(),
    }
    assert_diagnoses("igd", lambda ps, front: cdist(ps, front).min(axis=0).mean(), wrong)


def test_effect_size():
    def by_ranks(a, b):
        return mannwhitneyu(a, b, method="asymptotic").statistic / len(a) / len(b)

    wrong = {
        "not as a loss": lambda a, b: np.greater.outer(a, b).mean(),
        "whole one": lambda a, b: 1 - np.less.outer(a, b).mean(),
        "b wins": lambda a, b: (1 - np.sign(np.subtract.outer(a, b)).mean()) / 2,
        "same place": lambda a, b: np.mean([(np.sign(x - y) + 1) / 2 for x, y in zip(a, b)]),
    }
    assert_diagnoses("effect_size", by_ranks, wrong)
