"""The end of the proposal: its conditions, and the place to accept it."""

from collections.abc import Iterator

from app.documents.blocks import Block, Column, Grid, Row, Text, row_of
from app.documents.comparison_blocks import letter
from app.documents.proposal_parts.offer import TO_BE_QUOTED, Offer, is_unpriced
from app.documents.quote_blocks import term_words
from app.words.wording import dollars, us_date
from engine.extras.covered_autos import symbols_of
from engine.lines.by_state import is_several, state_results
from engine.lines.notices import lacks_uninsured_motorists
from engine.lines.result import QuoteResult
from engine.quotes.coverage import Coverage

USUAL_CLOSING = (
    "This is a summary, and the policy's own terms govern. It rests on the information that we "
    "were given, and a change in that may change the terms or the premium. No coverage is in "
    "force until we confirm it in writing."
)
_BOX = "[    ]"


def conditions(offer: Offer) -> list[Block]:
    wording = offer.company.wording
    listed = dict.fromkeys((*offer.account.conditions, *wording.conditions))
    closing = filter(str.strip, (wording.closing or USUAL_CLOSING).splitlines())
    numbered = (Text(f"{at}. {condition}") for at, condition in enumerate(listed, start=1))
    return [Text("Conditions", "heading"), *numbered, *map(Text, closing)]


def _uninsured_motorists(offer: Offer, result: QuoteResult) -> Iterator[Row]:
    """`result` is one state's."""
    rejected = offer.account.uninsured_motorists_rejected_on
    cover = "uninsured motorists coverage"
    cover += f" in {result.policy.manual.entry.state}" * is_several(offer.result)
    rule = result.policy.manual.state_rules.uninsured_motorists_reminder
    is_lacking = lacks_uninsured_motorists(result)
    if rejected and is_lacking:
        yield row_of(f"The insured rejected {cover} on {us_date(rejected)}.")
    elif (rule or is_several(offer.result)) and Coverage.LIABILITY in symbols_of(result):
        yield row_of(f"{rule or f'{cover[0].upper()}{cover[1:]}.'} Choose one:")
        if is_lacking:
            wanted = f"Quote {cover} on every auto, at a limit of $____________"
            yield row_of(f"{_BOX}  {wanted}. It is not in the premium above.")
        else:
            yield row_of(f"{_BOX}  I accept {cover} as it is shown.")
        where = " where it is not shown" * (Coverage.UNINSURED_MOTORISTS in result.by_coverage)
        yield row_of(f"{_BOX}  I reject {cover}{where * is_lacking}.")


def _price(result: QuoteResult) -> str:
    if not result.subtotal.priced:
        return TO_BE_QUOTED.lower()
    return dollars(result.total) + " and what is not yet priced" * (not result.complete)


def _request(offer: Offer) -> Iterator[Row]:
    """It has the premium, as it may be alone on its page."""
    result, term = offer.result, term_words(offer.result.quote)
    is_firm = all(each.complete for each in offer.results) and not offer.is_indication
    asked = "Please bind coverage" if is_firm else "Please confirm the premium, and bind coverage"
    asked += f" on these terms{f' from {term}' if term else ''}"
    if not offer.options:
        price = _price(result)
        yield row_of(f"{asked}, at {price}." if is_firm else f"{asked}. Premium shown: {price}.")
        return
    yield row_of(f"{asked}. Choose one:")
    yield row_of(f"{_BOX}  Quote: {_price(result)}")
    for at, option in enumerate(offer.options):
        price = TO_BE_QUOTED.lower() if is_unpriced(option) else _price(option.result)
        yield row_of(f"{_BOX}  Option {letter(at)}: {price}")


def acceptance(offer: Offer) -> list[Block]:
    """Figures that are not premiums, or are invented, cannot be accepted, and nor can a policy."""
    if not offer.has_premiums or offer.result.is_invented or offer.standing:
        return []
    states = state_results(offer.result)
    rows = [
        *_request(offer),
        *(row for state in states for row in _uninsured_motorists(offer, state)),
        row_of("Signed for the insured", "Name and title", "Date", kind="write_in"),
        row_of("Signed for the company", "Name and title", "Date", kind="write_in"),
    ]
    return [Grid([Column()] * 3, rows, "Acceptance", keeps_together=True)]
