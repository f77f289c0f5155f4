"""Rows of named values, as text, as HTML and as CSV. Users' names stay text in all three."""

import csv
import io
from html import escape
from pathlib import Path
from typing import Any

from evolab.io.text import FilePath
from evolab.io.writing import destination, write_whole
from evolab.words import number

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
                "" if value is None else number(value) if isinstance(value, float) else str(value)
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
            return (
                f"'{value}"
                if isinstance(value, str) and value.lstrip(" ").startswith(FORMULA_STARTS)
                else value
            )

        file = destination(path, overwrite)
        text = io.StringIO()
        rows = [list(self[0]), *(row.values() for row in self)] if self else []
        csv.writer(text).writerows([safe(value) for value in row] for row in rows)
        # Without a byte-order mark, Excel garbles names that are not plain ASCII.
        return write_whole(
            file, text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")
        )
