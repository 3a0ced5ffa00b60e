import json
import re

import openpyxl
import pytest

from tests.commands import fleetrate
from tests.pdfs import page_texts


def test_json_has_the_fixed_names():
    result = json.loads(fleetrate("review", "wy-2020", "--json").stdout)
    assert result["indications"] == {
        "truck_liability": 0.017,
        "truck_other_than_collision": 0.045,
        "truck_collision": -0.034,
        "private_passenger_liability": 0.029,
        "private_passenger_other_than_collision": 0.102,
        "private_passenger_collision": 0.009,
    }
    assert result["overall"] == {"indicated": 0.012, "selected": 0.002}
    assert (result["selections"]["truck_liability"], result["what_if"]) == (None, False)


def test_the_summary_is_readable(run):
    text = run("review", "WY-2020")
    assert re.search(r"Trucks, liability +\$7,519,863 +\+1.7% +No change", text)
    assert re.search(r"Trucks, tractors and trailers +\$129 +\$224 +\$191", text)
    assert "What-if" not in text


def test_a_what_if_stands_beside_the_filed_figures(run):
    text = run("review", "wy-2020", "--set", "truck_other_than_collision.change=10%")
    assert re.search(r"Trucks, tractors and trailers +\$135 +\$129 +\$235 +\$224 +\$191", text)
    assert "Selected change: Trucks OTC is +10.0% (filed: Indicated)." in text
    assert "not the filed figures" in text


def test_the_prior_trends(run):
    found = run("review", "wy-2020", "--prior-trends", "--json")["indications"]
    assert list(found.values()) == [0.005, 0.042, -0.023, 0.018, 0.1, 0.018]


def test_the_multistate_reviews(run):
    result = run("review", "multistate-2009", "--json")
    assert result["indications"] == {"false_pretense": -0.837}
    assert result["loss_costs"]["electronic_equipment"]["2500"] == 100
    text = run("review", "multistate-2009")
    assert re.search(r"2002 +1.320 +† 1.035 +† 1.046", text)
    assert re.search(r"Ratio, as printed +† 0.69 +† 0.85", text)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["mi-2020"], 'REVIEW: must be one of wy-2020, multistate-2009, not "mi-2020"'),
        (["wy-2020", "--set", "trend=5"], '--set: "trend=5" is not NAME=VALUE'),
        (["wy-2020", "--set", "equipment.step=5"], "for an assumption of wy-2020"),
        (["wy-2020", "--set", "truck_collision.loss_trend=high"], "must be from -50% to 50%"),
        (["wy-2020", "--set", "truck_collision.full_standard=0"], "must be from 1 to"),
        (["wy-2020", "--set", "effective=2001-01-01"], "must be in 2019 to 2043"),
        (["wy-2020", "--exhibit", "Z9"], "--exhibit: must be one of A1, A2"),
        (["multistate-2009", "--prior-trends"], "only for wy-2020"),
    ],
)
def test_unusable_arguments_leave_no_file(refused, tmp_path, arguments, message):
    assert message in refused("review", *arguments, "--xlsx", tmp_path / "out.xlsx")
    assert not (tmp_path / "out.xlsx").exists()


def test_exhibits_print_and_export(run, tmp_path):
    pdf, xlsx = tmp_path / "review.pdf", tmp_path / "review.xlsx"
    run("review", "wy-2020", "--prior-trends", "--xlsx", xlsx)
    some = ["--exhibit", "A1", "--exhibit", "b2", "--exhibit", "C3"]
    done = fleetrate("review", "wy-2020", "--prior-trends", *some, "--pdf", pdf)
    assert (done.returncode, done.stderr) == (0, "")
    pages = page_texts(pdf)
    assert all("What-if on ISO filing CA-2020-BRLA1" in page for page in pages)
    assert "All coverages $15,489,413 $15,469,737 +0.8% +1.2%" in pages[0]
    assert any("Fit, +5.5%" in page for page in pages)
    assert any("† $1,811,268" in page for page in pages)

    book = openpyxl.load_workbook(xlsx)
    numbers = ["A1", "A2", *(f"B{n}" for n in range(1, 11)), *(f"C{n}" for n in range(1, 18))]
    assert [name[8:] for name in book.sheetnames if name.startswith("Exhibit")] == numbers
    rows = [[cell for cell in row if cell.value is not None] for row in book["Exhibit B7"]]
    ratios, costs = (row for row in rows if row and row[0].value == "111")
    assert [cell.value for cell in ratios[1:]] == [2077, 120.23, 184.54, 1.535, 0.15, 1.18, 1.054]
    assert [cell.value for cell in costs[1:]] == [203, 223, 224, 223, 224, 0.099, 0.103]
    assert (ratios[6].number_format, costs[1].number_format) == ("#,##0.000", "$#,##0")
