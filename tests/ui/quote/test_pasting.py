"""Ranges between the schedule and a spreadsheet."""

import pytest
from PySide6.QtWidgets import QApplication

from app.quote_files.quote_reader import read_quote
from app.quote_files.recovery import recovery_copies
from engine.premiums.rating import rate_quote
from tests.company import done
from tests.own_plan import YEARS
from tests.ui.quote.sheet import COSTS, keys, paste, said, show, steps, write


def test_a_column_overwrites_downward_as_one_step_with_a_bad_cell_marked(mixed):
    mixed.click_cell(1, "Cost new")
    paste("$10,500.00\r\nTBD\r\n120,000\r\n")
    assert mixed.column("Cost new") == ["$48,000", "$10,500", "✕ TBD", "$120,000"]
    keys("Ctrl+Z")
    assert (mixed.column("Cost new"), steps(mixed)) == (COSTS, 0)
    keys("Ctrl+Y")
    assert mixed.column("Cost new")[2] == "✕ TBD"


def test_one_value_fills_the_selection(mixed):
    mixed.click_cell(0, "Cost new")
    keys("Shift+Down")
    paste("5000\n")
    assert mixed.column("Cost new") == ["$5,000", "$5,000", *COSTS[2:]]


def test_a_selection_is_copied_and_pastes_back_as_new_vehicles(mixed):
    mixed.click_cell(0, "Vehicle")
    write("=2+2 van\n")
    keys("Up", "Shift+Down", "Shift+Right", "Shift+Right", "Ctrl+Shift+C")
    headings, first, _ = QApplication.clipboard().text().splitlines()
    assert headings == "Vehicle\tClass\tCost new"
    assert first.endswith("\t01183 Light truck\t$48,000")
    keys("Ctrl+C", "Ctrl+Down", "Down", "Ctrl+V")
    rated = [(v.description, v.class_code, v.cost_new) for v in mixed.quote.vehicles]
    assert rated[4:] == rated[:2]
    assert "Added 2 vehicles" in said(mixed)


@pytest.mark.parametrize(
    "text", ["Unit\tCost new\n03\t35000\n1\t50k\n", "OCN,Unit #\n35000,3\n50k,1"]
)
def test_headings_update_by_unit(mixed, text):
    paste(text)
    assert mixed.column("Cost new") == ["$50,000", "$9,000", "$35,000", "$110,000"]


def test_a_unit_that_is_not_there_is_named(mixed):
    with mixed.answering("OK") as heard:
        paste("Unit\tCost new\n9\t35000\n1\t50000")
    assert ("for 9." in heard[0], mixed.column("Cost new")) == (True, ["$50,000", *COSTS[1:]])


def test_a_use_is_no_heading_and_a_heading_no_value(mixed):
    show(mixed, "Use")
    mixed.click_cell(0, "Use")
    paste("Use\nRetail")
    assert mixed.column("Use")[0] == "Retail"
    paste("Service\nAll uses")
    assert (mixed.column("Use")[0], mixed.table.complaints()) == ("Service", [])


@pytest.mark.parametrize(
    "text",
    [
        "2021\tFord\tF-150\t41000\n2022\tRam\t2500\t52000",
        "Unit\tYear\tMake\tModel\tCost new\n1\t2021\tFord\tF-150\t41000",
        "Acme fleet\t\t\t\nYear\tMake\tModel\tCost\n2021\tFord\tF-150\t41000",
    ],
)
def test_another_schedule_goes_to_the_preview_and_over_no_cell(mixed, text):
    mixed.click_cell(0, "Unit")
    paste(text)
    preview = QApplication.activeModalWidget()
    assert (len(preview.reading.vehicles), steps(mixed)) == (
        text.count("\t41000") + ("Ram" in text),
        0,
    )
    preview.reject()


def test_a_long_paste_folds_the_details_and_leaves_twenty_rows(mixed):
    mixed.click_cell(3, "Vehicle")
    keys("Down")
    paste("\n".join(f"2020 Ford F-550\t\t{50_000 + at}" for at in range(300)))
    mixed.activate()
    assert (len(mixed.quote.vehicles), steps(mixed)) == (304, 1)
    assert mixed.table.viewport().height() // mixed.table.rowHeight(0) >= 20
    keys("F7")
    assert mixed.worksheet.isVisible()


def test_a_companys_fact_is_a_column(mixed):
    done("company", "add-step", "Years in business", YEARS)
    mixed.window.document.follow_company()
    mixed.window.document.hold(False)
    assert set(mixed.column("Liability")) == {"Referred"}
    paste("Unit\tYears in business\n1\t2\n3\t12")
    assert mixed.column("Years in business") == ["2", "", "12", ""]
    assert [each == "Referred" for each in mixed.column("Liability")] == [False, True] * 2


def test_a_large_edit_is_rated_and_copied_for_recovery_off_the_window(mixed, monkeypatch):
    monkeypatch.setattr("ui.open_quote.rater._MOST_AT_ONCE", 0)
    monkeypatch.setattr("ui.open_quote.rater._PATIENCE_SECONDS", 0)
    monkeypatch.setattr("ui.open_quote.autosave._MOST_AT_ONCE", 0)
    keys("Ctrl+A", "Ctrl+Shift+D", "Ctrl+Z", "Down", "Ctrl+Y", "Ctrl+End", "Up")
    mixed.qtbot.waitUntil(lambda: mixed.total == f"${rate_quote(mixed.quote).total:,}")
    assert len(mixed.column("Unit")) == 8
    mixed.qtbot.waitUntil(lambda: [read_quote(c.path) for c in recovery_copies()] == [mixed.quote])


def test_twenty_rows_show_beside_any_number_of_checks(mixed):
    mixed.window.resize(1366, 690)
    mixed.click_cell(0, "Cost new")
    paste("100\n9000000\n200\n300")
    keys("Ctrl+Down", "Down", "Home", "Right")
    write("2022 F-250\n")
    keys("F7")
    assert mixed.screen.checks.items.count() >= 4
    mixed.qtbot.waitUntil(lambda: mixed.table.viewport().height() >= 20 * mixed.table.rowHeight(0))
