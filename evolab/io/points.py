"""Sets of points in objective space, such as published reference fronts."""

import re
import warnings
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from evolab.io.cells import counts_rows, resembles_number
from evolab.io.headings import heading_words, says_serial
from evolab.io.numerals import is_number
from evolab.io.table import Table, parse_table
from evolab.io.text import FilePath, read_file
from evolab.io.workbooks import SheetName
from evolab.options import one_of

STATED_LENGTH = re.compile(r"length of the list\s*=\s*(\d{1,18})", re.IGNORECASE)
OBJECTIVE = re.compile(
    r"(f|y|obj|objectives?|fitness|values?)[ _]?(\d*|\[\d+\])(_.+|\(x\))?", re.IGNORECASE
)
NO_OBJECTIVE = re.compile(
    r"(x|var|variable|g|cv)[ _]?(\d*|\[\d+\])|feasible|crowding.*|timestamp", re.IGNORECASE
)
MEASURES = {
    "cost", "price", "profit", "value", "time", "hours", "weight", "mass", "risk", "error", "loss",
    "distance", "length", "size", "energy", "quality", "score", "n", "count", "of",
}  # fmt: skip


def read_points(
    path: FilePath,
    *,
    columns: Iterable[str | int] | None = None,
    header: bool | None = None,
    sheet: SheetName = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> NDArray[np.float64]:
    """The points in a text file or workbook: a row per point and a column per objective.

    Sets separated by blank lines are joined. Titles, a header, # comments and columns of names or
    row numbers are left out. The options are found from the file; an error asks for one if it is
    unclear. `columns` are headings, or positions from 0, and `header` says whether a first row of
    numbers is one.
    """
    one_of("header", header, [None, True, False])
    file = read_file(path, encoding=encoding, sheet=sheet, decimal=decimal)
    table = parse_table(
        file.lines, file.comments, delimiter=delimiter, decimal=decimal, header=header
    )
    if columns is None:
        chosen = _objective_columns(table)
    else:
        chosen = list(map(table.find, [columns] if isinstance(columns, str | int) else columns))
    points = table.numbers(chosen)
    if len(chosen) < 2:
        raise table.rows[0].line.expected("a point with two or more objectives")
    for title in table.titles:
        if (stated := STATED_LENGTH.search(title.text)) and int(stated[1]) != len(points):
            raise table.rows[-1].line.error(
                f"expected {stated[1]} points, as line {title.number} says, but found {len(points)}."
            )
    if header is None and (other_reading := _first_row_could_be(table)):
        warnings.warn(
            f"{table.rows[0].line.path} begins with {table.rows[0].line.text.strip()!r}, which is "
            f"read as a point, but could be {other_reading}. Say which, with "
            "header=False or header=True.",
            stacklevel=2,
        )
    return points


def _objective_columns(table: Table) -> list[int]:
    """All that hold numbers, unless one of them is probably something else."""
    columns = table.number_columns
    named = [column for column in columns if OBJECTIVE.fullmatch(table.heading(column))]
    doubts = {column: doubt for column in columns if (doubt := _doubt_about(table, column))}
    likely = named if len(named) > 1 else [column for column in columns if column not in doubts]
    example = [table.heading(k) or k for k in likely if any(map(is_number, table.column(k)))]
    advice = f"Say which are the objectives, as in columns={example}."
    if doubts:
        column, doubt = next(iter(doubts.items()))
        raise table.rows[0].line.error(f"{table.describe(column)} {doubt}. {advice}")
    others = [column for column in columns if NO_OBJECTIVE.fullmatch(table.heading(column))]
    if len(named) > 1 and others:
        warnings.warn(
            f"{table.describe(others[0])} is read as an objective, but does not look like one. {advice}",
            stacklevel=3,
        )
    return columns


def _doubt_about(table: Table, column: int) -> str | None:
    heading = table.heading(column)
    cells = table.column(column)
    if heading.startswith("params_") and any(one.startswith("value") for one in table.header or ()):
        return "holds a parameter, as in Optuna's table of trials"
    if heading and not any(map(is_number, cells)) and any(map(resembles_number, cells)):
        return f"should hold numbers, but has {cells[0]!r}" if cells[0] else None
    if table.header_is_sure and says_serial(heading) and all(map(str.isdecimal, cells)):
        return "could be an objective, or only tell the rows apart"
    is_measure = OBJECTIVE.fullmatch(heading) or heading_words(heading) & MEASURES
    columns = table.number_columns
    could_go = column == columns[0] and len(columns) > 2 and len(cells) > 2
    if could_go and not is_measure and counts_rows(cells):
        return "could be an objective, or only count the rows"
    return None


def _first_row_could_be(table: Table) -> str | None:
    first = [] if table.header else table.rows[0].cells
    is_published_front = table.delimiter in " \t" and not table.rows[0].line.delimiter
    if not is_published_front and first == [str(column) for column in range(table.width)]:
        return "pandas' headings for unnamed columns"
    if len(table.rows) > 3 and first == [str(len(table.rows) - 1), "2"]:
        return "the numbers of rows and columns"
    return None
