"""A run that is stopped, however rudely, carries on from its file as if it had not been."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from catalogue import CASES, PROBLEMS, make

import evolab as ev
from evolab.problems import Continuous, Knapsack
from evolab.running.packing import packed, unpacked

ONE_OF_EACH = sorted({case.partition("/")[0]: case for case in CASES}.values())


def assert_same(result, expected):
    assert np.array_equal(result.solutions, expected.solutions)
    assert np.array_equal(result.objectives, expected.objectives)
    assert (result.evaluations, result.generations) == (expected.evaluations, expected.generations)
    assert result.last.explain() == expected.last.explain()
    assert result.last.moment.random_state == expected.last.moment.random_state


@pytest.mark.parametrize("case", CASES)
def test_a_new_run_carries_on_from_wherever_the_last_stopped(case, tmp_path):
    file = tmp_path / "run.json"
    expected = ev.run(make(case, generations=6))
    first = next(make(case)).evaluations
    for budget in np.linspace(first, expected.evaluations, 5).astype(int)[:-1]:
        ev.run(make(case, generations=6), checkpoint=file, evaluations=budget)
    for _ in "finishing", "finished already":
        assert_same(ev.run(make(case, generations=6), checkpoint=file), expected)
    assert list(tmp_path.iterdir()) == [file]


KILLER = """
import os, random, signal, sys, time
from catalogue import make
import evolab as ev
from evolab.running import checkpoint

folder, *cases = sys.argv[1:]
dice = random.Random(1)
for number, case in enumerate(cases):
    began = time.perf_counter()
    ev.run(make(case, generations=40), checkpoint=f"{folder}/whole-{number}")
    whole = time.perf_counter() - began
    kills = 0
    while True:
        life = dice.uniform(0, whole / 4) * (1 + kills / 20)
        child = os.fork()
        if not child:
            ev.run(make(case, generations=40), checkpoint=f"{folder}/{number}")
            os._exit(0)
        time.sleep(life)
        os.kill(child, signal.SIGKILL)
        status = os.waitpid(child, 0)[1]
        if not os.WIFSIGNALED(status):
            break
        kills += 1
    print(kills, status)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork, to start many processes quickly")
def test_every_algorithm_ends_the_same_when_it_is_killed_at_random_moments(tmp_path):
    tests = str(Path(__file__).parents[1])
    environment = os.environ | {"PYTHONPATH": tests, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", KILLER, tmp_path, *ONE_OF_EACH]
    printed = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    kills, statuses = np.array(printed.stdout.split(), dtype=int).reshape(-1, 2).T
    assert not statuses.any(), printed.stderr
    assert kills.sum() > 2 * len(ONE_OF_EACH)
    for number, case in enumerate(ONE_OF_EACH):
        result = ev.run(make(case, generations=40), checkpoint=tmp_path / str(number))
        assert_same(result, ev.run(make(case, generations=40)))
    assert not list(tmp_path.glob(".*"))


def bowls(x):
    return x @ x, (x - 1) @ (x - 1)


def run_on(function=bowls, upper=2, algorithm=ev.nsga2, constraints=None, **options):
    problem = Continuous(function, [0, 0, 0], upper, constraints=constraints)
    return algorithm(problem, **{"population": 10, "generations": 8, "seed": 1} | options)


def test_after_an_error_the_mended_function_is_asked_for_little_that_was_paid_for(tmp_path):
    calls = []

    def faulty(x):
        calls.append(x)
        return bowls(x) if len(calls) < 66 else 1 / 0

    def mended(x):
        calls.append(x)
        return bowls(x)

    with pytest.raises(ZeroDivisionError):
        ev.run(run_on(faulty), checkpoint=tmp_path / "run")
    calls.clear()
    assert_same(ev.run(run_on(mended), checkpoint=tmp_path / "run"), ev.run(run_on()))
    assert len(calls) <= 30 + 5  # three generations, and a few to know the problem by


def test_a_run_with_no_seed_takes_the_files(tmp_path):
    begun = ev.run(run_on(seed=None), checkpoint=tmp_path / "run", evaluations=45)
    ended = ev.run(run_on(seed=None), checkpoint=tmp_path / "run")
    assert_same(ended, ev.run(run_on(seed=begun.seed)))


def test_a_budget_that_outlasts_the_usual_generations_is_carried_on(tmp_path):
    def run():
        return ev.simple_ga(ev.problems.equal_peaks(), population=4, seed=1)

    ev.run(run(), checkpoint=tmp_path / "run", evaluations=500)
    result = ev.run(run(), checkpoint=tmp_path / "run", evaluations=900)
    assert_same(result, ev.run(run(), evaluations=900))


def test_a_noisy_objective_carries_on_with_a_warning(tmp_path):
    noise = np.random.default_rng(1)

    def noisy(x):
        return bowls(x) + noise.normal(size=2)

    begun = ev.run(run_on(noisy), checkpoint=tmp_path / "run", evaluations=50)
    with pytest.warns(UserWarning, match="noisy"):
        again = ev.run(run_on(noisy), checkpoint=tmp_path / "run", evaluations=50)
    assert_same(again, begun)


@pytest.mark.parametrize(
    ("other", "says"),
    [
        ({"seed": 2}, "seed=1, not 2"),
        ({"population": 12}, "population=10, not 12"),
        ({"generations": 9}, "generations=8, not 9.*what_if"),
        ({"algorithm": ev.spea2}, "NSGA-II, not SPEA2"),
        ({"mutation": lambda x: x}, "mutation=None"),
        ({"initial": [[1, 1, 1]]}, "initial=None"),
        ({"upper": 3}, "another problem"),
        ({"constraints": lambda x: x[0] - 5}, "another problem"),
        ({"function": lambda x: (x @ x, (x - 1.01) @ (x - 1))}, "another problem: one of its"),
    ],
)
def test_a_checkpoint_of_another_run_is_refused_and_kept(other, says, tmp_path):
    file = tmp_path / "run"
    ev.run(run_on(), checkpoint=file, evaluations=40)
    before = file.read_bytes()
    with pytest.raises(ValueError, match=says):
        ev.run(run_on(**other), checkpoint=file)
    assert file.read_bytes() == before


def test_one_other_number_in_the_data_makes_another_problem(tmp_path):
    bag = PROBLEMS["knapsack"]
    ev.run(ev.seamo(bag, generations=1, seed=1), checkpoint=tmp_path / "run")
    other = Knapsack(bag.profits, bag.weights, bag.capacities + 0.01)
    with pytest.raises(ValueError, match="another problem"):
        ev.run(ev.seamo(other, generations=1, seed=1), checkpoint=tmp_path / "run")


@pytest.mark.parametrize(
    ("damage", "says"),
    [
        (lambda text: text[:-40], "damaged"),
        (lambda text: text.replace('"seed": 1', '"seed": 3'), "damaged"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "Upgrade evolab"),
        (lambda text: "my,own\n1,2\n", "not a checkpoint"),
        (lambda text: "[]", "not a checkpoint"),
    ],
)
def test_a_damaged_or_foreign_file_is_refused_and_kept(damage, says, tmp_path):
    file = tmp_path / "run"
    ev.run(run_on(), checkpoint=file)
    file.write_text(damage(file.read_text()))
    before = file.read_bytes()
    with pytest.raises(ValueError, match=says):
        ev.run(run_on(), checkpoint=file)
    assert file.read_bytes() == before


def test_the_file_does_not_grow_with_the_generations(tmp_path):
    for generations in 5, 200:
        ev.run(run_on(generations=generations), checkpoint=tmp_path / str(generations))
    assert (tmp_path / "200").stat().st_size < 1.1 * (tmp_path / "5").stat().st_size


def test_a_file_of_format_version_1_opens(tmp_path):
    file = shutil.copy(Path(__file__).with_name("checkpoint-version-1.json"), tmp_path)
    assert ev.run(run_on(), checkpoint=file, evaluations=40).generations == 3


def test_values_come_back_to_the_last_bit_and_objects_never():
    value = {"a": (0.1, np.inf, None, True, 2**100), 3: [np.float32(0.1), "text"]}
    assert repr(unpacked(json.loads(json.dumps(packed(value))))) == repr(value)
    with pytest.raises(TypeError, match="cannot hold a set"):
        packed({1})
    with pytest.raises(ValueError, match="unknown"):
        unpacked({"array": ["|O", [1], "AAAAAAAAAAA="]})
