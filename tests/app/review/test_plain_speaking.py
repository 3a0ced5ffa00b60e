"""The review says what it has done, and what it has not."""

import re

import openpyxl
import pytest

from tests.pdfs import page_texts


def with_settings(run, *settings, name="wy-2020", more=()):
    text = run("review", name, *(x for each in settings for x in ("--set", each)), *more)
    return " ".join(text.split()) if isinstance(text, str) else text


def test_a_kept_no_change_is_said_beside_the_loss_costs(run):
    trends = "bodily_injury.loss_trend=20", "property_damage.loss_trend=20"
    text = with_settings(run, *trends, more=["--exhibit", "A2"])
    assert text.count("Trucks, liability indicates +44.6%, but its loss costs stay") == 1
    result = with_settings(run, *trends, more=["--as-indicated", "--json"])
    assert (result["selections"]["truck_liability"], result["warnings"]) == (0.446, [])
    assert run("review", "wy-2020", "--json")["warnings"] == []


def test_a_capped_period_says_so(run):
    dates = "effective=2022-07-01", "last_revision=2010-07-01"
    for exhibit in ("B1", "derivation"):
        assert "5 years (capped, of 12 years)" in with_settings(
            run, *dates, more=["--exhibit", exhibit]
        )


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("last_revision=1900-07-01", "must be in 1993 or later"),
        ("specified_causes.relativity=5", "must be from 0.01 to 1,"),
    ],
)
def test_absurd_assumptions_are_refused(refused, setting, words):
    assert words in refused("review", "wy-2020", "--set", setting)


def test_an_overridden_assumption_says_so(run):
    text = with_settings(run, "bodily_injury.frequency_trend=10", more=["--prior-trends"])
    assert "(filed: 0.0%). This has no effect, as the selected loss trend overrides it." in text
    assert "no effect" not in with_settings(run, "bodily_injury.frequency_trend=10")
    assert "does not use it" in with_settings(run, "truck_bodily_injury.no_fault_constant_15=5")


def test_the_derivation_marks_its_printed_figure(run):
    text = with_settings(run, more=["--exhibit", "derivation"])
    assert "† 184.54 ÷ 120.23" in text
    assert "† The five-year loss cost is as printed" in text


def test_false_pretense_limits_move_together(run):
    def result(*settings):
        return with_settings(run, *settings, name="multistate-2009", more=["--json"])

    assert list(result()["loss_costs"]["false_pretense"].values()) == [0.02, 0.03, 0.04]
    doubled = result("false_pretense.change=100")
    assert list(doubled["loss_costs"]["false_pretense"].values()) == [0.18, 0.24, 0.28]
    assert result("false_pretense.loss_cost_25000=1")["warnings"] == [
        "The loss cost at $50,000 is below that at $25,000."
    ]


def test_what_the_filing_prints_for_comparison(run):
    text = with_settings(run, more=["--exhibit", "history", "--exhibit", "C6", "--exhibit", "A2"])
    assert "03/31/2015 +1.5% +3.3%" in text
    assert "12/31/2018 +5.5% +4.3%" in text
    assert "Trucks, bodily injury, from 15 months 1.376 1.455" in text
    assert "Physical damage 1.130 1.140" in text
    assert "Full coverage 0.4% $50 0.4%" in text
    assert "Medical payments Class" in text


def test_one_exhibit_lists_the_changes_and_all_have_contents(run, tmp_path):
    change, pdf = "truck_collision.loss_trend=6", tmp_path / "r.pdf"
    with_settings(run, change, more=["--exhibit", "B2", "--pdf", pdf])
    assert "Loss trend: Trucks collision is +6.0% (filed: +4.5%)" in page_texts(pdf)[0]
    run("review", "wy-2020", "--pdf", pdf, "--xlsx", tmp_path / "r.xlsx")
    pages = page_texts(pdf)
    number = re.search(r"B2 +Trucks, physical damage: indication +(\d+)", pages[0])[1]
    assert "Exhibit B2" in pages[int(number) - 1]
    cell = openpyxl.load_workbook(tmp_path / "r.xlsx")["Exhibit A1"]["C6"]
    assert (cell.value, cell.number_format) == (0.017, "+0.0#%;-0.0#%;0.0%")


def test_develop_names_its_average_and_gives_ultimates(run, refused, tmp_path):
    path = tmp_path / "t.csv"
    path.write_text("Year,12,24\n2021,100,150\n2022,10,500\n2023,40,\n", encoding="utf-8")
    text = " ".join(run("develop", path).split())
    assert "Mean of 2 25.750" in text
    assert "Best 3" not in text
    assert "far apart: 1.500 to 50.000" in text
    result = run("develop", path, "--tail", "1.1", "--json")
    assert result["ultimates"] == {"2021": 165, "2022": 550, "2023": 1133}
    run("develop", path, "--pdf", tmp_path / "t.pdf", "--xlsx", tmp_path / "t.xlsx")
    assert "Total 690 1,680 990" in page_texts(tmp_path / "t.pdf")[0]
    assert 1030 in [
        cell.value for row in openpyxl.load_workbook(tmp_path / "t.xlsx").active for cell in row
    ]
    assert "--tail: must be from 0.5 to 10" in refused("develop", path, "--tail", "0")
