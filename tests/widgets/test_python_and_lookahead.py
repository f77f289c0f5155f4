import time
from itertools import count

import numpy as np
import pytest
from catalogue import CASES, make

import evolab as ev
from evolab.steps import Search
from evolab.widgets import timeline

ONE_OF_EACH = list({case.split("/")[0]: case for case in CASES}.values())
PROBLEM = ev.problems.zdt(1, variables=3)


def lit(player):
    python = player.frame["python"]
    return [python["lines"][k].strip() for k in python["lit"]]


@pytest.mark.parametrize("case", ONE_OF_EACH)
def test_the_lit_python_is_a_yield_of_the_algorithms_own_loop(case):
    player = ev.play(make(case))
    for _ in range(12):
        assert player.frame["python"]["lines"][0].startswith("def evolve(")
        assert "yield" in lit(player)[0]
        player.forward()


def test_the_line_is_the_one_that_decided():
    player = ev.play(make("seamo/knapsack", generations=30))
    player.next("dominates second parent")
    assert lit(player) == ["yield family.replace(second, fate)"]
    variables = dict(player.frame["python"]["variables"])
    assert (int(variables["first"]), int(variables["second"])) == player.step.parent_slots
    player.act("into")
    assert lit(player) == ["yield family.replace(second, fate)"]
    assert "cross them" in player.frame["code"][player.frame["line"]]


def helper(search, tally):
    tally += 1
    yield ev.Step(search.end, "guess", search.random_population(2))


def outer(search):
    tally = np.zeros(2)
    for _ in search.generations():
        yield from helper(search, tally)


def test_a_students_helper_is_shown_too_and_old_values_stay_as_they_were():
    player = ev.play(ev.Run(outer, PROBLEM, seed=1), at=5)
    player.seek(2)
    assert [line.split("(")[0] for line in lit(player)] == ["yield from helper", "yield ev.Step"]
    assert dict(player.frame["python"]["variables"]) == {"tally": "[2, 2]"}


def test_a_loop_without_source_still_plays():
    names = {}
    exec("def loop(search): yield from search.begin(3)", names)
    for loop in names["loop"], lambda search: iter(list(search.begin(3))):
        assert "no source" in ev.play(ev.Run(loop, PROBLEM)).frame["python"]["lines"][0]


@pytest.mark.parametrize("case", CASES)
def test_every_child_can_be_stepped_into_and_ends_as_itself(case):
    run = make(case)
    if "mutation" not in run.algorithm.line_of:
        assert case.startswith(("cpos", "random_search"))  # they breed no genes
        return
    evaluated = []
    evaluate, evaluate_one = Search.evaluate, Search.evaluate_one
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            Search,
            "evaluate",
            lambda self, rows: evaluated.extend(np.asarray(rows).tolist()) or evaluate(self, rows),
        )
        patch.setattr(
            Search,
            "evaluate_one",
            lambda self, one: evaluated.append(one.tolist()) or evaluate_one(self, one),
        )
        steps = list(make(case))
    children = [found.birth.child.tolist() for step in steps for _, found in step.find("mutation")]
    assert children and all(child in evaluated for child in children)
    player = ev.play(run, at="crossover")
    before = player.frame["images"]
    player.next("mutation")
    assert player.frame["images"] != before and not player.frame["error"]


class Browser:
    """What stage.js does, without the waiting."""

    def __init__(self, player):
        self.player, self.shown, self.ready, self.ids = player, player.frame, [], count()

    def ask(self, action):
        place = {name: self.shown[name] for name in ("epoch", "number")}
        held = self.shown["number"] + len(self.ready)
        request = {"id": f"me-{next(self.ids)}", "action": action, "pixels": 700, "held": held}
        self.player._on_message(None, request | place, None)
        if self.player.frame["epoch"] == self.shown["epoch"]:
            self.ready += self.player.frame["ahead"]
        else:
            self.shown, self.ready = self.player.frame, []

    def step(self):
        if not self.ready:
            self.ask("prepare")
        self.shown = self.ready.pop(0)
        return self.shown["sentence"]


@pytest.mark.parametrize("case", ONE_OF_EACH)
def test_prepared_frames_are_the_runs_next_steps_and_the_kernel_follows(case, monkeypatch):
    monkeypatch.setattr(timeline, "QUICK", 1e9)
    sentences = [step.explain() for step in make(case, generations=2)]
    browser = Browser(ev.play(make(case, generations=2)))
    assert [browser.step() for _ in sentences[1:]] == sentences[1:]
    browser.ask("prepare")
    assert not browser.ready and browser.player.frame["wanted"] == 0
    browser.ask("back")
    assert browser.player.step.explain() == browser.shown["sentence"] == sentences[-2]


def test_a_cell_that_moves_the_player_wins_over_stale_frames():
    browser = Browser(ev.play(make("seamo/knapsack")))
    browser.step()
    browser.player.seek(3)
    browser.ask("prepare")
    assert "Generation 3 ends" in browser.shown["sentence"] and not browser.ready


def test_a_slow_function_is_not_called_just_in_case(monkeypatch):
    monkeypatch.setattr(timeline, "QUICK", 0.005)
    calls = []
    problem = ev.problems.Continuous(lambda x: calls.append(time.sleep(0.002)) or x, [0, 0], 1)
    browser = Browser(ev.play(ev.nsga2(problem, population=10, seed=1)))
    before = len(calls)
    browser.ask("prepare")
    assert len(calls) == before and not browser.ready
