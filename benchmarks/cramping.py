"""Ronald's sections 4.1 and 4.2 on T1, and cramping with a local search, for seeds 0 to 49.

python benchmarks/cramping.py
"""

from collections import Counter
from time import process_time

import numpy as np
from common import spread

import evolab as ev

SEEDS = range(50)
T1 = ev.problems.TSP.t1()


def one_solution(name: str, algorithm, **options) -> None:
    results = [ev.run(algorithm(T1, seed=seed, **options), progress=False) for seed in SEEDS]
    fitness = [920 / result.objectives.min() for result in results]
    finals = [result.last.solutions.reshape(-1, 16) for result in results]
    widest = [T1.encoding.distances(tours).max() for tours in finals]
    best = np.array([result.solutions[0] for result in results])
    print(f"{name}: mean best fitness {np.mean(fitness):.4f}, optimal in {fitness.count(1)} runs")
    print(f"  greatest distance within a final population: {spread(widest)}")
    print(f"  runs in which that is at most 0.25: {sum(span <= 0.25 for span in widest)}")
    print(f"  greatest distance between the runs' best tours: {T1.encoding.distances(best).max()}")


def pairs(name: str, **options) -> None:
    began = process_time()
    results = [ev.run(ev.mcc(T1, seed=seed, **options), progress=False) for seed in SEEDS]
    shared = [16 - T1.edge_distance(*result.solutions) for result in results]
    quality = [sorted(920 / result.objectives[:, 0]) for result in results]
    best = int(np.argmin([result.last.population.costs.min() for result in results]))
    perfect = sum(edges == 0 and low == 1 for edges, (low, _) in zip(shared, quality))
    seconds = (process_time() - began) / len(SEEDS)
    print(f"{name}: {results[0].evaluations:,} evaluations and {seconds:.1f} s a run")
    print(f"  runs by number of shared edges: {dict(sorted(Counter(shared).items()))}")
    print(f"  best pair: {shared[best]} shared edges, fitness {np.round(quality[best], 3)}")
    print(f"  worse tour's fitness: {spread([low for low, _ in quality])}")
    print(f"  both optimal and disjoint: {perfect} of {len(SEEDS)}", flush=True)


if __name__ == "__main__":
    pairs("4.2, cramping")
    pairs("With a local search", population=30, generations=10, local_search=200)
    pairs("4.2, ties refused", ties=False)
    one_solution("4.1, steady-state GA", ev.mcc, solutions=1)
    one_solution("4.1, steady-state GA, ties refused", ev.mcc, solutions=1, ties=False)
    one_solution(
        "4.1, generational GA", ev.simple_ga, population=200, mutation_rate=0, crossover_rate=1
    )
