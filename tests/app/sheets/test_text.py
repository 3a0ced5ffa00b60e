from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.sheets import read_sheets, sheet_of_text
from app.sheets.spaced import MOST_LINES
from app.system.errors import FileError

ROWS = [
    ["Unit", "Year", "Make", "Body type", "GVW", "Cost new"],
    ["1", "2021", "Great Dane", "Dry van", "", "$42,000"],
    ["2", "2019", "Ford", "", "19,500", "$161,000"],
    ["T-3", "2020", "Ram", "Pickup", "7,050", "$9,000"],
]


def aligned(rows, side=str.ljust):
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(side, row, widths)) for row in rows)


def test_text_as_copied_from_a_pdf():
    (sheet,) = read_sheets(Path(__file__).parent / "files" / "13-space-aligned.txt")
    assert sheet.rows[0][-2:] == ["GVW", "Cost New"]
    assert sheet.rows[2] == ["2", "2019", "Ford", "F-550", "19500", "61000"]


@pytest.mark.parametrize("side", [str.ljust, str.rjust, str.center])
def test_blank_cells_and_commas_keep_their_columns(side):
    sheet = sheet_of_text(aligned(ROWS, side), "test")
    assert (sheet.rows, sheet.cautions) == (ROWS, ())


def test_each_row_keeps_the_number_of_its_line():
    heading, body = aligned(ROWS).split("\n", 1)
    rows = sheet_of_text(f"Acme, Inc.\n\n{heading}\n----  ----\n{body}\nPage 1 of 1", "test").rows
    assert rows == [["Acme, Inc."], [""], ROWS[0], [""], *ROWS[1:]]


@pytest.mark.parametrize("gap", ["   ", " "])
def test_gaps_that_do_not_line_up(gap):
    rows = [["Unit", "Year", "Make", "Cost new"], ["1", "2021", "International", "42,000"]]
    rows.append(["22", "2019", "Ram", "9,000"])
    assert sheet_of_text("\n".join(map(gap.join, rows)), "test").rows == rows


def test_text_under_no_heading_is_a_caution():
    rows = [[*row, note] for row, note in zip(ROWS, ["", "500", "", "1,000"], strict=True)]
    assert "does not line up" in sheet_of_text(aligned(rows), "test").cautions[0]


def test_padded_separated_values_are_still_separated():
    rows = sheet_of_text("Unit  no,  Model  year\n1  a,  20  21  x\n2  b,  20  22  x", "test").rows
    assert rows[1] == ["1  a", "20  21  x"]


def test_too_many_aligned_lines_are_refused():
    with pytest.raises(FileError, match="limit of 50,000 lines"):
        sheet_of_text("a  b  c\n" * (MOST_LINES + 1), "test")


@given(st.lists(st.lists(st.sampled_from(["a", "Bb", "77", "$", " ", "   ", "-"]), max_size=14)))
def test_no_figure_of_aligned_text_is_lost(lines):
    text = "\n".join([aligned(ROWS), *map("".join, lines)])
    assert str(sheet_of_text(text, "test").rows).count("7") == text.count("7")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_padded_with_nuls(sheets_of, encoding):
    data = "Make,Cost\nCitroën,1".encode(encoding).ljust(512, b"\0")
    assert sheets_of(data)[0].rows == [["Make", "Cost"], ["Citroën", "1"]]


@pytest.mark.parametrize(
    ("name", "encoding", "guess"),
    [
        ("Citroën", "mac_roman", "mac_roman"),
        ("García", "mac_roman", "mac_roman"),
        ("Citroën", "cp1252", ""),
        ("Bob\u2019s \u201cRig\u201d", "cp1252", ""),
        ("Ford\u2014sold", "cp1252", "cp1252"),
    ],
)
def test_an_encoding_that_is_a_guess_is_declared(sheets_of, name, encoding, guess):
    (sheet,) = sheets_of(f"Make,Cost\n{name},1".encode(encoding))
    assert (sheet.rows[1][0], sheet.guessed_encoding) == (name, guess)
