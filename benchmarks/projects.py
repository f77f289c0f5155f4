"""What a real project needs: many objectives, mixed variables, portfolios and several cores.

    python benchmarks/projects.py [many] [mixed] [portfolio] [workers]

It takes about five minutes on two cores.
"""

import time
from functools import partial
from itertools import product

import numpy as np
from common import data, objectives_of, row, run_parts, spread
from joblib import Parallel, delayed
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from pymoo.util.ref_dirs import get_reference_directions

import evolab as ev
from evolab.problems import Choice, Continuous, Integer, Mixed

SEEDS = range(10)
# The paper's settings, by problem and objectives: divisions, population and generations.
MANY = {(1, 3): (12, 92, 400), (2, 3): (12, 92, 250), (1, 5): (6, 212, 600), (2, 5): (6, 212, 350)}


def both_volumes(number, objectives, base, seed):
    """Ours and pymoo's, with objective k in units of base ** k."""
    divisions, population, generations = MANY[number, objectives]
    dtlz = ev.problems.dtlz(number, objectives=objectives)
    units = float(base) ** np.arange(objectives)

    class Scaled(Problem):
        def _evaluate(self, x, out, **_):
            out["F"] = dtlz.measure(x) * units

    problem = Continuous(lambda x: dtlz.measure(x) * units, dtlz.lower, 1, vectorized=True)
    ours = objectives_of(
        ev.nsga3(problem, population=population, generations=generations, seed=seed)
    )
    directions = get_reference_directions("das-dennis", objectives, n_partitions=divisions)
    scaled = Scaled(n_var=dtlz.encoding.size, n_obj=objectives, xl=0, xu=1)
    theirs = minimize(
        scaled, NSGA3(directions, population), ("n_gen", generations + 1), seed=seed
    ).F
    shares = [points / units / (0.5 if number == 1 else 1) for points in (ours, theirs)]
    reference = np.full(objectives, 1.1)
    return [ev.indicators.hypervolume(one[(one < 1.1).all(axis=1)], reference) for one in shares]


def many() -> None:
    row("NSGA-III on", "Units", "evolab", "pymoo", "Ratio of the means")
    for (number, objectives), base in product(MANY, (1, 10)):
        volumes = Parallel(-1)(delayed(both_volumes)(number, objectives, base, s) for s in SEEDS)
        ours, theirs = np.transpose(volumes)
        units = "equal" if base == 1 else "1, 10, 100, …"
        ratio = f"{ours.mean() / theirs.mean():.4f}"
        row(f"DTLZ{number}, {objectives} objectives", units, spread(ours), spread(theirs), ratio)


def finds_whole_front(seed):
    """Of 1,920 solutions. Each kind has a trade-off of its own, and each solution some fixed noise."""
    rng = np.random.default_rng(seed)
    slopes, noise = rng.uniform(0.5, 2, (5, 2)), rng.random((12, 5, 16, 2, 2))
    variables = {
        "n": Integer(0, 11),
        "kind": Choice(range(5)),
        "m": Integer(0, 15),
        "on": Choice([0, 1]),
    }

    def function(x):
        n, kind, m, on = x.values()
        trade = np.column_stack([n, 11 - n]) * slopes[kind] + abs(m - 3 * kind)[:, None] / 2
        return trade + noise[n, kind, m, on]

    problem = Mixed(function, variables, vectorized=True)
    points = problem.evaluate(list(np.ndindex(noise.shape[:-1])))
    front = sorted(points[ev.pareto.nondominated(points)].tolist())
    return objectives_of(ev.nsga2(problem, seed=seed)).tolist() == front


def mixed() -> None:
    whole = Parallel(-1)(delayed(finds_whole_front)(seed) for seed in range(300, 350))
    row("NSGA-II finds the whole front of a made-up mixed problem", f"{sum(whole)} of {len(whole)}")


def portfolio() -> None:
    row(
        "Instance",
        "Exact front's worst error in variance",
        "NSGA-II's share of the hypervolume",
    )
    for number in 1, 2:
        problem = ev.io.read_portfolio(data() / f"portfolio/port{number}.txt")
        published = np.loadtxt(data() / f"portfolio/portef{number}.txt")[::-1]
        exact = np.interp(published[:, 0], *problem.exact_front(20_000).T)
        volume = partial(volume_within, nadir=(published[0, 0], published[-1, 1]))
        shares = [
            volume(objectives_of(ev.nsga2(problem, seed=s))) / volume(published)
            for s in range(200, 230)
        ]
        row(
            f"port{number}",
            f"{abs(exact / published[:, 1] - 1).max():.1e}",
            spread(shares),
        )


def volume_within(points, nadir):
    inside = points[(points[:, 0] > nadir[0]) & (points[:, 1] < nadir[1])]
    return ev.indicators.hypervolume(inside, nadir, maximize=[True, False])


def simulation(x):
    """It computes, and does not sleep, so that two workers need two cores."""
    until = time.thread_time() + 0.02
    while time.thread_time() < until:
        pass
    return x[0], 1 - x[0] * x[1]


def workers() -> None:
    from distributed import Client

    def seconds(workers):
        began = time.perf_counter()
        run = ev.nsga2(Continuous(simulation, [0, 0], 1), generations=9, seed=1)
        ev.run(run, workers=workers, progress=False)
        return time.perf_counter() - began

    alone = seconds(None)
    row("1,000 evaluations of 20 ms", "Time", "Speed-up")
    row("one core", f"{alone:.1f} s", "")
    shared = seconds(2)
    row("two processes, with their start", f"{shared:.1f} s", f"{alone / shared:.2f}")
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        shared = seconds(client)
    row("a Dask cluster of two", f"{shared:.1f} s", f"{alone / shared:.2f}")


PARTS = {"many": many, "mixed": mixed, "portfolio": portfolio, "workers": workers}

if __name__ == "__main__":
    run_parts(PARTS)
