"""A crossover and a mutation, put together to make children."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from evolab.arrays import Array, Random
from evolab.operators.permutation import cycle_crossover, swap_mutation
from evolab.options import OPERATORS, accepts
from evolab.problems.encodings import Encoding, Orders

Operator: TypeAlias = Callable[..., Any]


def usual_operators(encoding: Encoding) -> tuple[Operator, Operator]:
    match encoding:
        case Orders():
            return cycle_crossover, swap_mutation
    raise TypeError(f"There are no usual operators for {encoding}.")


class Variation:
    """The user's operators where given, and otherwise the usual ones for the encoding."""

    def __init__(
        self, encoding: Encoding, crossover: Operator | None, mutation: Operator | None
    ) -> None:
        usual = usual_operators(encoding)
        self.crossover = guarded(crossover, "crossover", encoding) if crossover else usual[0]
        self.mutation = guarded(mutation, "mutation", encoding) if mutation else usual[1]

    def child(self, first: Array, second: Array, rng: Random) -> Array:
        child: Array = self.mutation(self.crossover(first, second, rng), rng)
        return child


def guarded(operator: Operator, name: str, encoding: Encoding) -> Operator:
    """A user's operator gets copies to work on, and what it returns is checked."""
    parents = len(OPERATORS[name])
    wants_rng = accepts(operator, parents + 1)

    def call(*arguments: Any) -> Array:
        copies = [np.array(solution) for solution in arguments[:parents]]
        child = operator(*copies, arguments[parents]) if wants_rng else operator(*copies)
        if isinstance(child, tuple) and len(child) == 2 and np.ndim(child[0]) == 1:
            child = child[0]  # many textbook crossovers return twins
        return encoding.checked(child, f"What {name} returns")

    return call
