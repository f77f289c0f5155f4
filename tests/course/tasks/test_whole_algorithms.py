"""The tasks that are judged by behaviour: named faults, and every mutant that breaks the statement."""

import ast
import inspect
import textwrap

import numpy as np
import pytest
from obvious import slow_dominates

import evolab as ev
from evolab.course.checking.mutants import mutations
from evolab.course.checking.source import Source
from evolab.course.checking.trial import Watch
from evolab.course.tasks import TASKS
from exercises import run_cell, solution_of

# The library's are quicker than the model solution's own parts, and do the same.
QUICK = {"ranks": lambda points: ev.pareto.ranks(points).tolist()}


def edited(task, old, new):
    solution = solution_of(task)
    source = textwrap.dedent(inspect.getsource(solution))
    assert old in source
    names = solution.__globals__ | QUICK
    run_cell(source.replace(old, new), names, f"<{task}: {new}>")
    return names[task]


@pytest.mark.parametrize(
    ("task", "old", "new", "words"),
    [
        ("evolve", "spent + size <= budget", "spent < budget", "overruns the budget"),
        ("evolve", "spent + size <= budget", "spent + size <= budget / 3", "stops too soon"),
        ("evolve", "np.argsort(scores)[-size:]", "range(size, 2 * size)", "no elitism"),
        ("evolve", "< 1 / n", "< 0", "no mutation"),
        ("evolve", "< 1 / n", "< 0.4", "little better than a guess"),
        ("evolve", "parent()[:cut] + parent()[cut:]", "parent()", "no crossover"),
        ("evolve", "[-size:]", "[-size + 1 :]", "keep its size"),
        ("evolve", "yield population", "return population", "Use `yield"),
        ("evolve", "1 - bit if", "1 if", "only one way"),
        ("evolve", "    yield population", "yield population", "inside the loop"),
        ("evolve", "rng.random() <", "np.random.random() <", "does not come from `rng`"),
        ("evolve", "[-size:]", "[:size]", "worst survive"),
        ("evolve", "1 - bit if", "2 - bit if", "each 0 or 1"),
        ("nsga2", "budget // size - 1", "budget // size", "overruns the budget"),
        ("nsga2", "sorted(range(len(pool)),", "sorted(range(size, len(pool)),", "no elitism"),
        ("nsga2", "(rank[k], -room[k])", "(rank[k], room[k])", "loses the extremes"),
        ("nsga2", "(rank[k], -room[k])", "(rank[k], room[k] < np.inf, rng.random())", "spread out"),
        ("nsga2", "(rank[k], -room[k])", "(-room[k], rank[k])", "does not go by rank"),
        ("nsga2", "tournament(i, j, rank, room)", "i", "not chosen by tournaments"),
        ("nsga2", "crossover(population[i], population[j], rng)", "population[i]", "no crossover"),
        ("nsga2", "+ noise", "+ 0 * noise", "no mutation"),
        ("nsga2", "np.clip(child, 0, 1)", "child", "out of bounds"),
        ("crossover", "min(max(gene, 0), 1)", "gene", "out of bounds"),
        ("crossover", "* beta *", "* min(beta, 1) *", "only shrink"),
        ("crossover", "* beta *", "*", "only copies"),
        ("crossover", "(p - q) / 2", "0.1", "do not shrink"),
        ("crossover", "rng.choice([-1, 1])", "1", "lopsided"),
    ],
)
def test_what_is_missing_is_named(task, old, new, words):
    feedback = ev.check(task, edited(task, old, new))
    assert not feedback and words in feedback.diagnosis, feedback


def test_a_whole_algorithm_plays_with_the_students_own_code_lit():
    player = ev.check("evolve", solution_of("evolve")).play()
    player.seek(30)
    python = player.frame["python"]
    assert [python["lines"][k].strip() for k in python["lit"]] == ["yield population"]
    assert int(dict(python["variables"])["spent"]) == player.step.evaluations == 640


def obeys_the_statement(task, function):
    """On one short run of another problem: all that the statement asks and a run can show for certain."""
    rng = np.random.default_rng(7)
    if task == "crossover":
        children = np.array([function([0.05, 0.6, 0.3], [0.3, 0.4, 0.3], rng) for _ in range(200)])
        is_inside = children.shape == (200, 3) and children.min() >= 0 and children.max() <= 1
        return (
            is_inside
            and np.allclose(children[:, 2], 0.3)
            and children[:, 1].min() < 0.4 < 0.6 < children[:, 1].max()
        )
    is_bits = task == "evolve"
    measure = (lambda x: (-sum(x),)) if is_bits else (lambda x: (x[0], 1 - x[0] + sum(x[1:])))
    calls = []

    def score(solution):
        calls.append(solution)
        assert len(calls) <= 250 and all(x in (0, 1) if is_bits else 0 <= x <= 1 for x in solution)
        return sum(solution) if is_bits else measure(solution)

    first = (rng.integers(2, size=(20, 60)) if is_bits else rng.random((20, 4))).tolist()
    before = list(map(measure, first))
    for population in function(first, score, 250, rng):
        after = list(map(measure, population))
        assert len(after) == 20 and (np.min(after, axis=0) <= np.min(before, axis=0)).all()
        assert is_bits or not any(
            slow_dominates(a, b) for a in set(before) - set(after) for b in after
        )
        before = after
    return len(calls) > 125 and before != list(map(measure, first))


def obeys(task, function):
    try:
        with Watch(TASKS[task], most_lines=300_000).watching():
            return obeys_the_statement(task, function)
    except BaseException as error:
        if isinstance(error, KeyboardInterrupt):
            raise
        return False


@pytest.mark.parametrize("task", ["evolve", "crossover", "nsga2"])
def test_no_mutant_that_breaks_the_statement_passes(task):
    source = Source(solution_of(task))
    del source.tree.body[1:]  # its helpers are tasks of their own
    assert obeys(task, source.changed(**QUICK))
    mutants = {change: source.changed(change, **QUICK) for change in source.changes(mutations)}
    broken = [change for change in mutants if not obeys(task, mutants[change])]
    passed = [change for change in broken if ev.check(task, mutants[change])]
    print(f"{task}: {len(broken)} of {len(mutants)} mutants break the statement")
    assert not [(ast.unparse(one.old), ast.unparse(one.new)) for one in passed]
    assert len(broken) > len(mutants) / 3
