import re
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from tests.app.schedule.reading import CAR_VIN, PICKUP_VIN, SCHEDULES
from tests.quotes import CASES, ROOT, document, vehicle
from tests.ui.user import LEFT, PLAIN
from ui.importing.dialog import ImportDialog

MESSY = SCHEDULES / "broker-messy.csv"


def preview(user):
    user.qtbot.waitUntil(lambda: isinstance(QApplication.activeModalWidget(), ImportDialog))
    return QApplication.activeModalWidget()


def drop(user, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    for kind in (QDragEnterEvent, QDragMoveEvent, QDropEvent):
        offered = Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
        event = kind(QPointF(600, 300), offered, data, LEFT, PLAIN)
        event.setDropAction(Qt.DropAction.MoveAction)
        QApplication.sendEvent(user.window, event)
        assert event.isAccepted()
        assert event.dropAction() == Qt.DropAction.CopyAction


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.window.setFocus()
    user.press("Ctrl+V")


def finish(user, dialog, button):
    user.click_button(button, dialog)
    user.activate()


def shown(table, title):
    model = table.model()
    at = [heading.title for heading in model.headings].index(title)
    return [model.index(row, at).data().strip() for row in range(model.rowCount())]


def test_a_file_is_previewed_before_anything_changes_then_rated(user):
    with user.answering(MESSY):
        user.click_button("Import a schedule")
    dialog = preview(user)
    assert user.quote.vehicles == ()
    assert dialog.summary.text() == "7 vehicles, 3 problems, 3 rows with a guess, 1 row skipped"
    assert shown(dialog.vehicles, "Class")[:2] == ["01183 Light truck", "○ 21199 Medium truck"]
    problems = dialog.lists["Problems"]
    assert shown(problems, "Row") == ["11", "11", "12"]
    assert shown(problems, "Column") == ["B: Yr", "E: Class Code", "I: Cost New"]
    assert shown(dialog.lists["Skipped"], "Reason") == ["It is a total."]
    spot = problems.visualRect(problems.model().index(2, 0)).center()
    QTest.mouseClick(problems.viewport(), LEFT, PLAIN, spot)
    assert dialog.vehicles.currentIndex().row() == 6
    finish(user, dialog, "Add 7 vehicles")
    assert ["Referred" in status for status in user.column("Status")] == [False] * 5 + [True] * 2
    user.click_cell(6)
    user.type(user.vehicle["cost_new"], "32000")
    user.press("Tab")
    assert "Referred" not in user.column("Status")[6]


@pytest.mark.parametrize(("button", "count"), [("Add 7", 11), ("Replace", 7)])
def test_adding_or_replacing_is_one_undo_step(mixed, button, count):
    before = mixed.quote
    with mixed.answering(MESSY):
        mixed.press("Ctrl+I")
    finish(mixed, preview(mixed), button)
    assert len(mixed.column("Unit")) == count
    mixed.press("Ctrl+Z")
    assert (mixed.quote, mixed.total) == (before, "$3,207")


def test_escape_changes_nothing(mixed):
    before = mixed.quote
    drop(mixed, MESSY)
    QTest.keyClick(preview(mixed), Qt.Key.Key_Escape)
    assert mixed.quote is before


def test_a_dropped_workbook_offers_its_sheets(user):
    drop(user, SCHEDULES / "feed-store.xls")
    dialog = preview(user)
    assert (dialog.sheet.currentText(), dialog.header_row.currentText()) == ("Autos", "Row 4")
    user.choose(dialog.sheet, "Instructions")
    assert not dialog.add.isEnabled()
    user.choose(dialog.sheet, "Autos")
    finish(user, dialog, "Add 2 vehicles")
    assert user.column("Vehicle") == ["2023 Ford", "2019 Citroën"]


def test_a_dropped_quote_is_opened(user):
    drop(user, CASES / "wy-2022-mixed.json")
    user.qtbot.waitUntil(lambda: user.total == "$3,207")


def test_pasted_rows_are_asked_about_once_and_numbered_on(mixed):
    paste(mixed, "Year\tMake\tBody\tGVW\n2020\tIsuzu\tBox\t14,500\n2021\tYale\tForklift\t\n")
    dialog = preview(mixed)
    assert shown(dialog.vehicles, "Class") == ["▲ None", "▲ None"]
    mixed.choose(dialog.questions.fields["use"], "Retail")
    mixed.choose(dialog.questions.fields["radius"], "Local, to 50 miles")
    mixed.click(dialog.questions.skip_equipment)
    assert shown(dialog.vehicles, "Class") == ["○ 22199 Medium truck"]
    assert shown(dialog.lists["Skipped"], "Row") == ["3"]
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    assert (mixed.quote.vehicles[-1].id, mixed.quote.vehicles[-1].class_code) == ("5", "22199")


def test_an_edited_mapping_is_remembered_in_the_next_window(launch):
    rows, user = "Year\tMake\tClass\tBook\n2023\tFord\t01183\t48000\n", launch()
    paste(user, rows)
    dialog = preview(user)
    user.choose(dialog.mapping.fields[3], "Cost new")
    finish(user, dialog, "Add 1 vehicle")
    assert user.column("Cost new") == ["$48,000"]
    paste(later := launch(), rows)
    dialog = preview(later)
    assert shown(dialog.vehicles, "Cost new") == ["48,000"]
    finish(later, dialog, "Cancel")


def test_what_is_no_schedule_is_refused_in_words(mixed):
    with mixed.answering("OK") as said:
        paste(mixed, "See you at lunch")
    assert "The clipboard: is not a vehicle schedule" in said[0]
    assert mixed.total == "$3,207"


def test_an_export_from_the_menu_replaces_the_vehicles_with_themselves(mixed, tmp_path):
    path, before = tmp_path / "fleet.xlsx", mixed.quote.vehicles
    export = next(a for a in mixed.window.findChildren(QAction) if a.text() == "For E&xcel…")
    with mixed.answering(path):
        export.trigger()
    drop(mixed, path)
    finish(mixed, preview(mixed), "Replace")
    assert (mixed.quote.vehicles, mixed.total) == (before, "$3,207")


def test_a_vin_typed_or_pasted_in_the_form_fills_it_in(user):
    user.click_button("Add a vehicle")
    user.type(user.vehicle["vin"], PICKUP_VIN.lower())
    user.press("Tab")
    assert user.column("Vehicle") == ["2013 Ford F-150"]
    QApplication.clipboard().setText(CAR_VIN)
    user.type(user.vehicle["vin"], "")
    user.press("Ctrl+V")
    user.press("Tab")
    (car,) = user.quote.vehicles
    assert (car.description, car.class_code) == ("2014 Toyota Camry", "7391")


def test_a_mistyped_vin_is_reported_and_changes_nothing_else(mixed):
    mixed.click_cell(0)
    mixed.type(mixed.vehicle["vin"], CAR_VIN[:-1] + "2")
    mixed.press("Tab")
    notes = [note.text() for note in mixed.window.findChildren(QLabel) if note.isVisible()]
    assert "The VIN fails its check digit." in notes
    assert mixed.total == "$3,207"


def test_the_form_keeps_a_garaging_zip_code(mixed):
    mixed.click_cell(0)
    mixed.type(mixed.vehicle["garaging_zip"], "02035-1234")
    mixed.press("Tab")
    assert mixed.quote.vehicles[0].garaging_zip == "02035"


START = """
import sys
from PySide6.QtWidgets import QApplication
from ui import desktop

QApplication.exec = lambda self: self.processEvents()
desktop.main(sys.argv[1:])
print(*sys.modules)
"""


def test_start_up_loads_neither_the_readers_nor_the_vin_data(saved):
    command = [sys.executable, "-c", START, saved(document(vehicle(vin=PICKUP_VIN)))]
    loaded = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert "ui.quote.vehicle_form" in loaded
    late = r"app\.sheets|app\.schedule|ui\.importing|calamine|ultravin|rapidfuzz|charset_norm"
    assert not re.findall(late, loaded)
