"""The Excel template for a company's own experience, filled with the filing's as an example."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from app.exports.book import Book, Entry, Sheet
from app.words.wording import us_date
from engine.review.inputs import WYOMING, shipped_inputs
from engine.review.segments import LIABILITY_PARTS, SEGMENTS, VEHICLES, spoken

# A figure is read by the method of SheetCells that has this name.
Holds = Literal[
    "class", "coverage", "territory", "year", "period", "amount", "above_zero", "count", "dollars"
]


class Heading(Struct, frozen=True):
    name: str
    title: str
    holds: Holds


class Form(Struct, frozen=True):
    """A sheet of the template, and the review's table that it replaces."""

    sheet: str
    table: str
    guide: str
    headings: tuple[Heading, ...]


_YEARS = Heading("class", "Class", "class"), Heading("year", "Year", "year")
_AGGREGATE = Heading("aggregate", "Aggregate loss cost", "above_zero")
_CLAIMS = Heading("claims", "Claims", "count")
_FIVE = "The latest five accident years of each class, with exposures at the present loss costs."
FORMS = (
    Form(
        "Liability",
        "liability",
        f"{_FIVE} Losses are incurred, limited to $100,000, with allocated expense.",
        (
            *(*_YEARS, _AGGREGATE),
            *(Heading(part, spoken(part).capitalize(), "amount") for part in LIABILITY_PARTS),
            _CLAIMS,
        ),
    ),
    Form(
        "Collision",
        "collision",
        _FIVE,
        (*_YEARS, _AGGREGATE, Heading("paid", "Paid losses", "amount"), _CLAIMS),
    ),
    Form(
        "Other than collision",
        "other_than_collision",
        f"{_FIVE} The losses go on the sheet for wind and water.",
        (*_YEARS, _AGGREGATE, _CLAIMS),
    ),
    Form(
        "Wind and water",
        "wind",
        "Paid other than collision losses: the five accident years, and any that came before.",
        (
            *_YEARS,
            Heading("wind", "Wind and water losses", "amount"),
            Heading("total", "Total losses", "above_zero"),
        ),
    ),
    Form(
        "Territories",
        "territories",
        "Car years and the underlying loss cost are the latest year's. The five-year loss cost is "
        "developed and trended, with expense.",
        (
            Heading("coverage", "Coverage", "coverage"),
            Heading("territory", "Territory", "territory"),
            Heading("car_years", "Earned car years", "above_zero"),
            Heading("underlying", "Underlying loss cost", "above_zero"),
            Heading("experience", "Five-year loss cost", "amount"),
            _CLAIMS,
            Heading("present", "Present loss cost", "dollars"),
        ),
    ),
    Form(
        "Claim costs",
        "claim-costs-state",
        "The average paid liability claim, for years that end a quarter apart. At least three.",
        (
            Heading("period", "Year ending", "period"),
            *(Heading(part, spoken(part).capitalize(), "above_zero") for part in LIABILITY_PARTS),
        ),
    ),
)
TRIANGLES = {
    f"{title} {short} triangle": f"state-{vehicle}_{part}"
    for vehicle, title in VEHICLES.items()
    for part, short in zip(LIABILITY_PARTS, ("BI", "PD"), strict=True)
}
SETTINGS_SHEET = "Dates and totals"
SETTINGS_HEADINGS = ("Item", "Value")
DATES = {"effective": "Effective date", "last_revision": "Date of the last revision"}
CLAIM_TOTALS = {
    f"{part}.trend_claims": f"{spoken(part).capitalize()} claims paid in the latest year"
    for part in LIABILITY_PARTS
}
VOLUMES = {
    f"{vehicle}_liability.total_limits": f"{title} liability aggregate loss cost at total limits"
    for vehicle, title in VEHICLES.items()
}
LABELS = {"class": VEHICLES, "coverage": {each.key: each.title for each in SEGMENTS}}
_REPLACE = "Type your own figures over the filing's. Keep the sheets' names and their headings."


def _entry(heading: Heading, text: str) -> Entry:
    if heading.holds in LABELS:
        return LABELS[heading.holds][text]
    if heading.holds == "period":
        return us_date(date.fromisoformat(text))
    return text if heading.holds in ("territory", "year") else (Decimal(text), "input right")


def _sheet(book: Book, name: str, guide: str, widths: tuple[int, ...]) -> Sheet:
    sheet = Sheet(book, name, widths)
    sheet.add((name, "title"))
    sheet.add_paragraph(f"{guide} {_REPLACE}", len(widths))
    sheet.add()
    return sheet


def experience_template() -> bytes:
    book, inputs = Book(), shipped_inputs(WYOMING)
    guide = "The dates that trend runs between, and the totals that weight the results."
    sheet = _sheet(book, SETTINGS_SHEET, guide, (62, 18))
    sheet.add_headings(SETTINGS_HEADINGS[0], (SETTINGS_HEADINGS[1], "right"))
    for name, title in DATES.items():
        sheet.add(title, (us_date(inputs.filed.day(name)), "input right"))
    for name, title in (CLAIM_TOTALS | VOLUMES).items():
        sheet.add(title, (inputs.totals[name], "input right"))
    for form in FORMS:
        first = 38 if form.headings[0].holds == "coverage" else 20
        sheet = _sheet(book, form.sheet, form.guide, (first, *[21] * (len(form.headings) - 1)))
        labels = ("class", "coverage", "territory", "year", "period")
        sheet.add_headings(
            *((h.title, "" if h.holds in labels else "right") for h in form.headings)
        )
        for row in inputs.grids[form.table][1:]:
            sheet.add(*(_entry(*pair) for pair in zip(form.headings, row, strict=True)))
    guide = "Cumulative incurred losses by accident year, at each age in months."
    for name, table in TRIANGLES.items():
        (_, *ages), *rows = inputs.grids[table]
        sheet = _sheet(book, name, guide, (16, *[20] * len(ages)))
        sheet.add_headings("Accident year", *((int(age), "right") for age in ages))
        for year, *amounts in rows:
            sheet.add(year, *((Decimal(text), "input right") for text in amounts if text))
    return book.finish()
