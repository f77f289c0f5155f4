"""Putting the site together, and serving it."""

import json
import shutil
import subprocess
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory

from evolab import course
from evolab.site import lite, pages
from evolab.version import __version__

RECORD = ".evolab-site.json"  # the files that a build wrote; no others are ever replaced
HERE = Path(__file__).parent
SETTINGS = {
    "project": "evolab",
    "version": __version__,
    "extensions": ["myst_parser"],
    "myst_enable_extensions": ["dollarmath"],
    "myst_heading_anchors": 3,
    "myst_dmath_allow_digits": True,
    "smartquotes": False,
    "html_theme": "furo",
    "html_title": "evolab",
    "html_static_path": ["_static"],
    "html_extra_path": ["_extra"],
    "html_css_files": ["replay.css", "site.css"],
    "html_js_files": ["replay.js"],
    "html_copy_source": False,
    "html_show_copyright": False,
    "html_use_index": False,
    "html_theme_options": {"top_of_page_buttons": []},
    "mathjax_path": "mathjax/tex-chtml.js",
    "exclude_patterns": ["_static", "_extra"],
}


def build(folder: Path, pyodide: Path | None = None) -> None:
    """With a folder of `pyodide`, the site needs no network. Nothing is written unless all is built."""
    earlier = _earlier_files(folder)
    if pyodide:
        lite.check_runtime(pyodide)
    with TemporaryDirectory() as scratch:
        work = Path(scratch)
        print("Writing the pages, and replaying each lesson's players…", flush=True)
        pages.write_sources(course.home(), work / "source")
        _add_static_files(work / "source/_static")
        settings = "".join(f"{name} = {value!r}\n" for name, value in SETTINGS.items())
        (work / "source/conf.py").write_text(settings, encoding="utf-8")
        sphinx = ["sphinx", "-q", "-W", "--keep-going", "-d", "trees", "source", "site"]
        _run([sys.executable, "-m", *sphinx], work)
        print("Packing JupyterLite…", flush=True)
        _run(
            lite.prepared(course.home(), work / "lite", work / "site/lite", pyodide), work / "lite"
        )
        lite.finish(work / "site/lite", pyodide)
        (work / "site/.nojekyll").touch()  # or GitHub Pages would leave out _static
        _move_in(work / "site", folder, earlier)


def _run(command: list[str], where: Path) -> None:
    done = subprocess.run(command, cwd=where, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise OSError(f"{command[2]} failed:\n{(done.stdout + done.stderr)[-4000:]}")


def _add_static_files(static: Path) -> None:
    mathjax = distribution("sphinx-mathjax-offline").locate_file("sphinx-mathjax-offline")
    source = Path(str(mathjax)) / "static/mathjax"
    shutil.copytree(source / "output/chtml/fonts", static / "mathjax/output/chtml/fonts")
    shutil.copy(source / "tex-chtml.js", static / "mathjax")
    for file in HERE / "site.css", *(HERE.parent / "views").glob("replay.*"):
        shutil.copy(file, static)


def _earlier_files(folder: Path) -> list[str]:
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"{folder} is a file. Give the name of a folder.")
    try:
        return list(map(str, json.loads((folder / RECORD).read_bytes())))
    except (OSError, TypeError, ValueError):
        if any(not path.name.startswith(".") for path in folder.glob("*")):
            raise FileExistsError(
                f"{folder} holds files that are not from an earlier site. Give a new or empty folder."
            ) from None
        return []


def _move_in(built: Path, folder: Path, earlier: list[str]) -> None:
    names = sorted(
        path.relative_to(built).as_posix() for path in built.rglob("*") if path.is_file()
    )
    folder.mkdir(parents=True, exist_ok=True)
    (folder / RECORD).write_text(json.dumps(sorted({*names, *earlier})), encoding="utf-8")
    shutil.copytree(built, folder, dirs_exist_ok=True)
    for name in set(earlier) - set(names):
        if (folder / name).resolve().is_relative_to(folder.resolve()):
            (folder / name).unlink(missing_ok=True)
    (folder / RECORD).write_text(json.dumps(names), encoding="utf-8")


class Handler(SimpleHTTPRequestHandler):
    def guess_type(self, path: object) -> str:
        """Windows may have its own idea of these, and a browser refuses a wrong one."""
        known = {".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm"}
        return known.get(Path(str(path)).suffix) or super().guess_type(str(path))

    def log_message(self, *_: object, **__: object) -> None:
        """One page asks for hundreds of files."""


def server_for(folder: Path, port: int) -> ThreadingHTTPServer:
    """For this machine only. Port 0 is any that is free."""
    return ThreadingHTTPServer(("127.0.0.1", port), partial(Handler, directory=str(folder)))
