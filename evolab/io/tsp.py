"""Travelling salesperson problems and their tours."""

import re

import numpy as np

from evolab.arrays import Indices
from evolab.io.cells import as_whole
from evolab.io.city_table import Columns, parse_cities
from evolab.io.keywords import Outline, check_count, from_zero, is_tsplib, whole_number
from evolab.io.numerals import Cell
from evolab.io.text import FilePath, Line, read_file
from evolab.io.tsplib import parse_tsplib
from evolab.io.workbooks import SheetName
from evolab.problems.tsp import TSP

DECORATION = re.compile(r"#.*|-+>|→|^\s*(tour|route)\s*[:=]", re.IGNORECASE)


def read_tsp(
    path: FilePath,
    *,
    rounded: bool | None = None,
    columns: Columns = None,
    sheet: SheetName = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> TSP:
    """The problem in a symmetric TSPLIB file, or in a table of cities or of distances.

    Edges are whole numbers where TSPLIB says so, and in a table whose name ends in `.tsp`;
    `rounded` overrides both. Columns headed latitude and longitude give great-circle kilometres.
    Where the headings do not tell, give `columns=[x, y]` or `{"latitude": ..., "longitude": ...}`.
    """
    if rounded not in (None, True, False):
        raise TypeError(f"rounded must be True, False or None, not {rounded!r}.")
    file = read_file(path, encoding=encoding, sheet=sheet, decimal=decimal)
    if is_tsplib(file.lines):
        if columns is not None:
            raise file.lines[0].error("columns= is for a table, and this is a TSPLIB file.")
        return parse_tsplib(file.lines, rounded, decimal)
    if rounded is None:
        rounded = file.lines[0].path.suffix.casefold() == ".tsp"
    problem = parse_cities(file, columns, delimiter, decimal, rounded)
    file.vouch_for(problem.labels or ())
    return problem


def read_tour(path: FilePath, *, sheet: SheetName = None, encoding: str | None = None) -> Indices:
    """The tour in a TSPLIB tour file or a plain list of city numbers, counting cities from 0."""
    lines = read_file(path, encoding=encoding, sheet=sheet).lines
    stated = None
    if is_tsplib(lines):
        file = Outline(lines)
        file.require("TOUR", ["TOUR_SECTION"])
        lines = file.section("TOUR_SECTION")
        stated = file.dimension() if "DIMENSION" in file.settings else None
    elif len(lines) > 1 and not re.search(r"\d", lines[0].text):
        lines = lines[1:]  # a heading
    elif len(lines) > 1 and len(_one_tour(lines[:1])) == 1 < len(lines[1].text.split()):
        count = len(_one_tour(lines[1:]))  # Concorde writes it above the tour
        lines = lines[1:] if lines[0].text.strip() == str(count) else lines
    cells = _one_tour(lines)
    if stated is not None:
        check_count(lines[-1], len(cells), stated, "cities")
    if len(cells) < 3:
        raise lines[-1].expected("a tour of 3 or more cities")
    lowest = min(whole_number(line, text, "a city's number") for line, text in cells)
    # Without a DIMENSION, a tour that starts above 1 has more likely lost a city.
    return np.array(from_zero(cells, lowest if stated else min(lowest, 1)), dtype=np.intp)


def _one_tour(lines: list[Line]) -> list[Cell]:
    """The cities before the closing -1, without a final return to the first."""
    cells = [
        (line, as_whole(word.replace("−", "-")))
        for line in lines
        for word in re.findall(r'[^\s,;"\[\]]+', DECORATION.sub(" ", line.text))
    ]
    while cells and cells[-1][1].upper() in ("-1", "EOF"):
        cells.pop()
    for line, text in cells:
        if text == "-1":
            raise line.error("expected one tour, but more follows this -1. Keep one in a file.")
    is_closed = len(cells) > 1 and cells[0][1] == cells[-1][1]
    return cells[:-1] if is_closed else cells
