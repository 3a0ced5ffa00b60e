import openpyxl
import pytest

from tests.quotes import ROOT

FILED = ROOT / "tables" / "review-wy-2020" / "multistate-truck_bodily_injury.csv"
CLEAN = "Year,12,24,36\n2021,1000,1500,1650\n2022,2000,2600,\n2023,1200,,\n"


@pytest.fixture
def triangle(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "triangle.csv").write_text(text, encoding=encoding)
        return tmp_path / "triangle.csv"

    return write


def test_the_filings_triangle_gives_the_filings_ratios(run):
    result = run("develop", FILED, "--json")
    assert result["link_ratios"] == [1.256, 1.115, 1.051, 1.018, 1.004, 1, 1, 1, 1]
    assert result["to_ultimate"][0] == 1.504
    assert "Best 3 of 5 1.256 1.115" in " ".join(run("develop", FILED).split())
    assert run("develop", FILED, "--average", "latest-3", "--json")["link_ratios"][0] == 1.27


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN + "Total,4200,4100,1650\n",
        'Paid\n\nAY,12 Months,24 Months,36 Months\n12/31/2021,"$1,000","$1,500","$1,650"\n'
        '12/31/2022,"$2,000","$2,600"\n12/31/2023,"$1,200"\n\nSource: our ledger\n',
        ";12;24;36\n2023;1.200,00\n2022;2.000;2.600\n2021;1.000;1.500;1.650\n",
        ",,1,2,3\n,first,1.000,1.500,1.650\n,second,2,2.6\n,third,0\n",
    ],
)
def test_ordinary_spellings_read_alike(run, triangle, text):
    assert run("develop", triangle(text, "utf-16"), "--json")["link_ratios"] == [1.4, 1.1]


def test_a_workbook(run, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Year", 12, 24], [2022, 10.125, 20.25], [2023, 7]):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    assert run("develop", tmp_path / "t.xlsx", "--json")["link_ratios"] == [2]


def test_a_year_that_starts_at_zero_has_no_ratio(run, triangle):
    result = run("develop", triangle(CLEAN.replace("2000", "0")), "--json")
    assert (result["link_ratios"], result["ratios"]["2022"]) == ([1.5, 1.1], [None, None])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1500", "", "cell C2: the triangle is ragged: this amount is missing"),
        ("2600", "", "cell C3: the triangle is ragged"),
        (",1650", "", "cell D2: the triangle is ragged"),
        ("1650", "1650,1700", "cell E2: the triangle is ragged: this amount has no age"),
        ("1200,,", "1200,1,2", "cell D3: the triangle is ragged"),
        ("2600", "n/a", 'cell C3: the amount must be a number such as 12,500, not "n/a"'),
        ("2600", "NaN", "cell C3: the amount must be a number"),
        ("2600", "-5", "cell C3: the amount must not be negative"),
        ("2600", "9" * 20, "cell C3: the amount must be at most"),
        ("1500", "0", "cell C2: every amount at age 24 that has a later one is zero"),
        ("2022", "2021", 'cell A3: the origin "2021" is there twice'),
        ("2022", "", "cell A3: the origin is missing"),
        ("24,36", "36,24", "cell D1: the heading must be an age"),
        ("Year,12,24,36\n", "", "has no row of ages"),
        (CLEAN[14:], "", "cell B2: there are no amounts"),
    ],
)
def test_a_bad_triangle_names_the_cell(refused, triangle, old, new, message):
    path = triangle(CLEAN.replace(old, new))
    assert refused("develop", path).startswith(f"fleetrate: {path}: {message}")
