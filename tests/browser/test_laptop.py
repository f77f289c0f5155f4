"""The player on a laptop's screen, with the file browser open."""

from playwright.sync_api import expect

import evolab as ev

KNAPSACK, ZDT = "ev.problems.Knapsack.random(30, seed=1)", "ev.problems.zdt(1)"
PROBLEMS = {
    **dict.fromkeys(["seamo", "fpga", "spea", "random_search"], KNAPSACK),
    **dict.fromkeys(["nsga2", "spea2", "moead", "sms_emoa"], ZDT),
    **dict.fromkeys(
        ["simple_ga", "fitness_sharing", "deterministic_crowding", "sequential_niche"],
        "ev.problems.decreasing_peaks()",
    ),
    "nsga3": "ev.problems.dtlz(2)",
    "space_partition_ga": "ev.problems.gong_zhou()",
    "mcc": "ev.problems.TSP.t1()",
    "cpos": "ev.problems.cpos_example(2)",
}
PARTS = "img", ".sentence", ".lit", ".controls"


def test_picture_sentence_lit_line_and_controls_are_in_view_for_every_algorithm(lab):
    assert set(PROBLEMS) == {
        name for name in ev.__all__ if hasattr(getattr(ev, name), "__wrapped__")
    }
    cells = [f"ev.play(ev.{a}({p}, population=24, seed=1), at=2)" for a, p in PROBLEMS.items()]
    for name, player in zip(PROBLEMS, lab.run_cells(*cells), strict=True):
        for language in "python", "pseudocode":
            player.click(language)
            assert not player.out_of_view(*PARTS), (name, language)
            lab.screenshot(f"laptop-{name}-{language}")
            player.click("forward")
            assert not player.out_of_view(*PARTS), (name, language)
        assert player.root.locator(".code").evaluate(
            "pane => pane.scrollHeight <= pane.clientHeight"
        ), name


def test_they_stay_in_view_with_two_futures_and_in_a_narrow_window(lab):
    (player,) = lab.run_cells(f"ev.play(ev.cpos({PROBLEMS['cpos']}, seed=1), at=2)")
    lab.page.set_viewport_size({"width": 1024, "height": 768})
    player.click("forward")
    assert not player.out_of_view(*PARTS)
    lab.screenshot("narrow")
    lab.page.set_viewport_size({"width": 1366, "height": 768})
    player.click("what_if")
    player.set("option", "literal")
    player.control("value").fill("True")
    player.control("value").press("Enter")
    expect(player.root.locator("img")).to_have_count(2)
    for language in "python", "pseudocode":
        player.click(language)
        assert not player.out_of_view(*PARTS)
        lab.screenshot(f"two-futures-{language}")


OWN = """
def guesses(search):
    scores = []
    for generation in search.generations():
        crowd = search.random_population(4)
        scores.append(generation * 10)
        if generation % 2:
            yield ev.Step(search.end, "odd", crowd)  # <b>odd</b>
        else:
            yield ev.Step(search.end, "even", crowd)

ev.play(ev.Run(guesses, ev.problems.zdt(1), seed=1))
"""


def test_a_students_own_loop_shows_its_source_and_variables_with_nothing_declared(lab):
    (player,) = lab.run_cells(OWN)
    lit, variables = player.root.locator(".lit"), player.root.locator(".variables")
    expect(lit).to_contain_text("# <b>odd</b>")
    player.click("forward")
    expect(lit).to_contain_text('"even"')
    expect(variables).to_contain_text("[10, 20]")
    player.click("back")
    expect(variables).to_contain_text("[10]")
    assert not player.out_of_view(*PARTS)
    lab.screenshot("own-loop")
