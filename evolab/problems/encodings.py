"""The ways to write a solution down: bits, an order, or real numbers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from evolab.arrays import Array, Floats, Random


class Encoding(ABC):
    size: int  # genes in a solution
    dtype: type

    @abstractmethod
    def random(self, count: int, rng: Random) -> Array:
        """A table of random solutions."""

    @abstractmethod
    def valid(self, solution: Array) -> bool: ...

    def distance(self, a: Array, b: Array) -> Floats:
        """From 0 (the same) to 1 (as different as can be). Leading axes broadcast."""
        return np.asarray(np.mean(a != b, axis=-1))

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
