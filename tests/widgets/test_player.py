import gc
import weakref
from itertools import count

import numpy as np
import pytest
from catalogue import CASES, make

import evolab as ev
from evolab.operators import swap_mutation
from evolab.problems import Knapsack
from evolab.widgets import stage, timeline

PROBLEM = Knapsack.random(14, 2, seed=1)


def test_back_and_forward_retrace_the_run_though_little_is_kept(monkeypatch):
    monkeypatch.setattr(timeline, "MOST_KEPT", 3)
    run = ev.seamo(PROBLEM, population=3, generations=25, seed=1)
    player, sentences = ev.play(run), [step.explain() for step in run]
    for sentence in sentences:
        assert player.frame["sentence"] == sentence
        player.forward()
    assert "the end" in player.frame["status"]
    assert len(player.timeline._recent) <= 3 and len(player.timeline._checkpoints) <= 3
    for sentence in reversed(sentences):
        assert player.frame["sentence"] == sentence
        player.back()


def test_it_opens_without_computing_the_run():
    player = ev.play(ev.seamo(PROBLEM, generations=10**9, seed=1))
    assert player.timeline.reached == 0


def test_next_time_that_visits_each_such_step_and_then_says_so():
    run = ev.seamo(PROBLEM, population=8, generations=10, seed=1)
    player, wanted = ev.play(run), [step for step in run if step.kind == "new best"]
    for step in wanted:
        player.next("new best")
        assert player.step.evaluations == step.evaluations
        assert "best-so-far" in player.frame["code"][player.frame["line"]]
    player.next("new best")
    assert "no further" in player.frame["notice"]
    assert player.step.evaluations == wanted[-1].evaluations


@pytest.mark.parametrize("case", CASES)
def test_every_kind_of_step_draws_the_same_as_on_a_new_figure(case):
    player, examples = ev.play(make(case)), {}
    for step in make(case):
        examples |= {one.kind: one for one in [step, *step.decisions()]}
    pictures = set()
    for step in examples.values():
        blitted = np.array(player.view.image(step))
        player.view.canvas.figure.canvas.draw()
        assert np.array_equal(blitted, player.view.canvas.figure.pixels())
        pictures.add(blitted.tobytes())
    assert len(pictures) > 1


def test_axes_hold_still():
    player = ev.play(ev.seamo(Knapsack.random(100, seed=1), population=20, generations=60, seed=1))
    limits = set()
    for generation in 0, 5, 60, 2:
        player.seek(generation)
        limits.add(player.view.panels[0].space.layer.ax.viewLim.bounds)
    assert len(limits) == 1


def test_an_error_shows_in_the_widget_and_the_run_so_far_stays():
    calls = count()

    def mutation(order, rng):
        return swap_mutation(order, rng) if next(calls) < 12 else 1 / 0

    player = ev.play(ev.seamo(PROBLEM, population=5, seed=1, mutation=mutation), at=50)
    assert "ZeroDivisionError" in player.frame["error"] and "1 / 0" in player.frame["error"]
    assert player.step.evaluations == 17
    player.seek(1)
    assert player.step.generation == 1 and not player.frame["error"]


def test_rerunning_a_cell_releases_its_widgets(monkeypatch):
    def in_cell(cell, execution):
        monkeypatch.setattr(stage, "_current_cell", lambda: (cell, execution))
        return weakref.ref(ev.play(make(CASES[0])))

    old, twin, neighbour = in_cell("a", 1), in_cell("a", 1), in_cell("b", 2)
    assert old() is not None
    new = in_cell("a", 3)
    gc.collect()
    assert [ref() is not None for ref in (old, twin, neighbour, new)] == [False, False, True, True]


def test_names_stay_text():
    names = ["<b>x</b>", "$a_$"]
    problem = Knapsack([[1, 2], [2, 1]], [[1, 1]], [1], labels=names, objective_names=names)
    result = ev.run(ev.seamo(problem, population=4, generations=1, seed=1))
    for thing in result.last, ev.views.plot_fronts({"$a_$ <b>": result}):
        shown, _ = thing._repr_mimebundle_()
        assert shown["image/png"] and "<b>" not in shown["text/html"]


def test_a_loop_of_ones_own_plays_at_once():
    def guess(search):
        for _ in search.generations():
            yield ev.Step(search.end, "guess", search.random_population(5))

    run = ev.Run(guess, PROBLEM, generations=200, seed=1)
    player = ev.play(run, at=200)
    player.seek(3)
    assert np.array_equal(player.step.solutions, list(run)[2].solutions)


def test_what_if_shows_the_true_other_future_beside_this_one():
    run = ev.seamo(PROBLEM, population=6, generations=9, seed=1)
    player, steps = ev.play(run, at=3), list(run)
    other = list(steps[21].what_if(elitist=False))
    player.forward()
    player.what_if(elitist=False)
    for ours, theirs in zip(steps[22:30], other):
        assert player.frame["captions"] == [
            f"As it is. {ours.explain()}",
            f"With elitist=False. {theirs.explain()}",
        ]
        player.forward()
    player.seek(1)
    assert player.frame["captions"][1].endswith(steps[21].explain())
    with pytest.raises(ValueError, match="population"):
        player.what_if(population=0)
    assert len(player.frame["images"]) == 2 and player.poster()


@pytest.mark.parametrize("case", [case for case in CASES[::3] if "cpos" not in case])
def test_what_if_with_a_larger_population_works_for_any_algorithm(case):
    player = ev.play(make(case), at=2)
    player.what_if(population=12)
    player.seek(4)
    assert not player.frame["error"] and player.frame["images"][0] != player.frame["images"][1]
