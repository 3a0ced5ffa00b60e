from itertools import permutations
from pathlib import Path

import pytest

FILES = Path(__file__).parent / "triangles"
AMOUNTS = {2022: (1350, 2010, 2290), 2023: (1410, 2200), 2024: (1525,)}
LINKS = [1.525, 1.139]
WIDE = "Year,12,24,36\n2022,1350,2010,2290\n2023,1410,2200\n2024,1525\n"


@pytest.fixture
def file_of(tmp_path):
    def write(text):
        (tmp_path / "triangle.csv").write_text(text, encoding="utf-8")
        return tmp_path / "triangle.csv"

    return write


def long(headings, development=lambda year, at: at + 1, order=(0, 1, 2)):
    rows = [(y, development(y, at), paid) for y in AMOUNTS for at, paid in enumerate(AMOUNTS[y])]
    rows = [headings.split(","), *rows[::-1]]
    return "".join(",".join(str(row[at]) for at in order) + "\n" for row in rows)


@pytest.mark.parametrize("name", ["NA", "dashes", "long", "premium-column", "ratios-below"])
def test_what_surrounds_a_triangle_does_not_change_it(run, name):
    assert run("develop", FILES / f"{name}.csv", "--json")["link_ratios"] == LINKS


@pytest.mark.parametrize(
    "text",
    [
        "Year,12,24,36,Ultimate\n2022,1350,2010,2290,2300\n2023,1410,2200,,2500\n2024,1525,,,2650",
        "Line,Year,12,24,36,,12-24\nAL,2022,1350,2010,2290,,1.489\nAL,2023,1410,2200\nAL,2024,1525",
        "Year,12,24,36\n2025,0,0,0\n2024,1525,0,0\n2023,1410,2200,0.00\n2022,1350,2010,2290",
        "Year,12,24,36\n2022,1350,2010,2290\n2023,1410,2200,2200\n2024,1525,1525,1525",
        "AY,2022,2023,2024\n2022,1350,2010,2290\n2023,,1410,2200\n2024,0,0,1525",
        "AY;12;24;36\n2022;675;1.005;1.145\n2023;705;1.100;\n2024;762;;",
        WIDE + "Average,1.525,1.139\n",
        WIDE + "\nIncurred\n" + WIDE.replace("1350", "1900"),
        long("origin,dev,value") + "2023,3,NA\n2024,2,0\n2024,3,\n",
        long("AccidentYear,Valuation date,Paid", lambda year, at: f"12/31/{year + at}"),
    ],
)
def test_other_ways_to_set_it_out(run, file_of, text):
    assert run("develop", file_of(text), "--json")["link_ratios"] == LINKS


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_calendar_years_in_any_order_of_columns(run, file_of, order):
    text = long("origin,development,values", lambda year, at: year + at, order)
    result = run("develop", file_of(text), "--json")
    assert (result["link_ratios"], result["ages"]) == (LINKS, [12, 24, 36])


def test_zeros_in_the_future_are_blank(run, file_of):
    result = run("develop", FILES / "zero-padded.csv", "--json")
    assert result["link_ratios"] == [1.53, 1.137, 1.024]
    halves = "Year,6,12,18,24,30,36\n2022,1,2,4,4,4,4\n2023,1,2,4,4,0,0\n2024,1,2,0,0,0,0\n"
    assert run("develop", file_of(halves), "--json")["link_ratios"] == [2, 2, 1, 1, 1]


def test_a_zero_on_the_diagonal_of_a_padded_triangle_is_refused(refused, file_of):
    text = (FILES / "zero-padded.csv").read_text().replace("2290", "0")
    assert "cell D3: the triangle is ragged" in refused("develop", file_of(text))


def test_increments_are_refused_until_they_are_named(run, refused, file_of):
    titled = FILES / "incremental.csv"
    assert "cell A1: the amounts seem to be incremental" in refused("develop", titled)
    bare = file_of(titled.read_text().partition("\n")[2])
    assert "6 of 6 fall" in refused("develop", bare)
    added = run("develop", bare, "--amounts", "incremental", "--json")
    assert added["link_ratios"] == [1.53, 1.137, 1.024]
    assert run("develop", bare, "--amounts", "cumulative", "--json")["to_ultimate"][0] == 0.043


def test_of_several_amounts_one_must_be_named(run, refused, file_of):
    rows = [
        f"{y},{y + at},{at + 1},{n},{n + 500},{y * 3}"
        for y in AMOUNTS
        for at, n in enumerate(AMOUNTS[y])
    ]
    headings = "AccidentYear,DevelopmentYear,DevelopmentLag,CumPaidLoss,IncurLoss,EarnedPremNet"
    path = file_of("\n".join([headings, *rows]))
    assert refused("develop", path).strip().endswith('--column: "CumPaidLoss", "IncurLoss"')
    assert run("develop", path, "--column", "cumpaidloss", "--json")["link_ratios"] == LINKS


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2023,24,", "2023,12,", 'cell B6: "2023" at this age is in row 5 too'),
        ("2022,24,2010\n", "", '"2022" has no row for age 24'),
        ("2023,24,", "2023,soon,", "cell B6: the development must be an age"),
        ("2023,24,", "2023,2019,", "is before its origin"),
        ("2010", "lots", "cell C3: the amount must be a number"),
    ],
)
def test_a_bad_long_layout_names_the_cell(refused, file_of, old, new, message):
    assert message in refused(
        "develop", file_of((FILES / "long.csv").read_text().replace(old, new))
    )


def test_a_file_that_may_be_misread_is_refused(refused, file_of):
    page = "<table>" + "".join(f"<tr><td>{row.replace(',', '<td>')}" for row in WIDE.split())
    assert "rows may be missing" in refused("develop", file_of(page))
