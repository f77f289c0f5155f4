"""The comparisons of the SEAMO, FPGA and space-partition papers, on their own instances.

    python benchmarks/papers.py [seamo] [fpga] [partition] [--quick] [--cache FOLDER]
    python benchmarks/papers.py standstill [--items N ...] [--quick] [--cache FOLDER]

The first takes about an hour on two cores, and the second, SEAMO's figure 6, several hours. With
`--quick` they take minutes, and only show that the script works. `--cache` keeps each finished
knapsack run, so that the same command carries on after a stop; empty it when the code changes.
"""

import argparse
from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from common import knapsack, objectives_of, reference_volume, row, spread, volume
from joblib import Memory, Parallel, delayed

import evolab as ev
from evolab.indicators import coverage, igd, spacing


class Setting(NamedTuple):
    seamo_runs: int  # pooled in figures 2 and 3; figures 4 and 5 spend as much on one run
    fpga_runs: int
    fpga_generations: int
    partition_runs: int
    standstill_population: int
    standstill_items: Sequence[int] = (100, 250, 500, 750)
    cache: str | None = None


QUICK = Setting(
    seamo_runs=1, fpga_runs=1, fpga_generations=100, partition_runs=3, standstill_population=30
)
FULL = Setting(
    seamo_runs=30,
    fpga_runs=5,
    fpga_generations=10_000,
    partition_runs=20,
    standstill_population=10_000,
)
POPULATIONS = {100: 100, 250: 150, 500: 200, 750: 250}  # by items; SPEA's includes its archive
TABLE_1_1 = {  # (knapsacks, items): archive, population, and the two coverages claimed
    (2, 250): (30, 120, 0.81, 0.05),
    (2, 500): (40, 160, 0.94, 0.02),
    (2, 750): (50, 200, 0.96, 0.02),
    (3, 250): (40, 160, 1, 0),
    (3, 500): (50, 200, 1, 0),
    (3, 750): (75, 225, 1, 0),
    (4, 250): (50, 200, 1, 0),
    (4, 500): (60, 240, 1, 0),
    (4, 750): (70, 280, 1, 0),
}


def front(algorithm: str, items: int, knapsacks: int = 2, **options):
    return objectives_of(getattr(ev, algorithm)(knapsack(items, knapsacks), **options))


def offline_spea(items: int, on_orders: bool, **options):
    """SPEA, judged on all the non-dominated points that it ever met and not only on its archive."""
    problem = knapsack(items).as_permutations() if on_orders else knapsack(items)
    met = [step.objectives for step in ev.spea(problem, **options) if step.ends_generation]
    return pooled(met)


def repeated(setting: Setting, runs: int, function, *arguments, **options):
    """What the function returns for each seed."""
    kept = Memory(setting.cache, verbose=0).cache(function)
    jobs = (delayed(kept)(*arguments, seed=seed, **options) for seed in range(runs))
    return Parallel(n_jobs=-1)(jobs)


def pooled(sets):
    points = np.unique(np.vstack(sets), axis=0)
    return points[ev.pareto.nondominated(points, maximize=True)]


def spea_runs(setting: Setting, items: int, on_orders: bool = False):
    """For as many evaluations as 500 generations of SEAMO, with a fifth of the size as archive."""
    size = POPULATIONS[items]
    split = {"population": size * 4 // 5, "archive": size // 5, "generations": 625}
    return repeated(setting, setting.seamo_runs, offline_spea, items, on_orders=on_orders, **split)


def seamo(setting: Setting) -> None:
    row(
        "Items",
        "Run",
        "Share of reference",
        "Pooled",
        "Covers SPEA",
        "Covered by SPEA",
        "Width",
        "Best sum",
    )
    for items in 500, 750:
        size = POPULATIONS[items]
        reference, runs = reference_volume(items), setting.seamo_runs
        found = {
            "SPEA": spea_runs(setting, items),
            "SPEA on orders": spea_runs(setting, items, on_orders=True),
            "SEAMO": repeated(setting, runs, front, "seamo", items, population=size),
        }
        for n in size, 500, 1000:
            long = {"population": n, "generations": size * 500 * runs // n}
            found[f"one long SEAMO run of {n}"] = repeated(
                setting, 1, front, "seamo", items, **long
            )
        rival = pooled(found["SPEA"])
        for name, sets in found.items():
            ours = pooled(sets)
            shares = spread([volume(points) / reference for points in sets])
            row(items, name, shares, f"{volume(ours) / reference:.3f}", *against(ours, rival))


def against(ours, rival) -> list[str]:
    """Coverage each way; and our front's width, and its best sum of profits."""
    both = [f"{coverage(a, b, maximize=True):.2f}" for a, b in [(ours, rival), (rival, ours)]]
    return [*both, f"{np.ptp(ours[:, 0]):.0f}", f"{ours.sum(axis=1).max():.0f}"]


def until_still(items: int, population: int):
    run = ev.seamo(knapsack(items), population=population, generations=10**6, patience=40, seed=0)
    result = ev.run(run, progress=False)
    return result.generations, result.objectives


def standstill(setting: Setting) -> None:
    row("Items", "Generations", "Share", "SPEA's", "Covers SPEA", "Covered", "Width", "Best sum")
    kept = Memory(setting.cache, verbose=0).cache(until_still)
    jobs = (delayed(kept)(n, setting.standstill_population) for n in setting.standstill_items)
    for items, (generations, ours) in zip(setting.standstill_items, Parallel(n_jobs=-1)(jobs)):
        rival = pooled(spea_runs(setting, items))
        shares = (f"{volume(points) / reference_volume(items):.3f}" for points in (ours, rival))
        row(items, generations, *shares, *against(ours, rival))


def fpga(setting: Setting) -> None:
    row(
        "Knapsacks",
        "Items",
        "Claimed",
        "FPGA covers SPEA",
        "SPEA covers FPGA",
        "Hypervolume, FPGA / SPEA",
    )
    for (knapsacks, items), (archive, population, *claim) in TABLE_1_1.items():
        options = {
            "archive": archive,
            "population": population,
            "generations": setting.fpga_generations,
        }
        fpgas = repeated(setting, setting.fpga_runs, front, "fpga", items, knapsacks, **options)
        speas = repeated(setting, setting.fpga_runs, front, "spea", items, knapsacks, **options)
        pairs = list(zip(fpgas, speas))
        ours = spread([coverage(a, b, maximize=True) for a, b in pairs], 2)
        theirs = spread([coverage(b, a, maximize=True) for a, b in pairs], 2)
        ratio = spread([volume(a) / volume(b) for a, b in pairs])
        row(knapsacks, items, " and ".join(map(str, claim)), ours, theirs, ratio)


CHECKED = 50, 200, 300, 400  # generations


def partition_run(optimum, seed, **options) -> dict:
    """At each checked generation, the result and the population's own front."""
    run = ev.space_partition_ga(ev.problems.gong_zhou(optimum=optimum), seed=seed, **options)
    return {
        step.generation: (ev.Result.at(step).objectives, step.population.front().objectives)
        for step in run
        if step.ends_generation and step.generation in CHECKED
    }


def partition(setting: Setting) -> None:
    truth = ev.problems.gong_zhou().true_front()

    @cache
    def runs(optimum=0, **options):
        seeds = range(setting.partition_runs)
        return Parallel(n_jobs=-1)(delayed(partition_run)(optimum, s, **options) for s in seeds)

    def results(generation=400, of_population=False, optimum=0, **options):
        return [run[generation][of_population] for run in runs(optimum, **options)]

    def both_coverages(ours, theirs):
        pairs = (ours, theirs), (theirs, ours)
        return [spread([coverage(a, b) for a, b in zip(*pair)], 2) for pair in pairs]

    def on_the_front(sets):
        return f"{np.mean([np.isclose(f2, (1 - f1) ** 2).mean() for f1, f2 in map(np.transpose, sets)]):.0%}"

    row("Options", "IGD, optimum at 0", "IGD, optimum at 0.5")
    cuts = [{"partitions": cut} for cut in (12, (12,), 6, 1)]
    for options in [*cuts, {"pull": False}, {"guided": False}, {"update_archive": False}]:
        sets = (results(optimum=optimum, **options) for optimum in (0, 0.5))
        row(options, *(spread([igd(points, truth) for points in group]) for group in sets))

    row("Table 2: p", "q", "Optimum", "Generations", "C(p, q)", "C(q, p)", "On the front")
    pairs = (12, 1), (6, 1), (12, 6), ((12,), 1)
    for (p, q), (optimum, generation) in product(pairs, [(0, 400), (0, 50), (0.5, 400)]):
        sets = [results(generation, optimum=optimum, partitions=cut) for cut in (p, q)]
        row(
            p, q, optimum, generation, *both_coverages(*sets), " and ".join(map(on_the_front, sets))
        )

    row("Table 3: reading", "Generations", "Spacing with", "without", "C(with, without)", "reverse")
    readings = {
        "no archive at all": ({"partitions": 12}, {"update_archive": False}),
        "the same, but no equation 4 on either side": ({"pull": False}, {"update_archive": False}),
        "one run's archive and population": (
            {"partitions": 12},
            {"partitions": 12, "of_population": True},
        ),
        "the same, without equation 4": ({"pull": False}, {"pull": False, "of_population": True}),
    }
    for (name, sides), generation in product(readings.items(), CHECKED[1:]):
        sets = [results(generation, **options) for options in sides]
        spacings = (spread([spacing(points) for points in group]) for group in sets)
        row(name, generation, *spacings, *both_coverages(*sets))


PAPERS = {"partition": partition, "fpga": fpga, "seamo": seamo}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("papers", nargs="*", default=list(PAPERS))
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--cache")
    parser.add_argument("--items", nargs="+", type=int, default=list(POPULATIONS))
    asked = parser.parse_args()
    chosen = QUICK if asked.quick else FULL
    parts = PAPERS | {"standstill": standstill}
    if unknown := set(asked.papers) - set(parts):
        parser.error(f"There is no paper called {min(unknown)}.")
    for paper in asked.papers:
        parts[paper](chosen._replace(cache=asked.cache, standstill_items=asked.items))
