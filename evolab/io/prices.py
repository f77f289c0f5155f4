"""Tables of prices: a row for each date, and a column for each asset."""

from collections.abc import Iterable

import numpy as np

from evolab.arrays import Floats
from evolab.io.cells import MISSING, counts_rows
from evolab.io.numerals import is_number
from evolab.io.table import Table, parse_table
from evolab.io.text import FilePath, read_file
from evolab.io.workbooks import SheetName
from evolab.problems.prices import DATE_HEADINGS, oldest_first, readings_of

ONE_ASSET = {"open", "high", "low", "close"}


def read_prices(
    path: FilePath,
    *,
    columns: Iterable[str | int] | None = None,
    sheet: SheetName = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> dict[str, Floats]:
    """Each asset's prices by name, oldest first, with NaN for a gap. For `Portfolio.from_prices`."""
    file = read_file(path, encoding=encoding, sheet=sheet, decimal=decimal)
    table = parse_table(file.lines, file.comments, delimiter=delimiter, decimal=decimal)
    first_line = table.rows[0].line
    dated = [k for k in range(table.width) if _holds_dates(table, k)]
    if columns is not None:
        chosen = list(map(table.find, [columns] if isinstance(columns, str | int) else columns))
    else:
        chosen = [k for k in table.number_columns if k not in dated and not _counts(table, k)]
    names = [table.heading(k) or f"asset {number}" for number, k in enumerate(chosen, 1)]
    if not names or len(set(names)) < len(names):
        raise first_line.expected("a column of prices for each asset, each with its own heading")
    if {name.casefold() for name in names} >= ONE_ASSET:
        raise first_line.error("these are one asset's prices. Put each asset's closes in a column.")
    file.vouch_for(names)
    cells = [(row.line, row.cells[k]) for row in table.rows for k in chosen]
    present = [text.casefold() not in MISSING for _, text in cells]
    prices = np.full(len(cells), np.nan)
    prices[present] = table.parsed([cell for cell, is_there in zip(cells, present) if is_there])
    try:
        order = oldest_first(table.column(dated[0])) if dated else slice(None)
    except ValueError as error:
        raise first_line.error(str(error)) from None
    return dict(zip(names, prices.reshape(-1, len(names))[order].T))


def _holds_dates(table: Table, column: int) -> bool:
    cells = table.column(column)
    if table.heading(column).casefold() in DATE_HEADINGS:
        return not counts_rows(cells) or len(cells[0]) == 4
    return not all(map(is_number, cells)) and bool(readings_of(cells))


def _counts(table: Table, column: int) -> bool:
    """Rows or periods, numbered from 0 or 1."""
    is_period = table.heading(column).casefold() in DATE_HEADINGS
    return (is_period or column == 0) and counts_rows(table.column(column))
