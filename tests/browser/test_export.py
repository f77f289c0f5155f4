from itertools import islice

import pytest
from playwright.sync_api import expect

import evolab as ev
from evolab.views.export import export

NAME = '</script><b>x</b> "$a_$" <!--'


@pytest.fixture
def visit(browser):
    """Opens a file, and afterwards checks that the page had no errors and asked for nothing."""
    page = browser.new_page(viewport={"width": 700, "height": 800}, color_scheme="dark")
    opened, requested, errors = [], [], []
    page.on("request", lambda request: requested.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))

    def visit(file):
        opened.append(file.as_uri())
        page.goto(file.as_uri())
        return page

    yield visit
    page.close()
    assert [url for url in requested if not url.startswith("data:")] == opened
    assert not errors


def test_the_page_steps_by_buttons_keys_and_slider(visit, tmp_path):
    run = ev.nsga2(ev.problems.zdt(1), population=8, seed=1)
    page = visit(export(run, tmp_path / "run.html", steps=4, seconds=1))
    steps = list(islice(run, 4))
    page.clock.install(time=0)
    page.clock.pause_at(1000)

    def shows(index):
        step = steps[index]
        expect(page.locator("p:visible")).to_have_text(step.explain())
        expect(page.locator("[aria-current=true]")).to_have_text(run.algorithm.lines[step.line])
        expect(page.get_by_role("slider")).to_have_value(str(index + 1))
        assert step.explain() in page.locator("img:visible").get_attribute("alt")

    shows(0)
    page.get_by_role("button", name="Step").click()
    shows(1)
    page.keyboard.press("ArrowRight")
    shows(2)
    page.get_by_role("button", name="Back").click()
    shows(1)
    page.keyboard.press("Space")  # plays, though Back has the focus
    page.clock.run_for(1100)
    shows(2)
    page.get_by_role("button", name="Pause").click()
    page.clock.run_for(5000)
    shows(2)
    page.get_by_role("slider").fill("2")
    page.get_by_role("slider").press("ArrowLeft")
    shows(0)
    page.get_by_role("button", name="Play").click()
    page.clock.run_for(9000)
    shows(3)
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 700


def test_users_text_stays_text(visit, tmp_path):
    problem = ev.problems.zdt(1)

    def loop(search):
        step = next(ev.nsga2(problem, population=4, seed=1))
        yield ev.Step(step.moment, NAME, step.population, sentence=NAME)

    run = ev.Run(loop, problem, algorithm=ev.steps.Algorithm(NAME, NAME))
    page = visit(export(run, tmp_path / "run.html"))
    for part in "h1", "p", "small", "li":
        expect(page.locator(part)).to_contain_text(NAME)
    expect(page.locator("b")).to_have_count(0)
    expect(page.locator(".position")).to_have_text("1 of 1")
