"""Every algorithm at its defaults on every problem that it takes, beside random search and pymoo.

    python benchmarks/proving_ground.py [--only TEXT ...] [--algorithms NAME ...] [--first-seed N]
        [--cache FOLDER]

It takes about half an hour on two cores. `--only` keeps the problems whose names contain a text,
and `--cache` keeps every score; delete an algorithm's files when you change it.
SEAMO is run only on the problems with several objectives.
"""

import argparse
import copy
import re
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import peers
from common import row
from grounds import SEVERAL, SINGLE, ground
from joblib import Parallel, delayed

import evolab as ev
from evolab.experiments.trial import run_trial
from evolab.pareto import INFEASIBLE
from evolab.problems import Problem

FOR_SEVERAL = ["random_search", "nsga2", "nsga3", "spea2", "moead", "sms_emoa", "seamo", "fpga"]
FOR_SEVERAL += ["spea", "space_partition_ga", "cpos"]
FOR_SINGLE = ["random_search", "simple_ga", "fitness_sharing", "deterministic_crowding"]
FOR_SINGLE += ["sequential_niche", "mcc"]
IN_PYMOO = ["nsga2", "nsga3", "spea2", "moead", "sms_emoa", "simple_ga"]
SEEDS = 10
MORE_SEEDS = {
    "OSY": 40,
    "Welded beam": 20,
    "Ten items of 100": 30,
}  # where runs differ too much for ten to tell 2%
NEAR = 0.01  # to an optimum, as a share of the box's diagonal


class Score(NamedTuple):
    result: float  # scaled hypervolume; with one objective, how far from the optimum
    everything: float = np.nan  # the same for all that the run evaluated
    distance: float = np.nan  # IGD, for when the hypervolume is 0
    optima: float = np.nan


def score(name: str, objectives: np.ndarray) -> tuple[float, float]:
    """With the true front in the unit box, the hypervolume from 1.1 and the IGD."""
    signs = ground(name).problem.signs
    costs, best = objectives * signs, ground(name).best * signs
    if len(signs) == 1:
        return max(costs.min(initial=np.inf) - best.item(), 0), np.nan
    if not len(costs):
        return 0, np.inf
    low, span = best.min(axis=0), np.ptp(best, axis=0)
    scaled = (costs - low) / span
    inside = scaled[(scaled < 1.1).all(axis=1)]
    volume = ev.indicators.hypervolume(inside, np.full(len(signs), 1.1))
    return volume, ev.indicators.igd(scaled, (best - low) / span)


def ours(name: str, algorithm: str, seed: int, **options) -> Score | None:
    original, _, budget, optima = ground(name)
    problem, seen = copy.copy(original), []

    def noted_costs(solutions, objectives):
        seen.append(original.costs(solutions, objectives))
        return seen[-1]

    def maker(problem, seed):
        return getattr(ev, algorithm)(problem, seed=seed, **options)

    try:
        maker(problem, seed)
    except ValueError:  # it does not take this problem
        return None
    problem.costs = noted_costs
    problem.scores_of_one = partial(Problem.scores_of_one, problem)  # no short cut past the notes
    trial = run_trial(algorithm, maker, problem, seed, budget)
    if trial.error:
        raise RuntimeError(trial.error)
    found = trial.result.objectives[trial.result.violations == 0]
    if algorithm == "cpos":  # its answer is intervals, so score a thousand points of each
        found = original.measure(np.linspace(*trial.result.solutions.T, 1000).reshape(-1, 1))
    costs = np.vstack(seen)[:budget]
    costs = costs[(costs[:, 0] < INFEASIBLE) & ev.pareto.nondominated(costs)]
    result, distance = score(name, found)
    near = np.nan
    if optima is not None:
        gaps = original.encoding.distance(optima[:, None], trial.result.solutions)
        near = (gaps.min(axis=1) < NEAR).sum()
    return Score(result, score(name, costs * original.signs)[0], distance, near)


def theirs(name: str, algorithm: str, seed: int) -> Score | None:
    problem, _, budget, _ = ground(name)
    found = peers.pymoo_on(problem, algorithm, budget, seed)
    return None if found is None else Score(score(name, found)[0])


def remembered(function, name: str, algorithm: str, seed: int, cache: Path | None) -> Score | None:
    file = (
        cache
        and cache
        / f"{function.__name__}-{algorithm}-{re.sub('[^A-Za-z0-9]+', '-', name)}-{seed}.npy"
    )
    if file and file.exists():
        return Score._make(np.load(file))
    found = function(name, algorithm, seed)
    if file and found:
        np.save(file, found)
    return found


def summary(function, name: str, algorithm: str, seeds: range, cache: Path | None) -> Score | None:
    """Means of hypervolumes; medians of gaps, which range over many powers of ten."""
    scores = Parallel(-1)(delayed(remembered)(function, name, algorithm, s, cache) for s in seeds)
    if scores[0] is None:
        return None
    average = np.mean if name in SEVERAL else np.median
    return Score._make(average(scores, axis=0))


def beats(name: str, score: Score, baseline: Score) -> bool:
    if name in SINGLE:
        return score.result < baseline.result
    return (score.result, -score.distance) > (baseline.result, -baseline.distance)


def table(names: list[str], algorithms: list[str], options: argparse.Namespace) -> None:
    """A row for each problem; then whatever is behind random search, or over 2% behind pymoo."""
    row("Problem", *algorithms)
    row(*["---"] * (1 + len(algorithms)))
    remarks = []
    for name in names:
        seeds = range(options.first_seed, options.first_seed + MORE_SEEDS.get(name, SEEDS))
        scores = {
            algorithm: summary(ours, name, algorithm, seeds, options.cache)
            for algorithm in algorithms
        }
        baseline, cells = scores["random_search"], []
        style = ".3f" if name in SEVERAL else ".2g"
        for algorithm, own in scores.items():
            if own is None:
                cells.append("")
                continue
            cell = format(own.result, style)
            if name in SEVERAL and own.result == 0:
                cell = f"0, IGD {own.distance:.2g}"
            if algorithm in IN_PYMOO and (
                peer := summary(theirs, name, algorithm, seeds, options.cache)
            ):
                cell += f" / {peer.result:{style}}"
                if name in SEVERAL and own.result < 0.98 * peer.result:
                    remarks.append(f"{algorithm} is over 2% behind pymoo's on {name}.")
            if own.optima >= 0 and algorithm not in ("random_search", "simple_ga"):
                cell += f" ({own.optima:g} of {len(ground(name).optima)})"
            if own is not baseline and not beats(name, own, baseline):
                cell = f"**{cell}**"
                remarks.append(
                    f"{algorithm} does not beat random search on {name}. All that it evaluated "
                    f"scores {own.everything:.4g}, against {baseline.everything:.4g}."
                )
            cells.append(cell)
        row(name, *cells)
    print("", *remarks, "", sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", default=[""])
    parser.add_argument("--algorithms", nargs="+", help="besides random search")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--cache", type=Path)
    options = parser.parse_args()
    if options.cache:
        options.cache.mkdir(parents=True, exist_ok=True)
    for problems, algorithms in (SEVERAL, FOR_SEVERAL), (SINGLE, FOR_SINGLE):
        names = [name for name in problems if any(text in name for text in options.only)]
        wanted = [one for one in algorithms[1:] if one in (options.algorithms or algorithms)]
        if names and wanted:
            table(names, [algorithms[0], *wanted], options)


if __name__ == "__main__":
    main()
