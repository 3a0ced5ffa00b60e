"""Mending a submission in the preview."""

import openpyxl
from PySide6.QtCore import QMimeData, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.app.schedule.reading import PICKUP_VIN
from tests.app.schedule.test_acord import APPLICANT, COVERAGES, PICKUP, boxes
from tests.app.sheets.made_pdfs import pdf
from tests.ui.importing.test_import import MESSY, drop, finish, paste, preview, shown
from tests.ui.user import LEFT, PLAIN

KEY = Qt.Key
CONTROL = Qt.KeyboardModifier.ControlModifier


def click(table, row, title=None):
    QApplication.processEvents()
    model = table.model()
    at = [heading.title for heading in model.headings].index(title) if title else 2
    table.scrollTo(model.index(row, at))
    table.setFocus()
    QTest.mouseClick(table.viewport(), LEFT, PLAIN, table.visualRect(model.index(row, at)).center())


def type_over(dialog, row, title, text):
    click(dialog.vehicles, row, title)
    QTest.keyClicks(dialog.vehicles, text[0])
    QTest.keyClicks(dialog.focusWidget(), text[1:])
    QTest.keyClick(dialog.focusWidget(), KEY.Key_Return)
    for _ in range(2):
        QApplication.processEvents()


def choose_group(user, dialog, name, row=0):
    user.click_tab(dialog.tabs.tabBar(), name)
    click(dialog.lists[name], row)


def test_a_cell_is_typed_over_and_a_row_deleted_restored_and_undone(user):
    drop(user, MESSY)
    dialog = preview(user)
    type_over(dialog, 6, "Cost new", "32,000")
    assert (dialog.isVisible(), shown(dialog.vehicles, "Cost new")[6]) == (True, "32,000")
    click(dialog.vehicles, 5)
    assert "It is equipment" in dialog.why.text()
    QTest.keyClick(dialog.vehicles, KEY.Key_Delete)
    assert shown(dialog.lists["Problems"], "Row") == []
    choose_group(user, dialog, "Skipped")
    user.click_button("Read 1 row after all", dialog)
    assert len(dialog.reading.vehicles) == 7
    dialog.activateWindow()
    user.qtbot.waitUntil(dialog.isActiveWindow)
    QTest.keyClick(dialog.vehicles, KEY.Key_Z, CONTROL)
    assert "no problems" not in dialog.summary.text()
    choose_group(user, dialog, "Guesses")
    user.click_button("Confirm 3", dialog)
    assert dialog.summary.text() == "6 vehicles, no problems, 2 rows skipped"
    finish(user, dialog, "Add 6 vehicles")
    assert not any(vehicle.guesses for vehicle in user.quote.vehicles)
    assert (user.quote.vehicles[5].cost_new, user.window.document.result.referred) == (32_000, 0)


def test_a_group_of_problems_takes_one_answer(user):
    rows = "".join(f"2020\tFord\t01183\t{cost}\n" for cost in ("ask", "9000", "call us", "later"))
    paste(user, f"Year\tMake\tClass\tCost new\n{rows}")
    dialog = preview(user)
    assert shown(dialog.lists["Problems"], "Row") == ["2, 4, 5"]
    choose_group(user, dialog, "Problems")
    user.type(dialog.answer.entry, "41k")
    QTest.keyClick(dialog.answer.entry, KEY.Key_Return)
    user.qtbot.waitUntil(lambda: dialog.summary.text() == "4 vehicles, no problems")
    with user.answering("Cancel"):
        QTest.keyClick(dialog, KEY.Key_Escape)
    finish(user, dialog, "Add 4 vehicles")
    assert [vehicle.cost_new for vehicle in user.quote.vehicles] == [41_000, 9_000, 41_000, 41_000]


def test_units_that_the_quote_has_are_renumbered_or_updated(user):
    user.window.files.open_example("Contractor")
    held = user.quote.vehicles
    drop(user, MESSY)
    dialog = preview(user)
    assert "The quote already has units 1, 2, 3 and 4 more." in dialog.caution.text()
    finish(user, dialog, "Add 7 vehicles")
    assert len({vehicle.id for vehicle in user.quote.vehicles}) == len(held) + 7
    user.press("Ctrl+Z")
    drop(user, MESSY)
    dialog = preview(user)
    assert "→ $61,250" in shown(dialog.lists["Changes"], "What an update changes")[0]
    finish(user, dialog, "Update 1 vehicle, add 6")
    assert (user.quote.vehicles[2].cost_new, len(user.quote.vehicles)) == (61_250, len(held) + 6)


def test_several_files_make_one_preview_and_the_forms_set_the_policy(user, tmp_path):
    split = COVERAGES | boxes(
        CombinedSingleLimit_LimitIndicator=False,
        BodilyInjury_PerPersonLimitAmount="250,000",
        BodilyInjury_PerAccidentLimitAmount="500,000",
    )
    truck = PICKUP | boxes(CostNewAmount="", VINIdentifier=PICKUP_VIN, ModelYear="2013")
    (tmp_path / "acord.pdf").write_bytes(pdf(APPLICANT, truck, split))
    (tmp_path / "values.csv").write_text(f"VIN,Make,Cost new\n{PICKUP_VIN},Ford,36000\n")
    (tmp_path / "note.txt").write_text("See you at lunch")
    drop(user, *(tmp_path / name for name in ("acord.pdf", "values.csv", "note.txt")))
    dialog = preview(user)
    problems = " ".join(shown(dialog.lists["Problems"], "Problem"))
    assert "split liability limits of $250,000 / $500,000" in problems
    assert "note.txt: is not a vehicle schedule" in problems
    assert not dialog.add.isEnabled()
    user.choose(dialog.forms.limit, "$500,000")
    before = user.quote
    finish(user, dialog, "Add 1 vehicle")
    quote, terms = user.quote, user.quote.coverages
    assert (quote.insured, str(quote.effective)) == ("Peña Plumbing", "2027-03-01")
    assert (terms.liability_limit, terms.uninsured_motorists) == (500_000, "100000/300000")
    assert [(x.kind, x.fields["employees"]) for x in quote.extras] == [("non_ownership", 12)]
    assert quote.vehicles[0].cost_new == 36_000
    user.press("Ctrl+Z")
    assert user.quote == before


def test_forms_with_no_vehicles_can_be_applied_or_declined(mixed, tmp_path):
    (tmp_path / "125.pdf").write_bytes(pdf(APPLICANT))
    held = mixed.quote.vehicles
    drop(mixed, tmp_path / "125.pdf")
    dialog = preview(mixed)
    mixed.click(dialog.forms.is_taken)
    assert not dialog.add.isEnabled()
    mixed.click(dialog.forms.is_taken)
    finish(mixed, dialog, "Apply the forms")
    assert (mixed.quote.insured, mixed.quote.vehicles) == ("Peña Plumbing", held)


def test_every_current_sheet_is_read_and_a_hidden_one_on_request(user, tmp_path):
    book = openpyxl.Workbook()
    for name, year in (("Trucks", 2020), ("More trucks", 2021), ("Spare", 2022)):
        sheet = book.create_sheet(name)
        sheet.append(["Year", "Make", "Class", "Cost new"])
        sheet.append([year, "Ford", "01183", 40000])
    sheet.sheet_state = "hidden"
    book.save(tmp_path / "fleet.xlsx")
    drop(user, tmp_path / "fleet.xlsx")
    dialog = preview(user)
    user.click(dialog.is_read)
    assert dialog.summary.text() == "1 vehicle, 1 problem"
    user.choose(dialog.sheet, "Spare")
    user.click(dialog.is_read)
    assert dialog.summary.text() == "2 vehicles, no problems"
    finish(user, dialog, "Add 2 vehicles")
    assert [vehicle.model_year for vehicle in user.quote.vehicles] == [2021, 2022]


def test_rows_with_no_headings_and_an_empty_list_of_files_are_read_as_text(user):
    copied = QMimeData()
    copied.setText("2020\tToyota\tCamry\t25000\n2019\tHonda\tAccord\t24,000\n")
    copied.setData("text/uri-list", b"")
    QApplication.clipboard().setMimeData(copied)
    user.window.setFocus()
    user.press("Ctrl+V")
    dialog = preview(user)
    assert shown(dialog.vehicles, "Model") == ["Camry", "Accord"]
    assert shown(dialog.vehicles, "Cost new") == ["○ 25,000", "○ 24,000"]
    finish(user, dialog, "Cancel")
    QApplication.clipboard().clear()
