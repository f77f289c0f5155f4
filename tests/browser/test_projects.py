import re

from playwright.sync_api import expect


def test_what_if_shows_two_futures(lab):
    (player,) = lab.run_cells(
        "problem = ev.problems.Knapsack.random(30, seed=1)",
        "ev.play(ev.seamo(problem, population=20, generations=40, seed=1), at=20)",
    )
    player.click("what_if")
    player.set("option", "elitist")
    expect(player.control("value")).to_have_value("True")
    player.set("value", "perhaps")
    player.control("branch").click()
    expect(player.root.locator(".error")).to_contain_text("Type a number, True, False or None")
    player.control("value").fill("false")
    player.click("branch")
    player.set("seek", 40)
    captions = player.root.locator("figcaption")
    expect(captions.last).to_contain_text("With elitist=False. Generation 40 ends")
    assert (
        captions.first.inner_text().split(". ", 1)[1]
        != captions.last.inner_text().split(". ", 1)[1]
    )
    player.screenshot("what-if")
    player.click("what_if")
    expect(captions).to_have_count(1)


def test_a_notebooks_own_function_runs_on_workers_and_names_stay_text(lab):
    lab.run_cells(
        "def bowls(x):\n    return x @ x, (x - 1) @ (x - 1)",
        "problem = ev.problems.Continuous(bowls, [0, 0], [2, 2])\n"
        "names = {'$a_$ <b>x</b> $b$': ev.nsga2, 'other': ev.spea2}\n"
        "one, two = (ev.compare(names, problem, seeds=2, evaluations=500, workers=n) for n in (1, 2))\n"
        "assert one.records() == two.records()\n"
        "two",
    )
    expect(lab.page.locator(".jp-RenderedHTML pre")).to_contain_text("$a_$ <b>x</b> $b$")


def test_the_last_lessons(lab):
    (luck,) = lab.run_lesson("10-comparing-fairly")
    luck.set("spread", 0.1)
    expect(luck.sentence).to_contain_text("New wins 100% of the pairs")
    _, spea2, sms, moead = lab.run_lesson("11-who-survives")
    for name, player, words in [
        ("spea2", spea2, "closest two"),
        ("moead", moead, "neighbours"),
        ("sms", sms, "adds least"),
    ]:
        expect(player.sentence).to_contain_text(words)
        player.screenshot(name)
    constrained, own = lab.run_lesson("12-your-own")
    expect(constrained.sentence).to_contain_text("Feasible beats infeasible")
    own.set("find", "moves")
    expect(own.sentence).to_contain_text("moves")
    own.screenshot("own-algorithm")


def test_weights_slide_and_a_front_is_brushed_by_mouse_and_keyboard(lab):
    _, weights, brush = lab.run_lesson("13-choosing-one")
    weights.set("weight", 0.49)
    expect(weights.sentence).to_contain_text("(1, 0) on the concave")
    weights.control("weight").press("ArrowRight")
    weights.settle()
    weights.control("weight").press("ArrowRight")
    expect(weights.sentence).to_contain_text("(0, 1) on the concave")
    weights.set("rule", "Tchebycheff")
    expect(weights.sentence).to_contain_text("can reach 21 and 21")
    assert not weights.out_of_view("img", ".sentence", ".controls")
    lab.screenshot("playground-weights")

    def left():
        return int(re.search(r"(\d+) of \d+ non-dominated", brush.sentence.inner_text())[1])

    everyone = left()
    x, _ = worst_contents = brush.handles[2]
    brush.drag(worst_contents, (x, 0.6))
    expect(brush.sentence).to_contain_text("With contents from")
    assert 5 < left() < everyone / 2
    brush.root.focus()
    for _ in range(2):  # on to the worst height
        lab.page.keyboard.press("n")
        brush.settle()
    while left() > 5:
        lab.page.keyboard.press("ArrowUp")
        brush.settle()
    assert len(brush.table) == 1 + left() and brush.table[0] == [
        "row",
        "metal",
        "contents",
        "height",
    ]
    assert not brush.out_of_view("img", ".sentence", ".controls")
    lab.screenshot("playground-brush")
    brush.click("reset")
    assert left() == everyone


def test_many_objectives_and_the_portfolio(lab):
    (player,) = lab.run_lesson("14-many-objectives")
    expect(player.sentence).to_contain_text("is the nearest of its")
    assert not player.out_of_view("img", ".sentence", ".lit", ".controls")
    lab.screenshot("nsga3")
    player.set("find", "normalise")
    expect(player.sentence).to_contain_text("Each objective is rescaled")
    (player,) = lab.run_lesson("15-a-project")
    player.bring_to_top()
    lab.screenshot("portfolio")
    player.set("find", "mutation")
    expect(player.sentence).to_contain_text("Mutation")


def test_a_progress_bar_shows_and_then_leaves_nothing(lab):
    lab.run_cells(
        "import time\n"
        "slow = ev.problems.Continuous(lambda x: time.sleep(0.02) or (x, -x), 0, 1)\n"
        "result = ev.run(ev.nsga2(slow, population=10, generations=10), progress=True)"
    )
    outputs = lab.page.locator(".jp-OutputArea-output")
    assert "".join(outputs.all_inner_texts()) == ""
    lab.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(outputs).to_contain_text("generations/s")
