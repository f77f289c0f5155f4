"""Spreadsheets with a row for each knapsack item."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from evolab.io.cells import Row, counts_rows, find_delimiter, resembles_number, split_rows
from evolab.io.headings import are_units, heading_words, is_summary, plain, says_names, says_serial
from evolab.io.numerals import Cell, is_number, parse_numbers
from evolab.io.table import (
    MAX_TITLE_LINES,
    check_no_row_is_hidden,
    commented_header,
    could_be_units,
    usual_mark,
)
from evolab.io.text import Line
from evolab.problems import Knapsack

Headings = str | Sequence[str] | None

MAX_ENTRIES = 250_000  # knapsacks × items
USUAL_WORDS = {
    "profits": {"profit", "value", "benefit", "utility"},
    "weights": {"weight", "volume", "size", "mass"},
}
SERIAL_HEADINGS = {"id", "index", "no", "no.", "unnamed: 0"}
CAPACITY = re.compile(
    r"(?:(?:knapsack |bag )?capacit(?:y|ies)|max(?:imum|\.)? weight|weight limit)"
    r"\s*(?:\(.*\))?\s*(?:[:=]\s*(.*))?",
    re.IGNORECASE,
)
NAME_THEM = "Say which columns to use, with profits=[...] and weights=[...]."
LAYOUT = """A table of items works, with a column for each profit and each weight:
    name,value,weight
    tent,9,4
    stove,5,2
    capacity,,5"""


def parse_item_table(
    lines: list[Line],
    comments: list[Line],
    *,
    capacities: ArrayLike | None,
    profits: Headings,
    weights: Headings,
    delimiter: str | None,
    decimal: str | None,
) -> Knapsack:
    asked = {
        "profits": _as_headings("profits", profits),
        "weights": _as_headings("weights", weights),
    }
    if len(lines) > MAX_ENTRIES + MAX_TITLE_LINES:
        raise lines[-1].error(f"{len(lines):,} rows is past the limit of {MAX_ENTRIES:,} items.")
    delimiter = find_delimiter(lines, delimiter)
    rows = split_rows(lines, delimiter)
    remark = commented_header(comments, rows[0], len(rows[0].cells), delimiter)
    header = _find_header(rows, remark, [*asked["profits"], *asked["weights"]])
    gains, loads = (_columns(header, role, asked) for role in USUAL_WORDS)
    items = _items(rows, header)
    under_headings = [items[0].cells[column] for column in gains + loads]
    if len(items) > 1 and could_be_units(["", *under_headings]) and are_units(under_headings):
        items = items[1:]
    check_no_row_is_hidden(comments, items[0], delimiter)
    check_size(items[-1].line, max(len(gains), len(loads)), len(items))
    labels = _labels(header, items, used=gains + loads, all_chosen=all(asked.values()))

    cells = [(row.line, row.cells[column]) for column in gains + loads for row in items]
    limits = _capacities(rows, header, gains, loads) if capacities is None else []
    numbers = parse_numbers(cells + limits, decimal=decimal, usual=usual_mark(delimiter))
    first_weight = len(gains) * len(items)
    check_not_negative((cells + limits)[first_weight:], numbers[first_weight:])
    if capacities is None:
        capacities = numbers[len(cells) :]
    elif np.size(capacities) != len(loads):
        raise ValueError(
            f"capacities must have one number for each of {_listed(header, loads)}, "
            f"not {capacities!r}."
        )
    table = np.reshape(numbers[: len(cells)], (-1, len(items)))
    return Knapsack(
        table[: len(gains)],
        table[len(gains) :],
        capacities,
        labels=labels,
        objective_names=[header.cells[column] for column in gains],
    )


def check_size(line: Line, knapsacks: int, items: int) -> None:
    if knapsacks == 0 or items == 0:
        raise line.expected("at least one knapsack and one item")
    if knapsacks * items > MAX_ENTRIES:
        raise line.error(
            f"{knapsacks:,} knapsacks × {items:,} items is past the limit of {MAX_ENTRIES:,}."
        )


def check_not_negative(cells: Sequence[Cell], numbers: Sequence[float]) -> None:
    for (line, text), number in zip(cells, numbers):
        if number < 0:
            raise line.expected("a number that is zero or more", text)


def _as_headings(option: str, given: Headings) -> list[str]:
    if given is None:
        return []
    headings = [given] if isinstance(given, str) else given
    if not (
        isinstance(headings, Sequence) and headings and all(isinstance(h, str) for h in headings)
    ):
        raise TypeError(f"{option} must be a column's heading, or a list of them, not {given!r}.")
    return list(headings)


def _listed(header: Row, columns: Sequence[int]) -> str:
    return ", ".join(repr(header.cells[column]) for column in columns)


def _usual_role(heading: str) -> str | None:
    """Whether a heading speaks of profits or weights. "Value per weight" is neither."""
    words = {word.removesuffix("s") for word in heading_words(heading)}
    roles = [role for role, usual in USUAL_WORDS.items() if usual & words]
    return (
        roles[0]
        if len(roles) == 1 and not words & {"per", "ratio", "density", "cumulative"}
        else None
    )


def _find_header(rows: list[Row], remark: Row | None, asked: list[str]) -> Row:
    """Of the first rows, the one with most known headings. A lone one may be an item's name."""
    wanted = set(map(plain, asked))

    def likeness(row: Row) -> tuple[int, int]:
        known = sum(plain(cell) in wanted or bool(_usual_role(cell)) for cell in row.cells)
        return max(known, 1), sum(not resembles_number(cell) for cell in row.cells)

    header = max(rows[: MAX_TITLE_LINES + 1], key=likeness)
    return remark if remark and likeness(header)[0] < 2 <= likeness(remark)[0] else header


def _columns(header: Row, role: str, asked: dict[str, list[str]]) -> list[int]:
    """The columns of profits or of weights: those asked for, or else those headed as usual."""
    headings = [plain(cell) for cell in header.cells]
    for heading in asked[role]:
        if headings.count(plain(heading)) != 1:
            raise header.line.expected(f"one column headed {heading!r}")
    taken = {plain(heading) for named in asked.values() for heading in named}
    columns = [headings.index(plain(heading)) for heading in asked[role]] or [
        column
        for column, cell in enumerate(header.cells)
        if _usual_role(cell) == role and headings[column] not in taken
    ]
    if not columns:
        usual = " or ".join(sorted(USUAL_WORDS[role]))
        raise header.line.expected(f"a column headed {usual}", advice=f"{NAME_THEM} {LAYOUT}")
    if len({headings[column] for column in columns}) < len(columns):
        raise header.line.expected(f"a different heading for each column of {role}")
    return columns


def _items(rows: list[Row], header: Row) -> list[Row]:
    """The rows of items, each as wide as the header."""
    items = []
    width = len(header.cells)
    for row in rows:
        if row.cells == header.cells or _is_capacity(row):
            continue
        if row.line.number < header.line.number:
            if sum(map(is_number, row.cells)) > 1 and len(row.cells) == width:
                raise row.line.expected("the headings above every item")
        elif len(row.cells) > width:
            raise row.line.expected(
                f"{width} columns, as there are headings",
                advice="Head every column, and put quotes round a name with a comma in it.",
            )
        elif is_summary(next(filter(None, row.cells))):
            raise row.line.expected("an item", advice="Delete this summary, or put # before it.")
        else:
            items.append(row.padded(width))
    if not items:
        raise header.line.error("expected a row for each item below these headings.")
    return items


def _labels(header: Row, items: list[Row], used: list[int], all_chosen: bool) -> list[str] | None:
    """The best column of names. Other numbers are left out only if the caller chose the columns."""
    named, wordy, serial = [], [], []
    for column, heading in enumerate(map(plain, header.cells)):
        cells = [row.cells[column] for row in items]
        filled = [cell for cell in cells if cell.strip("-")]
        if column in used or not filled:
            continue
        as_written = header.cells[column]
        naming = says_names(as_written) or "name" in heading_words(heading)
        numbering = naming or not heading or says_serial(as_written)
        is_id = "id" in heading_words(as_written) or heading in SERIAL_HEADINGS
        if is_id or (numbering and counts_rows(cells)):
            serial.append(cells)
        elif naming:
            named.append(cells)
        elif 2 * sum(map(resembles_number, filled)) < len(filled):
            wordy.append(cells)
        elif not all_chosen:
            raise header.line.error(
                f"column {column + 1}, {header.cells[column]!r}, holds numbers that could be profits "
                f"or weights. {NAME_THEM} If it holds names, head it 'name'."
            )
    return next(iter(named + wordy + serial), None)


def _is_capacity(row: Row) -> bool:
    return any(map(CAPACITY.fullmatch, row.cells))


def _capacities(rows: list[Row], header: Row, gains: list[int], loads: list[int]) -> list[Cell]:
    """The capacity row's cells: one under each weight, or a lone number anywhere in it."""
    found = [row for row in rows if row.cells != header.cells and _is_capacity(row)]
    if not found:
        raise rows[-1].line.error(
            f"expected a capacity for {_listed(header, loads)}, but the file ends without one. "
            "Add a row named capacity, or pass capacities=[...]."
        )
    if len(found) > 1:
        raise found[1].line.expected("only one row named capacity")
    line = found[0].line
    cells = [(name[1] or "") if (name := CAPACITY.fullmatch(c)) else c for c in found[0].cells]
    cells += [""] * (len(header.cells) - len(cells))
    if all(cells[c] for c in loads) and all(
        cells[c] in ("", "-", "0") for c in gains if c not in loads
    ):
        return [(line, cells[column]) for column in loads]
    filled = [cell for cell in cells if cell]
    weighty = [cell for cell in header.cells if _usual_role(cell) == "weights"]
    if len(filled) == len(loads) == 1 and len(weighty) <= 1:
        return [(line, filled[0])]
    raise line.expected(
        f"a capacity under each of {_listed(header, loads)}, and none under a profit"
    )
