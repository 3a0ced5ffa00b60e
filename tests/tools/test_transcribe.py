import os
from pathlib import Path

import pytest

from engine.manuals.library import shipped_library
from tools.build_tables import SOURCE_FOLDER
from tools.transcribe.__main__ import transcribe
from tools.transcribe.filing import Filing, TranscriptionError

FILINGS = os.environ.get("FLEETRATE_FILINGS")


def filing_of(folder, text):
    (folder / "xx-CA-0000.txt").write_text(text, encoding="utf-8")
    return Filing(folder, "CA-0000")


def test_rows_are_read_across_a_page_break_and_through_markup(tmp_path):
    text = "Price\tFactor\n\\$ <u>0 – 4500</u>\t<u>.50</u>\n"
    text += "\nA PAGE HEAD\n4501 – 6000\t+1.10\n\nTable 9.A. Test\n"
    rows = filing_of(tmp_path, text).amount_rows("9.A", 1)
    assert rows == [["0 to 4,500", "0.50"], ["4,501 to 6,000", "1.10"]]


def test_a_garbled_row_is_never_skipped(tmp_path):
    filing = filing_of(tmp_path, "Size\tA\tB\n1\t1.00\t1.00\n2\t1.00\tl.05\nTable 9.A. Test\n")
    with pytest.raises(TranscriptionError, match="unreadable row"):
        filing.rows("9.A", 2)


@pytest.mark.skipif(not FILINGS, reason="set FLEETRATE_FILINGS to a folder of the filings' text")
def test_the_tables_are_what_the_script_makes_of_the_filings(tmp_path):
    def files(folder):
        return {path.relative_to(folder): path.read_bytes() for path in folder.glob("*/*")}

    transcribe(Path(FILINGS), tmp_path)
    assert files(tmp_path) == files(SOURCE_FOLDER)


@pytest.mark.parametrize(
    ("table_set", "table_id", "row", "column", "printed"),
    [
        ("wy-legacy-rules", "100.B", 200_000, "5. All other risks", "1.21"),
        (
            "wy-legacy-rules",
            "100.B",
            5_000_000,
            "4. Zone-rated trucks, tractors and trailers",
            "3.01",
        ),
        ("wy-legacy-rules", "40.D.3.a", "5718", "Physical damage", "2.30"),
        ("wy-legacy-rules", "39.C.3.d", "Taxicabs and limousines", "Factor", "0.85"),
        ("wy-2022-rules", "224.B.2.b.(2)(b)(iii)iii", "New England", "Collision", "1.219"),
        ("wy-2020-loss-costs", "LC-liability", ("113", "Auto dealers"), "Liability", "278"),
        (
            "mi-2020-loss-costs",
            "LC-liability",
            ("135", "Van pools", "Interstate"),
            "Liability",
            "622",
        ),
        (
            "multistate-2010-loss-costs",
            "24.B.2.b.(2)(b)(LC)",
            7000,
            "Local, collision 1,000",
            "0.039",
        ),
        ("multistate-2010-loss-costs", "95.B.2.a.(LC)", 10_500, "Loss cost", "Refer"),
        ("wa-2010-loss-costs", "70.C.1.a.(LC)", 8001, "Collision, used", "1.90"),
    ],
)
def test_figures_near_the_damage(table_set, table_id, row, column, printed):
    table = shipped_library().table(table_set, table_id)
    assert table.rows[table.row_axis.find(row)].cells[table.columns.index(column)] == printed


def test_twin_tables_keep_their_seven_differences():
    def cells(part):
        rows = shipped_library().table("wy-2022-rules", f"301.C.2.{part}").rows
        return [cell for row in rows for cell in row.cells]

    twins = [("a.(1)", "a.(4)"), ("a.(2)", "a.(5)"), ("b.(1)", "b.(3)")]
    differing = [sum(map(str.__ne__, cells(first), cells(second))) for first, second in twins]
    assert differing == [0, 1, 6]
