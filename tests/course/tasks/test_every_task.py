"""What holds for every exercise: its source, its solution and its students' notebook."""

import ast
import json
import re
from functools import cache
from pathlib import Path

import pytest

import evolab as ev
from evolab.course.checking.task import FunctionTask
from evolab.course.tasks import TASKS

ROOT = Path(__file__).parents[3]
NAMES = sorted(path.stem for path in ROOT.glob("notebooks/[0-9]*.ipynb"))
each_lesson = pytest.mark.parametrize("name", NAMES)


@cache
def answers(path):
    """What a notebook gives `ev.check`, by task. Only the cells before a check are run."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    last_check = max(k for k, source in enumerate(code) if source.startswith("ev.check"))
    variables, given = {}, {}
    for source in code[: last_check + 1]:
        if task := re.match(r'ev\.check\(\s*"(\w+)"', source):
            given[task[1]] = variables[task[1]]
        else:
            exec(compile(ast.parse(source), path.name, "exec"), variables)
    return given


def solutions(name):
    return answers(ROOT / f"grading/source/{name}/{name}.ipynb")


@each_lesson
def test_every_solution_passes_and_runs_inside_its_algorithm(name):
    assert 2 <= len(solutions(name)) <= 4  # the experiment makes it three to five
    runs = 0
    for task, solution in solutions(name).items():
        if not getattr(TASKS[task], "in_action", None):
            assert ev.check(task, solution)
            continue
        calls = []

        def counted(*arguments, solution=solution, calls=calls):
            calls.append(arguments)
            return solution(*arguments)

        feedback = ev.check(task, counted)
        calls.clear()
        assert len(ev.run(feedback.run()).solutions) and calls
        assert feedback.play().frame["images"]
        runs += 1
    assert runs


@each_lesson
def test_every_unanswered_task_fails(name):
    untouched = answers(ROOT / f"exercises/{name}.ipynb")
    assert untouched.keys() == solutions(name).keys()
    for task, answer in untouched.items():
        feedback = ev.check(task, answer)
        assert not feedback and ("Not answered" in feedback.message or feedback.diagnosis)


def test_every_task_is_set_once():
    assert sorted(task for name in NAMES for task in solutions(name)) == sorted(TASKS)


@pytest.mark.parametrize("name", TASKS)
def test_each_misconception_is_wrong_and_told_apart_from_the_others(name):
    task = TASKS[name]
    assert len(task.hints) >= 2 and len(task.mistakes) >= (
        3 if isinstance(task, FunctionTask) else 1
    )
    for says, mistaken in task.mistakes.items():
        assert ev.check(name, mistaken).diagnosis == says
