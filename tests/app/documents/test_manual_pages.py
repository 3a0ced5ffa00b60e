import re

import pytest
from pypdf import PdfReader

from app.documents.manual_book import manual_page, page_keys, page_of
from app.documents.manual_search import search_manual
from app.system.settings import update_settings
from engine.manuals.library import shipped_library
from tests.commands import fleetrate
from tests.pdfs import page_texts

MANUALS = shipped_library().by_id


@pytest.fixture
def pages(tmp_path):
    def print_pages(*arguments):
        run = fleetrate("pages", *arguments, "--pdf", tmp_path / "pages.pdf")
        assert (run.returncode, run.stderr) == (0, "")
        return page_texts(tmp_path / "pages.pdf")

    return print_pages


def test_a_territory_page(pages):
    update_settings(page_legend="Our own <i>legend</i>.")
    (page,) = pages("wy-2020", "--territory", "112")
    for expected in (
        "Wyoming · Commercial auto · WY-2020 Territory 112",
        "Rule 23. Truck, tractor and trailer classes "
        "Trucks, tractors and trailers $140 $1 $2 $3 $4 $82 $143 $173",
        "Rule 40. Public auto classes Taxicabs and limousines $868 $7 $12 $20 $36 $84 $146 $220",
        "CA-2020-BRLA1, edition 7-20 Page 1 of 1 Our own <i>legend</i>.",
    ):
        assert expected in page
    assert "Stand-in" not in page
    assert "permission" not in page


def test_company_rates_are_labelled_and_leave_factors_alone(pages):
    rates, factors = pages("WY-2022", "--territory", "111", "--table", "300.b.", "--lcm", "1.625")
    assert "company rates (loss costs × 1.625)" in rates
    assert "trailers $260.00 $1.63 $3.25 $4.88 $6.50 $209.63 $364.00 $310.38" in rates
    assert "* Stand-in." in rates
    assert "Table 300.B Increased liability limits" in factors
    assert "1,000 1.90 2.06 2.12 2.02 1.85" in factors


def test_an_inferred_territory_is_marked(pages):
    known, inferred = pages("MI-2020", "--territory", "111", "--territory", "135")
    assert "Inferred" not in known
    assert "Territory 135 † loss costs" in inferred
    assert "† Inferred." in inferred
    assert "Interstate All autos $622 $9 $60" in inferred


def test_a_wide_table_is_split_with_its_labels_and_footnotes(pages, tmp_path):
    printed = pages("WY-2022", "--table", "301.C.2.a.(4)", "--paper", "A4")
    assert len(printed) >= 2
    for page in printed:
        assert re.search(
            r"Table 301.C.2.a.\(4\) .* \(part \d of \d\) Age in model years Cost new", page
        )
        assert "† 85,000 to 99,999" in page
        assert "150,000 to 174,999 Refer to company" in page
        assert "† Inferred." in page
    assert "27+" in printed[-1]
    assert round(PdfReader(tmp_path / "pages.pdf").pages[0].mediabox.height) == 842


def test_a_whole_manual_has_a_true_contents_page(pages, tmp_path):
    printed = pages("WY-2020")
    reader = PdfReader(tmp_path / "pages.pdf")
    marks = [x for each in reader.outline for x in (each if isinstance(each, list) else [each])]
    places = [(" ".join(x.title.split()), reader.get_destination_page_number(x)) for x in marks]
    assert len(places) > 100
    for title, at in places:
        assert title in printed[at]
        assert f"{title} {at + 1} " in " ".join(printed[:3])
    links = [note.get_object() for page in reader.pages for note in page.get("/Annots", ())]
    targets = [reader.get_page_number(link["/Dest"][0].get_object()) for link in links]
    assert targets == [at for _, at in places]
    whole = " ".join(printed)
    assert all(f"Table {key.table} " in whole for key in page_keys(MANUALS["WY-2020"]) if key.table)
    assert all(f"Page {n} of {len(printed)}" in page for n, page in enumerate(printed, start=1))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["TX-2020"], "MANUAL: must be one of WY-2022"),
        (["WY-2022", "--territory", "9"], 'no territory "9"; it has 111, 112, 113'),
        (["WY-2022", "--table", "300.C"], 'no table "300.C"; the nearest are 300.B'),
        (["WY-2022", "--rule", "23.5"], 'no rule "23.5"; it has A, B, C, D, 211'),
        (["WY-2022", "--since", "soon"], "--since: must be"),
        (["WY-2022", "--against", "TX"], "must be one of WY-2022"),
        (["WY-2022", "--company-rates"], "has no multiplier in force for Wyoming"),
        (["WY-2022", "--lcm", "nan"], "--lcm: must be a number"),
        (["WY-2022", "--legend", "x" * 401], "--legend: must be at most 400"),
    ],
)
def test_unusable_arguments_leave_no_file(tmp_path, arguments, cause):
    run = fleetrate("pages", *arguments, "--pdf", tmp_path / "pages.pdf")
    assert (run.returncode, cause in run.stderr, run.stderr.count("\n")) == (2, True, 1)
    assert not (tmp_path / "pages.pdf").exists()


@pytest.mark.parametrize("manual", MANUALS.values(), ids=MANUALS)
def test_every_cell_is_on_the_page_that_its_citation_leads_to(manual):
    shown = {
        (key, cell.source): cell.text
        for key in page_keys(manual)
        for row in manual_page(manual, key).grid.rows
        for cell in row.cells
    }
    for table in map(manual.table, manual.sources):
        for at, row in enumerate(table.rows):
            for column, text in enumerate(row.cells):
                cited = table.citation(at, column)
                assert shown[page_of(cited), cited] == text


@pytest.mark.parametrize(
    ("manual", "query", "found"),
    [
        ("WY-2022", "Rule 300", ["300.B"]),
        ("WY-2022", "222.b.1", ["222.B.1.a", "222.B.1.b", "222.B.1.c"]),
        ("WY-2022", "01483", ["223.B", "223.C.4"]),
        ("WY-2020", "01383", ["23.B.5.c", "23.C.10"]),
        ("WY-2022", "6153", ["240.C.3.a", "240.D"]),
        ("WY-2022", "garbage", ["223.C.4", "225.C.3.d"]),
        ("WY-2022", "plumber", ["223.B", "223.C.4"]),
        ("WY-2020", "mechanical lift", ["39.C.2.d", "41.C.2.d"]),
        ("MI-2020", "territory 118", ["118"]),
        ("WY-2022", "spaceship (", []),
    ],
)
def test_search(manual, query, found):
    hits = search_manual(MANUALS[manual], query)
    assert [hit.page.table or hit.page.territory for hit in hits] == found
