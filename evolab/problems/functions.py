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
from evolab.problems.bit_types import check_type_of_bits, may_index_with_argument
from evolab.problems.encodings import MOST_VARIABLES, Bits, Encoding, Orders, Reals
from evolab.problems.habits import Habits
from evolab.problems.problem import Problem, as_labels
from evolab.words import count

Function: TypeAlias = Callable[[Any], Any]
Constraints: TypeAlias = Function | Sequence[Function] | None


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
        self._habits = Habits()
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
        values = self.excesses(solutions)
        if not isinstance(self.encoding, Bits):  # where 0 and 1 are natural amounts
            self._habits.check_amounts(values)
        return penalised(costs, np.maximum(values, 0).sum(axis=1))

    def excesses(self, solutions: Array) -> Floats:
        return np.hstack([self._call(g, solutions, None, "constraint") for g in self.constraints])

    def _call(self, function: Function, solutions: Array, width: int | None, role: str) -> Floats:
        given = solutions.copy()  # the function may edit its argument
        answers = self._answers(function, solutions, given, width, role)
        self._habits.check_unedited(solutions, given, role)
        return answers

    def _answers(
        self, function: Function, solutions: Array, given: Array, width: int | None, role: str
    ) -> Floats:
        names = (self._names or ()) if role == "objective" else ()
        if self.vectorized:
            return call_on_table(function, solutions, given, width, role, names)
        return call_on_each(function, solutions, self._arguments(given), width, role, names)

    def _arguments(self, solutions: Array) -> Iterator[Any]:
        return iter(solutions)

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


class Binary(FunctionProblem):
    """`size` bits. The function gets them as the integers 0 and 1, so that they can be added.

    With `masks=True` it gets False and True, which pick items: `values[bits]`, `values[~bits]`.
    Steps and results always hold False and True.

    >>> Binary(sum, 4, maximize=True).evaluate([1, 0, 1, 1]).tolist()
    [3.0]
    >>> Binary(lambda bits: np.array([10, 20, 30])[bits].sum(), 3, masks=True).evaluate([1, 0, 1])
    array([40.])
    """

    def __init__(
        self,
        function: Function,
        size: int,
        *,
        maximize: Direction = False,
        vectorized: bool = False,
        objective_names: Sequence[str] | None = None,
        constraints: Constraints = None,
        masks: bool = False,
    ) -> None:
        switch("masks", masks)
        encoding = Bits(whole_number("size", size, most=MOST_VARIABLES))
        super().__init__(function, encoding, maximize, vectorized, objective_names, constraints)
        self.masks = masks
        everything = [] if masks else [function, *self.constraints]
        self._suspects = [one for one in everything if may_index_with_argument(one, vectorized)]

    def _call(self, function: Function, solutions: Array, width: int | None, role: str) -> Floats:
        bits = solutions.astype(bool if self.masks else int)
        answers = super()._call(function, bits, width, role)
        if function in self._suspects:
            self._suspects.remove(function)
            check_type_of_bits(
                lambda few: self._answers(function, few, few.copy(), None, role),
                bits,
                answers,
                role,
            )
        return answers

    def same_as(self, other: Problem) -> bool:
        return isinstance(other, Binary) and self.masks == other.masks and super().same_as(other)


class Permutation(FunctionProblem):
    """The numbers 0 to `size` - 1 in some order.

    >>> Permutation(lambda order: order[0] - order[-1], 3).evaluate([2, 1, 0]).tolist()
    [2.0]
    """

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
        encoding = Orders(whole_number("size", size, most=MOST_VARIABLES))
        super().__init__(function, encoding, maximize, vectorized, objective_names, constraints)

    def _call(self, function: Function, solutions: Array, width: int | None, role: str) -> Floats:
        return super()._call(function, solutions.astype(int), width, role)
