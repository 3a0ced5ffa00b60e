from decimal import Decimal

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from app.company.current import company_path, current_library
from app.company.setting_changes import put_setting
from engine.manuals.company import FactorRule, Multiplier
from tests.company import done, exported, supply, with_cell
from tests.pdfs import pdf_text
from tests.ui.company.desk import publish
from tests.ui.user import shown


def open_tab(user, title):
    user.press("Ctrl+4")
    screen = user.window.screens.company
    user.click_tab(screen.tabs.tabBar(), title)
    return screen.tabs.currentWidget()


def open_table(user, number):
    tab = open_tab(user, "Tables")
    user.click_tab(tab.kinds, "All tables")
    user.type(tab.search, number)
    return tab


@pytest.fixture
def example(user):
    """Not saved, so it follows the company's changes. It has no multiplier of its own."""
    user.click_button("Add a vehicle")
    user.type(user.vehicle["model_year"], "2023")
    user.type(user.vehicle["cost_new"], "48000")
    return user


def liability(user):
    return user.window.document.result.vehicles[0].lines[0]


def test_a_multiplier_is_derived_kept_and_reverted(example):
    before, rates = example.total, open_tab(example, "Multipliers")
    example.click(rates.lists[Multiplier].add)
    assert "“Multiplier” must be filled in" in example.fill_in().problem.text()
    example.click_button("Derive it", QApplication.activeModalWidget())
    assert "less than 100%" in example.fill_in(production="100").problem.text()
    example.fill_in(production="20", general="10%", taxes="6.5", profit="-1.5")
    example.fill_in(state="Wyoming")
    assert shown(rates.lists[Multiplier].table) == [
        ["Wyoming", "All coverages", "Any date", "1.538"]
    ]
    publish(example)
    assert example.header.caption.text() == "Total premium"
    assert example.policy["lcm"].placeholderText() == "1.538, the company's"
    open_tab(example, "History")
    example.click_button("Revert this change")
    publish(example)
    assert (example.total, example.header.caption.text()) == (before, "Total loss cost")


def test_a_factor_needs_its_reason_and_its_cap(example):
    example.click(open_tab(example, "Multipliers").lists[FactorRule].add)
    example.fill_in(name="Schedule", lowest="0.75", highest="1.25")
    publish(example)
    example.press("Ctrl+1")
    example.click_button("Company factors")
    assert "from 0.75 to 1.25" in example.fill_in(**{"value Schedule": "0.5"}).problem.text()
    assert "Give a reason" in example.fill_in(**{"value Schedule": "0.9"}).problem.text()
    example.fill_in(**{"reason Schedule": "Driver training"})
    assert shown(example.worksheet.steps)[-1] == ["Schedule", "0.9", "Company", "Driver training"]
    example.click_button("Own factors")
    example.fill_in(**{"value Schedule": "1.1", "reason Schedule": "Losses"})
    assert shown(example.worksheet.steps)[-1][1] == "1.1"


def test_a_cell_is_typed_over_and_a_bad_entry_stays_in_its_cell(example):
    tab = open_table(example, "LC-liability")
    tab.grid.setFocus()
    tab.grid.highlight(0, 2)
    for text, is_kept in (("2x", False), ("200", True)):
        if not is_kept:
            example.press("Return")
        example.type(example.window.focusWidget(), text)
        example.press("Return")
        example.qtbot.waitUntil(lambda kept=is_kept: tab.problem.isVisible() != kept)
        assert is_kept or example.window.focusWidget().text() == "2x"
    assert shown(tab.grid)[0][2] == "† 200"
    publish(example)
    assert (liability(example).status, liability(example).figures[0].value) == ("rated", 200)


def test_a_missing_table_is_supplied_from_its_template(example, tmp_path):
    example.choose(example.policy["uninsured_motorists"], "$50,000")
    tab = open_tab(example, "Tables")
    example.type(tab.search, "uninsured single")
    assert shown(tab.list)[0][1] == "Absent"
    with example.answering(tmp_path / "um"):
        example.click_button("Blank template")
    with example.answering(tmp_path / "um.xlsx", "OK") as said:
        example.click_button("Import…", tab)
    assert "cell B2" in said[1]
    book = openpyxl.load_workbook(tmp_path / "um.xlsx")
    for row in book.active.iter_rows(min_row=2):
        row[1].value, row[2].value = 12.5, 9
    book.save(tmp_path / "um.xlsx")
    with example.answering(tmp_path / "um.xlsx"):
        example.click_button("Import…", tab)
    preview = QApplication.activeModalWidget()
    assert shown(preview.changes)[0][:4] == ["50,000", "Private passenger types", "–", "12.5"]
    assert not example.window.document.result.complete
    example.click(preview.apply)
    publish(example)
    assert (example.window.document.result.complete, shown(tab.list)) == (True, [])


def test_zones_and_zip_codes_appear_on_the_vehicle_form(example, tmp_path):
    supply(tmp_path, "WY-2022", "225.Zones", "1000")
    supply(tmp_path, "WY-2022", "ZIP", rows=[["ZIP code", "Territory"], ["82001", "113"]])
    example.window.document.follow_company()
    example.type(example.vehicle["garaging_zip"], "82001")
    assert example.quote.vehicles[0].territory == "113"
    example.choose(example.vehicle["class_name"], "Heavy trucks")
    example.choose(example.vehicle["class_radius"], "Long distance")
    example.choose(example.vehicle["garaging_zone"], "Mountain")
    example.choose(example.vehicle["terminal_zone"], "Gulf")
    assert liability(example).status == "rated"


def test_a_new_state_starts_with_everything_missing(example):
    tab = open_tab(example, "Tables")
    example.click_button("New state or edition")
    taken = example.fill_in(id="wy-2022", state="Franklin", title="Franklin, 2030")
    assert "already a manual" in taken.problem.text()
    example.fill_in(id="fr-2030", start="Blank templates, on the 2022 plan")
    assert {row[1] for row in shown(tab.list)} == {"Absent"}
    publish(example)
    example.press("Ctrl+1")
    example.choose(example.policy["manual"], "FR-2030 · 2022 plan")
    example.press("Ctrl+3")
    assert example.window.screens.manual.caption.text() == "This page is not on hand"
    open_tab(example, "History")
    example.click_button("Revert this change")
    publish(example)
    assert "not on this computer" in example.screen.notice.brief.text()


def test_the_name_logo_and_legend_are_on_documents_and_go_to_a_colleague(
    mixed, tmp_path, monkeypatch
):
    logo = QImage(2000, 500, QImage.Format.Format_RGB32)
    logo.fill(0x1F5FBF)
    logo.save(str(tmp_path / "logo.png"))
    tab = open_tab(mixed, "Name")
    mixed.type(tab.name, "<b>Larkspur</b> Mutual")
    mixed.type(tab.legend, "For our agents")
    mixed.press("Return")
    with mixed.answering(tmp_path / "mixed.json", "OK", tmp_path / "logo.png"):
        mixed.click_button("Choose a picture")
        mixed.click_button("Choose a picture")
    publish(mixed)
    with mixed.answering(tmp_path / "ours"):
        mixed.click_button("Export the set-up")
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "colleague"))
    with mixed.answering(tmp_path / "ours.fleetrate", "OK"):
        mixed.click_button("Import a set-up")
    publish(mixed)
    assert "<b>Larkspur</b> Mutual rates of" in mixed.header.summary.text()
    done("rate", tmp_path / "mixed.json", "--pdf", tmp_path / "out.pdf")
    assert len(PdfReader(tmp_path / "out.pdf").pages[0].images) == 1
    text = pdf_text(tmp_path / "out.pdf")
    assert ("<b>Larkspur</b> Mutual" in text, "For our agents" in text) == (True, True)


def raise_limit_factor(folder):
    supply(
        folder,
        "WY-2022",
        "300.B",
        rows=with_cell(exported(folder, "WY-2022", "300.B"), "1,000", 1, "3"),
    )


def test_a_saved_quote_is_held_as_quoted_until_it_is_re_rated(mixed, launch, tmp_path):
    mixed.press("Ctrl+S")
    raise_limit_factor(tmp_path)
    user = launch()
    user.window.files.open(tmp_path / "mixed.json")
    document, bar = user.window.document, user.window.as_quoted
    now = f"${document.now.total:,}"
    assert (user.total, f"$3,207. Now: {now}" in bar.message.text()) == ("$3,207", True)
    assert "1.90" in [row[1] for row in shown(user.worksheet.steps)]

    user.type(user.vehicle["cost_new"], "9")
    assert (user.total, document.is_modified) == ("$3,207", False)
    assert "held as quoted" in user.window.statusBar().currentMessage()
    user.click_button("See what differs")
    dialog = QApplication.activeModalWidget()
    assert shown(dialog.lines)[0][0] == "Unit 1, liability"
    assert ["≠ Increased limit factor", "1.90"] in [row[:2] for row in shown(dialog.steps)]
    user.click_button("Close", dialog)
    user.activate()
    user.type(user.policy["insured"], "Renamed")
    user.press("Ctrl+S")
    assert done("rate", tmp_path / "mixed.json", "--json")["as_quoted"]["total"] == 3207

    user.click(bar.re_rate)
    assert (user.total, document.is_modified) == (now, True)
    user.click(bar.keep)
    assert user.total == "$3,207"
    user.click(bar.re_rate)
    user.press("Ctrl+S")
    user.window.files.open(tmp_path / "mixed.json")
    assert (user.total, bar.isVisible()) == (now, False)


def test_two_windows_see_and_keep_each_others_changes(mixed, launch, tmp_path):
    other = launch()
    for user, state in ((other, "Michigan"), (mixed, "Wyoming")):
        user.activate()
        user.click(open_tab(user, "Multipliers").lists[Multiplier].add)
        user.fill_in(value="2", state=state)
    raise_limit_factor(tmp_path)
    other.activate()
    assert len(shown(other.window.screens.company.rates.lists[Multiplier].table)) == 2
    mixed.activate()
    assert (mixed.total, mixed.window.as_quoted.isVisible()) == ("$3,207", True)


def test_a_damaged_company_file_is_reported_and_set_aside(launch, home):
    put_setting(Multiplier(Decimal(2)))
    company_path().write_bytes(b"damaged" * 100)
    user = launch()
    assert "set-up could not be read" in user.screen.notice.brief.text()
    user.click(open_tab(user, "Multipliers").lists[Multiplier].add)
    dialog = user.fill_in(value="2")
    assert "damaged" in dialog.problem.text()
    user.click_button("Cancel", dialog)
    user.click_button("Set it aside")
    assert [path.read_bytes() for path in home.glob("company*")] == [b"damaged" * 100]
    assert not current_library().company.problem
