"""What holds for every exercise: its source, its solution and its students' notebook."""

import pytest

import evolab as ev
from evolab.course.checking.task import FunctionTask
from evolab.course.tasks import TASKS
from exercises import NAMES, ROOT, answers, solutions

each_lesson = pytest.mark.parametrize("name", NAMES)


@each_lesson
def test_every_solution_passes_and_runs_inside_its_algorithm(name):
    assert 2 <= len(solutions(name)) <= 6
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
        assert not feedback.borrowed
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
        expected = (
            "The bug is still there" if getattr(TASKS[task], "planted", 0) else "Not answered"
        )
        assert not feedback and feedback.message.startswith(expected)
        assert not feedback.diagnosis and "<img" not in feedback._repr_html_()


def test_every_task_is_set_once():
    assert sorted(task for name in NAMES for task in solutions(name)) == sorted(TASKS)


@pytest.mark.parametrize("name", [name for name in TASKS if hasattr(TASKS[name], "mistakes")])
def test_each_misconception_is_wrong_and_told_apart_from_the_others(name):
    task = TASKS[name]
    assert len(task.hints) >= 2 and len(task.mistakes) >= (
        3 if isinstance(task, FunctionTask) else 1
    )
    for says, mistaken in list(task.mistakes.items())[getattr(task, "planted", 0) :]:
        diagnosis = ev.check(name, mistaken).diagnosis
        assert diagnosis == says or ("compares tuples" in says and "compares tuples" in diagnosis)
