"""Names for the kinds of array that evolab passes around, and the checks on users' arrays."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from math import comb
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Point: TypeAlias = tuple[float, ...]
Random: TypeAlias = "np.random.Generator"
Direction: TypeAlias = bool | Sequence[bool] | Mask


def read_only(array: Array) -> Array:
    """The same array, locked, so that steps can share it."""
    array.setflags(write=False)
    return array


def only_rows(objectives: Floats, costs: Floats) -> tuple[Point, Point]:
    """From the tables of one solution's scores to plain numbers."""
    return tuple(objectives.tolist()[0]), tuple(costs.tolist()[0])


def without_pandas(values: Any) -> Any:
    """A pandas table or column as lists, with NaN for whatever is missing; anything else as it is."""
    if not hasattr(values, "isna"):
        return values
    cells = np.array(values.astype(object))
    cells[np.asarray(values.isna())] = np.nan
    return cells.tolist()


def named_values(values: Any) -> Any:
    """A pandas column whose rows have names, as a dict; anything else as it is."""
    has_names = hasattr(values, "isna") and any(isinstance(name, str) for name in values.index)
    return dict(values) if has_names else values


def in_order_of(values: Any, names: Iterable[Any] | None) -> Any:
    """A dict or a pandas column with just these names, as a list in their order; or else as it is."""
    named = named_values(values)
    order = list(() if names is None else names)
    fits = isinstance(named, Mapping) and len(named) == len(order) and set(named) == set(order)
    return [named[name] for name in order] if fits else values


def as_numbers(values: ArrayLike, name: str) -> Floats:
    """A copy of `values` as floats, or an error that says what is wrong with them."""
    try:
        numbers = np.array(without_pandas(values), dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be numbers, in rows of equal length ({error}).") from None
    if np.isnan(numbers).any():
        where = np.argwhere(np.isnan(np.atleast_1d(numbers)))[0].tolist()
        raise ValueError(f"{name}{where} is NaN or None; it must be a number.")
    return numbers


def as_points(points: ArrayLike, name: str = "points") -> Floats:
    """A table with a row for each point and a column for each objective."""
    table = as_numbers(points, name)
    if table.shape == (0,):
        return table.reshape(0, 0)
    if table.ndim != 2:
        raise ValueError(
            f"{name} must have a row for each point, such as [(1, 2), (2, 1)], "
            f"but its shape is {table.shape}."
        )
    return table


def signs(maximize: Direction, objectives: int) -> Floats:
    """-1 for each maximised objective, 1 for each minimised: multiply by it, then minimise."""
    flags = np.asarray(without_pandas(maximize))
    if flags.dtype != bool or flags.ndim > 1:
        raise TypeError(
            f"maximize must be True, False, or one of those for each objective, not {maximize!r}."
        )
    if flags.ndim == 1 and objectives and len(flags) != objectives:
        raise ValueError(f"maximize has {len(flags)} entries for {objectives} objectives.")
    return np.where(flags, -1.0, 1.0) * np.ones(objectives) if objectives else np.ones(0)


def distances(a: Array, b: Array) -> Floats:
    """The straight-line distance from each row of `a` to each row of `b`."""
    squares = np.zeros((len(a), len(b)))
    for left, right in zip(a.T, b.T):
        squares += np.square(left[:, None] - right)
    return np.sqrt(squares)


def simplex_grid(parts: int, divisions: int) -> Floats:
    """Every way to share 1 among some parts, in multiples of 1 / divisions.

    >>> simplex_grid(2, 2).tolist()
    [[0.0, 1.0], [0.5, 0.5], [1.0, 0.0]]
    """
    places = divisions + parts - 1  # a row of counters, and of fences between the parts
    fences = np.array(list(combinations(range(places), parts - 1)))
    return np.asarray((np.diff(fences, prepend=-1, append=places) - 1) / divisions)


def divisions_within(most: int, parts: int) -> int:
    """Of the finest `simplex_grid` that has at most this many rows; 0 if none has so few."""
    divisions = 0
    while comb(divisions + parts, parts - 1) <= most:
        divisions += 1
    return divisions
