"""Files as spreadsheets, pandas, Optuna and atlases write them."""

import io
import warnings
import zipfile
from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest

from evolab.io import read_knapsack, read_points, read_tour, read_tsp, workbooks

pytestmark = pytest.mark.filterwarnings("error")
POINTS = [[7, 9], [5, 8], [6, 4]]
GAPS = [[0, 5, 9], [5, 0, 7], [9, 7, 0]]
TRIALS = """number,values_0,values_1,datetime_start,duration,params_x,params_kind,state
0,7,9,2024-05-01 10:00:00.1,0 days 00:00:00.002,0.3,a,COMPLETE
1,5,8,2024-05-01 10:00:00.2,0 days 00:00:00.001,,b,COMPLETE
2,6,4,2024-05-01 10:00:00.3,0 days 00:00:00.001,0.9,a,COMPLETE
"""


@pytest.fixture
def file(tmp_path):
    def file(text, encoding="utf-8"):
        (tmp_path / "table.csv").write_bytes(text.encode(encoding))
        return tmp_path / "table.csv"

    return file


@pytest.fixture
def workbook(tmp_path):
    def workbook(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return workbook


@pytest.mark.parametrize(
    "heading",
    [
        "Solution ID",
        "SolutionID",
        "run_id",
        "#",
        "No.",
        "Nr",
        "Row",
        "Trial number",
        "Design #",
        "N°",
        "S.No",
        "Lfd. Nr.",
        "序号",
        "...1",
        "",
    ],
)
@pytest.mark.parametrize("numbers", [(1, 2, 3), (0, 1, 2), (12, 3, 40)])
def test_row_numbers_are_no_objective(file, heading, numbers):
    text = f"{heading},Cost,Time\n" + "{},7,9\n{},5,8\n{},6,4".format(*numbers)
    assert read_points(file(text)).tolist() == POINTS


@pytest.mark.parametrize(
    "text",
    [
        "Cost,Time,Solution ID\n7,9,1\n5,8,2\n6,4,3",
        "Unnamed: 0.1,Unnamed: 0,a,b\n0,0,7,9\n1,1,5,8\n2,2,6,4",
        "# id f1 f2\n1 7 9\n2 5 8\n3 6 4",
        "| # | Cost | Time |\n|---|---|---|\n| 1 | 7 | 9 |\n| 2 | 5 | 8 |\n| 3 | 6 | 4 |",
        ",0,1\n0,7,9\n1,5,8\n2,6,4",
        "Name,2030,2050\nA,7,9\nB,5,8\nC,6,4",
        "ID,Cost,Rate\n-,$,1/s\n4,7,9\n2,5,8\n9,6,4",
        "ID,Cost,Time\n,[k€],[h]\n4,7,9\n2,5,8\n9,6,4",
        'Plan,"Cost\n(EUR)",Time,Notes\n"A\n\n# new",7,9,\n2nd,5,8,"see\r\nabove"\nC,6,4,',
        "Number of trucks,Gini index\n7,9\n5,8\n6,4",
        "a,b\n-,-\n７．０,９\n5,8\n6,4",
        "cost,time\n17,7,9\n4,5,8\n52,6,4",
        '"cost" "time"\n"17" 7 9\n"4" 5 8\n"52" 6 4',
        pd.DataFrame(POINTS, columns=["cost", "time"]).to_string(),
        ",,cost,time\n0,3,7,9\n0,8,5,8\n1,3,6,4",
        "# id f1 f2\n0.000e+00 7 9\n1.000e+00 5 8\n2.000e+00 6 4",
        "OD (mm),ID (mm)\n7,9\n5,8\n6,4",
        "params_M,error\n7,9\n5,8\n6,4",
        "x,cost,time\n[0 1],7,9\n[1 1],5,8\n[1 0],6,4",
        "Results of\nSeed: 42\na 0.7D+01 9\nb 5 8\nc 6 4\nSource: our own data",
        "a,,b\n7,,9\n5,,8\n6,,4",
    ],
)
def test_tables_of_points(file, text):
    assert read_points(file(text)).tolist() == POINTS


@pytest.mark.parametrize(
    "text",
    [
        "1,7,9\n2,5,8\n3,6,4",
        "Zeile;Kosten;Zeit\n1;7;9\n2;5;8\n3;6;4",
        "Solution ID  Cost  Time\n1 7 9\n2 5 8\n3 6 4",
        "run,f1,f2\n1,7,9\n1,5,8\n2,6,4",
        "Price,f1,f2\nUSD 3,7,9\nUSD 4,5,8\nUSD 5,6,4",
        TRIALS,
    ],
)
def test_an_unclear_table_asks_for_columns(file, text):
    with pytest.raises(ValueError, match=r"line \d: .*columns=\["):
        read_points(file(text))
    assert read_points(file(text), columns=[1, 2]).tolist() == POINTS


def test_one_number_with_both_marks_settles_the_others(file):
    assert read_points(file('"1,234.5","1,020"')).tolist() == [[1234.5, 1020]]


def test_columns_by_heading(file):
    assert read_points(file(TRIALS), columns=["VALUES_1", "values_0"])[:, ::-1].tolist() == POINTS
    with pytest.raises(ValueError, match=r"expected one column 'cost'.*'values_0'"):
        read_points(file(TRIALS), columns=["cost", "values_0"])
    assert read_points(file("Cost,Time,Risk\n1,7,9\n2,5,8\n3,6,4")).shape == (3, 3)
    with pytest.warns(UserWarning, match=r"'x1' is read as an objective.*\['f1', 'f2'\]"):
        read_points(file("x1,f1,f2\n0.5,7,9"))


def test_what_pandas_writes_for_unnamed_columns(file):
    table = pd.DataFrame([[1.5, 9]])
    assert read_points(file(table.to_csv())).tolist() == [[1.5, 9]]
    bare = file(table.to_csv(index=False))
    with pytest.warns(UserWarning, match="header=True"):
        read_points(bare)
    assert read_points(bare, header=True).tolist() == [[1.5, 9]]
    assert read_points(bare, header=False).tolist() == [[0, 1], [1.5, 9]]


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (",A,B,C\nA,0,5,9\nB,5,0,7\nC,9,7,0", "ABC"),
        ("Distances\nkm;A;B;C\nA;-;5,0;9\nB;5;-;7\nC;9;7;-", "ABC"),
        (",A,B,C\nA,,5,9\nB,,,7\nC,,,", "ABC"),
        (",A,B,C\nA,0,5,9\nB,0,0,7\nC,0,0,0", "ABC"),
        ("  A B C\nA 0\nB 5 0\nC 9 7 0", "ABC"),
        (",A,B,C,Notes\n,-,-,-\nA,0,5,9,new\nB,5,0,7,\nC,9,7,0,", "ABC"),
        ("C,B,A,\n9,5,0,A\n7,0,5,B\n0,7,9,C", "ABC"),
        (",C,A,B\nA,9,0,5\nB,7,5,0\nC,0,9,7", "ABC"),
        ("A,B,C\n0,5,9\n5,0,7\n9,7,0", "ABC"),
        ("A,0,5,9\nB,5,0,7\nC,9,7,0", "ABC"),
        (pd.DataFrame(GAPS).to_csv(), "012"),
        ("3\n0 5 9\n5 0 7\n9 7 0", ""),
    ],
)
def test_distance_matrices(file, text, labels):
    problem = read_tsp(file(text))
    assert (problem.distances.tolist(), problem.labels or ()) == (GAPS, tuple(labels))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",A,B,C\nA,0,5,9\nB,6,0,7\nC,9,7,0", "from 'A' to 'B' as back; asymmetric"),
        (",A,B,C\nA,0,5,\nB,5,0,7\nC,,7,0", "a distance from 'A' to 'C'"),
        (",A,B,C\nA,0,5,9\nB,5,0,7", "'C' next.*cut short"),
        ("A,59.9,N,10.7,O\nB,12,S,77,O\nC,1,N,2,O", "E or W"),
        ("lat,lon\n-59.9 N,10 E\n12 S,77 W\n1 N,2 E", "N or S, or else with a sign"),
        ("lat,lon\n10 E,59.9 N\n77 W,12 S\n1 E,2 N", "longitude with E or W"),
        ("A,59.9,N,10.7\nB,12,S,77\nC,1,N,2", "beside the longitude"),
        ("lat,side,lon,way\n59.9,P,10.7,I\n12,E,77,L\n1,P,2,I", "seems to hold hemispheres"),
        ("lat,lon,hemisphere\n59.9,10.7,NE\n12,77,SW\n1,2,NE", "seems to hold hemispheres"),
        ("from,to,km,min\nA,B,5,10\nA,C,9,20\nB,C,7,14", "a list of edges"),
        ("x,y,name\n0,0,A\n3,0,B\n3,4,C\n6,4,Summe", "summary"),
        ("Lattitude,Height\n59.9,1\n12,7\n1,2", "both latitude and longitude"),
    ],
)
def test_bad_tables_of_cities(file, text, message):
    with pytest.raises(ValueError, match=message):
        read_tsp(file(text))


@pytest.mark.parametrize(
    "text",
    [
        "Oslo,59.91,N,10.75,E\nLima,12.05,S,77.04,W\nZero,0,N,0,E",
        "Oslo 10.75° E 59.91° N\nLima 77.04° W 12.05° S\nZero 0° E 0° N",
        "1,Oslo,N,59.91,E,10.75\n2,Lima,S,12.05,W,77.04\n3,Zero,N,0,E,0",
        "Oslo;59,91 N;10,75 E\nLima;12,05 S;77,04 W\nZero;0 N;0 E",
        "Oslo,N59.91,E10.75\nLima,S12.05,W77.04\nZero,N0.0,E0.0",
        "Oslo,59°54'36\"N,10°45'0\"E\nLima,12°3′S,77°2′24″W\nZero,0°N,0°E",
        "Oslo,59,54.6,N,10,45,E\nLima,12,3,S,77,2.4,W\nZero,0,0,N,0,0,E",
        "City,Lat,Lon,NS,EW\nOslo,59.91,10.75,North,East\nLima,12.05,77.04,South,West\nZero,0,0,N,E",
        "City,Latitude (S),Longitude (°W)\nOslo,-59.91,-10.75\nLima,12.05,77.04\nZero,0,0",
        "City,Lattitude,Longtitude,Altitude\nOslo,59.91,10.75,23\nLima,-12.05,-77.04,\nZero,0,0,0",
        "City,gpsLat,gpsLng,Region\n,deg,deg,\nOslo,59.91,10.75,S\nLima,-12.05,-77.04,N\nZero,0,0,N",
        "Name,Breite,Richtung,Länge,Richtung\nOslo,59.91,Nord,10.75,Ost\nLima,12.05,Süd,77.04,West\nZero,0,Nord,0,Ost",
        "name,lat_rad,lon_rad\nOslo,1.04562675,0.18762289\nLima,-0.21031217,-1.34460166\nZero,0,0",
        "name,GPSLatitude,GPSLongitude\nOslo,59.91,10.75\nLima,-12.05,-77.04\nZero,0,0",
        "Stadt;Länge;Breite\nOslo;10,75;59,91\nLima;-77,04;-12,05\nZero;0;0",
    ],
)
def test_oslo_is_11042_km_from_lima(file, text):
    problem = read_tsp(file(text))
    assert (round(problem.distances[0, 1]), problem.labels) == (11042, ("Oslo", "Lima", "Zero"))
    np.testing.assert_allclose(problem.cities[1], [-77.04, -12.05])


@pytest.mark.parametrize(
    "text", ["4\n0 2 1 3", "Tour: 1 -> 3 -> 2 -> 4 -> 1", "0.00e+00\n2.00e+00\n1.00e+00\n3.00e+00"]
)
def test_tours(file, text):
    assert read_tour(file(text)).tolist() == [0, 2, 1, 3]


def test_unknown_headings_over_what_could_be_degrees(file):
    path = file("Leveys,Pituus\n59.91,10.75\n-12.05,-77.04\n0,0")
    with pytest.warns(UserWarning, match="could be degrees.*columns="):
        read_tsp(path)
    on_a_globe = read_tsp(path, columns={"latitude": "Leveys", "longitude": 1})
    assert round(on_a_globe.distances[0, 1]) == 11042
    assert read_tsp(path, columns=["Pituus", "Leveys"]).cities[0].tolist() == [10.75, 59.91]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Value,Weight\n,EUR,kg\ntent,9,4\nstove,5,2\ncapacity,,5",
        "#,Name,Value,Weight\n1,tent,9,4\n2,stove,5,2\n,capacity,,5",
        "# name value weight\ntent 9 4\nstove 5 2\ncapacity - 5",
        'Item ID,Name,Value,"Weight\n(kg)"\n17,tent,9,4\n4,stove,5,2\n,capacity,,5',
    ],
)
def test_tables_of_items(file, text):
    bag = read_knapsack(file(text))
    assert (bag.labels, bag.profits.tolist(), bag.weights.tolist()) == (
        ("tent", "stove"),
        [[9, 5]],
        [[4, 2]],
    )


@pytest.mark.parametrize(
    "text", ["2\n5\n9 4\n5 2", "1\n2 1 0\n9 5\n4 2\n5", "Problem one\n2 5\n9 4\n5 2"]
)
def test_bare_numbers_are_shown_a_layout_that_works(file, text):
    with pytest.raises(ValueError, match="table of items") as refusal:
        read_knapsack(file(text))
    assert read_knapsack(file(str(refusal.value).partition("\n")[2])).capacities.tolist() == [5]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Köln,Genève,São Paulo"),
        ("cp1252", "Tromsø,Århus,L’Haÿ-les-Roses"),
        ("cp1252", "Café,tent,stove"),
        ("cp1250", "Łódź,Kraków,Gdańsk"),
        ("cp1250", "Plzeň,České Budějovice,Třebíč"),
        ("cp1251", "Москва,Казань,Омск"),
        ("cp1253", "Αθήνα,Θεσσαλονίκη,Πάτρα"),
        ("cp932", "東京,大阪,さいたま"),
        ("gbk", "北京,上海,广州"),
        ("cp949", "서울,부산,인천"),
        ("cp1254", "İstanbul,Muğla,Şanlıurfa"),
        ("mac_roman", "Köln,Zürich,Genève"),
    ],
)
def test_names_in_a_code_page_are_right_or_doubted(file, encoding, names):
    names = tuple(names.split(","))
    path = file("name,x,y\n{},0,0\n{},3,0\n{},3,4".format(*names), encoding)
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always")
        labels = read_tsp(path).labels
    if encoding in ("cp1252", "cp1251") or "Łódź" in names:
        assert labels == names
    assert labels == names or "encoding=" in str(doubts[0].message)
    assert read_tsp(path, encoding=encoding).labels == names
    assert read_points(path).tolist() == [[0, 0], [3, 0], [3, 4]]


def test_every_reader_takes_a_workbook(workbook):
    table = [[], [None, "My trip"], [None, "Name", "x", "y"], [None, "a;b,\nc", 1.234, 0.1 + 0.7]]
    path = workbook(Notes=[["Made in", 2024]], Data=[*table, [None, "B", 3, 0], [None, 7, 3, 4e-9]])
    assert read_points(path).tolist() == [[1.234, 0.1 + 0.7], [3, 0], [3, 4e-9]]
    assert read_tsp(path).labels == ("a;b,\nc", "B", "7")
    items = [
        ["Name", "Value", "Weight"],
        ["tent", 9, "4,5"],
        ["mat", 1.234, 1],
        ["Capacity", None, 5],
    ]
    bag = read_knapsack(workbook(Bag=items), decimal=",")
    assert (bag.profits.tolist(), bag.weights.tolist()) == ([[9, 1.234]], [[4.5, 1]])
    assert read_tour(workbook(Tour=[["City"], [1], [3], [2]])).tolist() == [0, 2, 1]
    assert read_points(workbook(Pasted=[["7,9"], ["5,8"], ["6,4"]])).tolist() == POINTS


def test_what_pandas_writes_to_a_workbook(tmp_path):
    pd.DataFrame(POINTS).to_excel(tmp_path / "points.xlsx")
    pd.DataFrame(GAPS, index=list("ABC"), columns=list("ABC")).to_excel(tmp_path / "gaps.xlsx")
    assert read_points(tmp_path / "points.xlsx").tolist() == POINTS
    assert read_tsp(tmp_path / "gaps.xlsx").distances.tolist() == GAPS


def test_an_unclear_or_damaged_workbook(workbook, monkeypatch):
    path = workbook(First=[[1, 2]], Second=POINTS)
    with pytest.raises(ValueError, match=r"\['First', 'Second'\]. Choose one with sheet="):
        read_points(path)
    assert (
        read_points(path, sheet="second").tolist() == read_points(path, sheet=2).tolist() == POINTS
    )
    with pytest.raises(ValueError, match="no sheet 'Third'"):
        read_points(path, sheet="Third")
    with pytest.raises(ValueError, match="formula in C1 of 'Sums' with no saved value"):
        read_points(workbook(Sums=[[1, 2, "=A1+B1"]]))
    with pytest.raises(ValueError, match=r"'Day' should hold numbers.*columns="):
        read_points(workbook(Days=[["Day", "a", "b"], [date(2024, 5, 1), 1, 2]]))
    broken = io.BytesIO()
    with zipfile.ZipFile(broken, "w") as archive:
        archive.writestr("xl/workbook.xml", "<")
    path.write_bytes(broken.getvalue())
    with pytest.raises(ValueError, match="damaged workbook"):
        read_points(path)
    monkeypatch.setattr(workbooks, "MOST_CELLS", 5)
    with pytest.raises(ValueError, match="limit of 5 cells"):
        read_points(workbook(Data=POINTS))
