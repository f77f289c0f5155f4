"""Tables of numbers, as programs, spreadsheets and people write them."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evolab.io.numerals import is_number, parse_numbers
from evolab.io.text import SPREADSHEET_ERROR, Line

MAX_TITLE_LINES = 10
NAME_HEADINGS = {
    "name", "names", "label", "id", "index", "no", "no.", "solution", "point",
    "item", "items", "item name", "product", "city", "city name", "town", "place", "location",
}  # fmt: skip
SUMMARIES = {"total", "totals", "grand total", "sum", "mean", "average"}
MISSING = {"", "-", "?", "na", "n/a", "nan", "null", "none", "inf", "-inf", "+inf", "infinity"}
STARTS_AS_NUMBER = re.compile(r"[-+−–(.,'$€£¥\ufffd\s]*\d")
QUOTED = re.compile(r'"[^"]*"')
WORD = re.compile(r'"[^"]*"|[^ \t]+')


@dataclass(frozen=True)
class Table:
    """Columns of numbers, and whatever described them."""

    numbers: NDArray[np.float64]
    header: tuple[str, ...] | None  # in lower case, one per column of numbers
    names: tuple[str, ...] | None  # one per row, as written
    lines: tuple[Line, ...]  # where each row came from
    titles: tuple[Line, ...]  # the lines above the first row, including the header


@dataclass(frozen=True, slots=True)
class Row:
    line: Line
    cells: list[str]


def parse_table(
    lines: list[Line],
    *,
    delimiter: str | None = None,
    decimal: str | None = None,
    comments: Sequence[Line] = (),
) -> Table:
    """A table from optional titles, an optional header, and rows of numbers and names."""
    delimiter = find_delimiter(lines, delimiter)
    titles, rows, width = _split_off_titles(split_rows(lines, delimiter))
    header = _header(titles, rows, width, delimiter)
    rows = [row for row in rows if not titles or row.cells != titles[-1].cells]  # joined files
    for row in rows:
        if len(row.cells) != width:
            raise row.line.expected(f"{width} columns, as in the rest of the table")

    named = _name_columns(header, rows, delimiter)
    if any(is_summary(rows[-1].cells[column]) for column in named):
        raise rows[-1].line.expected("data", advice="Delete this summary, or put # before it.")
    if named:
        check_no_row_is_hidden(comments, rows[0], delimiter)
    # Words make better names than numbers, and any numbers better than row numbers.
    named.sort(key=lambda column: _dullness([row.cells[column] for row in rows]))
    columns = [column for column in range(width) if column not in named]
    cells = [(row.line, row.cells[column]) for row in rows for column in columns]
    numbers = parse_numbers(cells, decimal=decimal, usual="," if delimiter == ";" else ".")
    return Table(
        numbers=np.array(numbers).reshape(len(rows), len(columns)),
        header=tuple(header[column] for column in columns) if header else None,
        names=tuple(row.cells[named[0]] for row in rows) if named else None,
        lines=tuple(row.line for row in rows),
        titles=tuple(row.line for row in titles),
    )


def split_rows(lines: list[Line], delimiter: str) -> list[Row]:
    return _without_margins([Row(line, _split(line, delimiter)) for line in lines])


def heading_words(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", text).casefold()))


def is_summary(name: str) -> bool:
    return name.casefold().rstrip(":") in SUMMARIES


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


def find_delimiter(lines: list[Line], given: str | None) -> str:
    """What separates the cells of most rows; a space stands for any run of spaces and tabs."""
    if given is not None:
        if not isinstance(given, str) or len(given) != 1:
            raise ValueError(f"delimiter must be one character, such as ';', not {given!r}.")
        return given
    texts = [QUOTED.sub("0", line.text).strip() for line in lines[:200]]
    votes = Counter(_delimiter_of(text) for text in reversed(texts) if re.search(r"\d", text))
    if not votes:
        return _delimiter_of(texts[-1])
    winner = votes.most_common(1)[0][0]  # a tie goes to the later lines, which are not titles
    if winner == "\t" and any(_are_spaced_numbers(text) for text in texts):
        return " "  # typed by hand, with tabs on some lines and spaces on others
    return winner


def _delimiter_of(text: str) -> str:
    for delimiter in ";\t|":
        if delimiter in text:
            return delimiter
    words = text.split(" # ")[0].split()
    commas_are_decimal = len(words) > 1 and all(
        is_number(word) and word.strip(",") == word for word in words if "," in word
    )
    return "," if "," in text and not commas_are_decimal else " "


def _are_spaced_numbers(text: str) -> bool:
    return "\t" not in text and " " in text and all(map(is_number, text.split()))


def _split(line: Line, delimiter: str) -> list[str]:
    if delimiter == " ":
        words = WORD.findall(re.split(r"\s#\s", line.text)[0])
        return [word.strip('"').strip() for word in words]
    if any(cell.lstrip().startswith('"') for cell in QUOTED.sub("", line.text).split(delimiter)):
        raise line.expected("a closing quote", advice="Remove any line break inside a cell.")
    try:
        cells = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        raise line.expected("a row of a table") from None
    return [cell.strip() for cell in cells]


def _without_margins(rows: list[Row]) -> list[Row]:
    """Drop the empty cells that spreadsheets leave to the left and right of a table."""
    rows = [row for row in rows if any(row.cells)] or [Row(rows[0].line, [rows[0].line.text])]
    filled = [[column for column, cell in enumerate(row.cells) if cell] for row in rows]
    left = min(columns[0] for columns in filled)
    return [Row(row.line, row.cells[left : columns[-1] + 1]) for row, columns in zip(rows, filled)]


def _split_off_titles(rows: list[Row]) -> tuple[list[Row], list[Row], int]:
    """The rows above the data, the data, and its number of columns."""
    widths = Counter(len(row.cells) for row in rows if not _is_title(row, width=0))
    width = widths.most_common(1)[0][0] if widths else len(rows[-1].cells)
    for start, row in enumerate(rows[: MAX_TITLE_LINES + 1]):
        if not _is_title(row, width):
            return rows[:start], rows[start:], width
    raise row.line.expected("a row of numbers")


def _is_title(row: Row, width: int) -> bool:
    """Words, perhaps with a number among them. A damaged first row of data must not pass."""
    cells = [cell for cell in row.cells if cell]
    numeric = sum(map(resembles_number, cells))
    if numeric == 0:
        return True
    mostly_words = len(cells) > 2 * numeric and not resembles_number(cells[0])
    return mostly_words and len(row.cells) != width


def _header(titles: list[Row], rows: list[Row], width: int, delimiter: str) -> list[str] | None:
    if not titles:
        return None
    headings = [cell.casefold() for cell in titles[-1].cells]
    numbered = counts_rows([row.cells[0] for row in rows])
    if width > 2 and len(headings) == width - 1 and numbered and '"' in rows[0].line.text:
        return ["", *headings]  # R quotes its row numbers and gives them no heading
    if delimiter != " ":
        headings = headings[:width]  # the rest head empty columns
    return headings if len(headings) == width else None


def _name_columns(header: list[str] | None, rows: list[Row], delimiter: str) -> list[int]:
    """The columns that are headed as names, then those that hold nothing but words."""
    headed, wordy = [], []
    for column, cells in enumerate(zip(*(row.cells for row in rows))):
        heading = header[column] if header else None
        says_names = heading in NAME_HEADINGS or (column == 0 and heading in ("", "unnamed: 0"))
        # Between spaces a title such as "Solution set A" looks like a header, so ask for more.
        if says_names and (delimiter != " " or counts_rows(cells)):
            headed.append(column)
        elif not any(map(resembles_number, cells)):
            wordy.append(column)
    return headed + wordy


def _dullness(names: Sequence[str]) -> tuple[bool, bool]:
    return all(map(is_number, names)), counts_rows(names)


def counts_rows(cells: Sequence[str]) -> bool:
    return any(all(cell == str(n) for n, cell in enumerate(cells, first)) for first in (0, 1))


def resembles_number(cell: str) -> bool:
    """A number or a failed one, such as `12 kg`, `$5` or `NaN`: never to be skipped as a word."""
    return bool(
        STARTS_AS_NUMBER.match(cell) or cell.casefold() in MISSING or SPREADSHEET_ERROR.match(cell)
    )
