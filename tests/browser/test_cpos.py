from playwright.sync_api import expect


def test_the_cpos_lesson(lab):
    playground, player = lab.run_lesson("09-cpos")
    expect(playground.sentence).to_contain_text("splits into")
    playground.screenshot("interval")
    low, high, cut = playground.handles
    playground.drag(cut, ((low[0] + high[0]) / 2, cut[1]))
    expect(playground.sentence).to_contain_text("stays whole")
    playground.drag(high, (high[0] + 0.12, high[1]))
    playground.drag(low, high)
    expect(playground.sentence).to_contain_text("It would vanish")
    playground.click("alone")
    expect(playground.sentence).not_to_contain_text("vanish")

    expect(player.sentence).to_contain_text("is dominated by")
    player.screenshot("cpos-split")
    for kind, words in [
        ("vanish", "vanishes"),
        ("union", "so they unite"),
        ("merge", "merged away"),
    ]:
        player.set("find", kind)
        expect(player.sentence).to_contain_text(words)
        player.screenshot(f"cpos-{kind}")
