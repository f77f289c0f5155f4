import csv
import io

import pytest

from evolab.io import read_knapsack, read_tsp

NAMES = ["1984", "<b>x</b>", "$a_$", "=1+1", "tent, large", '5" nails', "007", "Café", "NA"]
CLEAN = "Name,Value,Weight\ntent,9,4.5\nstove,5,2\ncapacity,,5\n"
TWO = "item,Fun,Profit (€),Weight (kg),Volume\ntent,1,2,3,4\nstove,5,6,7,8\ncapacity,,,9,10\n"


@pytest.fixture
def read(tmp_path):
    def read(text, saved_as="utf-8", reader=read_knapsack, **options):
        (tmp_path / "bag.csv").write_bytes(text.encode(saved_as))
        return reader(tmp_path / "bag.csv", **options)

    return read


def spreadsheet(rows, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("saved_as", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", ";").replace(".", ",").replace("\n", ";;\r\n;;;;\r\n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "  "),
        CLEAN.replace("Weight", "SIZE").replace("capacity,,", "Capacity:,"),
        "Value, by weight\nTrip 2024,,\n" + CLEAN + "#Total,14,6.5\n# rope,1,1\n",
        "Capacity: 5\n" + CLEAN.replace("capacity,,5\n", ""),
        ",weights,gear,Value,notes\n0,4.5,tent,9,\n1,2,stove,5,borrowed\n,5,capacity\n",
    ],
    ids=range(8),
)
def test_reads_as_the_clean_file(read, text, saved_as):
    bag = read(text, saved_as)
    assert (bag.labels, bag.objective_names) == (("tent", "stove"), ("Value",))
    assert (bag.profits.tolist(), bag.weights.tolist()) == ([[9, 5]], [[4.5, 2]])
    assert bag.capacities.tolist() == [5]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("names", [NAMES, ["10", "007", "3.50"]])
def test_names_are_kept_as_written(read, names, delimiter):
    rows = [[n + 1, name, n, 2 * n] for n, name in enumerate(names)]
    bag = read(spreadsheet([["id", "Item", "profit", "weight"], *rows], delimiter), capacities=3)
    tsp = read(spreadsheet([["id", "City name", "x", "y"], *rows], delimiter), reader=read_tsp)
    assert list(bag.labels) == list(tsp.labels) == names
    assert bag.weights[0].tolist() == tsp.cities[:, 1].tolist() == [row[3] for row in rows]


def test_columns_can_be_chosen_and_ordered(read):
    bag = read(TWO, profits=["profit (€)", "FUN"])
    assert bag.objective_names == ("Profit (€)", "Fun")
    assert (bag.profits.tolist(), bag.capacities.tolist()) == ([[2, 6], [1, 5]], [9, 10])
    bag = read(TWO, profits="Fun", weights="Volume")
    assert (bag.weights.tolist(), bag.capacities.tolist()) == ([[4, 8]], [10])
    assert read(CLEAN, capacities=[7]).capacities.tolist() == [7]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TWO, {}, "line 1: column 2, 'Fun', holds numbers.*profits="),
        (TWO.replace("Fun", "Value per weight"), {}, "line 1: column 2"),
        (TWO.replace("Fun", "volume"), {}, "line 1: .*a different heading"),
        (TWO.replace("Fun", "Value").replace(",,,9", ",9"), {}, "line 4: .*under each of"),
        (CLEAN.replace("Value", "Fun"), {}, "line 1: .*profit.*profits="),
        (CLEAN, {"weights": "kg"}, "line 1: expected one column headed 'kg'"),
        (CLEAN, {"capacities": [1, 2]}, "one number for each of 'Weight'"),
        (CLEAN.replace("capacity,,5", ""), {}, "row named capacity, or pass capacities="),
        (CLEAN.replace(",,5", ",3,5"), {}, "line 4: .*none under a profit"),
        (CLEAN + "capacity,,6", {}, "line 5: .*only one"),
        (CLEAN + "Total,14,6.5", {}, "line 5: .*summary"),
        (CLEAN.replace("5,2", "5"), {}, "line 3: expected a number, but found nothing"),
        (CLEAN.replace("5,2", "5,-2"), {}, "line 3: .*zero or more"),
        (CLEAN.replace("stove", "stove, gas"), {}, "line 3: .*quotes"),
        (CLEAN.replace("stove", "#1 stove"), {}, "line 3: .*a name or a comment"),
        ("rope,1,1\n" + CLEAN, {}, "line 1: .*headings above"),
        ("name,value,weight\ncapacity,,5", {}, "line 1: expected a row for each item"),
        ("name,value,weight", {}, "line 1: expected a row for each item"),
        ("knapsack 1:\ncapacity: 3", {"capacities": 4}, "are for a table"),
        ("city,x,y\na,0,0\n#1 b,1,1\nc,2,0\nd,3,3", {"reader": read_tsp}, "line 3: .*a comment"),
    ],
    ids=range(20),
)
def test_errors_name_the_cause(read, text, options, message):
    with pytest.raises(ValueError, match=message):
        read(text, **options)


def test_columns_are_named_by_heading_not_number(read):
    with pytest.raises(TypeError, match="profits must be a column's heading"):
        read(CLEAN, profits=[1])
