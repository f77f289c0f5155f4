"""OR-Library's portfolio files, of Chang, Meade, Beasley and Sharaiha."""

import re

import numpy as np

from evolab.arrays import Floats
from evolab.io.numerals import is_number, parse_numbers
from evolab.io.text import FilePath, Line, read_lines
from evolab.problems import Portfolio


def read_portfolio(path: FilePath) -> Portfolio:
    """The number of assets; each one's mean and standard deviation; then rows `i j correlation`.

    Assets count from 1. Every pair is needed, in either order or both.
    """
    lines = read_lines(path)
    while len(lines) > 1 and not any(map(is_number, _cells(lines[0]))):
        lines.pop(0)  # a title
    (count,) = _numbers(lines[0], 1, "the number of assets")
    if count % 1 or count < 1:
        raise lines[0].expected("the number of assets")
    assets = int(count)
    wanted = "an asset's mean return and standard deviation"
    rows = np.array([_numbers(line, 2, wanted) for line in lines[1 : assets + 1]])
    if len(rows) < assets:
        raise lines[-1].error(f"expected {assets} assets, but the file ends after {len(rows)}.")
    means, deviations = rows.T
    if (deviations < 0).any():
        raise lines[1 + int(deviations.argmin())].expected("a standard deviation of 0 or more")
    correlations = _correlations(lines[assets + 1 :], assets, lines[-1])
    try:
        return Portfolio(means, correlations * np.outer(deviations, deviations))
    except ValueError:
        raise lines[-1].error(
            "the correlations are impossible together: some mix would have a negative variance."
        ) from None


def _correlations(lines: list[Line], assets: int, last: Line) -> Floats:
    if len(lines) < assets * (assets - 1) // 2:
        raise last.error(
            f"expected a correlation for each of {assets * (assets - 1) // 2} pairs of assets, but "
            f"the file ends after {len(lines)}."
        )
    table = np.where(np.eye(assets), 1, np.nan)
    for line in lines:
        first, second, correlation = _numbers(line, 3, "two assets and their correlation")
        if not all(one % 1 == 0 and 1 <= one <= assets for one in (first, second)):
            raise line.expected(f"two assets, numbered from 1 to {assets}")
        i, j = int(first) - 1, int(second) - 1
        if abs(correlation) > 1 or abs(table[i, j] - correlation) > 1e-6:
            known = "from -1 to 1" if np.isnan(table[i, j]) else f"of {table[i, j]:g} for this pair"
            raise line.expected(f"a correlation {known}")
        table[i, j] = table[j, i] = correlation
    missing = np.argwhere(np.isnan(table)) + 1
    if len(missing):
        raise last.error(
            f"the correlation of assets {missing[0, 0]} and {missing[0, 1]} is missing."
        )
    return table


def _cells(line: Line) -> list[str]:
    """Commas separate, unless something else does."""
    text = line.text.partition("#")[0].replace('"', "").strip(" \t,;")
    has_decimal_commas = re.search(r"[^,][\s;]", text) and "." not in text
    return re.split(r"[\s;]+" if has_decimal_commas else r"[\s;,]+", text)


def _numbers(line: Line, how_many: int, wanted: str) -> list[float]:
    cells = _cells(line)
    if len(cells) != how_many or not all(map(is_number, cells)):
        raise line.expected(wanted)
    decimal = "," if any("," in cell for cell in cells) else "."
    return parse_numbers([(line, cell) for cell in cells], decimal=decimal)
