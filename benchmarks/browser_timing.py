"""Delays as a student meets them, in JupyterLab in Chromium. `player.py browser` runs this."""

from common import data, spread
from jupyter_fixtures import browser, lab, server  # noqa: F401


def test_click_to_picture_and_pause(lab):  # noqa: F811
    (player,) = lab.run_cells(
        f"problem = ev.io.read_knapsack({str(data() / 'knapsack/knapsack.500.2')!r})",
        "ev.play(ev.seamo(problem, seed=1), at=3)",
    )
    delays = []
    for _ in range(60):
        # Playwright's own clicking and polling would compete for the two cores while we measure.
        player.control("forward").evaluate("button => button.click()")
        lab.page.wait_for_timeout(400)
        player.settle()
        delays.append(float(player.root.get_attribute("data-milliseconds")))
    print(f"\nClick to decoded picture, ms: {spread(delays, 0)}")

    player.set("speed", "full speed")
    late_frames = []
    for _ in range(20):
        player.control("play").click()
        lab.page.wait_for_timeout(400)
        paused_at = player.pause()
        lab.page.wait_for_timeout(400)
        late_frames.append(player.serial - paused_at)
    print(f"Frames shown after Pause, at full speed: {spread(late_frames, 0)}")
    assert max(late_frames) <= 1
