from itertools import pairwise

import numpy as np
import pytest
from obvious import slow_dominates

import evolab as ev
from evolab.problems import Knapsack

PROBLEM = Knapsack.random(25, 2, seed=1)


def children(run):
    """Each child's step, with the negated objectives of the population before it."""
    for before, step in pairwise(run):
        if step.kind != "generation":
            yield step, [tuple(row) for row in -before.objectives]


@pytest.mark.parametrize(("objectives", "population"), [(1, 8), (2, 12), (3, 6), (4, 5)])
def test_every_fate_follows_the_papers_figure(objectives, population):
    problem, kinds = Knapsack.random(25, objectives, seed=2), set()
    for seed in range(4):
        run = ev.seamo(problem, population=population, generations=40, seed=seed)
        for step, members in children(run):
            child, (first, second) = tuple(-np.array(step.child.objectives)), step.parent_slots
            best = np.min(members, axis=0)
            if (child < best).any():
                expected = "new best"
            elif slow_dominates(child, members[first]):
                expected = "duplicate" if child in members else "dominates first parent"
            elif slow_dominates(child, members[second]):
                expected = "duplicate" if child in members else "dominates second parent"
            else:
                expected = "not better"
            assert step.kind == expected and first != second
            slots = {"dominates first parent": first, "dominates second parent": second}
            if expected != "new best":
                assert step.replaced == slots.get(expected)
            if step.replaced is not None:
                members[step.replaced] = child
            assert np.array_equal(-step.objectives, members)
            assert np.array_equal(np.min(members, axis=0), np.minimum(best, child))
            assert step.child.describe() in step.explain()
            kinds.add(step.kind)
    assert len(kinds) == 5


def test_a_new_best_goes_elsewhere_when_both_parents_hold_records():
    problem = Knapsack.random(60, 4, seed=1)
    steps = (
        s for seed in range(10) for s in ev.seamo(problem, population=5, generations=30, seed=seed)
    )
    step = next(s for s in steps if s.kind == "new best" and s.replaced not in s.parent_slots)
    assert f"replaces member {step.replaced}" in step.explain()


@pytest.mark.parametrize(
    ("switch", "kind"),
    [
        ("keep_new_best", "new best"),
        ("replace_first_parent", "dominates first parent"),
        ("replace_second_parent", "dominates second parent"),
        ("delete_duplicates", "duplicate"),
        ("elitist", "not better"),
    ],
)
def test_each_rule_can_be_switched_off(switch, kind):
    def kinds(on):
        run = ev.seamo(PROBLEM, population=12, generations=60, seed=1, **{switch: on})
        return {step.kind for step in run if step.explain()}

    assert kind in kinds(True) and kind not in kinds(False)


def test_each_member_is_first_parent_once_a_generation():
    run = ev.seamo(PROBLEM, population=7, generations=2, seed=1)
    assert [step.parent_slots[0] for step, _ in children(run)] == [*range(7), *range(7)]


def test_patience_stops_after_exactly_that_many_idle_generations():
    run = ev.seamo(PROBLEM, population=6, generations=10_000, seed=1, patience=8)
    ends = [step for step in run if step.kind == "generation"]
    busy = "".join("x" if step.replacements else "." for step in ends)
    assert busy.index("." * 8) == len(busy) - 8
    assert ev.run(run).generations == len(ends) and "stop" in ends[-1].explain()


def test_it_finds_the_exact_front_of_a_small_instance():
    problem = Knapsack.random(10, 2, seed=3)
    result = ev.run(ev.seamo(problem, population=60, generations=150, seed=1))
    assert np.array_equal(result.objectives, problem.exact_front())
