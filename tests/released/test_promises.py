"""What was released keeps working, and what it stored keeps opening. record.py made the samples."""

import json
import shutil
import warnings
from functools import partial
from pathlib import Path

import pytest
from released import record

import evolab as ev
from evolab import cli, course
from evolab.experiments import comparing
from evolab.steps import runs_of

RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/names.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.fixture
def repeats(monkeypatch):
    """The runs that a study really makes, as (name, seed)."""
    made = []
    run_trial = comparing.run_trial

    def counted(name, maker, problem, seed, budget):
        made.append((name, seed))
        return run_trial(name, maker, problem, seed, budget)

    monkeypatch.setattr(comparing, "run_trial", counted)
    return made


def by_position(parameters):
    return [name for name, kind, _ in parameters if kind.startswith("POSITIONAL")]


@each_release
def test_every_name_and_argument_is_still_there(release):
    things = record.public_things()
    for path, then in json.loads((release / "names.json").read_text()).items():
        assert path in things
        if then is not None:
            now = record.parameters(things[path])
            assert [one for one in then if one not in now] == [], path
            assert by_position(now)[: len(by_position(then))] == by_position(then), path
            assert [one for one in now if one not in then and one[2] == "required"] == [], path


@each_release
def test_every_notebook_keeps_its_name(release):
    present = {name.as_posix() for name in course.files(course.home())}
    assert set((release / "notebooks.txt").read_text().split()) <= present


def test_the_commands_keep_their_arguments():
    assert cli.parser().parse_args(["lab"]).folder == "evolab-course"
    assert cli.parser().parse_args(["lab", "mine"]).folder == "mine"
    assert cli.parser().parse_args(["copy", "mine", "--solutions"]).solutions


def assert_whole(result, document):
    for table in "solutions", "objectives", "violations":
        assert getattr(result, table).tolist() == document[table]["values"]
    for fact in "algorithm", "seed", "evaluations", "generations", "options", "finished":
        assert getattr(result, fact) == document[fact]
    assert list(result.maximize) == document["maximize"]
    assert list(result.objective_names) == document["objective_names"]


@each_release
def test_a_result_opens_whole(release):
    file = release / "result.json"
    assert_whole(ev.io.load_result(file), json.loads(file.read_text()))


@each_release
@pytest.mark.parametrize("name", record.STUDIES)
def test_a_study_resumes_without_repeating_a_run(release, name, repeats, tmp_path):
    folder = shutil.copytree(release / "study", tmp_path / "study")
    stored = [json.loads(text) for text in contents(folder).values()]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        study = record.study(name, folder)
    assert repeats == [] and contents(folder) == contents(release / "study")
    for trial in study.trials:
        found = trial.result.objectives.tolist(), trial.result.algorithm
        (document,) = [d for d in stored if (d["objectives"]["values"], d["algorithm"]) == found]
        assert_whole(trial.result, document)
        assert [one.tolist() for one in trial.history] == [h["values"] for h in document["history"]]
        assert trial.version == release.name


@each_release
def test_a_study_says_so_when_its_runs_come_from_different_versions(release, repeats, tmp_path):
    folder = shutil.copytree(release / "study", tmp_path / "study")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        record.study("curves", folder, seeds=2)
    assert repeats == [("nsga2", 1)]
    (newer,) = folder.glob("*-seed1.json")
    document = json.loads(newer.read_text())
    assert document["evolab"] == ev.__version__
    newer.write_text(json.dumps(document | {"evolab": "9.0"}))
    with pytest.warns(
        UserWarning, match=f"different versions .*1 from {release.name} and 1 from 9.0"
    ):
        assert "different versions" in repr(record.study("curves", folder, seeds=2))
    assert repeats == [("nsga2", 1)]


def guessing(search, size):
    members = yield from search.begin(size)
    for _ in search.generations():
        members = search.random_population(size)
        yield ev.Step(search.end, "guess", members)


def test_a_study_resumes_after_an_algorithm_gains_an_option(repeats, tmp_path):
    @runs_of(ev.Algorithm("Guess"))
    def before(problem, *, population=4, generations=9, seed=None, start=None):
        return partial(guessing, size=population)

    @runs_of(ev.Algorithm("Guess"))
    def after(problem, *, haste=0.5, population=4, generations=9, seed=None, start=None):
        return partial(guessing, size=population)

    def runs_made(maker):
        repeats.clear()
        ev.compare({"guess": maker}, ev.problems.zdt(1), seeds=2, evaluations=20, folder=tmp_path)
        return len(repeats)

    assert runs_made(before) == 2
    assert runs_made(after) == 0
    assert runs_made(partial(after, haste=0.9)) == 2
    assert runs_made(partial(after, population=5)) == 2
    assert runs_made(partial(after, haste=0.9)) == runs_made(after) == 0


@each_release
def test_a_course_folder_is_updated_but_for_what_the_student_edited(release, tmp_path):
    lesson, exercise = (Path(name) for name in record.LESSONS)
    mine = shutil.copytree(release / "course", tmp_path / "mine")
    (mine / exercise).write_text("my answer")
    record.write_files(tmp_path / "new", dict.fromkeys(record.LESSONS, "revised"))
    assert course.copy(tmp_path / "new", mine) == {lesson: "updated", exercise: "kept"}
    assert (mine / lesson).read_text() == "revised" and (mine / exercise).read_text() == "my answer"
