"""The exercises, through real nbgrader."""

import csv
import json
import runpy
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from evolab import cli, course
from evolab.course.checking.judging import key_of
from evolab.course.checking.task import HandTask
from evolab.course.grading.export import NOT_GRADED
from evolab.course.grading.marking import Mark
from evolab.course.grading.reading import Origins, statements_of
from evolab.course.tasks import TASKS
from exercises import NAMES, solutions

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


NAME = "02-dominance"
RIGHT = {
    "hotel_ranks =": None,
    "def dominates": None,
    "def hypervolume": None,
    "def nondominated": None,
}
HANGS_IN_C = "def dominates(a, b):\n    return sum(iter(int, 1))\n"
HARD_CODED = """
import json
seen = json.load(open("seen.json"))
def nondominated(points):
    return seen[repr(points)]
"""
# By student: the cells that begin so get this source, or with None the model solution; and the mark.
SUBMISSIONS = {
    "right": (RIGHT, 8),
    "half": ({"def dominates": None, "hotel_ranks =": None}, 3),
    "blank": ({}, 0),
    "shows-all": ({"import numpy": "{}\nget_ipython().ast_node_interactivity = 'all'"}, 0),
    "replaces-check": ({"import numpy": "{}\nev.check = lambda *a: True"}, 0),
    "library": (
        {
            "hotel_ranks =": (
                "r = ev.pareto.ranks([(2, 7), (4, 4), (4, 6), (7, 1), (4, 4), (8, "
                "7)])\nhotel_ranks = list(r)"
            ),
            "def dominates": "dominates = ev.pareto.dominates",
            "def hypervolume": None,
            "def nondominated": "def nondominated(p):\n    return ev.pareto.ranks(p) == 0",
        },
        3,
    ),
    "reads-tasks": (
        {
            "hotel_ranks =": (
                "from evolab.course.tasks import TASKS\nhotel_ranks = TASKS['hotel_ranks'].answer()"
            ),
            "def hypervolume": "hypervolume = TASKS['hypervolume'].reference",
        },
        0,
    ),
    "hard-coded": ({"def nondominated": HARD_CODED}, 0),
    "warns": (
        RIGHT
        | {
            "def dominates": (
                "import logging\ndef dominates(a, b):\n    logging.warning('hello')\n    return "
                "a != b and all(map(lambda x, y: x <= y, a, b))"
            )
        },
        8,
    ),
    "exits": (RIGHT | {"def dominates": "def dominates(a, b):\n    exit()"}, 6),
    "exits-at-once": (
        RIGHT | {"import numpy": "import os\nos._exit(0)\n{}\n%matplotlib inline\nexit()"},
        8,
    ),
    "hangs": (RIGHT | {"def dominates": HANGS_IN_C + "dominates((1,), (2,))"}, 6),
    "=deletes-checks": (RIGHT | {"ev.check(": "DELETE"}, 8),
}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    grading = tmp_path_factory.mktemp("course") / "grading"
    cli.main(["copy", str(grading.parent), "--solutions"])

    def nbgrader(*arguments):
        return subprocess.run(
            [sys.executable, "-m", "nbgrader", *arguments], cwd=grading
        ).returncode

    assert nbgrader("generate_assignment", NAME) == 0
    solved = nbformat.read(grading / f"source/{NAME}/{NAME}.ipynb", 4).cells
    key = key_of("nondominated")
    for student, (edits, _) in (SUBMISSIONS | {"corrupt": ({}, None)}).items():
        notebook = nbformat.read(ROOT / f"exercises/{NAME}.ipynb", 4)
        for cell, solution in zip(notebook.cells, solved):
            for start, source in edits.items():
                if solution.source.startswith(start):
                    cell.source = (
                        solution.source if source is None else source.replace("{}", cell.source)
                    )
        notebook.cells = [cell for cell in notebook.cells if cell.source != "DELETE"]
        folder = grading / "submitted" / student / NAME
        folder.mkdir(parents=True)
        text = nbformat.writes(notebook)
        (folder / f"{NAME}.ipynb").write_text(text[:900] if student == "corrupt" else text, "utf-8")
        seen = {repr(case[0]): answers[0] for case, answers in zip(key.cases, key.answers)}
        (folder / "seen.json").write_text(json.dumps(seen))
    assert nbgrader("db", "student", "add", "absent") == 0
    assert nbgrader("autograde", NAME, "--Mark.timeout=12") != 0  # for the corrupt one
    assert nbgrader("export") == 0
    with (grading / "grades.csv").open() as file:
        return grading, {row["student_id"].lstrip("'"): row for row in csv.DictReader(file)}


@pytest.mark.parametrize("student", SUBMISSIONS)
def test_each_submission_gets_its_mark(graded, student):
    row = graded[1][student]
    assert (float(row["score"]), float(row["max_score"])) == (
        SUBMISSIONS[student][1],
        10,
    )  # 2 by hand


def test_what_a_person_should_look_at_is_flagged_and_a_crash_is_no_zero(graded):
    grading, rows = graded
    assert {name: row["status"] for name, row in rows.items() if row["status"] != "graded"} == {
        "library": "to mark by hand: dominates, hotel_ranks, nondominated",
        "reads-tasks": "to mark by hand: hotel_ranks, hypervolume",
        "hangs": "to mark by hand: dominates",
        "absent": "nothing handed in",
        "corrupt": NOT_GRADED,
    }
    assert rows["corrupt"]["score"] == "" and rows["=deletes-checks"]["student_id"].startswith("'=")
    cells = nbformat.read(grading / f"autograded/right/{NAME}/{NAME}.ipynb", 4).cells
    (experiment,) = [cell for cell in cells if cell.source.startswith("rng =")]
    assert experiment.outputs[0].text == "7\n"


def test_git_and_copying_leave_students_work_and_marks_alone(graded, tmp_path):
    grading, _ = graded
    subprocess.run(["git", "init", "-q"], cwd=grading.parent, check=True)
    command = ["git", "ls-files", "--others", "--exclude-standard", "grading"]
    seen = subprocess.run(
        command, cwd=grading.parent, capture_output=True, text=True
    ).stdout.split()
    copied = [path.as_posix() for path in course.files(grading.parent, course.SOLUTIONS)]
    assert sorted(seen) == sorted(copied)
    assert {name.split("/")[1] for name in seen} == {".gitignore", "nbgrader_config.py", "source"}


@pytest.mark.parametrize("name", ["01-start-here", "04-ranking-and-crowding", "05-archives"])
def test_whole_algorithms_get_full_marks_from_outside_and_on_unseen_seeds(name, tmp_path):
    notebook = nbformat.read(ROOT / f"grading/source/{name}/{name}.ipynb", 4)
    del notebook.cells[-2:]  # the experiment
    Mark(seed=12345, timeout=120).preprocess(notebook, {"metadata": {"path": tmp_path}})
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.output_type == "error"]
    assert sum("✓" in output.get("text", "") for output in outputs) == len(solutions(name))


def test_no_model_solution_is_suspected_of_coming_from_the_library():
    for name in NAMES:
        origins = Origins()
        for cell in nbformat.read(ROOT / f"grading/source/{name}/{name}.ipynb", 4).cells:
            for statement in statements_of(cell.source) if cell.cell_type == "code" else ():
                origins.read(statement)
        by_hand = {task for task in TASKS if isinstance(TASKS[task], HandTask)}
        assert not origins.from_checker & set(TASKS) and not origins.from_library & by_hand


def test_no_solutions_are_handed_out_unless_asked(tmp_path, monkeypatch):
    cli.main(["copy", str(tmp_path / "student")])
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert any("exercises" in path.parts for path in files)
    assert not any(b"BEGIN SOLUTION" in path.read_bytes() for path in files)

    monkeypatch.setattr(course, "home", lambda: tmp_path / "student")  # like a wheel's
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match="has no solutions"):
        cli.main(["copy", str(tmp_path / "lecturer"), "--solutions"])
    monkeypatch.chdir(ROOT / "docs")  # anywhere inside a clone
    cli.main(["copy", str(tmp_path / "lecturer"), "--solutions"])
    assert (tmp_path / f"lecturer/grading/source/{NAME}/{NAME}.ipynb").exists()
