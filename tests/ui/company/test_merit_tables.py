"""The experience and schedule tables, typed and pasted in from a quote that lacks them."""

import csv

from tests.merits import FILES, FLEET, MERITS
from tests.quotes import document
from tests.ui.company.desk import publish
from tests.ui.company.test_company import open_table
from tests.ui.company.test_finishing import enter, paste
from tests.ui.user import shown


def test_a_quote_is_finished_by_typing_and_pasting_the_plan(user, saved):
    user.window.files.open(saved(document(*FLEET, **MERITS)))
    user.window.document.mark_saved(None)
    user.click(user.screen.notice.finish)
    missing = [row[0] for row in shown(user.window.focusWidget()) if row[3] == "Missing"]
    assert sorted(missing) == sorted(FILES)

    tab = open_table(user, "experience-liability")
    for band in ("3,000 to 9,999", "10000+"):
        user.click(tab.editor.add_row)
        user.fill_in(**{"Subject loss cost": band})
    tab.grid.setFocus()
    tab.grid.setCurrentIndex(tab.grid.model().index(0, 1))
    paste(user, "5%\t0.55\t$20,000\n0.15\t0.65\t35,000\n")
    figures = [
        [cell.removeprefix("† ").replace(",", "") for cell in r[1:]] for r in shown(tab.grid)
    ]
    assert figures == [["0.05", "0.55", "20000"], ["0.15", "0.65", "35000"]]

    tab = open_table(user, "schedule")
    for category, row in (("Drivers", 1), ("Equipment", 2)):
        user.click(tab.editor.add_row)
        user.fill_in(Category=category)
        tab.grid.setFocus()
        tab.grid.setCurrentIndex(tab.grid.model().index(row, 1))
        paste(user, "10%\t10\n")
    for column in (1, 2):
        tab.grid.setCurrentIndex(tab.grid.model().index(0, column))
        enter(user, "25")

    for name in ("experience-years", "experience-physical-damage"):
        open_table(user, name).grid.setFocus()
        with FILES[name].open(newline="") as file:
            paste(user, "".join("\t".join(row) + "\n" for row in csv.reader(file)))
    publish(user)
    assert user.window.document.result.complete
