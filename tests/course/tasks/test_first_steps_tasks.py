import numpy as np
from answers import assert_diagnoses


def test_picnic_joy():
    wrong = {"first": (18, 10), "at home": (6 + 8, 4 + 1), "Only the packed": (24, 23)}
    assert_diagnoses("picnic_joy", (2 + 3 + 5, 9 + 7 + 2), wrong)


def test_swap():
    def by_indexing(order, i, j):
        mutant = order.copy()
        mutant[[i, j]] = order[[j, i]]
        return mutant

    def one_after_the_other(order, i, j):
        new = list(order)
        new[i] = new[j]
        new[j] = new[i]
        return new

    def reinserts(order, i, j):
        new = list(order)
        new.insert(j, new.pop(i))
        return new

    wrong = {
        "overwritten": one_after_the_other,
        "between": reinserts,
        "are positions": lambda order, i, j: [j if x == i else i if x == j else x for x in order],
    }
    assert_diagnoses("swap", by_indexing, wrong)


def test_fits():
    wrong = {
        "exactly full": lambda bits, weights, capacity: capacity - bits @ weights > 0,
        "Only the packed": lambda bits, weights, capacity: not weights.sum() > capacity,
        "together": lambda bits, ws, capacity: all(w <= capacity for b, w in zip(bits, ws) if b),
    }
    assert_diagnoses(
        "fits", lambda bits, ws, capacity: np.sum(ws[np.equal(bits, 1)]) <= capacity, wrong
    )
