"""Generate the students' notebooks in exercises/ from grading/source/, with nbgrader.

python tools/release_exercises.py [NAME ...]
"""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]


def release(names: list[str], destination: Path) -> None:
    with TemporaryDirectory() as scratch:
        course = Path(scratch)
        shutil.copy(ROOT / "grading/nbgrader_config.py", course)
        for name in names:
            shutil.copytree(ROOT / "grading/source" / name, course / "source" / name)
        command = [
            sys.executable,
            "-m",
            "nbgrader",
            "generate_assignment",
            "*",
            "--no-db",
            "--quiet",
        ]
        subprocess.run(command, cwd=course, check=True)
        for notebook in course.glob("release/*/*.ipynb"):
            shutil.copyfile(notebook, destination / notebook.name)


def all_names() -> list[str]:
    return sorted(folder.name for folder in (ROOT / "grading/source").glob("[0-9]*"))


if __name__ == "__main__":
    release(sys.argv[1:] or all_names(), ROOT / "exercises")
