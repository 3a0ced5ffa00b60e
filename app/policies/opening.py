"""Opens a quote file for editing: rated now, and beside that as it was quoted."""

from contextlib import suppress
from pathlib import Path

from msgspec import Struct

from app.quote_files.saved_quote import is_outdated, read_saved
from app.system.errors import FileError
from engine.lines.result import QuoteResult
from engine.premiums.rating import rate_like
from engine.progress import Progress, unwatched


class Opened(Struct, frozen=True):
    now: QuoteResult
    as_quoted: QuoteResult | None = None  # only where it differs
    warning: str = ""


def open_quote(path: Path, strict: bool = False, progress: Progress = unwatched) -> Opened:
    saved = read_saved(path)
    now = saved.rate(strict, progress)
    try:
        kept = saved.as_quoted(now)
    except FileError as error:
        return Opened(now, warning=f"{error}. The quote has been rated afresh.")
    kept = kept if kept and is_outdated(kept, now) else None
    if saved.quote.mid_term_changes or saved.quote.cancellation:
        now = _with_entries_recorded(now, kept or now, progress)
    return Opened(now, kept)


def _with_entries_recorded(now: QuoteResult, seen: QuoteResult, progress: Progress) -> QuoteResult:
    """A file with entries and no ledger is a policy too. The Changes tab tells of any obstacle."""
    from app.policies.term_edits import recorded
    from engine.terms.term import TermError

    ledger, quote = now.quote.ledger, now.quote
    counts = (len(quote.mid_term_changes), bool(quote.cancellation))
    if ledger is None or (len(ledger.entries), bool(ledger.cancellation)) != counts:
        with suppress(TermError):
            return rate_like(now, recorded(seen, progress))
    return now
