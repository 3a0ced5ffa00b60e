import io
import re
from datetime import datetime

import openpyxl
import pytest

from app.review.experience_template import experience_template

TEMPLATE = experience_template()


def filled_in(folder, edit):
    book = openpyxl.load_workbook(io.BytesIO(TEMPLATE))
    edit(book)
    book.save(folder / "own.xlsx")
    return folder / "own.xlsx"


def six_years_on_and_worse(book):
    """The filing's experience, moved to 2020-2024, with truck collision losses doubled."""
    for sheet in book:
        for row in sheet.iter_rows(min_row=5):
            for cell in row[:2]:
                if isinstance(cell.value, str) and re.fullmatch(r"(19|20)\d\d", cell.value):
                    cell.value = int(cell.value) + 6
    book["Dates and totals"]["B5"], book["Dates and totals"]["B6"] = datetime(2026, 7, 1), "7/1/25"
    for row in range(5, 10):
        book["Collision"][f"D{row}"].value *= 2


def test_the_template_as_written_gives_the_filed_review(run, tmp_path):
    run("review", "wy-2020", "--template", tmp_path / "t.xlsx")
    own = run("review", "wy-2020", "--experience", tmp_path / "t.xlsx", "--json")
    filed = run("review", "wy-2020", "--json")
    assert (own["indications"], own["loss_costs"]) == (filed["indications"], filed["loss_costs"])
    assert "still hold the filing's figures: Liability; Collision" in own["changes"][1]


def test_own_experience_of_other_years(run, tmp_path):
    path = filled_in(tmp_path, six_years_on_and_worse)
    own = run("review", "wy-2020", "--experience", path, "--json")
    # The average ratio becomes 1.847, and 1.847 × 0.60 + 1.030 × 0.40 = 1.520.
    assert list(own["indications"].values()) == [0.017, 0.045, 0.52, 0.029, 0.102, 0.009]
    assert own["changes"][1].endswith("figures: Territories; Claim costs; Dates and totals.")
    text = run("review", "wy-2020", "--experience", path, "--exhibit", "all")
    # 5,484,118 × 1.130 × 0.967 = 5,992,551, and trend of 1.141 makes that 6,837,501.
    assert re.search(r"2024 +\$3,699,839 +\$6,837,501", text)
    assert "are as printed" not in text


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "cause"),
    [
        ("Trucks BI triangle", "C7", None, "the triangle is ragged: this amount is missing"),
        ("Trucks BI triangle", "D14", None, "the triangle is ragged: this amount is missing"),
        ("Trucks PD triangle", "B9", "lots", "the amount must be a number"),
        ("Territories", "C5", 0, "“Earned car years” must be above zero"),
        ("Territories", "B6", "0111", "this repeats row 5"),
        ("Dates and totals", "B6", "7/1/1900", "the last revision must be in 1993 or later"),
        ("Dates and totals", "B15", "XX-1", "“Manual” must be one of WY-2022, WY-2020, MI-2020"),
        ("Territories", "G5", 160.5, "“Present loss cost” must be a whole number"),
        ("Liability", "C6", 0, "“Aggregate loss cost” must be above zero"),
        ("Liability", "D7", "tbc", '“Bodily injury” must be a number such as 12,500, not "tbc"'),
        ("Liability", "D7", "#DIV/0!", "“Bodily injury” must be a number"),
        ("Liability", "E7", -3, "“Property damage” must not be negative"),
        ("Liability", "F7", None, "“Claims” is missing"),
        ("Liability", "A7", "Boats", "“Class” must be one of Trucks, Private passenger"),
        ("Collision", "B6", 2014, "this repeats row 5"),
        ("Collision", "B5", 2013, "the year 2013 is not among the five"),
        ("Wind and water", "C5", 496768, "the wind and water losses must be less than the total"),
        ("Claim costs", "A5", "soon", "“Year ending” must be a date"),
        ("Dates and totals", "B5", "07/01/2018", "the effective date must be in 2019 to 2043"),
        (
            "Dates and totals",
            "B9",
            0,
            "“Trucks liability aggregate loss cost at total limits” must",
        ),
    ],
)
def test_a_bad_cell_is_named(refused, tmp_path, sheet, cell, value, cause):
    path = filled_in(tmp_path, lambda book: book[sheet].__setitem__(cell, value))
    message = refused("review", "wy-2020", "--experience", path)
    assert message.startswith(f'fleetrate: {path}: sheet "{sheet}", cell {cell}: {cause}')


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda book: book.remove(book["Collision"]), "has no sheet “Collision”"),
        (lambda book: book["Liability"].delete_rows(6), "has no row for Trucks, 2015"),
        (lambda book: book["Territories"].delete_rows(5), "has no row for Trucks, liability, 111"),
        (lambda book: book["Liability"].delete_cols(6), "row 4: the heading “Claims” is missing"),
        (lambda book: book["Claim costs"].delete_rows(7, 20), "needs at least 3 rows"),
        (lambda book: book["Trucks BI triangle"].delete_rows(8), "must run without a gap to 2018"),
    ],
)
def test_what_is_left_out_is_named(refused, tmp_path, edit, message):
    assert message in refused("review", "wy-2020", "--experience", filled_in(tmp_path, edit))


def test_the_experience_is_never_written_over(refused, tmp_path):
    path = filled_in(tmp_path, lambda book: None)
    assert "is read by" in refused("review", "wy-2020", "--experience", path, "--template", path)
