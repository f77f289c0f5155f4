"""Variables of different kinds side by side: real numbers, whole numbers and choices.

Every gene is a number. A choice's gene is the position of its option in the list.
"""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping, Set
from numbers import Number
from typing import Any, TypeAlias

import numpy as np

from evolab.arrays import Array, Floats, Random, read_only
from evolab.options import number_between
from evolab.problems.encodings import Encoding
from evolab.words import count, label, listed, number

LARGEST_WHOLE = 2**52  # beyond this, a gene cannot hold every whole number


class Real:
    """Any number from `low` to `high`."""

    def __init__(self, low: float, high: float) -> None:
        self.low = number_between("low", low, -1e99, 1e99)
        self.high = number_between("high", high, -1e99, 1e99)
        _check_order(self)

    def value(self, gene: float) -> float:
        return float(gene)

    def gene(self, value: Any) -> float | None:
        """None if the variable cannot take that value."""
        return float(value) if _is_number(value) and self.low <= value <= self.high else None

    def __repr__(self) -> str:
        return f"Real({number(self.low, 12)}, {number(self.high, 12)})"


class Integer:
    """A whole number from `low` to `high`, both included."""

    def __init__(self, low: int, high: int) -> None:
        for name, end in ("low", low), ("high", high):
            if number_between(name, end, -LARGEST_WHOLE, LARGEST_WHOLE) % 1:
                raise ValueError(f"An Integer's {name} must be whole, not {end}. Is it a Real?")
        self.low = int(low)
        self.high = int(high)
        _check_order(self)

    def value(self, gene: float) -> int:
        return int(gene)

    def gene(self, value: Any) -> float | None:
        fits = _is_number(value) and self.low <= value <= self.high and value % 1 == 0
        return float(value) if fits else None

    def __repr__(self) -> str:
        return f"Integer({self.low}, {self.high})"


class Choice:
    """One of some `options`, which may be anything. Their order means nothing to the search."""

    def __init__(self, options: Iterable[Any]) -> None:
        if isinstance(options, str | bytes) or not isinstance(options, Iterable):
            raise TypeError(f'Choice takes a list, as in Choice(["oak", "ash"]), not {options!r}.')
        # A set's order changes from one start of Python to the next, and a seeded run must not.
        ordered = sorted(options, key=repr) if isinstance(options, Set) else list(options)
        self.options = tuple(one.item() if isinstance(one, np.generic) else one for one in ordered)
        if not self.options:
            raise ValueError("Choice needs at least one option.")
        plain = [one for one in self.options if isinstance(one, str | int | float)]
        if len({(type(one), one) for one in plain}) < len(plain):
            raise ValueError(f"{self} has the same option twice.")
        self.low = 0
        self.high = len(self.options) - 1

    def value(self, gene: float) -> Any:
        return self.options[int(gene)]

    def gene(self, value: Any) -> float | None:
        """The option itself; or failing that, the only one that is written so in a file."""
        for matches in _is_same, _is_equal_number, _is_written_alike:
            places = [k for k, option in enumerate(self.options) if matches(option, value)]
            if len(places) == 1:
                return float(places[0])
        return None

    def __repr__(self) -> str:
        return f"Choice({reprlib.repr(list(self.options))})"


Variable: TypeAlias = Real | Integer | Choice


def _check_order(variable: Real | Integer) -> None:
    if variable.low > variable.high:
        raise ValueError(f"{variable} has its low end above its high end.")


def _is_number(value: Any) -> bool:
    return isinstance(value, Number) and not isinstance(value, complex)


def _is_same(option: Any, value: Any) -> bool:
    comparable = type(option) is type(value) and isinstance(option, str | int | float)
    return option is value or (comparable and option == value)


def _is_equal_number(option: Any, value: Any) -> bool:
    return _is_number(option) and _is_number(value) and bool(option == value)


def _is_written_alike(option: Any, value: Any) -> bool:
    """In a CSV file, None is a gap, and text that looks like a formula has an apostrophe."""
    is_gap = label(value) in ("nan", "<NA>", "")
    return label(value) in (label(option), f"'{label(option)}") or (option is None and is_gap)


class Variables(Encoding):
    dtype = np.float64
    whole = "the greatest difference"

    def __init__(self, variables: Mapping[str, Variable]) -> None:
        form = 'a dict such as {"legs": Integer(3, 8), "depth": Real(1, 9)}'
        if not isinstance(variables, Mapping) or not variables:
            raise TypeError(f"variables must be {form}, not {variables!r}.")
        for name, variable in variables.items():
            if not isinstance(name, str) or not isinstance(variable, Variable):
                raise TypeError(f"variables must be {form}, but it has {name!r}: {variable!r}.")
        self.names = tuple(variables)
        self.variables = tuple(variables.values())
        self.size = len(variables)
        self.lower = read_only(np.array([one.low for one in self.variables], dtype=float))
        self.upper = read_only(np.array([one.high for one in self.variables], dtype=float))
        self.span = self.upper - self.lower
        self.is_real = np.array([isinstance(one, Real) for one in self.variables])
        self.is_choice = np.array([isinstance(one, Choice) for one in self.variables])

    def random(self, count: int, rng: Random) -> Array:
        shares = rng.random((count, self.size))
        whole = np.floor(shares * (self.span + 1))
        return np.asarray(self.lower + np.where(self.is_real, shares * self.span, whole))

    def valid(self, solution: Array) -> bool:
        return bool(np.isfinite(solution).all())

    def confine(self, solutions: Array) -> Array:
        rounded = np.where(self.is_real, solutions, np.round(solutions))
        return np.asarray(np.clip(rounded, self.lower, self.upper) + 0.0)  # -0.0 is a copy of 0.0

    def distance(self, a: Array, b: Array) -> Floats:
        """As for real vectors, and two different options are a whole range apart."""
        shares = np.where(self.is_choice, a != b, (a - b) / np.where(self.span > 0, self.span, 1))
        return np.asarray(np.sqrt((shares**2).sum(axis=-1) / max(np.count_nonzero(self.span), 1)))

    def values(self, solution: Floats) -> dict[str, Any]:
        triples = zip(self.names, self.variables, solution.tolist())
        return {name: variable.value(gene) for name, variable, gene in triples}

    def columns(self, solutions: Floats) -> dict[str, Array]:
        columns = {}
        for name, variable, genes in zip(self.names, self.variables, solutions.T):
            if isinstance(variable, Choice):
                columns[name] = _as_column(variable.options)[genes.astype(int)]
            else:
                columns[name] = genes.astype(float if isinstance(variable, Real) else int)
        return columns

    def genes(self, values: Iterable[Any], source: str) -> list[float]:
        genes = []
        for name, variable, value in zip(self.names, self.variables, values):
            gene = variable.gene(value)
            if gene is None:
                raise ValueError(f"{source} has {value!r} for {name}, which is {variable}.")
            genes.append(gene)
        return genes

    def shown(self, position: int, gene: float, digits: int = 4) -> str:
        variable = self.variables[position]
        if isinstance(variable, Real):
            return number(gene, digits)
        return label(variable.value(np.clip(round(gene), variable.low, variable.high)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Variables) and self.outline() == other.outline()

    def outline(self) -> list[object]:
        return [
            [name, *map(label, one.options)] if isinstance(one, Choice) else [name, repr(one)]
            for name, one in zip(self.names, self.variables)
        ]

    def __str__(self) -> str:
        return f"{count(self.size, 'finite number')}, for {listed(self.names)}"


def _as_column(options: tuple[Any, ...]) -> Array:
    """Of numbers if they all are numbers, so that NumPy's functions take it."""
    if all(isinstance(one, int | float) for one in options):
        return np.array(options)
    return np.fromiter(options, dtype=object)
