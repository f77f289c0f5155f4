import dataclasses
import json
import math
from pathlib import Path

import numpy as np
import pytest
from catalogue import CASES, make

import evolab as ev
from evolab.io import load_result

VERSION_1 = Path(__file__).with_name("result-version-1.json")


def assert_same(one, other):
    for field in dataclasses.fields(one):
        if field.name not in ("last", "options"):
            a, b = getattr(one, field.name), getattr(other, field.name)
            assert np.array_equal(a, b) and np.asarray(a).dtype == np.asarray(b).dtype


@pytest.mark.parametrize("case", CASES)
def test_a_saved_result_comes_back_whole(case, tmp_path):
    result = ev.run(make(case))
    loaded = load_result(result.save(tmp_path / "result.json"))
    assert_same(result, loaded)
    assert loaded.options.keys() == result.options.keys() and loaded.options["population"] == 8
    assert loaded.plot()._repr_mimebundle_()


def test_infinity_and_an_empty_answer_are_strict_json(tmp_path):
    endless = ev.problems.Continuous(lambda x: (x, math.inf), 0, 1)
    extinct = ev.cpos(ev.problems.cpos_example(3), sigma=0.1, literal=True, seed=1)
    for result in ev.run(ev.nsga2(endless, generations=1, seed=1)), ev.run(extinct):
        file = result.save(tmp_path / "result.json", overwrite=True)
        json.loads(file.read_text(), parse_constant=pytest.fail)
        assert_same(result, load_result(file))


def test_a_file_of_version_1_opens():
    result = load_result(VERSION_1)
    assert result.solutions.tolist() == [
        [False, True, True],
        [True, True, False],
        [True, False, True],
    ]
    assert result.objectives.tolist() == [[4, 8], [5, 6], [7, 4]]
    assert (result.algorithm, result.seed, result.maximize) == ("SEAMO", 1, (True, True))


def test_an_existing_file_survives_a_refusal_and_a_failed_write(tmp_path, monkeypatch):
    result, file = load_result(VERSION_1), tmp_path / "mine.json"
    file.write_text("my work")
    with pytest.raises(FileExistsError):
        result.save(file)

    def full_disk(_):
        raise OSError("No space left")

    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        result.save(file, overwrite=True)
    assert file.read_text() == "my work" and list(tmp_path.iterdir()) == [file]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:200], "line 1: expected a saved result, but this is cut short"),
        (lambda text: text.replace("8.0", "null"), "a number is missing"),
        (lambda text: "[1, 2]", "expected a saved result"),
        (lambda text: text.replace('"version": 1', '"version": 9'), "version 9.*Upgrade"),
        (lambda text: text.replace('"seed"', '"s"'), "'seed' is missing"),
        (lambda text: text.replace('"bool"', '"object"'), "'object' is missing or unknown"),
        (lambda text: text.replace("[3, 2]", "[2, 3]"), "do not match"),
    ],
)
def test_damaged_files_are_named(damage, cause, tmp_path):
    (tmp_path / "x.json").write_text(damage(VERSION_1.read_text()))
    with pytest.raises(ValueError, match=f"x.json.*{cause}"):
        load_result(tmp_path / "x.json")


@pytest.mark.parametrize("version", ["1", True, None, 0, 1.5, [1]])
def test_a_damaged_version_is_not_blamed_on_evolab(tmp_path, version):
    (tmp_path / "r.json").write_text(json.dumps({"format": "evolab result", "version": version}))
    with pytest.raises(ValueError, match='damaged result: its "version" should be a whole number'):
        ev.io.load_result(tmp_path / "r.json")
