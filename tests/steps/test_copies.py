"""Results, runs and studies can be pickled and copied, and then carry on or say why not."""

import copy
import pickle
import threading

import pytest
from catalogue import CASES, make

import evolab as ev
from evolab.problems import Continuous


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy, pickled])
@pytest.mark.parametrize("case", CASES)
def test_the_copy_of_a_result_carries_on_as_the_original(case, copied):
    result = ev.run(make(case))
    twin = copied(result)
    assert (repr(twin), twin.last.explain()) == (repr(result), result.last.explain())
    ours, theirs = (ev.run(one.last.what_if(generations=6)) for one in (result, twin))
    assert ours.solutions.tolist() == theirs.solutions.tolist()


def test_a_deep_copy_has_its_own_tables():
    result = ev.run(make("nsga2/knapsack"))
    copy.deepcopy(result).objectives[:] = -1
    assert (result.objectives > 0).all()


@pytest.mark.parametrize("copied", [copy.deepcopy, pickled])
def test_a_run_and_a_step_in_the_middle_of_a_generation(copied):
    run = make("seamo/knapsack")
    step = [next(run) for _ in range(13)][-1]
    assert copied(step).explain() == step.explain()
    assert [step.explain() for step in copied(run)] == [step.explain() for step in run]


@pytest.mark.parametrize("copied", [copy.deepcopy, pickled])
def test_a_study_of_a_lambda(copied):
    problem = Continuous(lambda x: (x[0], 1 - x[0] + x[1]), [0, 0], 1)
    study = ev.compare([ev.nsga2, ev.spea2], problem, seeds=2, evaluations=200)
    assert repr(copied(study)) == repr(study)


def test_what_cannot_carry_on_says_why(tmp_path):
    lock = threading.Lock()

    def locked(x):
        with lock:
            return x, -x

    problem = Continuous(locked, 0, 1)
    result = ev.run(ev.nsga2(problem, generations=2))
    assert copy.deepcopy(result).last.generation == 2
    study = ev.compare(ev.nsga2, problem, seeds=1, evaluations=100)
    for reason, other in {
        "could not be pickled.*lock": pickled(result),
        "a saved result holds neither": ev.io.load_result(result.save(tmp_path / "result.json")),
        "a study keeps only": study.results["nsga2"][0],
    }.items():
        assert not other.last and other.plot()
        with pytest.raises(ValueError, match=f"no last step.*{reason}"):
            ev.nsga2(problem, start=other.last)
        with pytest.raises(ValueError, match=reason):
            other.last.what_if(generations=9)
