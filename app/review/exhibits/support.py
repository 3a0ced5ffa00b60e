"""The other supporting exhibits: expense, wind and water, credibility and relativities."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from app.documents.blocks import Block, Cell, Grid, Plot, Series
from app.review.assumption_fields import assumption_fields, names_in_use
from app.review.exhibits import cells as c
from app.review.study import Study
from engine.review.expense import Expense
from engine.review.rounding import total
from engine.review.segments import CLASS_TITLES, CLASSES, spoken
from engine.review.wind import territory_provisions

_MANUALS_OWN = "Each derived loss cost keeps the relativity that it has on the manual's own pages."
_EXPENSE_ITEMS = {
    "losses": "Losses",
    "allocated": "Allocated expense",
    "expenses": "Expense to load",
}
_WIND_COLUMNS = {
    "wind": "(1) Wind and water",
    "total": "(2) Total losses",
    "other": "(3) Other losses (2)−(1)",
    "ratio": "(4) Ratio (1)÷(3)",
    "variation": "(5) Normal ratio − (4)",
    "adjustment": "(6) Adjustment (3)×(5)",
    "adjusted": "(7) Adjusted (2)+(6)",
}
_EXAMPLE_COLUMNS = {
    "ratio": "Capped wind ratio",
    "five_year_losses": "Five years' other losses",
    "expected": "Expected wind",
    "share": "Share",
    "provision": "Provision",
    "adjusted_losses": "Adjusted losses",
    "adjusted_claims": "Adjusted claims",
}


def expense_grid(title: str, found: Expense, selected: Decimal) -> Grid:
    data = found.experience
    items = [name for name in _EXPENSE_ITEMS if name in data.columns]
    cells = [map(c.money, data[name]) for name in items]
    rows, blanks = (
        c.by_column(data.index, *cells, map(c.figure, found.factors)),
        [Cell()] * len(items),
    )
    rows.append(c.line("Three-year average", *blanks, c.figure(found.three_year)))
    rows.append(c.line("Five-year average", *blanks, c.figure(found.five_year)))
    rows.append(c.total_line("Selected", *blanks, c.figure(selected)))
    columns = [
        *(c.given(_EXPENSE_ITEMS[name], "In thousands") for name in items),
        c.result("Factor"),
    ]
    return c.grid(f"{title}: multistate expense", "Calendar year", columns, rows)


def expense(kinds: Sequence[str], study: Study) -> Iterator[Block]:
    for kind in kinds:
        found, chosen = study.review.support.expenses[kind], study.assumptions
        yield expense_grid(spoken(kind).capitalize(), found, chosen.figure(f"{kind}.expense"))
    yield c.note("The factor is 1 + the expense to load ÷ the amounts before it.")


def wind(study: Study) -> Iterator[Block]:
    review = study.review
    for vehicle, found in review.support.wind.items():
        title, years = CLASS_TITLES[vehicle], found.years
        series = [
            Series("Each year", c.plotted(years["ratio"]), "accent", "bars"),
            Series(
                f"Normal, {found.normal_ratio}", [float(found.normal_ratio)] * len(years), "rise"
            ),
        ]
        caption = f"{title}: wind and water losses over other losses"
        yield Plot(caption, list(map(str, years.index)), series, compares=False)
        rows = c.by_column(years.index, *(map(c.figure, years[name]) for name in _WIND_COLUMNS))
        normal = (c.figure(found.normal_ratio if n == "ratio" else None) for n in _WIND_COLUMNS)
        rows.append(c.total_line("Normal", *normal))
        columns = list(map(c.given, _WIND_COLUMNS.values()))
        yield c.grid(f"{title}: other than collision losses", "Year", columns, rows)
    provision = review.inputs.totals["wind_example.provision"]
    example = territory_provisions(review.inputs.table("wind-example"), provision)
    rows = c.by_column(example.index, *(map(c.figure, example[n]) for n in _EXAMPLE_COLUMNS))
    caption = f"The filing's example: sharing a provision of {c.money(provision).text}"
    yield c.grid(caption, "Territory", list(map(c.given, _EXAMPLE_COLUMNS.values())), rows)
    yield c.note("The filing gives no wind losses for Wyoming's own territories.")


def credibility(study: Study) -> Iterator[Block]:
    rows, chosen = [], study.assumptions.figure
    for segment, own in study.review.segments.items():
        years = own.indication.years
        figures = (
            *(chosen(f"{segment.model.key}.{name}_standard") for name in ("full", "three_year")),
            *(Decimal(len(years)), total(years["claims"]), own.indication.credibility),
        )
        rows.append(c.line(segment.title, *map(c.figure, figures)))
    titles = ("Full standard", "Three-year standard", "Years used", "Claims", "Credibility")
    yield c.grid("Statewide credibility", "Coverage", list(map(c.result, titles)), rows)
    yield c.note(
        "Two years are used, weighted 30% and 70%, if the latest two average more claims than "
        "the full standard. Three are used, at 20%, 30% and 50%, if they average more than the "
        "three-year standard. Otherwise five are used, at 10% to 30%."
    )
    rows = [
        c.line(f"{segment.title}, territory {territory}", c.figure(claims), c.figure(trust))
        for segment, own in study.review.segments.items()
        for territory, claims, trust in own.relativities.rows[
            ["claims", "credibility"]
        ].itertuples()
    ]
    yield c.grid("Territory credibility", "Coverage", list(map(c.result, titles[-2:])), rows)
    yield c.note(
        "Credibility is the square root of claims ÷ the full standard, down to a step of 0.05. "
        "Statewide, a single claim earns 0.05."
    )


def relativities(study: Study) -> Iterator[Block]:
    fields = [field for field in assumption_fields().values() if field.group == "Relativity"]
    fields = [each for each in fields if each.name in names_in_use(study)]
    if study.review.inputs.pages is not None:
        fields = [each for each in fields if each.name in study.changes]
        yield c.note(f"{_MANUALS_OWN} One that you change takes the place of the manual's.")
    if rows := [c.line(f.title, c.figure(study.assumptions.figure(f.name))) for f in fields]:
        yield c.steps("Relativities", *rows)
    yield c.note(
        "A public auto's relativity applies to the truck loss cost, and that of specified causes "
        "to comprehensive. OTC is other than collision."
    )


def medical_payments(study: Study) -> Iterator[Block]:
    if study.review.inputs.pages is not None:
        yield c.note(_MANUALS_OWN)
        return
    for vehicle, title in CLASSES.items():
        data = study.review.inputs.rows("medical-payments", vehicle)
        rows = c.by_column(data.index, *(map(c.figure, data[limit]) for limit in data.columns))
        yield c.grid(title, "Territory", [c.given(f"${limit:,}") for limit in data.columns], rows)
    yield c.note("Each relativity applies to the class's own liability loss cost.")
