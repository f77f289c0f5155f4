"""The answers in an exercise notebook, as real functions with their source."""

import json
import linecache
import re
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[1]
NAMES = sorted(path.stem for path in ROOT.glob("notebooks/[0-9]*.ipynb"))


def run_cell(source, variables, name):
    linecache.cache[name] = len(source), None, source.splitlines(keepends=True), name
    exec(compile(source, name, "exec"), variables)


@cache
def answers(path):
    """What a notebook gives `ev.check`, by task. Only the cells before a check are run."""
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    last_check = max(k for k, source in enumerate(code) if source.startswith("ev.check"))
    variables, given = {"__name__": "__main__"}, {}
    for k, source in enumerate(code[: last_check + 1]):
        if task := re.match(r'ev\.check\(\s*"(\w+)"', source):
            given[task[1]] = variables[task[1]]
        else:
            run_cell(source, variables, f"<{path}, cell {k}>")
    return given


def solutions(name):
    return answers(ROOT / f"grading/source/{name}/{name}.ipynb")


def solution_of(task):
    return next(solutions(name)[task] for name in NAMES if task in solutions(name))
