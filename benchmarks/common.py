"""What the benchmarks share: the public instances, and a way to print a figure with its spread."""

import os
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

import evolab as ev

# For NSGA-II on knapsack.500.2: FPGA's rates, and 100,000 evaluations.
LIKE_FPGA = {"population": 200, "generations": 499, "crossover_rate": 0.8, "mutation_rate": 0.01}


def run_parts(parts: dict[str, Callable[[], None]]) -> None:
    """Those named on the command line, or else all."""
    if unknown := [name for name in sys.argv[1:] if name not in parts]:
        sys.exit(f"There is no part called {unknown[0]}. Choose from: {', '.join(parts)}.")
    for name in sys.argv[1:] or parts:
        parts[name]()


def objectives_of(run: ev.Run) -> np.ndarray:
    return ev.run(run, progress=False).objectives


def data() -> Path:
    if not os.environ.get("EVOLAB_DATA"):
        sys.exit("Set EVOLAB_DATA to the folder of public instances (see docs/development.md).")
    return Path(os.environ["EVOLAB_DATA"])


def knapsack(items: int, knapsacks: int = 2) -> ev.problems.Knapsack:
    return ev.io.read_knapsack(data() / f"knapsack/knapsack.{items}.{knapsacks}")


def volume(profits: ArrayLike) -> float:
    return ev.indicators.hypervolume(profits, np.zeros(np.shape(profits)[1]), maximize=True)


def reference_volume(items: int) -> float:
    name = "knapsack.100.2.pareto" if items == 100 else f"{items}_2.txt"
    return volume(ev.io.read_points(data() / "knapsack/fronts" / name))


def spread(values: ArrayLike, digits: int = 3) -> str:
    """The median, then the least and the most."""
    least, median, most = (f"{x:.{digits}f}" for x in np.quantile(values, [0, 0.5, 1]))
    return f"{median} ({least} to {most})"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
