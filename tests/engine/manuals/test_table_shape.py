import pytest
from msgspec.structs import replace

from engine.manuals.table import Repair, TableLayout
from engine.manuals.table_shape import TableShapeError, table_from_grid

BANDS = TableLayout("1.A", "Test", "test", ("Price",), ("Price",), row_kind="band")


def grid(*rows):
    return [["Price", "Factor"], *(row.split("|") for row in rows)]


def test_a_sound_table_finds_its_bands():
    table = table_from_grid(BANDS, grid("10 to 999|0.5", "1,000|N/A", "Over 1,000|1.10"))
    assert [table.row_axis.find(n) for n in (9, 10, 999, 1000, 1001)] == [None, 0, 0, 1, 2]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        (["0 to 9|1", "11 or greater|1"], "leave a gap"),
        (["0 to 9|1", "9 or greater|1"], "overlap"),
        (["0 or greater|1", "5 or greater|1"], "overlap"),
        (["0 to 9|1"], "gap above"),
        (["9 to 0|1"], "not an amount or a band"),
        (["0 to 9|1", "ten up|1"], "not an amount or a band"),
        (["0 to 9|1", "Each additional 1 over 20|1"], "does not start where"),
        (["0 or greater|1|2"], "line 2 has 3 cells"),
        (["0 or greater"], "line 2 has 1 cells"),
        (["0 or greater|1.0x"], "line 2, column 2 has stray text"),
        (["0 or greater|"], "stray text"),
        (["<u>0 or greater|1"], "column 1 has stray text"),
        (["0 or greater|Lost"], "lost with no reason"),
        ([], "needs the headings"),
    ],
)
def test_a_misshapen_table_is_refused(rows, fault):
    with pytest.raises(TableShapeError, match=fault):
        table_from_grid(BANDS, grid(*rows))


def test_a_repeated_row_or_a_repair_of_no_row_is_refused():
    named = replace(BANDS, row_kind="name")
    with pytest.raises(TableShapeError, match="Fire appears 2 times"):
        table_from_grid(named, grid("Fire|1", "Fire|2"))
    repaired = replace(named, repairs=(Repair("inferred", "Why", {"Price": ["Theft"]}),))
    with pytest.raises(TableShapeError, match="names Theft"):
        table_from_grid(repaired, grid("Fire|1"))
