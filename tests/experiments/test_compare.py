import csv
import os
import subprocess
import sys
import threading
from functools import partial
from itertools import combinations

import moocore
import numpy as np
import pytest
from catalogue import FOR_ONE, FOR_SEVERAL

import evolab as ev
from evolab.experiments.statistics import holm, rank_test
from evolab.problems import Continuous, Knapsack, zdt
from evolab.views.studies import attainment

PROBLEM = zdt(1, variables=4)
TWO = {
    "NSGA-II": partial(ev.nsga2, population=12),
    "SEAMO": lambda p, seed: ev.seamo(p, population=8, seed=seed),
}
SMALL = {"seeds": 3, "evaluations": 240}


def essence(study):
    return [
        (t.name, t.seed, t.result.solutions.tolist(), [h.tolist() for h in t.history])
        for t in study.trials
    ]


def test_a_trial_is_the_plain_run_and_the_table_its_statistics():
    study = ev.compare(TWO, PROBLEM, seeds=5, evaluations=240, reference=(2, 9))
    fronts = [
        ev.run(ev.nsga2(PROBLEM, population=12, generations=19, seed=s)).objectives
        for s in range(5)
    ]
    volumes = [ev.indicators.hypervolume(front, (2, 9)) for front in fronts]
    assert study.scores["NSGA-II"].tolist() == volumes
    row = next(row for row in study.table() if row["algorithm"] == "NSGA-II")
    assert [row[k] for k in ("lower quartile", "median", "upper quartile")] == sorted(volumes)[1:4]
    half = ev.run(ev.nsga2(PROBLEM, population=12, generations=9, seed=0)).objectives
    assert np.array_equal(study.trials[0].history[9], half)
    shares = [ev.indicators.coverage(a, b) for a in fronts for b in study.fronts("SEAMO")]
    assert study.coverage()[0]["SEAMO"] == pytest.approx(np.mean(shares))
    assert all(
        figure._repr_mimebundle_() for figure in (study.plot_convergence(), study.plot_attainment())
    )


@pytest.mark.parametrize(
    ("algorithms", "problem"), [(FOR_SEVERAL, PROBLEM), (FOR_ONE, ev.problems.equal_peaks())]
)
def test_every_algorithm_spends_the_same_budget(algorithms, problem):
    study = ev.compare(
        [partial(a, population=12, generations=2) for a in algorithms],
        problem,
        seeds=2,
        evaluations=400,
    )
    assert all(400 - 24 < row["evaluations"] <= 400 for row in study.records())
    assert len(study.table()) == len(algorithms) and study.plot().axes


def test_a_loop_of_ones_own_loses_to_evolution_and_lower_can_be_better():
    def guess(problem, seed):
        def loop(search):
            for _ in search.generations():
                yield ev.Step(search.end, "guess", search.random_population(10))

        return ev.Run(loop, problem, generations=2, seed=seed)

    study = ev.compare(
        [guess, partial(ev.simple_ga, population=20)],
        ev.problems.TSP.t1(),
        seeds=5,
        evaluations=400,
    )
    best, worse = study.table()
    assert worse["algorithm"] == "guess" and best["median"] < worse["median"]
    assert worse["beats the best"] == 0 and worse["p (Holm)"] < 0.02
    assert study.results["guess"][0].evaluations == 400


def test_the_rank_test_is_the_exact_permutation_test_and_holm_is_the_textbooks():
    a, b = [1, 4, 2, 7], [5, 8, 9, 3, 6]
    sums = [sum(group) for group in combinations(range(1, 10), 4)]
    assert rank_test(a, b) == pytest.approx(2 * np.mean(np.array(sums) <= sum(a)))
    assert rank_test([1, 1], [1, 1]) == 1
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_attainment_agrees_with_moocore():
    fronts = list(np.random.default_rng(1).random((4, 6, 2)))
    for f1, f2, percentile in moocore.eaf(np.vstack(fronts), np.arange(4).repeat(6)):
        assert attainment(fronts, np.array([f1]))[round(percentile / 25) - 1, 0] == f2


def test_workers_and_a_dask_cluster_change_nothing():
    from distributed import Client

    problem = Continuous(lambda x: (x[0], 1 - x[0] + x[1]), [0, 0], [1, 1])
    serial = essence(ev.compare(TWO, problem, **SMALL))
    assert essence(ev.compare(TWO, problem, **SMALL, workers=2)) == serial
    with Client(
        n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1"
    ) as client:
        assert essence(ev.compare(TWO, problem, **SMALL, workers=client)) == serial
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) >= 6


def test_an_objective_that_holds_a_lock_still_runs_with_workers():
    lock = threading.Lock()

    def locked(x):
        with lock:
            return x, -x

    with pytest.warns(UserWarning, match="cannot be sent to other processes"):
        study = ev.compare(TWO, Continuous(locked, 0, 1), **SMALL, workers=2)
    assert essence(study) == essence(ev.compare(TWO, Continuous(locked, 0, 1), **SMALL))


@pytest.mark.parametrize("objective", [lambda x: x, lambda x: (x, -x)])
def test_a_study_says_when_nothing_is_feasible(objective):
    problem = Continuous(objective, 0, 1, constraints=lambda x: 2 - x)
    with pytest.warns(UserWarning, match="No run found a feasible solution"):
        study = ev.compare(TWO["SEAMO"], problem, **SMALL)
    assert "No run found a feasible" in repr(study) and "No run found" in study._repr_html_()


def test_a_study_says_when_some_runs_are_infeasible_or_the_reference_is_never_beaten():
    narrow = Continuous(lambda x: (x, -x), 0, 1, constraints=lambda x: x - 0.01)
    with pytest.warns(UserWarning, match=r"Some runs found no feasible.*: \d+ of 20 of nsga2"):
        ev.compare(ev.nsga2, narrow, seeds=20, evaluations=100)
    with pytest.warns(UserWarning, match="No solution is better than the reference"):
        ev.compare(TWO, PROBLEM, **SMALL, reference=(-1, -1))


STUDY = """
import os, sys, evolab as ev
calls = []
def objective(x):
    calls.append(1)
    if len(calls) == int(sys.argv[2]):
        os._exit(9)
    return x[0], 1 - x[0] + x[1]
problem = ev.problems.Continuous(objective, [0, 0], [1, 1])
study = ev.compare([ev.nsga2, ev.spea2], problem, seeds=3, evaluations=500, folder=sys.argv[1])
found = [(t.result.solutions.tolist(), [h.tolist() for h in t.history]) for t in study.trials]
print(len(calls), found, study)
"""


def test_a_study_killed_halfway_resumes_and_equals_an_unbroken_one(tmp_path):
    def study(folder, die_at):
        command = [sys.executable, "-c", STUDY, tmp_path / folder, str(die_at)]
        return subprocess.run(
            command, capture_output=True, text=True, env=os.environ | {"PYTHONUTF8": "1"}
        )

    assert study("broken", 2200).returncode == 9 and len(list(tmp_path.glob("broken/*.json"))) == 3
    (fewer, resumed), (calls, unbroken) = (
        study(f, 0).stdout.split(" ", 1) for f in ("broken", "whole")
    )
    assert resumed == unbroken and int(fewer) < 0.6 * int(calls)


def test_a_folder_never_mixes_studies_and_mends_a_damaged_file(tmp_path):
    def study(problem=PROBLEM, evaluations=100, **options):
        makers = {"one": partial(ev.nsga2, population=10, **options)}
        kept, fresh = (
            ev.compare(makers, problem, seeds=1, evaluations=evaluations, folder=f)
            for f in (tmp_path, None)
        )
        assert essence(kept) == essence(fresh)
        return len(list(tmp_path.glob("*.json")))

    assert [study(), study(), study(crossover_rate=0.2), study(evaluations=50)] == [1, 1, 2, 3]
    assert [study(Knapsack.random(20, seed=seed)) for seed in (1, 1, 2)] == [4, 4, 5]
    for file in tmp_path.glob("*.json"):
        file.write_text(file.read_text()[:50])
    with pytest.warns(UserWarning, match="set aside and run again"):
        study()


def test_a_failed_or_interrupted_run_does_not_lose_the_others():
    def fails_with(error):
        def mutation(x):
            raise error

        return lambda p, seed: ev.nsga2(
            p, population=10, seed=seed, mutation=mutation if seed == 1 else None
        )

    with pytest.warns(UserWarning, match="1 run failed"):
        study = ev.compare({"a": fails_with(KeyError("oops"))}, PROBLEM, **SMALL)
    assert [row["error"] for row in study.records()] == ["", "KeyError: 'oops'", ""] and len(
        study.scores["a"]
    ) == 2
    with pytest.warns(UserWarning, match="Interrupted after 1 of 3"):
        assert len(ev.compare({"a": fails_with(KeyboardInterrupt)}, PROBLEM, **SMALL).trials) == 1
    with pytest.raises(ValueError, match=r"(?s)Every run failed.*Objective 1 is None"):
        ev.compare([ev.nsga2], Continuous(lambda x: (None, 1), 0, 1), **SMALL)


def test_names_stay_text(tmp_path):
    names = ["<b>x</b>", "$a_$", "=1+1", "_../é"]
    study = ev.compare(
        dict.fromkeys(names, TWO["NSGA-II"]),
        PROBLEM,
        seeds=1,
        evaluations=24,
        folder=tmp_path / "runs",
    )
    assert "<b>" not in study._repr_html_() + study.coverage()._repr_html_()
    assert [
        text.get_text() for text in study.plot_attainment().axes[0].get_legend().get_texts()
    ] == names
    assert (
        study.plot_convergence()._repr_mimebundle_()
        and len(list(tmp_path.glob("runs/*.json"))) == 4
    )
    with study.to_csv(tmp_path / "runs.csv").open(encoding="utf-8-sig") as file:
        assert [row["algorithm"] for row in csv.DictReader(file)] == [
            "<b>x</b>",
            "$a_$",
            "'=1+1",
            "_../é",
        ]


@pytest.mark.parametrize(
    ("algorithms", "options", "cause"),
    [
        ([ev.nsga2(PROBLEM)], {}, "functions, not runs"),
        ([ev.nsga2, ev.nsga2], {}, "same name"),
        ([partial(ev.nsga2, population=0)], {}, "population"),
        ([ev.mcc], {}, "one objective"),
        ([lambda p, seed: ev.nsga2(p, seed=5)], {}, "did not pass it on"),
        ([partial(ev.nsga2, start=next(ev.nsga2(PROBLEM)))], {}, "drop start="),
        ([ev.nsga2], {"seeds": [1, 1]}, "different seeds"),
        ([ev.nsga2], {"workers": 0}, "workers"),
        ([ev.nsga2], {"reference": [1]}, "reference"),
        ([ev.nsga2], {"evaluations": 5}, "does not cover the first population"),
    ],
)
def test_bad_studies_are_named(algorithms, options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        ev.compare(algorithms, PROBLEM, **options)


def test_a_folder_notices_a_changed_setting_in_a_notebook(tmp_path):
    notebook, scores = {}, []
    exec("def mutation(x):\n    return x * SHRINK", notebook)
    for notebook["SHRINK"] in 0.9, 0.5:
        makers = {"one": partial(ev.nsga2, population=10, mutation=notebook["mutation"])}
        study = ev.compare(
            makers, PROBLEM, seeds=1, evaluations=50, folder=tmp_path, reference=(2, 9)
        )
        scores.append(study.scores["one"][0])
    assert scores[0] != scores[1]


def test_several_problems_give_a_study_each_and_mean_ranks(tmp_path):
    from scipy.stats import rankdata

    algorithms = {"guess": ev.random_search, "SEAMO": ev.seamo, "same": ev.seamo}
    algorithms = {name: partial(one, population=10) for name, one in algorithms.items()}
    problems = {"=front": ev.problems.zdt(1, variables=5), "peak": ev.problems.himmelblau()}
    options = {"seeds": 6, "evaluations": 400, "folder": tmp_path / "runs"}
    studies = ev.compare(algorithms, problems, reference={"=front": (2, 9)}, **options)
    alone = ev.compare(algorithms, problems["=front"], reference=(2, 9), **options)
    assert studies["=front"].records() == alone.records()
    assert len(list((tmp_path / "runs").iterdir())) == 36
    medians = [[np.median(study.scores[name]) for name in algorithms] for study in studies.values()]
    ranks = rankdata(np.multiply(medians, [[-1], [1]]), axis=1).mean(axis=0)
    table = {row["algorithm"]: row for row in studies.table()}
    assert [table[name]["mean rank"] for name in algorithms] == ranks.tolist()
    assert table["guess"]["unbeaten on"] < table["SEAMO"]["unbeaten on"] == 2
    assert studies.to_csv(tmp_path / "all.csv").read_text().count("'=front,") == 18


def test_a_list_of_problems_is_checked_before_any_is_run(tmp_path):
    twins = [ev.problems.zdt(1), ev.problems.zdt(1)]
    assert len(ev.compare([ev.nsga2], twins, seeds=1, evaluations=100)) == 2
    with pytest.raises(ValueError, match="two or more objectives"):
        ev.compare([ev.nsga2], [*twins, ev.problems.himmelblau()], folder=tmp_path)
    assert not list(tmp_path.iterdir())
