"""Random tables in random dialects read back exactly or are refused: never wrong."""

import csv
import io
import random
import warnings

import openpyxl
import pytest

from evolab.io import read_knapsack, read_points, read_tsp

NAMES = ["Köln", "tent, large", 'a 5" nail', "two\nlines", "<b>x</b>", "a;b", "Plan 7", "Café", "B"]
INDEX_HEADINGS = ["", "id", "Solution ID", "#", "No.", "Row", "Zeile", "Unnamed: 0"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "cp1252"]


def random_numbers(rng, rows, columns):
    """Above 2, so that no column of data counts the rows; nothing could tell that from an index."""
    digits = rng.choice([0, 1, 2, 3, 8])
    top = rng.choice([9, 900, 90_000])
    return [[round(rng.uniform(3, top), digits) for _ in range(columns)] for _ in range(rows)]


def saved(rng, folder, numbers, headings, must_be_headed=False):
    """The file, and the names in it."""
    names = rng.sample(NAMES, len(numbers)) if rng.random() < 0.5 else None
    rows = [[int(x) if x % 1 == 0 else x for x in row] for row in numbers]
    units = [rng.choice(["kg", "[m]", "EUR", "1/s"]) for _ in headings]
    if names:
        rows = [[name, *row] for name, row in zip(names, rows)]
        headings, units = [rng.choice(["Name", "Was"]), *headings], ["", *units]
    if rng.random() < 0.5:
        rows = [[number, *row] for number, row in enumerate(rows, rng.choice([0, 1]))]
        headings, units = [rng.choice(INDEX_HEADINGS), *headings], ["", *units]
    if must_be_headed or rng.random() < 0.7:
        rows = [headings, *([units] if rng.random() < 0.2 else []), *rows]
    if rng.random() < 0.3:
        rows = [["Our results"], [], *rows]
    path = folder / "table"
    if rng.random() < 0.1:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
        return path, names
    delimiter = rng.choice(",;\t|")
    if rng.random() < (0.9 if delimiter == ";" else 0.2):
        rows = [
            [str(x).replace(".", ",") if isinstance(x, float) else x for x in row] for row in rows
        ]
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL])
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(rows)
    lines = text.getvalue().replace("\r\n", rng.choice(["\r\n", "\n"]))
    path.write_bytes(lines.encode(rng.choice(ENCODINGS)))
    return path, names


def points(rng, folder):
    numbers = random_numbers(rng, rng.randint(3, 8), rng.randint(2, 4))
    path, _ = saved(rng, folder, numbers, ["Cost", "Zeit", "f3", "CO2"][: len(numbers[0])])
    assert read_points(path).tolist() == numbers


def cities(rng, folder):
    numbers = random_numbers(rng, rng.randint(3, 8), 2)
    path, names = saved(rng, folder, numbers, ["x", "y"])
    problem = read_tsp(path)
    assert problem.cities.tolist() == numbers
    assert names is None or list(problem.labels) == names


def items(rng, folder):
    numbers = random_numbers(rng, rng.randint(3, 8), 2)
    path, names = saved(rng, folder, numbers, ["Value", "Weight"], must_be_headed=True)
    bag = read_knapsack(path, capacities=10)
    assert [*map(list, zip(bag.profits[0], bag.weights[0]))] == numbers
    assert names is None or list(bag.labels) == names


@pytest.mark.parametrize("round_trip", [points, cities, items])
def test_exactly_or_not_at_all(round_trip, tmp_path):
    refusals = []
    for seed in range(500):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                round_trip(random.Random(seed), tmp_path)
        except ValueError as refusal:
            refusals.append(str(refusal))
    unhelpful = [one for one in refusals if not any(f"{option}=" in one for option in OPTIONS)]
    assert unhelpful == [] and len(refusals) < 125


OPTIONS = ["columns", "decimal", "profits"]
