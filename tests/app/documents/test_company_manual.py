"""A manual's rules and the company's part of it, as `fleetrate pages` prints them."""

import re
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from app.company.setting_changes import put_setting
from app.documents.manual_book import PageKey, manual_page
from app.documents.manual_changes import changed_grid
from engine.manuals.company import INVENTED, Multiplier, Profile
from engine.manuals.library import shipped_library
from engine.manuals.own_plan import CompanyCoverage, CompanyForm
from engine.quotes.coverage import Coverage
from tests.company import done, exported, supply, with_cell
from tests.merits import import_plan
from tests.own_plan import YEARS
from tests.pdfs import page_texts

JUNE = date(2026, 6, 1)


@pytest.fixture
def pages(tmp_path):
    def print_pages(*arguments):
        done("pages", *arguments, "--pdf", tmp_path / "pages.pdf")
        return page_texts(tmp_path / "pages.pdf")

    return print_pages


@pytest.fixture
def company(tmp_path):
    put_setting(Profile("Ridgeline Mutual"))
    put_setting(Multiplier(Decimal("1.5")))
    put_setting(Multiplier(Decimal(2), coverage=Coverage.COLLISION, start=JUNE))
    put_setting(CompanyCoverage("Towing", "vehicle", Decimal(1250), start=JUNE))
    put_setting(CompanyForm("RM 01", "Towing costs", edition="06 26", start=JUNE))
    done("company", "add-step", "Years in business", YEARS, "--from", JUNE)
    rows = with_cell(exported(tmp_path, "WY-2022", "300.B"), "1,000", 1, "1.95")
    supply(tmp_path, "WY-2022", "300.B", None, "--from", JUNE, rows=rows)
    import_plan()


def test_a_clean_manual_keeps_its_repairs_in_the_appendix(pages):
    *body, appendix = pages("WY-2022")
    assert not re.search(r"\b[Ll]ost\b|twin|struck|filing's text", " ".join(body))
    assert "Its twin, Table 301.C.2.a.(5), differs by 0.01" in appendix
    assert "three times the liability limit (Rule 249)" in body[3]
    assert all("Edition of 08/01/2023" in page for page in body)
    for page in body[3:]:  # a mark and its note share a page
        assert ("† " in page) == ("† Inferred." in page)
        assert bool(re.search(r"Table \S+ [^*]{5,110} \*", page)) <= ("* Stand-in." in page)


def test_a_choice_of_rules_has_their_text_formulas_and_tables(pages):
    text = " ".join(pages("WY-2022", "--rule", "Rule 277", "--rule", "211"))
    for expected in (
        "Rule 277. Motorcycles FleetRate's summary, drawn from",
        "It is not ISO's text.",
        "Motorcycle uninsured motorists (Loss cost [297] × Motorcycle factor",
        "Table 277.B.7.b",
        "45 days",
        "Days Assumed.",
        "Not on hand: the rest of this rule",
    ):
        assert expected in text
    assert "Rule 222. " not in text


def test_rates_have_dollar_signs_and_separators(pages):
    assert "limousines $1,488.00 " in pages("WY-2020", "--territory", "111", "--lcm", "1.5")[0]


def test_the_legend_is_asked_for_once(tmp_path):
    command = ("pages", "WY-2020", "--table", "100.B", "--pdf", tmp_path / "pages.pdf")
    runs = [done(*command, "--legend", "Ours"), done(*command), done(*command)]
    assert ["credit line" in output for output in runs] == [False, True, False]


@pytest.mark.usefixtures("company")
def test_the_companys_manual_as_of_a_date(pages):
    printed = pages("WY-2022", "--on", JUNE, "--company-rates")
    assert all("Ridgeline Mutual · Edition of 06/01/2026" in page for page in printed)
    text = " ".join(printed)
    for expected in (
        "trailers $240.00 $1.50 $3.00 $4.50 $6.00 $193.50 $336.00 $382",
        "Collision 2 ",
        "Own step: Years in business factor",
        "Towing $1,250 each self-propelled vehicle",
        "RM 01 06 26 Towing costs Always 06/01/2026",
        "200,000 or greater 0.60 0.90 140,000",
    ):
        assert expected in text
    earlier = " ".join(pages("WY-2022", "--on", "2026-05-31", "--rule", "300", "--rule", "222"))
    assert "1,000 1.90 " in earlier
    assert "Edition of 08/01/2023" in earlier
    assert "Years in business" not in earlier


@pytest.mark.usefixtures("company")
def test_what_changed_between_two_dates(pages):
    dates = ("--since", "2026-05-31", "--on", JUNE)
    text = " ".join(pages("WY-2022", *dates))
    for expected in (
        "Table 300.B Increased liability limits 1 cell changed",
        "1,000 1.90 → 1.95 2.06",
        "Collision 1.5 → 2",
        "Own step: Years in business factor New",
        "RM 01",
    ):
        assert expected in text
    assert text.count("→") == 2
    rates = " ".join(pages("WY-2022", *dates, "--company-rates", "--territory", "111"))
    assert "$286.50 → $382" in rates
    assert "300.B" not in rates
    assert "Nothing changed." in pages("WY-2022", "--since", JUNE, "--on", "2027-01-01")[0]


def test_what_changed_between_two_editions(pages):
    text = " ".join(pages("WY-2022", "--against", "WY-2020"))
    assert "Table 300.B Increased liability limits was Table 100.B" in text
    assert "Territory 111 now a stand-in" in text
    assert "Table 22.C.2.b Truck fleet factor: liability Withdrawn" in text
    assert "Rule 11: Rounding Withdrawn" in text


def test_a_new_state_has_its_plans_rules_as_stand_ins_and_its_own_date(pages, tmp_path):
    done("company", "add-manual", "CO-2026", "--state", "Colorado", "--like", "WY-2022")
    rows = exported(tmp_path, "WY-2022", "LC-liability")
    supply(tmp_path, "CO-2026", "LC-liability", None, "--from", JUNE, rows=rows)
    printed = pages("CO-2026", "--on", "2026-07-01")
    assert all("Edition of 06/01/2026" in page for page in printed)
    assert "Mixed use (stand-in)" in " ".join(printed)
    assert "IL 02 52" not in " ".join(printed)


def test_the_samples_changes_are_marked_as_invented(pages):
    done("company", "load-sample")
    assert all(INVENTED in page for page in pages("WY-2022", "--against", "WY-2020"))


@settings(max_examples=20, derandomize=True)
@given(st.sets(st.tuples(st.integers(0, 40), st.integers(1, 28)), max_size=12))
def test_every_changed_cell_is_marked_and_no_other(places):
    key = PageKey(table="301.C.2.b.(2)")
    old = manual_page(shipped_library().manual("WY-2022"), key, None, "screen").grid
    rows = [list(row.cells) for row in old.rows]
    for row, column in places:
        rows[row][column] = replace(rows[row][column], text="99", amount=99)
    new = replace(old, rows=[replace(row, cells=x) for row, x in zip(old.rows, rows, strict=True)])
    grid, count = changed_grid(old, new)
    marked = {
        (row.cells[0].text, column, cell.text)
        for row in grid.rows
        for column, cell in zip(grid.columns, row.cells, strict=True)
        if "→" in cell.text
    }
    assert count == len(places)
    assert marked == {
        (rows[r][0].text, old.columns[c], f"{old.rows[r].cells[c].text} → 99") for r, c in places
    }
