"""The `evolab` command: copy the course to a folder, open it in JupyterLab, or build its site."""

import argparse
import os
import runpy
import sys
from collections import Counter
from contextlib import suppress
from importlib.util import find_spec
from itertools import takewhile
from pathlib import Path
from urllib.parse import quote

from evolab import course

__all__ = ["main"]

NO_JUPYTERLAB = f"""\
JupyterLab is not installed for this Python. Install it with
    "{sys.executable}" -m pip install jupyterlab
or use `evolab copy FOLDER` and open the notebooks in another program."""
SITE_NEEDS = (
    "furo",
    "jupyter_server",
    "jupyterlite_pyodide_kernel",
    "myst_parser",
    "sphinx",
    "sphinx-mathjax-offline",
)
NO_SITE = """\
Building the site needs {missing}. Install evolab again with its extra `site`, from the same
path, wheel or git URL as before; for instance, in a clone: pip install ".[site]\""""
NO_SOLUTIONS = """\
The installed package has no solutions, so that students do not get them by accident.
Run this command inside a clone of the repository: they are in its grading/ folder."""


def main(arguments: list[str] | None = None) -> None:
    """Run the command. A failure exits with a sentence instead of a traceback."""
    ours, for_jupyter = split(sys.argv[1:] if arguments is None else arguments)
    options = parser().parse_args(ours)
    if options.command == "lab" and find_spec("jupyterlab") is None:
        sys.exit(NO_JUPYTERLAB)
    folder = Path(os.path.expanduser(options.folder)).resolve()  # noqa: PTH111 (allows "~draft")
    if options.command == "site":
        return make_site(folder, options)
    wants_solutions = getattr(options, "solutions", False)
    source = course.home()
    if wants_solutions and not any(course.files(source, course.SOLUTIONS)):
        source = course.checkout_around(Path.cwd()) or sys.exit(NO_SOLUTIONS)
    folders = course.FOLDERS + course.SOLUTIONS if wants_solutions else course.FOLDERS
    try:
        lesson = course.first_lesson(source)
        if folder != source:
            print(report(course.copy(source, folder, folders), folder), flush=True)
    except OSError as error:
        sys.exit(f"Could not copy the course. {error}")
    if options.command == "lab":
        open_lab(folder, lesson, for_jupyter)


def parser() -> argparse.ArgumentParser:
    evolab = argparse.ArgumentParser(
        prog="evolab", description="A course in evolutionary optimisation."
    )
    commands = evolab.add_subparsers(dest="command", required=True)
    lab = commands.add_parser(
        "lab",
        help="copy the course to a folder and open it in JupyterLab",
        usage="evolab lab [FOLDER] [JUPYTERLAB OPTIONS]",
        description="Copy the course, keeping the files you edited, and open the first lesson. "
        "Options after the folder, such as --no-browser or --port 8890, go to JupyterLab.",
    )
    lab.add_argument(
        "folder", metavar="FOLDER", nargs="?", default="evolab-course", help="default: %(default)s"
    )
    copy = commands.add_parser(
        "copy",
        help="only copy the course",
        description="Copy the course, keeping the files you edited.",
    )
    copy.add_argument("folder", metavar="FOLDER", help="made if it does not exist")
    copy.add_argument(
        "--solutions",
        action="store_true",
        help="also copy the exercises' solutions, as an nbgrader course (needs a checkout)",
    )
    site = commands.add_parser(
        "site",
        help="build the course as a static site",
        description="Build pages to read, and notebooks that run in the browser, for any static host.",
    )
    site.add_argument("folder", metavar="FOLDER", help="new, empty, or an earlier site")
    site.add_argument(
        "--pyodide",
        metavar="FOLDER",
        type=Path,
        help="an unpacked Pyodide 0.27, to make the site need no network",
    )
    site.add_argument("--serve", action="store_true", help="then serve it on this machine")
    site.add_argument("--port", type=int, default=8000, help="default: %(default)s")
    return evolab


def split(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Our arguments and JupyterLab's, so that 8890 in `lab --port 8890` is not a folder.

    >>> split(["lab", "--port", "8890"])
    (['lab'], ['--port', '8890'])
    """
    if arguments[:1] != ["lab"] or {"-h", "--help"} & set(arguments):
        return arguments, []
    ours = list(takewhile(lambda word: not word.startswith("-"), arguments))
    return ours, arguments[len(ours) :]


def report(outcomes: dict[Path, course.Outcome], folder: Path) -> str:
    counts = ", ".join(f"{n} {outcome}" for outcome, n in Counter(outcomes.values()).items())
    lines = [f"The course is in {folder} (files: {counts})."]
    if kept := [name for name, outcome in outcomes.items() if outcome == "kept"]:
        lines += [f"Kept your version of {name}" for name in kept]
        lines += ["For a fresh copy of a file, rename yours and run this command again."]
    return "\n".join(lines)


def make_site(folder: Path, options: argparse.Namespace) -> None:
    missing = [name for name in SITE_NEEDS if find_spec(name) is None]
    if missing:
        sys.exit(NO_SITE.format(missing=", ".join(missing)))
    from evolab.site.building import build, server_for

    try:
        server = server_for(folder, options.port) if options.serve else None
    except (OSError, OverflowError) as error:
        sys.exit(f"Could not use port {options.port} ({error}). Choose another, with --port.")
    try:
        build(folder, options.pyodide and options.pyodide.expanduser().resolve())
    except OSError as error:
        sys.exit(f"Could not build the site. {error}")
    print(f"The site is in {folder}.", flush=True)
    if server:
        print(
            f"Open http://127.0.0.1:{server.server_port}/ in a browser. Ctrl+C stops it.",
            flush=True,
        )
        with server, suppress(KeyboardInterrupt):
            server.serve_forever()


def open_lab(folder: Path, lesson: Path, options: list[str]) -> None:
    """Run JupyterLab in this process, so that its kernels use the Python that has evolab."""
    sys.argv = [
        "jupyter-lab",
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{quote(lesson.as_posix())}",
        *(["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
        *options,
    ]
    runpy.run_module("jupyterlab", run_name="__main__")
