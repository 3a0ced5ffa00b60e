import csv
import io
import re
from contextlib import suppress
from random import Random
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.sheets import column_name, read_sheets, sheet_of_text
from app.sheets.sheet import MOST_BYTES, MOST_ROWS
from app.system.errors import FileError
from app.system.files import MEGABYTE
from tests.app.schedule.reading import SCHEDULES

ROWS = [["Year", "Make", "Cost new"], ["2020", "Citroën", "48,000"], ["2021", "Ford", "9000"]]
FIRST_SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def file_of(tmp_path):
    def write(data, name="fleet.csv"):
        (tmp_path / name).write_bytes(data)
        return tmp_path / name

    return write


def separated(rows, separator=",", end="\r\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=end).writerows(rows)
    return text.getvalue()


def workbook(rows=ROWS, edit=lambda xml: xml):
    book, saved, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    with ZipFile(saved) as source, ZipFile(edited, "w", ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, (edit if name == FIRST_SHEET else bytes)(source.read(name)))
    return edited.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252", "mac_roman"]
)
@pytest.mark.parametrize(("separator", "end"), [(",", "\r\n"), (";", "\n"), ("\t", "\r"), "|\n"])
def test_any_usual_encoding_and_separator_reads_the_same(file_of, encoding, separator, end):
    rows = [*ROWS, ["2022", "Müller", "1"]]
    (sheet,) = read_sheets(file_of(separated(rows, separator, end).encode(encoding)))
    assert sheet.rows == rows


def test_another_alphabet_is_read_by_a_guess_that_is_declared(file_of):
    rows = [*ROWS[::2], ["2022", "Горьковский автомобильный завод", "1"]]
    (sheet,) = read_sheets(file_of(separated(rows).encode("cp1251")))
    assert (sheet.rows, sheet.guessed_encoding) == (rows, "cp1251")


def test_a_declared_separator_takes_no_row():
    assert sheet_of_text("sep=;\na,b;c\n", "test").rows == [["a,b", "c"]]


def test_the_headings_settle_which_mark_is_the_separator():
    rows = [["Make", "Cost new"], *[["Ford, F-150, red", "48,000"]] * 40]
    assert sheet_of_text("\n".join(map(";".join, rows)), "test").rows == rows


def test_marks_within_quoted_cells_are_not_the_separator():
    rows = [["Unit", "Model"], ["a", ";\n;"], ["b", "1\n;\n;"]]
    assert sheet_of_text(separated(rows), "test").rows == rows


def test_a_padding_nul_costs_nothing(file_of):
    (sheet,) = read_sheets(file_of(separated(ROWS).replace("Ford", "Ford\0").encode()))
    assert sheet.rows[2] == ["2021", "Ford ", "9000"]


@pytest.mark.parametrize("cell", ['"', '"Big Red', '72" deck'])
def test_stray_quotes_swallow_no_row(cell):
    rows = sheet_of_text(f"a,b,c\n1,{cell},x\n2,y,x\n3,{cell},x\n", "test").rows
    assert rows[1:] == [["1", cell, "x"], ["2", "y", "x"], ["3", cell, "x"]]


@given(st.lists(st.lists(st.text('ab1,;"é', max_size=4), min_size=3, max_size=3), max_size=5))
def test_rows_copied_from_a_spreadsheet_come_back(rows):
    rows = [ROWS[0], *rows]
    assert sheet_of_text(separated(rows, "\t"), "test").rows == rows


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_keeps_its_places_merges_and_errors_whatever_its_name(file_of, kind):
    path = file_of((SCHEDULES / f"feed-store.{kind}").read_bytes(), "misnamed.csv")
    guide, autos = read_sheets(path)
    assert (guide.name, autos.name) == ("Instructions", "Autos")
    assert autos.rows[4] == ["", "1", "2023", "Ford", "1183", "48000.5", "112", "500", "1000"]
    assert autos.rows[5][5] in ("#DIV/0!", "#ERROR")
    assert {((4, 6), (5, 6)), ((2, 7), (2, 8))} <= set(autos.merged)


def test_a_workbook_with_no_dimension_tag_is_read_whole(file_of):
    data = workbook(edit=lambda xml: re.sub(rb"<dimension[^>]*>", b"", xml))
    assert read_sheets(file_of(data))[0].rows == ROWS


def test_a_formula_without_its_result_is_not_a_blank(file_of):
    assert read_sheets(file_of(workbook([["a", "=1+1"]])))[0].rows == [["a", "#FORMULA"]]


@pytest.mark.parametrize(
    "page",
    [
        "<html><style>td{}</style><table><tr><th colspan=2>A &amp; B<th>C</tr>"
        "<tr><td rowspan=2>1</td><td>x<br>y</td></tr><tr><td>2</td><td>3</td></tr></table>",
        '<?xml version="1.0"?><Workbook><Worksheet ss:Name="Autos"><Table>'
        '<Row><Cell ss:MergeAcross="1"><Data>A &amp; B</Data></Cell><Cell><Data>C</Data></Cell>'
        "</Row><Row><Cell><Data>1</Data><Comment>no</Comment></Cell><Cell><Data>x y</Data></Cell>"
        '</Row><Row><Cell ss:Index="2"><Data>2</Data></Cell><Cell><Data>3</Data></Cell></Row>'
        "</Table></Worksheet></Workbook>",
    ],
)
def test_a_web_page_or_xml_saved_as_xls_is_read(file_of, page):
    (sheet,) = read_sheets(file_of(page.encode(), "export.xls"))
    assert sheet.rows == [["A & B", "", "C"], ["1", "x y"], ["", "2", "3"]]


def far_cell(xml):
    row = b'<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>'
    return xml.replace(b"</sheetData>", row + b"</sheetData>")


REFUSED = {
    "is empty": lambda: b" \n",
    "is a PDF": lambda: b"%PDF-1.7",
    "is not a text file": lambda: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0",
    "no table in it": lambda: b"<html>Sign in</html>",
    "is damaged": lambda: workbook()[:900],
    "password": lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "limit of 1,048,576 rows": lambda: b"1,2\n" * (MOST_ROWS + 1),
    "cell longer than": lambda: b"a,b\n1," + b"x" * 200_000,
    "unpacks to 40 MB": lambda: workbook(edit=lambda xml: xml + b" " * 40 * MEGABYTE),
    "limit of 40,000,000 cells": lambda: workbook(edit=far_cell),
    "more than the limit": lambda: b'<?xml?><Table><Row ss:Index="900000000">',
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_file_and_the_cause(file_of, cause):
    with pytest.raises(FileError, match=rf"fleet\.csv: .*{cause}"):
        read_sheets(file_of(REFUSED[cause]()))


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(FileError, match="limit of 256 MB"):
        read_sheets(tmp_path / "huge.csv")


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_that_is_cut_short_is_refused_or_read_whole(file_of, kind):
    path = SCHEDULES / f"feed-store.{kind}"
    data, whole = path.read_bytes(), read_sheets(path)
    for length in Random(1).sample(range(8, len(data)), 40):
        with suppress(FileError):
            assert read_sheets(file_of(data[:length])) == whole


def test_columns_are_named_as_in_a_spreadsheet():
    assert list(map(column_name, (0, 25, 26, 701, 702))) == ["A", "Z", "AA", "ZZ", "AAA"]
