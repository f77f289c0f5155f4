import numpy as np
from answers import assert_diagnoses

import evolab as ev
from evolab.pareto import dominates


def test_shelf():
    wrong = {
        "extreme": [(10, 2), (5, 5), (2, 10)],
        "oldest": [(10, 2), (9, 3), (5, 5)],
        "takes its place": [(2, 10), (6, 6), (9, 3)],
    }
    assert_diagnoses("shelf", {(9, 3), (5, 5), (2, 10)}, wrong)


def with_arrays(pick=np.argmin, norm=2, spare=0):
    def fuc(members, newcomer, capacity):
        if (members <= newcomer).all(axis=1).any():
            return members
        kept = members[(members < newcomer).any(axis=1)]
        if len(kept) == capacity + spare:
            kept = np.delete(kept, pick(np.linalg.norm(kept - newcomer, norm, axis=1)), axis=0)
        return np.vstack([newcomer, kept])

    return fuc


def test_fuc():
    wrong = {
        "furthest": with_arrays(pick=np.argmax),
        "straight line": with_arrays(norm=1),
        "outgrown": with_arrays(spare=1),
    }
    last_of_the_nearest = with_arrays(pick=lambda d: np.flatnonzero(d == d.min())[-1])
    assert_diagnoses("fuc", last_of_the_nearest, wrong)


def test_a_right_fuc_decides_as_fpga_does():
    theirs = ev.check("fuc", with_arrays()).run()
    ours = ev.fpga(theirs.problem, population=30, archive=5, generations=40, seed=1)
    kinds = [step.kind for step in theirs]
    assert kinds == [step.kind for step in ours]
    assert {"rejected", "displaces", "accepted", "evicts"} <= set(kinds)


def test_coverage():
    wrong = {
        "counts once": lambda a, b: (a[:, None] <= b).all(axis=2).sum() / len(b),
        "equals it": lambda a, b: np.mean([any(dominates(p, q) for p in a) for q in b]),
        "other way": lambda a, b: (b[:, None] <= a).all(axis=2).any(axis=0).mean(),
    }
    assert_diagnoses("coverage", lambda a, b: (a[:, None] <= b).all(2).any(0).mean(), wrong)
