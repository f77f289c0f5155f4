"""From a front to one solution.

Every rule works on shortfalls: how far behind the front's best value a solution is in each
objective, as a share of the front's range there. So units do not matter.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import (
    Array,
    Direction,
    Floats,
    Indices,
    as_points,
    in_order_of,
    named_values,
    signs,
    without_pandas,
)
from evolab.pareto import first_front
from evolab.problems.problem import numbered
from evolab.problems.weighted import Weights, check_names, checked_weights
from evolab.steps import Result
from evolab.words import count, listed, number, point

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Levels: TypeAlias = Sequence[float | None] | ArrayLike | Mapping[str, float]
LEAST_BULGE = 0.02  # in summed shortfall; a front that bulges less is as good as straight


class Front:
    """Given points, of which `rows` are the feasible, finite and non-dominated."""

    def __init__(self, given: Result | ArrayLike, maximize: Direction | None) -> None:
        if isinstance(given, Result):
            points = given.objectives
            self.names = given.objective_names
            self.signs = signs(given.maximize, points.shape[1])
            feasible = given.violations == 0
            if maximize is not None and (signs(maximize, len(self.signs)) != self.signs).any():
                raise ValueError(f"This result has maximize={given.maximize}. Leave maximize out.")
        else:
            if isinstance(given, list) and given and isinstance(given[0], Mapping):
                raise TypeError("Records mix variables with objectives. Give the result itself.")
            points = as_points(given)
            headings = list(getattr(given, "columns", ()))
            named = headings and all(isinstance(one, str) for one in headings)
            self.names = tuple(headings) if named else numbered("f", points.shape[1])
            maximize = in_order_of(maximize, self.names)
            self.signs = signs(False if maximize is None else maximize, points.shape[1])
            feasible = np.ones(len(points), dtype=bool)
        usable = np.flatnonzero(feasible & np.isfinite(points).all(axis=1))
        if not len(usable) or not points.size:
            raise ValueError("There is nothing to choose from: no solution is feasible and finite.")
        self.points = points
        self.rows: Indices = usable[first_front(points[usable] * self.signs)]
        self.costs = points[self.rows] * self.signs
        self.ideal, self.nadir = self.costs.min(axis=0), self.costs.max(axis=0)
        self.ranges = np.where(self.nadir > self.ideal, self.nadir - self.ideal, 1)
        self.shortfalls = (self.costs - self.ideal) / self.ranges

    def levels(self, given: Levels, option: str) -> Floats:
        """As costs, with NaN for an objective that is left out."""
        given = named_values(given)
        if isinstance(given, Mapping):
            check_names(given, self.names, option)
            given = [given.get(name) for name in self.names]
        try:
            values = np.array(without_pandas(given), dtype=float)
        except (TypeError, ValueError):
            values = np.empty(0)
        if values.shape != self.signs.shape:
            raise ValueError(
                f"{option} needs a number or None for each of {listed(self.names, 15)}, or a dict "
                f"by name; not {given!r}."
            )
        return np.asarray(values * self.signs)


class Verdict(NamedTuple):
    place: int  # among the front's rows
    reason: str


@dataclass(frozen=True, eq=False, repr=False)
class Chosen:
    index: int  # its row, in what was given
    objectives: Floats
    solution: Array | None  # if a result was given
    front: Front
    allowed: Indices  # the rows that were on the front, and within the limits
    limits: Floats  # NaN where there is none
    aspiration: Floats | None
    sentence: str

    def explain(self) -> str:
        return self.sentence

    def plot(self) -> Figure:
        from evolab.views.choices import plot_choice

        return plot_choice(self)

    def _repr_mimebundle_(self, **_: object) -> Any:
        from evolab.views.choices import poster

        return poster(self)

    def __repr__(self) -> str:
        return self.sentence


def choose(
    points: Result | ArrayLike,
    *,
    weights: Weights | None = None,
    aspiration: Levels | None = None,
    limits: Levels | None = None,
    maximize: Direction | None = None,
) -> Chosen:
    """One non-dominated solution, from a result or a table of objectives; by default, the knee.

    `weights` says how much each objective matters. `aspiration` is the point that you hope for.
    `limits` are the worst values that you would accept, with None for no limit; if they leave one
    objective free, the best in that is chosen. Each may be a dict by name, and they can be combined.

    >>> cars = [(10, 9), (12, 4), (20, 3), (30, 1)]
    >>> choose(cars).index, choose(cars, limits=[None, 3]).index
    (1, 2)
    """
    front = Front(points, maximize)
    bounds = front.levels([None for _ in front.names] if limits is None else limits, "limits")
    bounds[bounds == np.inf] = np.nan
    allowed = _within(front, bounds)
    free = np.flatnonzero(np.isnan(bounds))
    shares = None if weights is None else checked_weights(weights, front.names)
    hope = None if aspiration is None else _hope(front, aspiration)
    if hope is not None:
        verdict = _by_aspiration(front, allowed, hope, shares)
    elif shares is not None:
        verdict = _by_weights(front, allowed, shares)
    elif len(free) == 1:
        place = _least(front, allowed, front.shortfalls[:, free[0]])
        verdict = Verdict(place, f"has the best {front.names[free[0]]}")
    else:
        verdict = _knee(front, allowed)
    index = int(front.rows[verdict.place])
    sentence = f"Row {index}, {point(front.points[index])}, {verdict.reason}."
    if aspiration is not None and np.isnan(front.levels(aspiration, "aspiration")).any():
        sentence += " Where you gave no aim, the worst on the front stands in."
    if len(free) < len(bounds):
        among = count(len(front.rows), "non-dominated solution")
        sentence = f"The limits allow {len(allowed)} of {among}. Of those, r{sentence[1:]}"
    return Chosen(
        index=index,
        objectives=front.points[index].copy(),
        solution=points.solutions[index].copy() if isinstance(points, Result) else None,
        front=front,
        allowed=front.rows[allowed],
        limits=bounds * front.signs,
        aspiration=None if hope is None else hope * front.signs,
        sentence=sentence,
    )


def _within(front: Front, bounds: Floats) -> Indices:
    excess = np.nan_to_num((front.costs - bounds) / front.ranges).max(axis=1)
    if (excess > 0).all():
        nearest = int(front.rows[excess.argmin()])
        raise ValueError(
            f"No solution is within the limits. The nearest is row {nearest}, "
            f"{point(front.points[nearest])}. A limit is the worst value that you would accept."
        )
    return np.flatnonzero(excess <= 0)


def _hope(front: Front, aspiration: Levels) -> Floats:
    """For an objective that is left out, the worst on the front will do."""
    hope = front.levels(aspiration, "aspiration")
    if np.isinf(hope).any():
        raise ValueError("aspiration must be finite. Give None for an objective that has no aim.")
    return np.where(np.isnan(hope), front.nadir, hope)


def _least(front: Front, allowed: Indices, scores: Floats) -> int:
    """Ties go to the smaller sum of shortfalls. Rounding, which depends on units, breaks none."""
    totals = front.shortfalls.sum(axis=1)
    return int(allowed[np.lexsort((totals[allowed].round(10), scores[allowed].round(10)))[0]])


def _by_weights(front: Front, allowed: Indices, weights: Floats) -> Verdict:
    """Tchebycheff's rule, which unlike a sum can choose any point of any front."""
    weights = weights / weights.sum()
    scores = (front.shortfalls * weights).max(axis=1)
    place = _least(front, allowed, scores)
    return Verdict(
        place,
        f"falls short of the best values by {point(front.shortfalls[place], 3)} of their ranges. "
        f"Weighted by {point(weights, 3)}, the largest of those is {number(scores[place], 3)}, and "
        "no other's is smaller",
    )


def _by_aspiration(front: Front, allowed: Indices, hope: Floats, weights: Floats | None) -> Verdict:
    """Wierzbicki's rule. It never settles for the aspiration where there is better to be had."""
    misses = (front.costs - hope) / front.ranges
    counted = front.nadir > front.ideal
    if weights is not None:
        counted &= weights > 0
        misses = np.where(misses > 0, misses * weights / weights.max(), misses)
    scores = misses.max(axis=1, where=counted | ~counted.any(), initial=-np.inf)
    place = _least(front, allowed, scores)
    aim = f"the aspiration {point(hope * front.signs)}"
    share = number(abs(scores[place]), 3)
    if scores[place] <= 0:
        return Verdict(
            place,
            f"meets {aim} in all that counts, with at least {share} of each range to spare. No "
            "other has a wider margin",
        )
    name = front.names[int(np.where(counted | ~counted.any(), misses[place], -np.inf).argmax())]
    worst = "worst miss" if weights is None else "worst weighted miss"
    return Verdict(
        place,
        f"comes nearest to {aim}. Its {worst} is {share} of the range of {name}, and no other's is "
        "smaller",
    )


def _knee(front: Front, allowed: Indices) -> Verdict:
    """The point that lies furthest beyond the line, or plane, on which shortfalls have one sum."""
    if len(allowed) == 1:
        return Verdict(
            int(allowed[0]),
            "is the only one left" if len(front.rows) > 1 else "is the only non-dominated solution",
        )
    totals = front.shortfalls.sum(axis=1)
    everyone = np.arange(len(totals))
    ends = [
        _least(front, everyone, column) for column in front.shortfalls.T[front.nadir > front.ideal]
    ]
    at_an_end = totals[ends].min(initial=np.inf) if ends else 0
    if at_an_end - totals.min() < LEAST_BULGE:
        place = _least(front, allowed, front.shortfalls.max(axis=1))
        return Verdict(
            place,
            "is the most balanced, and the front has no clear knee. It falls short of the best values by "
            f"{point(front.shortfalls[place], 3)} of their ranges, and no other's largest "
            "shortfall is smaller",
        )
    place = _least(front, allowed, totals)
    is_knee = totals[place] - totals.min() < 1e-9
    return Verdict(
        place,
        f"is {'the knee' if is_knee else 'the best compromise'}. It falls short of the best values "
        f"by {point(front.shortfalls[place], 3)} of their ranges, {number(totals[place], 3)} in all, "
        "so moving to any other loses at least as much as it gains",
    )
