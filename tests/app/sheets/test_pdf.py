from contextlib import suppress
from random import Random

import pytest

from app.sheets.pdf import MOST_PAGES
from app.system.errors import FileError
from tests.app.sheets.made_pdfs import PICTURE, pdf, rule, table, text

EDGES = (40, 80, 120, 200, 290, 400, 470)
HEADINGS = ["Unit", "Year", "Make", "Model", "Body type", "Cost new"]
MODELS = [("Ford", "F-150", "Pickup"), ("Great Dane", "", "Dry van"), ("Ram", "2500", "Flatbed")]
ROWS = [[str(n), str(2010 + n), *MODELS[n % 3], f"${n + 9},500"] for n in range(1, 13)]
both_ways = pytest.mark.parametrize("ruled", [True, False])


def paged(ruled=False, repeats=True):
    return [
        text(40, 30, "Acme Hauling")
        + text(400, 30, "Printed 01/02/2027")
        + table([HEADINGS] * (repeats or not at) + ROWS[at * 4 : at * 4 + 4], EDGES, ruled=ruled)
        + text(40, 760, "Values as reported")
        + text(400, 760, f"Page {at + 1} of 3")
        for at in range(3)
    ]


@both_ways
@pytest.mark.parametrize("repeats", [True, False])
def test_pages_make_one_table_without_their_headers_and_footers(sheets_of, ruled, repeats):
    (sheet,) = sheets_of(pdf(*paged(ruled, repeats)))
    title, footer = ["Acme Hauling", "Printed 01/02/2027"], ["Values as reported"]
    assert (sheet.rows, sheet.cautions) == ([title, HEADINGS, *ROWS, footer], ())


@both_ways
@pytest.mark.parametrize(("turn", "rotate"), [(90, 90), (90, 0), (0, 90), (180, 0), (270, 270)])
def test_a_turned_page_reads_as_an_upright_one(sheets_of, ruled, turn, rotate):
    page = table([HEADINGS, *ROWS], EDGES, ruled=ruled)
    assert sheets_of(pdf(page, turn=turn, rotate=rotate))[0].rows == [HEADINGS, *ROWS]


WRAPPED = [
    ["Unit", "Model\nyear", "Make", "Model", "Body type", "Original\ncost new"],
    [
        "1",
        "2020",
        "Ford Motor\nCompany",
        "Super Duty F-\n250",
        "Pickup with a\nlift\ngate",
        "48,000",
    ],
    *ROWS[1:3],
    ["4", "2021", "Chevrolet", "Silverado Crew\n1500", "Pickup", "39,000"],
    ROWS[4],
]


def joined(rows):
    return [[cell.replace("-\n", "-").replace("\n", " ") for cell in row] for row in rows]


@both_ways
@pytest.mark.parametrize("align", [0, 0.5, 1])
def test_a_wrapped_cell_is_one_cell(sheets_of, ruled, align):
    (sheet,) = sheets_of(pdf(table(WRAPPED, EDGES, ruled=ruled, align=align)))
    assert (sheet.rows, sheet.cautions) == (joined(WRAPPED), ())


def test_a_wrapped_cell_that_no_spacing_marks_is_joined_with_a_caution(sheets_of):
    rows = [HEADINGS, *WRAPPED[2:]]
    (sheet,) = sheets_of(pdf(table(rows, EDGES, padding=0)))
    assert sheet.rows == joined(rows)
    assert "wrapped cells, in row 4" in sheet.cautions[0]


@both_ways
@pytest.mark.parametrize("padding", [1, 5])
def test_section_headings_and_totals_keep_their_own_rows(sheets_of, ruled, padding):
    blank = [""] * 5
    rows = [HEADINGS, ["VANS", *blank], *ROWS[:2], ["SOLD", *blank], ROWS[2]]
    rows.append(["", "", "", "", "Total", "$99,000"])
    assert sheets_of(pdf(table(rows, EDGES, ruled=ruled, padding=padding)))[0].rows == rows


def test_figures_on_the_right_belong_to_a_heading_on_the_left(sheets_of):
    page = table([HEADINGS, *(row[:-1] for row in ROWS[:3])], EDGES)
    for at in range(3):
        page += text(403, 106 + 16 * at, "$") + text(500, 106 + 16 * at, "48,000")
    assert [row[5:] for row in sheets_of(pdf(page))[0].rows] == [["Cost new"], *[["$48,000"]] * 3]


def test_a_second_table_is_a_sheet_with_its_title(sheets_of):
    trailers = [["Trailer", "Year", "Value"], ["T1", "2019", "9,000"], ["T2", "2020", "8,000"]]
    page = table([HEADINGS, *ROWS[:3]], EDGES) + text(40, 200, "Trailers")
    first, second = sheets_of(pdf(page + table(trailers, (40, 150, 260, 300), top=210)))
    assert (first.rows, second.rows) == ([HEADINGS, *ROWS[:3]], [["Trailers"], *trailers])


@both_ways
def test_a_list_of_drivers_close_below_is_not_more_vehicles(sheets_of, ruled):
    drivers = [["Driver", "Born"], ["Al Roe", "01/02/1980"], ["Bo Poe", "03/04/1975"]]
    page = table([HEADINGS, *ROWS[:3]], EDGES, ruled=ruled)
    sheets = sheets_of(pdf(page + table(drivers, (150, 260, 330), top=153, ruled=ruled)))
    assert [sheet.rows for sheet in sheets] == [[HEADINGS, *ROWS[:3]], drivers]


@both_ways
def test_a_block_of_labels_above_is_not_the_heading(sheets_of, ruled):
    labels = [["Insured", "Acme"], ["Broker", "Best Agency"]]
    page = table(labels, (200, 290, 400), top=44, ruled=ruled)
    (sheet,) = sheets_of(pdf(page + table([HEADINGS, *ROWS], EDGES, ruled=ruled)))
    assert sheet.rows == [*labels, HEADINGS, *ROWS]


def test_columns_that_spill_onto_a_later_page_rejoin_their_rows(sheets_of):
    rows = [HEADINGS, *ROWS]
    pages = (table([row[part] for row in rows], EDGES[2:]) for part in (slice(4), slice(4, 6)))
    (sheet,) = sheets_of(pdf(*pages))
    assert sheet.rows == rows
    assert "later pages" in sheet.cautions[0]


def test_a_struck_row_a_watermark_and_a_footnote_mark(sheets_of):
    page = (
        table([HEADINGS, *ROWS[:3]], EDGES) + rule(40, 119, 470, 119) + text(435.6, 102.5, "1", 6)
    )
    page += "q .7 .7 -.7 .7 100 600 cm BT /F 60 Tf (DRAFT) Tj ET Q"
    (sheet,) = sheets_of(pdf(page))
    assert (sheet.rows, sheet.struck_rows) == ([HEADINGS, *ROWS[:3]], {2})


def test_a_cell_that_spans_rows_is_a_caution(sheets_of):
    page = table([HEADINGS, ROWS[0], ROWS[1][:-1]], EDGES, ruled=True)
    (sheet,) = sheets_of(pdf(page.replace(rule(40, 112, 470, 112), rule(40, 112, 400, 112))))
    assert "span several rows" in sheet.cautions[0]


def test_a_unit_that_looks_like_a_page_number_is_kept(sheets_of):
    rows = [["Unit", "Year", "Make"], ["P1", "2020", "Ram"], ["P2", "2021", "Ford"]]
    assert sheets_of(pdf(table(rows, EDGES)))[0].rows == rows


def test_a_scanned_page_among_others_is_named(sheets_of):
    (sheet,) = sheets_of(pdf(table([HEADINGS, *ROWS], EDGES), PICTURE))
    assert sheet.cautions[0].startswith("Page 2: a scan")


def test_a_pdf_that_only_forbids_changes_is_read(sheets_of):
    assert sheets_of(pdf(table([HEADINGS, *ROWS], EDGES), password=""))[0].rows[1:] == ROWS


REFUSED = {
    "is a scan": lambda: pdf(PICTURE + text(40, 20, "Fax 1 of 1")),
    "protected by a password": lambda: pdf(*paged(), password="secret"),
    "damaged or cut short": lambda: pdf(*paged())[:700],
    "no table in it": lambda: pdf(text(40, 40, "Dear underwriter, the list will follow.")),
    "printed or flattened": lambda: pdf(table(ROWS, EDGES) + text(40, 770, "ACORD 127 (2015/12)")),
    "over the limit of 500": lambda: pdf(*[{}] * (MOST_PAGES + 1)),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_cause(sheets_of, cause):
    with pytest.raises(FileError, match=cause):
        sheets_of(REFUSED[cause]())


def test_reading_can_be_cancelled_and_done_again(sheets_of):
    def cancel(done, total):
        if done:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        sheets_of(pdf(*paged()), progress=cancel)
    told = []
    sheets_of(pdf(*paged()), progress=lambda done, total: told.append(done))
    assert told == sorted(told)
    assert len(set(told)) > 3


@pytest.mark.parametrize("seed", range(40))
def test_no_figure_is_lost_however_words_and_rules_are_strewn(sheets_of, seed):
    random, pages = Random(seed), []
    for _ in range(random.randint(1, 3)):
        places = {(random.randrange(40, 500, 60), random.randrange(40, 200, 12)) for _ in range(60)}
        words = ("Make", "Cost new", "$", "2020", "Page 1", "a-")
        page = "".join(text(x, y, random.choice(words)) for x, y in sorted(places))
        page += "".join(rule(x, 0, x, random.randint(0, 300)) for x in range(35, 500, 120))
        pages.append(page + rule(0, y := random.randint(0, 200), 500, y))
    pages[0] += table([HEADINGS, *ROWS], EDGES, top=400)
    with suppress(FileError):
        said = " ".join(cell for sheet in sheets_of(pdf(*pages)) for r in sheet.rows for cell in r)
        assert all(row[-1] in said for row in ROWS)
