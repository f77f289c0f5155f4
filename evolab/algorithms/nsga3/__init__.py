"""NSGA-III: fronts first, as in NSGA-II, and then a survivor for each of some fixed directions.

Kalyanmoy Deb and Himanshu Jain, "An Evolutionary Many-Objective Optimization Algorithm Using
Reference-Point-Based Nondominated Sorting Approach", parts I and II.
"""

from evolab.algorithms.nsga3.loop import nsga3

__all__ = ["nsga3"]
