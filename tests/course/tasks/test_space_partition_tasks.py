from math import dist

import numpy as np
from answers import assert_diagnoses


def test_survivors():
    wrong = {
        "no longer": [0.5],
        "sorting": (0.62, 0.47, 0.35),
        "only the last": [0.35, 0.47, 0.5, 0.62],
    }
    assert_diagnoses("survivors", {0.62, 0.35, 0.5}, wrong)


def test_thin():
    def by_index(solutions, threshold):
        rows = [0]
        for k in range(1, len(solutions)):
            if np.linalg.norm(solutions[rows] - solutions[k], axis=1).min() >= threshold:
                rows.append(k)
        return np.isin(range(len(solutions)), rows)

    def remembers_the_dropped(solutions, threshold):
        seen = []
        for x in solutions:
            yield not [y for y in seen if dist(x, y) < threshold]
            seen.append(x)

    def drops_both(solutions, threshold):
        gaps = np.linalg.norm(solutions[:, None] - solutions, axis=2)
        np.fill_diagonal(gaps, np.inf)
        return gaps.min(axis=1) >= threshold

    wrong = {
        "no longer counts": remembers_the_dropped,
        "both of a close pair": drops_both,
        "exactly at": lambda s, t: by_index(s, np.nextafter(t, np.inf)),
        "True means kept": lambda s, t: ~by_index(s, t),
    }
    assert_diagnoses("thin", by_index, wrong)


def test_nearest():
    wrong = {
        "objective space": lambda m, new: min(range(len(m)), key=lambda k: dist(m[k][0], new[0])),
        "Both ends": lambda m, new: np.argmin([dist(f, new[1]) for f, _ in m]),
        "furthest": lambda m, new: max(range(len(m)), key=lambda k: dist(m[k][1], new[1])),
    }
    assert_diagnoses(
        "nearest",
        lambda m, new: np.argmin([((np.array(x) - new[1]) ** 2).sum() for _, x in m]),
        wrong,
    )
