import html
import re

import numpy as np
import pytest
from catalogue import CASES, make
from obvious import slow_dominates

import evolab as ev
from evolab.course.questions.exam import questions_of
from evolab.problems import TSP, Knapsack, cpos_example, gong_zhou

KNAPSACK = Knapsack.random(30, 2, seed=1)
PAPERS = {
    "seamo": (lambda s: ev.seamo(KNAPSACK, population=20, generations=60, seed=s), 5),
    "fpga": (lambda s: ev.fpga(KNAPSACK, population=20, archive=4, generations=40, seed=s), 5),
    "mcc": (lambda s: ev.mcc(TSP.t1(), population=30, generations=10, seed=s), 3),
    "cpos": (lambda s: ev.cpos(cpos_example(2), generations=40, seed=s), 7),
    "partition": (
        lambda s: ev.space_partition_ga(
            gong_zhou(), population=120, archive=5, generations=50, seed=s
        ),
        8,
    ),
}


@pytest.mark.parametrize("paper", PAPERS)
def test_the_rare_outcomes_come_up_and_the_score_is_kept(paper):
    run, outcomes = PAPERS[paper]
    quiz = ev.quiz(run(1))
    assert len({q.answer.rstrip("0123456789") for q in quiz.questions}) == outcomes
    for number, question in enumerate(quiz.questions):
        assert quiz.frame["sentence"] == question.prompt and quiz.frame["line"] is None
        quiz.next()  # not before it is answered
        wrong = next(choice for choice in question.choices if choice != question.answer)
        quiz.answer(wrong if number % 2 else question.answer)
        quiz.answer(question.answer)  # no second chance
        assert quiz.frame["sentence"].startswith("✗" if number % 2 else "✓")
        assert quiz.frame["sentence"].endswith(question.step.explain())
        status = quiz.frame["status"]
        quiz.next()
    assert status.endswith("final score 4 of 8") and quiz.given == []


@pytest.mark.parametrize(
    "case", [case for case in CASES if not re.search("sharing|sms_emoa/(?!two b)", case)]
)
def test_any_run_can_be_asked_about(case):
    quiz = ev.quiz(make(case, generations=8), questions=2)
    assert all(question.answer in question.choices for question in quiz.questions)
    quiz.answer(quiz.questions[0].answer)
    assert quiz.score == 1


def points_in(prompt):
    return [tuple(-np.array(pair, float)) for pair in re.findall(r"\((\d+), (\d+)\)", prompt)]


def test_seamos_questions_can_be_answered_from_their_words_alone():
    for question in questions_of(PAPERS["seamo"][0](2), 60, None):
        child, first, second, best, similar = points_in(question.prompt)
        beaten = [
            name for name, p in [("first", first), ("second", second)] if slow_dominates(child, p)
        ]
        expected = (
            "not better"
            if not beaten
            else "duplicate"
            if child == similar
            else f"dominates {beaten[0]} parent"
        )
        assert question.answer == ("new best" if np.less(child, best).any() else expected)
        if question.answer == "new best":
            assert question.step.child.objectives not in [
                one.objectives for one in question.scene.population
            ]


def test_the_archives_questions_can_be_answered_from_their_words_alone():
    questions = [
        q for q in questions_of(PAPERS["fpga"][0](2), 60, None) if "archive has" in q.prompt
    ]
    for question in questions:
        *members, newcomer = points_in(question.prompt)
        if any(m == newcomer or slow_dominates(m, newcomer) for m in members):
            expected = "rejected"
        elif any(slow_dominates(newcomer, m) for m in members):
            expected = "displaces"
        else:
            expected = "evicted" if "is full" in question.prompt else "joins"
        assert expected in question.answer
    assert len(questions) > 20


def test_worksheets_have_the_quizs_questions_a_separate_key_and_vary_by_seed(tmp_path):
    run = PAPERS["seamo"][0]
    sheet, key = (
        path.read_text(encoding="utf-8")
        for path in ev.worksheet(run(1), tmp_path / "a.html", questions=3)
    )
    for question in ev.quiz(run(1), questions=3).questions:
        explanation = html.escape(question.step.explain())
        assert (
            html.escape(question.prompt) in sheet
            and explanation in key
            and explanation not in sheet
        )
    prompts = [
        {q.prompt for q in questions_of(run(a), 5, b)} for a, b in [(1, None), (2, None), (1, 7)]
    ]
    assert prompts[0] != prompts[1] and prompts[0] != prompts[2]
    with pytest.raises(FileExistsError, match="overwrite=True"):
        ev.worksheet(run(2), tmp_path / "a.html")


def test_a_run_without_decisions_says_so():
    with pytest.raises(ValueError, match="no decisions that the quiz can ask about"):
        ev.quiz(ev.seamo(KNAPSACK, generations=0))
