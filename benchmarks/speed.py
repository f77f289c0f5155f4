"""evolab beside pymoo and pygmo, in one run. It takes about fifteen minutes on an idle machine.

    python benchmarks/speed.py [zdt] [dtlz] [knapsack] [imports] [scaling] [frames] [browser]

Rivals take turns, seed by seed, so that a change in the machine's speed touches both alike.
"""

import subprocess
import sys
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
import peers
import player
from common import (
    LIKE_FPGA,
    knapsack,
    objectives_of,
    reference_volume,
    row,
    run_parts,
    spread,
    volume,
)

import evolab as ev

SEEDS = range(7)
OURS = {
    "NSGA-II": ev.nsga2,
    "NSGA-III": ev.nsga3,
    "SPEA2": ev.spea2,
    "MOEA/D": ev.moead,
    "SMS-EMOA, brood 100": partial(ev.sms_emoa, brood=100),
    "SMS-EMOA, steady-state": ev.sms_emoa,
}


def found(algorithm, problem, seed, **options):
    return objectives_of(algorithm(problem, seed=seed, **options))


def ours(name, problem, seed):
    return found(OURS[name], problem, seed, population=100, generations=249)


def own_zdt1(x):
    """As a user would write it. It is called for one solution at a time, and its answers checked."""
    g = 1 + 9 * x[1:].sum() / 29
    return x[0], g * (1 - (x[0] / g) ** 0.5)


def unit_volume(points):
    return ev.indicators.hypervolume(points, np.full(points.shape[1], 1.1))


def race(contestants, score, seeds=SEEDS):
    """A row for each contestant: its median time and score, and seed by seed its speed over the first's."""
    seconds, scores = ({name: [] for name in contestants} for _ in range(2))
    for seed in seeds:
        for name, contestant in contestants.items():
            began = perf_counter()
            points = contestant(seed)
            seconds[name].append(perf_counter() - began)
            scores[name].append(score(points))
    first = np.array(next(iter(seconds.values())))
    for name, times in seconds.items():
        row(
            name,
            f"{median(times):.3f} s",
            f"{median(scores[name]):.4f}",
            spread(first / times, 1),
        )


def zdt() -> None:
    row("On ZDT1", "Time", "Hypervolume", "Speed against pymoo")
    for name in OURS:
        contestants = {
            f"pymoo {name}": partial(peers.pymoo_zdt1, name),
            f"evolab {name}": partial(ours, name, ev.problems.zdt(1)),
        }
        if name in ("NSGA-II", "MOEA/D") and find_spec("pygmo"):
            contestants[f"pygmo {name}"] = partial(peers.pygmo_zdt1, name)
        if name in ("MOEA/D", "SMS-EMOA, steady-state"):
            own = ev.problems.Continuous(own_zdt1, [0] * 30, 1)
            contestants[f"evolab {name}, own function"] = partial(ours, name, own)
        repeats = {"SMS-EMOA, steady-state": 3, "MOEA/D": 5}.get(name)  # pymoo's are slow
        race(contestants, unit_volume, SEEDS[:repeats])


def dtlz() -> None:
    row("On DTLZ2, 3 objectives", "Time", "Hypervolume", "Speed against pymoo")
    contestants = {
        "pymoo NSGA-III": peers.pymoo_nsga3_dtlz2,
        "evolab NSGA-III": partial(ours, "NSGA-III", ev.problems.dtlz(2, objectives=3)),
    }
    race(contestants, unit_volume)


def knapsacks() -> None:
    problem, reference = knapsack(500), reference_volume(500)
    row("On knapsack.500.2", "Time", "Share of reference", "Speed against the first")
    contestants = {
        "pymoo NSGA-II, duplicates kept": partial(
            peers.pymoo_knapsack, problem, eliminate_duplicates=False
        ),
        "pymoo NSGA-II": partial(peers.pymoo_knapsack, problem, eliminate_duplicates=True),
        "evolab NSGA-II": partial(found, ev.nsga2, problem, **LIKE_FPGA),
        "evolab FPGA": partial(found, ev.fpga, problem, generations=624),
        "evolab SEAMO": partial(found, ev.seamo, problem, generations=499),
    }
    race(contestants, lambda points: volume(points) / reference, SEEDS[:5])


def in_new_process(setup: str, work: str) -> tuple[float, float]:
    """The seconds that `work` takes, and the process's peak memory in MB (on Linux)."""
    script = (
        f"import time\n{setup}\nbegan = time.perf_counter()\n{work}\nprint(time.perf_counter() - began)\n"
        "print(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1])"
    )
    seconds, peak = subprocess.check_output([sys.executable, "-c", script], text=True).split()[-2:]
    return float(seconds), float(peak) / 1000


def imports() -> None:
    statements = (
        "import evolab",
        "from pymoo.algorithms.moo.nsga2 import NSGA2",
        "from evolab import nsga2",
        "import numpy",
    )
    times = np.median(
        [[in_new_process("", statement)[0] for statement in statements] for _ in range(15)], axis=0
    )
    for statement, seconds in zip(statements, times):
        row(statement, f"{seconds * 1000:.0f} ms", f"{seconds / times[1]:.2f} of pymoo's")


SETUP = """
import evolab as ev, numpy as np
knapsack, zdt1 = ev.problems.Knapsack.random(500, seed=1), ev.problems.zdt(1)
ev.run(ev.nsga2(zdt1, generations=1), evaluations=200)  # so that all is loaded
"""


def tenfold(algorithm: str, problem: str, generations: int, with_checkpoint: bool) -> None:
    figures = []
    for length in generations, 10 * generations:
        with TemporaryDirectory() as folder:
            file = str(Path(folder, "run.json")) if with_checkpoint else None
            run = f"ev.{algorithm}({problem}, generations={length}, seed=1)"
            work = f"ev.run({run}, progress=False, checkpoint={file!r})"
            figures.append(in_new_process(SETUP, work))
    (short, little), (long, much) = figures
    row(
        f"{algorithm} on {problem}",
        f"{generations} and {10 * generations}",
        "checkpoint" if with_checkpoint else "",
        f"{short:.2f} and {long:.1f} s",
        f"{long / short:.1f}",
        f"{little:.0f} and {much:.0f} MB",
    )


def scaling() -> None:
    for case in ("nsga2", "zdt1", 1000), ("moead", "zdt1", 200), ("seamo", "knapsack", 100):
        for with_checkpoint in False, True:
            tenfold(*case, with_checkpoint)
    for objectives in 2, 3:
        work = f"ev.pareto.ranks(np.random.default_rng(1).random((100_000, {objectives})))"
        seconds, peak = in_new_process(SETUP, work)
        row(
            f"ranks of 100,000 points, {objectives} objectives",
            f"{seconds:.2f} s",
            f"{peak:.0f} MB",
        )
    for population in 200, 10_000:  # five generations each, so that the parents are equally unalike
        repeats = 10_000 // population
        run = f"ev.seamo(knapsack, population={population}, generations=5, seed=s)"
        start = f"runs = [{run} for s in range({repeats})]"
        seconds, peak = in_new_process(
            SETUP + start, "while runs: ev.run(runs.pop(), progress=False)"
        )
        row(
            f"SEAMO, population {population}",
            f"{seconds / 50_000 * 1e6:.0f} µs a child",
            f"{peak:.0f} MB",
        )


PARTS = {
    "zdt": zdt,
    "dtlz": dtlz,
    "knapsack": knapsacks,
    "imports": imports,
    "scaling": scaling,
    "frames": player.frames,
    "browser": player.browser,
}

if __name__ == "__main__":
    run_parts(PARTS)
