from itertools import accumulate

import numpy as np
from answers import assert_diagnoses

import evolab as ev
from evolab.pareto import dominates


def test_crossed_by_hand():
    wrong = {
        "take turns": (3, 4, 0, 2, 6, 1, 5),
        "position 0": (0, 6, 3, 2, 1, 4, 5),
        "That is the first": (3, 6, 0, 5, 1, 4, 2),
    }
    assert_diagnoses("crossed_by_hand", (3, 4, 0, 5, 6, 1, 2), wrong)


def cycles(first, second):
    onward, found = dict(zip(first, second)), []
    for item in first:
        if not any(item in cycle for cycle in found):
            found.append([item])
            while (item := onward[item]) not in found[-1]:
                found[-1].append(item)
    return found


def keeping(choose):
    def crossover(first, second):
        kept = {item for cycle in choose(cycles(first, second)) for item in cycle}
        return tuple(a if a in kept else b for a, b in zip(first, second))

    return crossover


def test_cycle_crossover():
    wrong = {
        "take turns": keeping(lambda found: found[:1]),
        "position 0": keeping(lambda found: found[1::2]),
        "agree": keeping(lambda found: [cycle for cycle in found if len(cycle) > 1][::2]),
    }
    assert_diagnoses("cycle_crossover", keeping(lambda found: found[::2]), wrong)


def rules(record=np.less, twin=lambda wins, seen: wins and seen):
    def replacement(child, first, second, best_so_far, members):
        one, two = dominates(child, first), dominates(child, second)
        table = {
            "new best": record(child, best_so_far).any(),
            "duplicate": twin(one or two, (members == child).all(axis=1).any()),
            "dominates first parent": one,
            "dominates second parent": two,
        }
        return next((kind for kind, applies in table.items() if applies), "not better")

    return replacement


def test_replacement():
    wrong = {
        "Equalling": rules(record=np.less_equal),
        "any one objective": rules(record=lambda child, best: (child < best).all()),
        "still dies": rules(twin=lambda wins, seen: False),
        "would replace": rules(twin=lambda wins, seen: seen),
    }
    assert_diagnoses("replacement", rules(), wrong)


def test_a_right_replacement_decides_as_seamo_does():
    theirs = ev.check("replacement", rules()).run()
    ours = ev.seamo(theirs.problem, population=20, generations=50, seed=1)
    assert [step.kind for step in theirs] == [step.kind for step in ours]


def test_decode():
    def skips(order, weights, capacity):
        for item in order:
            if weights[item] <= capacity:
                capacity -= weights[item]
                yield item

    def notices_too_late(order, weights, capacity):
        loads = accumulate((weights[item] for item in order), initial=0)
        return [item for item, load in zip(order, loads) if load <= capacity]

    wrong = {
        "skip": skips,
        "exactly": lambda order, weights, capacity: order[weights[order].cumsum() < capacity],
        "stay out": notices_too_late,
    }
    assert_diagnoses("decode", lambda order, ws, c: set(order[ws[order].cumsum() <= c]), wrong)
