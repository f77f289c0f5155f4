"""Tables as programs, spreadsheets and people write them: titles, a header, units, then rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from evolab.arrays import Floats
from evolab.io.cells import (
    MISSING,
    QUOTED,
    Row,
    as_whole,
    counts_rows,
    find_delimiter,
    resembles_number,
    split_line,
    split_rows,
)
from evolab.io.headings import NAME_HEADINGS, are_units, is_summary, plain, says_names, says_serial
from evolab.io.numerals import Cell, is_number, parse_numbers
from evolab.io.text import Line

MAX_TITLE_LINES = 10
UNIT_WITH_DIGITS = re.compile(r"[-–]?|[(\[]?(1/\D|10\^|[1']?000s?\b).*")
FOOTER = re.compile(r"(sources?|notes?|quelle|fuente)\s*:", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    rows: list[Row]  # all of one width
    header: list[str] | None
    titles: list[Line]  # the lines above the first row, including the header
    delimiter: str
    decimal: str | None
    header_is_sure: bool  # a comment, or a title such as "Solution set A", can pass for one

    @property
    def width(self) -> int:
        return len(self.rows[0].cells)

    def column(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.rows]

    def heading(self, column: int) -> str:
        return self.header[column] if self.header else ""

    def describe(self, column: int) -> str:
        return repr(self.heading(column)) if self.heading(column) else f"column {column}"

    def numbers(self, columns: Sequence[int]) -> Floats:
        cells = [(row.line, row.cells[column]) for row in self.rows for column in columns]
        return np.reshape(self.parsed(cells), (len(self.rows), len(columns)))

    def parsed(self, cells: Sequence[Cell]) -> list[float]:
        return parse_numbers(cells, decimal=self.decimal, usual=usual_mark(self.delimiter))

    def find(self, wanted: Any) -> int:
        """A column, by its heading or by its position from 0."""
        if isinstance(wanted, Integral) and not isinstance(wanted, bool):
            found = [int(wanted) % self.width] if -self.width <= int(wanted) < self.width else []
        elif isinstance(wanted, str):
            found = [
                k for k, heading in enumerate(self.header or ()) if plain(heading) == plain(wanted)
            ]
        else:
            raise TypeError(f"Each of columns must be a heading or a position, not {wanted!r}.")
        if len(found) != 1:
            there = self.header or f"positions 0 to {self.width - 1}, without headings"
            line = self.titles[-1] if self.titles else self.rows[0].line
            raise line.error(f"expected one column {wanted!r}, but the columns are {there}.")
        return found[0]

    @cached_property
    def name_columns(self) -> list[int]:
        """Those that name or number the rows, with the best names first."""
        headed = [column for column in range(self.width) if self._is_headed_as_names(column)]
        wordy = [column for column in range(self.width) if self._is_wordy(column)]
        return sorted(dict.fromkeys(headed + wordy), key=self._dullness)

    @property
    def number_columns(self) -> list[int]:
        return [column for column in range(self.width) if column not in self.name_columns]

    def _is_headed_as_names(self, column: int) -> bool:
        if self.header is None:
            return False
        heading = self.header[column]
        cells = list(map(as_whole, self.column(column)))
        if says_names(heading) or not any(self.header[: column + 1]):
            return self.header_is_sure or counts_rows(cells)
        if not says_serial(heading):
            return False
        are_serials = column == 0 and len(set(filter(str.isdecimal, cells))) == len(cells)
        has_words = not all(map(resembles_number, cells))
        return counts_rows(cells) or (self.header_is_sure and (are_serials or has_words))

    def _is_wordy(self, column: int) -> bool:
        """Words and perhaps gaps; or an unheaded gap between columns."""
        cells = self.column(column)
        words = {cell for cell in cells if cell.casefold() not in MISSING}
        if not words:
            return not any(cells) and not self.heading(column)
        return not any(map(resembles_number, words))

    def _dullness(self, column: int) -> tuple[bool, ...]:
        """Words make better names than numbers, and any numbers better than row numbers."""
        names = self.column(column)
        return not any(names), all(map(is_number, names)), counts_rows(names)


def usual_mark(delimiter: str) -> str:
    return "," if delimiter == ";" else "."


def parse_table(
    lines: list[Line],
    comments: Sequence[Line] = (),
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,  # whether the first full row is one, if the caller knows
) -> Table:
    delimiter = find_delimiter(lines, delimiter)
    titles, rows, width = _split_off_titles(split_rows(lines, delimiter), header)
    repeated = [title.cells for title in titles]  # where files were joined
    rows = [row for row in rows if row.cells not in repeated]
    while rows and FOOTER.match(rows[-1].cells[0]) and not any(map(is_number, rows[-1].cells[1:])):
        rows.pop()
    if not rows:
        raise titles[-1].line.error("expected a row of numbers below these headings.")
    widest = max(len(row.cells) for row in rows)
    if all(row.width >= widest for row in rows):  # the last columns have gaps
        width = widest
    for row in rows:
        if len(row.cells) > width or row.width < width:
            raise row.line.expected(f"{width} columns, as in the rest of the table")
    rows = [row.padded(width) for row in rows]
    headings = _header(titles, rows, delimiter)
    is_headed = headings and not are_units(headings)
    remark = None if is_headed else commented_header(comments, rows[0], width, delimiter)
    if remark:
        is_sure = delimiter != " " and remark.cells[0] == "#"
    else:
        is_sure = delimiter != " " or (headings is not None and not headings[0])
    table = Table(
        rows=rows,
        header=remark.cells if remark else headings,
        titles=[row.line for row in titles],
        delimiter=delimiter,
        decimal=decimal,
        header_is_sure=is_sure,
    )
    summaries = (row for column in table.name_columns[:2] for row in _summaries(rows, column))
    if summary := next(summaries, None):
        raise summary.line.expected("data", advice="Delete this summary, or put # before it.")
    return table


def _summaries(rows: list[Row], column: int) -> list[Row]:
    """Of the first and the last rows. Where such a name recurs, it is a kind and no summary."""
    names = Counter(row.cells[column] for row in rows)
    ends = [rows[0], *rows[-3:]]
    return [row for row in ends if is_summary(row.cells[column]) and names[row.cells[column]] == 1]


def commented_header(
    comments: Sequence[Line], first: Row, width: int, delimiter: str
) -> Row | None:
    """The last comment above the data, if it has a word for each column: `# x y`, or `#,x,y`."""
    above = [line for line in comments if line.number < first.line.number]
    if not above or above[-1].text.count('"') % 2:
        return None
    line = above[-1]
    for text in line.text.strip().lstrip("# "), line.text.strip():
        cells = split_line(Line(line.path, line.number, text), delimiter)
        cells = [cells[0] or "#", *cells[1:]] if cells else []
        if len(cells) == width and not any(map(resembles_number, cells)):
            return Row(line, cells)
    return None


def check_no_row_is_hidden(comments: Sequence[Line], like: Row, delimiter: str) -> None:
    """Spreadsheets do not quote a name such as `#1 tent`, so its row would pass for a comment."""
    for line in comments:
        name, *cells = QUOTED.sub("text", line.text.strip()).split(delimiter)
        numbers = sum(is_number(cell.strip()) for cell in cells)
        is_row = numbers >= 2 and len(cells) + 1 >= len(like.cells)
        if is_row and re.match(r"#[^\s#]", name) and not is_summary(name[1:]):
            raise line.error(
                f"{name!r} could begin a name or a comment. "
                "Put quotes round a name, or a space after the # of a comment."
            )


def could_be_units(cells: Sequence[str]) -> bool:
    """Words, with perhaps a dash or a `1/s` among them; but no number, and no failed one."""
    others = [cell for cell in cells if not UNIT_WITH_DIGITS.fullmatch(cell)]
    if any(map(resembles_number, others)) or any(map(is_number, cells)):
        return False
    return any(cell.strip("-–") for cell in cells[1:])  # the first may be a name


def _split_off_titles(rows: list[Row], header: bool | None) -> tuple[list[Row], list[Row], int]:
    """The rows above the data, the data, and its number of columns."""
    widths = Counter(len(row.cells) for row in rows if not _is_title(row, width=0))
    width = widths.most_common(1)[0][0] if widths else len(rows[-1].cells)
    for start, row in enumerate(rows[: MAX_TITLE_LINES + 1]):
        if _is_title(row, width) or could_be_units(row.cells):
            continue
        has_header = start > 0 and len(rows[start - 1].cells) >= width
        if not has_header and (_is_header_of_numbers(row, rows) if header is None else header):
            start += 1
        return rows[:start], rows[start:], width
    raise row.line.expected("a row of numbers")


def _is_title(row: Row, width: int) -> bool:
    """Words, perhaps with a number among them. A damaged first row of data must not pass."""
    cells = [cell for cell in row.cells if cell]
    numeric = sum(map(resembles_number, cells))
    if numeric == 0:
        return True
    mostly_words = len(cells) > 2 * numeric and not resembles_number(cells[0])
    is_remark = len(cells) == 2 and (cells[0].endswith(":") or plain(cells[0]) in ("run", "seed"))
    return (mostly_words or is_remark) and len(row.cells) != width


def _is_header_of_numbers(row: Row, rows: list[Row]) -> bool:
    """As pandas writes for unnamed columns, `,0,1`; or one such as `Name,2030,2050`."""
    corner, *others = row.cells
    if not corner:
        return counts_rows(others)
    is_alone = sum(other.cells[0] == corner for other in rows) == 1
    return plain(corner) in NAME_HEADINGS and is_alone and all(map(str.isdecimal, others))


def _header(titles: list[Row], rows: list[Row], delimiter: str) -> list[str] | None:
    width = len(rows[0].cells)
    if len(titles) > 1 and len(titles[-2].cells) >= width and are_units(titles[-1].cells):
        titles = titles[:-1]
    if not titles:
        return None
    headings = titles[-1].cells
    if width > 2 and len(headings) == width - 1 and _has_row_names(titles[-1], rows, delimiter):
        return ["", *headings]
    if delimiter != " " and len(headings) > 1:
        headings = titles[-1].padded(titles[-1].width).cells[:width]  # the rest head empty columns
    return headings if len(headings) == width else None


def _has_row_names(header: Row, rows: list[Row], delimiter: str) -> bool:
    """R and pandas may give row names no heading. Between spaces, they quote or indent."""
    names = [row.cells[0] for row in rows]
    are_serials = len(set(filter(str.isdecimal, names))) == len(names)
    if delimiter == " ":
        return are_serials and (
            rows[0].line.text[0] == '"' or (header.line.text[0] == " " and counts_rows(names))
        )
    return are_serials and header.width == len(header.cells)
