"""Problems made from a function of your own.

The function takes a solution, and returns one number or one for each objective. With
`vectorized=True` it takes a table of solutions instead, and returns a row for each.

`constraints` is a function of the same kind, or a list of them. Each number that they return must be
at most 0 for a solution to be feasible. `equalities` is the same for numbers that must be within
`tolerance` of 0. Either may be True, if the one function works everything out: it then returns
(objectives, constraints), (objectives, equalities) or (objectives, constraints, equalities).
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, Direction, Floats, in_order_of, named_values
from evolab.options import function_of, number_between, switch, whole_number
from evolab.pareto import penalised
from evolab.problems.answers import AllAtOnce, Call, call_on_each, call_on_table, shown
from evolab.problems.bit_types import TRIED, check_type_of_bits, may_index_with_argument
from evolab.problems.encodings import MOST_VARIABLES, Bits, Encoding, Orders, Reals
from evolab.problems.habits import Habits
from evolab.problems.problem import Problem, as_labels
from evolab.words import count

Function: TypeAlias = Callable[[Any], Any]
Constraints: TypeAlias = Function | Sequence[Function] | bool | None

TOLERANCE = 1e-4


class FunctionProblem(Problem):
    def __init__(
        self,
        function: Function,
        encoding: Encoding,
        maximize: Direction,
        vectorized: bool,
        objective_names: Sequence[str] | None,
        constraints: Constraints,
        *,
        equalities: Constraints = None,
        tolerance: float = TOLERANCE,
        variable_names: Sequence[str] | None = None,
    ) -> None:
        self._inequalities = _functions("constraints", constraints)
        self._equalities = _functions("equalities", equalities)
        given = {"constraints": constraints, "equalities": equalities}
        self._returned = [name for name, value in given.items() if value is True]
        self.constraints = [*self._inequalities, *self._equalities]
        self.constraints += [function for _ in self._returned]
        self.tolerance = number_between("tolerance", tolerance, 0, 1e99)
        self._variable_names = as_labels(variable_names, encoding.size, "variable_names")
        if self._variable_names and len(set(self._variable_names)) < encoding.size:
            raise ValueError(f"variable_names has the same name twice: {variable_names!r}.")
        function_of("The objective", function, "solution")
        switch("vectorized", vectorized)
        self.function = function
        self.vectorized = vectorized
        self._habits = Habits()
        maximize = in_order_of(maximize, objective_names)
        objectives = np.size(maximize) if np.ndim(maximize) else None
        if objective_names is not None:
            named = objectives or len(objective_names)
            objective_names = as_labels(objective_names, named, "objective_names")
        super().__init__(encoding, objectives, maximize, objective_names)

    def measure(self, solutions: Array) -> Floats:
        if self._returned:
            return self._all_at_once(solutions)[0]
        return self._objectives(self.function, solutions)

    def scores(self, solutions: Array) -> tuple[Floats, Floats]:
        if not self._returned:
            return super().scores(solutions)
        objectives, returned = self._all_at_once(solutions)
        return objectives, self._penalised(objectives, self._excesses(solutions, returned))

    def costs(self, solutions: Array, objectives: Floats) -> Floats:
        if not self.constraints:
            return self.turned(objectives)
        return self._penalised(objectives, self.excesses(solutions))

    def excesses(self, solutions: Array) -> Floats:
        return self._excesses(solutions, self._all_at_once(solutions)[1] if self._returned else {})

    def _objectives(self, function: Function, solutions: Array) -> Floats:
        objectives = self._call(function, solutions, self.objective_count, "objective")
        if self.objective_count is None:
            as_labels(self._names, objectives.shape[1], "objective_names")
        self.objective_count = objectives.shape[1]
        return objectives

    def _all_at_once(self, solutions: Array) -> tuple[Floats, dict[str, Floats]]:
        """The objectives; and by name, the other parts of the same answers."""
        function = AllAtOnce(self.function, self._returned)
        objectives = self._objectives(function, solutions)
        call = Call(solutions, "constraint", None, (), self._shown)
        returned = {}
        for name, answers in zip(self._returned, zip(*function.left_over[: len(solutions)])):
            if self.vectorized:
                returned[name] = call_on_table(_as_it_is, answers[0], call)
            else:
                returned[name] = call_on_each(_as_it_is, answers, call)
        return objectives, returned

    def _excesses(self, solutions: Array, returned: dict[str, Floats]) -> Floats:
        nothing = np.empty((len(solutions), 0))
        amounts = [self._call(g, solutions, None, "constraint") for g in self._inequalities]
        gaps = [self._call(h, solutions, None, "constraint") for h in self._equalities]
        amounts.append(returned.get("constraints", nothing))
        gaps.append(returned.get("equalities", nothing))
        return np.hstack([*amounts, *(abs(gap) - self.tolerance for gap in gaps)])

    def _penalised(self, objectives: Floats, excesses: Floats) -> Floats:
        if isinstance(self.encoding, Reals | Orders):  # elsewhere, 0 and 1 are natural amounts
            self._habits.check_amounts(excesses)
        return penalised(self.turned(objectives), np.maximum(excesses, 0).sum(axis=1))

    def _call(self, function: Function, solutions: Array, width: int | None, role: str) -> Floats:
        given = solutions.copy()  # the function may edit its argument
        answers = self._answers(function, solutions, given, width, role)
        self._habits.check_unedited(solutions, given, role)
        return answers

    def _answers(
        self, function: Function, solutions: Array, given: Array, width: int | None, role: str
    ) -> Floats:
        names = (self._names or ()) if role == "objective" else ()
        call = Call(solutions, role, width, names, self._shown)
        if self.vectorized:
            return call_on_table(lambda table: function(self._table_argument(table)), given, call)
        return call_on_each(function, self._arguments(given), call)

    def _arguments(self, solutions: Array) -> Iterator[Any]:
        return iter(solutions)

    def _table_argument(self, solutions: Array) -> Any:
        return solutions

    def _shown(self, solutions: Array) -> str:
        return shown(solutions)

    def outline(self) -> list[object]:
        return [*super().outline(), len(self._equalities), self._returned, self.tolerance]

    def same_as(self, other: Problem) -> bool:
        return (
            isinstance(other, FunctionProblem)
            and (self.function, self.encoding) == (other.function, other.encoding)
            and (self._inequalities, self._returned) == (other._inequalities, other._returned)
            and (self._equalities, self.tolerance) == (other._equalities, other.tolerance)
            and np.array_equal(self._direction, other._direction)
        )

    def __repr__(self) -> str:
        name = getattr(self.function, "__name__", "function").strip("_")
        return f"{type(self).__name__}({name}, {count(self.encoding.size, 'variable')})"


def _functions(name: str, given: Constraints) -> list[Function]:
    if given is None or isinstance(given, bool):
        return []
    functions = list(given) if isinstance(given, Sequence) else [given]
    for function in functions:
        function_of(f"Each of {name}", function, "solution")
    return functions


def _as_it_is(answer: Any) -> Any:
    return answer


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
        equalities: Constraints = None,
        tolerance: float = TOLERANCE,
        variable_names: Sequence[str] | None = None,
    ) -> None:
        by_name = named_values(lower)
        order = by_name if variable_names is None and isinstance(by_name, dict) else variable_names
        lower, upper = in_order_of(lower, order), in_order_of(upper, order)
        super().__init__(
            function,
            Reals(lower, upper),
            maximize,
            vectorized,
            objective_names,
            constraints,
            equalities=equalities,
            tolerance=tolerance,
            variable_names=variable_names,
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
        equalities: Constraints = None,
        tolerance: float = TOLERANCE,
        variable_names: Sequence[str] | None = None,
        masks: bool = False,
    ) -> None:
        switch("masks", masks)
        encoding = Bits(whole_number("size", size, most=MOST_VARIABLES))
        super().__init__(
            function,
            encoding,
            maximize,
            vectorized,
            objective_names,
            constraints,
            equalities=equalities,
            tolerance=tolerance,
            variable_names=variable_names,
        )
        self.masks = masks
        self._called_before = False
        everything = [] if masks else [function, *self.constraints]
        self._suspects = [one for one in everything if may_index_with_argument(one, vectorized)]

    def _call(self, function: Function, solutions: Array, width: int | None, role: str) -> Floats:
        bits = solutions.astype(bool if self.masks else int)
        answers = super()._call(function, bits, width, role)
        suspect = function.func if isinstance(function, AllAtOnce) else function
        if suspect in self._suspects and (len(bits) >= TRIED or self._called_before):
            self._suspects = [one for one in self._suspects if one != suspect]
            check_type_of_bits(
                lambda few: self._answers(function, few, few.copy(), None, role),
                bits,
                answers,
                role,
            )
        self._called_before = True  # a run's first call is with one solution, which shows little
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
        equalities: Constraints = None,
        tolerance: float = TOLERANCE,
        variable_names: Sequence[str] | None = None,
    ) -> None:
        encoding = Orders(whole_number("size", size, most=MOST_VARIABLES))
        super().__init__(
            function,
            encoding,
            maximize,
            vectorized,
            objective_names,
            constraints,
            equalities=equalities,
            tolerance=tolerance,
            variable_names=variable_names,
        )

    def _call(self, function: Function, solutions: Array, width: int | None, role: str) -> Floats:
        return super()._call(function, solutions.astype(int), width, role)
