"""The self-contained site: its pages, and its notebooks under Pyodide."""

import html
import json
import os
import re
import zipfile
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit

import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe
from jupyter_driver import Widget, save_picture
from playwright.sync_api import expect
from site_driver import SUB_PATH, Lite, build, served, visitor

from evolab import course
from evolab.site.replays import is_player

LESSONS = sorted((course.home() / "notebooks").glob("[0-9]*.ipynb"))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    if not os.environ.get("EVOLAB_PYODIDE"):
        pytest.skip("set EVOLAB_PYODIDE to an unpacked Pyodide 0.27 (see docs/development.md)")
    top = tmp_path_factory.mktemp("host")
    build(top, os.environ["EVOLAB_PYODIDE"])
    return top / SUB_PATH


@pytest.fixture
def site(built):
    with served(built.parents[1]) as address_and_sizes:
        yield address_and_sizes


class Links(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.links, self.ids = [], set()
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.links += [attributes[name] for name in ("href", "src") if attributes.get(name)]
        self.ids.add(attributes.get("id"))


def test_no_link_is_broken(built):
    pages = {file: Links(file) for file in built.rglob("*.html") if "lite" not in file.parts}
    assert len(pages) > 30
    for file, page in pages.items():
        for link in map(urlsplit, page.links):
            if link.scheme:
                continue
            target = (file.parent / unquote(link.path)).resolve() if link.path else file
            assert target.is_file() and target.is_relative_to(built), (file, link)
            assert not link.fragment or unquote(link.fragment) in pages[target].ids, (file, link)
            for notebook in parse_qs(link.query).get("path", []):
                assert (built / "lite/files" / notebook).is_file(), (file, link)


def test_no_solutions_are_published(built):
    (wheel,) = built.glob("lite/pypi/evolab-*.whl")
    assert not [name for name in zipfile.ZipFile(wheel).namelist() if name.endswith(".ipynb")]
    for file in built.rglob("*"):
        if file.suffix in (".ipynb", ".html", ".md", ".txt"):
            assert "BEGIN SOLUTION" not in file.read_text(encoding="utf-8"), file
    published = sorted(file.read_bytes() for file in built.glob("lite/files/**/*.ipynb"))
    assert published == sorted(
        (course.home() / name).read_bytes()
        for name in course.files(course.home())
        if name.name[0].isdigit()
    )


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_each_replay_begins_where_its_lessons_player_does(built, lesson):
    page = html.unescape((built / f"notebooks/{lesson.stem}.html").read_text(encoding="utf-8"))
    cells = [cell for cell in nbformat.read(lesson, 4).cells if cell.cell_type == "code"]
    players = [cell for cell in cells if is_player(cell.source)]
    assert len(players) == sum("ev.play(" in cell.source for cell in cells)
    replays = page.split('<div class="replay">')[1:]
    for cell, replay in zip(players, replays, strict=True):
        first_two = re.findall(r"</small><p>(.*?)</p>", replay)[:2]  # a still skips a random start
        assert cell.outputs[-1].data["text/plain"] in first_two


def test_the_pages_step_search_and_keep_predictions_closed(browser, site):
    address, _ = site
    with visitor(browser, address) as page:
        page.goto(address)
        sentence = page.locator(".replay p:visible")
        expect(sentence).to_contain_text("sets a new best")
        expect(sentence).to_be_in_viewport()
        save_picture(page, "site-first")
        page.get_by_role("button", name="Step").click()
        page.keyboard.press("ArrowRight")
        expect(page.locator(".position")).to_have_text("3 of 24")
        page.wait_for_function("document.querySelector('figure:not([hidden]) img').naturalWidth")
        page.get_by_role("link", name="Read lesson 1").click()
        expect(page.locator("mjx-container").first).to_be_attached()
        expect(page.get_by_text("The answer is").first).to_be_hidden()
        expect(page.locator(".evolab-why p").first).to_be_hidden()
        page.get_by_text("Decide, and then open the answer").first.click()
        expect(page.get_by_text("The answer is").first).to_be_visible()
        page.get_by_role("textbox", name="Search").fill("Tchebycheff")
        page.keyboard.press("Enter")
        expect(page.locator("#search-results")).to_contain_text("Who survives?")


def test_every_lesson_fits_a_phone_in_the_dark_and_weighs_under_3_mb(browser, site):
    address, sent = site
    phone = {"viewport": {"width": 375, "height": 740}, "color_scheme": "dark"}
    names = ["index", "docs/api", *(f"notebooks/{lesson.stem}" for lesson in LESSONS)]
    with visitor(browser, address, **phone) as page:  # which has no cache, as it routes requests
        for name in names:
            sent.clear()
            page.goto(f"{address}{name}.html")
            page.evaluate(
                """() => Promise.all([window.MathJax?.startup?.promise, ...[...document.images]
                    .filter(image => !image.closest("[hidden]"))
                    .map(image => (image.loading = "eager", image.decode()))])"""
            )
            assert sum(sent) < 3e6, name
            assert page.evaluate("document.documentElement.scrollWidth") <= 375, name
            assert not page.locator("mjx-merror").count(), name
            assert "$$" not in page.locator("article").inner_text(), name
        faults = Axe().run(page, context=".output").response["violations"]
        assert not [one["id"] for one in faults if one["impact"] in ("serious", "critical")]


def test_a_lesson_opens_with_one_click_and_its_player_steps(browser, site):
    address, sent = site
    with visitor(browser, address) as page:
        lite = Lite(page, address)
        page.goto(address)
        sent.clear()
        page.get_by_role("link", name="Run it in your browser").click()
        lite.wait_for_kernel()
        last = lite.index_of("ev.play(")
        cell = lite.run(
            *(k for k, one in enumerate(lite.cells[: last + 1]) if one["cell_type"] == "code")
        )
        player = Widget(page, cell.locator(".evolab[data-serial]"))
        before = player.sentence.inner_text()
        player.click("forward")
        expect(player.sentence).not_to_have_text(before)
        print(f"{sum(sent) / 1e6:.1f} MB before the first picture moved")
        assert sum(sent) < 50e6
        player.bring_to_top()
        lite.screenshot("lite-player")


CELLS = [
    "import evolab as ev",
    "ev.playgrounds.dominance()",
    "ev.practise(ev.nsga2(ev.problems.zdt(1)), seed=1)",
    "ev.compare([ev.nsga2, ev.spea], ev.problems.zdt(1), seeds=2, evaluations=400, workers=2)",
    "ev.problems.Portfolio([1, 2], [[1, 0], [0, 1]]).exact_front(2).round(3).tolist()",
    "%pip install evolab\nimport piplite.piplite\nev.__version__, piplite.piplite._PIPLITE_DISABLE_PYPI",
    # NumPy's indices have 32 bits there, and `take` refuses wider ones.
    "bag = ev.problems.Knapsack.random(20, 3, seed=1)\n"
    "problems = ev.problems.zdt(1), ev.problems.dtlz(2), bag, bag.as_permutations()\n"
    "names = 'seamo fpga spea nsga2 nsga3 spea2 moead sms_emoa'.split()\n"
    "runs = [getattr(ev, a)(p, population=12, generations=2) for a in names for p in problems]\n"
    "print(sum(ev.run(run).generations == 2 for run in runs), 'runs ended')",
]


def test_playgrounds_practice_and_studies_work_and_pypi_is_never_asked(browser, site):
    address, _ = site
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    notebook.metadata.kernelspec = {"name": "python", "display_name": "Python"}
    with visitor(browser, address) as page:
        lite = Lite(page, address)
        lite.add_and_open("mine.ipynb", notebook)
        playground, practice = lite.run_all()
        before = playground.sentence.inner_text()
        playground.drag(playground.handles[0], (0.5, 0.5))
        expect(playground.sentence).not_to_have_text(before)
        practice.click("answer")
        expect(practice.sentence).to_contain_text("Finished")
        outputs = page.locator(".jp-Cell-outputArea")
        expect(outputs.nth(3)).to_contain_text("A browser has no workers")
        expect(outputs.nth(3)).to_contain_text("within 400 evaluations")
        expect(outputs.nth(4)).to_contain_text("[[1.5, 0.5], [2.0, 1.0]]")
        expect(outputs.nth(5)).to_contain_text("True)")
        expect(outputs.nth(6)).to_contain_text("32 runs ended")


def test_an_exercise_fails_passes_survives_a_reload_and_downloads(browser, site):
    address, _ = site
    with visitor(browser, address) as page:
        lite = Lite(page, address)
        lite.open("exercises/02-dominance.ipynb")
        imports, answer = lite.index_of("import evolab"), lite.index_of("def dominates")
        lite.set_source(
            answer, "def dominates(a, b):\n    return all(x <= y for x, y in zip(a, b))"
        )
        expect(lite.run(imports, answer, answer + 1)).to_contain_text(
            "Equal points do not dominate"
        )
        right = "def dominates(a, b):\n    return a != b and all(x <= y for x, y in zip(a, b))"
        lite.set_source(answer, right)
        expect(lite.run(answer, answer + 1)).to_contain_text("Right on all")
        lite.screenshot("lite-exercise")
        page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")  # by itself
        page.reload()
        expect(page.locator(".jp-Notebook")).to_contain_text("return a != b and all(")
        with page.expect_download() as download:
            page.locator("[data-command='docmanager:download']").click()
        saved = json.loads(Path(download.value.path()).read_bytes())
        assert "".join(saved["cells"][answer]["source"]) == right
