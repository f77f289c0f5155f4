from playwright.sync_api import expect

import evolab as ev


def test_the_player_steps_scrubs_plays_and_pauses(lab):
    _, player = lab.run_lesson("03-seamo")
    problem = ev.problems.Knapsack.random(items=30, knapsacks=2, seed=1)
    steps = list(ev.seamo(problem, population=20, generations=100, seed=1))
    at = [step.kind for step in steps].index("new best")
    expect(player.sentence).to_have_text(steps[at].explain())
    expect(player.root.locator(".lit")).to_contain_text("beats a best-so-far")
    expect(player.image).to_have_attribute("alt", steps[at].explain())
    player.screenshot("seamo-light")

    player.click("forward")
    player.click("back")  # now it is drawn for this screen
    assert player.image.evaluate("image => image.naturalWidth") == 840
    before = player.pixels()
    player.click("forward")
    expect(player.sentence).to_have_text(steps[at + 1].explain())
    assert player.pixels() != before
    player.image.click()
    lab.page.keyboard.press("ArrowLeft")
    expect(player.sentence).to_have_text(steps[at].explain())
    assert player.pixels() == before

    player.set("find", "duplicate")
    expect(player.sentence).to_have_text(next(s for s in steps if s.kind == "duplicate").explain())
    for generation in 70, 9:
        player.set("seek", generation)
        expect(player.sentence).to_have_text(steps[21 * generation].explain())
    player.click("generation")
    expect(player.sentence).to_contain_text("Generation 10 ends")

    player.set("speed", "full speed")
    player.image.click()
    lab.page.keyboard.press("Space")
    expect(player.control("seek")).not_to_have_value("10")
    paused_at = player.pause()
    expect(player.control("play")).to_have_text("Play")
    player.settle()
    lab.page.wait_for_timeout(500)
    assert player.serial - paused_at <= 1

    lab.theme("Dark")
    player.set("find", "dominates second parent")
    player.screenshot("seamo-dark")
    lab.page.set_viewport_size({"width": 860, "height": 1000})
    player.screenshot("seamo-narrow")
    assert player.root.evaluate("root => root.scrollWidth <= root.clientWidth")
    lab.theme("Light")


def test_playing_stops_at_the_end_and_a_rerun_leaves_one_widget(lab):
    _, player = lab.run_lesson("01-start-here")
    player.set("seek", 97)
    player.set("speed", "generations")
    player.control("play").click()
    expect(player.status).to_contain_text("the end")
    expect(player.control("play")).to_have_text("Play")
    player.screenshot("start-here")

    count = "from evolab.widgets import stage; print('open:', len(stage._open))"
    lab.run_cells("ev.play(ev.seamo(ev.problems.Knapsack.random()))", count)
    lab.run_all()
    expect(lab.page.locator(".jp-OutputArea-output:visible").last).to_have_text("open: 1")


def test_points_are_dragged_added_and_removed(lab):
    playground, _ = lab.run_lesson("02-dominance")
    expect(playground.sentence).to_contain_text("Non-dominated: A, B and D. Hypervolume: 51.")
    a, b, _, d, e, _ = playground.handles
    playground.drag(e, (a[0], d[1]))
    expect(playground.sentence).to_contain_text("E (1, 2) dominates A, B, C and D")
    expect(playground.sentence).to_contain_text("Hypervolume: 72.")
    playground.point_at(playground.handles[4], button="right")
    playground.point_at((b[0], d[1]))
    expect(playground.sentence).to_contain_text("Non-dominated: A and E. Hypervolume: 60.")
    playground.click("maximize_f2")
    expect(playground.sentence).to_contain_text("Non-dominated: A. Hypervolume: 72.")
    playground.screenshot("dominance")
    playground.drag(playground.handles[-1], (d[0], d[1]))
    expect(playground.sentence).to_contain_text(
        "The reference is (6, 2). Non-dominated: A. Hypervolume: 30."
    )


def test_errors_and_names_are_shown_as_text(lab):
    broken, named = lab.run_cells(
        "ev.play(ev.seamo(ev.problems.Knapsack.random(), mutation=lambda x: x[1:]))",
        "k = ev.problems.Knapsack.random(seed=1)\n"
        "names = ['<b>x</b>'] * 2\n"
        "k = ev.problems.Knapsack(k.profits, k.weights, k.capacities, objective_names=names)\n"
        "ev.play(ev.seamo(k, seed=1), at='new best')",
    )
    broken.control("forward").click()
    expect(broken.root.locator(".error")).to_contain_text("What mutation returns must be")
    expect(named.sentence).to_contain_text("<b>x</b>")
