"""What a draft would do to one quote, in a sentence."""

from collections import Counter
from datetime import date

from app.company.current import published_library
from app.words.wording import dollars, us_date
from engine.lines.result import QuoteResult, Status
from engine.manuals.library import Library
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Quote


def _standing(result: QuoteResult, with_basis: bool) -> str:
    counts = Counter(line.status for line in result.lines)
    unrated = [f"{counts[s]:,} {s}" for s in (Status.REFERRED, Status.INDICATIVE) if counts[s]]
    basis = f" of {result.basis}" if with_basis else ""
    return f"{dollars(result.total)}{basis} ({', '.join(unrated) or 'fully rated'})"


def quote_effect(quote: Quote, draft: Library, start: date | None = None) -> str:
    """Empty for a quote with nothing on it. `start` is the draft's first date."""
    if not (quote.vehicles or quote.extras):
        return ""
    before, after = (rate_quote(quote, library=each) for each in (published_library(), draft))
    was, will_be = (_standing(each, before.basis != after.basis) for each in (before, after))
    if quote.ledger:
        return f"The open policy keeps its rates. Rated afresh: {was} now, {will_be} in the draft."
    if was == will_be and start and quote.effective and quote.effective < start:
        return f"The open quote stays at {was}. It is effective before {us_date(start)}."
    if was == will_be:
        return f"The open quote stays at {was}."
    return f"The open quote would go from {was} to {will_be}."
