"""Files in, and results out. A file that cannot be read raises a ValueError naming the file and line."""

from evolab.io.knapsack import read_knapsack
from evolab.io.points import read_points
from evolab.io.portfolio import read_portfolio
from evolab.io.prices import read_prices
from evolab.io.results import load_result, save_result
from evolab.io.tsp import read_tour, read_tsp

__all__ = [
    "load_result",
    "read_knapsack",
    "read_points",
    "read_portfolio",
    "read_prices",
    "read_tour",
    "read_tsp",
    "save_result",
]
