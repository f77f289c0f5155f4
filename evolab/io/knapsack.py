"""Knapsack problems: Zitzler and Thiele's files, or tables of items."""

import re
from collections import deque

import numpy as np
from numpy.typing import ArrayLike

from evolab.io.headings import heading_words
from evolab.io.item_table import (
    LAYOUT,
    MAX_ENTRIES,
    Headings,
    check_not_negative,
    check_size,
    parse_item_table,
)
from evolab.io.keywords import is_tsplib
from evolab.io.numerals import Cell, parse_numbers
from evolab.io.text import FilePath, Line, read_file
from evolab.io.workbooks import SheetName
from evolab.problems import Knapsack

LABEL = re.compile(r"\s*(knapsack|item)\s+\d+\s*:[\s,;]*$", re.IGNORECASE)
HEADER = re.compile(r"\(\s*(\d{1,30})\s*knapsacks?\s*,\s*(\d{1,30})\s*items?\s*\)", re.IGNORECASE)


def read_knapsack(
    path: FilePath,
    *,
    capacities: ArrayLike | None = None,
    profits: Headings = None,
    weights: Headings = None,
    sheet: SheetName = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
) -> Knapsack:
    """The problem in a table with a row for each item, or in a file such as `knapsack.100.2`.

    In a table, `profits` and `weights` name the columns if their headings do not say which they
    are, and `capacities` takes the place of a row named capacity::

        name,value,weight
        tent,9,4
        stove,5,2
        capacity,,5

    In Zitzler and Thiele's format, each knapsack gives one objective and one constraint::

        knapsack problem specification (2 knapsacks, 100 items)
        =
        knapsack 1:
         capacity: +2732
         item 1:
          weight: +94
          profit: +57
    """
    file = read_file(path, encoding=encoding, sheet=sheet, decimal=decimal)
    lines = file.lines
    has_words = any(heading_words(line.text) for line in [*lines, *file.comments])
    if not has_words and re.search(r"\d", lines[0].text):
        raise lines[0].error(
            "expected headings, but found only numbers, whose order differs from one collection to "
            f"the next. {LAYOUT}"
        )
    if not _is_table(lines):
        if any(option is not None for option in (capacities, profits, weights, delimiter)):
            raise lines[0].error(
                "capacities=, profits=, weights= and delimiter= are for a table with headings and "
                "a row for each item, and this file is not one."
            )
        return _parse_specification(lines, decimal)
    problem = parse_item_table(
        lines,
        file.comments,
        capacities=capacities,
        profits=profits,
        weights=weights,
        delimiter=delimiter,
        decimal=decimal,
    )
    file.vouch_for([*(problem.labels or ()), *problem.objective_names])
    return problem


def _is_table(lines: list[Line]) -> bool:
    labelled = HEADER.search(lines[0].text) or any(LABEL.match(line.text) for line in lines)
    return (
        any(re.search(r"\w", line.text) for line in lines)
        and not labelled
        and not is_tsplib(lines[:4])
    )


def _parse_specification(lines: list[Line], decimal: str | None) -> Knapsack:
    reader = _Reader(lines)
    stated_knapsacks, items = reader.stated_size()
    cells: list[Cell] = []
    knapsacks = 0
    while knapsacks < (stated_knapsacks or 1) or (stated_knapsacks is None and reader.lines):
        knapsacks += 1
        block = _read_one_knapsack(reader, knapsacks, items)
        items = len(block) // 2
        check_size(block[-1][0], knapsacks, items)
        cells += block
    if reader.lines:
        raise reader.lines[0].expected(f"the end of the file after {knapsacks} × {items} items")

    numbers = parse_numbers(cells, decimal=decimal)
    check_not_negative(cells, numbers)
    rows = np.reshape(numbers, (knapsacks, -1))
    return Knapsack(profits=rows[:, 2::2], weights=rows[:, 1::2], capacities=rows[:, 0])


class _Reader:
    """Hands out a file's `label: value` lines in order, checking each label."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = deque(line for line in lines if line.text.strip().strip("="))
        self.last = lines[-1]

    def stated_size(self) -> tuple[int | None, int | None]:
        """Skip the title and header, and give the header's counts of knapsacks and items."""
        if self.lines and not (self.next_is("knapsack 1") or self._header()):
            title = self.lines.popleft()
            if not self.lines or not (self.next_is("knapsack 1") or self._header()):
                raise title.expected("a knapsack file's header, or 'knapsack 1:'")
        if not (header := self._header()):
            return None, None
        knapsacks, items = int(header[1]), int(header[2])
        check_size(self.lines.popleft(), knapsacks, items)
        return knapsacks, items

    def _header(self) -> re.Match[str] | None:
        return HEADER.search(self.lines[0].text) if self.lines else None

    def next_is(self, label: str) -> bool:
        found = self.lines[0].text.partition(":")[0] if self.lines else ""
        return found.casefold().split() == label.split()

    def take(self, label: str) -> Cell:
        """The next line, which must have this label, and its value."""
        if not self.lines:
            raise self.last.error(f"expected '{label}:' next, but the file ends. Is it cut short?")
        if not self.next_is(label):
            raise self.lines[0].expected(f"'{label}:'")
        line = self.lines.popleft()
        return line, line.text.partition(":")[2].partition("#")[0].strip()


def _read_one_knapsack(reader: _Reader, number: int, items: int | None) -> list[Cell]:
    """The capacity, then each item's weight and profit; `items` is None if not yet known."""
    reader.take(f"knapsack {number}")
    cells = [reader.take("capacity")]
    for item in range(1, (items or MAX_ENTRIES + 1) + 1):
        if items is None and item > 1 and (not reader.lines or reader.next_is("knapsack 2")):
            break
        reader.take(f"item {item}")
        if reader.next_is("profit"):
            profit, weight = reader.take("profit"), reader.take("weight")
        else:
            weight, profit = reader.take("weight"), reader.take("profit")
        cells += [weight, profit]
    return cells
