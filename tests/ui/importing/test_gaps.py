"""After an import: its guesses, asking the broker, and estimates."""

from PySide6.QtWidgets import QApplication

from app.quote_files.quote_reader import read_quote
from tests.app.schedule.test_gaps import answered
from tests.ui.importing.test_import import MESSY, drop, finish, paste, preview
from tests.ui.user import shown

ROWS = "Year\tMake\tModel\tClass\tCost new\n" + "".join(
    f"2023\tFord\tF-150\t{code}\t{cost}\n"
    for code, cost in (("01183", 48000), ("01183", ""), ("21183", ""))
)


def opened(user, command):
    user.click_button(command)
    return QApplication.activeModalWidget()


def test_guesses_are_saved_shown_and_confirmed_singly_or_in_bulk(user, tmp_path):
    drop(user, MESSY)
    finish(user, preview(user), "Add 7")
    with user.answering(tmp_path / "quote.json"):
        user.press("Ctrl+S")
    assert sum(bool(v.guesses) for v in read_quote(tmp_path / "quote.json").vehicles) == 3
    user.click_cell(1)
    notes, total = user.screen.vehicle.details.origins, user.total
    assert notes.guesses.remark.text().startswith("Guessed: Its industry is taken as 99")
    assert notes.why.text().startswith('Why this class: It is a truck, by the model "NPR".')
    user.click(notes.guesses.action)
    dialog = opened(user, "Review guesses")
    assert [row[:2] for row in shown(dialog.table)] == [["3, 4", "Class"]]
    finish(user, dialog, "Confirm all")
    assert (any(v.guesses for v in user.quote.vehicles), user.total) == (False, total)
    user.press("Ctrl+Z")
    assert sum(bool(v.guesses) for v in user.quote.vehicles) == 2


def test_costs_are_estimated_and_then_the_brokers_answers_take_their_place(user, tmp_path):
    paste(user, ROWS)
    finish(user, preview(user), "Add 3")
    assert user.screen.gap_line.remark.text() == "2 vehicles with no cost new"
    dialog = opened(user, "Estimate costs")
    assert dialog.outcome.text() == "1 vehicle estimated, and 1 still with no cost new."
    user.fill_in(**{"Medium truck": "60,000"})
    assert [(v.cost_new, v.estimated_from) for v in user.quote.vehicles[1:]] == [
        (48_000, "unit 1 (2023, the same model)"),
        (60_000, "the amount entered for “Medium truck”"),
    ]
    dialog = opened(user, "Ask the broker")
    user.click_button("Copy the list", dialog)
    assert "For 2 vehicles, the original cost new" in QApplication.clipboard().text()
    with user.answering(tmp_path / "gaps.xlsx"):
        user.click_button("Save the workbook", dialog)
    finish(user, dialog, "Close")
    drop(user, answered(tmp_path / "gaps.xlsx", {"Cost new": 50000}, {"Cost new": 60000}))
    dialog = preview(user)
    assert (dialog.summary.text(), dialog.add.isVisible()) == ("2 vehicles, no problems", False)
    finish(user, dialog, "Update 2 vehicles")
    costs = [(v.cost_new, v.estimated_from) for v in user.quote.vehicles]
    assert costs == [(48_000, None), (50_000, None), (60_000, None)]
    assert not user.screen.gap_line.isVisible()
