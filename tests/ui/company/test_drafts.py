"""A draft and a shared set-up, as the window shows them."""

import json
import shutil
from decimal import Decimal

from PySide6.QtWidgets import QApplication

from app.company.current import current_library
from app.company.setting_changes import put_setting
from engine.manuals.company import Multiplier
from tests.company import done
from tests.quotes import ROOT
from tests.ui.company.desk import publish
from tests.ui.company.test_company import open_tab, open_table
from tests.ui.company.test_finishing import enter
from ui.company.impact_results import ImpactResults


def test_a_draft_outlasts_its_window_and_shows_its_effect_on_a_folder(user, launch, tmp_path):
    tab = open_table(user, "LC-liability")
    tab.grid.setFocus()
    tab.grid.highlight(0, 2)
    enter(user, "320")
    (book := tmp_path / "book").mkdir()
    shutil.copy(ROOT / "examples" / "contractor.json", book)
    assert done("rate", book / "contractor.json", "--json")["total"] == 8629

    later = launch()
    later.window.files.open_example("Contractor")
    open_tab(later, "History")
    later.click_button("Publish…")
    dialog = QApplication.activeModalWidget()
    with later.answering(book):
        later.click_button("Effect on a folder", dialog)
    results = dialog.findChild(ImpactResults)
    said = " ".join(each.text() for each in results.findChildren(type(dialog.effect)))
    later.click_button("Close", results.window())
    later.click_button("Cancel", dialog)
    effect = publish(later, "01/01/2027")
    assert later.total != "$8,629"
    assert all(total in text for total in ("$8,629", later.total) for text in (effect, said))


def test_importing_a_set_up_says_what_goes_and_that_it_is_the_older(user, tmp_path):
    put_setting(Multiplier(Decimal("1.2")))
    done("company", "export", path := tmp_path / "old.fleetrate")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"dated": "2020-03-01"}))
    put_setting(Multiplier(Decimal("1.4")))
    open_tab(user, "Name")
    with user.answering(path, "OK") as said:
        user.click_button("Import a set-up")
    assert all(words in said[1] for words in ("03/01/2020, and is older", "1.4"))
    assert current_library().company.multipliers[0].value == Decimal("1.4")
    publish(user)
    assert current_library().company.multipliers[0].value == Decimal("1.2")


def test_a_set_up_that_the_program_is_started_on_is_offered_for_import(user, tmp_path):
    put_setting(Multiplier(Decimal("1.2")))
    done("company", "export", path := tmp_path / "rates.FleetRate")
    put_setting(Multiplier(Decimal("1.4")))
    with user.answering("OK"):
        user.window.start_with(path)
        QApplication.processEvents()
    publish(user)
    assert current_library().company.multipliers[0].value == Decimal("1.2")
