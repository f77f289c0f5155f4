"""Sets of points in objective space, such as published reference fronts."""

import re

import numpy as np
from numpy.typing import NDArray

from evolab.io.table import parse_table
from evolab.io.text import FilePath, read_lines

STATED_LENGTH = re.compile(r"length of the list\s*=\s*(\d{1,18})", re.IGNORECASE)


def read_points(
    path: FilePath,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> NDArray[np.float64]:
    """The points in a text or CSV file: a row per point and a column per objective.

    Sets separated by blank lines are joined. Titles, a header, # comments and a column of names
    are left out. The options are found from the file; an error asks for one if it is unclear.
    """
    lines = read_lines(path, encoding=encoding, numbers_only=True)
    table = parse_table(lines, delimiter=delimiter, decimal=decimal)
    points, objectives = table.numbers.shape
    if objectives < 2:
        raise table.lines[0].expected("a point with two or more objectives")
    for title in table.titles:
        if (stated := STATED_LENGTH.search(title.text)) and int(stated[1]) != points:
            raise table.lines[-1].error(
                f"expected {stated[1]} points, as line {title.number} says, but found {points}."
            )
    return table.numbers
