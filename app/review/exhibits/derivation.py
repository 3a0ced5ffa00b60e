"""One loss cost, step by step, with the exhibit that each step comes from."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from msgspec.structs import astuple

from app.documents.blocks import Block, Cell, Column, Grid, Row, RowKind, Text
from app.review.exhibits import cells as c
from app.review.exhibits import numbers
from app.review.exhibits.indications import PRINTED_COSTS, experience_caption, trend_span
from app.review.exhibits.summary import RAISED_NOTE
from app.review.study import Study
from engine.review.derived import Place
from engine.review.rounding import half_up, total
from engine.review.segment_review import SegmentReview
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


def likest(place: Place, among: Iterable[Place]) -> Place:
    def likeness(other: Place) -> list[bool]:
        return [ours == theirs for ours, theirs in zip(astuple(place), astuple(other), strict=True)]

    return max(among, key=likeness)


def shown_place(study: Study, place: Place) -> Place:
    """The place, or else the likest that the study has a loss cost for."""
    costs = study.review.loss_costs
    return place if place in costs else likest(place, costs)


def _territory_steps(study: Study, own: SegmentReview, place: Place) -> Iterator[Row]:
    rows, state = own.relativities.rows, own.relativities.statewide
    exhibit, present = numbers.territory_number(own.segment), study.review.present[place].value
    working = "The present loss cost, as no change is selected"
    if own.selected is not None and place.territory not in rows.index:
        working = f"With no experience, {_product(present, 1 + own.selected)}"
    elif own.selected is not None:
        local = {name: column[place.territory] for name, column in rows.items()}
        ratio, trust, formula = local["ratio"], local["credibility"], local["formula"]
        mark = "" if study.experience else f"{c.PRINTED} "
        working = f"{mark}{local['experience']} ÷ {local['underlying']}"
        yield _step("Territory's experience ratio", c.figure(ratio), working, exhibit)
        working = f"{ratio} × {trust} + {state['ratio']} × {1 - trust}"
        yield _step("Weighted with the state's", c.figure(formula), working, exhibit)
        working = f"{formula} ÷ {state['formula']}"
        yield _step("Index to the state", c.figure(local["index"]), working, exhibit)
        working = _product(present, local["index"], 1 + own.selected)
    yield _step("Present loss cost", c.money(present), "", exhibit)
    revised = c.money(study.review.loss_costs[place].value)
    yield _step(_name(place), revised, working, exhibit, kind="total")


def _base_steps(study: Study, place: Place) -> Iterator[Row]:
    segment = place.own_segment
    own = study.review.segments[segment]
    found = own.indication
    statewide = numbers.statewide_number(segment), experience_caption(segment)
    years, trust = found.years, found.credibility

    latest = " and ".join(str(each.development.iloc[-1]) for each in own.losses.values())
    working = f"Factor {latest} for {years.index[-1]}, with expense"
    developed = c.money(total(each.developed.iloc[-1] for each in own.losses.values()))
    yield _step("Latest year's losses", developed, working, numbers.development_number(segment))
    yield _step("Loss trend", c.percent(own.loss_trend), "A year", numbers.trend_number(segment))
    if not segment.is_liability:
        cell = c.percent(own.cost_new_trend)
        yield _step("Cost new trend", cell, "A year", numbers.COST_NEW[segment.model.vehicle])
    working = f"Trended losses ÷ loss costs, {years.index[0]} to {years.index[-1]}"
    yield _step("Average experience ratio", c.figure(found.average), working, *statewide)
    working = f"Net trend for {trend_span(study, own)}"
    yield _step("Expected experience ratio", c.figure(found.expected), working, *statewide)
    yield _step("Credibility", c.figure(trust), f"{total(years['claims']):,} claims", *statewide)
    working = f"{found.average} × {trust} + {found.expected} × {1 - trust} − 1"
    yield _step("Indicated statewide change", c.percent(found.change), working, *statewide)
    yield _step("Selected statewide change", c.selection(own.selected), "", "A1")
    yield from _territory_steps(study, own, place)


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
    yield _step(_name(place), cell, working, "C17" if place.is_medical else "C16", kind="total")


def derivation(study: Study, place: Place = FIRST_PLACE) -> Iterator[Block]:
    place = shown_place(study, place)
    cost, steps = study.review.loss_costs[place], list(_steps(study, place))
    yield Text(
        f"Territory {place.territory} · {_name(place)}: {c.money(cost.value).text}", "heading"
    )
    columns = [*map(Column, ("Step", "Exhibit", "Working")), c.result("Figure")]
    yield Grid(columns, steps, "From the experience to the loss cost")
    if any(row.cells[2].text.startswith(c.PRINTED) for row in steps):
        yield c.printed_note(PRINTED_COSTS)
    if cost.raised:
        yield c.printed_note(RAISED_NOTE)
    yield c.note("Each loss cost is rounded to a whole dollar before another is derived from it.")
