"""The five steps from an expiring premium to its renewal's, and the rate change."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from engine.extras.charges import MINIMUM_PREMIUM
from engine.lines.result import QuoteResult
from engine.manuals.library import Library
from engine.premiums.judgments import stamped
from engine.premiums.rating import rate_quote
from engine.progress import Progress, stretch, unwatched
from engine.quotes.merits import SIDES
from engine.quotes.quote import Quote
from engine.renewals.stages import stages
from engine.terms.change_pricing import KeyedLines
from engine.what_ifs.comparison import EXTRAS, Pairing, premiums_of
from engine.working.expression import ratio
from engine.working.ledger import LineKey

STEPS = ("age", "exposure", "terms", "rates", "modifications")
_AT_EXPIRING_RATES = STEPS[:3]
_BALANCE = f"{MINIMUM_PREMIUM} "  # leads the key of a balance to minimum premium

_Premiums = dict[LineKey, int | None]


class RateChange(Struct, frozen=True):
    """The last two steps, and the premium after the first three."""

    amount: int = 0
    base: int = 0

    @property
    def fraction(self) -> Decimal | None:
        return ratio(self.amount, self.base) if self.base else None


def book_rate_change(changes: Iterable[RateChange]) -> RateChange:
    each = list(changes)
    return RateChange(sum(c.amount for c in each), sum(c.base for c in each))


class Steps(Struct, frozen=True):
    """They cover the lines that neither end refers, and add up to the change in those.

    `unmeasured` counts the lines among them that the expiring rates cannot price as renewed.
    """

    amounts: dict[str, int]
    rate_change: RateChange
    unmeasured: int


def _premiums(sides: Sequence[tuple[QuoteResult, Sequence[int]]]) -> list[_Premiums]:
    """A balance to minimum premium that a referred line hides is not known, so it is no saving."""
    found = [premiums_of(*side) for side in sides]
    balances = [{k for k in x if k[0] == EXTRAS and k[1].startswith(_BALANCE)} for x in found]
    at_the_ends, anywhere = balances[0] | balances[-1], set().union(*balances)
    for at, side in enumerate(sides if anywhere else ()):
        hidden = {(EXTRAS, _BALANCE + name) for name in KeyedLines(*side).hidden_minimums()}
        known = anywhere if 0 < at < len(sides) - 1 else at_the_ends
        found[at] = dict.fromkeys(hidden & known) | found[at]
    return found


def paired(expiring: QuoteResult, renewal: QuoteResult, origins: Sequence[int]) -> Pairing:
    before, after = _premiums([(expiring, range(len(expiring.vehicles))), (renewal, origins)])
    return Pairing(expiring, renewal, origins, (before, after))


def steps_between(
    pairing: Pairing,
    expiring_rates: Library,
    renewal_rates: Library | None,
    progress: Progress = unwatched,
) -> Steps | None:
    """None if the renewal's own rates are lacking, and its modifications are not the expiring."""
    expiring, renewal, origins = pairing.base, pairing.result, tuple(pairing.vehicles)
    old, new = (
        stamped(expiring.quote, expiring_rates),
        stamped(renewal.quote, renewal.policy.library),
    )
    changes_state = expiring.policy.manual.entry.state != renewal.policy.manual.entry.state
    editions = _editions(expiring, renewal)
    quotes, as_listed = stages(old, new, origins, changes_state, editions), range(len(old.vehicles))
    sides: list[tuple[QuoteResult, Sequence[int]]] = [(expiring, as_listed)]
    for at, quote in enumerate((old, *(quotes[name] for name in _AT_EXPIRING_RATES))):
        rated = rate_quote(
            quote,
            library=expiring_rates,
            previous=sides[-1][0] if at else None,
            progress=stretch(progress, at * 20, at * 20 + 20),
            rates_on=old.effective,
        )
        sides.append((rated, as_listed if at < 2 else origins))
    if _but_merits(quotes["rates"]) == _but_merits(new) and _factors(expiring) == _factors(renewal):
        unmodified = renewal
    elif renewal_rates:
        last = stretch(progress, 80, 100)
        unmodified = rate_quote(quotes["rates"], library=renewal_rates, progress=last)
    else:
        return None
    return _steps(_premiums([*sides, (unmodified, origins), (renewal, origins)]))


def _editions(expiring: QuoteResult, renewal: QuoteResult) -> dict[str, str]:
    before = {manual.entry.state: manual.id for manual in reversed(expiring.policy.manuals)}
    had = {manual.id for manual in expiring.policy.manuals}
    new = (manual for manual in renewal.policy.manuals[1:] if manual.id not in had)
    return {each.id: before[each.entry.state] for each in new if each.entry.state in before}


def _but_merits(quote: Quote) -> Quote:
    return replace(quote, experience=None, schedule=(), written_modifications=None)


def _factors(result: QuoteResult) -> list[list[Decimal | None]]:
    return [[term.value for term in result.policy.modifications.terms(side)] for side in SIDES]


def _steps(premiums: Sequence[_Premiums]) -> Steps:
    """A line that is referred part of the way makes its whole move in the step that refers it.

    So a vehicle or a limit that the expiring rates cannot price never passes for a rate change.
    """
    sums, unmeasured = [0] * len(premiums), 0
    for key in set().union(*premiums):
        path = [each.get(key, 0) for each in premiums]
        if path[0] is not None and (standing := path[-1]) is not None:
            unmeasured += path[-3] is None
            for at, premium in reversed(list(enumerate(path))):
                standing = standing if premium is None else premium
                sums[at] += standing
    written, *levels = sums
    amounts = {name: levels[at + 1] - levels[at] for at, name in enumerate(STEPS)}
    # Where a later release corrects what the same rates give, that is a change of price too.
    amounts["rates"] += levels[0] - written
    base = written + sum(amounts[name] for name in _AT_EXPIRING_RATES)
    return Steps(amounts, RateChange(levels[-1] - base, base), unmeasured)
