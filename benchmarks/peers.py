"""The same work in pymoo and pygmo. Each returns the final objectives, in evolab's own signs."""

import numpy as np
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.pntx import SinglePointCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

EVALUATIONS = 25_000  # 100 members for 250 generations, the first one included

# pymoo's defaults, but for the size of the population.
PYMOO = {
    "NSGA-II": lambda: NSGA2(100),
    "SPEA2": lambda: SPEA2(100),
    "MOEA/D": lambda: MOEAD(get_reference_directions("uniform", 2, n_partitions=99)),
    "SMS-EMOA, brood 100": lambda: SMSEMOA(100),
    "SMS-EMOA, steady-state": lambda: SMSEMOA(100, n_offsprings=1),
}


def pymoo_zdt(name: str, number: int, seed: int) -> np.ndarray:
    return minimize(
        get_problem(f"zdt{number}"), PYMOO[name](), ("n_eval", EVALUATIONS), seed=seed
    ).F


def pygmo_zdt1(seed: int) -> np.ndarray:
    import pygmo

    algorithm = pygmo.nsga2(gen=249, cr=0.9, eta_c=15, m=1 / 30, eta_m=20, seed=seed)
    return pygmo.algorithm(algorithm).evolve(pygmo.population(pygmo.zdt(1), 100, seed=seed)).get_f()


def pymoo_knapsack(knapsack, seed: int, *, eliminate_duplicates: bool) -> np.ndarray:
    """NSGA-II for 100,000 evaluations, scored by evolab's own vectorised repair."""

    class Repaired(Problem):
        def _evaluate(self, x, out, **_):
            out["F"] = -knapsack.measure(x)

    algorithm = NSGA2(
        200,
        sampling=BinaryRandomSampling(),
        crossover=SinglePointCrossover(prob=0.8),
        mutation=BitflipMutation(prob=1, prob_var=0.01),
        eliminate_duplicates=eliminate_duplicates,
    )
    problem = Repaired(n_var=knapsack.items, n_obj=2, xl=0, xu=1, vtype=bool)
    return -minimize(problem, algorithm, ("n_eval", 100_000), seed=seed).F
