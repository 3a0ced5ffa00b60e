import io
from decimal import Decimal

import openpyxl
import pytest
from msgspec.structs import replace

from app.exports.quote_workbook import quote_workbook
from app.quote_files.quote_reader import read_quote
from app.system.errors import InputError
from engine.premiums.rating import rate_quote
from tests.commands import fleetrate
from tests.engine.extras.test_extras import PRICED, extra
from tests.quotes import CASES, FORMATS, entered, rate, vehicle
from tests.spreadsheets import needs_libreoffice, recomputed


def premiums(book):
    lines = [row[4] for row in book["Worksheet"].iter_rows(min_row=2, values_only=True) if row[1]]
    (total,) = (row[1] for row in book["Quote"].values if str(row[0]).startswith("Total"))
    vehicles = [row[-2] for row in book["Vehicles"].iter_rows(min_row=2, values_only=True)]
    return lines, [amount for amount in vehicles[:-1] if amount != "Referred"], total


def expected(result):
    lines = [line.premium for line in result.lines]
    vehicles = [f.total for f in result.vehicles if f.subtotal.priced or not f.referred]
    return ["Referred" if premium is None else premium for premium in lines], vehicles, result.total


def half_dollars():
    """Every line is an exact half dollar, and many fall short of it in binary."""
    costs = range(100, 40_000, 200)
    units = [vehicle("7391", id=str(n), judgment=entered(n, "medical_payments")) for n in costs]
    result = rate(*units, lcm="1.005")
    assert any(cost * 1.005 % 1 < 0.5 for cost in costs)
    return result


def written(results, folder):
    paths = [folder / f"{number}.xlsx" for number in range(len(results))]
    for path, result in zip(paths, results, strict=True):
        path.write_bytes(quote_workbook(result))
    return paths


@needs_libreoffice
def test_libreoffice_gets_the_engines_dollars_on_every_line(tmp_path):
    quotes = [read_quote(path) for path in CASES.glob("*.json") if "expected" not in path.name]
    results = [
        *map(rate_quote, [*quotes, read_quote(FORMATS / "quote-1.json")]),
        half_dollars(),
        rate(vehicle("68199", cost_new=500), vehicle("7391"), expiration="2026-07-16", lcm=None),
        rate(vehicles=[]),
        rate(extras=[extra(name, fields) for name, fields, _ in PRICED], lcm="1.35"),
        rate(extras=[extra(name, fields) for name, fields, _ in PRICED], vehicles=[], lcm=None),
    ]
    for book, result in zip(recomputed(written(results, tmp_path), tmp_path), results, strict=True):
        assert premiums(book) == expected(result)


@needs_libreoffice
@pytest.mark.parametrize("lcm", [None, "1.5"])
def test_one_multiplier_cell_drives_every_premium_but_an_entered_one(tmp_path, lcm):
    def change_multiplier(book):
        ((sheet, cell),) = book.defined_names["Multiplier"].destinations
        book[sheet][cell.replace("$", "")] = 2.125

    result = rate(
        vehicle(judgment=entered(77, "collision", kind="premium")), vehicle("6153"), lcm=lcm
    )
    (book,) = recomputed(written([result], tmp_path), tmp_path, change_multiplier)
    assert premiums(book) == expected(rate_quote(replace(result.quote, lcm=Decimal("2.125"))))


def test_values_are_stored_beside_the_formulas_and_their_citations(tmp_path):
    path = tmp_path / "out.xlsx"
    assert (
        fleetrate("rate", CASES / "wy-2022-mixed.json", "--xlsx", path).stdout
        == "Total premium $3,207\n"
    )
    result = rate_quote(read_quote(CASES / "wy-2022-mixed.json"))
    assert premiums(openpyxl.load_workbook(path, data_only=True)) == expected(result)
    sheet = openpyxl.load_workbook(path)["Worksheet"]
    assert sheet["E2"].value == "=ROUND(ROUND((D3*D4*D5*D6*D7*D8*(D9-D10)*Multiplier),9),0)"
    cited = [
        "Fleet size factor",
        1.03,
        None,
        None,
        "CA-2022-RCP1",
        "Table 222.B.1.a",
        "3 to 4",
        "Light trucks",
    ]
    assert [cell.value for cell in sheet[6][2:]] == cited


@pytest.mark.parametrize("text", ["=1+1 <b>x</b>", "{=1+1}", "<r>&x</r>", "http://example.invalid"])
def test_users_text_stays_text(text):
    book = openpyxl.load_workbook(io.BytesIO(quote_workbook(rate(vehicle(id=text), insured=text))))
    for cell in (book["Quote"]["B2"], book["Vehicles"]["A2"], book["Worksheet"]["A2"]):
        assert (cell.value.rstrip(), cell.data_type, cell.hyperlink) == (text, "s", None)


def test_a_quote_too_long_for_a_sheet_is_refused_and_not_cut(monkeypatch):
    monkeypatch.setattr("app.exports.book.MOST_ROWS", 20)
    with pytest.raises(InputError, match="would pass Excel's 20 rows"):
        quote_workbook(rate())


def test_the_sheets_show_what_was_bought_and_print_with_a_footer():
    result = rate(vehicle(id="1"), vehicle(id="2", territory="113"), insured="A & B")
    legend = "1 & " + "long " * 70
    book = openpyxl.load_workbook(io.BytesIO(quote_workbook(result, legend=legend)))
    rows = {row[0]: row[2] for row in book["Quote"].values}
    limit = f"${result.quote.coverages.liability_limit:,} limit"
    assert limit in rows["Liability"]
    assert {"CA 00 01", legend} <= rows.keys()
    _, first, second, _ = (row[3:5] for row in book["Vehicles"].values)
    assert (first[0], second[0]) == (result.quote.territory, "113")
    assert f"Liability: {limit}" in first[1]
    for sheet in book:
        assert sheet.oddHeader.left.text.strip() == "A && B"
        assert sheet.oddFooter.left.text.strip().startswith("1 && long")
        assert sheet.oddFooter.right.text == "Page &P of &N"


@needs_libreoffice
def test_a_multiplier_that_is_no_multiplier_gives_no_total(tmp_path):
    entries = [None, -1, "high"]

    def enter(book):
        ((sheet, cell),) = book.defined_names["Multiplier"].destinations
        (check,) = book[sheet].data_validations.dataValidation
        assert str(check.sqref) == cell.replace("$", "")
        book[sheet][str(check.sqref)] = entries.pop()

    for book in recomputed(written([rate()] * 3, tmp_path), tmp_path, enter):
        assert premiums(book)[2] == "#N/A"
        assert any("must be a number above 0" in str(row[2]) for row in book["Quote"].values)
