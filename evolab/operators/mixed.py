"""Variation of mixed variables, each in the way of its kind. They take one solution or a table."""

import numpy as np

from evolab.arrays import Floats, Random
from evolab.operators.binary import uniform_crossover
from evolab.operators.real import polynomial_mutation, simulated_binary_crossover
from evolab.problems.variables import Variables


def mixed_crossover(first: Floats, second: Floats, rng: Random, *, variables: Variables) -> Floats:
    """SBX for numbers, rounded where they are whole. Nothing lies between options, so toss a coin."""
    numbers = variables.confine(simulated_binary_crossover(first, second, rng))
    return np.where(variables.is_choice, uniform_crossover(first, second, rng), numbers)


def mixed_mutation(solution: Floats, rng: Random, *, variables: Variables, rate: float) -> Floats:
    """With chance `rate`, a real gene moves a little, an integer steps, and a choice changes."""
    reals = polynomial_mutation(solution, rng, span=variables.span, rate=1)
    mutant = np.where(variables.is_real, reals, stepped(solution, variables, rng))
    mutant = np.where(variables.is_choice, other_option(solution, variables, rng), mutant)
    return np.where(rng.random(np.shape(solution)) < rate, variables.confine(mutant), solution)


def stepped(solution: Floats, variables: Variables, rng: Random) -> Floats:
    """By at least 1, which a small move that is then rounded would seldom be.

    Steps of 1 to 9 are as likely as steps of 10 to 99, and so on up to half the range.
    """
    luck, direction = rng.random((2, *np.shape(solution)))
    step = np.copysign(np.floor((np.ceil(variables.span / 2) + 1) ** luck), direction - 0.5)
    outside = (solution + step < variables.lower) | (solution + step > variables.upper)
    return np.asarray(solution + np.where(outside, -step, step))


def other_option(solution: Floats, variables: Variables, rng: Random) -> Floats:
    places_on = 1 + np.floor(rng.random(np.shape(solution)) * variables.span)
    return np.asarray((solution + places_on) % (variables.span + 1))
