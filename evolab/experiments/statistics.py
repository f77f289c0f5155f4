"""Is a difference between two sets of runs more than luck, and is it large?"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats, Indices

MOST_COUNTED = 120  # runs in both groups; past that, the normal approximation is close enough


def effect_size(a: ArrayLike, b: ArrayLike) -> float:
    """Vargha and Delaney's A: the chance that a value of `a` is above one of `b`. A tie counts half.

    >>> effect_size([2, 3], [1, 2])
    0.875
    """
    column = np.asarray(a)[:, None]
    row = np.asarray(b)
    return float(np.mean((column > row) + (column == row) / 2))


def rank_test(a: ArrayLike, b: ArrayLike) -> float:
    """The p-value of the two-sided Mann-Whitney test.

    It is the share of all ways to deal the scores into two such groups that are at least as lopsided.

    >>> rank_test([1, 1, 1], [0, 0, 0])
    0.1
    """
    scores = np.append(a, b)
    if len(np.unique(scores)) == 1:
        return 1.0
    if len(scores) > MOST_COUNTED:
        from scipy.stats import mannwhitneyu

        return float(mannwhitneyu(a, b, method="asymptotic").pvalue)
    in_order = np.sort(scores)
    # Doubled, since ties share ranks such as 2.5.
    ranks = in_order.searchsorted(scores, "left") + in_order.searchsorted(scores, "right") + 1
    size = np.size(a)
    deals = deals_by_sum(ranks, size)
    even = size * (len(scores) + 1)
    lopsided = abs(np.arange(len(deals)) - even) >= abs(ranks[:size].sum() - even)
    return float(deals[lopsided].sum() / deals.sum())


def deals_by_sum(ranks: Indices, size: int) -> Floats:
    """For each sum, how many ways there are to choose `size` of the ranks that add up to it.

    SciPy's exact method does not allow for ties, and its permutation method lists every deal.
    """
    ways = np.zeros((size + 1, ranks.sum() + 1))
    ways[0, 0] = 1
    for rank in ranks:
        ways[1:, rank:] += ways[:-1, :-rank].copy()
    return np.asarray(ways[size])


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
