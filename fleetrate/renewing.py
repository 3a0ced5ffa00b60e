"""Renews a policy, as `fleetrate renew` does."""

from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from app.commands.arguments import checked_quote, manual_named
from app.renewals.renewing import as_saved, compared, renewed
from app.system.errors import InputError
from engine.quotes.quote import Quote
from engine.terms.account import TermError
from fleetrate.quoting import File, rate


class Renewed(NamedTuple):
    """The figures cover the lines that both years price. The last two need the expiring rates."""

    quote: Quote
    expiring: int
    renewal: int
    steps: dict[str, int] | None
    rate_change: Decimal | None


def renew(policy: Quote | File, *, manual: str | None = None) -> Renewed:
    """Next year's quote, and why its premium changes."""
    seen = rate(policy) if isinstance(policy, Quote) else as_saved(checked_quote(Path(policy)))
    try:
        quote = renewed(seen, manual and manual_named(manual, None).id)
    except TermError as error:
        raise InputError(str(error)) from error
    found = compared(rate(quote))
    steps, overall = found.steps, found.pairing.overall
    explained = (steps.amounts, steps.rate_change.fraction) if steps else (None, None)
    return Renewed(quote, overall.before, overall.after, *explained)
