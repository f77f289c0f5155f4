"""What a student does in JupyterLab, for the browser tests."""

import json
import os
import secrets
from pathlib import Path

import nbformat
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

expect.set_options(timeout=30_000)
NOTEBOOK = "window.jupyterapp?.shell.currentWidget"


class Lab:
    def __init__(self, page, folder, address, token):
        self.page, self.folder, self.address, self.token = page, folder, address, token
        page.set_default_timeout(120_000)

    def open(self, name):
        """JupyterLab takes seconds to load, so a page that has it and no notebook is used again."""
        if self.page.evaluate("window.jupyterapp && !document.querySelector('.jp-Notebook')"):
            self.command("docmanager:open", path=name)
        else:
            workspace = f"lab/workspaces/{secrets.token_hex(4)}"
            self.page.goto(f"{self.address}{workspace}/tree/{name}?token={self.token}")
        self.page.wait_for_function(
            f"{NOTEBOOK}?.sessionContext?.session?.kernel?.status == 'idle'"
        )
        self.page.evaluate("jupyterapp.shell.activateById('filebrowser')")
        expect(self.page.locator("#filebrowser")).to_be_visible()

    def run_notebook(self, name):
        """Open a notebook, run all its cells, and return its widgets."""
        self.open(name)
        return self.run_all()

    def run_lesson(self, name):
        """Run a lesson and make its predictions. Returns its players and playgrounds."""
        widgets = self.run_notebook(f"notebooks/{name}.ipynb")
        states = [widget.root.get_attribute("data-state") for widget in widgets]
        assert states.count("uncommitted") >= 2
        assert self.page.locator(".evolab-why").count() == states.count("uncommitted")
        assert (
            self.page.locator("mjx-container").count()
            and not self.page.locator("mjx-merror").count()
        )
        for widget, state in zip(widgets, states):
            if state == "uncommitted":
                widget.predict()
        return [widget for widget, state in zip(widgets, states) if not state]

    def run_all(self):
        self.command("notebook:run-all-cells")
        errors = self.page.locator(
            "[data-mime-type='application/vnd.jupyter.stderr'] >> text=Traceback"
        )
        assert not errors.count(), errors.first.locator("..").inner_text()[-3000:]
        outputs = self.page.evaluate(f"JSON.stringify({NOTEBOOK}.model.toJSON().cells)")
        widgets = self.page.locator(".evolab[data-serial]")
        expect(widgets).to_have_count(outputs.count("application/vnd.jupyter.widget-view+json"))
        return [Widget(self.page, widgets.nth(n)) for n in range(widgets.count())]

    def run_cells(self, *sources):
        cells = [nbformat.v4.new_code_cell(source) for source in ["import evolab as ev", *sources]]
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        name = f"scratch-{secrets.token_hex(4)}.ipynb"
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), self.folder / name)
        return self.run_notebook(name)

    def command(self, name, **arguments):
        script = (
            "async ([name, arguments_]) => { await jupyterapp.commands.execute(name, arguments_) }"
        )
        self.page.evaluate(script, [name, arguments])

    def theme(self, name):
        self.command("apputils:change-theme", theme=f"JupyterLab {name}")
        expect(self.page.locator("body")).to_have_attribute(
            "data-jp-theme-name", f"JupyterLab {name}"
        )
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)

    def screenshot(self, name):
        save_picture(self.page, name)

    def close_notebooks(self):
        script = """async () => {
            await jupyterapp.serviceManager.sessions.shutdownAll();
            for (const widget of [...jupyterapp.shell.widgets("main")]) widget.context && widget.dispose();
        }"""
        self.page.evaluate(script)

    def close(self):
        self.page.evaluate("window.jupyterapp?.serviceManager.sessions.shutdownAll()")
        self.page.close()

    def serious_faults(self):
        """What axe finds in our widgets, that would keep somebody out."""
        found = Axe().run(self.page, context=".evolab").response["violations"]
        return [
            (fault["id"], node["html"], node["failureSummary"])
            for fault in found
            for node in fault["nodes"]
            if fault["impact"] in ("serious", "critical")
        ]


class Widget:
    def __init__(self, page, root):
        self.page, self.root = page, root
        self.sentence, self.status = root.locator(".sentence"), root.locator(".status")
        self.image = root.locator("img").first

    def control(self, name):
        return self.root.locator(f"[data-name='{name}']")

    def settle(self):
        """In one call, and without polling, since the tests do this thousands of times."""
        script = """root => new Promise((resolve, reject) => {
            const look = () => root.dataset.busy != "true" && resolve(root.querySelector(".error").innerText);
            new MutationObserver(look).observe(root, {attributeFilter: ["data-busy"]});
            setTimeout(() => reject(new Error("The widget is still busy.")), 30000);
            look();
        })"""
        assert self.root.evaluate(script) == ""

    def click(self, name):
        self.control(name).click()
        self.settle()

    def set(self, name, value):
        control = self.control(name)
        if control.evaluate("element => element.tagName") == "SELECT":
            control.select_option(value)
        else:
            control.fill(str(value))
            control.blur()
        self.settle()

    def choose(self, label):
        self.root.locator(".controls").get_by_role("button", name=label, exact=True).click()
        self.settle()

    def predict(self):
        """Nothing but the question can be seen, until a guess has been committed."""
        cell = self.root.locator("xpath=ancestor::*[contains(@class, 'jp-CodeCell')]")
        why = cell.locator("xpath=following-sibling::*[1]").locator(".evolab-why p").first
        question = self.sentence.inner_text()
        offered = self.root.locator(".controls").inner_text()
        assert (
            cell.locator(".jp-OutputArea").inner_text().split() == f"{question} {offered}".split()
        )
        assert not cell.locator("img:visible").count()
        expect(why).to_be_attached()
        expect(why).to_be_hidden()
        expect(cell.locator("xpath=following-sibling::*[1]").locator("summary")).to_be_hidden()
        if self.control("typed").count():
            self.control("typed").fill("1")
        self.control("commit").first.click()
        expect(self.sentence).to_contain_text("the answer is")
        expect(why).to_be_visible()

    def bring_to_top(self):
        self.root.evaluate("root => root.scrollIntoView({block: 'start'})")

    def out_of_view(self, *parts):
        """Those of which some corner cannot be seen, once the widget is scrolled to."""
        self.bring_to_top()
        script = """element => {
            const box = element.getBoundingClientRect();
            const xs = [box.left + 4, Math.min(box.right - 4, box.left + 250)];
            const ys = [box.top + 2, box.bottom - 2];
            const hits = xs.flatMap(x => ys.map(y => document.elementFromPoint(x, y)));
            return box.right <= innerWidth && hits.every(hit => element.contains(hit));
        }"""
        return [
            part
            for part in parts
            for element in self.root.locator(part).all() or [None]
            if element is None or not element.evaluate(script)
        ]

    def pause(self):
        """Press Pause, and return the number of the frame on show at that very moment."""
        script = "button => (button.click(), +button.closest('.evolab').dataset.serial)"
        return self.control("play").evaluate(script)

    @property
    def serial(self):
        return int(self.root.get_attribute("data-serial"))

    @property
    def handles(self):
        return json.loads(self.root.get_attribute("data-handles"))

    @property
    def table(self):
        return [row.split("\t") for row in self.root.locator(".figures tr").all_inner_texts()]

    def pixels(self):
        return self.image.screenshot()

    def on_screen(self, place):
        self.image.evaluate("image => image.scrollIntoView({block: 'center'})")
        box = self.image.bounding_box()
        return box["x"] + place[0] * box["width"], box["y"] + (1 - place[1]) * box["height"]

    def point_at(self, place, button="left"):
        self.page.mouse.click(*self.on_screen(place), button=button)
        self.settle()

    def drag(self, start, end):
        start, end = self.on_screen(start), self.on_screen(end)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=12)
        self.page.mouse.up()
        self.settle()

    def screenshot(self, name):
        save_picture(self.root, name)


def save_picture(part, name):
    if folder := os.environ.get("EVOLAB_SCREENSHOTS"):
        part.screenshot(path=Path(folder) / f"{name}.png")
