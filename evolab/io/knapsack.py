"""Zitzler and Thiele's knapsack files."""

import re
from collections import deque

import numpy as np

from evolab.io.numerals import Cell, parse_numbers
from evolab.io.text import FilePath, Line, read_lines
from evolab.problems import Knapsack

MAX_ENTRIES = 250_000  # knapsacks × items

HEADER = re.compile(r"\(\s*(\d{1,30})\s*knapsacks?\s*,\s*(\d{1,30})\s*items?\s*\)", re.IGNORECASE)


def read_knapsack(
    path: FilePath, *, encoding: str | None = None, decimal: str | None = None
) -> Knapsack:
    """The problem in a file such as `knapsack.100.2`, with or without its first line.

    Each knapsack in the file gives one objective and one constraint::

        knapsack problem specification (2 knapsacks, 100 items)
        =
        knapsack 1:
         capacity: +2732
         item 1:
          weight: +94
          profit: +57
    """
    reader = _Reader(read_lines(path, encoding=encoding, numbers_only=True))
    stated_knapsacks, items = reader.stated_size()
    cells: list[Cell] = []
    knapsacks = 0
    while knapsacks < (stated_knapsacks or 1) or (stated_knapsacks is None and reader.lines):
        knapsacks += 1
        block = _read_one_knapsack(reader, knapsacks, items)
        items = len(block) // 2
        _check_size(block[-1][0], knapsacks, items)
        cells += block
    if reader.lines:
        raise reader.lines[0].expected(f"the end of the file after {knapsacks} × {items} items")

    numbers = parse_numbers(cells, decimal=decimal)
    for (line, text), number in zip(cells, numbers):
        if number < 0:
            raise line.expected("a number that is zero or more", text)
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
        _check_size(self.lines.popleft(), knapsacks, items)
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


def _check_size(line: Line, knapsacks: int, items: int) -> None:
    if knapsacks == 0 or items == 0:
        raise line.expected("at least one knapsack and one item")
    if knapsacks * items > MAX_ENTRIES:
        raise line.error(
            f"{knapsacks:,} knapsacks × {items:,} items is past the limit of {MAX_ENTRIES:,}."
        )
