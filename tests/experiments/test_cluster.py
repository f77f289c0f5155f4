"""Studies on a real Dask cluster on this machine, when things go wrong."""

import importlib
import os
import threading
import time
from concurrent.futures import BrokenExecutor

import joblib
import pytest
from distributed import Client

import evolab as ev
from evolab.problems import Continuous
from evolab.running import workers

SMALL = {"seeds": 3, "evaluations": 200}
LOCAL = {"threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}


@pytest.fixture(scope="module")
def client():
    with Client(n_workers=1, scheduler_kwargs={"allowed_failures": 0}, **LOCAL) as client:
        yield client


def test_a_module_that_the_workers_lack(client, tmp_path, monkeypatch):
    (tmp_path / "only_here.py").write_text("def objective(x):\n    return x, -x\n")
    monkeypatch.syspath_prepend(tmp_path)
    problem = Continuous(importlib.import_module("only_here").objective, 0, 1)
    with pytest.raises(BrokenExecutor, match=r"No module named 'only_here'.*upload_file"):
        ev.compare(ev.nsga2, problem, **SMALL, workers=client)
    with joblib.parallel_config("dask"), pytest.raises(BrokenExecutor, match="only_here"):
        ev.compare(ev.nsga2, problem, **SMALL)
    client.upload_file(str(tmp_path / "only_here.py"))
    assert len(ev.compare(ev.nsga2, problem, **SMALL, workers=client).trials) == 3


def test_a_lock(client):
    lock = threading.Lock()
    problem = Continuous(lambda x: (x, lock.locked() - x), 0, 1)
    with pytest.raises(ValueError, match=r"cannot be sent.*_thread\.lock"):
        ev.compare(ev.nsga2, problem, **SMALL, workers=client)


def test_a_worker_that_dies_costs_only_the_unfinished_runs(client, tmp_path):
    here = os.getpid()
    folder = tmp_path / "study"

    def fatal(problem, seed):
        if seed == 2 and os.getpid() != here:
            time.sleep(1)  # so that the last result is fetched
            os._exit(9)
        return ev.nsga2(problem, seed=seed)

    problem = ev.problems.zdt(1)
    ev.compare(fatal, problem, seeds=1, evaluations=200, folder=folder)
    with pytest.warns(UserWarning, match=r"after 2 of 3 runs.*seed 2.*worker that tried it died"):
        study = ev.compare(fatal, problem, **SMALL, workers=client, folder=folder)
    assert [trial.seed for trial in study.trials] == [0, 1]


def test_a_cluster_that_loses_every_worker(monkeypatch):
    monkeypatch.setattr(workers, "PATIENCE", 1.0)
    here = os.getpid()

    def leaving(problem, seed):
        if os.getpid() != here:
            os.kill(os.getpid(), 9)
        return ev.nsga2(problem, seed=seed)

    with Client(n_workers=1, **LOCAL) as client:
        for nanny in client.cluster.workers.values():
            nanny.instantiate = do_not_restart
        with pytest.raises(BrokenExecutor, match="Every Dask worker died"):
            ev.compare(leaving, ev.problems.zdt(1), **SMALL, workers=client)


async def do_not_restart():
    """As on a machine that has gone."""
