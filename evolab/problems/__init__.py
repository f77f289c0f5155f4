"""Problems to solve."""

from evolab.problems.knapsack import Knapsack
from evolab.problems.problem import Problem

__all__ = ["Knapsack", "Problem"]
