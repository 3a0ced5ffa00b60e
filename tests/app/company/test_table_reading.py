"""Tables as insurers keep them."""

import random
from datetime import date

import openpyxl
import pytest

from app.company.current import company_path, current_library
from app.company.table_changes import table_difference
from app.company.table_entries import entered, with_rows
from app.company.table_files import table_or_blank
from app.company.table_import import checked_table, read_for
from app.system.errors import FileError
from engine.manuals.library import shipped_library
from tests.company import done, exported, refused, supply, with_cell, written
from tests.quotes import ROOT

FAULTS = ROOT / "tests" / "faults" / "tables"
WY = shipped_library().manual("WY-2022")
SINGLE, SPLIT = "297.B.3.a.(1)(LC)", "297.B.3.a.(2)(LC)"


def imported(table, file, *flags):
    return done("tables", "import", "WY-2022", table, FAULTS / file, *flags)


def total(quote):
    return done("rate", FAULTS / quote, "--json")["total"]


def grid(table_id, manual=WY):
    table = table_or_blank(manual, table_id)
    return [[*table.layout.labels, *table.columns], *([*r.labels, *r.cells] for r in table.rows)]


def read(folder, table_id, rows, manual=WY):
    return read_for(manual, table_id, written(folder, rows))


def assert_same(folder, table_id, rows, manual=WY):
    assert (
        table_difference(manual.table(table_id), read(folder, table_id, rows, manual).table).rows
        == []
    )


def workbook(folder, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


@pytest.mark.parametrize(
    ("file", "table", "quote", "premium", "said"),
    [
        ("02-tab-per-table.xlsx", "301.C.2.b.(3)", "comp.json", 592, 'Sheet "301.C.2.b.(3)"'),
        ("03-split-in-thousands.csv", SPLIT, "um-split.json", 33, "read as thousands"),
        ("05-dot-thousands.csv", "LC-liability", "liab.json", 4092, "21 figures many times off"),
        ("07-limits-1M.csv", SINGLE, "um-single.json", 45, "6 cells changed"),
        ("08-percent-parentheses.csv", "298.B.2.b", "comp250.json", 618, " 0 cells changed"),
        ("09-float-noise.csv", "300.B", "liab.json", 585, "Long decimals are rounded"),
        ("10-footnote.csv", "LC-liability", "liab.json", 643, "Row 24 is passed over"),
        ("11-merged-territory.xlsx", "LC-liability", "liab.json", 643, "21 cells changed"),
        ("12-classes-across.csv", "LC-liability", "liab.json", 643, "21 cells changed"),
        ("13-zip-list.csv", "ZIP", "liab.json", 585, ": 3 cells changed"),
    ],
)
def test_a_table_in_another_form_gives_its_premium(file, table, quote, premium, said):
    assert said in imported(table, file)
    assert total(quote) == premium


def test_each_dated_version_that_goes_is_named():
    imported("LC-liability", "04-next-july.csv", "--from", "2027-07-01")
    gone = "version of Table LC-liability from 07/01/2027, which goes"
    assert gone in imported("LC-liability", "04-today.csv", "--dry-run")
    assert gone in imported("LC-liability", "04-today.csv", "--from", "2027-07-01", "--dry-run")
    assert "goes" not in imported("LC-liability", "04-today.csv", "--from", "2027-01-01")
    assert total("04-august.json") == 760
    said = imported("LC-liability", "04-today.csv")
    assert (gone in said, "from 01/01/2027, which goes" in said) == (True, True)
    assert total("04-august.json") == 585


@pytest.mark.parametrize("order", [1, -1])
def test_territory_001_is_territory_1(order):
    files = [("LC-liability", "06-liability-001.csv"), ("LC-physical-damage", "06-damage-1.csv")]
    for table, file in files[::order]:
        imported(table, file)
    assert total("06-quote.json") == 959


def test_where_several_sheets_fit_the_user_chooses(tmp_path):
    rows = grid("300.B")
    path = workbook(tmp_path, {"Last year": rows, "Ours": with_cell(rows, "1,000", 1, "2.00")})
    command = ("tables", "import", "WY-2022", "300.B", path)
    assert '"Last year", "Ours". Choose one with --sheet' in refused(*command)
    assert 'has no sheet "Mine"' in refused(*command, "--sheet", "Mine")
    assert "1 cell changed" in done(*command, "--sheet", "ours")


def test_another_tables_sheet_is_never_taken_unasked(tmp_path):
    path = workbook(tmp_path, {"301C2b2": grid("301.C.2.b.(2)")})
    command = ("tables", "import", "WY-2022", "301.C.2.b.(3)", path)
    assert "is named for Table 301.C.2.b.(2), not" in refused(*command)
    assert "Warning: It is named for Table 301.C.2.b.(2)" in done(*command, "--sheet", "301C2b2")


def test_a_text_file_with_another_tables_title_is_refused(tmp_path):
    path = written(tmp_path, [["Table 239.B.2.a"], *grid("239.B.2.a")])
    command = ("tables", "import", "WY-2022", "239.B.2.b")
    assert "is named for Table 239.B.2.a, not" in refused(*command, path)
    path = written(tmp_path, grid("239.B.2.a")).rename(tmp_path / "239.B.2.a.csv")
    assert "Warning: It is named for" in done(*command, path)


def test_a_title_chooses_among_sheets_and_among_tables_on_one_sheet(tmp_path):
    ids = ("239.B.2.a", "239.B.2.b", "239.B.2.c")
    titled = {name: [[f"Table {name}"], [], *grid(name), []] for name in ids}
    by_words = {f"Tab {at}": [[WY.table(t).layout.title], *grid(t)] for at, t in enumerate(ids)}
    for sheets in (
        {f"Sheet{at}": rows for at, rows in enumerate(titled.values())},
        {"Public autos": [row for rows in titled.values() for row in rows]},
        by_words,
    ):
        assert read_for(WY, ids[1], workbook(tmp_path, sheets)).table.rows == WY.table(ids[1]).rows


@pytest.mark.parametrize(
    ("table", "limits", "wanted"),
    [
        (SPLIT, ["$100,000 / $300,000", "500K/1M"], ["100,000/300,000", "500,000/1,000,000"]),
        (SPLIT, ["500/1,000", "5,000/5,000"], ["500,000/1,000,000", "5,000,000/5,000,000"]),
        (SINGLE, ["100", "1,000", "1.5M"], ["100,000", "1,000,000", "1,500,000"]),
        ("300.B", ["25,000", "$100,000", "1000000"], ["25", "100", "1,000"]),
        ("300.B", ["100", "1M", "10,000"], ["100", "1,000", "10,000"]),
        ("300.B", ["100", "1,000,000"], "beside limits in thousands"),
        (SPLIT, ["1/2"], "no limit"),
        (SPLIT, ["25/50/20"], "not a split limit"),
        ("49.G.3.d.(LC)", ["25", "50", "100"], "write the amounts in whole dollars"),
    ],
)
def test_a_limit_in_another_unit_is_read_right_or_refused(tmp_path, table, limits, wanted):
    head = grid(table)[0]
    rows = [head, *([limit, *["1"] * len(head[1:])] for limit in limits)]
    if isinstance(wanted, str):
        with pytest.raises(FileError, match=wanted):
            read(tmp_path, table, rows)
    else:
        assert [key[0] for key in read(tmp_path, table, rows).table.row_keys] == wanted


@pytest.mark.parametrize("last", ["290+", "290 and over", "290 or more", "≥ 290", "Over 289"])
def test_an_open_band_has_many_spellings(tmp_path, last):
    rows = with_cell(grid("222.B.1.c"), "290 or greater", 0, last)
    assert_same(tmp_path, "222.B.1.c", [[row[0].replace(" to ", "–"), *row[1:]] for row in rows])


def test_ages_may_be_numbers_but_start_at_zero(tmp_path):
    head, *rows = grid("301.D.2.b")

    def aged(first):
        ages = [*map(str, range(first, first + 27)), f"{first + 27}+"]
        return [head, *([age, *row[1:]] for age, row in zip(ages, rows, strict=True))]

    assert_same(tmp_path, "301.D.2.b", aged(0))
    with pytest.raises(FileError, match="start with the current model year"):
        read(tmp_path, "301.D.2.b", aged(1))


@pytest.mark.parametrize(
    ("figures", "wanted"),
    [
        (["1.120", "616", "980"], "1120"),
        (["1.120,50", "616,25", "980"], "1120.50"),
        (["1 120", "616", "980"], "1120"),
        (["176.125", "220", "97"], "176.125"),
        (["176¹", "220*", "97"], "176"),
        (["1.120", "40", "50"], "whose point may mark thousands"),
        (["1.120", "616.50", "980"], "whose point may mark thousands"),
        (["10%", "220", "97"], "not percentages"),
        (["-", "220", "97"], "is a dash"),
    ],
)
def test_a_loss_cost_is_read_beside_the_others(tmp_path, figures, wanted):
    rows = zip(("50,000", "100,000", "250,000"), figures, figures, strict=True)
    rows = [grid(SINGLE)[0], *map(list, rows)]
    if wanted[0].isdigit():
        assert read(tmp_path, SINGLE, rows).table.rows[0].cells[0] == wanted
    else:
        with pytest.raises(FileError, match=f"cell B2 .*{wanted}"):
            read(tmp_path, SINGLE, rows)


def test_a_percentage_that_may_be_a_surcharge_is_refused(tmp_path):
    assert_same(tmp_path, "39.C.2.d", with_cell(grid("39.C.2.d"), "Mechanical lift", 1, "110%"))
    for text in ("1,10", "1.10E+00"):
        assert_same(tmp_path, "39.C.2.d", with_cell(grid("39.C.2.d"), "Mechanical lift", 1, text))
    for text in ("10%", "+110%"):
        with pytest.raises(FileError, match="holds factors"):
            read(tmp_path, "39.C.2.d", with_cell(grid("39.C.2.d"), "Mechanical lift", 1, text))


def test_a_table_may_lie_on_its_side_or_give_its_territory_once(tmp_path):
    assert_same(tmp_path, "300.B", list(zip(*grid("300.B"), strict=True)))
    head, *rows = grid("LC-liability")
    once = [["" if at % 7 else row[0], *row[1:]] for at, row in enumerate(rows)]
    assert_same(tmp_path, "LC-liability", [["Terr.", "Vehicle class", "Loss cost"], *once])
    down = [[rows[at][1], *(row[2] for row in rows[at::7])] for at in range(7)]
    assert_same(tmp_path, "LC-liability", [["Class", "111", "Territory 112", "113"], *down])
    paged = [head, *rows[:9], ["* At basic limits"], head, *rows[9:]]
    assert_same(tmp_path, "LC-liability", paged)


def test_zip_codes_that_disagree_and_unknown_figures_are_refused(tmp_path):
    with pytest.raises(FileError, match="row 3 repeats row 2"):
        read(tmp_path, "ZIP", [["Zip", "Terr"], ["82001-1234", "111"], ["82001", "112"]])
    rows = [[*row, "9" if at else "Proposed"] for at, row in enumerate(grid("LC-liability"))]
    with pytest.raises(FileError, match='D1 is "Proposed", which is not a heading'):
        read(tmp_path, "LC-liability", rows)


def test_a_struck_row_is_passed_over_and_a_struck_figure_refused(tmp_path):
    path = workbook(tmp_path, {"Limits": grid("300.B")})
    book = openpyxl.load_workbook(path)
    for cell in book.active[2]:
        cell.font = openpyxl.styles.Font(strike=True)
    book.save(path)
    reading = read_for(WY, "300.B", path)
    assert (reading.table.row_keys[0], "struck" in reading.notes[0]) == (("70",), True)
    book.active["C5"].font = openpyxl.styles.Font(strike=True)
    book.save(path)
    with pytest.raises(FileError, match=r"cell C5 .*is struck through"):
        read_for(WY, "300.B", path)


def test_a_file_that_was_not_read_for_sure_is_refused(tmp_path):
    rows = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in grid("300.B"))
    (tmp_path / "cut.xls").write_text(f"<html><table>{rows}"[:-11], encoding="utf-8")
    assert "look it over" in refused("tables", "import", "WY-2022", "300.B", tmp_path / "cut.xls")
    assert not company_path().exists()


def test_a_figure_that_is_many_times_off_is_warned_of(tmp_path):
    rows = with_cell(exported(tmp_path, "WY-2022", "300.B"), "1,000", 1, "19.0")
    assert "1 figure many times off" in supply(tmp_path, "WY-2022", "300.B", rows=rows)


def test_stored_figures_are_never_read_by_a_guess():
    lines = enumerate([grid(SPLIT)[0], ["100/300", "1.120", "616"]], start=1)
    (row,) = checked_table(list(lines), table_or_blank(WY, SPLIT), "set-up").rows
    assert (row.labels, row.cells) == (("100/300",), ("1.120", "616"))


def test_typed_rows_and_pasted_blocks_are_read_as_files_are():
    table = with_rows(table_or_blank(WY, SPLIT), [["300/300"]])
    assert table.row_keys[-1] == ("300,000/300,000",)
    manual, cells = current_library().manual("WY-2022"), {(0, 0): "1.120", (1, 0): "616"}
    changes = entered(manual, manual.table("LC-liability"), cells, None, date.today()).changes
    assert [change.text for change in changes] == ["1120", "616"]


def test_any_table_reads_the_same_however_it_is_dressed(tmp_path):
    chance, library = random.Random(17), shipped_library()
    tables = [(manual, name) for manual in library.on_hand for name in manual.sources]
    for manual, name in chance.sample(tables, 60):
        head, *rows = grid(name, manual)
        labels = len(manual.table(name).layout.labels)
        minus, case = chance.choice(["({})", "–{}", "{}-"]), chance.choice([str.upper, str.lower])
        rows = [
            [case(text) for text in row[:labels]]
            + [minus.format(text[1:]) if text[0] == "-" else text for text in row[labels:]]
            for row in chance.sample(rows, len(rows))
        ]
        dressed = [["Our rates"], [], [*map(case, head)], *rows, [], ["Source: our filing"]]
        assert_same(tmp_path, name, [["", *row] for row in dressed], manual)
