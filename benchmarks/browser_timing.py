"""Delays as a student meets them, in JupyterLab in Chromium. `player.py browser` runs this."""

from statistics import median
from time import monotonic

import pytest
from common import data, spread
from jupyter_fixtures import browser, link, server  # noqa: F401

ROUND_TRIP = 0.150
# In the page itself: Playwright's own clicking and polling would compete for the two cores.
CLICKS = """async (root, pause) => {
    const delays = [];
    for (let click = 0; click < 60; click++) {
        const drawn = new Promise(resolve => new MutationObserver(resolve)
            .observe(root, {attributeFilter: ["data-serial"]}));
        const began = performance.now();
        root.querySelector("[data-name=forward]").click();
        await drawn;
        await new Promise(requestAnimationFrame);
        delays.push(performance.now() - began);
        await new Promise(resolve => setTimeout(resolve, pause));
    }
    return delays;
}"""
RUNS = {
    "SEAMO": "ev.seamo(ev.io.read_knapsack({knapsack!r}), seed=1)",
    "NSGA-II": "ev.nsga2(ev.problems.zdt(1), seed=1)",
    "MCC": "ev.mcc(ev.problems.TSP.t1(), seed=1)",
    "CPOS": "ev.cpos(ev.problems.cpos_example(2), seed=1)",
}


@pytest.mark.parametrize("name", RUNS)
def test_step_play_and_pause_over_a_slow_link(link, name):  # noqa: F811
    lab = link.lab
    run = RUNS[name].format(knapsack=str(data() / "knapsack/knapsack.500.2"))
    (player,) = lab.run_cells(f"ev.play({run}, at=3)")
    link.delay = ROUND_TRIP / 2
    player.bring_to_top()
    player.click("back")
    print(
        f"\n{name}. Back, which has to ask: {float(player.root.get_attribute('data-milliseconds')):.0f} ms"
    )
    lab.page.wait_for_timeout(1000)
    delays = player.root.evaluate(CLICKS, 200)
    print(f"Step to picture, ms: {spread(delays, 0)}")

    player.set("speed", "10 steps/s")
    player.control("play").click()
    before = player.serial
    began = monotonic()
    lab.page.wait_for_timeout(10_000)
    rate = (player.pause() - before) / (monotonic() - began)
    print(f"Play at 10 steps/s: {rate:.1f}")

    player.set("speed", "full speed")
    late_frames = []
    for _ in range(10):
        player.control("play").click()
        lab.page.wait_for_timeout(400)
        paused_at = player.pause()
        lab.page.wait_for_timeout(400)
        late_frames.append(player.serial - paused_at)
    print(f"Frames shown after Pause, at full speed: {spread(late_frames, 0)}")
    assert median(delays) < 60 and rate > 9.8 and max(late_frames) <= 1
