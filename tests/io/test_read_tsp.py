import numpy as np
import pytest

from evolab.io import read_tour, read_tsp

TRIANGLE = "1 0 0\n2 3 0\n3 3 4\n"


@pytest.fixture
def file(tmp_path):
    def write(text, name="cities.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


def tsplib(kind="EUC_2D", rows=TRIANGLE, size=3):
    return f"TYPE: TSP\nDIMENSION: {size}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{rows}"


def explicit(layout, weights):
    header = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    return f"{header}EDGE_WEIGHT_SECTION\n{weights}\n"


@pytest.mark.parametrize(
    ("name", "length"),
    [("a280", 2579), ("att48", 10628), ("bayg29", 1610), ("bays29", 2020), ("berlin52", 7542),
     ("eil51", 426), ("gr24", 1272), ("ulysses16", 6859)],
)  # fmt: skip
def test_published_tours(data, name, length):
    tour = read_tour(data / "tsplib" / f"{name}.opt.tour")
    assert read_tsp(data / "tsplib" / f"{name}.tsp").length(tour) == length


@pytest.mark.parametrize(("name", "length"), [("burma14", 3323), ("gr17", 2085)])
def test_published_optima(data, name, length):
    problem = read_tsp(data / "tsplib" / f"{name}.tsp")
    assert problem.length(problem.optimal_tours()[0]) == length


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("br17.atsp", "ATSP"),
        ("alb1000.hcp", "HCP"),
        ("eil22.vrp", "CVRP"),
        ("a280.opt.tour", "TOUR"),
    ],
)
def test_other_problems_are_named(data, name, kind):
    with pytest.raises(ValueError, match=f"found TYPE: {kind}"):
        read_tsp(data / "tsplib" / name)


@pytest.mark.parametrize(
    ("kind", "place", "distance"),
    [("GEO", "0 0.55", 103), ("GEO", "0 -0.55", 103), ("ATT", "10 0", 4), ("EUC_2D", "2.5 0", 3),
     ("CEIL_2D", "1 1", 2), ("EUC_3D", "2 3 6", 7), ("MAN_2D", "1.3 -1.3", 3),
     ("MAN_3D", "1 2 3", 6), ("MAX_2D", "1 -2.5", 3), ("MAX_3D", "1 2 5", 5),
     ("XRAY1", "350 2 3", 1000), ("XRAY2", "350 2 3", 800), ("XRAY2", "0 3 0", 200)],
)  # fmt: skip
def test_weight_types(file, kind, place, distance):
    origin = "0 " * len(place.split())
    problem = read_tsp(file(tsplib(kind, f"1 {origin}\n2 {place}\n3 {origin}")))
    assert problem.distances[0, 1] == distance


@pytest.mark.parametrize(
    ("layout", "weights"),
    [("FULL_MATRIX", "0 1 2 4 1 0 3 5\n2 3 0 6 4 5 6 0"),
     ("UPPER_ROW", "1 2 4 3 5 6"), ("LOWER_COL", "1 2 4 3 5 6"),
     ("LOWER_ROW", "1 2 3 4 5 6"), ("UPPER_COL", "1 2 3 4 5 6"),
     ("UPPER_DIAG_ROW", "0 1 2 4 0 3 5 0 6 0"), ("LOWER_DIAG_COL", "0 1 2 4 0 3 5 0 6 0"),
     ("LOWER_DIAG_ROW", "0 1 0 2 3 0 4 5 6 0"), ("UPPER_DIAG_COL", "0 1 0 2 3 0 4 5 6 0")],
)  # fmt: skip
def test_layouts(file, layout, weights):
    distances = read_tsp(file(explicit(layout, weights))).distances
    assert distances.tolist() == [[0, 1, 2, 4], [1, 0, 3, 5], [2, 3, 0, 6], [4, 5, 6, 0]]


def test_where_cities_are_drawn(file):
    globe = read_tsp(file(tsplib("GEO", "1 50.30 -3.15\n2 0 0\n3 1 1")))
    assert globe.cities[0] == pytest.approx([-3.25, 50.5])
    shown = read_tsp(file(tsplib() + "DISPLAY_DATA_SECTION\n1 9 8\n2 7 6\n3 5 4"))
    assert (shown.cities[0].tolist(), shown.length([0, 1, 2])) == ([9, 8], 12)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "COMMENT: Grötschel\n" + tsplib().lower() + "EOF",
        tsplib(rows="12 3 4\n10 0 0\n11 3 0"),
        TRIANGLE,
        f"```text\n{TRIANGLE}```",
        "3\n0 0\n3 0\n3 4\nEOF",
        "My trip\r\nName;Y;X\r\n\r\nA;0,0;0\r\nB;0;3,0\r\nC;4;3",
        "x,y,demand\n0,0,7\n3,0,7\n3,4,9",
        "# y x\n0 0\n0 3\n4 3",
    ],
)
def test_forms_of_one_triangle(file, text, encoding):
    assert read_tsp(file(text, encoding=encoding)).cities.tolist() == [[0, 0], [3, 0], [3, 4]]


def test_names_stay_text(file):
    path = file("id,city,x,y\n1,Köln,0,0\n2,<b>x</b>,3,0\n3,=1+1,3,4", encoding="cp1252")
    assert list(read_tsp(path).labels) == ["Köln", "<b>x</b>", "=1+1"]


@pytest.mark.parametrize("header", ["Latitude (°N),Longitude (°E)", "lat,lng", "# lat,lon"])
def test_latitude_and_longitude_are_on_a_globe(file, header):
    problem = read_tsp(file(f"{header}\n60,0\n60,180\n0,0"))
    assert problem.cities[1].tolist() == [180, 60]
    assert problem.distances[0, 1:] == pytest.approx([6371 * np.pi / 3] * 2, rel=1e-5)


def test_an_empty_column_gives_no_labels(file):
    assert read_tsp(file("city,x,y\n,0,0\n,3,0\n,3,4")).labels is None


def test_rounding(file):
    rows = "1 0 0\n2 2.5 0\n3 3 4"
    assert read_tsp(file(rows)).distances[0, 1] == 2.5
    assert read_tsp(file(rows), rounded=True).distances[0, 1] == 3
    assert read_tsp(file(rows, "a.TSP")).distances[0, 1] == 3
    assert read_tsp(file(rows, "a.tsp"), rounded=False).distances[0, 1] == 2.5
    assert read_tsp(file(tsplib(rows=rows)), rounded=False).distances[0, 1] == 2.5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (tsplib(size=10**9), "limit of 5,000"),
        (tsplib(size=4), "cut short"),
        (tsplib("SPECIAL"), "SPECIAL"),
        (tsplib().replace("TSP", "SOP"), "sequential ordering"),
        (tsplib() + "FIXED_EDGES_SECTION\n1 2\n-1", "FIXED_EDGES_SECTION is not supported"),
        (tsplib(rows="1 0 0\n1 3 0\n3 3 4"), "each city from 1 to 3 once"),
        (explicit("UPPER_ROW", "1 2 3"), "expected 6 distances"),
        (explicit("UPPER_ROW", "1 2 3 4 5 -6"), "zero or more"),
        (explicit("FULL_MATRIX", "0 1 2 3 " * 4), "asymmetric"),
        ('city,x,y\n"A,0,0\nB,1,1\nC",3,0\nD,3,4', "a closing quote"),
        ("5 0 0\n2 3 0\n9 3 4", "head them x, y"),
        ("lat,lon\n120,0\n1,1\n2,2", "latitude within"),
        ("lat,height\n12,0\n1,1\n2,2", "both latitude and longitude"),
    ],
)
def test_bad_problems(file, text, message):
    with pytest.raises(ValueError, match=rf"cities.txt, line \d+: .*{message}"):
        read_tsp(file(text))


@pytest.mark.parametrize(
    "text", ["1 3 2", "[0, 2, 1, 0]", "DIMENSION: 3\nTOUR_SECTION\n5\n7 6\n-1\n-1\nEOF"]
)
def test_tours_count_from_zero(file, text):
    assert read_tour(file(text)).tolist() == [0, 2, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 2 3", "once"),
        ("2 3 4", "from 1 to 3"),
        ("1 2 3 -1 1 3 2 -1", "one tour"),
        ("DIMENSION: 4\nTOUR_SECTION\n1 2 3", "cut short"),
        (tsplib(), "read_tsp"),
    ],
)
def test_bad_tours(file, text, message):
    with pytest.raises(ValueError, match=message):
        read_tour(file(text))
