"""The vehicles: a row of premiums for each, and under it what the vehicle is."""

from collections.abc import Iterator, Mapping

from msgspec.structs import replace

from app.documents.blocks import Block, Cell, Column, Grid, Row
from app.documents.proposal_parts.cover import one_line
from app.documents.proposal_parts.coverages import LEFT_OUT, capital, key_line, units_by_terms
from app.documents.proposal_parts.offer import TO_BE_QUOTED, Offer, amount_cell
from app.documents.quote_blocks import line_cell
from app.words import wording
from engine.lines.by_state import is_several
from engine.lines.garaging import state_of
from engine.lines.result import QuoteResult, Status, Subtotal, VehicleResult
from engine.quotes.coverage import Coverage

_UNPRICED = Cell("TBQ", Status.REFERRED)


def _amount(subtotal: Subtotal | None) -> Cell:
    cell = amount_cell(subtotal)
    return _UNPRICED if cell.text == TO_BE_QUOTED else replace(cell, tone="")


def _details(
    found: VehicleResult, result: QuoteResult, usual: Mapping[Coverage, str]
) -> Iterator[str]:
    vehicle, policy = found.vehicle, result.policy.of(found.vehicle.manual)
    yield f"VIN {vehicle.vin or 'to follow'}"
    if found.vehicle_class:
        yield f"{found.vehicle_class.description} (class {found.class_code})"
    if vehicle.territory and vehicle.territory != policy.territory:
        yield f"Rating territory {vehicle.territory}"
    state = vehicle.garaging_state or (state_of(policy.manual) if is_several(result) else None)
    if state or vehicle.garaging_zip:
        yield " ".join(filter(None, ("Garaged in", state, vehicle.garaging_zip)))
    for coverage in (Coverage(line.coverage) for line in found.lines):
        terms = wording.coverage_terms(coverage, result.quote.coverages_of(vehicle))
        if terms != usual[coverage]:
            is_named = coverage is Coverage.OTHER_THAN_COLLISION
            yield capital(terms) if is_named else f"{coverage.label}: {terms}"


def _rows(result: QuoteResult) -> Iterator[Row]:
    usual = {c: next(iter(units_by_terms(result, c))) for c in result.by_coverage}
    for found in result.vehicles:
        vehicle, picked = found.vehicle, found.vehicle_class
        name = vehicle.description
        if picked and not (vehicle.make or vehicle.model):
            name = f"{name} {picked.short_name.partition(':')[0]}".strip()
        lines = map(found.line, result.by_coverage)
        amounts = [*(Subtotal.of([x.premium]) if x else None for x in lines), found.subtotal]
        texts = (vehicle.id, name, wording.vehicle_price(vehicle))
        cells = [*map(_amount, amounts)]
        for at, line in enumerate(map(found.line, result.by_coverage)):
            cells[at] = line_cell(line) if line and line.is_included else cells[at]
        yield Row([*map(Cell, texts), *cells])
        yield Row([Cell(), Cell(" · ".join(_details(found, result, usual)))], "detail")
        if vehicle.loss_payee:
            yield Row([Cell(), Cell(f"Loss payee: {one_line(vehicle.loss_payee)}")], "detail")


def _key(result: QuoteResult) -> Iterator[str]:
    for coverage in result.by_coverage:
        if (short := wording.SHORT_NAMES[coverage]).isupper():
            yield f"{short}: {coverage.label.lower()}"
    vehicles = result.quote.vehicles
    if any(each.stated_amount is not None for each in vehicles):
        yield "SA: stated amount"
    if any(each.estimated_from and each.stated_amount is None for each in vehicles):
        yield "est.: our estimate, for you to confirm"
    if any(len(found.lines) < len(result.by_coverage) for found in result.vehicles):
        yield "A dash: no such coverage on that vehicle"
    if any(found.referred for found in result.vehicles):
        yield LEFT_OUT


def vehicle_schedule(offer: Offer) -> list[Block]:
    result = offer.result
    if not result.vehicles:
        return []
    figures = ["Cost new", *(wording.SHORT_NAMES[each] for each in result.by_coverage), "Total"]
    columns = [Column("Unit"), Column("Vehicle"), *(Column(name, True) for name in figures)]
    subtotals = [*result.by_coverage.values(), sum(result.by_coverage.values(), Subtotal())]
    totals = Row([Cell("Total"), Cell(), Cell(), *map(_amount, subtotals)], "total")
    # Each page repeats the caption, where the key is only on the last.
    unpriced = f" ({_UNPRICED.text}: {TO_BE_QUOTED.lower()})" if subtotals[-1].referred else ""
    grid = Grid(columns, [*_rows(result), totals], f"Vehicles{unpriced}", labels=2)
    return [grid, *key_line(list(_key(result)))]
