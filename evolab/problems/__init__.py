"""Problems to solve."""

from evolab.problems.benchmarks import cpos_example, gong_zhou, zdt
from evolab.problems.classics import bnh, kursawe, osy, tnk
from evolab.problems.dtlz import dtlz
from evolab.problems.engineering import truss, welded_beam
from evolab.problems.functions import Binary, Continuous, Permutation
from evolab.problems.knapsack import Knapsack
from evolab.problems.mixed import Mixed
from evolab.problems.multimodal import (
    decreasing_peaks,
    equal_peaks,
    himmelblau,
    shubert,
    six_hump_camel,
    uneven_peaks,
)
from evolab.problems.portfolio import Portfolio
from evolab.problems.problem import Problem
from evolab.problems.tsp import TSP
from evolab.problems.variables import Choice, Integer, Real
from evolab.problems.wrapping import from_pymoo

__all__ = [
    "TSP",
    "Binary",
    "Choice",
    "Continuous",
    "Integer",
    "Knapsack",
    "Mixed",
    "Permutation",
    "Portfolio",
    "Problem",
    "Real",
    "bnh",
    "cpos_example",
    "decreasing_peaks",
    "dtlz",
    "equal_peaks",
    "from_pymoo",
    "gong_zhou",
    "himmelblau",
    "kursawe",
    "osy",
    "shubert",
    "six_hump_camel",
    "tnk",
    "truss",
    "uneven_peaks",
    "welded_beam",
    "zdt",
]
