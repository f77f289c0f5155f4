import re

import numpy as np
import pytest

from evolab.io import read_knapsack

CLEAN = """knapsack problem specification (2 knapsacks, 2 items)
=
knapsack 1:
 capacity: +10.5
 item 1:
  weight: +1
  profit: +2
 item 2:
  weight: +3
  profit: +4
=
knapsack 2:
 capacity: +20
 item 1:
  weight: +5
  profit: +6
 item 2:
  weight: +0
  profit: +8
"""
HEADERLESS = CLEAN.partition("\n")[2].replace("=\n", "")


@pytest.fixture
def read(tmp_path):
    def read(text, saved_as="utf-8", **options):
        (tmp_path / "bag").write_bytes(text.encode(saved_as))
        return read_knapsack(tmp_path / "bag", **options)

    return read


@pytest.mark.parametrize("saved_as", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        HEADERLESS,
        CLEAN.upper(),
        CLEAN.replace("\n", " \r\n\r\n"),
        CLEAN.replace(".", ",").replace("+", "").replace(" ", "\t"),
        CLEAN.replace("weight: +1\n  profit: +2", "profit: +2\n  weight: +1"),
        "Sac à dos\n# a note\n" + CLEAN,
        "Sac à dos\n" + HEADERLESS,
    ],
    ids=range(8),
)
def test_reads_as_the_clean_file(read, text, saved_as):
    problem = read(text, saved_as)
    assert problem.profits.tolist() == [[2, 4], [6, 8]]
    assert problem.weights.tolist() == [[1, 3], [5, 0]]
    assert problem.capacities.tolist() == [10.5, 20]


@pytest.mark.parametrize("lines", range(1, 19))
def test_a_file_cut_at_any_line_is_refused(read, lines):
    with pytest.raises(ValueError, match=f"bag, line {lines}: expected .* the file ends"):
        read("\n".join(CLEAN.splitlines()[:lines]))


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        (CLEAN.replace("+3", "three"), 9, "expected a number, but found 'three'"),
        (CLEAN.replace("+3", "-3"), 9, "zero or more"),
        (CLEAN.replace("+10.5", "1,050"), 4, "decimal="),
        (CLEAN.replace("item 2", "item 3"), 8, "expected 'item 2:'"),
        (CLEAN.replace("2 items", "3 items"), 12, "expected 'item 3:'"),
        (CLEAN.replace("2 knapsacks", "1 knapsack"), 12, "expected the end of the file"),
        (CLEAN.replace("2 items", "0 items"), 1, "at least one"),
        (CLEAN.replace("2 items", "1000000000 items"), 1, "limit of 250,000"),
        (HEADERLESS.rpartition(" item 2")[0], 13, "expected 'item 2:'"),
        ("NAME: berlin52\nTYPE: TSP\n", 1, "expected a knapsack file"),
        ("=\n", 1, "expected 'knapsack 1:'"),
    ],
    ids=range(11),
)
def test_errors_name_the_file_the_line_and_the_cause(read, text, line, message):
    with pytest.raises(ValueError, match=f"bag, line {line}: .*{message}"):
        read(text)


def test_every_published_instance(data):
    files = [*data.glob("knapsack/knapsack.*"), *data.glob("knapsack/resaved/*")]
    assert files
    for file in files:
        problem, text = read_knapsack(file), file.read_text()
        for label, table in [
            ("capacity", problem.capacities),
            ("weight", problem.weights),
            ("profit", problem.profits),
        ]:
            written = np.array(re.findall(label + r": (\S+)", text), dtype=float)
            np.testing.assert_array_equal(table.ravel(), written)
            assert len(table) == text.count("capacity")
