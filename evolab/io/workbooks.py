"""A sheet of an Excel workbook, as the lines that saving it as tab-separated text would give."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

SheetName: TypeAlias = str | int | None
Cells: TypeAlias = list[list[Any]]

MOST_UNPACKED = 200_000_000  # bytes
MOST_CELLS = 2_000_000


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def sheet_as_text(file: Path, data: bytes, sheet: SheetName, decimal: str | None) -> list[str]:
    """A line for each row. In a sheet of one column, each cell is taken to be a line of text."""
    rows = _chosen_sheet(file, data, sheet)
    if all(len(row) <= 1 for row in rows):
        return [_written(row[0], decimal) if row else "" for row in rows]
    return ["\t".join(_quoted(_written(value, decimal)) for value in row) + "\t" for row in rows]


def _chosen_sheet(file: Path, data: bytes, sheet: SheetName) -> Cells:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        try:
            if (
                sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).filelist)
                > MOST_UNPACKED
            ):
                raise _Refusal(f"unpacks to more than the limit of {MOST_UNPACKED // 10**6} MB.")
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=saved)
                for saved in (True, False)
            )
            sheets = {
                one.title: list(_rows(one, formulas[one.title])) for one in _wanted(values, sheet)
            }
            return _the_one_with_numbers(sheets)
        except _Refusal as refusal:
            raise ValueError(f"{file} {refusal}") from None
        except Exception as error:  # zip, XML and openpyxl each have errors of their own
            raise ValueError(f"{file} is a damaged workbook ({error}). Save it again.") from None


class _Refusal(Exception):
    pass


def _wanted(book: Any, sheet: SheetName) -> list[Any]:
    sheets: list[Any] = book.worksheets
    if sheet is None:
        return [one for one in sheets if one.sheet_state == "visible"]
    for position, one in enumerate(sheets):
        if sheet == position or (
            isinstance(sheet, str) and sheet.casefold() == one.title.casefold()
        ):
            return [one]
    raise _Refusal(f"has no sheet {sheet!r}. It has {[one.title for one in sheets]}.")


def _the_one_with_numbers(sheets: dict[str, Cells]) -> Cells:
    """A sheet of notes, or an empty one, is no rival."""
    filled = {name: rows for name, rows in sheets.items() if any(rows)}
    numeric = {
        name: rows
        for name, rows in filled.items()
        if any(sum(bool(re.match(r"-?\d", str(value))) for value in row) > 1 for row in rows)
    }
    rivals = numeric or filled
    if len(rivals) > 1:
        raise _Refusal(f"has data on the sheets {list(rivals)}. Choose one with sheet=.")
    return next(iter(rivals.values()), [[]])


def _rows(values: Any, formulas: Any) -> Iterator[list[Any]]:
    values.reset_dimensions()  # some programs state them wrongly
    formulas.reset_dimensions()
    cells = 0
    for row, as_typed in zip(values.iter_rows(), formulas.iter_rows()):
        cells += max(len(row), 1)
        if cells > MOST_CELLS:
            raise _Refusal(f"has a sheet past the limit of {MOST_CELLS:,} cells.")
        for cell, typed in zip(row, as_typed):
            if typed.data_type == "f" and cell.value is None and cell.data_type == "n":
                raise _Refusal(
                    f"has a formula in {typed.coordinate} of {values.title!r} with no saved value. "
                    "Open it in a spreadsheet program, and save it."
                )
        filled = [column for column, cell in enumerate(row, 1) if cell.value is not None]
        yield [cell.value for cell in row[: max(filled, default=0)]]


def _written(value: Any, decimal: str | None) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace(".", decimal or ".")
    return "" if value is None else str(value)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if re.search(r'[\t\n\r"]', text) else text
