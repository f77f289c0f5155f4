"""Symmetric travelling salesperson problems in Reinelt's TSPLIB format."""

from collections.abc import Callable

import numpy as np

from evolab.arrays import Array, Floats, Indices
from evolab.io.city_table import check_cities
from evolab.io.keywords import Outline, check_count, from_zero, words
from evolab.io.metrics import METRICS
from evolab.io.numerals import parse_numbers
from evolab.io.text import Line
from evolab.problems.tsp import TSP

COORDINATES, WEIGHTS, DISPLAY = "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION"

# Which (row, column) a layout lists. A triangle by columns is the other triangle by rows.
LAYOUTS: dict[str, Callable[[Indices, Indices], Array]] = {
    "FULL_MATRIX": lambda row, column: (row >= 0) & (column >= 0),
    "UPPER_ROW": np.less,
    "LOWER_COL": np.less,
    "LOWER_ROW": np.greater,
    "UPPER_COL": np.greater,
    "UPPER_DIAG_ROW": np.less_equal,
    "LOWER_DIAG_COL": np.less_equal,
    "LOWER_DIAG_ROW": np.greater_equal,
    "UPPER_DIAG_COL": np.greater_equal,
}


def parse_tsplib(lines: list[Line], rounded: bool | None, decimal: str | None) -> TSP:
    file = Outline(lines)
    file.require("TSP", [COORDINATES, WEIGHTS, DISPLAY])
    check_cities(file.setting("DIMENSION")[0], file.dimension())
    kind = file.choice("EDGE_WEIGHT_TYPE", ["EXPLICIT", *METRICS])
    cities = None
    if kind == "EXPLICIT":
        distances = _matrix(file, decimal)
        if COORDINATES in file.sections:
            is_solid = len(words(file.section(COORDINATES)[0])) == 4
            cities = _coordinates(file, COORDINATES, 3 if is_solid else 2, decimal)
    elif WEIGHTS in file.sections:
        raise file.setting(WEIGHTS)[0].error(f"{WEIGHTS} needs the type EXPLICIT, not {kind}.")
    else:
        cities = _coordinates(file, COORDINATES, METRICS[kind].coordinates, decimal)
        if kind == "GEO":
            cities = _decimal_degrees(cities)[:, ::-1]  # longitude is x, as on a map
        distances = METRICS[kind].table(cities, rounded is not False)
    if DISPLAY in file.sections:
        cities = _coordinates(file, DISPLAY, 2, decimal)
    return TSP(cities, distances=distances, rounded=bool(rounded))


def _coordinates(file: Outline, section: str, width: int, decimal: str | None) -> Floats:
    lines = file.section(section)
    rows = [words(line) for line in lines]
    for line, row in zip(lines, rows):
        if len(row) != 1 + width:
            raise line.expected(f"a city's number and {width} coordinates")
    check_count(lines[-1], len(rows), file.dimension(), "cities")
    order = np.argsort(from_zero([row[0] for row in rows]))
    numbers = parse_numbers([cell for row in rows for cell in row[1:]], decimal=decimal)
    return np.array(numbers).reshape(-1, width)[order]


def _decimal_degrees(angles: Floats) -> Floats:
    """TSPLIB writes 38° 24′ as 38.24."""
    degrees = np.trunc(angles)
    return np.asarray(degrees + 5 * (angles - degrees) / 3)


def _matrix(file: Outline, decimal: str | None) -> Floats:
    layout = file.choice("EDGE_WEIGHT_FORMAT", LAYOUTS)
    size = file.dimension()
    lines = file.section(WEIGHTS)
    cells = [cell for line in lines for cell in words(line)]
    weights = np.array(parse_numbers(cells, decimal=decimal))
    listed = LAYOUTS[layout](np.arange(size)[:, None], np.arange(size))
    check_count(lines[-1], len(cells), int(listed.sum()), f"distances in {layout}")
    rows, columns = np.nonzero(listed)
    distances = np.zeros((size, size))
    distances[columns, rows] = weights
    distances[rows, columns] = weights
    negative = (weights < 0) & (rows != columns)
    if negative.any():
        line, text = cells[negative.argmax()]
        raise line.expected("a distance that is zero or more", text)
    one_way = ~np.isclose(distances[columns, rows], weights, 1e-9, 0)
    if one_way.any():
        wrong = one_way.argmax()
        line, text = cells[wrong]
        back = distances[columns[wrong], rows[wrong]]
        raise line.expected(f"{back:g}, as on the way back", text, "The matrix is asymmetric.")
    return distances
