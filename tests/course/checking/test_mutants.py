"""The checker, tested as one tests a test suite: no small change to a model solution may slip through."""

import ast
import random
from functools import partial

import pytest
from allowed_inputs import Inputs

from evolab.course.checking.forms import same
from evolab.course.checking.judging import judge_function, key_of, right_answers
from evolab.course.checking.mutants import mutations, names
from evolab.course.checking.source import Source
from evolab.course.checking.task import FunctionTask
from evolab.course.checking.trial import as_arrays, attempt
from evolab.course.tasks import TASKS
from exercises import solution_of

INPUTS = 600
MOST_LINES = 15_000  # enough for any model solution, and quick to end a mutant that loops
each_task = pytest.mark.parametrize(
    "name", [n for n in TASKS if isinstance(TASKS[n], FunctionTask)]
)


def is_right_on(task, function, case, rights):
    outcome = attempt(task, function, case, most_lines=MOST_LINES)
    return outcome.kind == "returned" and any(same(outcome.value, right) for right in rights)


def attempts_until_wrong(key, function, cases, on_arrays):
    """One wrong answer settles a verdict; only the diagnosis would need the rest."""
    outcomes = []
    for number, case in enumerate(cases):
        outcomes.append(
            attempt(key.task, function, as_arrays(case) if on_arrays else case, MOST_LINES)
        )
        if not key.accepts(number, outcomes[-1]) and (on_arrays or outcomes[-1].kind != "raised"):
            break
    return outcomes


@each_task
def test_no_mutant_that_differs_from_the_model_solution_passes(name):
    task, key, solution = TASKS[name], key_of(name), solution_of(name)
    dice = random.Random(name)
    inputs = [getattr(Inputs(dice), name)() for _ in range(INPUTS)]
    truth = [(case, right_answers(task, case)) for case in inputs]
    assert all(is_right_on(task, solution, *one) for one in truth)
    source = Source(solution)
    changes = source.changes(mutations) + source.changes(names)
    killed, survivors = 0, []
    for change in changes:
        mutant = source.changed(change)
        verdict = judge_function(key, partial(attempts_until_wrong, key, mutant))
        killed += not verdict.feedback
        for case, rights in truth if verdict.feedback else ():
            if not is_right_on(
                task, mutant, as_arrays(case) if verdict.on_arrays else case, rights
            ):
                survivors.append((ast.unparse(change.old), ast.unparse(change.new), case))
                break
    print(f"{name}: {killed} of {len(changes)} mutants killed")
    assert not survivors and killed > 0.6 * len(changes) > 3
