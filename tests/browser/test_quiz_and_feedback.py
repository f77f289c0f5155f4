from playwright.sync_api import expect

import evolab as ev

RUN = "ev.seamo(ev.problems.Knapsack.random(30, seed=1), population=20, generations=50, seed=1)"


def test_the_quiz_hides_the_outcome_then_explains_and_keeps_score(lab):
    (quiz,) = lab.run_cells(f"ev.quiz({RUN}, questions=2)")
    first, second = ev.quiz(eval(RUN), questions=2).questions
    expect(quiz.sentence).to_have_text(first.prompt)
    expect(quiz.root.locator(".lit")).to_have_count(0)
    expect(quiz.control("next")).to_be_disabled()
    quiz.screenshot("quiz-question")
    quiz.root.get_by_role("button", name=first.answer).click()
    expect(quiz.sentence).to_have_text(f"✓ Right. {first.step.explain()}")
    expect(quiz.root.locator(".lit")).to_have_count(1)
    quiz.click("next")
    lab.page.keyboard.press(str(1 + (second.choices.index(second.answer) + 1) % 5))
    expect(quiz.sentence).to_contain_text(f"but “{second.answer}”")
    expect(quiz.status).to_contain_text("final score 1 of 2")
    quiz.screenshot("quiz-answer")


def test_feedback_diagnoses_and_a_right_answer_plays(lab):
    (player,) = lab.run_cells(
        "ev.check('dominates', lambda a, b: (a < b).all())",
        "ev.check('dominates', lambda a, b: (a <= b).all() and (a < b).any()).play()",
    )
    feedback = lab.page.locator(".jp-RenderedHTML").first
    expect(feedback).to_contain_text("ties are fine")
    expect(feedback.locator("img")).to_be_visible()
    lab.screenshot("feedback")
    player.set("find", "front")
    expect(player.sentence).to_contain_text("Front 0 is")
