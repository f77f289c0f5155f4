"""One run of a study: one algorithm and one seed, stopped at the budget."""

from __future__ import annotations

import traceback
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from evolab.arrays import Floats
from evolab.io.results import plain
from evolab.problems import Problem
from evolab.steps import Result, Run, Step, Steps
from evolab.steps.step import NoStep
from evolab.version import __version__

CHECKPOINTS = 20
MOST_IDLE_STEPS = 1_000_000  # without an evaluation; a loop that never evaluates has no budget
NOT_KEPT = NoStep("a study keeps only what its runs found")

Maker = Callable[..., Run]  # called as maker(problem, seed=seed)


@dataclass(frozen=True, eq=False)
class Trial:
    name: str
    seed: int
    result: Result | None = None
    history: tuple[Floats, ...] = ()  # the feasible objectives found by each checkpoint
    error: str = ""
    version: str = __version__  # of the evolab that ran it


def checkpoints(budget: int) -> list[int]:
    return [budget * k // CHECKPOINTS for k in range(1, CHECKPOINTS + 1)]


def make_run(maker: Maker, problem: Problem, seed: int) -> Run:
    run = maker(problem, seed=seed)
    if not isinstance(run, Run):
        raise TypeError(f"Each algorithm must return a run, as ev.nsga2 does, not {run!r}.")
    if run.start is not None:
        raise ValueError(
            "Runs in a study begin from nothing, so that their budgets are equal: drop start=."
        )
    if run.seed != seed:
        raise ValueError(
            f"{run.algorithm} was given seed={seed} and did not pass it on to its run."
        )
    return run


def run_trial(name: str, maker: Maker, problem: Problem, seed: int, budget: int) -> Trial:
    """A failure is returned, not raised, so that it cannot take other trials with it."""
    try:
        history = list[Floats]()
        marks = checkpoints(budget)
        last = None
        idle = 0
        for step in _steps_without_end(make_run(maker, problem, seed), budget):
            while len(history) < CHECKPOINTS and step.evaluations > marks[len(history)]:
                history.append(_found_by(last, len(step.problem.maximize)))
            idle = idle + 1 if last and step.evaluations == last.evaluations else 0
            if step.evaluations > budget or idle > MOST_IDLE_STEPS:
                break
            last = step
        if last is None:
            raise ValueError(
                f"A budget of {budget} evaluations does not cover the first population."
            )
        history += [_found_by(last, 0)] * (CHECKPOINTS - len(history))
        result = replace(Result.at(last), last=NOT_KEPT, options=plain(dict(last.options)))
        return Trial(name, seed, result, tuple(history))
    except Exception:
        return Trial(name, seed, error=traceback.format_exc())


def _found_by(step: Step | None, objectives: int) -> Floats:
    if step is None:
        return np.empty((0, objectives))
    answer = step.algorithm.answer(step)
    return answer.take(answer.violations == 0).objectives


def _steps_without_end(run: Run, budget: int) -> Steps:
    """The budget decides when to stop, and not the run's own number of generations."""
    if not run.resumable:
        yield from run.lasting(10**9)
        return
    # A realistic figure, since some algorithms plan by it; if it proves too low, carry on.
    generations = max(budget // run.options.get("population", 1), 1)
    run = run.setup.remake(generations=generations)
    while True:
        yield from run
        if run.last is None or run.last.generation < generations or generations > budget:
            return  # it stopped by a rule of its own
        generations *= 2
        run = run.last.what_if(generations=generations)
