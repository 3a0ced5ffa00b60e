"""Counts the clicks of the two commonest jobs, as the window receives them."""

import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.pdfs import pdf_text
from tests.ui.quote.sheet import write

TRUCKS = [
    "2022 F-250\tplumber\t48000\n",
    "2021 F-550\tplumber\t71k\n",
    "2019 F-150\tplumber\t35k\n",
]


class Clicks(QObject):
    count = 0

    def eventFilter(self, watched, event):  # noqa: N802
        self.count += event.type() == QEvent.Type.MouseButtonPress and event.spontaneous()
        return False


@pytest.fixture
def clicks(user):
    counter = Clicks()
    QApplication.instance().installEventFilter(counter)
    yield counter
    QApplication.instance().removeEventFilter(counter)


def test_three_trucks_take_no_click(user, clicks):
    write("".join(TRUCKS))
    assert [v.class_code for v in user.quote.vehicles] == ["01183", "21183", "01183"]
    assert (user.window.document.result.complete, clicks.count) == (True, 0)


def test_a_clean_schedule_is_a_saved_proposal_in_four_clicks_and_two_file_names(
    user, clicks, tmp_path
):
    schedule, proposal = tmp_path / "fleet.csv", tmp_path / "proposal.pdf"
    schedule.write_text("Year,Make,Model,Class code,Cost new\n2022,Ford,F-250,01183,48000\n")
    with user.answering(schedule):
        user.click_button("Import a schedule")
    user.click_button("Add 1 vehicle", QApplication.activeModalWidget())
    user.activate()
    user.click_button("Print or save")
    preview = QApplication.activeModalWidget()
    QTest.keyClicks(preview.focusWidget(), "1.5")  # it asks for the multiplier
    with user.answering(proposal):
        user.click_button("Save as PDF", preview)
    preview.reject()
    assert (f"Total premium {user.total}" in pdf_text(proposal), clicks.count) == (True, 4)
