"""The outline of a TSPLIB file: `KEYWORD: value` lines, then sections of numbers."""

import re
from collections.abc import Collection

from evolab.io.numerals import Cell
from evolab.io.text import Line

KEYWORD = re.compile(r"\s*([A-Z][A-Z_]+)\b\s*:?\s*(.*)", re.IGNORECASE)
SURE_SIGN = re.compile(r"\s*([A-Z_]+_SECTION\b|EDGE_WEIGHT_|(TYPE|DIMENSION)\s*:)", re.IGNORECASE)
SETTINGS = {
    "TYPE", "DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
    "EDGE_DATA_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
}  # fmt: skip
KINDS = {
    "TSP": "a travelling salesperson problem, which read_tsp reads",
    "TOUR": "a tour, which read_tour reads",
    "ATSP": "an asymmetric travelling salesperson problem",
    "HCP": "a Hamiltonian cycle problem",
    "CVRP": "a vehicle routing problem",
    "SOP": "a sequential ordering problem",
}


def is_tsplib(lines: list[Line]) -> bool:
    return any(SURE_SIGN.match(line.text) for line in lines)


def words(line: Line) -> list[Cell]:
    return [(line, word) for word in line.text.partition("#")[0].split()]


def whole_number(line: Line, text: str, what: str) -> int:
    if not (number := re.fullmatch(r"\+?(\d{1,18})(\.0*)?", text)):
        raise line.expected(what, text)
    return int(number[1])


class Outline:
    """A file's settings, and the lines of each section."""

    def __init__(self, lines: list[Line]) -> None:
        self.last = lines[-1]
        self.settings: dict[str, Cell] = {}  # a section's heading is a setting with no value
        self.sections: dict[str, list[Line]] = {}
        section: list[Line] | None = None
        for line in lines:
            match = KEYWORD.match(line.text)
            keyword, value = (match[1].upper(), match[2].upper()) if match else ("", "")
            if keyword == "EOF":
                if more := [after for after in lines if after.number > line.number]:
                    raise more[0].expected("nothing after EOF")
            elif keyword in self.settings:
                raise line.error(f"{keyword} appears twice. Keep one problem or tour in a file.")
            elif keyword.endswith("_SECTION") or keyword == "FIXED_EDGES":
                self.settings[keyword] = line, ""
                section = self.sections[keyword] = []
                if value:
                    section.append(Line(line.path, line.number, value))
            elif keyword in SETTINGS:
                self.settings[keyword] = line, value.split()[0] if value else ""
            elif keyword in ("NAME", "COMMENT"):
                continue
            elif section is not None:
                section.append(line)
            elif match and re.match(r"\s*[A-Z_]+\s*:", line.text):
                self.settings[keyword] = line, value  # refused once the file's kind is known
            elif self.settings and not match:
                raise line.expected("a keyword, or a section's heading before its numbers")

    def require(self, kind: str, sections: Collection[str]) -> None:
        """Refuse other kinds of file, and anything that it would be wrong to ignore."""
        line, found = self.settings.get("TYPE", (self.last, kind))
        if found != kind:
            meaning = f" ({KINDS[found]})" if found in KINDS else ""
            raise line.error(f"expected TYPE: {kind}, but found TYPE: {found}{meaning}.")
        for keyword, (line, _) in self.settings.items():
            if keyword not in SETTINGS and keyword not in sections:
                raise line.error(
                    f"{keyword} is not supported in a {kind} file. "
                    "Delete it if the file means the same to you without it."
                )

    def setting(self, keyword: str) -> Cell:
        if keyword not in self.settings:
            raise self.last.error(f"expected {keyword}, but the file ends without it.")
        return self.settings[keyword]

    def choice(self, keyword: str, choices: Collection[str]) -> str:
        line, value = self.setting(keyword)
        if value not in choices:
            raise line.expected(f"one of {', '.join(choices)} as the {keyword}", value)
        return value

    def section(self, keyword: str) -> list[Line]:
        heading, _ = self.setting(keyword)
        if not self.sections[keyword]:
            raise heading.error(f"expected numbers after {keyword}. Is the file cut short?")
        return self.sections[keyword]

    def dimension(self) -> int:
        return whole_number(*self.setting("DIMENSION"), "a whole number of cities")


def check_count(last: Line, found: int, wanted: int, what: str) -> None:
    if found != wanted:
        advice = "Is the file cut short?" if found < wanted else "Is the header right?"
        raise last.error(f"expected {wanted:,} {what}, but found {found:,}. {advice}")


def from_zero(cells: list[Cell], first: int | None = None) -> list[int]:
    """City numbers, which may start anywhere but must not skip or repeat, counted from 0."""
    numbers = [whole_number(line, text, "a city's number") for line, text in cells]
    first = min(numbers) if first is None else first
    unseen = set(range(first, first + len(numbers)))
    for (line, text), number in zip(cells, numbers):
        if number not in unseen:
            raise line.expected(f"each city from {first} to {first + len(numbers) - 1} once", text)
        unseen.remove(number)
    return [number - first for number in numbers]
