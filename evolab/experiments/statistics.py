"""Is a difference between two sets of runs more than luck, and is it large?"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike


def effect_size(a: ArrayLike, b: ArrayLike) -> float:
    """Vargha and Delaney's A: the chance that a value of `a` is above one of `b`. A tie counts half.

    >>> effect_size([2, 3], [1, 2])
    0.875
    """
    column = np.asarray(a)[:, None]
    row = np.asarray(b)
    return float(np.mean((column > row) + (column == row) / 2))


def rank_test(a: ArrayLike, b: ArrayLike) -> float:
    """The p-value of the two-sided Mann-Whitney U test."""
    from scipy.stats import mannwhitneyu

    return 1.0 if len(np.unique(np.append(a, b))) == 1 else float(mannwhitneyu(a, b).pvalue)


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's correction: with many tests, some small p-values are bound to turn up by luck.

    >>> holm([0.04, 0.01, 0.03])
    [0.06, 0.03, 0.06]
    """
    corrected = [0.0] * len(p_values)
    highest = 0.0
    for place, test in enumerate(np.argsort(p_values)):
        corrected[test] = highest = max(highest, min(1.0, (len(p_values) - place) * p_values[test]))
    return corrected
