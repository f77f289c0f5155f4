"""Problems made from a function of your own.

The function takes a solution, and returns one number or one for each objective. With
`vectorized=True` it takes a table of solutions instead, and returns a row for each.

`constraints` is a function of the same kind, or a list of them. Each number that they return must be
at most 0 for a solution to be feasible.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, Direction, Floats
from evolab.options import function_of, switch, whole_number
from evolab.pareto import penalised
from evolab.problems.answers import call_on_each, call_on_table
from evolab.problems.encodings import Bits, Encoding, Orders, Reals
from evolab.problems.problem import Problem, as_labels
from evolab.words import count

Function: TypeAlias = Callable[[Any], Any]
Constraints: TypeAlias = Function | Sequence[Function] | None
MOST_VARIABLES = 1_000_000


class FunctionProblem(Problem):
    def __init__(
        self,
        function: Function,
        encoding: Encoding,
        maximize: Direction,
        vectorized: bool,
        objective_names: Sequence[str] | None,
        constraints: Constraints,
    ) -> None:
        constraints = () if constraints is None else constraints
        self.constraints = list(constraints) if isinstance(constraints, Sequence) else [constraints]
        for constraint in self.constraints:
            function_of("Each of constraints", constraint, "solution")
        function_of("The objective", function, "solution")
        switch("vectorized", vectorized)
        self.function = function
        self.vectorized = vectorized
        objectives = np.size(maximize) if np.ndim(maximize) else None
        if objective_names is not None:
            named = objectives or len(objective_names)
            objective_names = as_labels(objective_names, named, "objective_names")
        super().__init__(encoding, objectives, maximize, objective_names)

    def measure(self, solutions: Array) -> Floats:
        objectives = self._call(self.function, solutions, self.objective_count, "objective")
        if self.objective_count is None:
            as_labels(self._names, objectives.shape[1], "objective_names")
        self.objective_count = objectives.shape[1]
        return objectives

    def costs(self, solutions: Array, objectives: Floats) -> Floats:
        costs = super().costs(solutions, objectives)
        if not self.constraints:
            return costs
        values = np.hstack([self._call(g, solutions, None, "constraint") for g in self.constraints])
        return penalised(costs, np.maximum(values, 0).sum(axis=1))

    def _call(self, function: Function, solutions: Array, width: int | None, role: str) -> Floats:
        if self.vectorized:
            return call_on_table(function, solutions, width, role)
        return call_on_each(function, solutions, self._arguments(solutions), width, role)

    def _arguments(self, solutions: Array) -> Iterator[Any]:
        return iter(solutions.copy())  # a copy, since the function may edit its argument

    def same_as(self, other: Problem) -> bool:
        return (
            isinstance(other, FunctionProblem)
            and (self.function, self.encoding) == (other.function, other.encoding)
            and self.constraints == other.constraints
            and np.array_equal(self._direction, other._direction)
        )

    def __repr__(self) -> str:
        name = getattr(self.function, "__name__", "function").strip("_")
        return f"{type(self).__name__}({name}, {count(self.encoding.size, 'variable')})"


class Continuous(FunctionProblem):
    """Real variables, each between its `lower` and `upper` bound.

    If both bounds are plain numbers there is one variable, and the function gets a plain number.

    >>> Continuous(lambda x: (x**2, (x - 2) ** 2), -4, 6).evaluate(3).tolist()
    [9.0, 1.0]
    >>> Continuous(lambda x: x[0] * x[1], lower=[0, 0], upper=[5, 5]).evaluate([2, 3]).tolist()
    [6.0]
    """

    encoding: Reals

    def __init__(
        self,
        function: Function,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        maximize: Direction = False,
        vectorized: bool = False,
        objective_names: Sequence[str] | None = None,
        constraints: Constraints = None,
    ) -> None:
        super().__init__(
            function, Reals(lower, upper), maximize, vectorized, objective_names, constraints
        )
        self.lower = self.encoding.lower
        self.upper = self.encoding.upper
        self._scalar = np.ndim(lower) == np.ndim(upper) == 0

    def _arguments(self, solutions: Array) -> Iterator[Any]:
        if self._scalar:
            return map(_OneVariable, solutions[:, 0].tolist())
        return super()._arguments(solutions)


class _OneVariable(np.float64):
    """A number that also answers to x[0], since people write one-variable functions both ways."""

    def __getitem__(self, index: Any) -> Any:
        return np.array([float(self)])[index]

    def __len__(self) -> int:
        return 1


class _Discrete(FunctionProblem):
    _encoding: type[Bits | Orders]

    def __init__(
        self,
        function: Function,
        size: int,
        *,
        maximize: Direction = False,
        vectorized: bool = False,
        objective_names: Sequence[str] | None = None,
        constraints: Constraints = None,
    ) -> None:
        encoding = self._encoding(whole_number("size", size, most=MOST_VARIABLES))
        super().__init__(function, encoding, maximize, vectorized, objective_names, constraints)

    def _call(self, function: Function, solutions: Array, width: int | None, role: str) -> Floats:
        # Bits arrive as 0 and 1, because NumPy's True + True is True.
        return super()._call(function, solutions.astype(int), width, role)


class Binary(_Discrete):
    """`size` bits, each 0 or 1.

    >>> Binary(sum, 4, maximize=True).evaluate([1, 0, 1, 1]).tolist()
    [3.0]
    """

    _encoding = Bits


class Permutation(_Discrete):
    """The numbers 0 to `size` - 1 in some order.

    >>> Permutation(lambda order: order[0] - order[-1], 3).evaluate([2, 1, 0]).tolist()
    [2.0]
    """

    _encoding = Orders
