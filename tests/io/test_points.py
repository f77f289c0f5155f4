import moocore
import numpy as np
import pytest

from evolab.io import read_points


@pytest.fixture
def read(tmp_path):
    def read(text, saved_as="utf-8", **options):
        (tmp_path / "points.csv").write_bytes(text.encode(saved_as))
        return read_points(tmp_path / "points.csv", **options).tolist()

    return read


@pytest.mark.parametrize("saved_as", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "1.5 2\n3 -4.25",
        "  1.5   2 \r\n\r\n3\t-4.25\r\n",
        "1.5,2\n,\n3,-4.25\n",
        "1.5, 2,\n3, -4.25,\n",
        ",1.5,2\n,3,-4.25\n",
        '"1.5","2"\n"3","-4.25"\n',
        '"1,5",2\n3,"-4,25"\n',
        "1,5;2\n;\n3;-4,25\n",
        "1,5 2\n3 -4,25\n",
        "1,5\t2\n3\t-4,25\n",
        "sep=;\n1,5;2\n3;-4,25\n",
        "15E-1 +2 # best\n# second set\n3. -425e-2\n",
        "Résumé of run 7\n\nCOÛT;Time\n1,5;2\n3;-4,25\n",
        "My front,,\nName,f1,f2\nCafé 1,1.5,2\n42,3,-4.25\n",
        'Plan A,1.5,2\n"B, revised",3,-4.25\n',
        "1.5 2 A\n3 -4.25 B\n",
        ",f1,f2\n0,1.5,2\n1,3,-4.25\n",
        '"f1" "f2"\n"1" 1.5 2\n"2" 3 -4.25\n',
        "id,f1,f2,notes\n7,1.5,2,\n8,3,-4.25,\n",
        "A,1.5,2,checked\nB,3,-4.25,new\n",
        "Solution set\n1.5 2\n3 -4.25\n",
        "id f1 f2\n1 1.5 2\n2 3 -4.25\n",
        "ID,f1,f2\n7,1.5,2\n8,3,-4.25\n",
        "f1,f2\n1.5,2\nf1,f2\n3,-4.25\n",
    ],
)
def test_reads_as_the_clean_file(read, text, saved_as):
    assert read(text, saved_as) == [[1.5, 2], [3, -4.25]]


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("1 2\n3 4\n5", 3, "expected 2 columns"),
        ("1\n3 4\n5 6", 1, "expected 2 columns"),
        ("A,1\nB,3,4\nC,5,6", 1, "expected 3 columns"),
        ("1,2,3\n4,,6", 2, "expected a number, but found nothing"),
        ("1 2\n3 four", 2, "expected a number, but found 'four'"),
        ("one 2\n3 4", 1, "expected a number"),
        ("1.o 2.o\n3 4", 1, "expected a number"),
        ("NaN NaN\n3 4", 1, "expected a number"),
        ("1,2\n#N/A,4", 2, "expected a number"),
        ("1,2,NA\n3,4,NA", 1, "expected a number"),
        ("$5,1,2\n$6,3,4", 1, "expected a number"),
        ("1 2\n3 1e999", 2, "below 1e308"),
        ("1.5;2\n3,5;4", 2, "decimal mark '.'"),
        ("1,234\t2\n3\t4", 1, "decimal="),
        ("1.234;2\n3;4", 1, "decimal="),
        ("A,1,2\nB,3,4\nTotal,4,6", 3, "summary"),
        ("1\n2\n", 1, "two or more objectives"),
        ("f1,f2\n", 1, "a row of numbers"),
        ("Length of the list = 3\n1 2\n3 4", 3, "expected 3 points"),
        ('{"front": [[1, 2], [3, 4]]}', 1, "expected"),
    ],
)
def test_errors_name_the_file_the_line_and_the_cause(read, text, line, message):
    with pytest.raises(ValueError, match=f"points.csv, line {line}: .*{message}"):
        read(text)


def test_options_settle_what_the_file_cannot(read):
    assert read("1,234\t2", decimal=",") == [[1.234, 2]]
    assert read("1,234\t2", decimal=".") == [[1234, 2]]
    assert read("1:2", delimiter=":") == [[1, 2]]
    with pytest.raises(ValueError, match="decimal must be"):
        read("1 2", decimal="comma")
    with pytest.raises(ValueError, match="delimiter must be"):
        read("1 2", delimiter="tab")


def test_thousands_separators(read):
    assert read("1.234,5;−2\u00a0000") == [[1234.5, -2000]]
    assert read('"1,234.5",2') == [[1234.5, 2]]


@pytest.mark.parametrize(
    ("name", "points", "hypervolume"),
    [
        ("knapsack.100.2.pareto", 121, 17003652),
        ("250_2.txt", 568, 98710602),
        ("500_2.txt", 1416, 407941473),
        ("750_2.txt", 3030, 893640537),
    ],
)
def test_published_knapsack_fronts(data, name, points, hypervolume):
    front = read_points(data / "knapsack/fronts" / name)
    assert front.shape == (points, 2)
    assert moocore.hypervolume(front, ref=[0, 0], maximise=True) == hypervolume


def test_published_points_equal_what_numpy_reads(data):
    files = sorted((data / "points").iterdir())
    assert files
    for file in files:
        expected = np.loadtxt(file, delimiter="," if file.suffix == ".csv" else None)
        np.testing.assert_array_equal(read_points(file), expected)


@pytest.mark.parametrize("name", ["knapsack/knapsack.100.2", "tsplib/berlin52.tsp"])
def test_other_kinds_of_file_are_refused(data, name):
    with pytest.raises(ValueError, match=r"line \d+: expected"):
        read_points(data / name)
