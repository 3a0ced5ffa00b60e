from datetime import date
from decimal import Decimal
from random import Random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QWidget

from app.company.current import current_library
from app.company.setting_changes import put_setting
from app.quote_files.as_quoted import record_of, restored
from app.quote_files.quote_reader import parse_quote
from app.quote_files.quote_writer import quote_bytes
from engine.manuals.company import MinimumPremium, Multiplier, VehicleCharge
from engine.premiums.rating import rate_quote
from engine.quotes.coverage import Coverage
from tests.ui.quote.test_extras import offered
from tests.ui.user import CTRL, PLAIN
from ui.parts.fields import Field
from ui.quote.tabs import SECTIONS

ENTRIES = ["", "x", "0", "7", "2019", "26,000", "1.25", "2/29/2028", "6/1/27", "999999999"]
KEYS = ["Ins", "Ctrl+Shift+D", "Ctrl+D", "Del", "Ctrl+-", "Ctrl+Z", "Ctrl+Y", "F8", "Down", "F2"]
SETTINGS = [
    Multiplier(Decimal("1.3"), coverage=Coverage.LIABILITY),
    Multiplier(Decimal("1.7")),
    MinimumPremium(Decimal(4000)),
    VehicleCharge("Assessment", Decimal("8.5")),
]


def change_the_setting(user, random):
    """Something that is no edit of the quote, but may change its premium or what is in sight."""
    document, sections, move = user.window.document, user.screen.sections, random.random()
    if move < 0.15:
        put_setting(random.choice(SETTINGS))
        document.follow_company()
        document.hold(False)
    elif move < 0.25:
        user.window.menus.strict.trigger()
    elif move < 0.4:
        user.press(random.choice(["Ctrl+2", "Ctrl+3", "Ctrl+4"]))
        user.press("Ctrl+1")
    else:
        user.click_tab(
            sections.tabs, random.choice(["Vehicles"] * 3 + ["Additional"] * 2 + [*SECTIONS])
        )


def do_something(user, random):
    screen, page = user.screen, user.screen.sections.page
    fields = [each for each in screen.findChildren(QWidget) if isinstance(each, Field)]
    field, move = random.choice([each for each in fields if each.isVisible()]), random.random()
    if move < 0.15:
        change_the_setting(user, random)
    elif move < 0.4 and screen.sections.name == "Additional coverages":
        commands = [item.trigger for item in offered(page).values()]
        random.choice([*commands[::4], random.choice(commands), page.remove.click])()
        page.table.selectRow(random.randrange(len(user.quote.extras) + 1))
    elif move < 0.3:
        screen.focus_start()
        user.press(random.choice(KEYS))
        user.press("Esc")
    elif move < 0.4 and user.table.isVisible():
        user.click_cell(
            random.randrange(len(user.quote.vehicles)), "Unit", random.choice([CTRL, PLAIN])
        )
        user.click_heading(random.choice(["Unit", "Vehicle", "Class", "Cost new"]))
        screen.vehicle.setCurrentIndex(move < 0.33)
    elif isinstance(field, QComboBox):
        field.setFocus()
        QTest.keyClick(field, random.choice([Qt.Key.Key_Down, Qt.Key.Key_Up, Qt.Key.Key_End]))
    elif isinstance(field, QCheckBox):
        user.click(field)
    else:
        user.type(field, random.choice(ENTRIES))


def check_total(user):
    document = user.window.document
    reopened = parse_quote(quote_bytes(user.quote).decode(), "test.json")
    fresh = rate_quote(reopened, strict=document.strict, library=current_library())
    assert reopened == user.quote
    assert restored(record_of(document.result, date.today()), fresh).total == fresh.total
    assert user.total == f"${fresh.total:,}"
    assert user.column_total("Total").lstrip("*") == f"${sum(v.total for v in fresh.vehicles):,}"
    assert {*user.table.selected_rows} in ({*document.rows}, set())  # none, on the empty row


@pytest.mark.parametrize("seed", range(4))
def test_whatever_is_done_the_total_is_right_the_quote_reopens_and_undo_restores_it(mixed, seed):
    random, first, menus = Random(seed), mixed.quote, mixed.window.menus
    for _ in range(130):
        mixed.window.document.end_typing()
        before, could_redo = mixed.quote, menus.redo.isEnabled()
        do_something(mixed, random)
        QApplication.processEvents()
        check_total(mixed)
        after = mixed.quote
        # After the user's own undo or redo, the step before is another.
        if after != before and not (could_redo or menus.redo.isEnabled()):
            for command, wanted in ((menus.undo, before), (menus.redo, after)):
                command.trigger()
                assert mixed.quote == wanted
                check_total(mixed)
    while menus.undo.isEnabled():
        menus.undo.trigger()
    assert mixed.quote == first
    check_total(mixed)
