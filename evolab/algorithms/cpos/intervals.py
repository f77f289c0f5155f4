"""Intervals of one variable, the samples by which CPOS judges them, and how they vary."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats, Mask, Random, as_points, read_only
from evolab.operators.selection import any_of
from evolab.pareto import first_front
from evolab.problems import Problem
from evolab.problems.encodings import Reals
from evolab.problems.rows import rows_of
from evolab.steps import Population
from evolab.steps.initial import check_room
from evolab.words import digits_to_tell_apart, number

MOST_INTERVALS = 500  # splitting pauses here, so that no function can make the population explode
NEARLY_PERFECT = 0.8  # a degree


class Interval(NamedTuple):
    low: float
    high: float

    @property
    def length(self) -> float:
        return self.high - self.low

    @property
    def is_point(self) -> bool:
        return self.low == self.high

    def contains(self, other: Interval) -> bool:
        return self.low <= other.low and other.high <= self.high

    def nearest(self, x: float) -> float:
        """The point of the interval that is nearest to x."""
        return min(max(x, self.low), self.high)

    def overlap(self, other: Interval) -> Interval | None:
        low, high = max(self.low, other.low), min(self.high, other.high)
        return Interval(low, high) if low <= high else None

    def joined(self, other: Interval) -> Interval:
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def straddles(self, other: Interval) -> bool:
        """They overlap, and neither lies inside the other."""
        return bool(self.overlap(other)) and not self.contains(other) and not other.contains(self)

    def describe(self, digits: int = 4) -> str:
        digits = max(digits, digits_to_tell_apart([self.low], [self.high]))
        low, high = (number(end, digits) for end in self)
        return f"the point {low}" if self.is_point else f"[{low}, {high}]"


def nondomination_degree(dominated: Mask) -> float:
    """From 1, if none of an interval's samples is dominated, to -1, if all are.

    >>> nondomination_degree(np.array([False, False, False, True]))
    0.5
    """
    return float(1 - 2 * np.count_nonzero(dominated) / len(dominated))


def split(low: float, high: float, cut: float, dominated: bool) -> list[tuple[float, float]]:
    """What becomes of an interval that is cut inside, at a point that is or is not `dominated`."""
    return [(low, cut), (cut, high)] if dominated else [(low, high)]


def sample_positions(
    intervals: Sequence[Interval], domain: Interval, density: int, rng: Random
) -> Floats:
    """Both ends of every interval, and a random point in each of the domain's `density` equal
    parts, where that point falls in some interval."""
    x = domain.low + (np.arange(density) + rng.random(density)) * domain.length / density
    return np.unique(np.append(x[covered(x, intervals)], intervals))


def covered(x: Floats, intervals: Sequence[Interval]) -> Mask:
    """Which points lie in some interval: those where more intervals have opened than closed."""
    lows, highs = np.sort(intervals, axis=0).T
    return np.asarray(lows.searchsorted(x, "right") > highs.searchsorted(x))


class Samples:
    """One generation's evaluated points, in order of x. Each is compared with all the others."""

    def __init__(
        self, points: Population, degree: Callable[[Mask], float] = nondomination_degree
    ) -> None:
        self.points = points
        self._formula = degree
        self.x = points.solutions[:, 0]
        self.dominated = read_only(~first_front(points.costs))
        self._standings: dict[Interval, float] = {}

    def including(self, more: Population) -> Samples:
        points = self.points + more
        return Samples(points.take(points.solutions[:, 0].argsort(kind="stable")), self._formula)

    def within(self, interval: Interval) -> slice:
        return slice(self.x.searchsorted(interval.low), self.x.searchsorted(interval.high, "right"))

    def standing(self, interval: Interval) -> float:
        """The degree, with a dominated point at -1 like any wholly dominated interval."""
        if interval not in self._standings:
            self._standings[interval] = float(self._formula(self.dominated[self.within(interval)]))
        return self._standings[interval]

    def degree(self, interval: Interval) -> float:
        """The paper's non-domination degree, by which a point scores 1 or 0."""
        return max(self.standing(interval), 0) if interval.is_point else self.standing(interval)

    def good_part(self, interval: Interval) -> Interval:
        """From its first non-dominated sample to its last."""
        rows = self.within(interval)
        good = self.x[rows][~self.dominated[rows]].tolist()
        return Interval(good[0], good[-1]) if good else interval

    def lost(self, parent: Interval, members: Sequence[Interval]) -> int:
        """How many of the parent's non-dominated samples none of these members holds."""
        rows = self.within(parent)
        good = self.x[rows][~self.dominated[rows]]
        return int(np.count_nonzero(~covered(good, members)))

    def is_dominated(self, x: float) -> bool:
        return bool(self.dominated[self.x.searchsorted(x)])

    def dominator(self, x: float) -> float | None:
        """The sample that dominates the one at x by the widest margin, if any does."""
        row = self.x.searchsorted(x)
        costs = self.points.costs
        if not self.dominated[row]:
            return None
        better = (costs <= costs[row]).all(axis=1) & ~self.dominated
        return float(self.x[better][(costs[row] - costs[better]).min(axis=1).argmax()])

    def as_population(self, intervals: Sequence[Interval]) -> Population:
        """A row [low, high] for each interval, with the objectives of its middle sample."""
        ends = np.array(intervals, dtype=float).reshape(-1, 2)
        middles = (self.x.searchsorted(ends[:, 0]) + self.x.searchsorted(ends[:, 1])) // 2
        return Population(ends, self.points.objectives[middles], self.points.costs[middles])


def domain_of(problem: Problem) -> Interval:
    assert isinstance(problem.encoding, Reals)
    return Interval(problem.encoding.lower.item(), problem.encoding.upper.item())


def checked_intervals(
    given: ArrayLike, domain: Interval, name: str = "intervals"
) -> list[Interval]:
    rows = as_points(given, name)
    if rows.shape[1] != 2 or not 0 < len(rows) <= MOST_INTERVALS:
        raise ValueError(f"{name} must be from 1 to {MOST_INTERVALS} pairs (low, high).")
    for low, high in rows:
        if not domain.low <= low <= high <= domain.high:
            raise ValueError(
                f"{name} must run from low to high within {domain.describe()}, "
                f"and ({low:g}, {high:g}) does not."
            )
    return [Interval(low, high) for low, high in rows.tolist()]


def ends_of(problem: Problem) -> tuple[str, ...]:
    return f"lowest {problem.variable_names[0]}", f"highest {problem.variable_names[0]}"


def initial_intervals(problem: Problem, options: Mapping[str, Any]) -> Floats:
    """`initial` may be intervals, as in a result of CPOS, or points, as in any other."""
    given = options.get("initial")
    if given is None:
        return np.empty((0, 2))
    if options["intervals"] is not None:
        raise ValueError("Give initial= or intervals=, not both.")
    try:
        rows = [[x, x] for (x,) in problem.rows_in(given, "initial")]
    except ValueError:
        rows = rows_of(given, problem, "initial", ends_of(problem))[0]
    check_room(len(rows), options["population"])
    return np.array(
        checked_intervals(rows, domain_of(problem), "initial") if rows else rows
    ).reshape(-1, 2)


def first_intervals(
    given: ArrayLike | None, size: int, domain: Interval, rng: Random
) -> list[Interval]:
    """One random interval around each of `size` equal parts of the domain, so none is missed."""
    if given is not None:
        return checked_intervals(given, domain)
    edges = np.linspace(*domain, size + 1)
    overhang = rng.random((size, 2)) * [-1, 1] * domain.length / 8
    ends = np.clip(np.column_stack([edges[:-1], edges[1:]]) + overhang, *domain)
    return [Interval(low, high) for low, high in ends.tolist()]


class Mutant(NamedTuple):
    kind: str  # of the step that accepts it
    interval: Interval


def mutated(parent: Interval, sigma: float, domain: Interval, rng: Random) -> Mutant:
    which = ["left", "right", "both"][any_of(3, rng)]
    left_move, right_move = rng.normal(0, sigma, 2).tolist()
    low = parent.low if which == "right" else domain.nearest(parent.low + left_move)
    high = parent.high if which == "left" else domain.nearest(parent.high + right_move)
    if low < high:
        return Mutant(f"mutate {which}", Interval(low, high))
    x = {"left": low, "right": high, "both": (low + high) / 2}[which]
    return Mutant(f"mutate {which}" if parent.is_point else "collapse", Interval(x, x))


def is_better(mutant: Interval, parent: Interval, seen: Samples) -> bool:
    """A higher degree, or the same degree and no shorter."""
    return (seen.standing(mutant), mutant.length) >= (seen.standing(parent), parent.length)


def mate_for(
    member: Interval, members: list[Interval], seen: Samples, reach: float, rng: Random
) -> Interval | None:
    """Only members of degree 1 mate: an interval with one it straddles, a point with one nearby."""
    if seen.degree(member) < 1:
        return None
    if member.is_point:
        mates = [m for m in members if m.is_point and 0 < abs(m.low - member.low) <= reach]
    else:
        mates = [m for m in members if m.straddles(member)]
    mates = [mate for mate in mates if seen.degree(mate) == 1]
    return mates[any_of(len(mates), rng)] if mates else None
