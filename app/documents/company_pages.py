"""The pages that a company adds to a manual: its rates, steps, coverages and forms."""

from collections.abc import Iterator
from decimal import Decimal

from app.documents.blocks import Cell, Column, Grid, Row, row_of
from app.documents.manual_page import ManualPage, figures_from
from app.words.own_plan_words import ALWAYS, charge_words, line_title
from app.words.wording import dollars, us_date
from engine.lines.own_steps import step_title
from engine.manuals.company import POLICY
from engine.manuals.own_plan import OwnPart, OwnStep
from engine.manuals.table import COMPANY, MARKS
from engine.quotes.coverage import Coverage
from engine.quotes.facts import fact_title
from engine.rules.edition import Edition

OWN_PLAN = "The company's own plan"
_SCOPES = {
    "all": "",
    "liability": ", but for physical damage",
    "physical_damage": ", on physical damage",
}


def company_pages(edition: Edition) -> dict[str, ManualPage]:
    """By caption. A page that would be empty is left out."""
    grids = (*_rates(edition), *map(_step, edition.steps), _coverages(edition), _forms(edition))
    source = figures_from([COMPANY])
    return {
        grid.caption: ManualPage(OWN_PLAN, grid, list(grid.notes), source, (COMPANY,))
        for grid in grids
        if grid.rows
    }


def step_caption(step: OwnStep) -> str:
    return f"Own step: {step_title(step)}"


def _figure(value: Decimal, sign: str = "") -> Cell:
    return Cell(f"{sign}{value:,f}", amount=value)


def _rates(edition: Edition) -> Iterator[Grid]:
    company, states = edition.company, ("", edition.state)
    no_fault = (Coverage.PROPERTY_PROTECTION, Coverage.PERSONAL_INJURY_PROTECTION)
    rows = [
        Row([Cell(coverage.label), _figure(value)])
        for coverage, value in edition.multipliers.items()
        if edition.manual.entry.no_fault or coverage not in no_fault
    ]
    columns = [Column("Coverage"), Column("Multiplier", True)]
    yield Grid(columns, rows, "Loss cost multipliers", fills_width=False)

    rows = [
        Row([Cell(f"Minimum: {'the policy' if name == POLICY else name}"), _figure(x.value, "$")])
        for name in dict.fromkeys(each.applies_to for each in company.minimums)
        if (x := company.minimum(name, edition.state))
    ]
    for charge in company.charges:
        if charge.state in states:
            each = "vehicle" if charge.on_trailers else "self-propelled vehicle"
            scope = f" in {charge.state}" if charge.state else ""
            name = Cell(f"{charge.name}, for each {each}{scope}")
            rows.append(Row([name, _figure(charge.amount, "$")]))
    columns = [Column("Item"), Column("Amount", True)]
    yield Grid(columns, rows, "Minimum premiums and charges", fills_width=False)

    rows = [
        Row([Cell(each.name + _SCOPES[each.scope]), _figure(each.lowest), _figure(each.highest)])
        for each in company.factors
    ]
    columns = [Column("Factor"), Column("Lowest", True), Column("Highest", True)]
    yield Grid(columns, rows, "Factors that an underwriter may apply", fills_width=False)


def _factor(text: str) -> Cell:
    return Cell(text, "muted") if text in MARKS else _figure(Decimal(text))


def _step(step: OwnStep) -> Grid:
    labels = [Column(fact_title(key)) for key in step.keys]
    rows = [Row([*map(Cell, row.labels), *map(_factor, row.cells)]) for row in step.rows]
    notes = ["Other coverages take no factor. A risk that fits no row is referred."]
    notes += [f"In force from {us_date(step.start)}."] if step.start else []
    columns = [*labels, *(Column(line_title(kind), True) for kind in step.coverages)]
    return Grid(columns, rows, step_caption(step), len(labels), fills_width=False, notes=notes)


def _since(part: OwnPart) -> str:
    return us_date(part.start) if part.start else "Any date"


def _coverages(edition: Edition) -> Grid:
    rows = [
        row_of(x.name, charge_words(x), dollars(x.minimum) if x.minimum else "None", _since(x))
        for x in edition.coverages
    ]
    columns = [Column("Coverage"), Column("Charge"), Column("Minimum", True), Column("From")]
    return Grid(columns, rows, "Own coverages")


def _forms(edition: Edition) -> Grid:
    rows = [
        row_of(x.number, x.edition, x.title, line_title(x.coverage) or ALWAYS, _since(x))
        for x in edition.forms
    ]
    return Grid(
        list(map(Column, ("Number", "Edition", "Title", "With", "From"))), rows, "Own forms"
    )
