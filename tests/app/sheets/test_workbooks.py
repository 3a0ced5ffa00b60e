import io
import struct
from contextlib import suppress
from pathlib import Path
from random import Random
from zipfile import ZipFile

import pytest
import xlsxwriter

from app.sheets import UNCALCULATED, is_scientific, read_sheets
from app.sheets.missed import padded
from app.system.errors import FileError

FILES = Path(__file__).parent / "files"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(parts):
    saved = io.BytesIO()
    with ZipFile(saved, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def marks(sheet):
    return sheet.hidden_rows, sheet.struck_rows, sheet.struck_cells, sheet.hidden_columns


@pytest.mark.parametrize(
    ("name", "row", "column", "text"),
    [
        ("prefixed-formula.xlsx", 2, 6, UNCALCULATED),
        ("prefixed-error.xlsx", 2, 6, "#N/A"),
        ("no-references.xlsx", 2, 6, "#N/A"),
        ("renamed-part.xlsx", 2, 6, "5000"),
        ("long-duration.xlsx", 1, 7, "3075551234"),
        ("long-duration.xls", 1, 7, "3075551234"),
        ("superscript.xls", 1, 5, "48000"),
        ("cdata.xls", 2, 6, "$5,000"),
        ("starts-with-style.xls", 2, 6, "5000"),
        ("formatted-units.xlsx", 1, 0, "007"),
        ("formatted-units.xlsx", 2, 0, "12.10"),
    ],
)
def test_another_programs_spelling(name, row, column, text):
    assert read_sheets(FILES / name)[0].rows[row][column] == text


def test_a_hidden_sheet_of_excel_2003s_xml():
    assert [sheet.hidden for sheet in read_sheets(FILES / "hidden-sheet.xls")] == [False, True]


def test_a_code_that_became_a_number_can_be_told():
    rows = read_sheets(FILES / "13-vin-scientific.xlsx")[0].rows
    assert [is_scientific(row[4]) for row in rows] == [False, True, True]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_hidden_filtered_struck_and_padded_cells(kind):
    autos, filtered = read_sheets(FILES / f"marked.{kind}")
    assert marks(autos) == ({2}, {4}, {(5, 2)}, {3})
    assert [row[0] for row in autos.rows[1:4]] == ["007", "12.10", "3"]
    assert (autos.filtered_rows, filtered.filtered_rows, filtered.hidden_rows) == (
        set(),
        {2},
        set(),
    )


@pytest.mark.parametrize(
    ("text", "padding", "shown"),
    [
        ("1.2345", "0.00", "1.2345"),
        ("1.12", "0.000", "1.12"),
        ("48000", "0.00", "48000"),
        ("20351234", "00000-0000", "02035-1234"),
        ("7", "T-000", "T-007"),
    ],
)
def test_padding_changes_no_figure(text, padding, shown):
    assert padded(text, padding) == shown


@pytest.mark.parametrize("inline", [True, False])
def test_text_that_is_struck_in_part_and_a_row_hidden_outside_a_filter(sheets_of, inline):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"constant_memory": inline}) as book:
        page, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        page.autofilter("A1:A2")
        page.filter_column(0, "x == Ford")
        page.write(0, 0, "Cost")
        page.write_rich_string(1, 0, struck, "45,000", " 48,000")
        page.set_row(2, options={"hidden": True})
        page.write_rich_string(2, 0, struck, "9,", struck, "000")
    assert marks(sheets_of(saved.getvalue())[0]) == ({2}, {2}, {(1, 0)}, set())


@pytest.mark.parametrize(
    "page",
    [
        "<!-- made by --><style>.gone {text-decoration: line-through}</style><table><col><col "
        "style='display:none'><tr><td>a<td>b<tr hidden><td>c<td>d<tr class=gone><td>e<td>f"
        "<tr><td><s>g</s><td>h<sup>2</table>",
        '<?xml version="1.0"?><x:Workbook><Styles><Style ss:ID="s"><Font ss:StrikeThrough="1"/>'
        '</Style></Styles><Worksheet><Table><Column ss:Index="2" ss:Hidden="1"/>'
        "<Row><Cell><Data>a</Data></Cell><Cell><Data>b</Data></Cell></Row>"
        '<Row ss:Hidden="1"><Cell><Data>c</Data></Cell><Cell><Data>d</Data></Cell></Row>'
        '<Row ss:StyleID="s"><Cell><Data>e</Data></Cell><Cell><Data>f</Data></Cell></Row>'
        "<Row><Cell><Data><S>g</S></Data></Cell><Cell><Data>h<Sup>2</Sup></Data></Cell></Row>"
        "</Table></Worksheet></x:Workbook>",
    ],
)
def test_the_marks_of_a_web_page_or_xml(sheets_of, page):
    (sheet,) = sheets_of(page.encode())
    assert sheet.rows == [list("ab"), list("cd"), list("ef"), list("gh")]
    assert marks(sheet) == ({1}, {2}, {(3, 0)}, {1})


def test_xml_with_a_bare_ampersand_a_formula_and_no_end(sheets_of):
    cells = '<Cell><Data><![CDATA[A]]> & B</Data></Cell><Cell ss:Formula="=1"/>'
    (sheet,) = sheets_of(f"<Workbook><Worksheet><Table><Row>{cells}</Row>".encode())
    assert sheet.rows == [["A & B", UNCALCULATED]]
    assert "rows may be missing" in sheet.cautions[0]


def record(kind, body=b""):
    return (
        (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7]))
        + bytes([len(body)])
        + body
    )


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(last_row=2, last_column=1):
    def row(at, hidden=False):
        return record(0, struct.pack("<IIHBBBI", at, 0, 300, 0, 0x10 * hidden, 0, 0))

    def cell(kind, column, value, style=0):
        return record(kind, struct.pack("<II", column, style) + value)

    sheet = record(129) + record(148, struct.pack("<4I", 0, 2, 0, 1))
    sheet += record(60, struct.pack("<4IH", 1, 1, 2000, 0, 1)) + record(145)
    sheet += row(0) + cell(6, 0, wide("Make")) + cell(6, 1, wide("Cost new"))
    sheet += row(1, hidden=True) + cell(6, 0, wide("Ford")) + cell(3, 1, b"\x2a")
    sheet += row(last_row) + cell(6, 0, wide("Ram"), 1)
    sheet += cell(5, last_column, struct.pack("<d", 41000), 1) + record(146) + record(130)
    fonts = b"".join(record(43, struct.pack("<HH", 220, flags) + bytes(21)) for flags in (0, 8))
    styles = b"".join(record(47, struct.pack("<3H", 0, 0, font) + bytes(10)) for font in (0, 1))
    named = record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("Autos"))
    link = (
        '<Relationships><Relationship Id="rId1" Type="'
        + LINKS
        + '/{}" Target="{}"/></Relationships>'
    )
    return {
        "_rels/.rels": link.format("officeDocument", "xl/workbook.bin"),
        "xl/workbook.bin": record(131)
        + record(143)
        + named
        + record(144)
        + record(157, bytes(26))
        + record(132),
        "xl/_rels/workbook.bin.rels": link.format("worksheet", "worksheets/sheet1.bin"),
        "xl/styles.bin": fonts + record(617, struct.pack("<I", 2)) + styles + record(618),
        "xl/worksheets/sheet1.bin": sheet,
    }


def test_a_binary_workbook(sheets_of):
    (sheet,) = sheets_of(zipped(xlsb()))
    assert sheet.rows == [["Make", "Cost new"], ["Ford", "#N/A"], ["Ram", "41000"]]
    assert (sheet.name, marks(sheet)) == ("Autos", ({1}, {2}, set(), {1}))


def run_of(text, font=""):
    return f"<w:r><w:rPr>{font}</w:rPr><w:t>{text}</w:t></w:r>"


def word(body):
    document = f'<w:document xmlns:w="urn:w"><w:body>{body}</w:body></w:document>'
    return {"word/document.xml": document}


def word_row(*cells, said=""):
    inside = (each if each.startswith("<w:tcPr") else f"<w:p>{each}</w:p>" for each in cells)
    return f"<w:tr><w:trPr>{said}</w:trPr>{''.join(f'<w:tc>{c}</w:tc>' for c in inside)}</w:tr>"


DELETED = "<w:del><w:r><w:delText>{}</w:delText></w:r></w:del>".format
WORD_TABLE = word(
    f"<w:p>{run_of('Trailers')}</w:p><w:tbl>"
    + word_row(f'<w:tcPr><w:gridSpan w:val="2"/></w:tcPr><w:p>{run_of("Both")}</w:p>')
    + word_row(
        run_of("Wa") + run_of("bash"),
        run_of("9,000") + run_of("1", '<w:vertAlign w:val="superscript"/>'),
    )
    + word_row(run_of("Utility"), DELETED("7,000") + f"<w:ins>{run_of('8,000')}</w:ins>")
    + word_row(DELETED("Fontaine"), DELETED("5,000"), said="<w:del/>")
    + word_row(run_of("Big Tex", "<w:strike/>"), run_of("4,000", '<w:strike w:val="0"/>'))
    + word_row(run_of("PJ", "<w:vanish/>"), run_of("3,000", "<w:vanish/>"))
    + "</w:tbl>"
)


def test_a_word_table_with_its_caption_and_tracked_changes(sheets_of):
    (sheet,) = sheets_of(zipped(WORD_TABLE))
    assert sheet.rows == [
        *(["Trailers"], ["Both", ""], ["Wabash", "9,000"], ["Utility", "8,000"]),
        *(["Fontaine", "5,000"], ["Big Tex", "4,000"], ["PJ", "3,000"]),
    ]
    assert (sheet.merged, marks(sheet)) == ((((1, 0), (1, 1)),), ({6}, {4}, {(5, 0)}, set()))


def test_a_word_document_that_lines_up_its_list_with_tabs(sheets_of):
    rows = [["Year", "Make", "Cost"], ["2020", "Ram", "1"]]
    lines = ("<w:r><w:tab/></w:r>".join(map(run_of, row)) for row in rows)
    assert sheets_of(zipped(word("".join(f"<w:p>{line}</w:p>" for line in lines))))[0].rows == rows


OLD_OFFICE = b"\xd0\xcf\x11\xe0"
LOCK = '<m:manifest xmlns:m="urn:m"><m:file-entry><m:encryption-data/></m:file-entry></m:manifest>'
REFUSED = {
    "protected by a password": zipped({"META-INF/manifest.xml": LOCK, "content.xml": b"\x93\x07"}),
    "Word 97-2003": OLD_OFFICE + "WordDocument".encode("utf-16-le"),
    "has no table in it": zipped(word("<w:p/>")),
    "a picture, such as a scan, but no table": zipped(word("<w:p><w:blip/></w:p>")),
    "is damaged": zipped({"word/document.xml": "<w:document"}),
    "is a zip archive": zipped({"fleet.csv": "a,b"}),
    "but a picture, such as a scan": b"\xff\xd8\xff\xe0\0\x10JFIF",
    "limit of 40,000,000 cells": zipped(xlsb(1_000_000, 16_000)),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_cause(sheets_of, cause):
    with pytest.raises(FileError, match=cause):
        sheets_of(REFUSED[cause])


def test_an_xls_with_a_password(sheets_of):
    data = (FILES / "marked.xls").read_bytes()
    at = data.index(b"\x09\x08\x10\x00\x00\x06\x05\x00") + 20  # the record after the first
    with pytest.raises(FileError, match="protected by a password"):
        sheets_of(data[:at] + b"\x2f\x00\x02\x00\x01\x00" + data[at + 6 :])


@pytest.mark.parametrize("name", ["marked.xlsx", "marked.xls", "marked.ods", "cdata.xls"])
def test_cancelling_is_not_taken_for_damage(name):
    def cancel(done, total):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        read_sheets(FILES / name, cancel)


def parts_of(name):
    with ZipFile(FILES / name) as archive:
        return {part: archive.read(part) for part in archive.namelist()}


@pytest.mark.parametrize(
    "parts", [parts_of("marked.xlsx"), parts_of("marked.ods"), xlsb(), WORD_TABLE]
)
def test_a_changed_byte_is_read_or_refused_and_never_a_crash(sheets_of, parts):
    random, read = Random(1), 0
    names = [name for name in parts if any(map(name.__contains__, ("sheet", "content", "docum")))]
    for _ in range(40):
        name = random.choice(names)
        content = bytearray(parts[name].encode() if isinstance(parts[name], str) else parts[name])
        content[random.randrange(len(content))] = random.choice(b"0019-Az ")
        with suppress(FileError):
            read += bool(sheets_of(zipped(parts | {name: bytes(content)})))
    assert read
