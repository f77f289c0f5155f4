"""The exercises, through real nbgrader."""

import csv
import runpy
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from evolab import cli, course

ROOT = Path(__file__).parents[2]


def test_the_students_notebooks_are_what_their_source_gives(tmp_path):
    tool = runpy.run_path(str(ROOT / "tools/release_exercises.py"))
    tool["release"](tool["all_names"](), tmp_path)
    released, committed = (
        {path.name: nbformat.read(path, 4).cells for path in folder.glob("*.ipynb")}
        for folder in (tmp_path, ROOT / "exercises")
    )
    assert released == committed, "run tools/release_exercises.py"
    assert released.keys() == {path.name for path in ROOT.glob("notebooks/[0-9]*.ipynb")}


def test_a_right_a_half_right_and_an_empty_submission_get_their_marks(tmp_path):
    name, grading = "02-dominance", tmp_path / "grading"
    cli.main(["copy", str(tmp_path), "--solutions"])

    def nbgrader(*arguments):
        subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=grading, check=True)

    nbgrader("generate_assignment", name)
    solved = nbformat.read(grading / f"source/{name}/{name}.ipynb", 4).cells
    for student, tasks in {
        "right": ["def ", "hotel_ranks ="],
        "half": ["def dominates", "hotel_ranks ="],
        "empty": [],
    }.items():
        notebook = nbformat.read(ROOT / f"exercises/{name}.ipynb", 4)
        for cell, solution in zip(notebook.cells, solved):
            if cell.source.startswith(tuple(tasks)):
                cell.source = solution.source
        (grading / "submitted" / student / name).mkdir(parents=True)
        nbformat.write(notebook, grading / f"submitted/{student}/{name}/{name}.ipynb")
    nbgrader("autograde", name)
    nbgrader("export")
    with (grading / "grades.csv").open() as file:
        marks = {
            row["student_id"]: (float(row["score"]), float(row["max_score"]))
            for row in csv.DictReader(file)
        }
    assert marks == {"right": (8, 10), "half": (3, 10), "empty": (0, 10)}  # 2 are marked by hand


def test_no_solutions_are_handed_out_unless_asked(tmp_path, monkeypatch):
    cli.main(["copy", str(tmp_path / "student")])
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert any("exercises" in path.parts for path in files)
    assert not any(b"BEGIN SOLUTION" in path.read_bytes() for path in files)

    monkeypatch.setattr(course, "home", lambda: tmp_path / "student")  # like a wheel's
    with pytest.raises(SystemExit, match="has no solutions"):
        cli.main(["copy", str(tmp_path / "lecturer"), "--solutions"])
