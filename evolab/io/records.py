"""Rows of named values, as text, as HTML and as CSV. Users' names stay text in all three."""

import csv
import io
from html import escape
from numbers import Number
from pathlib import Path
from typing import Any

from evolab.io.text import FilePath
from evolab.io.writing import destination, write_whole
from evolab.problems.problem import numbered
from evolab.steps import Result
from evolab.words import label, number

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


class Table(list[dict[str, Any]]):
    """A list of dicts, so `pandas.DataFrame(table)` works too."""

    caption = ""

    def titled(self, caption: str) -> "Table":
        self.caption = caption
        return self

    def _cells(self) -> list[list[str]]:
        def text(value: Any) -> str:
            return (
                "" if value is None else number(value) if isinstance(value, float) else label(value)
            )

        return (
            [list(self[0]), *([text(value) for value in row.values()] for row in self)]
            if self
            else []
        )

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        return "\n".join(filter(None, [*lines, self.caption]))

    def _repr_html_(self) -> str:
        # MathJax would otherwise read two dollar signs in a name as mathematics.
        text = escape(repr(self)).replace("$", "<span>$</span>")
        return f'<pre style="white-space: pre; overflow-x: auto; margin: 0">{text}</pre>'

    def to_csv(self, path: FilePath, *, overwrite: bool = False) -> Path:
        """Text that a spreadsheet would run as a formula gets an apostrophe in front."""

        def safe(value: Any) -> Any:
            if value is None or isinstance(value, Number):
                return value
            text = label(value)
            return f"'{text}" if text.lstrip(" ").startswith(FORMULA_STARTS) else text

        file = destination(path, overwrite)
        text = io.StringIO()
        rows = [list(self[0]), *(row.values() for row in self)] if self else []
        csv.writer(text).writerows([safe(value) for value in row] for row in rows)
        # Without a byte-order mark, Excel garbles names that are not plain ASCII.
        return write_whole(
            file, text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")
        )


def records_of(result: Result) -> Table:
    """Bits are 0 and 1. There is a column of violations only if some solution has one."""
    solutions = result.solutions.astype(int) if result.solutions.dtype == bool else result.solutions
    names = [*(result.variable_names or numbered("x", solutions.shape[1])), *result.objective_names]
    rows = [[*a, *b] for a, b in zip(solutions.tolist(), result.objectives.tolist())]
    if result.violations.any():
        names.append("violation")
        rows = [[*row, violation] for row, violation in zip(rows, result.violations.tolist())]
    headings = distinct(names)
    return Table(dict(zip(headings, row)) for row in rows)


def distinct(names: list[str]) -> list[str]:
    """
    >>> distinct(["legs", "cost", "legs"])
    ['legs', 'cost', 'legs (2)']
    """
    headings: dict[str, None] = {}
    for name in names:
        heading = name
        repeats = 1
        while heading in headings:
            repeats += 1
            heading = f"{name} ({repeats})"
        headings[heading] = None
    return list(headings)
