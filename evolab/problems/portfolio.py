"""Markowitz's problem: share money among assets, for a high mean return and a low variance."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, Floats, as_numbers, read_only
from evolab.options import whole_number
from evolab.pareto import first_front
from evolab.problems.encodings import Reals
from evolab.problems.exact_portfolio import efficient_weights
from evolab.problems.prices import price_table, returns_of
from evolab.problems.problem import Problem, as_labels, numbered
from evolab.problems.rows import rows_of
from evolab.words import count, listed, number

# Good portfolios hold a few assets and none of the rest. So a gene that is 0.2 below the largest
# gets under a hundredth of its weight, and a small mutation can drop an asset or bring one in.
STEEPNESS = 25
ROUNDING = 1e-6


class Portfolio(Problem):
    """A solution is a weight for each asset. None is negative, and they add up to 1.

    >>> two = Portfolio([0.1, 0.2], [[0.04, 0], [0, 0.16]])
    >>> two.evaluate([0.5, 0.5]).round(6).tolist()
    [0.15, 0.05]
    >>> two.exact_front(3).round(6).tolist()
    [[0.12, 0.032], [0.16, 0.064], [0.2, 0.16]]
    """

    def __init__(
        self, means: ArrayLike, covariance: ArrayLike, *, labels: Sequence[str] | None = None
    ) -> None:
        names, covariance = _lined_up(means, covariance)
        self.means = read_only(as_numbers(means, "means"))
        if self.means.ndim != 1 or not self.means.size or not np.isfinite(self.means).all():
            raise ValueError("means must be a list of finite numbers, one for each asset.")
        self.assets = len(self.means)
        self.covariance = read_only(_checked_covariance(covariance, self.assets))
        self.labels = as_labels(names if labels is None else labels, self.assets, "labels")
        self._variable_names = self.labels
        self.variable_names = self.labels or numbered("asset ", self.assets)
        self.gene_names = tuple(f"{name} gene" for name in self.variable_names)
        encoding = Reals(np.zeros(self.assets), 1)
        super().__init__(encoding, 2, [True, False], ["mean return", "variance"])

    @staticmethod
    def from_prices(table: Any, *, labels: Sequence[str] | None = None) -> Portfolio:
        """From a column of prices for each asset, oldest first unless there are dates to go by.

        The table is a file, a pandas table, a dict of columns or an array. A return is the change
        from one row to the next, as a share. Rows with a price missing are left out.
        """
        if isinstance(table, str | PathLike):
            from evolab.io.prices import read_prices

            table = read_prices(table)
        names, prices = price_table(table)
        returns = returns_of(prices, names)
        covariance = np.atleast_2d(np.cov(returns, rowvar=False))
        return Portfolio(
            returns.mean(axis=0), covariance, labels=names if labels is None else labels
        )

    def decode(self, solutions: Array) -> Array:
        amounts = np.expm1(STEEPNESS * solutions)
        amounts[~amounts.any(axis=1)] = 1
        return np.asarray(amounts / amounts.sum(axis=1, keepdims=True))

    def encode(self, rows: list[list[Any]], source: str) -> Array:
        weights = self._checked(rows, source)
        amounts = weights / weights.max(axis=1, keepdims=True) * np.expm1(STEEPNESS)
        return self.encoding.confine(np.log1p(amounts) / STEEPNESS)

    def measure(self, solutions: Array) -> Floats:
        return self._performance(self.decode(solutions))

    def evaluate(self, solutions: Any) -> Floats:
        """The mean return and the variance of some weights, or a row of them for each of many."""
        rows, is_one = rows_of(solutions, self, "A portfolio")
        objectives = self._performance(self._checked(rows, "A portfolio"))
        return objectives[0] if is_one else objectives

    def _performance(self, weights: Floats) -> Floats:
        variances = np.maximum((weights @ self.covariance * weights).sum(axis=1), 0)
        return np.column_stack([(weights * self.means).sum(axis=1), variances])

    def _checked(self, rows: list[list[Any]], source: str) -> Floats:
        weights = as_numbers(rows, source).reshape(-1, self.assets)
        wrong = (weights < 0).any(axis=1) | (abs(weights.sum(axis=1) - 1) > ROUNDING)
        if wrong.any():
            row = weights[wrong.argmax()]
            raise ValueError(
                f"{source} must be weights, none below 0, that add up to 1. Its least is "
                f"{number(row.min())}, and its sum is {number(row.sum(), 9)}."
            )
        return weights

    def exact_front(self, points: int = 2000) -> Floats:
        """The efficient frontier at evenly spaced returns, from the least variance to the most."""
        points = whole_number("points", points, least=2, most=100_000)
        front = self._performance(efficient_weights(self.means, self.covariance, points))
        return np.unique(front[first_front(self.turned(front))], axis=0)

    def known_front(self) -> Floats | None:
        return self._front_to_draw

    @cached_property
    def _front_to_draw(self) -> Floats | None:
        return self.exact_front(200) if self.assets <= 250 else None

    def outline(self) -> list[object]:
        return [*super().outline(), self.means, self.covariance]

    def same_as(self, other: Problem) -> bool:
        return (
            isinstance(other, Portfolio)
            and np.array_equal(self.means, other.means)
            and np.array_equal(self.covariance, other.covariance)
        )

    def __repr__(self) -> str:
        return f"Portfolio({count(self.assets, 'asset')})"


def _lined_up(means: Any, covariance: Any) -> tuple[list[str] | None, Any]:
    """From pandas: the assets' names, and the covariance in the order of the means."""
    named = [one for one in (means, covariance) if hasattr(one, "isna")]
    if not named or not all(isinstance(name, str) for name in named[0].index):
        return None, covariance
    names = list(named[0].index)
    if hasattr(covariance, "columns") and isinstance(covariance.columns[0], str):
        if set(covariance.columns) != set(names) or set(covariance.index) != set(names):
            raise ValueError(
                f"covariance must have a row and a column for each of {listed(names)}, but its "
                f"columns are {listed(list(covariance.columns))}."
            )
        covariance = covariance.loc[names, names]
    return names, covariance


def _checked_covariance(given: ArrayLike, assets: int) -> Floats:
    table = as_numbers(given, "covariance")
    if table.shape != (assets, assets) or not np.isfinite(table).all():
        raise ValueError(
            f"covariance must be {assets} × {assets} finite numbers; its shape is {table.shape}."
        )
    size = abs(table).max()
    lopsided = np.argwhere(abs(table - table.T) > ROUNDING * size)
    if len(lopsided):
        i, j = lopsided[0]
        raise ValueError(
            f"covariance must be symmetric, but [{i}, {j}] is {table[i, j]:g} and [{j}, {i}] is "
            f"{table[j, i]:g}."
        )
    table = (table + table.T) / 2
    if np.linalg.eigvalsh(table)[0] < -ROUNDING * assets * size:
        raise ValueError(
            "covariance is impossible: some mix of the assets would have a negative variance. "
            "Work out all its entries from the same rows, as Portfolio.from_prices does."
        )
    return table
