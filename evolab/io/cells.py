"""From lines to rows of cells: finding the delimiter, and telling numbers from words."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from evolab.io.numerals import is_number
from evolab.io.text import SPREADSHEET_ERROR, Line

MISSING = {"", "-", "?", "na", "n/a", "nan", "null", "none", "inf", "-inf", "+inf", "infinity"}
STARTS_AS_NUMBER = re.compile(
    r"(?!\.\.\.)(USD|EUR|GBP|CHF|JPY|CNY|INR|[A-Z]{1,2}\$|np\.\w+\(|tensor\()?[-+−–(\[.,'$€£¥₹~≈<>≤≥\ufffd\s]*\d"
    r"|[NSEW] ?\d+[.,°]"
)
LIST = re.compile(r"\[.*\d[ ,]+-?\d.*\]", re.DOTALL)  # such as a solution beside its objectives
ZERO_FRACTION = re.compile(r"\d\.\d*0e\+\d+|\d+\.0+")
QUOTED = re.compile(r'(?<![\w\x27])"(?:[^"]|"")*"')  # not the mark for inches or seconds
WORD = re.compile(r'"[^"]*"|[^ \t]+')


@dataclass(frozen=True, slots=True)
class Row:
    line: Line
    cells: list[str]  # up to the last that is filled
    width: int = 0  # with the empty ones that were written after it

    def padded(self, width: int) -> "Row":
        return Row(self.line, self.cells + [""] * (width - len(self.cells)), self.width)


def split_rows(lines: list[Line], delimiter: str) -> list[Row]:
    """Without the empty cells that spreadsheets leave to the left and right of a table."""
    split = [(line, cells) for line in lines if any(cells := split_line(line, delimiter))]
    split = split[:1] + [row for above, row in pairwise(split) if not _is_rule(row[1], above[1])]
    split = split or [(lines[0], [lines[0].text])]
    filled = [[column for column, cell in enumerate(cells) if cell] for _, cells in split]
    left = min(columns[0] for columns in filled)
    right = max(columns[-1] for columns in filled) + 1
    return [
        Row(line, cells[left : columns[-1] + 1], (right if line.delimiter else len(cells)) - left)
        for (line, cells), columns in zip(split, filled)
    ]


def _is_rule(cells: list[str], above: list[str]) -> bool:
    """Dashes under the headings, for a line or for units that there are none of."""
    return not "".join(cells).strip("-–:") and not any(map(is_number, above))


def find_delimiter(lines: list[Line], given: str | None) -> str:
    """What separates the cells of most rows; a space stands for any run of spaces and tabs."""
    if given is not None:
        if not isinstance(given, str) or len(given) != 1:
            raise ValueError(f"delimiter must be one character, such as ';', not {given!r}.")
        return lines[0].delimiter or given
    if lines[0].delimiter:
        return lines[0].delimiter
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


def split_line(line: Line, delimiter: str) -> list[str]:
    if delimiter == " ":
        words = WORD.findall(re.split(r"\s#\s", line.text)[0])
        return [word.strip('"').strip() for word in words]
    if any(cell.lstrip().startswith('"') for cell in QUOTED.sub("", line.text).split(delimiter)):
        raise line.expected("a closing quote", advice="Inside a cell, write a quote twice.")
    try:
        cells = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        raise line.expected("a row of a table") from None
    return [cell.strip() for cell in cells]


def counts_rows(cells: Sequence[str]) -> bool:
    return any(all(cell == str(n) for n, cell in enumerate(cells, first)) for first in (0, 1))


def as_whole(cell: str) -> str:
    """NumPy writes the number 3 as 3.000000000000000000e+00."""
    return f"{float(cell):.15g}" if ZERO_FRACTION.fullmatch(cell) else cell


def resembles_number(cell: str) -> bool:
    """A number or a failed one, such as `12 kg`, `$5` or `NaN`: never to be skipped as a word."""
    return bool(
        (STARTS_AS_NUMBER.match(cell) and not LIST.fullmatch(cell))
        or cell.casefold() in MISSING
        or SPREADSHEET_ERROR.match(cell)
    )
