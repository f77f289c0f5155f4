"""The experiments behind each "because" in docs/proving-ground.md and docs/performance.md.

    python benchmarks/causes.py [PART ...]

The parts are listed at the end.
"""

from contextlib import nullcontext
from unittest.mock import patch

import numpy as np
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
from grounds import ground
from joblib import Parallel, delayed
from plain_spea import plain_spea
from proving_ground import ours, score, theirs

import evolab as ev
from evolab.algorithms import moead as moead_module
from evolab.algorithms import nsga2, spea
from evolab.algorithms.parts import phases
from evolab.experiments.trial import run_trial
from evolab.operators import Variation
from evolab.pareto import dominance, front_numbers
from evolab.problems.encodings import Reals

SEEDS = range(10)


def each_seed(function, *arguments, seeds=SEEDS, **options) -> list:
    return Parallel(-1)(delayed(function)(*arguments, seed=seed, **options) for seed in seeds)


def scored(name, algorithm, seed, change=nullcontext, **options):
    with change():
        return ours(name, algorithm, seed, **options)


def mean(name, algorithm, seeds=SEEDS, **options) -> str:
    """The mean scaled hypervolume, with its standard error."""
    return with_error(each_seed(scored, name, algorithm, seeds=seeds, **options))


def with_error(scores) -> str:
    results = [one.result for one in scores]
    return f"{np.mean(results):.3f} ± {np.std(results, ddof=1) / len(results) ** 0.5:.3f}"


def distinct_after_ten(seed, **options) -> int:
    run = ev.moead(ev.problems.osy(), generations=10, seed=seed, **options)
    return len(np.unique(ev.run(run).last.solutions, axis=0))


def moead() -> None:
    row("MOEA/D", "By default", "Without", "")
    for name, option in [
        ("Truss", {"normalize": False}),
        ("Welded beam", {"normalize": False}),
        ("DTLZ2, 3 objectives", {"aim_evenly": False}),
        ("OSY", {"most_replaced": 20}),
    ]:
        seeds = range(20) if name == "OSY" else SEEDS
        row(name, mean(name, "moead", seeds), mean(name, "moead", seeds, **option), option)
    counts = (each_seed(distinct_after_ten, most_replaced=most) for most in (2, 20))
    row("OSY, distinct members after 10 generations", *(spread(count, 0) for count in counts), "")


def pieces_found(seed, **options) -> tuple[float, int]:
    """DTLZ7's front has four pieces: f1 and f2 are each below 0.26 or above 0.63."""
    result = ev.run(
        ev.moead(ev.problems.dtlz(7), generations=99, seed=seed, **options), progress=False
    )
    pieces = len(np.unique(result.objectives[:, :2] > 0.5, axis=0))
    return score("DTLZ7, 3 objectives", result.objectives)[0], pieces


def pieces() -> None:
    row(
        "MOEA/D on DTLZ7, 20 seeds",
        "Hypervolume",
        "Runs with all four pieces",
        "Theirs",
        "The others'",
    )
    for options in {}, {"most_replaced": 20}:
        scores, found = np.transpose(each_seed(pieces_found, seeds=range(20), **options))
        means = (f"{part.mean():.3f}" for part in (scores, scores[found == 4], scores[found < 4]))
        row(options, next(means), (found == 4).sum(), *means)


def boundary_intersection():
    """pymoo's score for over two objectives: how far along the aim, plus 5 times how far off it."""

    def pbi(costs, weights, ideal):
        costs, weights = np.transpose(costs), np.transpose(weights)
        aim = weights / np.linalg.norm(weights, axis=-1, keepdims=True)
        along = ((costs - ideal) * aim).sum(axis=-1)
        return along + 5 * np.linalg.norm(costs - ideal - along[:, None] * aim, axis=-1)

    return patch.object(moead_module, "tchebycheff", pbi)


def at_length(algorithm, evaluations, seed) -> float:
    name = "DTLZ2, 5 objectives"
    trial = run_trial(algorithm, getattr(ev, algorithm), ground(name).problem, seed, evaluations)
    return score(name, trial.result.objectives)[0]


def five_objectives() -> None:
    name = "DTLZ2, 5 objectives"
    as_pymoo = {"change": boundary_intersection, "normalize": False, "aim_evenly": False}
    row(
        "MOEA/D, 5 objectives",
        mean(name, "moead"),
        "with pymoo's score and weights",
        mean(name, "moead", **as_pymoo),
    )
    for algorithm in "random_search", "moead":
        row(
            algorithm,
            "20,000 evaluations",
            f"{np.mean(each_seed(at_length, algorithm, 20_000)):.3f}",
        )
    steps = [
        step
        for step in ev.nsga2(ground(name).problem, generations=29, seed=0)
        if step.kind == "rank"
    ]
    row(
        "NSGA-II: non-dominated parents and children, of 200",
        spread([len(step.pool.front()) for step in steps[2:]], 0),
    )


def ties_by_rank():
    """SPEA's tournaments, with equal fitness settled by the fronts."""

    def select(search, members, how_many, *criteria, pool, archive):
        by_rank = phases.Criterion("rank", front_numbers(pool.costs))
        return phases.select(
            search, members, how_many, *criteria, by_rank, pool=pool, archive=archive
        )

    return patch.object(spea, "select", select)


def spea_as_published(name, seed):
    problem, _, budget, _ = ground(name)
    found = plain_spea(problem, budget, np.random.default_rng(seed))
    return (*score(name, found), len(found))


def our_spea(name, seed, change=nullcontext):
    problem, _, budget, _ = ground(name)
    with change():
        steps = list(ev.spea(problem, generations=budget // 160 - 1, seed=seed))
    contests = [step for step in steps if step.kind == "select"]
    ties = [np.equal(*step.criteria[0].values[[step.winners, step.losers]]) for step in contests]
    found = ev.Result.at(steps[-1]).objectives
    return (*score(name, found), len(found), np.mean(ties))


def speas() -> None:
    row("SPEA", "", "Hypervolume", "IGD", "Points", "Tied tournaments")
    for name in "ZDT4", "DTLZ1, 3 objectives", "ZDT1":
        for label, results in {
            "evolab's": each_seed(our_spea, name),
            "as published, on bits": each_seed(spea_as_published, name),
            "evolab's, ties settled by rank": each_seed(our_spea, name, change=ties_by_rank),
        }.items():
            row(name, label, *(f"{x:.3g}" for x in np.median(results, axis=0)))


def reflection():
    def reflect(box, x):
        x = np.where(x < box.lower, 2 * box.lower - x, x)
        return np.where(x > box.upper, 2 * box.upper - x, x).clip(box.lower, box.upper)

    return patch.object(Reals, "confine", reflect)


def clipping() -> None:
    row("NSGA-II", "Clipped", "Reflected")
    for name in "ZDT1", "ZDT1, optimum inside":
        row(name, mean(name, "nsga2"), mean(name, "nsga2", change=reflection))


def by_dominance():
    """Tournaments as pymoo holds them: a member wins if it dominates, and otherwise by room."""

    def select(search, members, how_many, _by_rank, by_room):
        one, other = search.rng.integers(len(members), size=(2, how_many))
        dominates = dominance(members.costs)
        roomier = by_room.values[other] > by_room.values[one]
        yield from ()
        return np.where(dominates[other, one] | (roomier & ~dominates[one, other]), other, one)

    return patch.object(nsga2, "select", select)


def knapsack_share(seed, change=nullcontext) -> float:
    with change():
        found = objectives_of(ev.nsga2(knapsack(500), seed=seed, **LIKE_FPGA))
    return volume(found) / reference_volume(500)


def tournaments() -> None:
    row("NSGA-II on knapsack.500.2", "By rank", "By dominance")
    shares = each_seed(knapsack_share), each_seed(knapsack_share, change=by_dominance)
    row("Share of the best known hypervolume", *map(spread, shares))


def copies() -> None:
    row("Ten items of 100", "By default", "avoid_copies=False")
    for algorithm in "nsga2", "spea2":
        ways = {}, {"avoid_copies": False}
        row(algorithm, *(mean("Ten items of 100", algorithm, range(30), **way) for way in ways))


def more_seeds() -> None:
    name, seeds = "Ten items of 100", range(200, 300)
    peer = with_error(each_seed(theirs, name, "spea2", seeds=seeds))
    row("SPEA2 on ten items", mean(name, "spea2", seeds), f"pymoo {peer}")


def best_of_random(name, size, seed) -> float:
    problem, _, budget, _ = ground(name)
    run = ev.random_search(problem, generations=budget // 100 - 1, seed=seed)
    found = objectives_of(run)
    while size and len(found) > size:
        found = np.delete(found, ev.pareto.crowding_distance(found).argmin(), axis=0)
    return score(name, found)[0]


def sizes() -> None:
    row("Random search, thinned by crowding to", "all", 100, 40)
    for name in "BNH", "Truss", "One variable", "DTLZ2, 5 objectives":
        scores = (each_seed(best_of_random, name, size) for size in (None, 100, 40))
        row(name, *(f"{np.mean(values):.3f}" for values in scores))


def partition() -> None:
    row("Space partition", "By default", "mutation_rate=0.5", "and archive=1000")
    ways = {}, {"mutation_rate": 0.5}, {"mutation_rate": 0.5, "archive": 1000}
    for name in "BNH", "OSY", "TNK", "Welded beam", "Truss":
        row(name, *(mean(name, "space_partition_ga", **way) for way in ways))


def gap(name, algorithm, **options) -> str:
    return f"{np.median([one.result for one in each_seed(scored, name, algorithm, **options)]):.2g}"


def with_parents_competing(name, seed) -> float:
    """The simple GA's own operators, but the best of parents and children survive."""

    def evolve(search):
        variation = Variation(search.problem.encoding, crossover_rate=0.9)
        members = yield from search.begin(100)
        for _ in search.generations():
            by_cost = phases.Criterion("cost", members.costs[:, 0].copy())
            parents = yield from phases.select(search, members, 200, by_cost)
            pool = members + (yield from phases.vary(search, members, variation, parents))
            members = pool.take(pool.costs[:, 0].argsort()[:100])
            yield ev.Step(search.end, "survive", members)

    run = ev.Run(evolve, ground(name).problem, generations=99, seed=seed)
    return score(name, ev.run(run).objectives)[0]


def one_objective() -> None:
    row("MCC", "By default", "d_f=1", "solutions=1")
    for name in "Six-hump camel", "Shubert":
        row(name, *(gap(name, "mcc", **way) for way in ({}, {"d_f": 1}, {"solutions": 1})))
    name = "Ten items, one objective"
    row(name, "with parents competing", np.median(each_seed(with_parents_competing, name)))


def minima_found(algorithm, seed) -> tuple[bool, bool]:
    problem = ev.problems.himmelblau()
    found = ev.run(algorithm(problem, seed=seed)).solutions
    gaps = np.linalg.norm(found[:, None] - problem.optima, axis=2)
    return gaps.min(axis=0).max() < 0.1, gaps.min(axis=1).max() < 0.1


def niching() -> None:
    row(
        "On Himmelblau's function, of 50 seeds",
        "All four minima, within 0.1",
        "Nothing else reported",
    )
    for algorithm in ev.fitness_sharing, ev.deterministic_crowding, ev.sequential_niche:
        row(
            algorithm.__name__, *np.sum(each_seed(minima_found, algorithm, seeds=range(50)), axis=0)
        )


PARTS = {
    "moead": moead,
    "pieces": pieces,
    "five": five_objectives,
    "spea": speas,
    "clipping": clipping,
    "tournaments": tournaments,
    "copies": copies,
    "seeds": more_seeds,
    "sizes": sizes,
    "partition": partition,
    "one": one_objective,
    "niching": niching,
}

if __name__ == "__main__":
    run_parts(PARTS)
