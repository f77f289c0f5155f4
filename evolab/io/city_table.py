"""Plain tables with a row for each city."""

import re
from collections.abc import Sequence

import numpy as np

from evolab.arrays import Floats
from evolab.io.keywords import check_count
from evolab.io.metrics import GLOBE, METRICS
from evolab.io.table import MAX_TITLE_LINES, Table, heading_words, parse_table
from evolab.io.text import Line
from evolab.problems.tsp import MOST_CITIES, TSP

AXES = {
    "longitude": {"lon", "long", "lng", "longitude", "longitud", "längengrad"},
    "latitude": {"lat", "latitude", "latitud", "breitengrad"},
    "x": {"x", "xcoord", "easting"},
    "y": {"y", "ycoord", "northing"},
    "z": {"z", "zcoord"},
}


def check_cities(line: Line, cities: int) -> None:
    if cities < 3:
        raise line.error(f"expected 3 or more cities, but found {cities}.")
    if cities > MOST_CITIES:
        raise line.error(f"{cities:,} cities is past the limit of {MOST_CITIES:,}.")


def parse_city_table(
    lines: list[Line], comments: list[Line], delimiter: str | None, decimal: str | None
) -> Table:
    """The table, which may have its number of cities above it and EOF below."""
    if len(lines) > 1 and lines[-1].text.strip().upper() == "EOF":
        lines = lines[:-1]
    if len(lines) > MOST_CITIES + MAX_TITLE_LINES:
        raise lines[-1].error(f"{len(lines):,} rows is past the limit of {MOST_CITIES:,} cities.")
    stated = re.fullmatch(r"\s*(\d{1,18})\s*", lines[0].text) if len(lines) > 1 else None
    if stated:
        check_cities(lines[0], int(stated[1]))
    table = parse_table(
        lines[1:] if stated else lines, delimiter=delimiter, decimal=decimal, comments=comments
    )
    if stated:
        check_count(lines[-1], len(table.lines), int(stated[1]), "cities")
    check_cities(lines[-1], len(table.lines))
    return table


def problem_from(table: Table, comments: list[Line], rounded: bool) -> TSP:
    numbers = table.numbers
    labels = table.names if any(table.names or ()) else None
    header = table.header or _commented_header(table, comments)
    axes = _axes(table, header)
    if not axes and numbers.shape[1] > 2 and _are_row_numbers(numbers[:, 0]):
        labels = labels or tuple(str(int(number)) for number in numbers[:, 0])
        numbers = numbers[:, 1:]

    if "latitude" in axes and "longitude" in axes:
        cities = numbers[:, [axes["longitude"], axes["latitude"]]]
        _check_degrees(table, cities)
        return TSP(cities, distances=GLOBE.table(cities, rounded), labels=labels)
    for line in [*table.titles, *comments]:
        if not axes and heading_words(line.text) & AXES["latitude"]:
            raise line.expected("a heading for each column, with latitude and longitude among them")
    if "x" in axes and "y" in axes:
        numbers = numbers[:, [axes[axis] for axis in "xyz" if axis in axes]]
    elif axes.keys() & {"latitude", "longitude"}:
        raise table.lines[0].error("expected columns of numbers for both latitude and longitude.")
    elif numbers.shape[1] != 2:
        raise table.lines[0].expected(
            "two coordinates", advice="If there are more columns, head them x, y and perhaps z."
        )
    distances = METRICS["EUC_2D"].table(numbers, rounded)
    return TSP(numbers, distances=distances, labels=labels)


def _commented_header(table: Table, comments: list[Line]) -> Sequence[str]:
    """NumPy and gnuplot write headings as a comment: `# lat lon`."""
    headings = re.findall(r"[^#,;|\s]+", comments[-1].text) if comments else []
    return headings if len(headings) == table.numbers.shape[1] else []


def _axes(table: Table, header: Sequence[str]) -> dict[str, int]:
    """The column of each axis that a heading names."""
    axes: dict[str, int] = {}
    for column, heading in enumerate(header):
        axis = next((axis for axis, names in AXES.items() if names & heading_words(heading)), None)
        if axis in axes:
            raise table.lines[0].error(f"expected one column headed {axis}, but found two.")
        if axis:
            axes[axis] = column
    return axes


def _are_row_numbers(column: Floats) -> bool:
    return np.array_equal(np.sort(column), np.floor(column.min()) + np.arange(len(column)))


def _check_degrees(table: Table, cities: Floats) -> None:
    for line, (longitude, latitude) in zip(table.lines, cities):
        if abs(latitude) > 90 or abs(longitude) > 360:
            raise line.expected("degrees: a latitude within ±90 and a longitude within ±360")
