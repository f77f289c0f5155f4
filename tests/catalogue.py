"""Every algorithm with every kind of problem that it takes, small enough to run in no time."""

import evolab as ev
from evolab.problems import Knapsack

PROBLEMS = {
    "knapsack": Knapsack.random(14, 2, seed=1),
    "three knapsacks": Knapsack.random(70, 3, seed=1),
}
ON_KNAPSACKS = [ev.seamo]
CASES = [f"{a.__name__}/{p}" for a in ON_KNAPSACKS for p in ("knapsack", "three knapsacks")]


def make(case, **options):
    algorithm, problem = case.split("/")
    options = {"population": 8, "generations": 4, "seed": 1, **options}
    return getattr(ev, algorithm)(PROBLEMS[problem], **options)
