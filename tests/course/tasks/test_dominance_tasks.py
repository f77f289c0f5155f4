import numpy as np
from answers import assert_diagnoses

from evolab.pareto import dominates


def test_hotel_ranks():
    wrong = {"counted": (0, 0, 2, 0, 0, 5), "not 1": [1, 1, 2, 1, 1, 3], "tie": [0, 0, 0, 0, 0, 1]}
    assert_diagnoses("hotel_ranks", np.array([0.0, 0, 1, 0, 0, 2]), wrong)


def test_dominates():
    wrong = {
        "Equal points": lambda a, b: (a <= b).all(),
        "ties are fine": lambda a, b: max(x - y for x, y in zip(a, b)) < 0,
        "maximising": lambda a, b: (a >= b).all() and (a > b).any(),
        "dictionary": lambda a, b: a <= b and a != b,
    }
    assert_diagnoses("dominates", lambda a, b: (a - b).max() <= 0 and (a - b).min() < 0, wrong)


def test_hypervolume():
    def upright_strips(points, reference):
        points = points[(points < reference).all(axis=1)]
        points = points[points[:, 0].argsort()]
        widths = np.diff(points[:, 0], append=reference[0])
        return widths @ (reference[1] - np.minimum.accumulate(points[:, 1]))

    def keeps_dominated(points, reference):
        points = sorted(p for p in points if p[0] < reference[0] and p[1] < reference[1])
        rights = [x for x, _ in points[1:]] + [reference[0]]
        return sum((right - x) * (reference[1] - y) for (x, y), right in zip(points, rights))

    def ignores_the_reference(points, reference):
        area, lowest = 0, None
        for x, y in sorted(points):
            if lowest is None or y < lowest:
                area += (reference[0] - x) * ((reference[1] if lowest is None else lowest) - y)
                lowest = y
        return area

    wrong = {
        "overlap": lambda points, reference: np.maximum(reference - points, 0).prod(axis=1).sum(),
        "dominated point": keeps_dominated,
        "past the reference": ignores_the_reference,
    }
    assert_diagnoses("hypervolume", upright_strips, wrong)


def test_nondominated():
    wrong = {
        "after it": lambda ps: [not any(dominates(q, p) for q in ps[i:]) for i, p in enumerate(ps)],
        "before it": lambda ps: [
            not any(dominates(q, p) for q in ps[:i]) for i, p in enumerate(ps)
        ],
        "who dominates": lambda ps: [all(not dominates(p, q) for q in ps) for p in ps],
    }
    assert_diagnoses(
        "nondominated", lambda ps: (sum(dominates(q, p) for q in ps) == 0 for p in ps), wrong
    )
