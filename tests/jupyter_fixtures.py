"""Real JupyterLab in real Chromium. Set EVOLAB_SCREENSHOTS to a folder to keep pictures."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from jupyter_driver import Lab
from slow_link import SlowLink

from evolab import course

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
LAPTOP = {"width": 1366, "height": 768}
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    found = filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"]))
    path = os.environ.get("EVOLAB_CHROMIUM") or next(found, None)
    if not path:
        give_up = pytest.fail if os.environ.get("EVOLAB_REQUIRE_BROWSER") else pytest.skip
        give_up("no Chromium on PATH; install it, or set EVOLAB_CHROMIUM to the program")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("jupyter")
    course.copy(course.home(), home / "course")
    for name, values in SETTINGS.items():
        path = home / "settings/@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    unused = [
        "@jupyter/nbgrader",
        "@jupyter-notebook/lab-extension",
        "@jupyterlite/pyodide-kernel-extension",
    ]
    (home / "config/labconfig").mkdir(parents=True)
    (home / "config/labconfig/page_config.json").write_text(
        json.dumps({"disabledExtensions": dict.fromkeys(unused, True)})
    )
    folders = {
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    environment = os.environ | {name: str(home / folder) for name, folder in folders.items()}
    environment["JUPYTER_TOKEN"] = secrets.token_hex(16)
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--port=0"]
    command += ["--ip=127.0.0.1", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    with (home / "log.txt").open("w") as log:
        process = subprocess.Popen(command, cwd=home / "course", env=environment, stderr=log)
    try:
        yield home / "course", wait_for_address(home), environment["JUPYTER_TOKEN"]
    finally:
        process.terminate()
        process.wait(30)


def wait_for_address(home: Path):
    for _ in range(600):
        time.sleep(0.1)
        for path in home.glob("runtime/jpserver-*.json"):
            if text := path.read_text():
                return json.loads(text)["url"]
    pytest.fail("JupyterLab did not start:\n" + (home / "log.txt").read_text())


@pytest.fixture(scope="session")
def page(browser):
    """Shared, so that JupyterLab is loaded only once."""
    return browser.new_page(viewport=LAPTOP)


@pytest.fixture
def lab(page, server, request):
    failures = request.session.testsfailed
    lab = Lab(page, *server)
    yield lab
    page.set_viewport_size(LAPTOP)
    try:
        lab.close_notebooks()
    finally:
        if request.session.testsfailed > failures:  # it may have left a dialog open
            page.goto("about:blank")


@pytest.fixture
def link(browser, server):
    folder, address, token = server
    link = SlowLink(address)
    link.lab = Lab(browser.new_page(viewport=LAPTOP), folder, link.address, token)
    yield link
    link.restore()
    link.lab.close()
    link.close()
