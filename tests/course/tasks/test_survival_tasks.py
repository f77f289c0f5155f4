import numpy as np
from answers import assert_diagnoses

from evolab.indicators import hypervolume


def test_spea2_fitness():
    wrong = {
        "Those are the strengths": [2, 3, 1, 1, 0, 0],
        "counted": [0, 0, 2, 1, 4, 0],
        "everyone": [0, 0, 5, 3, 5, 0],
    }
    assert_diagnoses("spea2_fitness", (0, 0, 2 + 3, 3, 2 + 3 + 1 + 1, 0), wrong)


def test_tchebycheff():
    wrong = {
        "weighted sum": lambda p, w, z: w @ (p - z),
        "not the smallest": lambda p, w, z: min(w[k] * (p[k] - z[k]) for k in range(len(p))),
        "at zero": lambda p, w, z: max(x * y for x, y in zip(p, w)),
        "more than two": lambda p, w, z: max(w[0] * (p[0] - z[0]), w[1] * (p[1] - z[1])),
    }
    assert_diagnoses("tchebycheff", lambda p, w, z: np.linalg.norm(w * (z - p), np.inf), wrong)


def test_contributions():
    def by_leaving_out(front):
        corner = np.max(front, axis=0) + np.ptp(front, axis=0)
        rest = [hypervolume(np.delete(front, k, 0), corner) for k in range(1, len(front) - 1)]
        return [np.inf, *(hypervolume(front, corner) - volume for volume in rest), np.inf]

    def from_gaps(area, ends=np.inf):
        return lambda front: np.r_[ends, area(*abs(np.diff(front, axis=0)).T), ends]

    wrong = {
        "wrong side": from_gaps(lambda dx, dy: dx[:-1] * dy[1:]),
        "reach right": from_gaps(lambda dx, dy: (dx * dy)[:-1]),
        "reach up": from_gaps(lambda dx, dy: (dx * dy)[1:]),
        "infinity": from_gaps(lambda dx, dy: dx[1:] * dy[:-1], ends=0),
    }
    assert_diagnoses("contributions", by_leaving_out, wrong)
