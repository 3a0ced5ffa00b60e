"""A manual speaks of its own state, rule numbers and dates."""

from datetime import date

import pytest

from app.documents.blocks import Column, Grid, Text, row_of
from app.documents.manual_book import PageKey, edition_dates, manual_page, territory_key
from app.documents.manual_changes import changed_grid, changes_document, check_order
from app.documents.manual_search import found_words, search_edition
from app.documents.rule_page import rule_blocks
from app.system.errors import InputError
from engine.manuals.company import Company
from engine.manuals.library import rule_on, shipped_library
from engine.rules.edition import Edition
from engine.rules.rule_book import rule_book
from engine.set_up.company_tables import CompanyLibrary, OwnManual


def edition(name, day=None):
    return Edition.of(shipped_library(), name, day)


def rule_text(name, key):
    blocks = rule_blocks(edition(name), rule_book(edition(name).manual).by_key(key))
    return " ".join(block.text for block in blocks if isinstance(block, Text))


def test_wyomings_renewal_exception_is_in_its_own_manuals_alone():
    assert "45 days" in rule_text("WY-2020", "11")
    assert "45 days" not in rule_text("MI-2020", "11")
    assert "A stand-in is Wyoming's" in rule_text("MI-2020", "11")


def test_the_rules_have_their_examples():
    assert "$1,000 returns $200" in rule_text("WY-2022", "11")
    assert "five or more self-propelled vehicles" in rule_text("WY-2022", "23")
    assert "company's own are listed" in rule_text("WY-2022", "12")


@pytest.mark.parametrize(("name", "rule"), [("WY-2020", "Rule 49"), ("WY-2022", "Rule 249")])
def test_a_note_cites_the_plans_own_number(name, rule):
    manual = edition(name).manual
    assert f"follow {rule}," in " ".join(manual_page(manual, PageKey(territory="111")).notes)
    assert rule_on(manual.entry.plan, "49") == rule


def test_search_puts_the_phrase_first_and_quotes_it():
    assert search_edition(edition("WY-2022"), "owner driver")[0].page.rule == "240"
    assert "owner-driver" in found_words(edition("WY-2022"), "240", "owner driver").lower()


def test_dates_out_of_order_are_refused():
    with pytest.raises(InputError, match="01/01/2027, is after the date to compare to"):
        check_order(edition("WY-2022", date(2027, 1, 1)), edition("WY-2022", date(2026, 1, 1)))


def test_a_day_before_a_manual_starts():
    own, day = OwnManual("CO", "Colorado", "Colorado", "2022"), date(2026, 1, 1)
    library = CompanyLibrary(shipped_library(), Company(updated=date(2026, 12, 24)), (), [own])
    early = Edition.of(library, "CO", day)
    assert "Edition of" not in edition_dates(early)
    with pytest.raises(InputError, match="on 01/01/2026; it has none"):
        territory_key(early.manual, "1", day)


def test_a_removed_row_keeps_its_place():
    def grid(factor, *limits):
        return Grid([Column("Limit"), Column("Factor")], [row_of(x, factor) for x in limits])

    rows = changed_grid(grid("1", "25", "100", "125", "1,000"), grid("2", "100", "1,000"))[0].rows
    assert [row.cells[0].text for row in rows] == ["25", "100", "125", "1,000"]


def test_a_table_with_other_columns_is_printed_as_it_was_and_as_it_is():
    keys = [PageKey(table="298.B.4.b")]
    document = changes_document(edition("WY-2020"), edition("WY-2022"), keys=keys)
    _, new, old = (block for block in document.sections[0].blocks if isinstance(block, Grid))
    assert old.caption.startswith("Before: Table 98.B.4")
    assert not any("→" in cell.text for row in new.rows for cell in row.cells)
