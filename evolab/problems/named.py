"""What the test problems share: a name, and an answer that is known."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Floats, Indices
from evolab.options import whole_number
from evolab.pareto import first_front, normalised
from evolab.problems.functions import Continuous, Function
from evolab.problems.problem import Problem


class Named(Continuous):
    """All its objectives are minimised, and its functions take tables of solutions."""

    def __init__(
        self,
        name: str,
        function: Function,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        objective_names: Sequence[str] = ("f1", "f2"),
        constraints: Function | None = None,
    ) -> None:
        super().__init__(
            function,
            lower,
            upper,
            maximize=[False for _ in objective_names],
            vectorized=True,
            objective_names=objective_names,
            constraints=constraints,
        )
        self.name = name

    def same_as(self, other: Problem) -> bool:
        return isinstance(other, Named) and self.name == other.name

    def __repr__(self) -> str:
        return self.name


class WithFront(Named):
    def true_front(self, points: int = 1000) -> Floats:
        """At most this many points of the Pareto front, spread along it."""
        return self._front(whole_number("points", points, most=10**6))

    def _front(self, points: int) -> Floats:
        raise NotImplementedError

    def known_front(self) -> Floats | None:
        return self._front_to_draw

    @cached_property
    def _front_to_draw(self) -> Floats:
        return self.true_front(200)


class Traced(WithFront):
    """Two objectives. `trace` gives solutions all along the Pareto set, and perhaps some others."""

    def __init__(
        self,
        name: str,
        function: Function,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        trace: Callable[[], Floats],
        objective_names: Sequence[str] = ("f1", "f2"),
        constraints: Function | None = None,
    ) -> None:
        super().__init__(
            name, function, lower, upper, objective_names=objective_names, constraints=constraints
        )
        self._trace = trace

    def _front(self, points: int) -> Floats:
        front = self._traced_front
        return front[evenly_along(normalised(front), points)]

    @cached_property
    def _traced_front(self) -> Floats:
        objectives = self.measure(self._trace())
        return np.unique(objectives[first_front(objectives)], axis=0)


def evenly_along(curve: Floats, points: int) -> Indices:
    """Rows at even distances along a curve, not counting the breaks in it."""
    gaps = np.linalg.norm(np.diff(curve, axis=0), axis=1)
    along = np.concatenate([[0], np.where(gaps < 0.02, gaps, 0).cumsum()])
    return np.unique(along.searchsorted(np.linspace(0, along[-1], points)))
