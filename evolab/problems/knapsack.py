"""The multiple 0/1 knapsack problem.

Choose items. Each chosen item goes into every knapsack, where it has a weight, and earns a profit
in every objective. No knapsack may be overloaded, and all profits are maximised.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from operator import neg
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, Floats, Indices, Mask, Point, as_numbers, read_only
from evolab.options import whole_number
from evolab.problems.encodings import Bits, Orders
from evolab.problems.exact_knapsack import exact_front
from evolab.problems.problem import Problem, as_labels, numbered
from evolab.words import count

MOST_ITEMS = 1_000_000
ROUNDING = 1e-12  # so that weights of 0.1 and 0.2 fit a capacity of 0.3


class Knapsack(Problem):
    """`profits` has a row for each objective, `weights` a row for each capacity.

    A solution has a bit for each item. If it is too heavy, it is repaired before it is scored.

    >>> picnic = Knapsack(profits=[[4, 1, 3], [1, 5, 3]], weights=[[2, 2, 3]], capacities=[5])
    >>> picnic.evaluate([1, 0, 1]).tolist()
    [7.0, 4.0]
    >>> picnic.exact_front().tolist()
    [[4.0, 8.0], [5.0, 6.0], [7.0, 4.0]]
    """

    def __init__(
        self,
        profits: ArrayLike,
        weights: ArrayLike,
        capacities: ArrayLike,
        *,
        labels: Sequence[str] | None = None,
        objective_names: Sequence[str] | None = None,
    ) -> None:
        self.profits = _table("profits", profits)
        self.weights = _table("weights", weights)
        self.capacities = read_only(np.atleast_1d(as_numbers(capacities, "capacities")))
        objectives, self.items = self.profits.shape
        if self.weights.shape[1] != self.items:
            raise ValueError(
                f"profits has {self.items} items and weights has {self.weights.shape[1]}. "
                "Both need a column for each item."
            )
        if self.capacities.shape != self.weights.shape[:1]:
            raise ValueError(
                f"capacities must have one number for each row of weights ({len(self.weights)}), "
                f"but its shape is {self.capacities.shape}."
            )
        for name, values in ("weights", self.weights), ("capacities", self.capacities):
            if (values < 0).any():
                raise ValueError(f"{name} cannot be negative, but one is {values.min():g}.")
        self.labels = as_labels(labels, self.items, "labels")
        self.limits = self.capacities * (1 + ROUNDING)
        self._compact_profits = _compact(self.profits)
        self._compact_weights = _compact(self.weights)
        names = as_labels(objective_names, objectives, "objective_names")
        names = names or tuple(f"profit {k + 1}" for k in range(objectives))
        self.variable_names = self.labels or numbered("item ", self.items)
        super().__init__(Bits(self.items), objectives, True, names)

    @staticmethod
    def random(items: int = 100, knapsacks: int = 2, *, seed: int | None = None) -> Knapsack:
        """Zitzler and Thiele's recipe: whole numbers from 10 to 100, and room for half."""
        items = whole_number("items", items, most=MOST_ITEMS)
        knapsacks = whole_number("knapsacks", knapsacks, most=10 * MOST_ITEMS // items)
        rng = np.random.default_rng(seed if seed is None else whole_number("seed", seed, least=0))
        profits, weights = rng.integers(10, 100, (2, knapsacks, items), endpoint=True)
        return Knapsack(profits, weights, weights.sum(axis=1) / 2)

    def pack(self, order: Indices) -> Indices:
        """The items that get packed: those before the first in `order` that does not fit."""
        order = np.asarray(order)
        for weights, limit in self._constraints:
            order = order[: np.add.accumulate(weights.take(order)).searchsorted(limit, "right")]
        return order

    def pack_each(self, orders: Indices) -> Mask:
        """The same for a table of orders, with a bit for each item."""
        orders = np.asarray(orders)[:, : self._most_that_fit].astype(np.intp)
        fits = np.ones(orders.shape, dtype=bool)
        for weights, limit in self._constraints:
            fits &= weights.take(orders).cumsum(axis=1) <= limit
        packed = np.zeros((len(orders), self.items), dtype=bool)
        orders += np.arange(0, packed.size, self.items)[:, None]
        packed.ravel()[orders] = fits
        return packed

    @cached_property
    def _most_that_fit(self) -> int:
        """As many as if the lightest came first, and one more for the sake of rounding."""
        totals = np.sort(self.weights).cumsum(axis=1)
        return int((totals <= self.limits[:, None]).all(axis=0).sum()) + 1

    @cached_property
    def _constraints(self) -> list[tuple[Array, Array]]:
        """Each row of weights with its limit; as integers if possible, which add up faster."""
        weights, limits = self.weights, self.limits
        if _are_whole(weights):
            limits = np.minimum(limits, weights.sum(axis=1)).astype(np.int64)
            weights = weights.astype(np.int64)
        return [(row, np.array(limit)) for row, limit in zip(weights, limits)]

    @cached_property
    def ratios(self) -> Floats:
        """Each item's best profit per unit of weight. A weightless item's is infinite."""
        profits = self.profits
        weights = self.weights
        if len(profits) != len(weights):  # no knapsack of its own for each objective
            profits = profits.max(axis=0, keepdims=True)
            weights = weights.mean(axis=0)[None]
        ratios = np.divide(profits, weights, out=np.full(profits.shape, np.inf), where=weights > 0)
        return np.asarray(ratios.max(axis=0))

    @cached_property
    def repair_order(self) -> Indices:
        return self.ratios.argsort(kind="stable")

    def repair(self, bits: Array) -> Mask:
        """Take out the items with the worst ratios, one by one, until the rest fit.

        That is the same as packing the chosen items best first, up to the first that does not fit.
        """
        best_first = self.repair_order[::-1]
        chosen = np.asarray(bits, dtype=bool).take(best_first, axis=-1)
        for weights, limit in zip(self._compact_weights[:, best_first], self.limits):
            chosen &= (chosen * weights).cumsum(axis=-1, dtype=weights.dtype) <= limit
        return chosen.take(self._places_in_line, axis=-1)

    @cached_property
    def _places_in_line(self) -> Indices:
        return self.repair_order[::-1].argsort()

    def earnings(self, packed: Mask) -> Floats:
        """The total profits of each row of packed items."""
        # Unlike a matrix product, this adds in the same order for one row as for many, so equal
        # packings always get exactly equal totals.
        profits = self._compact_profits
        return np.asarray(
            np.einsum("si,oi->so", packed.astype(profits.dtype), profits), dtype=float
        )

    def measure(self, solutions: Array) -> Floats:
        return self.earnings(self.repair(solutions))

    def decode(self, solutions: Array) -> Array:
        return self.repair(solutions)

    def as_permutations(self) -> PackingOrders:
        return PackingOrders(self)

    def exact_front(self) -> Floats:
        """The true Pareto front. Only small instances can be solved exactly."""
        return exact_front(self.profits, self.weights, self.capacities)

    def known_front(self) -> Floats | None:
        return self._quick_front

    @cached_property
    def _quick_front(self) -> Floats | None:
        rows = len(self.profits) + len(self.weights)
        with suppress(ValueError):  # a few small instances are still too hard
            return self.exact_front() if self.items <= (30 if rows <= 4 else 12) else None
        return None

    def ideal(self) -> Floats:
        """What each profit could reach in one combined knapsack, if items could be cut."""
        weights = self.weights.sum(axis=0)
        bounds = []
        for profits in np.maximum(self.profits, 0):
            order = (-profits / np.maximum(weights, ROUNDING)).argsort()
            loads, earnings = weights[order].cumsum(), profits[order].cumsum()
            bounds.append(np.interp(self.capacities.sum(), loads, earnings))
        return np.array(bounds)

    def outline(self) -> list[object]:
        return [*super().outline(), self.profits, self.weights, self.capacities]

    def same_as(self, other: Problem) -> bool:
        return isinstance(other, Knapsack) and all(
            np.array_equal(getattr(self, table), getattr(other, table))
            for table in ("profits", "weights", "capacities")
        )

    def __repr__(self) -> str:
        return f"Knapsack({count(self.items, 'item')}, {count(len(self.profits), 'objective')})"


class PackingOrders(Problem):
    """A knapsack whose solutions are orders in which to pack, so that none is ever too heavy."""

    def __init__(self, knapsack: Knapsack) -> None:
        super().__init__(
            Orders(knapsack.items), knapsack.objective_count, True, knapsack.objective_names
        )
        self.knapsack = knapsack
        self.variable_names = knapsack.variable_names
        self.may_be_scored_ahead = type(self) is PackingOrders and type(knapsack) is Knapsack
        adds_exactly = self.may_be_scored_ahead and _are_whole(knapsack.profits)
        self._whole_profits = knapsack.profits.T.copy() if adds_exactly else None
        self._ones = np.ones(knapsack.items)  # a product with these is quicker than a sum

    def encode(self, rows: list[list[Any]], source: str) -> Array:
        """Each row's chosen items come first; then one that does not fit, if there is one."""
        knapsack = self.knapsack
        if knapsack.items > 2 and all(self.encoding.valid(np.array(row)) for row in rows):
            return super().encode(rows, source)  # they are orders already
        packed = knapsack.repair(knapsack.encode(rows, source))
        room = knapsack.limits - packed @ knapsack.weights.T
        would_fit = (knapsack.weights <= room[:, :, None]).all(axis=1)
        return np.asarray(np.where(packed, 0, 1 + would_fit).argsort(axis=1, kind="stable"))

    def outline(self) -> list[object]:
        return [*super().outline(), *self.knapsack.outline()]

    def decode(self, solutions: Array) -> Array:
        return self.knapsack.pack_each(solutions)

    def measure(self, solutions: Array) -> Floats:
        return self.knapsack.earnings(self.decode(solutions))

    def costs(self, solutions: Array, objectives: Floats) -> Floats:
        return -objectives  # profits are always finite

    def scores_of_one(self, solution: Array) -> tuple[Point, Point]:
        if self._whole_profits is None:  # fractions must be added in the same order every time
            return super().scores_of_one(solution)
        packed = self.knapsack.pack(solution)
        profits = self._ones[: len(packed)].dot(self._whole_profits.take(packed, axis=0)).tolist()
        return tuple(profits), tuple(map(neg, profits))

    def known_front(self) -> Floats | None:
        return self.knapsack.known_front()

    def ideal(self) -> Floats:
        return self.knapsack.ideal()

    def same_as(self, other: Problem) -> bool:
        return isinstance(other, PackingOrders) and self.knapsack.same_as(other.knapsack)

    def __repr__(self) -> str:
        return f"{self.knapsack}.as_permutations()"


def _compact(table: Floats) -> Array:
    """Whole numbers as small integers, which add up several times faster."""
    return table.astype(np.int32) if _are_whole(table) else table


def _are_whole(table: Floats) -> bool:
    return bool((table == table.round()).all() and abs(table).sum() < 2**31)


def _table(name: str, values: ArrayLike) -> Floats:
    table = np.atleast_2d(as_numbers(values, name))
    if table.ndim != 2 or table.size == 0 or not np.isfinite(table).all():
        raise ValueError(f"{name} must be a table of finite numbers, with a column for each item.")
    return read_only(table)
