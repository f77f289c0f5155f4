"""Latitudes and longitudes as people write them: -12.05, 12.05 S, S12.05 or 12°3′S."""

import re
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from evolab.arrays import Floats
from evolab.io.cells import counts_rows
from evolab.io.headings import heading_words, words_in
from evolab.io.table import Table

HEADINGS = {
    "latitude": {
        "lat", "intptlat", "latitude", "latitud", "breite", "breitengrad", "breedtegraad",
        "szerokość", "enlem", "широта", "纬度", "緯度", "위도",
    },
    "longitude": {
        "lon", "intptlon", "intptlong", "long", "lng", "longitude", "longitud", "länge", "längengrad",
        "lengtegraad", "długość", "boylam", "долгота", "经度", "經度", "経度", "경도",
    },
}  # fmt: skip
NORTH = ["n", "north", "nord", "norte", "noord", "nb", "с.ш"]
SOUTH = ["s", "south", "süd", "sud", "sur", "sul", "zuid", "zb", "ю.ш"]
EAST = ["e", "east", "ost", "est", "este", "leste", "oost", "ol", "в.д"]
WEST = ["w", "west", "ouest", "oeste", "ovest", "wl", "з.д"]
SIGNS = {
    "latitude": dict.fromkeys(NORTH, 1) | dict.fromkeys(SOUTH, -1),
    "longitude": dict.fromkeys(EAST, 1) | dict.fromkeys(WEST, -1) | {"o": 0},  # Ost, or Oeste
}
LIMITS = {"latitude": 90, "longitude": 360}
ABOUT_HEMISPHERES = re.compile(r"$|.*(hemi|dir|ref|card|lat|lon)|n.?s$|e.?w$", re.IGNORECASE)
SIDE = r"north|south|east|west|[NSEWO]"
ANGLE = re.compile(
    rf"(?P<before>{SIDE})?\s*(?P<size>[-+−]?[\d.,][\d.,\s°º:'′’\"″”]*?)\s*(?P<after>{SIDE})?",
    re.IGNORECASE,
)


class Angle(NamedTuple):
    """Where a table keeps one of the two."""

    columns: Sequence[int]  # degrees, and perhaps minutes and seconds
    side: int | None = None  # the column of N and S, or of E and W


def axis_named(heading: str) -> str | None:
    """Latitude or longitude, however it is spelt."""
    for word in words_in(heading):
        for axis, names in HEADINGS.items():
            is_near = word[:2] == axis[:2] and SequenceMatcher(None, word, axis).ratio() > 0.75
            if word in names or is_near:
                return axis
    return None


def side_columns(table: Table) -> dict[str, int]:
    """The columns that hold only hemispheres. A lone one might be regions, so its heading counts."""
    sides = {
        axis: column
        for column in range(table.width)
        for axis, signs in SIGNS.items()
        if all(cell.casefold().strip("°. ") in signs for cell in table.column(column))
    }
    return {
        axis: column
        for axis, column in sides.items()
        if len(sides) == 2 or ABOUT_HEMISPHERES.match(table.heading(column))
    }


def angles_by_their_letters(table: Table) -> dict[str, Angle]:
    """Without headings to go by, the hemispheres show which numbers are which."""
    sides = side_columns(table)
    if not sides:
        return {
            axis: Angle([column])
            for column in range(table.width)
            for axis in SIGNS
            if column in table.number_columns
            and all(_side_in(cell) in SIGNS[axis] for cell in table.column(column))
        }
    first, second = min(sides.values()), max(sides.values())
    parts = second - first - 1
    data = {column for column in table.number_columns if column or not counts_rows(table.column(0))}
    for shift in -parts, 1:  # the letters follow their numbers, or lead them
        spans = {axis: range(side + shift, side + shift + parts) for axis, side in sides.items()}
        if 1 <= parts <= 3 and all(data.issuperset(span) for span in spans.values()):
            return {axis: Angle(span, sides[axis]) for axis, span in spans.items()}
    raise table.rows[0].line.expected(
        "N or S beside the latitude, and E or W beside the longitude",
        advice="Or head those two columns latitude and longitude.",
    )


def check_sides_are_known(table: Table, angles: Mapping[str, Angle]) -> None:
    """Words after both coordinates, or headed so, are hemispheres in a form that is not known."""
    known = {angle.side for angle in angles.values()}
    unknown = [
        column for column in table.name_columns if column not in known and any(table.column(column))
    ]
    after = [angle.columns[-1] + 1 for angle in angles.values()]
    is_unsigned = not any(
        cell.startswith(("-", "−")) for column in after for cell in table.column(column - 1)
    )
    for_both = all(column in unknown or column in known for column in after)
    suspects = [
        k for k in unknown if "hemi" in table.heading(k).casefold() or (for_both and k in after)
    ]
    if suspects and is_unsigned:
        raise table.rows[0].line.error(
            f"{table.describe(suspects[0])} seems to hold hemispheres. Write them as N or S, and "
            "E or W, in a column each; or give the degrees signs, and delete it."
        )


def degrees(table: Table, axis: str, angle: Angle) -> Floats:
    in_heading = heading_words(table.heading(angle.columns[0])) & SIGNS[axis].keys()
    usual_side = in_heading.pop() if len(in_heading) == 1 else ""
    written = [_parts(row.cells, angle) for row in table.rows]
    numbers = iter(
        table.parsed(
            [(row.line, part) for row, (parts, _) in zip(table.rows, written) for part in parts]
        )
    )
    values = []
    for row, (parts, side) in zip(table.rows, written):
        whole, *rest = (next(numbers) for _ in parts)
        size = abs(whole) + sum(part / 60**k for k, part in enumerate(rest, 1))
        sign = -1 if parts[0].startswith(("-", "−")) else 1
        if side and SIGNS[axis].get(side, 0) not in (-1, sign):
            raise row.line.expected(
                f"a {axis} with {'N or S' if axis == 'latitude' else 'E or W'}, or else with a sign"
            )
        if size > LIMITS[axis] or len(rest) > 2 or not all(0 <= part <= 60 for part in rest):
            raise row.line.expected("degrees: a latitude within ±90 and a longitude within ±360")
        values.append(
            size * (SIGNS[axis][side] if side else sign * (SIGNS[axis].get(usual_side) or 1))
        )
    in_radians = any(
        heading_words(line.text) & {"rad", "radian", "radians"} for line in table.titles
    )
    return np.degrees(values) if in_radians and max(map(abs, values)) < 6.3 else np.array(values)


def _parts(cells: list[str], angle: Angle) -> tuple[list[str], str]:
    """The degrees, minutes and seconds as they are written, and the hemisphere if there is one."""
    text = " ".join(cells[column] for column in angle.columns)
    match = ANGLE.fullmatch(text)
    side = _side_in(text) if angle.side is None else cells[angle.side].casefold().strip("°. ")
    return re.findall(r"[-+−]?[\d.,]+", match["size"]) if match else [text], side


def _side_in(text: str) -> str:
    match = ANGLE.fullmatch(text)
    return ((match["before"] or "") + (match["after"] or "")).casefold() if match else ""
