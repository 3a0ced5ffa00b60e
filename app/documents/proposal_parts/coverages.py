"""The coverages with their symbols, limits and deductibles, and the additional coverages."""

import re
from collections import defaultdict

from app.documents.blocks import Block, Cell, Column, Grid, Row, Text
from app.documents.proposal_parts.cover import total_name
from app.documents.proposal_parts.offer import Offer, amount_cell, lines_cell
from app.words import wording
from engine.extras.catalog import EXTRAS
from engine.extras.covered_autos import symbols_of
from engine.extras.dealers import ABUSE_ENDORSEMENTS, EMPLOYEE_BENEFITS, EXTENDED_REPORTING
from engine.extras.implied import is_implied
from engine.lines.notices import named_few, plural
from engine.lines.result import ExtraResult, QuoteResult
from engine.manuals.company import PHYSICAL_DAMAGE
from engine.plans.policy import DEALER_LIABILITY
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Coverages
from engine.quotes.symbols import SYMBOLS

LEFT_OUT = f"{wording.PARTIAL} Leaves out what is not yet priced"
_BELOW = "See additional coverages"
_AGGREGATE_TIMES = 3  # the note on each territory page of the loss costs
_MOST_EXCEPTIONS = 2
_OWN_LIMITS = (*ABUSE_ENDORSEMENTS, EMPLOYEE_BENEFITS, EXTENDED_REPORTING)
_LIMITS = {
    Coverage.LIABILITY: "liability_limit",
    Coverage.MEDICAL_PAYMENTS: "medical_payments",
    Coverage.UNINSURED_MOTORISTS: "uninsured_motorists",
}


def capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def units_by_terms(result: QuoteResult, coverage: Coverage) -> dict[str, list[str]]:
    """The commonest terms come first."""
    units = defaultdict(list)
    for found in result.vehicles:
        if found.line(coverage):
            bought = result.quote.coverages_of(found.vehicle)
            units[wording.coverage_terms(coverage, bought)].append(found.vehicle.id[:20])
    return dict(sorted(units.items(), key=lambda pair: -len(pair[1])))


def _policy_terms(coverage: Coverage, bought: Coverages) -> str:
    is_open = coverage in _LIMITS and getattr(bought, _LIMITS[coverage]) is None
    return "limit to be agreed" if is_open else wording.coverage_terms(coverage, bought)


def _aggregate(bought: Coverages) -> list[str]:
    limit = wording.dollars((bought.liability_limit or 0) * _AGGREGATE_TIMES)
    return [f"other than auto: {limit} aggregate limit"] if bought.liability_limit else []


def terms_bought(result: QuoteResult, coverage: Coverage) -> str:
    first = next((extra.manual for extra in result.quote.extras), None)
    bought, units = result.quote.coverages_in(first), units_by_terms(result, coverage)
    if not units and coverage in PHYSICAL_DAMAGE:
        return _BELOW
    usual, *others = units or [_policy_terms(coverage, bought)]
    said = [f"{plural('unit', len(units[t]))} {named_few(units[t])}: {t}" for t in others]
    if len(said) > _MOST_EXCEPTIONS:
        said = [f"{sum(len(units[t]) for t in others):,} units differ, as listed under Vehicles"]
    has_dealer = any(extra.kind == DEALER_LIABILITY for extra in result.quote.extras)
    said += _aggregate(bought) if has_dealer and coverage is Coverage.LIABILITY else []
    return "; ".join([capital(usual), *said])


def _is_coverage(found: ExtraResult) -> bool:
    return not found.is_charge or is_implied(found)


def _amount(extras: list[ExtraResult]) -> Cell:
    return lines_cell([found.line for found in extras])


def _amount_column(offer: Offer) -> Column:
    return Column("Premium" if offer.has_premiums else "Figure", True)


def coverage_table(offer: Offer) -> list[Block]:
    result, symbols, rows = offer.result, symbols_of(offer.result), []
    for coverage, numbers in symbols.items():
        subtotal = result.by_coverage.get(coverage)
        count = f"{subtotal.priced + subtotal.referred:,}" if subtotal else ""
        texts = (
            coverage.label,
            ", ".join(map(str, numbers)),
            terms_bought(result, coverage),
            count,
        )
        amount = amount_cell(subtotal) if subtotal else Cell("Below", "muted")
        if subtotal and result.policy.has_advance:
            amount = lines_cell([x for found in result.vehicles if (x := found.line(coverage))])
        rows.append(Row([*map(Cell, texts), amount]))

    def add(name: str, terms: str, extras: list[ExtraResult]) -> None:
        rows.append(Row([Cell(name), Cell(), Cell(terms), Cell(), _amount(extras)]))

    if extras := [found for found in result.extras if _is_coverage(found)]:
        add(
            "Additional coverages",
            named_few([*dict.fromkeys(x.name for x in extras)]),
            extras,
        )
    for charge in (found for found in result.extras if not _is_coverage(found)):
        add(charge.name, charge.terms, [charge])
    rows.append(
        Row([Cell(total_name(offer)), *[Cell()] * 3, amount_cell(result.subtotal)], "total")
    )
    columns = [*map(Column, ("Coverage", "Symbols", "Limit and deductible")), Column("Units", True)]
    used = sorted({number for numbers in symbols.values() for number in numbers})
    key = [f"Symbols: {'; '.join(f'{n}, {SYMBOLS[n]}' for n in used)}"] if used else []
    key += [LEFT_OUT] if result.referred and result.subtotal.priced else []
    return [Grid([*columns, _amount_column(offer)], rows, "Coverages"), *key_line(key)]


def key_line(parts: list[str]) -> list[Block]:
    return [Text(f"{'. '.join(parts)}.", "note", "muted")] if parts else []


def without_class(found: ExtraResult) -> str:
    return re.sub(r"(^C|, c)lass \d+$", "", found.terms)


def _extra_terms(found: ExtraResult, bought: Coverages) -> str:
    """With the policy's limit where it takes that, and without its class code."""
    kind, described = found.extra.kind, EXTRAS.get(found.extra.kind)
    said = [without_class(found)]
    if described and described.rated_with is Coverage.LIABILITY and kind not in _OWN_LIMITS:
        said.insert(0, _policy_terms(Coverage.LIABILITY, bought))
        said[1:1] = _aggregate(bought) if kind == DEALER_LIABILITY else []
        said[-1] = said[-1][:1].lower() + said[-1][1:]
    return capital("; ".join(filter(None, said)))


def additional_coverages(offer: Offer) -> list[Block]:
    extras, bought = [*filter(_is_coverage, offer.result.extras)], offer.result.quote.coverages_in
    rows = [
        Row([Cell(x.name), Cell(_extra_terms(x, bought(x.extra.manual))), _amount([x])])
        for x in extras
    ]
    total = Row([Cell("Total"), Cell(), _amount(extras)], "total")
    columns = [Column("Coverage"), Column("Terms"), _amount_column(offer)]
    return [Grid(columns, [*rows, total], "Additional coverages")] if rows else []
