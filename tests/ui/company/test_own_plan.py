"""A company's own steps, coverages and forms, in the window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.company.current import current_library, draft_library
from app.editing.edits import set_on_vehicles
from app.editing.history import Draft
from app.policies.term_edits import recorded
from engine.lines.notices import required_forms
from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnStep
from tests.company import done
from tests.own_plan import INDUSTRY, YEARS
from tests.ui.company.desk import publish
from tests.ui.company.test_company import example, liability, open_tab  # noqa: F401
from tests.ui.user import shown


@pytest.fixture
def user_at_steps(example):  # noqa: F811
    example.steps = open_tab(example, "Own plan").lists[OwnStep]
    return example


def dialog_from(user, button):
    user.click(button)
    dialog = QApplication.activeModalWidget()
    dialog.activateWindow()
    user.qtbot.waitUntil(dialog.isActiveWindow)
    return dialog


def tick(choices, kind):
    choices.setCurrentItem(choices.rows[kind])
    QTest.keyClick(choices, Qt.Key.Key_Space)


def type_cell(dialog, text, key):
    QTest.keyClicks(dialog.focusWidget(), text[0])
    QTest.keyClicks(dialog.focusWidget(), text[1:])
    QTest.keyClick(dialog.focusWidget(), key)
    QApplication.processEvents()


def test_a_step_is_typed_published_asked_for_and_cited(user_at_steps):
    user, before = user_at_steps, liability(user_at_steps)
    assert "facts.safety_score" not in user.screen.policy.fields
    dialog = dialog_from(user, user.steps.add)
    user.type(dialog.facts[0].lineEdit(), "Safety score")
    dialog.grid.setFocus()
    for label, factor in (("0 to 49", "2"), ("50+", "x")):
        type_cell(dialog, label, Qt.Key.Key_Tab)
        type_cell(dialog, factor, Qt.Key.Key_Return)
    assert "cell B2" in user.fill_in(name="Safety").problem.text()
    dialog.grid.setFocus()
    dialog.grid.setCurrentIndex(dialog.grid.cells.index(1, 1))
    QTest.keyClicks(dialog.grid, "3")
    user.fill_in()
    row = ["Safety", "Safety score, 2 rows", "Liability", "All states", "Any date"]
    assert (shown(user.steps.table), liability(user)) == ([row], before)
    publish(user)
    user.press("Ctrl+1")
    user.click_button("Go to the safety score")
    assert user.window.focusWidget() is user.screen.policy.fields["facts.safety_score"]
    QTest.keyClicks(user.window.focusWidget(), "10")
    assert liability(user).expression.value == 2 * before.expression.value
    assert user.vehicle["facts.safety_score"].placeholderText() == "As the policy: 10"
    user.type(user.vehicle["facts.safety_score"], "70")
    assert liability(user).expression.value == 3 * before.expression.value
    user.press("Ctrl+Z")
    assert (user.quote.facts, user.quote.vehicles[0].facts) == ((("safety_score", 10),), ())

    steps = user.worksheet.steps
    steps.setFocus()
    steps.selectRow([row[0] for row in shown(steps)].index("Safety"))
    user.press("Return")
    assert user.window.focusWidget() is user.steps.table
    user.click(user.steps.remove)
    publish(user)
    user.press("Ctrl+1")
    assert user.screen.policy.fields["facts.safety_score"].isHidden()
    assert liability(user) == before


def test_a_step_is_read_from_a_file_pasted_over_and_edited(user_at_steps, tmp_path):
    user = user_at_steps
    dialog = dialog_from(user, user.steps.add)
    with user.answering(INDUSTRY):
        user.click(dialog.read)
    assert dialog.grid.cells.grid[0] == ["238220", "1.04", "0.98", "1.00"]
    user.fill_in(name="Industry", state="Wyoming")
    dialog = dialog_from(user, user.steps.edit)
    dialog.grid.setCurrentIndex(dialog.grid.cells.index(3, 0))
    QApplication.clipboard().setText("111110\t1.5\t1.5\t1.5\n")
    QTest.keyClick(dialog.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    tick(dialog.lines, "collision")
    user.fill_in()
    (step,) = draft_library().company.steps
    assert (step.state, step.coverages) == ("Wyoming", ("liability", "other_than_collision"))
    assert (step.rows[3].cells, current_library().company.steps) == (("1.50", "1.50"), ())

    dialog = dialog_from(user, user.steps.edit)
    QApplication.clipboard().setText(YEARS.read_text().replace(",", "\t"))
    QTest.keyClick(dialog.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    with user.answering(saved := tmp_path / "out.csv"):
        user.click(dialog.export)
    assert saved.read_text(encoding="utf-8-sig").split() == YEARS.read_text().split()
    with user.answering("Discard"):
        user.click_button("Cancel", dialog)
    assert draft_library().company.steps == (step,)


def test_a_vehicles_field_shows_where_a_step_reads_it(example, tmp_path):  # noqa: F811
    assert example.vehicle["seats"].isHidden()
    (path := tmp_path / "step.csv").write_text("seats,liability\n1 to 3,1.1\n4+,1.2\n")
    done("company", "add-step", "Seats", path)
    example.window.document.follow_company()
    example.click_button("Go to the seats")
    QTest.keyClicks(example.window.focusWidget(), "2")
    assert liability(example).figures[-1].citation.row == "Seats: 1 to 3"


def test_the_grid_has_a_column_for_a_fact_that_the_quote_lacks(example):  # noqa: F811
    done("company", "add-step", "Years", YEARS)
    example.window.document.follow_company()
    example.click_cell(0, "Years in business")
    QTest.keyClicks(example.window.focusWidget(), "1")
    QTest.keyClicks(example.window.focusWidget(), "2")
    example.press("Return")
    assert example.quote.vehicles[0].facts == (("years_in_business", 12),)
    assert str(liability(example).figures[-1].value) == "0.95"


def test_a_bound_policy_keeps_a_make_that_a_step_reads(example, tmp_path):  # noqa: F811
    (path := tmp_path / "step.csv").write_text("make,liability\nFord,2\nAll other,1\n")
    done("company", "add-step", "Make", path)
    document = example.window.document
    document.follow_company()
    example.type(example.vehicle["make"], "Ford")
    example.vehicle["make"].settle()
    assert document.edit("", lambda draft: Draft(recorded(document.result), draft.rows))
    total = example.total
    assert document.edit("", lambda draft: set_on_vehicles(draft, "model", "F-150"))
    assert not document.edit("", lambda draft: set_on_vehicles(draft, "make", "Ram"))
    assert example.total == total


def test_a_coverage_and_its_form_are_defined_bought_and_listed(example):  # noqa: F811
    user, lists = example, open_tab(example, "Own plan").lists
    dialog = dialog_from(user, lists[CompanyCoverage].add)
    assert dialog.lines.isHidden()
    user.fill_in(name="Fleet & more", basis="A percentage of other lines", rate="10%")
    assert "Choose the lines" in dialog.problem.text()
    tick(dialog.lines, "liability")
    user.fill_in(minimum="5")
    user.click(lists[CompanyForm].add)
    user.fill_in(number="AB 10", title="Extras", edition="07/26", coverage="With Fleet & more")
    user.click(lists[CompanyCoverage].edit)
    assert "must keep its name" in user.fill_in(name="Other").problem.text()
    user.click_button("Cancel", QApplication.activeModalWidget())
    user.activate()
    assert shown(lists[CompanyCoverage].table)[0][:3] == ["Fleet & more", "10% of liability", "$5"]
    publish(user)
    user.press("Ctrl+1")
    user.click_tab(user.screen.sections.tabs, "Additional")
    menu = user.screen.sections.page.menu
    menu.aboutToShow.emit()
    (command,) = menu.actions()[-1].menu().actions()
    command.trigger()
    row = shown(user.screen.sections.page.table)[0]
    assert (row[0], row[2]) == ("Fleet & more", f"${round(liability(user).premium / 10)}")
    assert "AB 10 (Ed. 07/26)" in required_forms(user.window.document.result)
