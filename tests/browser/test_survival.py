"""Widgets after an interrupt, a bad connection or a new kernel; and JupyterLab's own keys."""

import subprocess
import sys
from itertools import islice

import nbformat
import pytest
from jupyter_driver import NOTEBOOK
from playwright.sync_api import expect

import evolab as ev  # noqa: F401 (for eval)

PLAY = "ev.play(ev.seamo(ev.problems.zdt(1), population=20, seed=1))"
SLOW = """
import pathlib, time
def objective(x):
    if pathlib.Path("slow").exists():
        pathlib.Path("begun").touch()
        time.sleep(0.5)
    return x[0], 1 - x[0] + x[1]
problem = ev.problems.Continuous(objective, [0, 0], 1)
ev.play(ev.{}(problem, population=20, seed=1))
"""


def wait_until(page, condition):
    for _ in range(600):
        if condition():
            return
        page.wait_for_timeout(50)
    pytest.fail("It never happened.")


def path_of(lab):
    return lab.folder / lab.page.evaluate(f"{NOTEBOOK}.context.path")


@pytest.mark.parametrize("lost", ["requests", "replies"])
def test_a_lost_message_is_made_good_exactly_once(link, lost):
    (player,) = link.lab.run_cells(PLAY)
    player.click("generation")
    expect(player.status).to_contain_text("40 evaluations")
    link.losing = lost
    player.control("generation").click()
    link.lab.page.wait_for_timeout(500)
    link.drop()
    link.restore()
    player.settle()
    expect(player.status).to_contain_text("60 evaluations")
    link.delay = 1  # so slow that the request is repeated though nothing is lost
    player.click("generation")
    link.delay = 0
    player.click("forward")
    expect(player.status).to_contain_text("81 evaluations")


def test_playing_carries_on_after_the_connection_drops(link):
    (player,) = link.lab.run_cells(PLAY)
    player.set("speed", "full speed")
    link.delay = 0.05
    player.control("play").click()
    link.lab.page.wait_for_timeout(500)
    link.drop()
    link.lab.page.wait_for_timeout(1500)
    stuck_at = player.serial
    link.restore()
    wait_until(link.lab.page, lambda: player.serial > stuck_at + 20)
    player.pause()
    player.settle()


def test_steps_that_are_ready_need_no_connection_and_the_kernel_catches_up(link):
    (player,) = link.lab.run_cells(PLAY)
    steps = list(islice(eval(PLAY).run, 40))
    player.bring_to_top()
    expect(player.root).to_have_attribute("data-ready", "12")
    link.losing = "requests"
    for step in steps[1:6]:
        player.control("forward").click()
        expect(player.sentence).to_have_text(step.explain())
    link.drop()
    link.restore()
    player.click("back")
    expect(player.sentence).to_have_text(steps[4].explain())
    player.control("forward").evaluate("button => { for (let k = 0; k < 30; k++) button.click() }")
    player.settle()
    expect(player.sentence).to_have_text(steps[34].explain())


@pytest.mark.parametrize("algorithm", ["seamo", "nsga2"])
def test_an_interrupt_does_not_end_the_run(lab, algorithm):
    (player,) = lab.run_cells(SLOW.format(algorithm))
    player.click("generation")
    player.bring_to_top()
    expect(player.root).to_have_attribute("data-ready", "12")
    (lab.folder / "begun").unlink(missing_ok=True)
    (lab.folder / "slow").touch()
    try:
        player.control("seek").fill("9")
        wait_until(lab.page, (lab.folder / "begun").exists)
        lab.command("notebook:interrupt-kernel")
        expect(player.root.locator(".notice")).to_contain_text("Interrupted", timeout=5000)
    finally:
        (lab.folder / "slow").unlink()
    player.set("seek", 5)
    expect(player.status).to_contain_text("120 evaluations")


def test_only_our_own_keys_are_taken(lab):
    player, playground = lab.run_cells(PLAY, "ev.playgrounds.dominance()", "6 * 7")
    keyboard = lab.page.keyboard
    player.image.click()
    keyboard.press("ArrowDown")
    expect(player.status).to_contain_text("40 evaluations")
    assert lab.page.evaluate(f"{NOTEBOOK}.content.activeCellIndex") == 1
    keyboard.press("Control+s")
    wait_until(lab.page, lambda: "evolab-still" in path_of(lab).read_text())

    keyboard.press("Escape")
    keyboard.press("ArrowDown")
    lab.page.wait_for_function(f"{NOTEBOOK}.content.activeCellIndex == 2")
    expect(player.status).to_contain_text("40 evaluations")

    player.control("back").focus()
    keyboard.press("Enter")
    expect(player.status).not_to_contain_text("· generation ·")
    player.click("what_if")
    player.control("value").fill("")
    keyboard.type("dd1ma")  # each is a shortcut of JupyterLab's
    expect(player.control("value")).to_have_value("dd1ma")

    playground.point_at((0.3, 0.5))
    keyboard.press("Shift+Enter")
    lab.page.wait_for_function(f"{NOTEBOOK}.content.widgets[2].model.executionCount == 5")


def test_a_reopened_notebook_shows_stills(lab):
    widgets = lab.run_cells(PLAY, "ev.playgrounds.dominance()")
    stills = lab.page.locator(".evolab-still:visible")
    assert len(widgets) == 2 and stills.count() == 0
    lab.command("docmanager:save")
    path = path_of(lab)
    lab.page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
    lab.open(path.name)
    expect(stills).to_have_count(2)
    expect(stills.first).to_contain_text("Run the cell")
    assert stills.first.locator("img").evaluate("image => image.naturalWidth") > 0
    expect(lab.page.get_by_text("Error displaying widget").first).to_be_attached()
    assert "Error displaying widget" not in lab.page.locator(".jp-Notebook").inner_text()
    lab.screenshot("reopened")
    lab.run_all()[0].click("forward")
    expect(stills).to_have_count(0)


def test_an_exported_page_shows_stills(browser, tmp_path):
    cell = nbformat.v4.new_code_cell(f"import evolab as ev\n{PLAY}")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "lesson.ipynb")
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to", "html", "lesson.ipynb"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    page = browser.new_page(offline=True)
    page.goto((tmp_path / "lesson.html").as_uri())
    expect(page.locator(".evolab-still img")).to_be_visible()
    page.close()
