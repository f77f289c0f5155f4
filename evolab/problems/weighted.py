"""Several objectives made into one, by a weighted sum."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, Floats, as_numbers, named_values
from evolab.pareto import INFEASIBLE
from evolab.problems.problem import Problem
from evolab.words import count, listed, point

Weights: TypeAlias = ArrayLike | Mapping[str, float]


def checked_weights(weights: Weights, names: Sequence[str] | None) -> Floats:
    """One for each of `names`, if those are known. A dict may leave out those that are 0."""
    weights = named_values(weights)
    if isinstance(weights, Mapping):
        if names is None:
            raise ValueError("To give weights by name, give the problem objective_names=.")
        check_names(weights, names, "weights")
        weights = [weights.get(name, 0) for name in names]
    values = as_numbers(weights, "weights")
    if values.ndim != 1 or (names is not None and len(values) != len(names)):
        wanted = count(len(names), "objective") if names else "objectives"
        raise ValueError(f"weights needs a number for each of the {wanted}, not {weights!r}.")
    if (values < 0).any() or not 0 < values.sum() < np.inf:
        raise ValueError(
            f"weights must be finite, none below 0 and not all 0; not {point(values)}. A maximised "
            "objective needs no minus sign."
        )
    return values


def check_names(given: Mapping[str, Any], names: Sequence[str], option: str) -> None:
    for name in given:
        if name not in names:
            known = listed([repr(one) for one in names], most=15)
            raise ValueError(f"{option} names {name!r}, but the objectives are {known}.")


class Weighted(Problem):
    """Maximised if every objective is; otherwise minimised, and the maximised are subtracted."""

    def __init__(self, original: Problem, weights: Weights) -> None:
        self.original = original
        known = original.objective_names if original.objective_count else original._names
        self.weights = checked_weights(weights, known)
        self.constraints = original.constraints
        self.vectorized = original.vectorized
        self._variable_names = original._variable_names
        self.variable_names = original.variable_names
        self.gene_names = original.gene_names
        all_maximised = bool(np.all(original._direction))
        super().__init__(original.encoding, 1, all_maximised, ["weighted sum"])

    def sum_of(self, objectives: Floats) -> Floats:
        checked_weights(self.weights, self.original.objective_names)
        counted = self.weights > 0  # since 0 × ∞ is no number
        terms = (objectives * self.original.signs)[:, counted] * self.weights[counted]
        terms[np.isposinf(terms).any(axis=1)] = np.inf  # ruled out, whatever else it scores
        return np.asarray(terms.sum(axis=1, keepdims=True) * self.signs)

    def measure(self, solutions: Array) -> Floats:
        return self.sum_of(self.original.measure(solutions))

    def evaluate(self, solutions: Any) -> Floats:
        objectives = self.original.evaluate(solutions)
        sums = self.sum_of(np.atleast_2d(objectives))
        return sums if objectives.ndim == 2 else sums[0]

    def scores(self, solutions: Array) -> tuple[Floats, Floats]:
        objectives, costs = self.original.scores(solutions)
        sums = self.sum_of(objectives)
        return sums, self._feasible_first(sums, costs)

    def costs(self, solutions: Array, objectives: Floats) -> Floats:
        unscored = np.zeros((len(solutions), len(self.weights)))
        return self._feasible_first(objectives, self.original.costs(solutions, unscored))

    def _feasible_first(self, sums: Floats, original_costs: Floats) -> Floats:
        penalties = original_costs[:, :1]
        return np.where(penalties >= INFEASIBLE, penalties, self.turned(sums))

    def excesses(self, solutions: Array) -> Floats:
        return self.original.excesses(solutions)

    def encode(self, rows: list[list[Any]], source: str) -> Array:
        return self.original.encode(rows, source)

    def decode(self, solutions: Array) -> Array:
        return self.original.decode(solutions)

    def outline(self) -> list[object]:
        return [*self.original.outline(), self.weights]

    def same_as(self, other: Problem) -> bool:
        return (
            isinstance(other, Weighted)
            and np.array_equal(self.weights, other.weights)
            and self.original.same_as(other.original)
        )

    def __repr__(self) -> str:
        return f"{self.original}.weighted({self.weights.tolist()})"
