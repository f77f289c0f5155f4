"""Write down what a release promises: its public names, and samples of all that it stores.

    python tests/released/record.py tests/released/VERSION

Run it once, with the release installed. test_promises.py then holds every later version to it.
"""

import inspect
import json
import re
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import evolab as ev
from evolab import course
from evolab.problems import TSP, Knapsack, cpos_example, equal_peaks, gong_zhou, zdt

PAGES = "api.md", "architecture.md"  # a name is public if one of these gives it
LESSONS = {"notebooks/01-first.txt": "as handed out", "exercises/01-first.txt": "blank"}


def small(*algorithms):
    return {one.__name__: partial(one, population=4) for one in algorithms}


STUDIES = {
    "zdt": (zdt(1, variables=2), small(ev.nsga2, ev.spea2, ev.moead, ev.sms_emoa)),
    "knapsack": (Knapsack.random(5, seed=1), small(ev.seamo, ev.fpga, ev.spea)),
    "cells": (gong_zhou(), small(ev.space_partition_ga)),
    "curves": (cpos_example(1), small(ev.nsga2)),
    "tours": (TSP.t1(), small(ev.mcc, ev.simple_ga)),
    "peaks": (
        equal_peaks(),
        small(ev.fitness_sharing, ev.deterministic_crowding, ev.sequential_niche),
    ),
}


def study(name, folder, seeds=1):
    problem, algorithms = STUDIES[name]
    return ev.compare(algorithms, problem, seeds=seeds, evaluations=20, folder=folder)


def samples():
    """One of each kind of object that the API hands out without naming its class."""
    run = ev.nsga2(zdt(1), population=4, generations=2, seed=1)
    result = ev.run(run)
    comparison = study("curves", None)
    return {
        "run": run,
        "result": result,
        "step": result.last,
        "population": result.last.population,
        "search": ev.Search(run.setup, None),
        "zdt": run.problem,
        "archive": ev.archives.Crowding(3),
        "offer": ev.archives.Crowding(3).offer((1, 2)),
        "study": comparison,
        "table": comparison.table(),
        "player": ev.play(run),
        "quiz": ev.quiz(run),
        "feedback": ev.check("dominates", ...),
    }


def public_things():
    things = {f"ev.{name}": getattr(ev, name) for name in ev.__all__}
    for path, module in list(things.items()):
        for name in getattr(module, "__all__", ()):
            things[f"{path}.{name}"] = getattr(module, name)
    classes = {path: thing for path, thing in things.items() if inspect.isclass(thing)}
    for path, owner in (classes | samples()).items():
        for name in own_names(owner):
            things[f"{path}.{name}"] = getattr(owner, name)
    return things


def own_names(owner):
    """Its public attributes, less those that it inherits from other libraries."""
    kind = owner if inspect.isclass(owner) else type(owner)
    foreign = [base for base in kind.__mro__ if not base.__module__.startswith("evolab")]
    inherited = {name for base in foreign for name in dir(base)}
    return [name for name in dir(owner) if not name.startswith("_") and name not in inherited]


def parameters(thing):
    """Each as [name, how it is passed, default], or None for what is not ours to call."""
    if not callable(thing) or not getattr(thing, "__module__", "").startswith("evolab"):
        return None
    return [
        [one.name, one.kind.name, "required" if one.default is one.empty else shown(one.default)]
        for one in inspect.signature(thing).parameters.values()
    ]


def shown(value):
    return getattr(value, "__name__", None) or repr(value)


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def record(folder):
    folder.mkdir()
    manual = "".join((course.home() / "docs" / page).read_text("utf-8") for page in PAGES)
    names = {
        path: parameters(thing)
        for path, thing in public_things().items()
        if re.search(rf"[.`]{path.rpartition('.')[2]}\b", manual)
    }
    lines = ",\n".join(f"{json.dumps(path)}: {json.dumps(names[path])}" for path in sorted(names))
    (folder / "names.json").write_text(f"{{\n{lines}\n}}\n")
    notebooks = [name.as_posix() for name in course.files(course.home())]
    (folder / "notebooks.txt").write_text("\n".join(notebooks) + "\n")
    problem = Knapsack.random(5, seed=1)
    ev.run(ev.seamo(problem, population=4, generations=3, seed=1)).save(folder / "result.json")
    for name in STUDIES:
        study(name, folder / "study")
    with TemporaryDirectory() as scratch:
        write_files(Path(scratch), LESSONS)
        course.copy(Path(scratch), folder / "course")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
