"""The states, where there are several: what goes by each, and its share of the premium."""

from app.documents.blocks import Block, Cell, Column, Grid, Row
from app.documents.proposal_parts.cover import total_name
from app.documents.proposal_parts.coverages import capital, units_by_terms
from app.documents.proposal_parts.offer import Offer, amount_cell
from engine.lines.by_state import astray, garaged_results, is_several, subtotal_of
from engine.lines.garaging import state_name
from engine.lines.result import QuoteResult
from engine.quotes.coverage import Coverage


def _uninsured_motorists(state: QuoteResult) -> str:
    terms = list(units_by_terms(state, Coverage.UNINSURED_MOTORISTS))
    if terms[1:]:
        return "As listed under Vehicles"
    if not terms and any(Coverage.UNINSURED_MOTORISTS in x.extra.kind for x in state.extras):
        return "See additional coverages"
    return capital(terms[0]) if terms else "Not covered"


def _row(state: QuoteResult) -> Row:
    has_no_fault = Coverage.PERSONAL_INJURY_PROTECTION in state.by_coverage
    texts = [state.policy.manual.entry.state, _uninsured_motorists(state)]
    texts += ["Covered" if has_no_fault else "–", f"{len(state.vehicles):,}"]
    return Row([*map(Cell, texts), amount_cell(state.subtotal)])


def state_table(offer: Offer) -> list[Block]:
    result = offer.result
    if not is_several(result):
        return []
    rows = [_row(state) for state in garaged_results(result) if state.vehicles or state.extras]
    for away in astray(result).values():
        name = state_name(away[0].vehicle.garaging_state or "")
        figures = Cell(f"{len(away):,}"), amount_cell(subtotal_of(away))
        rows.append(Row([Cell(name), Cell(), Cell(), *figures]))
    count = Cell(f"{len(result.vehicles):,}")
    total = [Cell(total_name(offer)), Cell(), Cell(), count, amount_cell(result.subtotal)]
    columns = [*map(Column, ("State", "Uninsured motorists", "No-fault")), Column("Units", True)]
    columns.append(Column("Premium" if offer.has_premiums else "Figure", True))
    return [Grid(columns, [*rows, Row(total, "total")], "States")]
