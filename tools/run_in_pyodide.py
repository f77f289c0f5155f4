"""Run every lesson and every model solution in the built site, in Chromium.

    EVOLAB_PYODIDE=FOLDER python tools/run_in_pyodide.py [TEXT ...]

With a TEXT, only the notebooks whose path has it. The exit status is 1 if any fails, or takes over
90 s once its kernel is ready. Two run at a time.
"""

import json
import os
import shutil
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from jupyter_fixtures import QUIET  # noqa: E402
from site_driver import Lite, build, served, visitor  # noqa: E402

MOST_SECONDS = 90


def faults_in(cells: list[dict]) -> list[str]:
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    outputs = [output for cell in code for output in cell["outputs"]]
    errors = [f"{one['ename']}: {one['evalue']}" for one in outputs if "ename" in one]
    return errors or ["a cell did not run" for cell in code if not cell["execution_count"]]


def passes(address: str, path: Path) -> bool:
    notebook = json.loads(path.read_bytes())
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            cell |= {"outputs": [], "execution_count": None}
    chromium = os.environ.get("EVOLAB_CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        with visitor(browser, address) as page:
            lite = Lite(page, address)
            lite.add_and_open("trial.ipynb", notebook)
            began = time.monotonic()
            page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').catch(() => {})")
            seconds = time.monotonic() - began
            faults = (
                faults_in(lite.cells) + page.locator(".evolab .error:visible").all_inner_texts()
            )
    if seconds > MOST_SECONDS:
        faults.append("too slow")
    print(f"{path.relative_to(ROOT)}: {seconds:.0f} s", *faults, flush=True)
    return not faults


if __name__ == "__main__":
    everything = sorted(
        [*ROOT.glob("notebooks/[0-9]*.ipynb"), *ROOT.glob("grading/source/*/*.ipynb")]
    )
    wanted = [
        path for path in everything if any(text in str(path) for text in sys.argv[1:] or [""])
    ]
    with TemporaryDirectory() as top:
        build(Path(top), os.environ.get("EVOLAB_PYODIDE") or sys.exit(__doc__))
        with served(Path(top)) as (address, _), ThreadPoolExecutor(2) as pool:
            sys.exit(not all(list(pool.map(partial(passes, address), wanted))))
