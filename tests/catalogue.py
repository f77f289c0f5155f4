"""Every algorithm with every kind of problem that it takes, small enough to run in no time."""

import numpy as np

import evolab as ev
from evolab.problems import (
    TSP,
    Binary,
    Choice,
    Continuous,
    Integer,
    Knapsack,
    Mixed,
    Permutation,
    Real,
)

WOODS = {"oak": (9, 7), "pine": (2, 3), "ash": (6, 6)}  # price, and strength
TABLE = {"legs": Integer(3, 8), "wood": Choice(WOODS), "depth": Real(1, 9)}


def table(x):
    price, strength = WOODS[x["wood"]]
    return price * x["depth"] + 2 * x["legs"], 100 / (strength * x["depth"] * x["legs"] ** 0.5)


ONE_OBJECTIVE = {
    "cheap table": Mixed(lambda x: sum(table(x)), TABLE),
    "peaks": ev.problems.decreasing_peaks(),
    "bowl": Continuous(lambda x: x @ x - 3, [-1, -1], [2, 2]),
    "tour": TSP.t1(),
    "ones": Binary(sum, 12, maximize=True),
}
SEVERAL_OBJECTIVES = {
    "table": Mixed(table, TABLE),
    "knapsack": Knapsack.random(14, 2, seed=1),
    "three knapsacks": Knapsack.random(70, 3, seed=1),
    "two bowls": Continuous(
        lambda x: (x @ x, -np.sum((x - 1) ** 2)), [0] * 3, 2, maximize=[False, True]
    ),
    "two orders": Permutation(lambda x: (x @ np.arange(7), x[0] * x[-1] - x[3]), 7),
}
PROBLEMS = ONE_OBJECTIVE | SEVERAL_OBJECTIVES | {"waves": ev.problems.cpos_example(2)}

FOR_ONE = [ev.mcc, ev.simple_ga, ev.fitness_sharing, ev.deterministic_crowding, ev.sequential_niche]
ON_KNAPSACKS = [ev.seamo, ev.nsga2, ev.nsga3, ev.fpga, ev.spea, ev.spea2, ev.moead, ev.sms_emoa]
FOR_SEVERAL = [*ON_KNAPSACKS, ev.space_partition_ga]
CASES = [f"{a.__name__}/{problem}" for a in ON_KNAPSACKS for problem in SEVERAL_OBJECTIVES]
CASES += [f"{a.__name__}/{problem}" for a in FOR_ONE for problem in ONE_OBJECTIVE]
CASES += ["random_search/knapsack", "random_search/two bowls", "random_search/peaks"]
CASES += ["cpos/waves", "space_partition_ga/waves", "space_partition_ga/two bowls"]


def make(case, **options):
    algorithm, problem = case.split("/")
    options = {"population": 8, "generations": 4, "seed": 1, **options}
    if algorithm in ("fpga", "spea", "spea2", "space_partition_ga"):
        options["archive"] = 3  # so that it overflows
    if algorithm == "space_partition_ga":
        options |= {"period": 1 if options["population"] != 8 else 2, "mutation_rate": 0.3}
    return getattr(ev, algorithm)(PROBLEMS[problem], **options)


# Each kind of practice, as source for a notebook's cell.
KNAPSACK, PEAKS = "ev.problems.Knapsack.random(seed=1)", "ev.problems.equal_peaks()"
PRACTICE = [
    (f"ev.seamo({KNAPSACK})", "decide the children"),
    (f"ev.seamo({KNAPSACK})", "cross by cycles"),
    ("ev.nsga2(ev.problems.bnh())", "peel the fronts"),
    ("ev.nsga2(ev.problems.bnh())", "choose the survivors"),
    ("ev.nsga2(ev.problems.bnh())", "put feasible first"),
    (f"ev.fpga({KNAPSACK})", "update the archive"),
    (f"ev.spea({KNAPSACK})", "update the archive"),
    (f"ev.random_search({KNAPSACK})", "update the archive"),
    ("ev.archives.Crowding(9)", "update the archive"),
    ("ev.space_partition_ga(ev.problems.gong_zhou())", "update the archive"),
    ("ev.space_partition_ga(ev.problems.gong_zhou())", "thin a cell"),
    (f"ev.spea({KNAPSACK})", "work out the strengths"),
    (f"ev.spea2({KNAPSACK})", "drop the most crowded"),
    (f"ev.sms_emoa({KNAPSACK})", "drop the least volume"),
    (f"ev.moead({KNAPSACK})", "hand out the jobs"),
    (f"ev.nsga3({KNAPSACK})", "fill the niches"),
    (f"ev.simple_ga({PEAKS})", "breed a child"),
    (f"ev.fitness_sharing({PEAKS})", "share the fitness"),
    (f"ev.deterministic_crowding({PEAKS})", "match the twins"),
    (f"ev.sequential_niche({PEAKS})", "derate the peak"),
    ("ev.mcc(ev.problems.TSP.t1())", "build a tour"),
    ("ev.mcc(ev.problems.TSP.t1())", "judge a cramped child"),
    (f"ev.mcc({PEAKS}, d_f=0.4)", "judge a cramped child"),
    ("ev.cpos(ev.problems.cpos_example(1))", "cut, merge and drop"),
]
