"""The covered auto symbols of each coverage: the account's own, or those that its lines bring."""

from collections import defaultdict
from collections.abc import Iterator

from engine.extras import dealers, uninsured
from engine.lines.result import QuoteResult
from engine.plans.policy import DEALER_LIABILITY
from engine.quotes.account_details import Symbols
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Extra, Quote, folded

SCHEDULED, HIRED, NON_OWNED = 7, 8, 9
DEALERS_OFFSET = 20  # a dealer's 21 to 29 mean what 1 to 9 do
_LIABILITY = (Coverage.LIABILITY,)
_NO_FAULT = (Coverage.PROPERTY_PROTECTION, Coverage.PERSONAL_INJURY_PROTECTION)
# By additional coverage, its symbol and the coverages that it is for. With none, its peril says.
_BROUGHT: dict[str, tuple[int, tuple[Coverage, ...]]] = {
    "hired_auto_liability": (HIRED, _LIABILITY),
    "truckers_cost_of_hire": (HIRED, _LIABILITY),
    "non_ownership": (NON_OWNED, _LIABILITY),
    "volunteers": (NON_OWNED, _LIABILITY),
    "volunteer_donors": (NON_OWNED, _LIABILITY),
    "hired_auto_damage": (HIRED, ()),
    # Autos that are counted and not listed, which the policy will have to describe.
    **dict.fromkeys(
        ("antique_liability", "motorcycle_liability", "snowmobile_liability"),
        (SCHEDULED, _LIABILITY),
    ),
    DEALER_LIABILITY: (21, _LIABILITY),
    dealers.MEDICAL_PAYMENTS: (22, (Coverage.MEDICAL_PAYMENTS,)),
    "dealer_damage": (31, ()),
}


def is_dealer(quote: Quote) -> bool:
    """Whether it is written on the auto dealers coverage form."""
    return any(extra.kind in (DEALER_LIABILITY, "dealer_damage") for extra in quote.extras)


def _by_peril(extra: Extra) -> tuple[Coverage, ...]:
    is_collision = folded(str(extra.fields.get("peril"))) == "collision"
    return (Coverage.COLLISION if is_collision else Coverage.OTHER_THAN_COLLISION,)


def _brought(result: QuoteResult) -> Iterator[tuple[Coverage, int]]:
    yield from ((coverage, SCHEDULED) for coverage in result.by_coverage)
    for extra in (found.extra for found in result.extras):
        if extra.kind in _BROUGHT:
            symbol, coverages = _BROUGHT[extra.kind]
            yield from ((coverage, symbol) for coverage in coverages or _by_peril(extra))
        if extra.kind == DEALER_LIABILITY and result.policy.of(extra.manual).manual.entry.no_fault:
            yield from ((coverage, 25) for coverage in _NO_FAULT)
        if extra.kind == uninsured.PLATES and is_dealer(result.quote):
            yield Coverage.UNINSURED_MOTORISTS, 22


def following_symbols(result: QuoteResult) -> dict[Coverage, Symbols]:
    """Those that promise no more than the lines that are bought."""
    offset, found = DEALERS_OFFSET * is_dealer(result.quote), defaultdict(set)
    for coverage, symbol in _brought(result):
        found[coverage].add(symbol + offset if symbol < DEALERS_OFFSET else symbol)
    return {c: (21,) if 21 in found[c] else tuple(sorted(found[c])) for c in Coverage if found[c]}


def symbols_of(result: QuoteResult) -> dict[Coverage, Symbols]:
    """Only a coverage that is bought has any."""
    chosen = dict(result.quote.account.symbols)
    return {c: chosen.get(c, usual) for c, usual in following_symbols(result).items()}
