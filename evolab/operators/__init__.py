"""Ways to choose parents and to make children.

A crossover is a function `(first, second, rng) -> child`, and a mutation is a function
`(solution, rng) -> solution`. None of them changes its arguments.
"""

from evolab.operators.permutation import cycle_crossover, swap_mutation

__all__ = ["cycle_crossover", "swap_mutation"]
