"""Problems whose variables have names, and are of different kinds."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from evolab.arrays import Array, Direction, Floats
from evolab.problems.functions import TOLERANCE, Constraints, Function, FunctionProblem
from evolab.problems.rows import rows_of
from evolab.problems.variables import Integer, Real, Variable, Variables
from evolab.words import label


class Mixed(FunctionProblem):
    """The function gets a dict by name; with `vectorized=True`, a dict of columns.

    >>> from evolab.problems import Choice
    >>> table = Mixed(
    ...     lambda x: x["legs"] * x["depth"] * {"oak": 3, "pine": 1}[x["wood"]],
    ...     {"legs": Integer(3, 8), "wood": Choice(["oak", "pine"]), "depth": Real(1, 9)},
    ... )
    >>> table.evaluate({"legs": 4, "wood": "oak", "depth": 2.5}).tolist()
    [30.0]
    """

    encoding: Variables

    def __init__(
        self,
        function: Function,
        variables: Mapping[str, Variable],
        *,
        maximize: Direction = False,
        vectorized: bool = False,
        objective_names: Sequence[str] | None = None,
        constraints: Constraints = None,
        equalities: Constraints = None,
        tolerance: float = TOLERANCE,
    ) -> None:
        encoding = Variables(variables)
        super().__init__(
            function,
            encoding,
            maximize,
            vectorized,
            objective_names,
            constraints,
            equalities=equalities,
            tolerance=tolerance,
            variable_names=encoding.names,
        )
        self.variables = dict(variables)

    def evaluate(self, solutions: Any) -> Floats:
        rows, is_one = rows_of(solutions, self, "A solution")
        objectives = self.measure(self.encode(rows, "A solution"))
        return objectives[0] if is_one else objectives

    def encode(self, rows: list[list[Any]], source: str) -> Array:
        return np.array([self.encoding.genes(row, source) for row in rows])

    def decode(self, solutions: Array) -> Array:
        """A table of numbers if all are of one kind, and otherwise of Python's own values."""
        kinds = {type(variable) for variable in self.encoding.variables}
        if kinds in ({Real}, {Integer}):
            return solutions.astype(float if Real in kinds else np.int64)
        values = (value for row in solutions for value in self.encoding.values(row).values())
        return np.fromiter(values, dtype=object).reshape(solutions.shape)

    def _arguments(self, solutions: Array) -> Iterator[Any]:
        return map(self.encoding.values, solutions)

    def _table_argument(self, solutions: Array) -> Any:
        return self.encoding.columns(solutions)

    def _shown(self, solutions: Array) -> str:
        if solutions.ndim == 2:
            return f"from {self._shown(solutions[0])} on"
        values = self.encoding.values(solutions)
        return ", ".join(f"{name}={label(value)}" for name, value in values.items())
