"""The same work in pymoo and pygmo. Each returns the final objectives, in evolab's own signs."""

from functools import cache

import numpy as np
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.operators.crossover.pntx import SinglePointCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

from evolab.algorithms.nsga3.geometry import reference_directions
from evolab.problems.encodings import Bits, Reals

EVALUATIONS = 25_000  # 100 members for 250 generations, the first one included

# pymoo's defaults, but for the size of the population.
PYMOO = {
    "NSGA-II": lambda: NSGA2(100),
    "NSGA-III": lambda: NSGA3(get_reference_directions("uniform", 2, n_partitions=99), 100),
    "SPEA2": lambda: SPEA2(100),
    "MOEA/D": lambda: MOEAD(get_reference_directions("uniform", 2, n_partitions=99)),
    "SMS-EMOA, brood 100": lambda: SMSEMOA(100),
    "SMS-EMOA, steady-state": lambda: SMSEMOA(100, n_offsprings=1),
}


def pymoo_zdt1(name: str, seed: int) -> np.ndarray:
    return minimize(get_problem("zdt1"), PYMOO[name](), ("n_eval", EVALUATIONS), seed=seed).F


def pymoo_nsga3_dtlz2(seed: int) -> np.ndarray:
    algorithm = NSGA3(get_reference_directions("uniform", 3, n_partitions=12), 100)
    problem = get_problem("dtlz2", n_var=12, n_obj=3)
    return minimize(problem, algorithm, ("n_eval", EVALUATIONS), seed=seed).F


def pygmo_zdt1(name: str, seed: int) -> np.ndarray:
    """Its NSGA-II has our operators. Its MOEA/D has only differential evolution's."""
    import pygmo

    if name == "NSGA-II":
        algorithm = pygmo.nsga2(gen=249, cr=0.9, eta_c=15, m=1 / 30, eta_m=20, seed=seed)
    else:
        algorithm = pygmo.moead(gen=249, seed=seed)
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


@cache
def directions(objectives: int) -> np.ndarray:
    if objectives == 2:
        return get_reference_directions("uniform", 2, n_partitions=99)
    return get_reference_directions("energy", objectives, 100, seed=1)


def pymoo_on(problem, name: str, evaluations: int, seed: int) -> np.ndarray | None:
    """The feasible objectives that pymoo ends with; or None if its algorithm cannot take this."""
    encoding = problem.encoding
    constraints = getattr(problem, "constraints", [])
    if not isinstance(encoding, Bits | Reals) or (name == "moead" and constraints):
        return None
    operators = {}
    if isinstance(encoding, Bits):
        operators["sampling"] = BinaryRandomSampling()
        operators["crossover"] = SinglePointCrossover()
        operators["mutation"] = BitflipMutation()
    if name == "moead":
        algorithm = MOEAD(directions(len(problem.signs)), **operators)
    elif name == "nsga3":
        algorithm = NSGA3(reference_directions(100, len(problem.signs)).copy(), 100, **operators)
    else:
        kinds = {"nsga2": NSGA2, "spea2": SPEA2, "sms_emoa": SMSEMOA, "simple_ga": GA}
        algorithm = kinds[name](100, **operators)

    def excesses(x):
        return np.column_stack([np.empty((len(x), 0)), *(one(x) for one in constraints)])

    class Wrapped(Problem):
        def _evaluate(self, x, out, **_):
            out["F"] = problem.measure(x) * problem.signs
            out["G"] = excesses(x)

    wrapped = Wrapped(
        n_var=encoding.size,
        n_obj=len(problem.signs),
        n_ieq_constr=excesses(encoding.random(1, np.random.default_rng(0))).shape[1],
        xl=getattr(encoding, "lower", 0),
        xu=getattr(encoding, "upper", 1),
    )
    found = minimize(wrapped, algorithm, ("n_eval", evaluations), seed=seed).F
    if found is None:
        return np.empty((0, len(problem.signs)))
    return np.reshape(found, (-1, len(problem.signs))) * problem.signs
