"""One loss cost, step by step, with the exhibit that each step comes from."""

from collections.abc import Iterator
from decimal import Decimal

from app.documents.blocks import Block, Cell, Column, Grid, Row, RowKind, Text
from app.review.exhibits import cells as c
from app.review.exhibits import numbers
from app.review.exhibits.indications import experience_caption
from app.review.exhibits.summary import RAISED_NOTE
from app.review.study import Study
from engine.review.derived import Place
from engine.review.rounding import half_up, total
from engine.review.segments import CLASSES

FIRST_PLACE = Place("111", "truck", "Comprehensive")


def coverage_name(column: str) -> str:
    return f"Medical payments ${column}" if column[0].isdigit() else column


def _name(place: Place) -> str:
    return f"{CLASSES[place.vehicle]}, {coverage_name(place.column).lower()}"


def _step(
    label: str, cell: Cell, working: str, exhibit: str, caption: str = "", kind: RowKind = "body"
) -> Row:
    link = Cell(exhibit, source=c.link(exhibit, caption))
    return Row([Cell(label), link, Cell(working, "muted"), cell], kind)


def _base_steps(study: Study, place: Place) -> Iterator[Row]:
    segment = place.segment
    own = study.review.segments[segment]
    found, state = own.indication, own.relativities.statewide
    local = {name: column[place.territory] for name, column in own.relativities.rows.items()}
    statewide = numbers.statewide_number(segment), experience_caption(segment)
    territory, years, trust = numbers.territory_number(segment), found.years, found.credibility

    latest = " and ".join(str(each.development.iloc[-1]) for each in own.losses.values())
    working = f"Factor {latest} for {years.index[-1]}, with expense"
    developed = c.money(total(each.developed.iloc[-1] for each in own.losses.values()))
    yield _step("Latest year's losses", developed, working, numbers.development_number(segment))
    yield _step("Loss trend", c.percent(own.loss_trend), "A year", numbers.trend_number(segment))
    if not segment.is_liability:
        cell = c.percent(own.cost_new_trend)
        yield _step("Cost new trend", cell, "A year", numbers.COST_NEW[segment.vehicle])
    working = f"Trended losses ÷ loss costs, {years.index[0]} to {years.index[-1]}"
    yield _step("Average experience ratio", c.figure(found.average), working, *statewide)
    working = f"Net trend for {c.years(own.years_since_revision)}"
    yield _step("Expected experience ratio", c.figure(found.expected), working, *statewide)
    yield _step("Credibility", c.figure(trust), f"{total(years['claims']):,} claims", *statewide)
    working = f"{found.average} × {trust} + {found.expected} × {1 - trust} − 1"
    yield _step("Indicated statewide change", c.percent(found.change), working, *statewide)
    yield _step("Selected statewide change", c.selection(own.selected), "", "A1")
    working = "The present loss cost, as no change is selected"
    if own.selected is not None:
        ratio, trust, formula = local["ratio"], local["credibility"], local["formula"]
        working = f"{local['experience']} ÷ {local['underlying']}"
        yield _step("Territory's experience ratio", c.figure(ratio), working, territory)
        working = f"{ratio} × {trust} + {state['ratio']} × {1 - trust}"
        yield _step("Weighted with the state's", c.figure(formula), working, territory)
        working = f"{formula} ÷ {state['formula']}"
        yield _step("Index to the state", c.figure(local["index"]), working, territory)
        working = _product(local["present"], local["index"], 1 + own.selected)
    yield _step("Present loss cost", c.money(local["present"]), "", territory)
    revised = c.money(own.revised[place.territory])
    yield _step(_name(place), revised, working, territory, kind="total")


def _product(first: Decimal, *others: Decimal) -> str:
    product = first
    for other in others:
        product *= other
    return f"{' × '.join(f'{each:,f}' for each in (first, *others))} = {half_up(product, 2):,f}"


def _steps(study: Study, place: Place) -> Iterator[Row]:
    costs = study.review.loss_costs
    cost = costs[place]
    if cost.source is None or cost.relativity is None:
        yield from _base_steps(study, place)
        return
    yield from _steps(study, cost.source)
    working, cell = _product(costs[cost.source].value, cost.relativity), c.money(cost.value)
    if cost.raised:
        working, cell = f"{working}, raised by ${cost.raised}", c.as_printed(cell)
    yield _step(
        _name(place), cell, working, "C17" if place.column[0].isdigit() else "C16", kind="total"
    )


def derivation(study: Study, place: Place = FIRST_PLACE) -> Iterator[Block]:
    cost = study.review.loss_costs[place]
    yield Text(
        f"Territory {place.territory} · {_name(place)}: {c.money(cost.value).text}", "heading"
    )
    columns = [*map(Column, ("Step", "Exhibit", "Working")), c.result("Figure")]
    yield Grid(columns, list(_steps(study, place)), "From the experience to the loss cost")
    if cost.raised:
        yield c.printed_note(RAISED_NOTE)
    yield c.note("Each loss cost is rounded to a whole dollar before another is derived from it.")
