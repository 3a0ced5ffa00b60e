from random import Random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QComboBox

from app.quote_reader import parse_quote
from app.quote_writer import quote_bytes
from engine.rating import rate_quote
from tests.ui.user import CTRL, PLAIN

ENTRIES = ["", "x", "0", "7", "2019", "26,000", "1.25", "2/29/2028", "6/1/27", "999999999"]


def do_something(user, random):
    screen = user.screen
    fields = [
        *user.policy.values(),
        *user.vehicle.values(),
        *screen.vehicle.overrides.fields.values(),
    ]
    field, move = random.choice([each for each in fields if each.isVisible()]), random.random()
    if move < 0.25:
        user.table.setFocus()
        user.press(random.choice(["Ins", "Ctrl+D", "Del", "Ctrl+Z", "Ctrl+Y", "F8", "Down", "F2"]))
    elif move < 0.4 and user.quote.vehicles:
        user.click_cell(
            random.randrange(len(user.quote.vehicles)), "Unit", random.choice([CTRL, PLAIN])
        )
        user.click_heading(random.choice(["Unit", "Vehicle", "Class", "Cost new"]))
        screen.vehicle.setCurrentIndex(move < 0.28)
    elif isinstance(field, QComboBox):
        field.setFocus()
        QTest.keyClick(field, random.choice([Qt.Key.Key_Down, Qt.Key.Key_Up, Qt.Key.Key_End]))
    elif isinstance(field, QCheckBox):
        user.click(field)
    else:
        user.type(field, random.choice(ENTRIES))


@pytest.mark.parametrize("seed", range(3))
def test_whatever_is_done_the_total_is_right_the_quote_reopens_and_undo_restores_it(mixed, seed):
    random, first = Random(seed), mixed.quote
    for _ in range(150):
        do_something(mixed, random)
        fresh = rate_quote(parse_quote(quote_bytes(mixed.quote).decode(), "test.json"))
        assert fresh.quote == mixed.quote
        assert mixed.total == mixed.column_total("Total").lstrip("*") == f"${fresh.total:,}"
        selected = {index.row() for index in mixed.table.selectionModel().selectedRows()}
        assert selected == set(mixed.window.document.rows)
    while mixed.window.menus.undo.isEnabled():
        mixed.window.menus.undo.trigger()
    assert (mixed.quote, mixed.total) == (first, "$3,207")
