"""start.py with real venv and pip, on a miniature project that needs no network."""

import ast
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

START = Path(__file__).parents[1] / "start.py"

PYPROJECT = """
[build-system]
requires = []
build-backend = "backend"
backend-path = ["."]
"""

BACKEND = r"""
import os, zipfile

def build_editable(folder, config_settings=None, metadata_directory=None):
    assert not os.path.exists("offline"), "the network is down"
    name = "mini-1-py3-none-any.whl"
    with zipfile.ZipFile(os.path.join(folder, name), "w") as wheel:
        wheel.writestr("mini-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: mini\n"
                       "Version: 1\nProvides-Extra: lab\nProvides-Extra: test\n")
        wheel.writestr("mini-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr("mini-1.dist-info/RECORD", "")
    return name
"""

ECHO = """
import json, pathlib, sys
print(json.dumps([sys.prefix, pathlib.Path(__file__).stem, *sys.argv[1:]]))
sys.exit(3 if "--fail" in sys.argv else 0)
"""


def miniature(folder):
    folder.mkdir()
    shutil.copy(START, folder)
    (folder / "pyproject.toml").write_text(PYPROJECT)
    (folder / "backend.py").write_text(BACKEND)
    (folder / "evolab.py").write_text(ECHO)
    (folder / "pytest.py").write_text(ECHO)
    return folder


def start(project, *arguments):
    command = [sys.executable, project / "start.py", *arguments]
    env = {**os.environ, "PIP_NO_INDEX": "1"}
    return subprocess.run(command, cwd=project.parent, env=env, capture_output=True, text=True)


def launched(done):
    """The environment, module and arguments that start.py handed over to."""
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


def installed(done):
    assert done.returncode == 0, done.stderr
    return "Successfully installed mini" in done.stdout


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = miniature(tmp_path_factory.mktemp("start") / "my course [1]")
    assert installed(start(folder))
    return folder


def test_the_second_start_only_opens_the_lab(project):
    done = start(project, "--port", "8890")
    assert launched(done) == [
        str(project / ".venv"),
        "evolab",
        "lab",
        str(project),
        "--port",
        "8890",
    ]
    assert not installed(done)


def test_test_installs_its_extra_once_and_runs_pytest(project):
    first, second = start(project, "test"), start(project, "test", "-k", "a or b")
    assert installed(first) and not installed(second)
    assert launched(first)[1:] == ["pytest", "-n", "2", "--dist", "loadfile"]
    assert launched(second)[1:] == ["pytest", "-k", "a or b"]
    assert start(project, "test", "--fail").returncode == 3
    assert not installed(start(project))


def test_a_changed_pyproject_is_installed_even_after_a_failure(project):
    (project / "pyproject.toml").write_text(PYPROJECT + "# changed\n")
    (project / "offline").touch()
    failed = start(project)
    (project / "offline").unlink()
    assert failed.returncode == 1
    assert "the network is down" in failed.stdout + failed.stderr
    assert "did not finish" in failed.stderr
    assert installed(start(project))


def test_a_checkout_in_a_new_place_gets_a_new_environment(project, tmp_path):
    moved = shutil.copytree(project, tmp_path / "moved", symlinks=True)
    (moved / ".venv" / "stale").touch()
    assert installed(start(moved))
    assert not (moved / ".venv" / "stale").exists()


def test_a_half_made_environment_is_finished(tmp_path):
    project = miniature(tmp_path / "course")
    subprocess.check_call([sys.executable, "-m", "venv", "--without-pip", project / ".venv"])
    assert installed(start(project))


def test_a_missing_venv_module_is_explained(tmp_path, monkeypatch):
    project = miniature(tmp_path / "course")
    (tmp_path / "venv.py").write_text("raise ModuleNotFoundError('No module named venv')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    done = start(project)
    assert done.returncode == 1
    assert "apt install python3-venv" in done.stderr


def test_an_old_python_is_told_what_is_needed(tmp_path):
    script = miniature(tmp_path / "course") / "start.py"
    ast.parse(script.read_text(), feature_version=(3, 7))
    pretend = "import runpy, sys; sys.version_info = (3, 9); runpy.run_path(sys.argv[1])"
    done = subprocess.run([sys.executable, "-c", pretend, script], capture_output=True, text=True)
    assert done.returncode == 1
    assert "needs Python 3.10 or newer" in done.stderr
