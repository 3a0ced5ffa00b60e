"""A review's draft beside other dates: the one it is published from, and a later table's."""

import shutil
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from app.company import publishing
from app.company.current import drafting, published_library
from app.company.draft_review import review
from app.company.setting_changes import put_setting
from app.company.table_changes import edit_cell
from app.impact.sources import draft_impact
from app.system.errors import InputError
from engine.manuals.company import Multiplier
from tests.quotes import ROOT

JULY, SEPTEMBER = date(2090, 7, 1), date(2090, 9, 1)
REVIEW = ("review", "wy-2020", "--manual", "WY-2022")
RAISED = (*REVIEW, "--set", "truck_liability.change=20")
DRAFT = (*RAISED, "--draft", "--from", JULY)


def import_later(run, folder, manual="WY-2022"):
    """Trucks in territory 111 go from 160 to 175 on 10/01/2090."""
    table = (ROOT / "tables/CA-2020-BRLA1/LC-liability.csv").read_text(encoding="utf-8")
    (folder / "t.csv").write_text(table.replace(",160\n", ",175\n", 1), encoding="utf-8")
    run("tables", "import", manual, "LC-liability", folder / "t.csv", "--from", "2090-10-01")


def test_a_date_that_would_move_nothing_is_refused(run):
    run(*DRAFT)
    with pytest.raises(InputError, match="drafted from 07/01/2090 keeps its own date"):
        publishing.publish(SEPTEMBER)
    assert publishing.publish() == "Published 1 change, from 07/01/2090"


def test_publishing_says_which_date_each_change_took(run):
    run(*DRAFT)
    with drafting():
        put_setting(Multiplier(Decimal("1.4")))
    assert len(publishing.dated_otherwise(publishing.as_published(SEPTEMBER), SEPTEMBER)) == 1
    said = publishing.publish(SEPTEMBER)
    assert said == "Published 2 changes, 1 from 07/01/2090, 1 from 09/01/2090"


def test_loss_costs_that_a_later_table_ends_are_warned_of(run, tmp_path):
    assert "hold only" not in run(*DRAFT)
    run("company", "discard-draft")
    import_later(run, tmp_path)
    for said in (run(*DRAFT), run("company", "publish")):
        assert "from 07/01/2090 will hold only to 09/30/2090" in said


def test_a_book_in_force_feels_a_later_draft_alike_in_both_places(run, tmp_path):
    (book := tmp_path / "book").mkdir()
    shutil.copy(ROOT / "examples/contractor.json", book)
    reviewed = run(*DRAFT, "--book", book, "--json")["impact"]["overall"]["change"]
    starts = publishing.starts(publishing.drafted())
    impact = draft_impact(book, publishing.library_if_published(None), starts=starts)
    assert impact.overall.difference.change == reviewed > 0
    assert "rates of 07/01/2090" in impact.cautions[0]


@pytest.mark.parametrize(("manual", "present"), [("WY-2022", 160), ("CO-2090", 175)])
def test_the_template_has_todays_loss_costs_or_else_the_first(run, tmp_path, manual, present):
    run("company", "add-manual", "CO-2090", "--state", "Colorado", "--like", "WY-2022")
    import_later(run, tmp_path, manual)
    run("review", "wy-2020", "--manual", manual, "--template", tmp_path / "t.xlsx")
    assert openpyxl.load_workbook(tmp_path / "t.xlsx")["Territories"]["G5"].value == present


def test_a_draft_that_changes_nothing_says_what_to_do(run, refused):
    assert "still “No change”" in refused(*REVIEW, "--draft", "--from", JULY)
    run(*DRAFT)
    said = refused(*RAISED, "--draft", "--from", SEPTEMBER)
    assert all(words in said for words in ("The unpublished draft", "discard-draft"))


def test_the_figures_to_publish_have_separators_and_round_half_up():
    manual = published_library().manual("WY-2022")
    with drafting():
        for row, text in ((0, "178"), (1, "1104")):
            edit_cell(manual, manual.table("LC-liability"), row, 0, text, JULY)
    first, second = review(publishing.drafted(), publishing.library_if_published(None)).figures
    assert first.endswith("160 to 178 (+11.3%)")
    assert " to 1,104 (" in second
    assert "LC-" not in first
