"""Ways to choose parents and to make children.

A crossover is a function `(first, second, rng) -> child`, and a mutation is a function
`(solution, rng) -> solution`. None of them changes its arguments.
"""

from evolab.operators.binary import bit_flip_mutation, one_point_crossover, uniform_crossover
from evolab.operators.permutation import cycle_crossover, swap_mutation
from evolab.operators.real import gaussian_mutation, polynomial_mutation, simulated_binary_crossover
from evolab.operators.tours import edge_recombination, insertion_mutation, inversion_mutation
from evolab.operators.variation import Variation

__all__ = [
    "Variation",
    "bit_flip_mutation",
    "cycle_crossover",
    "edge_recombination",
    "gaussian_mutation",
    "insertion_mutation",
    "inversion_mutation",
    "one_point_crossover",
    "polynomial_mutation",
    "simulated_binary_crossover",
    "swap_mutation",
    "uniform_crossover",
]
