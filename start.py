"""Set up evolab in .venv beside this file, then open the course, run the tests or build the site.

python start.py [JUPYTERLAB OPTIONS]    open the first lesson
python start.py test [PYTEST OPTIONS]   run the tests
python start.py site [SITE OPTIONS]     build the site in _site, and serve it
"""

import hashlib
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

# Old Pythons must get this far, so this file keeps to the syntax of Python 3.6.
TOO_OLD: bool = sys.version_info < (3, 10)  # A SyntaxError here? Run: python3 start.py
if TOO_OLD:
    sys.exit(
        f"evolab needs Python 3.10 or newer, and this is Python {sys.version.split()[0]}.\n"
        "Install a newer one from python.org and run start.py with that."
    )

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python"
STAMP = VENV / "evolab-installed.json"
# A notebook's cells share a kernel, so each file has to stay on one worker.
WHOLE_SUITE = ["-n", "2", "--dist", "loadfile"]

NO_VENV = f"""\
Could not make a virtual environment in {VENV}.
Check that you can write to that folder and that Python has its venv module.
On Debian and Ubuntu it comes separately: sudo apt install python3-venv"""

NOT_INSTALLED = f"""\
The installation did not finish; pip's own message is above.
Check the network and the free disk space, then run start.py again.
If it keeps failing, delete {VENV} first. Your notebooks are not in there."""


def main(arguments: list[str]) -> None:
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
    elif arguments[:1] == ["test"]:
        set_up("test")
        hand_over("pytest", *(arguments[1:] or WHOLE_SUITE))
    elif arguments[:1] == ["site"]:
        set_up("site")
        # The command runs in this folder, and a path that was typed may be relative to another.
        options = arguments[1:]
        if "--pyodide" in options[:-1]:
            at = options.index("--pyodide") + 1
            options[at] = str(Path(options[at]).resolve())
        hand_over("evolab", "site", str(ROOT / "_site"), "--serve", *options)
    else:
        set_up("lab")
        hand_over("evolab", "lab", str(ROOT), *arguments)


def set_up(extra: str) -> None:
    """Install evolab with this extra, unless that was done for the present pyproject.toml."""
    stamp = read_stamp()
    moved = stamp.get("folder", str(ROOT)) != str(ROOT)  # environments hold absolute paths
    if moved or not succeeds(PYTHON, "-c", "import sys; sys.exit(sys.version_info < (3, 10))"):
        make_environment()
        stamp = {}
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.get(extra) != recipe:
        write_stamp({})  # until pip finishes, nothing counts as installed
        install(extra)
        write_stamp({**stamp, extra: recipe})


def make_environment() -> None:
    print(f"Making a virtual environment in {VENV}", flush=True)
    # Empty the folder only if it really is an old environment.
    clear = ["--clear"] if (VENV / "pyvenv.cfg").exists() else []
    if subprocess.call([sys.executable, "-m", "venv", *clear, str(VENV)]) != 0:
        sys.exit(NO_VENV)


def install(extra: str) -> None:
    print("Installing evolab and what it needs. The first time takes a few minutes.", flush=True)
    if not (succeeds(PYTHON, "-m", "pip", "--version") or succeeds(PYTHON, "-m", "ensurepip")):
        sys.exit(NO_VENV)
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]
    # Early releases of Python 3.10 came with a pip too old for editable installs.
    for request in (["--quiet", "pip>=21.3"], ["--editable", f".[{extra}]"]):
        if subprocess.call(pip + request, cwd=ROOT) != 0:
            sys.exit(NOT_INSTALLED)


def read_stamp() -> dict[str, str]:
    """The folder that the environment was made for, and the recipe of each installed extra."""
    try:
        return dict(json.loads(STAMP.read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}


def write_stamp(stamp: dict[str, str]) -> None:
    STAMP.write_text(json.dumps({**stamp, "folder": str(ROOT)}), encoding="utf-8")


def succeeds(program: Path, *arguments: str) -> bool:
    try:
        return subprocess.run([str(program), *arguments], capture_output=True).returncode == 0
    except OSError:
        return False


def hand_over(module: str, *arguments: str) -> None:
    """Run a module of the environment in place of this script, so that Ctrl+C is its to handle."""
    command = [str(PYTHON), "-m", module, *arguments]
    os.environ["PATH"] = os.pathsep.join([str(PYTHON.parent), *os.get_exec_path()])
    os.chdir(ROOT)
    if os.name == "nt":  # Windows cannot replace a running process
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run start.py again to carry on.")
    except OSError as error:
        sys.exit(f"Could not set up evolab in {ROOT}: {error}")
