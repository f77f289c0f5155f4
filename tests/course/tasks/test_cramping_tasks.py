from itertools import pairwise
from math import dist

import numpy as np
from answers import assert_diagnoses


def test_pair_fitness():
    def factor(distance):
        return 0.6 + 0.4 * distance

    wrong = {
        "the sum": 1.6 * factor(3 / 8),
        "in common": 0.8 * factor(5 / 8),
        "number of cities": 0.8 * factor(3),
        "back to the first": 0.8 * factor(2 / 8),
        "always kept": 0.8 * (0.4 + 0.6 * 3 / 8),
    }
    assert_diagnoses("pair_fitness", 0.8 * factor(3 / 8), wrong)


def test_edge_distance():
    def steps_in_b(a, b):
        """For each edge of a, how far along b its second city is from its first."""
        return [(b.index(a[k]) - b.index(a[k - 1])) % len(a) for k in range(len(a))]

    def missing(a, b):
        return sum(step not in (1, len(a) - 1) for step in steps_in_b(a, b))

    def never_returns(a, b):
        return sum(abs(b.index(x) - b.index(y)) > 1 for x, y in pairwise(a)) / len(a)

    wrong = {
        "no direction": lambda a, b: sum(step != 1 for step in steps_in_b(a, b)) / len(a),
        "back to the first": never_returns,
        "Divide": missing,
        "positions": lambda a, b: sum(x != y for x, y in zip(a, b)) / len(a),
    }
    assert_diagnoses("edge_distance", lambda a, b: missing(a, b) / len(a), wrong)


def test_cramping_fitness():
    def apart(d):
        return (d + np.eye(len(d))).prod(axis=0)

    wrong = {
        "to itself": lambda q, d, d_f: (q * (d_f + (1 - d_f) * d.prod(axis=1))).mean(),
        "the sum": lambda q, d, d_f: q @ (d_f + (1 - d_f) * apart(d)),
        "always kept": lambda q, d, d_f: (q * (1 - d_f + d_f * apart(d))).mean(),
        "adding": lambda q, d, d_f: (q * (d_f + (1 - d_f) * d.sum(axis=1))).mean(),
    }
    assert_diagnoses(
        "cramping_fitness",
        lambda q, d, d_f: d_f * q.mean() + (1 - d_f) * (q * apart(d)).mean(),
        wrong,
    )


def test_tour_length():
    def one_way(cities, tour):
        return np.hypot(*np.diff(cities[tour], axis=0).T).sum()

    wrong = {
        "need not be city 0": lambda c, t: one_way(c, t) + dist(c[t[-1]], c[0]),
        "Do not forget": one_way,
        "order of the tour": lambda c, t: sum(dist(c[k - 1], c[k]) for k in t),
    }
    assert_diagnoses("tour_length", lambda c, t: one_way(c, t) + dist(c[t[-1]], c[t[0]]), wrong)
