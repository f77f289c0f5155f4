"""Predictions, practice and playgrounds, by mouse and by keyboard."""

import pytest
from catalogue import PRACTICE
from playwright.sync_api import expect

import evolab as ev


@pytest.mark.parametrize("wrongly", [False, True])
def test_each_kind_of_practice_can_be_finished(lab, wrongly):
    cells = [f"ev.practise({source}, topic={topic!r}, seed=5)" for source, topic in PRACTICE]
    for cell, widget in zip(cells, lab.run_cells(*cells), strict=True):
        twin = eval(cell, {"ev": ev})  # the same case, to look the moves up in
        verdict = widget.root.locator(".verdict")
        while not twin.finished:
            moves = twin.turn.moves
            wrong = [name for name in moves if not moves[name].right]
            if wrongly and wrong:
                widget.choose(wrong[0])
                twin.move(wrong[0])
                expect(verdict).to_have_text(f"✗ {moves[wrong[0]].reason} Try again.")
            right = next(name for name in moves if moves[name].right)
            if len(twin.made) == 1:
                assert not widget.out_of_view("img", ".verdict", ".sentence", ".controls")
                lab.screenshot(f"practice-{twin.topic}")
            if right in twin.places and not wrongly:
                widget.point_at(twin.places[right])
            else:
                widget.choose(right)
            twin.move(right)
            expect(verdict).to_have_text(f"✓ Last move: {moves[right].reason}")
        total = len(twin.made)
        assert twin.score < total / 2 if wrongly else twin.score == total
        expect(widget.sentence).to_contain_text(f"Finished: {twin.score} of {total} moves")
        assert [row[0] for row in widget.table[1:]] == [made.move for made in twin.made]


def test_playgrounds_work_from_the_keyboard(lab):
    names = ["dominance", "survival", "niches", "luck", "interval", "cramping", "archives"]
    cells = [f"ev.playgrounds.{name}()" for name in names]
    widgets = lab.run_cells(*cells, "ev.playgrounds.cramping(ev.problems.TSP.t1())")
    dominance, survival, niches, luck, interval, cramping, archives, tours = widgets

    def press(widget, *keys, on=None):
        (widget.control(on) if on else widget.root).focus()
        for key in keys:
            lab.page.keyboard.press(key)
            widget.settle()

    press(dominance, "ArrowLeft", "ArrowDown")
    expect(dominance.sentence).to_contain_text("B (2.5, 4.5)")
    press(dominance, "n", "n", "n", "n", "ArrowLeft", "ArrowLeft")
    expect(dominance.sentence).to_contain_text("The reference is (9, 10)")
    expect(dominance.sentence).to_contain_text(f"Hypervolume: {1.5 * 2 + 3.5 * 5.5 + 3 * 8}.")
    press(dominance, "Enter", on="add")
    expect(dominance.sentence).to_contain_text("F (5, 5)")
    press(survival, "ArrowDown", "ArrowDown", on="rule")
    expect(survival.sentence).to_contain_text("SMS-EMOA drops D")
    press(survival, "n", "n", "ArrowDown", "ArrowDown", "ArrowDown")
    expect(survival.sentence).to_contain_text("SMS-EMOA drops B")
    press(niches, "ArrowRight", on="radius")
    expect(niches.sentence).to_contain_text("With radius 0.11")
    press(niches, "n", "n", "n", "ArrowLeft")
    expect(niches.sentence).to_contain_text("D has fitness 0.86")
    press(luck, "Home", on="runs")
    expect(luck.sentence).to_contain_text("such studies, 0 would")
    press(interval, "ArrowRight")
    expect(interval.sentence).to_contain_text("[-0.9, 3]")
    press(cramping, "n", "ArrowRight")
    expect(cramping.sentence).to_contain_text("0.21 of the range apart")
    press(archives, *"4,5", "Enter", on="typed")
    expect(archives.sentence).to_contain_text("newcomer (4, 5)")
    press(tours, "ArrowUp", "ArrowUp", on="to")
    press(tours, "Space", on="join")
    expect(tours.sentence).to_contain_text("share 14 edges")
    for name, widget in zip([*names, "tours"], widgets):
        assert not widget.out_of_view("img", ".sentence", ".controls"), name
        lab.screenshot(f"playground-{name}")


def test_axe_finds_nothing_serious_in_either_theme(lab):
    run = "ev.seamo(ev.problems.Knapsack.random(30, seed=1), population=20, generations=5, seed=1)"
    player, python, practice, committed, *_ = lab.run_cells(
        f"ev.play({run}, at=1)",
        f"ev.play({run}, at=1)",
        f"ev.practise({run})",
        "ev.predict('Is it?', True, show=[{'a': {'b': 1}}, 'text'])",
        "ev.predict('How many?', 3)",
        f"ev.quiz({run})",
        "ev.playgrounds.cramping(ev.problems.TSP.t1())",
        *(f"ev.playgrounds.{name}()" for name in ev.playgrounds.__all__),
    )
    player.click("what_if")
    player.click("branch")
    python.click("python")
    practice.click("answer")
    committed.choose("no")
    try:
        for theme in "Dark", "Light":
            lab.theme(theme)
            assert lab.serious_faults() == []
            python.bring_to_top()
            lab.screenshot(f"theme-{theme}")
    finally:
        lab.theme("Light")
