"""An algorithm from outside the package, in one file: the one that docs/architecture.md shows."""

import html
import re
import runpy
from pathlib import Path

import numpy as np
import pytest

import evolab as ev

PAGE = Path(__file__).parents[1] / "docs/architecture.md"
PROBLEMS = [ev.problems.zdt(1), ev.problems.TSP.t1(), ev.problems.equal_peaks()]
each_problem = pytest.mark.parametrize("problem", PROBLEMS, ids=repr)


@pytest.fixture(scope="module")
def ageing(tmp_path_factory):
    (source,) = re.findall(r"```python\n(# ageing.py.*?)```", PAGE.read_text("utf-8"), flags=re.S)
    file = tmp_path_factory.mktemp("own") / "ageing.py"
    file.write_text(source, encoding="utf-8")
    return runpy.run_path(str(file))["ageing"]


def bars_in(figure):
    return [[bar.get_height() for bar in bars] for ax in figure.axes for bars in ax.containers]


@each_problem
def test_its_panel_draws_its_own_steps_and_no_others(ageing, problem):
    start, *steps = ageing(problem, seed=1)
    assert bars_in(ev.views.draw(start)) == []
    for step in steps[:3]:
        assert bars_in(ev.views.draw(step)) == [step.ages.tolist()]


@each_problem
def test_the_player_redraws_its_panel_for_each_step(ageing, problem):
    player = ev.play(ageing(problem, seed=1))
    pictures = []
    for move in player.forward, player.forward, player.back:
        move()
        assert bars_in(player.view.show(player.step).figure) == [player.step.ages.tolist()]
        pictures.append(player.frame["images"][0])
    assert pictures[0] != pictures[1]
    player.what_if(population=4)
    assert len(player.frame["images"]) == 2


@each_problem
def test_the_quiz_and_the_worksheet_ask_its_question(ageing, problem, tmp_path):
    run = ageing(problem, seed=1)
    quiz = ev.quiz(run, questions=3)
    sheet, _ = ev.worksheet(run, tmp_path / "sheet.html", questions=3)
    for question in quiz.questions:
        ages = [int(age) for age in re.findall(r"\d+", question.prompt)]
        assert html.escape(question.prompt) in sheet.read_text(encoding="utf-8")
        quiz.answer(f"member {np.argmax(ages)}")
        if len(quiz.given) < 3:
            quiz.next()
    assert quiz.score == 3


def test_it_carries_on_exactly_from_any_generation(ageing):
    steps = list(ageing(PROBLEMS[0], seed=1))
    assert [step.explain() for step in steps[4].what_if()] == [s.explain() for s in steps[5:]]


def test_mistakes_in_registering_are_named():
    @ev.frozen
    class Mine(ev.Step):
        pass

    for register in ev.question_for, ev.views.panel_for:
        with pytest.raises(TypeError, match=r"subclass of ev\.Step"):
            register("retire")
        with pytest.raises(TypeError, match="must be a function of"):
            register(Mine)(lambda: None)
    step = next(ev.nsga2(PROBLEMS[0]))
    with pytest.raises(ValueError, match="not among the choices"):
        ev.Question(step, "Which?", ["a", "b"], "c")
    with pytest.raises(TypeError, match="list of texts"):
        ev.Question(step, "Which?", [1, 2], 1)
