"""Problems to solve."""

from evolab.problems.benchmarks import cpos_example, gong_zhou, zdt
from evolab.problems.functions import Binary, Continuous, Permutation
from evolab.problems.knapsack import Knapsack
from evolab.problems.multimodal import decreasing_peaks, equal_peaks, uneven_peaks
from evolab.problems.problem import Problem
from evolab.problems.tsp import TSP
from evolab.problems.wrapping import from_pymoo

__all__ = [
    "TSP",
    "Binary",
    "Continuous",
    "Knapsack",
    "Permutation",
    "Problem",
    "cpos_example",
    "decreasing_peaks",
    "equal_peaks",
    "from_pymoo",
    "gong_zhou",
    "uneven_peaks",
    "zdt",
]
