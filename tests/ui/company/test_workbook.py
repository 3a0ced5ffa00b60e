"""A whole manual, and tables as insurers keep them, through the window."""

from datetime import date

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.company.current import draft_library, published_library
from app.company.publishing import drafted
from tests.app.company.test_table_reading import FAULTS, grid, workbook
from tests.app.company.test_workbook import export, typed
from tests.company import done, with_cell
from tests.ui.company.test_company import open_tab, open_table
from tests.ui.user import shown


@pytest.fixture
def example(user):
    user.window.files.open_example(next(iter(user.screen.welcome.examples)))
    return user


def from_menu(user, tab, key, *answers):
    user.click(tab.workbook)
    with user.answering(*answers):
        QTest.keyClick(QApplication.activePopupWidget(), key)
    return QApplication.activeModalWidget()


def test_a_new_state_from_a_filled_workbook_takes_under_15_steps(example, tmp_path):
    path = export(tmp_path)
    book = openpyxl.load_workbook(path)
    for name in ("LC-liability", "LC-medical-payments", "LC-physical-damage"):
        for cell in (cell for row in book[name].iter_rows(min_row=5, min_col=3) for cell in row):
            cell.value = cell.value if isinstance(cell.value, str) else cell.value * 2
    book.save(path)
    before = example.window.document.result.total
    tab = open_tab(example, "Tables")  # 1, 2
    example.click_button("New state or edition")  # 3
    example.fill_in(id="CO-2027", state="Colorado")  # 4, 5, 6
    assert tab.kinds.tabText(0) == "What is missing (17 absent)"
    preview = from_menu(example, tab, Qt.Key.Key_I, path)  # 7, 8, 9
    assert shown(preview.tables)[0] == ["LC-liability", "The company's", "21"]
    assert "still Wyoming's" in preview.warnings.text()
    example.click(preview.apply)  # 10
    assert (len(drafted()), "CO-2027" in published_library().by_id) == (2, False)
    example.click(example.window.screens.company.draft.publish)  # 11
    example.click(QApplication.activeModalWidget().publish)  # 12
    example.activate()
    example.press("Ctrl+1")
    example.choose(example.policy["manual"], "CO-2027 · 2022 plan")
    example.choose(example.policy["territory"], "111")
    result = example.window.document.result
    assert {line.status for found in result.vehicles for line in found.lines} == {"rated"}
    assert result.total > 1.9 * before


def test_the_workbook_goes_out_and_its_problems_are_listed(example, tmp_path):
    tab, path = open_tab(example, "Tables"), tmp_path / "ours.xlsx"
    from_menu(example, tab, Qt.Key.Key_E, path)
    example.qtbot.waitUntil(path.exists)
    assert from_menu(example, tab, Qt.Key.Key_I, path, "OK") is None
    typed(path, LC_liability={"C5": "lots"}, **{"300.B": {"B6": -1}})
    dialog = from_menu(example, tab, Qt.Key.Key_I, path)
    assert [(row[0], row[1][:7]) for row in shown(dialog.problems)] == [
        ("LC-liability", "Cell C5"),
        ("300.B", "Cell B6"),
    ]
    example.click_button("Close", dialog)
    assert not drafted()


def test_the_window_asks_before_a_dated_version_goes(example):
    july = ("04-next-july.csv", "--from", "2099-07-01")
    done("tables", "import", "WY-2022", "LC-liability", FAULTS / july[0], *july[1:])
    tab = open_table(example, "LC-liability")
    with example.answering(FAULTS / "04-today.csv"):
        example.click(tab.importing)
    preview = QApplication.activeModalWidget()
    for answer, figure in (("Cancel", "208"), ("OK", "160")):
        with example.answering(answer) as said:
            example.click(preview.apply)
        assert "from 07/01/2099, which goes" in said[0]
        manual = draft_library().manual_on("WY-2022", date(2099, 8, 1))
        assert manual.table("LC-liability").rows[0].cells == (figure,)


def test_the_window_asks_which_sheet(example, tmp_path):
    rows = grid("300.B")
    path = workbook(tmp_path, {"Old": rows, "New": with_cell(rows, "1,000", 1, "2.00")})
    tab = open_table(example, "300.B")
    with example.answering(path):
        example.click(tab.importing)
    example.fill_in(sheet="New")
    preview = QApplication.activeModalWidget()
    assert (preview.notes.text(), shown(preview.changes)[0][3]) == ('Sheet "New" is read.', "2.00")
    example.click(preview.apply)
    assert len(drafted()) == 1


def test_a_state_like_michigan_is_a_no_fault_state(example):
    open_tab(example, "Tables")
    example.click_button("New state or edition")
    michigan = published_library().manual("MI-2020").entry
    example.fill_in(id="NJ-1", state="nj", start=f"MI-2020 · {michigan.title}")
    entry = draft_library().manual("NJ-1").entry
    assert (entry.title, entry.no_fault) == ("New Jersey, legacy plan", True)
