from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.documents.blocks import Grid
from app.review.assumption_fields import assumption_fields
from app.review.edition import what_if_edition
from app.review.exhibits.catalog import EXHIBITS, exhibit_blocks
from app.review.links import deriving_exhibit
from app.review.study import filed_assumptions, filed_study
from app.system.errors import InputError
from engine.review.edition import citations, filed_tables

FIELDS = assumption_fields()


def test_every_assumption_has_a_field_that_reads_what_it_shows():
    assert FIELDS.keys() == filed_assumptions().values.keys()
    for field in FIELDS.values():
        assert field.read(field.spell(field.filed)) == field.filed


def test_every_filed_loss_cost_is_the_last_step_of_its_derivation():
    study, places = filed_study(), {cell: place for place, cell in citations().items()}
    linked = 0
    for table in filed_tables():
        for at, row in enumerate(table.rows):
            for column, text in enumerate(row.cells):
                if deriving_exhibit(cell := table.citation(at, column)):
                    blocks = exhibit_blocks(EXHIBITS["derivation"], study, places[cell])
                    (steps,) = (block for block in blocks if isinstance(block, Grid))
                    assert steps.rows[-1].cells[-1].text == f"${text}"
                    linked += 1
    assert linked == 144


@given(st.dictionaries(st.sampled_from([n for n in FIELDS if FIELDS[n].kind]), st.booleans()))
@settings(max_examples=6)
def test_every_exhibit_stands_the_ends_of_the_ranges(ends):
    entries = {
        n: FIELDS[n].kind.high if is_high else FIELDS[n].kind.low for n, is_high in ends.items()
    }
    study = filed_study().changed({name: FIELDS[name].read(text) for name, text in entries.items()})
    for exhibit in EXHIBITS.values():
        grids = [block for block in exhibit_blocks(exhibit, study) if isinstance(block, Grid)]
        assert {len(row.cells) - len(grid.columns) for grid in grids for row in grid.rows} == {0}


def test_an_edition_replaces_the_territory_tables_and_says_that_it_is_a_what_if():
    edition = what_if_edition(filed_study().changed({"truck_liability.change": Decimal("0.1")}))
    assert edition.changes == ["Selected change: Trucks liability is +10.0% (filed: No change)."]
    for ours, filed in zip(edition.tables, filed_tables(), strict=True):
        assert (ours.layout.id, ours.columns) == (filed.layout.id, filed.columns)
        assert ours.row_keys == filed.row_keys
        assert "what-if" in ours.citation(0, 0).filing
        assert not deriving_exhibit(ours.citation(0, 0))
    liability = [row.cells[0] for row in edition.tables[0].rows[:7]]
    assert liability == ["177", "200", "1097", "97", "673", "266", "411"]  # 160 × 1.007 × 1.10


def test_a_loss_cost_of_nothing_makes_no_edition():
    changes = {"truck_liability.change": Decimal("-0.95")}
    study = filed_study().changed(changes | {"taxi.liability_relativity": Decimal("0.01")})
    with pytest.raises(InputError, match=r"taxicabs and limousines, liability comes to \$0"):
        what_if_edition(study)
