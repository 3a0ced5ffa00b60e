"""A review of any manual's territories and any classes, and what becomes of its result."""

import json
import re
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from app.company.current import published_library
from app.review.exhibits.catalog import EXHIBITS, exhibit_blocks
from app.review.experience_reader import with_experience
from app.review.study import filed_study
from engine.review.edition import pages_of
from tests.app.review.test_experience import filled_in, six_years_on_and_worse
from tests.quotes import ROOT

TRUCKS = "Trucks, tractors and trailers"


def review(run, path, *more):
    return run("review", "wy-2020", "--experience", path, *more, "--json")


def costs(result, key="revised"):
    return {(c["territory"], c["class"], c["column"]): c[key] for c in result["loss_costs"]}


def rename(book, old, new, sheets=None):
    for sheet in (book[name] for name in sheets or book.sheetnames):
        for cell in (cell for row in sheet.iter_rows(min_row=5, max_col=2) for cell in row):
            if isinstance(cell.value, str) and cell.value.startswith(old):
                cell.value = new + cell.value[len(old) :]


def drop(book, start, sheets=None):
    for sheet in (book[name] for name in sheets or book.sheetnames[1:]):
        for row in range(sheet.max_row, 4, -1):
            if str(sheet.cell(row, 1).value).startswith(start):
                sheet.delete_rows(row)


def set_item(book, title, value):
    (row,) = (row for row in book["Dates and totals"] if str(row[0].value).startswith(title))
    row[1].value = value


def assert_every_exhibit_builds(path):
    study = with_experience(filed_study(), path).as_indicated()
    assert all(exhibit_blocks(exhibit, study) for exhibit in EXHIBITS.values())
    for place, cost in study.review.loss_costs.items():
        steps = exhibit_blocks(EXHIBITS["derivation"], study, place)[1]
        assert cost.value in [cell.amount for cell in steps.rows[-1].cells]


def test_a_territory_that_wyoming_lacks(run, tmp_path):
    path = filled_in(tmp_path, lambda book: rename(book, "113", "114", ["Territories"]))
    own, filed = costs(review(run, path)), costs(run("review", "wy-2020", "--json"))
    assert own["114", "Van pools", "Collision"] == filed["113", "Van pools", "Collision"]
    assert ("114", TRUCKS, "500") not in own  # no relativity is on hand for it
    assert_every_exhibit_builds(path)
    notes = review(run, path, "--as-indicated", "--draft")["warnings"]
    assert "Territory 114 is left out, as WY-2022 lacks it." in notes


@pytest.mark.parametrize(("gone", "kept"), [("Private", "truck"), ("Trucks", "private_passenger")])
def test_one_class_alone(run, tmp_path, gone, kept):
    path = filled_in(tmp_path, lambda book: drop(book, gone))
    filed = run("review", "wy-2020", "--json")["indications"]
    assert review(run, path)["indications"] == {k: v for k, v in filed.items() if kept in k}
    assert_every_exhibit_builds(path)


def test_rows_with_no_accident_years_are_named(run, tmp_path):
    result = review(run, filled_in(tmp_path, lambda book: drop(book, "", ["Liability"])))
    assert "truck_liability" not in result["indications"]
    assert result["warnings"][-1].endswith("Trucks, liability; Private passenger, liability.")


def test_a_public_auto_on_its_own_experience(run, tmp_path):
    def edit(book):
        rename(book, "Private passenger", "Other buses", book.sheetnames[1:6])
        set_item(book, "Other buses", 864396)

    path = filled_in(tmp_path, edit)
    result = review(run, path)
    change = result["selections"]["other_bus_collision"]
    assert change == result["indications"]["other_bus_collision"] != 0
    assert costs(result, "present")["111", "Other buses", "Collision"] == 226  # the sheet's
    assert costs(result)["111", "School and church buses", "Collision"] == 124  # from trucks
    assert_every_exhibit_builds(path)


def michigan(run, folder):
    """Truck liability in two territories, with losses 1.2 times the loss costs."""
    run("review", "wy-2020", "--manual", "mi-2020", "--template", folder / "mi.xlsx")
    book = openpyxl.load_workbook(folder / "mi.xlsx")
    for title, value in (("Effective", "7/1/2027"), ("Date of", "7/1/2026"), ("Trucks", 900_000)):
        set_item(book, title, value)
    for row, year in enumerate(range(2021, 2026), start=5):
        for column, value in enumerate((year, 434_000, 250_000, 150_000, 400), start=2):
            book["Liability"].cell(row, column, value)
    for row, cost in ((5, 256), (6, 178)):
        for column, value in enumerate((1000, cost, cost * 1.2, 1000), start=3):
            book["Territories"].cell(row, column, value)
    book.save(folder / "mi.xlsx")
    return folder / "mi.xlsx"


def test_michigans_territories_from_template_to_published_rates(run, tmp_path):
    path = michigan(run, tmp_path)
    before = pages_of(published_library().manual("MI-2020"))
    kept = review(run, path)
    assert len(costs(kept)) == 17 * 5
    assert set(costs(kept).values()) <= set(before.values())
    assert costs(kept) == costs(kept, "present")
    assert_every_exhibit_builds(path)

    result = review(run, path, "--set", "truck_liability.change=10", "--draft")
    assert result["draft"].startswith("MI-2020: 153 loss costs from the review of mi.xlsx, from 07")
    assert not any("reconcile" in each for each in result["warnings"])

    def row(day, *key):
        table = published_library().manual_on("MI-2020", day).table("LC-liability")
        return table.rows[table.row_keys.index(key)].cells

    start = date(2027, 7, 1)
    assert row(start, "111", TRUCKS, "Intrastate") == ("256", "20")
    assert "Published: MI-2020" in run("company", "publish")
    assert row(date(2027, 6, 30), "111", TRUCKS, "Intrastate") == ("256", "20")
    assert row(start, "111", TRUCKS, "Intrastate") == ("282", "20")
    assert row(start, "111", TRUCKS, "Interstate") == ("564", "10")
    assert row(start, "111", "Taxicabs and limousines", "All")[0] == "1748"  # 1,587 × 282 ÷ 256
    assert row(start, "111", "Private passenger types", "All")[0] == "249"
    after = pages_of(published_library().manual_on("MI-2020", start))
    bare = next(p for p in before if p.vehicle == "truck" and p.territory not in ("111", "112"))
    assert after[bare] == round(before[bare] * Decimal("1.1"))
    # The review still starts from the loss costs before its date.
    assert costs(review(run, path), "present") == costs(kept, "present")


def test_a_companys_own_territories(run, tmp_path):
    run("company", "add-manual", "CO-2027", "--state", "Colorado", "--like", "WY-2022")
    table = (ROOT / "tables/CA-2020-BRLA1/LC-liability.csv").read_text(encoding="utf-8")
    (tmp_path / "t.csv").write_text(table.replace("\n11", "\n00"), encoding="utf-8")
    run("tables", "import", "CO-2027", "LC-liability", tmp_path / "t.csv")
    path = filled_in(tmp_path, lambda book: rename(book, "11", "", ["Territories"]))
    result = review(run, path, "--manual", "CO-2027", "--as-indicated", "--draft")
    assert costs(result)["001", TRUCKS, "Liability"] == 164
    assert any("CO-2027 has no loss cost in territory 001" in w for w in result["warnings"])
    text = run("review", "wy-2020", "--experience", path, "--manual", "CO-2027")
    assert "Filed" not in text


def test_the_effect_on_a_book_is_that_of_the_published_draft(run, refused, tmp_path):
    quote = json.loads((ROOT / "examples/contractor.json").read_text(encoding="utf-8"))
    (tmp_path / "book").mkdir()
    (tmp_path / "book/a.json").write_text(json.dumps(quote), encoding="utf-8")
    what_if = ["review", "wy-2020", "--set", "truck_liability.change=20", "--from", "2040-01-01"]
    what_if += ["--manual", quote["manual"]]
    effect = run(*what_if, "--book", tmp_path / "book", "--json")["impact"]["overall"]
    assert "no changes" in refused("company", "publish")
    run(*what_if, "--draft")
    assert "already has these" in refused(*what_if, "--draft")
    run("company", "publish")
    published = run("impact", tmp_path / "book", "--after-date", "2040-01-01", "--json")["overall"]
    assert effect == published
    assert effect["change"] > 0


def test_a_draft_goes_only_where_it_belongs(run, refused, tmp_path):
    assert "not for MI-2020" in refused("review", "wy-2020", "--draft", "--manual", "MI-2020")
    path = michigan(run, tmp_path)
    assert "for Michigan" in refused(
        "review", "wy-2020", "--experience", path, "--manual", "WY-2022"
    )
    run("review", "wy-2020", "--as-indicated", "--draft")
    run("company", "discard-draft")
    assert "no changes" in refused("company", "publish")
    run("company", "load-sample")
    assert "sample company" in refused("review", "wy-2020", "--as-indicated", "--draft")


def test_a_no_fault_state_takes_its_own_constants(run, tmp_path):
    result = review(run, filled_in(tmp_path, lambda book: set_item(book, "No-fault", "Yes")))
    constants = ("15=900000", "27=3000000")
    same = [x for c in constants for x in ("--set", f"truck_bodily_injury.constant_{c}")]
    tort = run("review", "wy-2020", *same, "--json")["indications"]["truck_liability"]
    assert result["indications"]["truck_liability"] == tort != 0.017
    assert "of tort states" in result["warnings"][-1]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({}, None),
        (
            {"D9": 1_018_865_000},
            "$1,018,865,000 of bodily injury losses, and its triangle has $796",
        ),
        (
            {f"{c}{r}": 0 for c in "DE" for r in range(5, 10)},
            "2018 has 351 claims and $0 of losses",
        ),
        ({"F9": 3510}, "have 5,231 claims, and the territories 2,072"),
        ({"C9": 414_545}, "aggregate loss cost is $414,545, and the territories'"),
    ],
)
def test_experience_is_reconciled(run, tmp_path, cells, words):
    path = filled_in(tmp_path, lambda b: [b["Liability"].__setitem__(*c) for c in cells.items()])
    warnings = review(run, path, "--as-indicated")["warnings"]
    assert [words in each for each in warnings] == [True] * bool(words)


def newer_claim_costs(book):
    for row, year in enumerate((2022, 2023, 2024), start=5):
        for column, value in enumerate((f"12/31/{year}", 100 * 1.1**row, 50 * 1.1**row), start=1):
            book["Newer claim costs"].cell(row, column, value)


def test_old_data_is_named_until_newer_data_is_given(run, tmp_path):
    old = " ".join(review(run, filled_in(tmp_path, six_years_on_and_worse))["warnings"])
    assert "runs to 2024" in old
    assert "multistate liability claim costs (2018)" in old
    assert "multistate expense (2017)" in old

    def edit(book):
        six_years_on_and_worse(book)
        newer_claim_costs(book)
        for year in range(2019, 2024):
            book["Newer expense"].append(["Physical damage", year, 1000, None, 200])
        for age, year in enumerate(range(2024, 2014, -1), start=1):
            book["Newer development"].append(["Trucks, collision", year, 100, *[150] * (age - 1)])

    path = filled_in(tmp_path, edit)
    assert "multistate liability claim costs" not in " ".join(review(run, path)["warnings"])
    text = run("review", "wy-2020", "--experience", path, "--exhibit", "all")
    assert re.search(r"Multistate claim cost trend +\+10.0%", text)
    assert re.search(r"Five-year average +1.200", text)
    assert re.search(r"2024 +\$5,484,118 +1.130 +1.500", text)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["Bodily injury", 2020, 9, 1, 1]], "needs at least 5 rows for Bodily injury"),
        ([["Bodily injury", y, 9, None, 1] for y in range(2015, 2020)], "“Allocated expense” is"),
        ([["Physical damage", y, 9, 1, 1] for y in range(2015, 2020)], "must be blank in this row"),
    ],
)
def test_newer_data_is_checked(refused, tmp_path, rows, words):
    path = filled_in(tmp_path, lambda book: [book["Newer expense"].append(row) for row in rows])
    assert words in refused("review", "wy-2020", "--experience", path)
