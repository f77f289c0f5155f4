"""Travelling salesperson problems and their tours."""

import re

import numpy as np

from evolab.arrays import Indices
from evolab.io.city_table import parse_city_table, problem_from
from evolab.io.keywords import Outline, check_count, from_zero, is_tsplib, whole_number
from evolab.io.numerals import Cell
from evolab.io.text import FilePath, Line, read_comments, read_lines
from evolab.io.tsplib import parse_tsplib
from evolab.problems.tsp import TSP


def read_tsp(
    path: FilePath,
    *,
    rounded: bool | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> TSP:
    """The problem in a symmetric TSPLIB file, or in a table with a row for each city.

    Edges are whole numbers where TSPLIB says so, and in a table whose name ends in `.tsp`;
    `rounded` overrides both. Columns headed latitude and longitude give great-circle kilometres.
    """
    if rounded not in (None, True, False):
        raise TypeError(f"rounded must be True, False or None, not {rounded!r}.")
    lines = read_lines(path, encoding=encoding, numbers_only=True)
    if is_tsplib(lines):
        return parse_tsplib(lines, rounded, decimal)
    comments = read_comments(path, encoding=encoding)
    table = parse_city_table(lines, comments, delimiter, decimal)
    if any("\ufffd" in text for text in [*(table.names or ()), *(table.header or ())]):
        read_lines(path, encoding=encoding)  # this text matters, so ask for its encoding
    above = [line for line in comments if line.number < table.lines[0].number]
    if rounded is None:
        rounded = lines[0].path.suffix.casefold() == ".tsp"
    return problem_from(table, above, rounded)


def read_tour(path: FilePath, *, encoding: str | None = None) -> Indices:
    """The tour in a TSPLIB tour file or a plain list of city numbers, counting cities from 0."""
    lines = read_lines(path, encoding=encoding, numbers_only=True)
    stated = None
    if is_tsplib(lines):
        file = Outline(lines)
        file.require("TOUR", ["TOUR_SECTION"])
        lines = file.section("TOUR_SECTION")
        stated = file.dimension() if "DIMENSION" in file.settings else None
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
        (line, word.replace("−", "-"))
        for line in lines
        for word in re.findall(r'[^\s,;"\[\]]+', line.text.partition("#")[0])
    ]
    while cells and cells[-1][1].upper() in ("-1", "EOF"):
        cells.pop()
    for line, text in cells:
        if text == "-1":
            raise line.error("expected one tour, but more follows this -1. Keep one in a file.")
    is_closed = len(cells) > 1 and cells[0][1] == cells[-1][1]
    return cells[:-1] if is_closed else cells
