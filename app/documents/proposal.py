"""The proposal: what a broker needs, without the multiplier or the working."""

from app.documents import quote_blocks
from app.documents.blocks import Block, Cell, Column, Grid, Row, Section, Text, row_of
from app.words import wording
from engine.lines.notices import form_titles, required_forms
from engine.lines.result import QuoteResult, Subtotal, VehicleResult


def _vehicle_row(found: VehicleResult, result: QuoteResult) -> Row:
    vehicle = found.vehicle
    details = [
        vehicle.description,
        f"VIN {vehicle.vin}" if vehicle.vin else "",
        f"territory {vehicle.territory}" if vehicle.territory else "",
    ]
    texts = (vehicle.id, ", ".join(filter(None, details)), found.class_code or "")
    premiums = [quote_blocks.line_cell(found.line(coverage)) for coverage in result.by_coverage]
    total = quote_blocks.subtotal_cell(found.subtotal)
    return Row([*map(Cell, texts), Cell(wording.vehicle_price(vehicle)), *premiums, total])


def _schedule(result: QuoteResult) -> list[Block]:
    figures = ["Cost new", *(wording.SHORT_NAMES[each] for each in result.by_coverage), "Total"]
    subtotals = [*result.by_coverage.values(), sum(result.by_coverage.values(), Subtotal())]
    totals = [Cell("Total"), Cell(), Cell(), Cell(), *map(quote_blocks.subtotal_cell, subtotals)]
    rows = [*(_vehicle_row(found, result) for found in result.vehicles), Row(totals, "total")]
    columns = [
        *map(Column, ("Unit", "Vehicle", "Class")),
        *(Column(name, True) for name in figures),
    ]
    short = {wording.SHORT_NAMES[each]: each.label.lower() for each in result.by_coverage}
    key = [f"{name}: {meaning}" for name, meaning in short.items() if name.isupper()]
    if any(found.vehicle.stated_amount is not None for found in result.vehicles):
        key.append("SA: stated amount")
    if any(subtotal.referred for subtotal in subtotals):
        key.append(f"{wording.PARTIAL} Leaves out referred lines")
    grid = Grid(columns, rows, "Vehicle schedule", labels=2)
    return [grid, *([Text(f"{'. '.join(key)}.", "note", "muted")] if key else [])]


def form_blocks(result: QuoteResult) -> list[Block]:
    manual = result.policy.manual
    titles = form_titles(manual)
    rows = [row_of(number, titles.get(number, "")) for number in required_forms(result)]
    lacking = Text(f"{manual.entry.state}'s list of required forms is not on hand.")
    if not rows:
        return [Text("Forms", "heading"), lacking]
    grid = Grid([Column(), Column()], rows, "Forms", fills_width=False)
    return [grid] if manual.state_rules.forms else [grid, lacking]


def proposal(result: QuoteResult) -> Section:
    blocks = [
        Text("Commercial auto proposal", "title"),
        quote_blocks.facts_grid(quote_blocks.quote_facts(result)),
        *quote_blocks.coverage_summary(result),
        *quote_blocks.notice_blocks(result),
        *(_schedule(result) if result.vehicles else []),
        *quote_blocks.referred_lines(result),
        *form_blocks(result),
    ]
    return quote_blocks.quote_section(result, "Proposal", blocks, quote_blocks.NOT_A_BINDER)
