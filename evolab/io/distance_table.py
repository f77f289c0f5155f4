"""Tables of the distance between every two cities."""

from collections.abc import Sequence

import numpy as np

from evolab.arrays import Floats
from evolab.io.cells import MISSING, Row, resembles_number
from evolab.io.headings import plain
from evolab.io.numerals import is_number, parse_numbers
from evolab.io.table import MAX_TITLE_LINES, usual_mark
from evolab.io.text import Line
from evolab.problems.tsp import TSP


def named_both_ways(rows: list[Row]) -> tuple[Row, list[Row]] | None:
    """The header and the rest, if the cities that head the columns also name the rows."""
    for start, header in enumerate(rows[: min(MAX_TITLE_LINES + 1, len(rows) - 2)]):
        header, body = _without_last_words(header, rows[start + 1 :])
        across = list(map(plain, header.cells))
        down = [plain(row.cells[0]) for row in body]
        if is_number(across[0]) and all(len(row.cells) <= len(across) for row in body):
            return None  # in a bare square too, the first row equals the first column
        if len(across) - len(down) in (0, 1) and sorted(across[-len(down) :]) == sorted(set(down)):
            return header, body
        if across[1 : len(down) + 1] == down and not down[0][:1].isdecimal():
            raise body[-1].line.error(
                f"expected a row of distances for {header.cells[len(down) + 1]!r} next, but the "
                "file ends. Is it cut short?"
            )
    return None


def _without_last_words(header: Row, body: list[Row]) -> tuple[Row, list[Row]]:
    """A last column of words holds remarks; or the names, if the first column does not."""
    width = max(len(row.cells) for row in body)
    last = [row.padded(width).cells[-1] for row in body]
    if width < 4 or any(resembles_number(cell) for cell in last if cell):
        return header, body
    are_names = all(resembles_number(row.cells[0]) for row in body) and all(last)
    return Row(header.line, header.cells[: width - 1]), [
        Row(row.line, [word, *row.cells[:-1]] if are_names else row.cells[: width - 1])
        for row, word in zip(body, last)
    ]


def parse_distances(header: Row, body: list[Row], delimiter: str, decimal: str | None) -> Floats:
    """With NaN in each gap."""
    size = len(body)
    city_of = {plain(row.cells[0]): city for city, row in enumerate(body)}
    order = [city_of[plain(name)] for name in header.cells[-size:]]
    for row in body:
        if len(row.cells) > size + 1:
            raise row.line.expected(f"a name and at most {size} distances")
    cells = {
        (city, other): (row.line, text)
        for city, row in enumerate(body)
        for other, text in zip(order, row.cells[1:])
        if other != city and text.casefold() not in MISSING
    }
    distances = np.full((size, size), np.nan)
    numbers = parse_numbers(list(cells.values()), decimal=decimal, usual=usual_mark(delimiter))
    distances[tuple(np.reshape(list(cells), (-1, 2)).astype(int).T)] = numbers
    return distances


def problem_from_distances(
    distances: Floats, lines: Sequence[Line], labels: Sequence[str] | None, rounded: bool
) -> TSP:
    """One triangle is enough; the other may be empty, or all 0."""
    np.fill_diagonal(distances, 0)
    upper = np.triu(np.ones(distances.shape, dtype=bool), 1)
    for half in upper, upper.T:
        if (distances[half] == 0).all():
            distances[half] = np.nan
            break
    distances = np.where(np.isnan(distances), distances.T, distances)
    faults = {
        "a distance from {} to {}": np.isnan(distances),
        "a distance of zero or more from {} to {}": distances < 0,
        "the same distance from {} to {} as back; asymmetric problems are not supported": (
            ~np.isclose(distances, distances.T, rtol=1e-12, atol=0)
        ),
    }
    for wanted, wrong in faults.items():
        if wrong.any():
            pair = np.argwhere(wrong)[0]
            names = [repr(labels[city]) if labels else f"city {city}" for city in pair]
            raise lines[pair[0]].error(f"expected {wanted.format(*names)}.")
    distances = np.maximum(distances, distances.T)
    return TSP(distances=np.floor(distances + 0.5) if rounded else distances, labels=labels)
