"""The head of the proposal: who it is for and when, the premium, and what that leaves out."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest

from app.documents.blocks import Block, Cell, Column, Grid, Row, Text
from app.documents.proposal_parts.offer import NOT_AN_OFFER, TO_BE_QUOTED, Offer, standing_of
from app.documents.quote_blocks import insured_name, term_words
from app.words.wording import dollars, us_date
from engine.extras.scope import states_left_out
from engine.lines.by_state import is_several, state_results
from engine.lines.notices import named_few, plural
from engine.lines.result import QuoteResult, Status
from engine.quotes.coverage import AUDIT_BASES, Coverage
from engine.quotes.quote import Quote

_INDICATION = "This is an indication: the premiums may change before we make a firm offer."
_NO_PREMIUMS = f"{NOT_AN_OFFER}: the figures here are not premiums."
_SUBJECT_TO_AUDIT = (
    "The premium is subject to audit. What is marked Included is paid for by the advance premium, "
    "which the audit replaces with the rate on the actual {} of the term."
)
_MOST_NAMED = 8


def one_line(text: str) -> str:
    return ", ".join(filter(None, (line.strip(" ,") for line in text.splitlines())))


def garaged_in(result: QuoteResult) -> str:
    states = state_results(result)
    places = (
        (state.policy.manual.entry.state, state.quote.territory)
        for state in [each for each in states if each.vehicles] or states[:1]
    )
    return "; ".join(f"{name}, rating territory {at}" if at else name for name, at in places)


def parties(offer: Offer) -> Grid:
    result, account = offer.result, offer.account
    who = {
        "Insured": insured_name(result),
        "Address": one_line(account.address or ""),
        "Broker": account.broker,
        "Underwriter": account.underwriter,
        "Garaged in": garaged_in(result),
    }
    is_open = offer.has_premiums and not offer.standing
    when = {
        "Policy term": term_words(result.quote) or "To be agreed",
        "Quote number": account.number,
        "Date quoted": account.quoted_on and us_date(account.quoted_on),
        "Valid until": is_open and account.valid_until and us_date(account.valid_until),
        "Vehicles": result.vehicles and f"{len(result.vehicles):,}",
    }
    sides = (
        [[Cell(name, "muted"), Cell(str(said))] for name, said in side.items() if said]
        for side in (who, when)
    )
    pairs = zip_longest(*sides, fillvalue=[Cell(), Cell()])
    return Grid([Column()] * 4, [Row([*left, *right]) for left, right in pairs], labels=4)


def total_name(offer: Offer) -> str:
    return "Total premium" if offer.has_premiums else "Total (not a premium)"


def unpriced(result: QuoteResult) -> Iterator[str]:
    units = defaultdict(list)
    for found in result.vehicles:
        for line in found.lines if found.referred else ():
            if line.premium is None:
                units[line.coverage].append(found.vehicle.id[:20])
    for coverage in Coverage:
        if ids := units.get(coverage):
            some = f"{plural('unit', len(ids))} {named_few(ids, _MOST_NAMED)}"
            is_all = not result.by_coverage[coverage].priced and len(ids) > 1
            yield f"{coverage.label} ({f'all {len(ids):,} units' if is_all else some})"
    yield from dict.fromkeys(x.name for x in result.extras if x.line.premium is None)


def exclusions(result: QuoteResult) -> list[str]:
    """What each state's premiums do not include."""
    said = (
        f"{manual.entry.state}: " * is_several(result) + caveat.text
        for manual in result.policy.manuals
        for caveat in manual.caveats
    )
    return [text for text in dict.fromkeys(said) if "not included" in text]


def exclusions_by_state(result: QuoteResult) -> list[str]:
    return [
        f"{name} is not included for the vehicles in {' or '.join(states)}."
        for name, states in states_left_out(result).items()
    ]


def standing_words(quote: Quote) -> str:
    """Empty for a quote that is still to be accepted."""
    if quote.cancellation:
        return f"This policy was cancelled on {us_date(quote.cancellation.on)}."
    return "This policy is already bound." * bool(standing_of(quote))


def _cautions(offer: Offer) -> Iterator[str]:
    result = offer.result
    if offer.standing:
        yield f"{standing_words(result.quote)} This is a record of its proposal, and no new offer."
    if not offer.has_premiums:
        yield _NO_PREMIUMS
    elif offer.is_indication:
        yield "Its premiums are an indication." if offer.standing else _INDICATION
    yield from exclusions(result)
    yield from exclusions_by_state(result)
    if result.policy.has_advance and result.quote.audit:
        yield _SUBJECT_TO_AUDIT.format(AUDIT_BASES[result.quote.audit.basis].lower())
    if result.quote.mid_term_changes or result.quote.cancellation:
        yield "These are the terms at inception, without what has changed since."


def premium(offer: Offer) -> list[Block]:
    result = offer.result
    amount = dollars(result.total) if result.subtotal.priced else TO_BE_QUOTED.lower()
    blocks: list[Block] = [Text(f"{total_name(offer)} {amount}", "lead")]
    if left_out := "; ".join(unpriced(result)):
        said = f"Not yet priced, and not in the total: {left_out}."
        blocks.append(Text(said, tone=Status.REFERRED))
    return [*blocks, *map(Text, _cautions(offer))]
