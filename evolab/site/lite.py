"""JupyterLite, with a kernel that has evolab loaded before the first cell runs."""

import json
import shutil
import sys
from importlib.metadata import distribution
from pathlib import Path

from evolab import course
from evolab.site.wheels import write_wheels

PUBLIC_PYODIDE = "https://cdn.jsdelivr.net/pyodide/v0.27.7/full/pyodide.js"
KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel"
FROM_PYODIDE = ["numpy", "matplotlib", "pillow", "joblib"]  # SciPy comes later: see browser.py
ALSO_NEEDED = ["scipy", "micropip", "ipython", "jedi", "ssl", "sqlite3"]
EXTENSIONS = {
    "anywidget": "anywidget",
    "jupyterlab_widgets": "@jupyter-widgets/jupyterlab-manager",
    "jupyterlite-pyodide-kernel": "@jupyterlite/pyodide-kernel-extension",
}
# From the kernel's script, in extensions/@jupyterlite/pyodide-kernel-extension/static, to the top.
UPWARDS = "../../../../"
OVERRIDES = {
    # A widget that is scrolled out of sight stays as it is.
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
    "@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 3},
    "@jupyterlab/notebook-extension:panel": {
        "toolbar": [{"name": "download", "command": "docmanager:download", "rank": 45}]
    },
}


def check_runtime(folder: Path) -> None:
    try:
        lock = json.loads((folder / "pyodide-lock.json").read_bytes())
        packages = lock["packages"]
        version = lock["info"]["version"]
    except (OSError, KeyError, TypeError, ValueError):
        raise FileNotFoundError(
            f"{folder} is not an unpacked release of Pyodide: it has no readable pyodide-lock.json."
        ) from None
    if not version.startswith("0.27."):
        raise OSError(f"{folder} has Pyodide {version}, and the kernel needs 0.27.")
    missing = [name for name in needed_files(packages) if not (folder / name).is_file()]
    if missing:
        raise FileNotFoundError(f"{folder} lacks {', '.join(missing)}. Use Pyodide's full release.")


def needed_files(packages: dict[str, dict[str, list[str]]]) -> list[str]:
    """The runtime's own, and each package's with those of all that it depends on."""
    names = [*FROM_PYODIDE, *ALSO_NEEDED]
    for name in names:
        needs = [one.lower().replace("_", "-") for one in packages.get(name, {}).get("depends", [])]
        names += [one for one in needs if one not in names]
    runtime = ["pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]
    return runtime + [str(packages.get(name, {}).get("file_name", name)) for name in names]


def prepared(home: Path, work: Path, output: Path, pyodide: Path | None) -> list[str]:
    """Lay out what JupyterLite is built from, and return the command that builds it."""
    for name in course.files(home):
        if name.suffix == ".ipynb" and name.name[0].isdigit():  # and none of a student's own
            (work / "files" / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(home / name, work / "files" / name)
    wheels = write_wheels(work / "pypi")
    kernel = {
        "disablePyPIFallback": True,  # `evolab` there is somebody else's project
        "pyodideUrl": "./static/pyodide/pyodide.js" if pyodide else PUBLIC_PYODIDE,
        "loadPyodideOptions": {
            "packages": [*FROM_PYODIDE, *(f"{UPWARDS}pypi/{wheel.name}" for wheel in wheels)]
        },
    }
    page = {"appName": "evolab", "exposeAppInBrowser": True, "litePluginSettings": {KERNEL: kernel}}
    building = {
        "apps": ["lab"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,  # other extensions that happen to be installed need a server
        "federated_extensions": [str(_extension(*one)) for one in EXTENSIONS.items()],
    }
    documents = {
        "jupyter-lite.json": {"jupyter-lite-schema-version": 0, "jupyter-config-data": page},
        "jupyter_lite_config.json": {"LiteBuildConfig": building},
        "overrides.json": OVERRIDES,
    }
    for file, document in documents.items():
        (work / file).write_text(json.dumps(document), encoding="utf-8")
    return [sys.executable, "-m", "jupyterlite_core", "build", "--output-dir", str(output)]


def _extension(package: str, name: str) -> Path:
    installed = distribution(package)
    for file in installed.files or ():
        if file.as_posix().endswith(f"share/jupyter/labextensions/{name}/package.json"):
            return Path(str(installed.locate_file(file))).resolve().parent
    raise FileNotFoundError(
        f"{package} is installed without its JupyterLab extension. Reinstall it."
    )


def finish(output: Path, pyodide: Path | None) -> None:
    page = output / "lab/index.html"
    script = f"<script>{Path(__file__).with_name('reopen.js').read_text(encoding='utf-8')}</script>"
    html = page.read_text(encoding="utf-8").replace("</title>", f"</title>{script}", 1)
    page.write_text(html, encoding="utf-8")
    if pyodide:
        _copy_runtime(pyodide, output / "static/pyodide")


def _copy_runtime(pyodide: Path, runtime: Path) -> None:
    """Only the part that the course needs, since a full release is very large."""
    lock = json.loads((pyodide / "pyodide-lock.json").read_bytes())
    files = needed_files(lock["packages"])
    lock["packages"] = {n: one for n, one in lock["packages"].items() if one["file_name"] in files}
    runtime.mkdir(parents=True)
    (runtime / "pyodide-lock.json").write_text(json.dumps(lock), encoding="utf-8")
    for name in files:
        shutil.copyfile(pyodide / name, runtime / name)
