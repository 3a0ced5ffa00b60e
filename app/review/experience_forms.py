"""The sheets of the template for a company's own experience, and their headings."""

from typing import Literal

from msgspec import Struct

from engine.review.segments import CLASS_TITLES, EVERY_SEGMENT, LIABILITY_PARTS, VEHICLES, spoken

# A figure is read by the method of SheetCells that has this name.
Holds = Literal[
    "class",
    "coverage",
    "territory",
    "kind",
    "year",
    "period",
    "amount",
    "above_zero",
    "count",
    "dollars",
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
        "developed and trended, with expense. Leave a territory blank if it has no experience.",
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
        "The average paid liability claim, for years that end a quarter apart. At least three, "
        "or none to take the multistate trend.",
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
    for vehicle, title in CLASS_TITLES.items()
}
MANUAL, NO_FAULT = "Manual", "No-fault state (yes or no)"
LABELS = {"class": CLASS_TITLES, "coverage": {each.key: each.title for each in EVERY_SEGMENT}}
