"""A crossover and a mutation, put together to make children."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from evolab.arrays import Array, Mask, Random
from evolab.operators.binary import bit_flip_mutation, one_point_crossover
from evolab.operators.mixed import mixed_crossover, mixed_mutation
from evolab.operators.permutation import cycle_crossover, swap_mutation
from evolab.operators.real import polynomial_mutation, simulated_binary_crossover
from evolab.operators.tours import edge_recombination, inversion_mutation
from evolab.options import OPERATORS, accepts, parameter_names
from evolab.problems.encodings import Encoding, Orders, Reals, Tours
from evolab.problems.variables import Variables

Operator: TypeAlias = Callable[..., Any]


class Variation:
    """The user's operators where given, and otherwise the usual ones for the encoding.

    `crossover_rate` is the chance that two parents are crossed; otherwise the child starts as a
    copy of the first. `mutation_rate` is the chance for each gene; for orders, tours
    and a mutation of your own, it is the chance for the whole child. Without a rate, a child gets
    about `changes` changes.
    """

    def __init__(
        self,
        encoding: Encoding,
        crossover: Operator | None = None,
        mutation: Operator | None = None,
        crossover_rate: float = 1,
        mutation_rate: float | None = None,
        *,
        changes: float = 1,
    ) -> None:
        self.encoding = encoding
        self.crossover_rate = crossover_rate
        by_gene = not isinstance(encoding, Orders)
        if mutation_rate is not None:
            rate = mutation_rate
        elif mutation:
            rate = 1
        elif by_gene:
            rate = changes / max(encoding.size, 2)
        else:
            rate = changes
        self.mutation_rate = rate
        self.is_usual = not crossover and not mutation
        self.crossover, self.mutation = usual_operators(encoding, rate)
        if crossover:
            self.crossover = guarded(crossover, "crossover", encoding)
        if mutation:
            self.mutation = guarded(mutation, "mutation", encoding)
        self._crosses_tables = not isinstance(encoding, Tours) and not crossover
        self._mutates_tables = by_gene and not mutation
        self._mutation_chance = 1 if self._mutates_tables and rate > 0 else rate

    def child(self, first: Array, second: Array, rng: Random) -> Array:
        return self.mutate_one(self.cross_one(first, second, rng), rng)

    def cross_one(self, first: Array, second: Array, rng: Random) -> Array:
        if happens(self.crossover_rate, rng):
            crossed: Array = self.crossover(first, second, rng)
            return crossed
        return first

    def mutate_one(self, child: Array, rng: Random) -> Array:
        if happens(self._mutation_chance, rng):
            child = self.mutation(child, rng)
        return self.encoding.confine(child)

    def cross(self, firsts: Array, seconds: Array, rng: Random) -> tuple[Array, Mask]:
        """A child for each pair of rows, and whether it was crossed or only copied."""
        crossed = rng.random(len(firsts)) < self.crossover_rate
        if self._crosses_tables:
            children = self.crossover(firsts, seconds, rng)
            copied = (~crossed).nonzero()[0]
            children[copied] = firsts.take(copied, axis=0)
        else:
            pairs = zip(firsts, seconds, crossed)
            children = np.array([self.crossover(a, b, rng) if yes else a for a, b, yes in pairs])
        return children, crossed

    def twins(self, firsts: Array, seconds: Array, rng: Random) -> tuple[Array, Mask]:
        """Two children for each pair. With the same luck, each gets what the other leaves."""
        luck = rng.integers(2**63)
        one, crossed = self.cross(firsts, seconds, np.random.default_rng(luck))
        other, _ = self.cross(seconds, firsts, np.random.default_rng(luck))
        return np.stack([one, other], axis=1).reshape(2 * len(one), -1), crossed.repeat(2)

    def mutate(self, children: Array, rng: Random) -> Array:
        if self._mutates_tables:
            return self.encoding.confine(self.mutation(children, rng))
        return np.array([self.mutate_one(child, rng) for child in children])


def usual_operators(encoding: Encoding, rate: float) -> tuple[Operator, Operator]:
    """A crossover and a mutation. `rate` is the chance for each gene, but for orders and tours."""
    match encoding:
        case Tours():
            return edge_recombination, inversion_mutation
        case Orders():
            return cycle_crossover, swap_mutation
        case Reals():
            mutation = partial(polynomial_mutation, span=encoding.span, rate=rate)
            return simulated_binary_crossover, mutation
        case Variables():
            mutation = partial(mixed_mutation, variables=encoding, rate=rate)
            return partial(mixed_crossover, variables=encoding), mutation
        case _:
            return one_point_crossover, partial(bit_flip_mutation, rate=rate)


def happens(chance: float, rng: Random) -> bool:
    return chance >= 1 or (chance > 0 and rng.random() < chance)


def guarded(operator: Operator, name: str, encoding: Encoding) -> Operator:
    """A user's operator gets copies to work on, and what it returns is checked."""
    parents = len(OPERATORS[name])
    # An optional last parameter is the user's own, unless it is called rng.
    next_parameter = parameter_names(operator)[parents : parents + 1]
    wants_rng = next_parameter == ["rng"] or not accepts(operator, parents)
    dtype = int if encoding.dtype is np.bool_ else None  # NumPy's True + True is True

    def call(*arguments: Any) -> Array:
        copies = [np.array(solution, dtype=dtype) for solution in arguments[:parents]]
        child = operator(*copies, arguments[parents]) if wants_rng else operator(*copies)
        if isinstance(child, tuple) and len(child) == 2 and np.ndim(child[0]) == 1:
            child = child[0]  # many textbook crossovers return twins
        return encoding.checked(child, f"What {name} returns")

    return call
