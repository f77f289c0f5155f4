"""evolab beside pymoo and pygmo, in one run. It takes about fifteen minutes on an idle machine.

    python benchmarks/speed.py [zdt] [knapsack] [imports] [scaling] [frames] [browser]

Rivals take turns, seed by seed, so that a change in the machine's speed touches both alike.
"""

import subprocess
import sys
from functools import partial
from importlib.util import find_spec
from statistics import median
from time import perf_counter

import numpy as np
import peers
import player
from common import knapsack, reference_volume, row, spread, volume

import evolab as ev

SEEDS = range(7)
OURS = {
    "NSGA-II": ev.nsga2,
    "SPEA2": ev.spea2,
    "MOEA/D": ev.moead,
    "SMS-EMOA, brood 100": partial(ev.sms_emoa, brood=100),
    "SMS-EMOA, steady-state": ev.sms_emoa,
}


def found(algorithm, problem, seed, **options):
    return ev.run(algorithm(problem, seed=seed, **options), progress=False).objectives


def our_zdt(name, number, seed):
    return found(OURS[name], ev.problems.zdt(number), seed, population=100, generations=249)


def zdt_volume(points):
    return ev.indicators.hypervolume(points, (1.1, 1.1))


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
            f"{median(times):.2f} s",
            f"{median(scores[name]):.4f}",
            spread(first / times, 1),
        )


def zdt() -> None:
    row("On ZDT1", "Time", "Hypervolume", "Speed against pymoo")
    for name in OURS:
        contestants = {
            f"pymoo {name}": partial(peers.pymoo_zdt, name, 1),
            f"evolab {name}": partial(our_zdt, name, 1),
        }
        if name == "NSGA-II" and find_spec("pygmo"):
            contestants["pygmo NSGA-II"] = peers.pygmo_zdt1
        repeats = {"SMS-EMOA, steady-state": 1, "MOEA/D": 3}.get(name)  # pymoo's are slow
        race(contestants, zdt_volume, SEEDS[:repeats])


def knapsacks() -> None:
    problem, reference = knapsack(500), reference_volume(500)
    like_fpga = {
        "population": 200,
        "generations": 499,
        "crossover_rate": 0.8,
        "mutation_rate": 0.01,
    }
    row("On knapsack.500.2", "Time", "Share of reference", "Speed against pymoo")
    contestants = {
        "pymoo NSGA-II": partial(peers.pymoo_knapsack, problem, eliminate_duplicates=True),
        "pymoo NSGA-II, duplicates kept": partial(
            peers.pymoo_knapsack, problem, eliminate_duplicates=False
        ),
        "evolab NSGA-II": partial(found, ev.nsga2, problem, **like_fpga),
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


def scaling() -> None:
    setup = "import evolab as ev, numpy as np; from evolab import nsga2, seamo\n"
    setup += "k = ev.problems.Knapsack.random(500, seed=1); z = ev.problems.zdt(1)"
    for name, work, sizes in [
        (
            "NSGA-II on ZDT1, generations",
            "ev.run(ev.nsga2(z, generations={}, seed=1), progress=False)",
            (1000, 10_000),
        ),
        (
            "SEAMO on 500 items, generations",
            "ev.run(ev.seamo(k, generations={}, seed=1), progress=False)",
            (200, 2000),
        ),
        (
            "ranks of 100,000 points, objectives",
            "ev.pareto.ranks(np.random.default_rng(1).random((100_000, {})))",
            (2, 3),
        ),
    ]:
        for size in sizes:
            seconds, peak = in_new_process(setup, work.format(size))
            row(f"{name}: {size}", f"{seconds:.2f} s", f"{peak:.0f} MB")
    for population in 200, 10_000:  # five generations each, so that the parents are equally unalike
        repeats = 10_000 // population
        run = f"seamo(k, population={population}, generations=5, seed=s)"
        start = f"; runs = [{run} for s in range({repeats})]"
        seconds, peak = in_new_process(
            setup + start, "while runs: ev.run(runs.pop(), progress=False)"
        )
        row(
            f"SEAMO, population {population}",
            f"{seconds / 50_000 * 1e6:.0f} µs a child",
            f"{peak:.0f} MB",
        )


PARTS = {
    "zdt": zdt,
    "knapsack": knapsacks,
    "imports": imports,
    "scaling": scaling,
    "frames": player.frames,
    "browser": player.browser,
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
