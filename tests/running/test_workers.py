"""Evaluations shared among processes, or over a Dask cluster."""

import os
import threading
from concurrent.futures import BrokenExecutor

import numpy as np
import pytest
from catalogue import CASES, make

import evolab as ev
from evolab.problems import Continuous
from evolab.running import scoring

ONE_OF_EACH = sorted({case.partition("/")[0]: case for case in CASES}.values())


@pytest.fixture(scope="module", params=["processes", "dask"])
def workers(request):
    if request.param == "processes":
        yield 2
        return
    from distributed import Client

    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        yield client


def run_on(function, **options):
    return ev.nsga2(Continuous(function, [0, 0], 1, **options), population=8, generations=4, seed=1)


def test_every_algorithm_gets_the_same_result_as_on_one_core(workers):
    for case in [*ONE_OF_EACH, "nsga2/table"]:
        small = {"population": 4, "generations": 2}
        alone, shared = ev.run(make(case, **small)), ev.run(make(case, **small), workers=workers)
        assert np.array_equal(alone.solutions, shared.solutions), case
        assert np.array_equal(alone.objectives, shared.objectives), case
        assert alone.evaluations == shared.evaluations, case


def test_the_workers_do_the_work_and_no_more(workers, tmp_path):
    def function(x):
        with (tmp_path / "calls").open("a") as log:
            print(os.getpid(), file=log)
        return (x[0], 1 - x[0] * x[1]), x[0] - 0.9

    result = ev.run(run_on(function, constraints=True), workers=workers)
    callers = (tmp_path / "calls").read_text().split()
    assert len(callers) == result.evaluations
    assert callers.count(str(os.getpid())) == 1  # to learn how many objectives there are


def test_an_error_keeps_its_type_and_names_the_solution(workers):
    here = os.getpid()
    with pytest.raises(ZeroDivisionError) as raised:
        ev.run(run_on(lambda x: x if os.getpid() == here else 1 / 0), workers=workers)
    assert "raised this for the solution" in str(raised.getrepr(style="native"))


def test_a_worker_that_dies_costs_nothing(workers, tmp_path):
    here = os.getpid()

    def fragile(x):
        if os.getpid() != here and x[0] < 0.3 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return x[0], 1 - x[0] * x[1]

    result = ev.run(run_on(fragile), workers=workers)
    assert (tmp_path / "died").exists()
    assert np.array_equal(result.solutions, ev.run(run_on(fragile)).solutions)


def test_workers_that_keep_dying_lose_no_more_than_a_generation(tmp_path):
    here = os.getpid()
    *_, fatal = (step.children.solutions[3] for step in run_on(tuple) if step.kind == "vary")

    def deadly(x):
        if os.getpid() != here and np.array_equal(x, fatal):
            os._exit(1)
        return x

    with pytest.raises(BrokenExecutor, match="died 3 times") as raised:
        ev.run(run_on(deadly), workers=2, checkpoint=tmp_path / "run")
    assert raised.value.partial_result.evaluations >= 8 * 3
    carried_on = ev.run(run_on(deadly), checkpoint=tmp_path / "run")
    assert np.array_equal(carried_on.solutions, ev.run(run_on(tuple)).solutions)


def test_a_problem_that_cannot_be_sent_is_evaluated_here():
    lock = threading.Lock()
    with pytest.warns(UserWarning, match="cannot be sent"):
        assert ev.run(run_on(lambda x: lock and x), workers=2).evaluations == 40


def test_an_algorithm_with_one_child_at_a_time_says_that_workers_are_idle(monkeypatch):
    monkeypatch.setattr(scoring, "NOTICEABLE", 0)
    with pytest.warns(UserWarning, match="one child at a time"):
        ev.run(make("seamo/two bowls"), workers=2)
