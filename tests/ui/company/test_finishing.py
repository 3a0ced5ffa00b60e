"""From a gap to its cell, Finish this quote, and the table editor's typing and pasting."""

from datetime import date
from decimal import Decimal

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.company.current import current_library, draft_library
from app.company.publishing import drafted
from app.company.table_changes import edit_cell
from engine.lines.by_state import subtotals_by_manual
from tests.states import two_states
from tests.ui.company.desk import publish
from tests.ui.company.test_company import open_tab, open_table
from tests.ui.user import shown


@pytest.fixture
def contractor(user):
    user.window.files.open_example(next(iter(user.screen.welcome.examples)))
    assert user.total == "$8,629"
    return user


def enter(user, *texts):
    """Types into the current cell, as one does with no editor open."""
    for text in texts:
        for key in text:
            QTest.keyClicks(user.window.focusWidget(), key)
        user.press("Return")
        for _ in range(2):
            QApplication.processEvents()


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.press("Ctrl+V")


def statuses(user):
    return {line.status for line in user.window.document.result.lines}


def test_the_contractor_is_fully_rated_in_fifteen_steps(contractor):
    user = contractor
    user.click(user.screen.notice.finish)
    finish = user.window.screens.company.finish
    figures = [row[-1] for row in shown(finish.grid)]
    assert (finish.heading.text(), figures[0]) == (
        "This quote needs 12 figures from the company",
        "160",
    )
    enter(user, "170", *figures[1:])
    assert {row[3] for row in shown(finish.grid)} == {"In the draft"}
    assert (user.total, statuses(user)) == ("$8,629", {"indicative"})
    publish(user)
    assert finish.heading.text() == "This quote is fully rated"
    user.click_button("Back to the quote")
    assert (user.window.screens.name, statuses(user)) == ("Quote", {"rated"})
    assert user.window.document.result.vehicles[0].lines[0].figures[0].value == 170
    assert not user.screen.notice.finish.isVisible()


def test_selected_figures_are_confirmed_and_no_premium_moves(contractor):
    contractor.click(contractor.screen.notice.finish)
    contractor.press("Ctrl+A")
    contractor.click_button("Confirm the selected")
    assert len(drafted()) == 1
    publish(contractor)
    assert (contractor.total, statuses(contractor)) == ("$8,629", {"rated"})
    assert current_library().manual("WY-2022").sources["LC-liability"].stand_in


def test_factors_are_confirmed_together_and_loss_costs_are_not(user):
    user.window.files.open_example(next(n for n in user.screen.welcome.examples if "Mich" in n))
    total = user.total
    user.click(user.screen.notice.finish)
    user.click_button("Confirm the factors")
    rows = shown(user.window.screens.company.finish.grid)
    assert {row[0] for row in rows if row[3] != "In the draft"} == {
        "LC-liability",
        "LC-injury-protection",
    }
    tab = open_tab(user, "Tables")
    with user.answering("OK"):
        user.click(tab.confirm_factors)
    assert not tab.confirm_factors.isVisible()
    for name in ("LC-liability", "LC-injury-protection"):
        user.type(tab.search, name)
        user.click(tab.editor.confirm)
    publish(user)
    assert (user.total, statuses(user)) == (total, {"rated", "judgment"})


def test_a_referral_leads_to_its_cell_in_an_absent_table_and_back(contractor):
    user = contractor
    user.choose(user.policy["uninsured_motorists"], "$100,000")
    user.click_cell(0, "UM")
    user.click(user.worksheet.supply)
    tab = user.window.screens.company.tables
    at = tab.grid.currentIndex()
    assert shown(tab.list)[0][:2] == [tab.table_id, "Absent"]
    assert (shown(tab.grid)[at.row()][0], at.column()) == ("100,000", 2)
    enter(user, "21")
    publish(user)
    user.press("Alt+Left")
    assert user.window.screens.name == "Quote"
    lines = [v.line("uninsured_motorists") for v in user.window.document.result.vehicles]
    assert (lines[0].premium, lines[0].status) == (33, "rated")  # 21 × 1.55
    assert any(line and line.premium is None for line in lines)  # a car reads another cell


def test_enter_goes_down_and_undo_takes_back_the_figure(contractor):
    tab = open_table(contractor, "LC-liability")
    tab.grid.setFocus()
    tab.grid.highlight(0, 2)
    enter(contractor, "170", "210")
    assert [row[2] for row in shown(tab.grid)[:2]] == ["† 170", "† 210"]
    contractor.press("Ctrl+Z")
    assert [row[2] for row in shown(tab.grid)[:2]] == ["† 170", "200"]
    assert contractor.total == "$8,629"


def test_a_stand_in_is_confirmed_by_retyping_it_and_not_by_opening_it(contractor):
    tab = open_table(contractor, "LC-liability")
    tab.grid.setFocus()
    tab.grid.highlight(0, 2)
    enter(contractor, "", "")
    assert not drafted()
    enter(contractor, "200")
    assert "200 confirmed" in drafted()[0].summary


def test_a_pasted_block_is_one_step_and_a_bad_one_changes_nothing(contractor):
    tab = open_table(contractor, "LC-physical")
    tab.grid.setFocus()
    tab.grid.highlight(0, 3)
    for bad, why in (("1\t2\t3", "does not fit"), ("1\t2\n3\tx", "“x”"), ("1\n" * 99, "99 rows")):
        paste(contractor, bad)
        assert why in tab.problem.text().replace('"x"', "“x”")
    assert not drafted()
    paste(contractor, "$230\t195\r\n\t230.5\r\n")
    assert [row[3:] for row in shown(tab.grid)[:2]] == [["† 230", "† 195"], ["158", "† 230.5"]]
    assert len(drafted()) == 1


def test_a_pasted_table_goes_by_its_labels_and_brings_its_rows(contractor):
    tab = open_table(contractor, "ZIP")
    tab.grid.setFocus()
    paste(contractor, "Territory\tZIP code\n113\t82001\n112\t82601\n")
    assert shown(tab.grid) == [["82001", "113"], ["82601", "112"]]
    contractor.click(tab.editor.add_row)
    assert "ZIP code" in contractor.fill_in(**{"ZIP code": "Casper"}).problem.text()
    contractor.fill_in(**{"ZIP code": "82070"})
    assert len(shown(tab.grid)) == 3


def test_finishing_a_quote_leaves_a_later_version_of_the_table_alone(contractor):
    manual, july = current_library().manual("WY-2022"), date(2027, 7, 1)
    edit_cell(manual, manual.table("LC-liability"), 0, 0, "999", july)
    contractor.click(contractor.screen.notice.finish)
    enter(contractor, "170")
    days = (contractor.quote.effective, july)
    tables = [draft_library().manual_on("WY-2022", day).table("LC-liability") for day in days]
    assert [table.rows[0].cells[0] for table in tables] == ["170", "999"]


def test_a_locked_set_up_takes_no_figure_and_a_draft_is_discarded(contractor):
    tab = open_table(contractor, "LC-liability")
    contractor.click(tab.editor.confirm)
    publish(contractor, note="Filing 27-1")
    open_tab(contractor, "Name")
    contractor.click_button("Lock the set-up")
    assert "no security" in contractor.window.screens.company.draft.message.text()
    open_table(contractor, "LC-liability").grid.setFocus()
    tab.grid.highlight(0, 2)
    enter(contractor, "170")
    assert ("locked" in tab.problem.text(), drafted()) == (True, [])
    contractor.click_button("Unlock")
    tab.grid.setFocus()
    enter(contractor, "170")
    assert len(drafted()) == 1
    with contractor.answering("Discard"):
        contractor.click_button("Discard the draft")
    assert not drafted()
    assert "Filing 27-1" in shown(open_tab(contractor, "History").table)[-1][2]


def test_each_state_of_a_quote_is_finished_in_its_own_manual(user, saved):
    user.window.files.open(saved(two_states()))
    before = subtotals_by_manual(user.window.document.result)
    user.click_cell(1, "Liability")
    user.click(user.worksheet.supply)
    company = user.window.screens.company
    cited = user.window.document.result.vehicles[1].lines[0].figures
    unsure = next(figure for figure in cited if figure.indicative)
    at = company.tables.grid.currentIndex()
    assert company.tables.table_id == unsure.citation.table
    assert Decimal(shown(company.tables.grid)[at.row()][at.column()]) == unsure.value
    user.press("Alt+Left")
    user.click(user.screen.notice.finish)
    finish = company.finish
    assert finish.heading.text().startswith("Wyoming needs")
    user.choose(finish.states, "Michigan")
    rows = shown(finish.grid)
    assert finish.heading.text() == f"Michigan needs {len(rows)} figures from the company"
    finish.grid.setFocus()
    enter(user, "17000")
    assert "many times off" in finish.warning.text()
    assert {change.manual for record in drafted() for change in record.changes} == {"MI-2020"}
    user.click(company.draft.publish)
    dialog = QApplication.activeModalWidget()
    assert "many times off" in dialog.warnings.text()
    assert f"{rows[0][-1]} to 17,000" in shown(dialog.changes)[-1][0]
    user.click(dialog.publish)
    after = subtotals_by_manual(user.window.document.now)
    assert after["WY-2022"] == before["WY-2022"]
    assert after["MI-2020"].premium > before["MI-2020"].premium + 17_000
