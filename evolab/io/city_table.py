"""Plain tables with a row for each city."""

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np

from evolab.arrays import Floats
from evolab.io.cells import find_delimiter, split_rows
from evolab.io.degrees import (
    Angle,
    angles_by_their_letters,
    axis_named,
    check_sides_are_known,
    degrees,
    side_columns,
)
from evolab.io.distance_table import named_both_ways, parse_distances, problem_from_distances
from evolab.io.headings import heading_words
from evolab.io.keywords import check_count
from evolab.io.metrics import GLOBE, METRICS
from evolab.io.table import MAX_TITLE_LINES, Table, check_no_row_is_hidden, parse_table
from evolab.io.text import Document, Line
from evolab.problems.tsp import MOST_CITIES, TSP

Columns: TypeAlias = Mapping[str, str | int] | Iterable[str | int] | None

ON_A_PLANE = {
    "x": {"x", "xcoord", "easting"},
    "y": {"y", "ycoord", "northing"},
    "z": {"z", "zcoord"},
}
ON_A_GLOBE = ("longitude", "latitude")  # in this order, so that they are drawn as on a map
ENDS_OF_AN_EDGE = [{"from", "to"}, {"source", "target"}, {"origin", "destination"}]
NAME_THEM = "Say which they are: columns=[x, y] for a plane, or columns={'latitude': ..., 'longitude': ...}."


def check_cities(line: Line, cities: int) -> None:
    if cities < 3:
        raise line.error(f"expected 3 or more cities, but found {cities}.")
    if cities > MOST_CITIES:
        raise line.error(f"{cities:,} cities is past the limit of {MOST_CITIES:,}.")


def parse_cities(
    file: Document, columns: Columns, delimiter: str | None, decimal: str | None, rounded: bool
) -> TSP:
    """The table may have its number of cities above it, and EOF below."""
    lines = file.lines
    if len(lines) > 1 and lines[-1].text.strip().upper() == "EOF":
        lines = lines[:-1]
    if len(lines) > MOST_CITIES + MAX_TITLE_LINES:
        raise lines[-1].error(f"{len(lines):,} rows is past the limit of {MOST_CITIES:,} cities.")
    stated = re.fullmatch(r"\s*(\d{1,18})\s*", lines[0].text) if len(lines) > 1 else None
    if stated:
        check_cities(lines[0], int(stated[1]))
        lines = lines[1:]

    def check_size(cities: int) -> None:
        check_count(lines[-1], cities, int(stated[1]) if stated else cities, "cities")
        check_cities(lines[-1], cities)

    delimiter = find_delimiter(lines, delimiter)
    if columns is None and (matrix := named_both_ways(split_rows(lines, delimiter))):
        header, body = matrix
        check_size(len(body))
        distances = parse_distances(header, body, delimiter, decimal)
        names = [row.cells[0] for row in body]
        return problem_from_distances(distances, [row.line for row in body], names, rounded)
    table = parse_table(lines, file.comments, delimiter=delimiter, decimal=decimal)
    if table.name_columns:
        check_no_row_is_hidden(file.comments, table.rows[0], delimiter)
    check_size(len(table.rows))
    above = [line for line in file.comments if line.number < table.rows[0].line.number]
    axes = _headed_axes(table, above) if columns is None else _chosen_axes(table, columns)
    sides = side_columns(table) if columns is None or "latitude" in axes else {}
    if all(axis in axes for axis in ON_A_GLOBE):
        angles = {axis: Angle([axes[axis]], sides.get(axis)) for axis in ON_A_GLOBE}
        return _on_a_globe(table, angles, rounded)
    if (
        columns is None
        and (not axes or len(sides) == 2)
        and (angles := angles_by_their_letters(table))
    ):
        return _on_a_globe(table, angles, rounded)
    if "x" in axes and "y" in axes:
        chosen = [axes[axis] for axis in "xyz" if axis in axes]
        return _on_a_plane(table.numbers(chosen), _labels(table, chosen), rounded)
    _check_no_degrees(table, axes, above)
    return _without_headings(table, rounded)


def _on_a_globe(table: Table, angles: Mapping[str, Angle], rounded: bool) -> TSP:
    if len(angles) < 2:
        raise table.rows[0].line.error("expected columns for both latitude and longitude.")
    check_sides_are_known(table, angles)
    cities = np.column_stack([degrees(table, axis, angles[axis]) for axis in ON_A_GLOBE])
    used = [column for angle in angles.values() for column in [*angle.columns, angle.side]]
    return TSP(cities, distances=GLOBE.table(cities, rounded), labels=_labels(table, used))


def _on_a_plane(cities: Floats, labels: Sequence[str] | None, rounded: bool) -> TSP:
    return TSP(cities, distances=METRICS["EUC_2D"].table(cities, rounded), labels=labels)


def _without_headings(table: Table, rounded: bool) -> TSP:
    """Two coordinates, perhaps after row numbers; or a square of distances."""
    words = heading_words(" ".join(table.header or ()))
    if any(ends <= words for ends in ENDS_OF_AN_EDGE):
        raise table.rows[0].line.error(
            "expected cities, but found a list of edges. Write the distances as a table, with the "
            "same names across and down."
        )
    columns = table.number_columns
    numbers = table.numbers(columns)
    labels = _labels(table, columns)
    is_square = len(numbers) == len(columns) and not numbers.diagonal().any()
    if is_square and (len(columns) > 3 or np.array_equal(numbers, numbers.T)):
        labels = labels or ([table.heading(column) for column in columns] if table.header else None)
        return problem_from_distances(numbers, [row.line for row in table.rows], labels, rounded)
    if len(columns) > 2 and _are_row_numbers(numbers[:, 0]):
        labels = labels or [str(int(number)) for number in numbers[:, 0]]
        numbers, columns = numbers[:, 1:], columns[1:]
    if len(columns) != 2:
        advice = f"If there are more columns, head them x, y and perhaps z. {NAME_THEM}"
        advice += " A table of distances needs the same names across and down."
        raise table.rows[0].line.expected("two coordinates", advice=advice)
    could_be_degrees = abs(numbers).max() <= 180 and (numbers % 1).any()
    if could_be_degrees and table.header_is_sure and all(map(table.heading, columns)):
        warnings.warn(
            f"{' and '.join(map(table.describe, columns))} are read as x and y on a plane, but "
            f"could be degrees. {NAME_THEM}",
            stacklevel=4,
        )
    return _on_a_plane(numbers, labels, rounded)


def _labels(table: Table, used: Sequence[int | None]) -> list[str] | None:
    names = (table.column(column) for column in table.name_columns if column not in used)
    return next(filter(any, names), None)


def _chosen_axes(table: Table, columns: Columns) -> dict[str, int]:
    if not isinstance(columns, Mapping):
        listed = (
            list(columns) if isinstance(columns, Iterable) and not isinstance(columns, str) else []
        )
        columns = dict(zip("xyz", listed)) if len(listed) <= 3 else {}
    if set(columns) not in ({"x", "y"}, {"x", "y", "z"}, set(ON_A_GLOBE)):
        raise ValueError(f"columns must name two or three coordinates. {NAME_THEM}")
    return {str(axis): table.find(wanted) for axis, wanted in columns.items()}


def _headed_axes(table: Table, comments: list[Line]) -> dict[str, int]:
    """The column of each axis that a heading names."""
    columns = table.number_columns
    headings = [table.heading(column) for column in columns]
    if not table.header and comments:  # as in `# lat lon`, with names left unheaded
        words = re.findall(r"[^#,;|\s]+", comments[-1].text)
        headings = words if len(words) == len(columns) else []
    axes: dict[str, int] = {}
    for column, heading in zip(columns, headings):
        planar = (axis for axis, names in ON_A_PLANE.items() if names & heading_words(heading))
        axis = axis_named(heading) or next(planar, None)
        if axis in axes and side_columns(table):
            return {}  # degrees and minutes have a column each
        if axis in axes:
            advice = (
                "Put degrees and minutes in one cell." if "min" in heading.casefold() else NAME_THEM
            )
            raise table.rows[0].line.error(
                f"expected one column headed {axis}, but found two. {advice}"
            )
        if axis:
            axes[axis] = column
    return axes


def _check_no_degrees(table: Table, axes: Mapping[str, int], comments: list[Line]) -> None:
    """What speaks of latitudes must not be taken for a plane."""
    if axes.keys() & set(ON_A_GLOBE):
        raise table.rows[0].line.error(
            f"expected columns of numbers for both latitude and longitude. {NAME_THEM}"
        )
    for line in [*table.titles, *comments]:
        if "latitude" in map(axis_named, heading_words(line.text)):
            raise line.expected(
                "a heading for each column, with latitude and longitude among them",
                advice=NAME_THEM,
            )


def _are_row_numbers(column: Floats) -> bool:
    return np.array_equal(np.sort(column), np.floor(column.min()) + np.arange(len(column)))
