"""The wheel, as a student who has no checkout gets it."""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from evolab import course

ROOT = Path(__file__).parents[1]
LITTER = shutil.ignore_patterns(".*", "__pycache__")


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def pip(*arguments):
    subprocess.check_call([sys.executable, "-m", "pip", "--disable-pip-version-check", *arguments])


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    """The package and the course, without anything that using them leaves behind."""
    folder = tmp_path_factory.mktemp("clean")
    for name in ("evolab", "docs", *course.FOLDERS):
        if (ROOT / name).exists():
            shutil.copytree(ROOT / name, folder / name, ignore=LITTER)
    return folder


@pytest.fixture(scope="module")
def site(clean, tmp_path_factory):
    """A folder with the wheel installed in it. The sources it was built from are gone."""
    work = tmp_path_factory.mktemp("install")
    source = shutil.copytree(clean, work / "source")
    for name in ("pyproject.toml", "hatch_build.py", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    (source / "notebooks/.ipynb_checkpoints").mkdir()
    (source / "notebooks/.ipynb_checkpoints/01-checkpoint.ipynb").write_text("{}")
    offline = ["--no-build-isolation"] if find_spec("hatchling") else []
    pip("wheel", "--no-deps", *offline, "--wheel-dir", work, source)
    pip("install", "--no-deps", "--no-compile", "--target", work / "site", *work.glob("*.whl"))
    shutil.rmtree(source)
    return work / "site"


def lessons_and_exercises(folder):
    return {
        name: data for name, data in contents(folder).items() if name.startswith(course.FOLDERS)
    }


def test_the_wheel_holds_every_package_file_and_the_course(clean, site):
    expected = contents(clean / "evolab")
    expected |= {f"_course/{name}": data for name, data in lessons_and_exercises(clean).items()}
    expected |= {f"_course/docs/{name}": data for name, data in contents(clean / "docs").items()}
    expected["_course/README.md"] = (ROOT / "README.md").read_bytes()
    assert "py.typed" in expected
    assert any(name.endswith(".ipynb") for name in expected)
    assert contents(site / "evolab") == expected


def test_the_installed_command_copies_the_course(clean, site, tmp_path):
    env = {**os.environ, "PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    where = [sys.executable, "-c", "from evolab import course; print(course.home())"]
    home = subprocess.check_output(where, cwd=tmp_path, env=env, text=True)
    assert Path(home.strip()).is_relative_to(site)
    (command,) = site.glob("[bS]*/evolab*")  # bin or Scripts
    subprocess.check_call([command, "copy", "mine"], cwd=tmp_path, env=env)
    assert lessons_and_exercises(tmp_path / "mine") == lessons_and_exercises(clean)
