"""CPOS on the paper's examples and on other problems, for seeds 0 to 19.

python benchmarks/cpos.py
"""

import sys
from pathlib import Path
from time import process_time

import numpy as np
from common import row

import evolab as ev

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from one_variable import UNSEEN, worst_end_error

SEEDS = range(20)


def measure(name, problem, regions, unit=1, **options) -> None:
    began = process_time()
    results = [ev.run(ev.cpos(problem, seed=seed, **options), progress=False) for seed in SEEDS]
    seconds = (process_time() - began) / len(SEEDS)
    errors = np.array([worst_end_error(result, regions) for result in results]) / unit
    extinct = sum(len(result.solutions) == 0 for result in results)
    row(name, np.isfinite(errors).sum(), f"{np.median(errors):.2g}", extinct, f"{seconds:.1f} s")


if __name__ == "__main__":
    row("Run", "Right count, of 20", "Median worst end", "Died out", "Time")
    for setting, options in {
        "σ 0.1, 120 generations": {"sigma": 0.1},
        "σ 0.01, 400 generations": {"sigma": 0.01, "generations": 400},
        "literal, σ 0.1, 120 generations": {"sigma": 0.1, "literal": True},
    }.items():
        for number in 1, 2, 3:
            example = ev.problems.cpos_example(number)
            measure(f"Example {number}, {setting}", example, example.regions, **options)
    example = ev.problems.cpos_example(2)
    runs = [ev.run(ev.cpos(example, seed=seed), progress=False) for seed in range(40)]
    errors = np.array([worst_end_error(result, example.regions) for result in runs])
    print(
        f"Example 2 by default: within 0.01 in {(errors < 0.01).sum()} of 40; worst {errors.max():.3f}"
    )
    for name, (problem, regions) in UNSEEN.items():
        measure(f"{name}, error as a share of the domain", problem, regions, problem.encoding.span)
