"""Solutions as people have them: a result, records, a table with or without headings, or just one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from evolab.words import count, listed

if TYPE_CHECKING:
    from evolab.problems.problem import Problem

Rows = list[list[Any]]


def rows_of(
    given: Any, problem: Problem, source: str, names: Sequence[str] | None = None
) -> tuple[Rows, bool]:
    """A list of values for each solution, in the order of `names`; and whether it was a lone one."""
    names = names or problem.variable_names
    headings, rows, is_one = _parts(given, names, source)
    if headings and set(names) <= set(headings):
        places = {heading: k for k, heading in reversed(list(enumerate(headings)))}
        return [[row[places[name]] for name in names] for row in rows], is_one
    if headings and (problem.has_named_variables or len(headings) != len(names)):
        missing = [repr(name) for name in names if name not in headings]
        raise ValueError(f"{source} lacks {listed(missing)}. It has {listed(headings)}.")
    for row in rows:
        if len(row) != len(names):
            raise ValueError(
                f"{source} must have {count(len(names), 'value')} for each solution "
                f"({listed(names, most=4)}), not {len(row)}."
            )
    return rows, is_one


def _parts(given: Any, names: Sequence[str], source: str) -> tuple[list[str], Rows, bool]:
    """The headings if there are any, the rows, and whether it is a lone solution."""
    if hasattr(given, "variable_names") and hasattr(given, "solutions"):  # a result
        unnamed = given.variable_names[:1] in ((), ("x",), ("x1",))
        return [] if unnamed else list(given.variable_names), given.solutions.tolist(), False
    if hasattr(given, "columns") and hasattr(given, "itertuples"):  # a pandas table
        rows = [_plain(row) for row in given.itertuples(index=False, name=None)]
        return _headings(given.columns), rows, False
    if hasattr(given, "isna") and _headings(given.index):  # one row of a pandas table
        return _headings(given.index), [_plain(given)], True
    if isinstance(given, Mapping):
        return list(given), [_plain(given.values())], True
    if isinstance(given, int | float | np.number):
        return [], [_plain([given])], True
    if not _is_list(given):
        raise TypeError(
            f"{source} must be a result, a table with a row for each solution, or dicts by name; "
            f"not {given!r}."
        )
    entries = _plain(given)
    if entries and all(isinstance(entry, Mapping) for entry in entries):
        shared = [key for key in entries[0] if all(key in entry for entry in entries)]
        return shared, [_plain(entry[key] for key in shared) for entry in entries], False
    if all(map(_is_list, entries)):
        return [], [_plain(entry) for entry in entries], False
    if len(names) == 1 and len(entries) > 1:
        return [], [[entry] for entry in entries], False
    return [], [entries], True


def _is_list(thing: Any) -> bool:
    is_array = hasattr(thing, "ndim") and thing.ndim > 0
    return is_array or (isinstance(thing, Sequence) and not isinstance(thing, str | bytes))


def _headings(labels: Any) -> list[str]:
    return list(map(str, labels)) if any(isinstance(one, str) for one in labels) else []


def _plain(values: Any) -> list[Any]:
    return [value.item() if isinstance(value, np.generic) else value for value in values]
