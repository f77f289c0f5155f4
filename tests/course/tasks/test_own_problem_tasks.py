import numpy as np
from answers import assert_diagnoses

from evolab.pareto import dominates


def test_bridge_ranks():
    wrong = {
        "ignored": [2, 0, 2, 1, 3],
        "Room to spare": [1, 3, 1, 0, 2],
        "smaller total": [0, 2, 0, 3, 1],
        "not all alike": [0, 2, 0, 2, 1],
    }
    assert_diagnoses("bridge_ranks", np.array([0, 3, 0, 2, 1]), wrong)


def test_constraint_dominates():
    def rule_by_rule(a, va, b, vb):
        if va > 0 and vb > 0:
            return vb > va
        if va > 0 or vb > 0:
            return va == 0
        return (a <= b).all() and (a < b).any()

    def forgets_the_second_rule(a, va, b, vb):
        if va > 0:
            return False
        return True if vb > 0 else dominates(a, b)

    wrong = {
        "can dominate too": forgets_the_second_rule,
        "same amount": lambda a, va, b, vb: va < vb or (va == vb and dominates(a, b)),
        "one more objective": lambda a, va, b, vb: dominates(np.append(a, va), np.append(b, vb)),
        "ordinary dominance": lambda a, va, b, vb: vb - va > 0,
    }
    assert_diagnoses("constraint_dominates", rule_by_rule, wrong)


def test_violation():
    wrong = {
        "cancel": lambda values: np.sum(values).clip(0),
        "its size": lambda values: np.abs(values).sum(),
        "only the worst": lambda values: values.clip(0).max(),
        "counting": lambda values: len([v for v in values if v > 0]),
    }
    assert_diagnoses("violation", lambda values: values[values > 0].sum(), wrong)
