import subprocess
import sys

import numpy as np
import pytest

import evolab as ev
from evolab.operators import swap_mutation
from evolab.problems import Knapsack
from evolab.steps import Roster

PROBLEM = Knapsack.random(20, 2, seed=1)
SMALL = {"population": 10, "generations": 8, "seed": 1}


def failing_once(error, after):
    calls = iter(range(10**9))

    def mutation(order, rng):
        if next(calls) == after:
            raise error
        return swap_mutation(order, rng)

    return mutation


def test_an_interrupted_run_gives_the_result_so_far_and_carries_on():
    run = ev.seamo(PROBLEM, mutation=failing_once(KeyboardInterrupt, 35), **SMALL)
    with pytest.warns(UserWarning, match="Interrupted in generation 4"):
        partial = ev.run(run)
    assert (partial.finished, partial.evaluations) == (False, 45) and len(partial.solutions)
    rest, whole = ev.run(run), ev.run(ev.seamo(PROBLEM, **SMALL))
    assert rest.evaluations == 90 and np.array_equal(rest.last.solutions, whole.last.solutions)


def test_an_error_keeps_its_type_and_the_result_so_far():
    with pytest.raises(ZeroDivisionError, match="partial_result") as caught:
        ev.run(ev.seamo(PROBLEM, mutation=failing_once(ZeroDivisionError("oops"), 35), **SMALL))
    assert caught.value.partial_result.evaluations == 45


def test_only_long_runs_show_progress(capsys, monkeypatch):
    monkeypatch.setattr("evolab.running.finishing.QUIET_SECONDS", 1e9)
    quiet = ev.run(ev.seamo(PROBLEM, **SMALL))
    assert capsys.readouterr().err == ""
    monkeypatch.setattr("evolab.running.finishing.QUIET_SECONDS", 0)
    loud = ev.run(ev.seamo(PROBLEM, **SMALL))
    assert "SEAMO" in capsys.readouterr().err and np.array_equal(quiet.objectives, loud.objectives)


def test_what_if_changes_one_option_and_keeps_the_past():
    step = ev.run(ev.seamo(PROBLEM, **SMALL)).last
    future = list(step.what_if(generations=12, elitist=False))
    assert future[0].generation == 9 and "accepted anyway" in {s.kind for s in future}
    for size in 4, 15:
        resized = next(step.what_if(generations=12, population=size))
        assert len(resized.population) == size and f"from 10 to {size}" in resized.explain()
    with pytest.raises(TypeError, match="no option 'sigma'"):
        step.what_if(sigma=1)


def test_unusable_starts_are_explained():
    start, child, *_, last = ev.seamo(PROBLEM, **SMALL)
    with pytest.raises(ValueError, match="must end a generation"):
        ev.seamo(PROBLEM, start=child)
    with pytest.raises(ValueError, match="another problem"):
        ev.seamo(Knapsack.random(20, 2, seed=2), start=start)
    with pytest.raises(ValueError, match="past generations=3"):
        ev.seamo(PROBLEM, start=last, generations=3)


def test_users_operators_get_copies_and_are_checked():
    def reverse_in_place(order):
        order[:] = order[::-1].copy()
        return order

    run = ev.seamo(PROBLEM, crossover=lambda a, b, rng: (a, b), mutation=reverse_in_place, **SMALL)
    _, step, *_ = run
    assert np.array_equal(step.child.solution, step.parents[0].solution[::-1])
    with pytest.raises(ValueError, match="What mutation returns must be the numbers 0 to 19"):
        ev.run(ev.seamo(PROBLEM, mutation=lambda order, rng: order * 0, **SMALL))
    for bad in "cycle", lambda: 0:
        with pytest.raises(TypeError, match="crossover must be a function"):
            ev.seamo(PROBLEM, crossover=bad)


def test_things_that_are_not_runs_or_problems():
    with pytest.raises(TypeError, match="Expected a run"):
        ev.run(ev.seamo)
    with pytest.raises(TypeError, match="needs a problem"):
        ev.seamo(lambda x: x)
    with pytest.raises(ValueError, match="Its kinds are"):
        ev.seamo(PROBLEM).until("split")


def test_a_rosters_snapshots_never_change():
    pool = next(ev.seamo(PROBLEM, population=50, seed=1)).population
    roster, plain, seen = Roster(pool.take(slice(4))), list(range(4)), []
    for newcomer, slot in enumerate(np.random.default_rng(1).integers(4, size=50)):
        roster.replace(slot, pool[newcomer])
        plain[slot] = newcomer
        seen.append((roster.population, list(plain)))
    for snapshot, rows in seen:
        assert np.array_equal(snapshot.solutions, pool.solutions[rows])


def test_computing_loads_no_heavy_library():
    script = (
        "import sys, evolab as ev; ev.run(ev.seamo(ev.problems.Knapsack.random(), generations=1));"
        "print({'matplotlib', 'ipywidgets', 'scipy', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
