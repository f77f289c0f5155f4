"""The ways to write a solution down: bits, an order, a tour, or real numbers."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, Floats, Random, as_numbers, read_only
from evolab.options import whole_number
from evolab.words import count

Operator = TypeVar("Operator")
MOST_VARIABLES = 1_000_000


class Encoding(ABC):
    size: int  # genes in a solution
    dtype: type
    whole = "the genes"  # what a distance is a share of

    @abstractmethod
    def random(self, count: int, rng: Random) -> Array:
        """A table of random solutions."""

    @abstractmethod
    def valid(self, solution: Array) -> bool: ...

    def confine(self, solutions: Array) -> Array:
        """Bring children back inside the bounds, where there are any."""
        return solutions

    def distance(self, a: Array, b: Array) -> Floats:
        """From 0 (the same) to 1 (as different as can be). Leading axes broadcast."""
        return np.asarray(np.mean(a != b, axis=-1))

    def distances(self, solutions: Array) -> Floats:
        """The table of distances among a few solutions."""
        return self.distance(solutions[:, None], solutions)

    def outline(self) -> list[object]:
        return [type(self).__name__, self.size]

    def checked(self, solution: object, source: str) -> Array:
        """A copy of what `source` supplied, if that is a solution."""
        try:
            genes = np.array(solution, dtype=float, ndmin=1)
        except (TypeError, ValueError):
            genes = np.empty(0)
        if genes.shape != (self.size,) or not self.valid(genes):
            raise ValueError(f"{source} must be {self}, but it is {solution!r}.")
        return genes.astype(self.dtype)


@dataclass(frozen=True)
class Bits(Encoding):
    size: int
    dtype = np.bool_

    def random(self, count: int, rng: Random) -> Array:
        return rng.random((count, self.size)) < 0.5

    def valid(self, solution: Array) -> bool:
        return bool(((solution == 0) | (solution == 1)).all())

    def __str__(self) -> str:
        return f"{self.size} bits, each 0 or 1"


@dataclass(frozen=True)
class Orders(Encoding):
    size: int
    dtype = np.intp

    def random(self, count: int, rng: Random) -> Array:
        return rng.permuted(np.tile(np.arange(self.size), (count, 1)), axis=1)

    def valid(self, solution: Array) -> bool:
        return np.array_equal(np.sort(solution), np.arange(self.size))

    def __str__(self) -> str:
        return f"the numbers 0 to {self.size - 1} in some order, each once"


@dataclass(frozen=True)
class Tours(Orders):
    """Orders in which only neighbours matter, and the last is a neighbour of the first."""

    whole = "the edges"

    def distance(self, a: Array, b: Array) -> Floats:
        """Ronald's cyclic edge distance: the share of edges that the tours do not have in common."""
        (after_a, _), (after_b, before_b) = neighbours(a), neighbours(b)
        shared = (after_a == after_b) | (after_a == before_b)
        return np.asarray(1 - shared.sum(axis=-1) / self.size)


def neighbours(tours: Array) -> tuple[Array, Array]:
    """For each city, the one after it in the tour and the one before it."""
    size = tours.shape[-1]
    table = tours.reshape(-1, size)
    rows = np.arange(len(table))[:, None]
    after = np.empty_like(table)
    after[rows, table[:, np.arange(-1, size - 1)]] = table
    return after.reshape(tours.shape), after.argsort().reshape(tours.shape)


class Reals(Encoding):
    dtype = np.float64

    def __init__(self, lower: ArrayLike, upper: ArrayLike) -> None:
        bounds = np.atleast_1d(as_numbers(lower, "lower"), as_numbers(upper, "upper"))
        sizes = {len(bound) for bound in bounds}
        if any(bound.ndim > 1 for bound in bounds) or len(sizes - {1}) > 1 or 0 in sizes:
            raise ValueError(
                "lower and upper must each be a number, or a list with one for each variable; "
                f"their shapes are {bounds[0].shape} and {bounds[1].shape}."
            )
        whole_number("The number of variables", max(sizes), most=MOST_VARIABLES)
        self.lower, self.upper = (read_only(b.copy()) for b in np.broadcast_arrays(*bounds))
        if not (abs(np.array([self.lower, self.upper])) < 1e100).all():
            raise ValueError(
                "lower and upper must be finite, within ±1e100: the search needs a box."
            )
        upside_down = self.lower > self.upper
        if upside_down.any():
            k = upside_down.argmax()
            raise ValueError(
                f"lower is above upper for variable {k}: {self.lower[k]:g} > {self.upper[k]:g}."
            )
        self.size = len(self.lower)
        self.span = self.upper - self.lower
        self.whole = "the range" if self.size == 1 else "the box's diagonal"

    def random(self, count: int, rng: Random) -> Array:
        return np.asarray(self.lower + self.span * rng.random((count, self.size)))

    def valid(self, solution: Array) -> bool:
        return bool(np.isfinite(solution).all())

    def confine(self, solutions: Array) -> Array:
        return np.asarray(np.minimum(np.maximum(solutions, self.lower), self.upper))

    def distance(self, a: Array, b: Array) -> Floats:
        """The straight-line distance, with each variable's range as 1, over the box's diagonal."""
        shares = (a - b) / np.where(self.span > 0, self.span, 1)
        return np.asarray(np.sqrt((shares**2).sum(axis=-1) / max(np.count_nonzero(self.span), 1)))

    def outline(self) -> list[object]:
        return [self.lower, self.upper]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Reals) and np.array_equal(
            [self.lower, self.upper], [other.lower, other.upper]
        )

    def __str__(self) -> str:
        return count(self.size, "finite number")


def only_for(kind: type[Encoding]) -> Callable[[Operator], Operator]:
    """Note which encoding an operator is for, so that a run on any other can refuse it."""

    def note(operator: Operator) -> Operator:
        vars(operator)["only_for"] = kind
        return operator

    return note
