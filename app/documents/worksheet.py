"""The rating worksheet: every figure of every line, with its source."""

from collections.abc import Callable
from functools import partial

from app.documents import quote_blocks
from app.documents.blocks import Block, Cell, Column, Grid, Row, Section, Text, row_of
from app.documents.long_sections import blocks_around
from app.documents.merit_blocks import merit_blocks
from app.words import wording
from engine.checks.catalog import checks_of
from engine.lines.by_state import is_several
from engine.lines.notices import named_few, plural
from engine.lines.result import Line, QuoteResult, Status, VehicleResult
from engine.manuals.table import COMPANY
from engine.progress import Progress, unwatched
from engine.quotes.coverage import Coverage
from engine.quotes.states import manual_id_of
from engine.working.expression import Figure, Origin
from engine.working.once import once_a_figure

_Step = Callable[[Figure], Row]
INTERNAL = "Internal: not for the broker"
STEP_COLUMNS = (Column("Step"), Column("Figure", True), Column("Source"), Column("Row · column"))


def _step(figure: Figure) -> Row:
    source, place = wording.source_and_place(figure)
    name, tone = figure.name, ""
    if figure.indicative:
        name, tone = f"{name} ({figure.origin})", Status.INDICATIVE
    elif figure.origin is Origin.JUDGMENT:
        tone = Status.JUDGMENT
    return Row([Cell(name, tone), Cell(f"{figure.value:,f}", tone), Cell(source), Cell(place)])


def line_rows(name: str, line: Line, terms: str = "", step: _Step = _step) -> list[Row]:
    amount, terms = wording.line_amount(line), terms[:1].upper() + terms[1:]
    if line.premium is None:
        heading = [Cell(name), Cell(amount, line.status), Cell(terms)]
        return [Row(heading, "strong"), row_of(line.reason or "", tone=line.status)]
    heading = [Cell(name), Cell(amount), Cell(line.status.capitalize(), line.status), Cell(terms)]
    return [Row(heading, "strong"), *map(step, line.figures), row_of(wording.working(line))]


def _vehicle(found: VehicleResult, result: QuoteResult, step: _Step) -> Grid:
    vehicle, rows = found.vehicle, []
    if found.vehicle_class:
        facts = [f"Class {found.class_code}: {found.vehicle_class.description}"]
        facts += [manual_id_of(result.quote, vehicle)] * is_several(result)
        facts += [price] if (price := wording.vehicle_price(vehicle)) else []
        facts += [f"VIN {vehicle.vin}"] if vehicle.vin else []
        rows.append(row_of(" · ".join(facts), tone="muted"))
    for line in found.lines:
        bought = result.quote.coverages_of(vehicle)
        coverage = Coverage(line.coverage)
        rows += line_rows(coverage.label, line, wording.coverage_terms(coverage, bought), step)
    total = quote_blocks.subtotal_cell(found.subtotal)
    remark = Cell(wording.left_out(found.referred), Status.REFERRED)
    rows.append(Row([Cell("Vehicle total"), total, remark], "total"))
    return Grid(STEP_COLUMNS, rows, f"Unit {vehicle.id[:60]}  {vehicle.description[:120]}".strip())


def _checks(result: QuoteResult) -> list[Grid]:
    rows = [row_of(named_few(c.vehicles, 60) or "Policy", c.message) for c in checks_of(result)]
    return [Grid([Column("Units"), Column("What to look at")], rows, "Checks")] if rows else []


def worksheet(result: QuoteResult, progress: Progress = unwatched) -> Section:
    lines = [line for line in result.lines if line.premium is not None]
    filings = {f.citation.filing for line in lines for f in line.figures if f.citation}
    filings.discard(COMPANY)
    multiplier = ("Multiplier", wording.multiplier_of(result) or "None")
    extras = [row for x in result.extras for row in line_rows(x.name, x.line, x.terms)]
    summary: list[Block] = [
        Text("Rating worksheet", "title"),
        quote_blocks.facts_grid([*quote_blocks.quote_facts(result), multiplier]),
        *quote_blocks.coverage_summary(result),
        *quote_blocks.state_summary(result),
        *_checks(result),
        *quote_blocks.notice_blocks(result),
        *(Text(note, "body", Status.INDICATIVE) for note in result.stand_ins),
        *quote_blocks.referred_lines(result),
        *merit_blocks(result),
    ]
    vehicle = partial(_vehicle, result=result, step=once_a_figure(_step))
    last: list[Block] = (
        [Grid(STEP_COLUMNS, extras, "Additional coverages and charges")] if extras else []
    )
    blocks = blocks_around(summary, result.vehicles, vehicle, last, progress)
    foot = "Each line is rounded once, half up"
    if filings:
        foot += f". Figures from ISO {plural('filing', len(filings))} {', '.join(sorted(filings))}"
    return quote_blocks.quote_section(result, f"{INTERNAL} · Rating worksheet", blocks, foot)
