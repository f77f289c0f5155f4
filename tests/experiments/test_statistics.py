from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import mannwhitneyu

from evolab.experiments.statistics import effect_size, rank_test

few_scores = st.lists(st.sampled_from([0, 1, 2, 3.5, np.inf]), min_size=1, max_size=5)


@given(few_scores, few_scores)
def test_the_p_value_is_the_share_of_deals_that_are_as_lopsided(a, b):
    scores = np.array(a + b)
    deals = [list(deal) for deal in combinations(range(len(scores)), len(a))]
    leans = [abs(effect_size(scores[deal], np.delete(scores, deal)) - 0.5) for deal in deals]
    assert rank_test(a, b) == pytest.approx(np.mean(np.array(leans) >= leans[0] - 1e-12))


def test_groups_that_are_wholly_apart():
    assert rank_test([1, 1, 1], [0, 0, 0]) == pytest.approx(2 / 20)
    assert rank_test(range(10), range(10, 20)) == pytest.approx(2 / 184_756)


@pytest.mark.parametrize("size", [30, 60])
def test_large_groups_agree_with_scipys_exact_method(size):
    a, b = np.random.default_rng(size).normal([[0], [0.4]], size=(2, size))
    expected = mannwhitneyu(a, b, method="exact").pvalue
    assert rank_test(a, b) == pytest.approx(expected, rel=1e-9)


def test_past_the_limit_the_normal_approximation_takes_over():
    a, b = np.arange(61), np.arange(61) + 4.5
    assert rank_test(a, b) == pytest.approx(mannwhitneyu(a, b, method="exact").pvalue, rel=0.01)
