from datetime import date

import pytest

from app.company.confirming import confirmation
from app.company.current import current_library, record
from app.system.errors import InputError
from engine.set_up.company_tables import CellEdit

JULY = date(2027, 7, 1)


def confirm(manual, *tables, start=None):
    found = confirmation(current_library(), manual, tables, start)
    record(found.summary, *found.changes)
    return found


def stand_ins(manual, day=None):
    sources = current_library().manual_on(manual, day).sources
    return {table for table, source in sources.items() if source.stand_in}


def test_factors_are_adopted_together_and_loss_costs_only_by_name():
    found = confirm("WY-2022")
    assert "39.C.2.d" in found.adopted
    assert stand_ins("WY-2022") == set(found.loss_costs_left) > {"LC-liability", "96.B.(LC)"}
    assert confirm("WY-2022", "LC-liability").adopted == ("LC-liability",)
    assert "LC-liability" not in stand_ins("WY-2022")
    assert not confirmation(current_library(), "WY-2022").changes


def test_a_dated_figure_outlives_the_confirmation():
    record("July", CellEdit("WY-2022", "39.C.2.d", ("Mechanical lift",), "Factor", "1.77", JULY))
    before = current_library().manual("WY-2022").table("39.C.2.d").rows
    confirm("WY-2022")
    library = current_library()
    assert library.manual("WY-2022").table("39.C.2.d").rows == before
    assert library.manual_on("WY-2022", JULY).table("39.C.2.d").rows[0].cells == ("1.77",)


def test_a_confirmation_from_a_date_leaves_earlier_quotes_alone():
    confirm("WY-2022", "LC-liability", start=JULY)
    assert "LC-liability" in stand_ins("WY-2022") - stand_ins("WY-2022", JULY)


def test_inferred_figures_are_confirmed_by_name_and_an_absent_table_is_refused():
    assert confirm("WY-2022", "231.C", "300.B").adopted == ("231.C",)
    with pytest.raises(InputError, match="no figures to confirm in Table ZIP"):
        confirm("WY-2022", "ZIP")
