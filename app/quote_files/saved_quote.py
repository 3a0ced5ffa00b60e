"""Opens and saves a quote together with its premiums as quoted."""

from contextlib import suppress
from datetime import date
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from app.company.current import admit_manuals, current_library, libraries_on
from app.company.written_rates import library_with
from app.quote_files.as_quoted import DamagedRecordError, about, differs, record_of, restored
from app.quote_files.quote_reader import MOST_BYTES, parse_document, quote_of
from app.quote_files.quote_writer import openable_bytes
from app.system.errors import FileError
from app.system.files import read_text, write_atomically
from engine.lines.result import AsQuoted, QuoteResult
from engine.manuals.library import Library, shipped_library
from engine.manuals.manual import ManualEntry
from engine.plans import PLANS
from engine.premiums.kept import moved_onto, rates_alike, stepped_fields
from engine.premiums.rating import policy_and_count, rate_quote
from engine.progress import Progress, unwatched
from engine.quotes.quote import Quote
from engine.quotes.states import manuals_named
from engine.set_up.rates_id import has_its_rates, rates_id


class _NamedManual(Struct, frozen=True):
    id: str
    title: str
    state: str
    plan: str


class _Total(Struct, frozen=True):
    total: int


class SavedQuote(Struct, frozen=True):
    path: Path
    quote: Quote
    record: object = None
    total: int | None = None  # as it was bound or last saved

    def as_quoted(self, now: QuoteResult) -> QuoteResult | None:
        """None if the file keeps no premiums for this quote."""
        if now.quote.ledger:
            return _as_bound(now, self.path)
        try:
            if isinstance(self.record, dict) and self.record.keys() == {"about"}:
                return _on_its_rates(now, msgspec.convert(self.record["about"], AsQuoted))
            return None if self.record is None else restored(self.record, now)
        except (DamagedRecordError, msgspec.ValidationError) as error:
            raise FileError(self.path, "the saved premiums are damaged", "as_quoted") from error

    def rate(self, strict: bool = False, progress: Progress = unwatched) -> QuoteResult:
        return rate_quote(self.quote, strict=strict, library=current_library(), progress=progress)


def _as_bound(now: QuoteResult, path: Path) -> QuoteResult:
    from engine.terms.binding import AlteredError, as_bound

    try:
        return as_bound(now)
    except AlteredError as error:
        raise FileError(path, str(error).removesuffix("."), "ledger") from error


def _on_its_rates(now: QuoteResult, kept: AsQuoted) -> QuoteResult | None:
    library = library_with(kept.rates_id, now.quote)
    return replace(rate_quote(now.quote, library=library), as_quoted=kept) if library else None


def _without_premiums(text: str) -> str:
    """All but their total. They come last, and are slow to parse. Any doubt leaves them in."""
    try:
        *_, (name, raw) = msgspec.json.decode(text, type=dict[str, msgspec.Raw]).items()
    except (msgspec.MsgspecError, ValueError, RecursionError):
        return text
    body, record = text.rstrip().removesuffix("}").rstrip(), bytes(raw).decode()
    is_last = name == "as_quoted" and body.endswith(record)
    if not is_last:
        return text
    try:
        total = msgspec.json.encode(msgspec.json.decode(raw, type=_Total)).decode()
    except (msgspec.MsgspecError, RecursionError):
        total = "null"
    return f"{body.removesuffix(record)}{total}}}"


def read_saved(path: Path, with_premiums: bool = True) -> SavedQuote:
    text = read_text(path, MOST_BYTES)
    document = parse_document(text if with_premiums else _without_premiums(text), path)
    try:
        named = msgspec.convert(document.get("company_manuals") or [], list[_NamedManual])
    except msgspec.ValidationError as error:
        raise FileError(path, str(error), "company_manuals") from error
    admit_manuals(ManualEntry(m.id, m.title, m.state, m.plan, ()) for m in named if m.plan in PLANS)
    quote, record = quote_of(document, path, current_library()), document.get("as_quoted")
    total = record.get("total") if isinstance(record, dict) else None
    total = quote.ledger.total if quote.ledger else total if type(total) is int else None
    return SavedQuote(path, quote, record if with_premiums else None, total)


def without_strictness(result: QuoteResult) -> QuoteResult:
    if not result.policy.strict:
        return result
    return rate_quote(result.quote, library=result.policy.library)


def is_outdated(kept: QuoteResult, now: QuoteResult) -> bool:
    """Saved premiums are never strict ones, so strict mode alone is no difference."""
    return differs(kept, without_strictness(now))


def beside_quote(result: QuoteResult, with_premiums: bool = True) -> dict[str, object]:
    """What lets the quote open, as it was quoted, on any laptop."""
    quote, manuals = result.quote, result.policy.library.by_id
    named = manuals_named(quote) + (manuals_named(quote.expiring.policy) if quote.expiring else [])
    own = [name for name in dict.fromkeys(named) if name not in shipped_library().by_id]
    entries = [manuals[name].entry for name in own if name in manuals]
    beside: dict[str, object] = {}
    if entries:
        beside["company_manuals"] = [_NamedManual(e.id, e.title, e.state, e.plan) for e in entries]
    if with_premiums and not quote.ledger:
        beside["as_quoted"] = record_of(without_strictness(result), date.today())
    return beside


def rates_beside(result: QuoteResult) -> dict[str, object]:
    """For a recovery copy: it stays on this laptop, so it need only name the quote's rates."""
    named = {"as_quoted": {"about": about(result, date.today())}}
    return beside_quote(result, with_premiums=False) | ({} if result.quote.ledger else named)


def saved_bytes(path: Path, result: QuoteResult) -> bytes:
    return openable_bytes(path, result.quote, beside_quote(result))


def as_written(result: QuoteResult) -> QuoteResult:
    """A bound policy, or a quote that is held as quoted, on the rates that it was written on.

    Those price its mid-term changes. Where this laptop lacks them, it is returned as it is.
    """
    quote = result.quote
    kept = quote.ledger.about if quote.ledger else result.as_quoted
    if kept is None:
        return result
    library = library_with(kept.rates_id, quote) if kept.rates_id else _library_giving(result, kept)
    if library is None:
        return result
    if quote.ledger:
        named = replace(kept, rates_id=rates_id(library, quote))
        quote = (
            quote if named == kept else replace(quote, ledger=replace(quote.ledger, about=named))
        )
        return rate_quote(quote, library=library, previous=result)
    then = rate_quote(quote, library=library)
    if not differs(result, then):
        return then
    # The same rates under a release that corrected something: the quoted premiums stand.
    policy = policy_and_count(quote, False, library)[0]
    policy = replace(policy, modifications=kept.modifications)
    return replace(result, policy=replace(policy, fleet_size=result.policy.fleet_size))


def held(kept: QuoteResult | None, now: QuoteResult) -> QuoteResult | None:
    """The quote of `now` as it is bound, or on the rates of `kept`, wherever undo has taken it.

    Its policy has those rates if this laptop does, so that what-ifs are priced on them too.
    """
    from engine.terms.binding import AlteredError, as_bound

    quote = now.quote
    is_same = kept and (quote.ledger is None or kept.quote.ledger is quote.ledger)
    if kept and is_same and rates_alike(kept.quote, quote, stepped_fields(kept)):
        return _on_written_rates(moved_onto(kept, quote))
    if quote.ledger:
        with suppress(AlteredError):
            return _on_written_rates(as_bound(now))
    elif kept:
        then = rate_quote(quote, library=kept.policy.library)
        return replace(then, as_quoted=about(then, about(kept, date.today()).saved))
    return None


def _on_written_rates(kept: QuoteResult) -> QuoteResult:
    if has_its_rates(kept) or not kept.as_quoted:
        return kept
    written = as_written(kept)
    if written is kept:
        return kept
    named = replace(kept.as_quoted, rates_id=rates_id(written.policy.library, kept.quote))
    return replace(kept, policy=written.policy, as_quoted=named)


def written_rates_id(result: QuoteResult) -> str:
    written = as_written(result)
    kept = written.quote.ledger.about if written.quote.ledger else about(written, date.today())
    return kept.rates_id


def _library_giving(result: QuoteResult, kept: AsQuoted) -> Library | None:
    """Format 1 does not name its rates: they are those of that day that give its premiums."""
    if result.quote.ledger:
        from engine.terms.binding import as_bound

        result = as_bound(result)
    for library in libraries_on(kept.saved):
        has_manual = result.quote.manual in library.by_id
        if has_manual and not differs(result, rate_quote(result.quote, library=library)):
            return library
    return None


def save_quote(path: Path, result: QuoteResult) -> None:
    write_atomically(path, saved_bytes(path, result))
