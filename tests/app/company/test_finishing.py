"""A quote's needs are all that it needs, and entries hold on the dates that they are for."""

import json
from datetime import date

import pytest

from app.company.current import current_library
from app.company.table_changes import edit_cell, import_table
from app.company.table_entries import entered_at, keep
from app.company.table_files import table_or_blank
from app.quote_files.quote_reader import read_quote
from app.quote_files.saved_quote import read_saved
from app.system.errors import InputError
from engine.premiums.rating import rate_quote
from engine.set_up.needs import cell_at, needs_of
from tests.company import done
from tests.quotes import CASES

JULY, AUGUST = date(2027, 7, 1), date(2027, 8, 1)


def finished(quote):
    """Confirms each stand-in that the quote reads, and gives 7 for each missing figure."""
    result = rate_quote(quote, library=current_library())
    manual, texts = result.policy.manual, {}
    for need in needs_of(result.lines, manual).cells:
        if need.place.row is None:  # a vehicle is asked for its zones once there is such a table
            continue
        table = table_or_blank(manual, need.place.table)
        row, column = cell_at(table, need.place)
        texts[need.place] = "7" if need.want == "Missing" else table.rows[row].cells[column]
    keep(*entered_at(manual, texts, quote.effective))
    return result, rate_quote(quote, library=current_library())


@pytest.mark.parametrize("name", ["mi-2020", "wy-2020", "wy-2022"])
@pytest.mark.parametrize("size", ["mixed", "30-vehicles"])
def test_meeting_its_needs_rates_a_quote_fully_and_moves_no_premium(name, size):
    before, after = finished(read_quote(CASES / f"{name}-{size}.json"))
    assert any(line.is_unfinished for line in before.lines)
    assert set(needs_of(after.lines, after.policy.manual).table_ids) <= {"25.Zones(LC)"}
    for old, new in zip(before.lines, after.lines, strict=True):
        assert old.premium is None or (new.premium, new.is_unfinished) == (old.premium, False)


def test_a_new_state_takes_a_quotes_territory_and_an_unusual_limit(tmp_path):
    done("company", "add-manual", "MT-2022", "--state", "Montana", "--like", "WY-2022")
    fields = json.loads((CASES / "wy-2022-mixed.json").read_text())
    fields |= {"manual": "MT-2022", "territory": "104"}
    fields["coverages"]["uninsured_motorists"] = "75000"
    (tmp_path / "quote.json").write_text(json.dumps(fields))
    before, after = finished(read_saved(tmp_path / "quote.json").quote)
    assert (before.total, {line.status for line in after.lines}) == (0, {"rated"})
    done("company", "export", tmp_path / "part-filled.fleetrate")
    done("company", "import", tmp_path / "part-filled.fleetrate")
    assert rate_quote(after.quote, library=current_library()).total == after.total


def liability(day):
    manual = current_library().manual_on("WY-2022", day)
    return manual, manual.table("LC-liability")


def test_an_edit_for_every_date_outlasts_a_later_edit_of_another_cell():
    import_table(*liability(JULY), JULY)
    edit_cell(*liability(None), 0, 0, "170", None)
    edit_cell(*liability(AUGUST), 1, 0, "210", AUGUST)
    assert [row.cells[0] for row in liability(AUGUST)[1].rows[:2]] == ["170", "210"]
    edit_cell(*liability(AUGUST), 0, 0, "180", AUGUST)
    assert [liability(day)[1].rows[0].cells[0] for day in (JULY, AUGUST)] == ["170", "180"]


def test_beginning_a_table_never_sweeps_away_a_dated_version():
    manual = current_library().manual("WY-2022")
    table = table_or_blank(manual, "90.B.3.b.(LC)")
    edit_cell(manual, table, 0, 0, "0.5", JULY)
    with pytest.raises(InputError, match="from 07/01/2027"):
        edit_cell(manual, table, 0, 0, "0.4", None)
