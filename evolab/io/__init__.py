"""Files in, and results out. A file that cannot be read raises a ValueError naming the file and line."""

from evolab.io.knapsack import read_knapsack
from evolab.io.points import read_points
from evolab.io.results import load_result, save_result
from evolab.io.tsp import read_tour, read_tsp

__all__ = ["load_result", "read_knapsack", "read_points", "read_tour", "read_tsp", "save_result"]
