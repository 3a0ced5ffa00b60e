from decimal import Decimal
from threading import Event

import openpyxl
import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.company.current import record
from app.impact import sources
from app.quote_files.quote_reader import read_quote
from engine.manuals.company import Multiplier
from engine.premiums.rating import rate_quote
from tests.books import QUOTES, write_book
from tests.ui.company.test_company import open_tab
from ui.output.preview import Preview


@pytest.fixture
def tab(mixed):
    return open_tab(mixed, "Book impact")


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "book", QUOTES | {"empty.json": ""})


def pick(user, tab, path):
    with user.answering(path):
        user.click_button("Folder of quotes" if path.is_dir() else "Schedule", tab)
    user.choose(tab.before.manual, "WY-2020")
    user.choose(tab.after.manual, "WY-2022")


def re_rate(user, tab):
    user.click_button("Re-rate the book", tab)
    user.qtbot.waitUntil(lambda: not tab.background.is_busy, timeout=60_000)


def texts(tab, name, column=0):
    model = tab.results.grids[name].model()
    return [model.index(row, column).data() for row in range(model.rowCount())]


def test_a_folder_under_two_manuals_is_shown_exported_and_printed(user, tab, book, tmp_path):
    pick(user, tab, book)
    re_rate(user, tab)
    after = sum(rate_quote(replace(read_quote(book / n), manual="WY-2022")).total for n in QUOTES)
    assert tab.results.headline.text().endswith(f" to ${after:,}")
    assert tab.results.book.text() == "2 quotes with 4 vehicles; 1 left out."
    assert sorted(texts(tab, "Movers in $", 1)) == ["<b>Hauler</b>", "=Plumber"]
    assert texts(tab, "Territory") == ["Wyoming 111", "Wyoming 113", "Total"]
    assert texts(tab, "Left out", 1) == ["The file is empty."]
    assert "No change: 0" in tab.results.histogram.accessibleDescription()
    with user.answering(tmp_path / "out.xlsx"):
        user.click_button("Export to Excel", tab)
    assert list(openpyxl.load_workbook(tmp_path / "out.xlsx")["By class"].values)[-1][2] == after
    user.click_button("Print or save", tab)
    preview = tab.findChild(Preview)
    assert preview.pages.shown.title == "Book impact: book"
    user.click_button("Close", preview)


def test_a_schedule_takes_the_open_quotes_terms_and_tells_of_its_problems(user, tab, tmp_path):
    path = tmp_path / "fleet.csv"
    path.write_text("Unit,Class code,Year,Cost new\nA,01183,2020,48000\nB,01183,2020,ask\n")
    pick(user, tab, path)
    re_rate(user, tab)
    assert "A" in texts(tab, "Movers in %")
    assert "1 problem" in tab.results.book.text()
    assert tab.results.referred.text().startswith("* Both sides leave out 3 lines")
    user.press("Ctrl+1")
    user.type(user.policy["lcm"], "2")
    user.press("Ctrl+4")
    assert tab.isVisible()
    assert not tab.results.isVisible()


def test_figures_go_when_a_choice_or_the_companys_rates_change(user, tab, book):
    pick(user, tab, book)
    re_rate(user, tab)
    user.type(tab.after.day, "1/1/27")
    assert not tab.results.isVisible()
    QTest.keyClick(tab.after.day, Qt.Key.Key_Return)
    user.qtbot.waitUntil(tab.results.isVisible)
    assert tab.after.day.text() == "01/01/2027"
    record("Multiplier", Multiplier(Decimal(2)))
    user.window.document.follow_company()
    assert not tab.results.isVisible()
    assert "have changed" in tab.message.text()


def test_what_is_missing_is_said_in_place(user, tab, tmp_path):
    re_rate(user, tab)
    assert tab.problem.text() == "Choose a folder of quotes or a schedule first."
    (tmp_path / "bare").mkdir()
    pick(user, tab, tmp_path / "bare")
    re_rate(user, tab)
    assert tab.problem.text().endswith("bare: has no quote files (.json).")
    user.type(tab.before.day, "soon")
    re_rate(user, tab)
    assert tab.problem.text().startswith("The date before must be a date")
    assert tab.before.day.text() == "soon"


def test_cancel_stops_the_work(user, tab, book, monkeypatch):
    started, go_on, read, read_saved = Event(), Event(), [], sources.read_saved

    def slowly(path, **options):
        read.append(path)
        started.set()
        go_on.wait(30)
        return read_saved(path, **options)

    monkeypatch.setattr(sources, "read_saved", slowly)
    pick(user, tab, book)
    user.click_button("Re-rate the book", tab)
    assert started.wait(60)
    user.click_button("Cancel", tab)
    go_on.set()
    user.qtbot.wait(150)
    assert (len(read), tab.impact) == (1, None)
    user.click_button("Rate it", tab)
    user.qtbot.waitUntil(tab.results.isVisible)
