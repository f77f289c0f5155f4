"""CPOS: the members are intervals, so that the answer is whole regions and not a list of points.

D. Dumitrescu, Crina Groșan and Mihai Oltean, "A New Evolutionary Approach for Multiobjective
Optimization". Read literally it does not settle down; `literal=True` shows how. Read loop.py first.
"""

from evolab.algorithms.cpos.loop import cpos

__all__ = ["cpos"]
