import pytest
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit

from app.editing.edits import change_quote
from engine.extras.catalog import EXTRAS
from engine.quotes.quote import Vehicle
from tests.pdfs import pdf_text
from tests.quotes import document
from tests.ui.user import shown


def open_part(user, title):
    user.click_tab(user.screen.sections.tabs, title)
    return user.screen.sections.page


def offered(page):
    page.menu.aboutToShow.emit()
    return {item.text(): item for group in page.menu.actions() for item in group.menu().actions()}


def add(user, title):
    page = open_part(user, "Additional coverages")
    offered(page)[title].trigger()
    QApplication.processEvents()
    return page


def test_a_coverage_is_added_from_the_keyboard_and_is_in_the_total(mixed):
    mixed.press("Alt+2")
    page = mixed.screen.sections.page
    assert page.add.hasFocus()
    page.menu.popup(page.add.mapToGlobal(page.add.rect().bottomLeft()))
    for key in ("Down", "Right", "Return"):
        mixed.press(key)
    mixed.activate()
    assert "“Employees” is not filled in" in page.worksheet.reason.text()
    assert mixed.header.left_out.text() == "leaves out 1 referred line"
    mixed.click_button("Go to the employees")
    mixed.type(mixed.window.focusWidget(), "30")
    assert shown(page.table)[0][::2] == ["Non-ownership liability", "$311"]  # 112 × 1.85 × 1.5
    assert (mixed.total, mixed.column_total("Total")) == ("$3,518", "$3,207")
    mixed.choose(mixed.policy["liability_limit"], "$100,000")
    assert shown(page.table)[0][2] == "$168"
    page.worksheet.steps.setFocus()
    page.worksheet.steps.selectRow(0)
    mixed.press("Return")
    assert "89.C.1.a.(1)(LC)" in mixed.window.screens.manual.caption.text()


@pytest.mark.parametrize(
    "manual", ["WY-2022 · 2022 plan", "MI-2020 · legacy plan", "WA-2010 · no vehicles"]
)
def test_every_offered_form_can_be_filled_in(user, manual):
    user.choose(user.policy["manual"], manual)
    page = open_part(user, "Additional coverages")
    titles = [title for title in offered(page) if "by the insured" not in title]
    for title in titles:
        add(user, title)
        for field in page.form.fields.values():
            if field.isVisible() and isinstance(field, QLineEdit):
                user.type(field, "100")
            elif field.isVisible() and isinstance(field, QComboBox) and field.count():
                field.setFocus()
                user.press("End")
    reasons = [found.line.reason or "" for found in user.window.document.result.extras]
    assert len(reasons) == len(titles) > len(EXTRAS) * 2 // 3
    assert [
        reason for reason in reasons if "not filled in" in reason and "zone" not in reason
    ] == []
    assert ("Single interest" in titles) == manual.startswith("WA")


def test_an_endorsement_is_priced_by_judgment_and_brings_its_form(mixed):
    page = add(mixed, "Sexual abuse liability: by anyone")
    assert not offered(page)["Sexual abuse liability: by the insured"].isEnabled()
    mixed.click_button("Enter a premium", page)
    dialog = QApplication.activeModalWidget()
    mixed.type(dialog.amount, "250")
    mixed.type(dialog.reason, "Company rate")
    mixed.click_button("OK", dialog)
    assert mixed.total == "$3,457"
    grid = open_part(mixed, "Forms").view.blocks[0]
    assert grid.rows[-1].cells[0].text == "CA 27 33"
    open_part(mixed, "Additional coverages")
    mixed.click_button("Remove", page)
    assert mixed.total == "$3,207"


def test_a_scenario_can_add_a_coverage_and_explains_it(mixed):
    mixed.window.screens.go_to("Compare")
    mixed.click_button("New scenario")
    editor = QApplication.activeModalWidget()
    mixed.click_tab(editor.quote_screen.sections.tabs, "Additional")
    page = editor.quote_screen.sections.page
    offered(page)["Tapes, records and discs"].trigger()
    QApplication.processEvents()
    mixed.type(page.form.fields["autos"], "2")
    mixed.click_button("Keep the scenario", editor)
    compare = mixed.window.screens.compare
    mixed.click_tab(compare.tabs.tabBar(), "Why")
    mixed.qtbot.waitUntil(lambda: "+$27" in compare.why.summary.text())
    assert compare.why.vehicles.currentText() == "Tapes, records and discs   +$27"


def test_a_change_and_a_cancellation_are_priced_printed_and_saved(mixed, tmp_path):
    page = open_part(mixed, "Changes")
    mixed.click_button("Mid-term change")
    editor = QApplication.activeModalWidget()
    mixed.choose(editor.quote_screen.coverages.fields["medical_payments"], "Not covered")
    mixed.type(editor.day, "1/16/2027")
    mixed.click_button("Keep the change", editor)
    assert "outside the term" in editor.problem.text()
    mixed.type(editor.day, "1/15/2026")
    medical = mixed.window.document.result.by_coverage["medical_payments"].premium
    assert editor.amount.text() == f"Return premium ${medical}"
    mixed.click_button("Keep the change", editor)
    mixed.activate()

    mixed.click_button("Cancel the policy")
    assert "outside the term" in mixed.fill_in(on="1/14/2026").problem.text()
    mixed.fill_in(on="11/3/2026")
    returned = round((3207 - medical) / 5)
    mixed.qtbot.waitUntil(lambda: len(shown(page.table)) == 4)
    assert [row[2] for row in shown(page.table)[:3]] == ["$3,207", f"−${medical}", f"−${returned}"]
    mixed.press("Ctrl+P")
    with mixed.answering(tmp_path / "worksheet"):
        mixed.click_button("Save as PDF", QApplication.activeModalWidget())
    mixed.click_button("Close", QApplication.activeModalWidget())
    assert f"Return premium ${returned}" in pdf_text(tmp_path / "worksheet.pdf")

    mixed.activate()
    quote = mixed.quote
    mixed.press("Ctrl+S")
    mixed.window.files.open(tmp_path / "mixed.json")
    assert (mixed.quote, mixed.window.document.is_held) == (quote, False)
    open_part(mixed, "Changes")
    mixed.click_button("Remove the last entry")
    assert (mixed.quote.cancellation, len(mixed.quote.mid_term_changes)) == (None, 1)


def test_a_trucker_is_audited(mixed):
    mixed.choose(mixed.policy["medical_payments"], "Not covered")
    page = open_part(mixed, "Audit")
    figures = {"premium_year_before": "1500k", "premium_quarter_before": "1400k", "past": "10000k"}
    for name, text in (figures | {"months_in_business": "20", "audited": "15,000,000"}).items():
        mixed.type(page.form.fields[name], text)
    assert page.view.blocks[0].rows[0].cells[1].text == "No"
    tractors = tuple(Vehicle(str(unit), "50221", 2024, 150_000) for unit in range(5))
    mixed.window.document.edit("fleet", lambda draft: change_quote(draft, vehicles=tractors))
    summary = open_part(mixed, "Audit").view.blocks[0]
    assert [row.cells[1].text for row in summary.rows] == [
        "Yes",
        "$14.5000",
        "Referred",
        "$2,175,000",
    ]


def test_washington_has_no_vehicles_to_offer(user):
    user.choose(user.policy["manual"], "WA-2010 · no vehicles")
    user.click_button("Add a vehicle")
    assert "additional coverages only" in user.worksheet.reason.text()
    user.type(user.screen.vehicle.details.search, "plumber")
    user.press("Esc")
    for name in ("Compare", "Manual", "Company"):
        user.window.screens.go_to(name)
    assert user.total == "$0"


def test_a_quote_of_additional_coverages_alone_opens_on_them_and_prints(user, saved):
    bought = [{"coverage": "tapes", "autos": 2}]
    user.window.files.open(saved(document(manual="WA-2010", vehicles=[], extras=bought)))
    assert shown(user.screen.sections.page.table) == [
        ["Tapes, records and discs", "2 autos", "$18", "● Rated"]
    ]
    user.click_button("Print or save")
    preview = QApplication.activeModalWidget()
    assert preview.documents.currentText() == "Proposal"
    user.click_button("Close", preview)
