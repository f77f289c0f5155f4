"""What every problem offers to the algorithms."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, Direction, Floats, Point, only_rows, signs, without_pandas
from evolab.pareto import finite
from evolab.problems.encodings import Encoding
from evolab.problems.rows import rows_of
from evolab.steps.population import Population


class Problem(ABC):
    constraints: Sequence[Callable[[Any], Any]] = ()  # every function that can rule a solution out
    vectorized = True  # False if it scores solutions one at a time, so that a table is no cheaper
    may_be_scored_ahead = False  # True only if scoring is cheap and runs none of a user's code
    _variable_names: tuple[str, ...] | None = None

    def __init__(
        self,
        encoding: Encoding,
        objective_count: int | None,  # None until a user's function has been called
        maximize: Direction,
        objective_names: Sequence[str] | None = None,
    ) -> None:
        signs(maximize, objective_count or 0)
        self.encoding = encoding
        self.objective_count = objective_count
        self._direction = maximize
        self._names = objective_names

    def __init_subclass__(cls) -> None:
        """A subclass that scores in its own way must not inherit a short cut past that."""
        own = vars(cls).keys()
        if own & {"measure", "scores", "costs"} and "scores_of_one" not in own:
            cls.scores_of_one = Problem.scores_of_one  # type: ignore[method-assign]

    @abstractmethod
    def measure(self, solutions: Array) -> Floats:
        """A row of objectives for each row of a table of valid solutions."""

    def evaluate(self, solutions: ArrayLike) -> Floats:
        """The objectives of one solution, or a row of them for each of many."""
        is_labelled = hasattr(solutions, "isna") or isinstance(solutions, Mapping)
        if self.has_named_variables and is_labelled:
            values, is_one = rows_of(solutions, self, "A solution")
            solutions = values[0] if is_one else values
        given = np.asarray(without_pandas(solutions))
        rows = [self.encoding.checked(row, "A solution") for row in np.atleast_2d(given)]
        objectives = self.measure(np.array(rows))
        return objectives if given.ndim == 2 else objectives[0]

    def population_of(self, solutions: Array) -> Population:
        """A table of valid solutions together with their scores."""
        objectives, costs = self.scores(solutions)
        return Population(solutions, objectives, costs)

    def scores(self, solutions: Array) -> tuple[Floats, Floats]:
        """Objectives and costs. This is what counts as evaluating each solution once."""
        objectives = self.measure(solutions)
        return objectives, self.costs(solutions, objectives)

    def scores_of_one(self, solution: Array) -> tuple[Point, Point]:
        """The same for one solution. A problem may know a quicker way to the very same numbers."""
        return only_rows(*self.scores(solution[None]))

    def costs(self, solutions: Array, objectives: Floats) -> Floats:
        """The objectives as algorithms compare them."""
        return self.turned(objectives)

    def turned(self, objectives: Floats) -> Floats:
        """Finite, and turned so that less is better."""
        return finite(objectives * self.signs)

    def excesses(self, solutions: Array) -> Floats:
        """A column for each constraint, above 0 where it is broken."""
        return np.empty((len(solutions), 0))

    def decode(self, solutions: Array) -> Array:
        """Solutions as the user thinks of them, where that differs from how they are encoded."""
        return solutions

    def rows_in(self, given: Any, source: str) -> list[list[Any]]:
        """The solutions in a result, in records or in a table, each as a list of its values."""
        return rows_of(given, self, source)[0]

    def encode(self, rows: list[list[Any]], source: str) -> Array:
        """The way back from `decode`. It refuses whatever a search could not have found."""
        solutions = np.array([self.encoding.checked(row, source) for row in rows])
        strays = np.argwhere(solutions != self.encoding.confine(solutions))
        if len(strays):
            row, k = strays[0]
            bound = self.encoding.confine(solutions)[row, k]
            raise ValueError(
                f"{source} has {solutions[row, k]} for {self.variable_names[k]}, which is beyond "
                f"its bound of {bound}."
            )
        return solutions

    def weighted(self, weights: ArrayLike | Mapping[str, float]) -> Problem:
        """The same problem with one objective: a weighted sum, in the objectives' own units.

        The sum is maximised if every objective is. Otherwise it is minimised, and those that are
        maximised count against it.
        """
        from evolab.problems.weighted import Weighted

        return Weighted(self, weights)

    def outline(self) -> list[object]:
        """What tells it from other problems without calling anything: its bounds, and its data."""
        return [type(self).__name__, *self.encoding.outline(), len(self.constraints)]

    def as_permutations(self) -> Problem:
        """The same problem with solutions written as orders, if it has such a form."""
        return self

    def natural_fitness(self, costs: Floats) -> Floats | None:
        """The single cost on a scale of 0 to 1 (best), if the problem has such a scale."""
        return None

    def known_front(self) -> Floats | None:
        """The true front, if it is quick to get. It is for pictures; no algorithm looks at it."""
        return None

    def ideal(self) -> Floats | None:
        """A value in each objective that no solution beats, to leave room for in pictures."""
        return None

    def same_as(self, other: Problem) -> bool:
        """Would a population of the other problem be right for this one?"""
        return self is other

    @cached_property
    def signs(self) -> Floats:
        if self.objective_count is None:
            raise ValueError("The number of objectives is unknown until a solution is evaluated.")
        return signs(self._direction, self.objective_count)

    @property
    def maximize(self) -> tuple[bool, ...]:
        return tuple((self.signs < 0).tolist())

    @property
    def objective_names(self) -> tuple[str, ...]:
        count = len(self.signs)
        return tuple(self._names or (["f"] if count == 1 else [f"f{k + 1}" for k in range(count)]))

    @property
    def has_named_variables(self) -> bool:
        return self._variable_names is not None

    @cached_property
    def variable_names(self) -> tuple[str, ...]:
        size = self.encoding.size
        return self._variable_names or (("x",) if size == 1 else numbered("x", size))

    @cached_property
    def gene_names(self) -> tuple[str, ...]:
        """For pictures and sentences about genes, where those are not the variables themselves."""
        return self.variable_names


def numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{k + 1}" for k in range(count))


def as_labels(labels: Sequence[object] | None, count: int, name: str) -> tuple[str, ...] | None:
    if labels is None:
        return None
    if isinstance(labels, str) or len(labels) != count:
        raise ValueError(f"{name} must be a list of {count} names, not {labels!r}.")
    return tuple(map(str, labels))
