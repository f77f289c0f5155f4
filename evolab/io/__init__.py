"""Read users' files. A file that cannot be read raises a ValueError naming the file and line."""

from evolab.io.knapsack import read_knapsack
from evolab.io.points import read_points

__all__ = ["read_knapsack", "read_points"]
