"""The built site, served under a sub-path to a browser that can reach nothing else."""

import json
import subprocess
import sys
from contextlib import contextmanager
from threading import Thread

from jupyter_driver import NOTEBOOK, Lab

from evolab.site.building import server_for

SUB_PATH = "some/where"


def build(top, pyodide):
    command = [sys.executable, "-m", "evolab", "site", top / SUB_PATH, "--pyodide", pyodide]
    subprocess.run(command, check=True)


@contextmanager
def served(top):
    """Its address, and a list that grows by the size of each file that is sent."""
    sent = []
    with server_for(top, port=0) as server:
        make_handler = server.RequestHandlerClass

        class Counting(make_handler.func):
            def copyfile(self, source, destination):
                data = source.read()
                sent.append(len(data))
                destination.write(data)

        server.RequestHandlerClass = lambda *request: Counting(*request, **make_handler.keywords)
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{SUB_PATH}/", sent
        server.shutdown()


@contextmanager
def visitor(browser, address, **options):
    """A page in a new profile. Afterwards, it must have asked for nothing outside the site."""
    context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
    strays = []

    def refuse(route):
        if not route.request.url.endswith("/favicon.ico"):  # which the browser asks for by itself
            strays.append(route.request.url)
        route.abort()

    context.route(lambda url: not url.startswith(address), refuse)
    try:
        yield context.new_page()
    finally:
        context.close()
    assert not strays, strays


class Lite(Lab):
    def __init__(self, page, address):
        super().__init__(page, folder=None, address=address, token="")

    def open(self, name):
        self.page.goto(f"{self.address}lite/lab/index.html?path={name}")
        self.wait_for_kernel()

    def wait_for_kernel(self):
        self.page.wait_for_function(
            f"{NOTEBOOK}?.sessionContext?.session?.kernel?.status == 'idle'"
        )

    def add_and_open(self, name, notebook):
        script = """async ([path, content]) => {
            await jupyterapp.serviceManager.contents.save(path, {type: "notebook", format: "json", content});
            await jupyterapp.commands.execute("docmanager:open", {path});
        }"""
        self.page.goto(f"{self.address}lite/lab/index.html")
        self.page.wait_for_function("window.jupyterapp?.restored.then(() => true)")
        self.page.evaluate(script, [name, notebook])
        self.wait_for_kernel()

    @property
    def cells(self):
        return json.loads(self.page.evaluate(f"JSON.stringify({NOTEBOOK}.model.toJSON().cells)"))

    def set_source(self, index, source):
        script = f"([k, source]) => {NOTEBOOK}.model.cells.get(k).sharedModel.setSource(source)"
        self.page.evaluate(script, [index, source])

    def run(self, *indices):
        for index in indices:
            self.page.evaluate(f"k => ({NOTEBOOK}).content.activeCellIndex = k", index)
            self.command("notebook:run-cell")
        return self.page.locator(".jp-Cell").nth(indices[-1])

    def index_of(self, words):
        sources = [
            "".join(cell["source"]) if cell["cell_type"] == "code" else "" for cell in self.cells
        ]
        return next(k for k, source in enumerate(sources) if words in source)
