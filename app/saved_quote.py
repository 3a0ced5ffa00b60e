"""Opens and saves a quote together with its premiums as quoted."""

from datetime import date
from pathlib import Path

import msgspec
from msgspec import Struct

from app.as_quoted import DamagedRecordError, differs, record_of, restored
from app.company.current import admit_manuals, current_library, libraries_on
from app.errors import FileError
from app.files import read_text, write_atomically
from app.quote_reader import MOST_BYTES, parse_document, quote_of
from app.quote_writer import openable_bytes
from engine.library import shipped_library
from engine.manual import ManualEntry
from engine.plans import PLANS
from engine.progress import Progress, unwatched
from engine.quote import Quote, SetField
from engine.rating import rate_quote
from engine.result import QuoteResult


class _NamedManual(Struct, frozen=True):
    id: str
    title: str
    state: str
    plan: str


class SavedQuote(Struct, frozen=True):
    path: Path
    quote: Quote
    record: object = None

    def as_quoted(self, now: QuoteResult) -> QuoteResult | None:
        """None if the file keeps no premiums for this quote."""
        try:
            return None if self.record is None else restored(self.record, now)
        except DamagedRecordError as error:
            raise FileError(self.path, "the saved premiums are damaged", "as_quoted") from error

    def rate(self, strict: bool = False, progress: Progress = unwatched) -> QuoteResult:
        return rate_quote(self.quote, strict=strict, library=current_library(), progress=progress)


def _without_premiums(text: str) -> str:
    """They come last, and take most of the time to parse. Any doubt leaves them in."""
    try:
        *_, (name, raw) = msgspec.json.decode(text, type=dict[str, msgspec.Raw]).items()
    except (msgspec.MsgspecError, ValueError, RecursionError):
        return text
    body, record = text.rstrip().removesuffix("}").rstrip(), bytes(raw).decode()
    is_last = name == "as_quoted" and body.endswith(record)
    return f"{body.removesuffix(record)}null}}" if is_last else text


def read_saved(path: Path, with_premiums: bool = True) -> SavedQuote:
    text = read_text(path, MOST_BYTES)
    document = parse_document(text if with_premiums else _without_premiums(text), path)
    try:
        named = msgspec.convert(document.get("company_manuals") or [], list[_NamedManual])
    except msgspec.ValidationError as error:
        raise FileError(path, str(error), "company_manuals") from error
    admit_manuals(ManualEntry(m.id, m.title, m.state, m.plan, ()) for m in named if m.plan in PLANS)
    return SavedQuote(path, quote_of(document, path, current_library()), document.get("as_quoted"))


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
    changes = (change for scenario in quote.scenarios for change in scenario.changes)
    others = (str(c.value) for c in changes if isinstance(c, SetField) and c.field == "manual")
    own = [n for n in dict.fromkeys([quote.manual, *others]) if n not in shipped_library().by_id]
    entries = [manuals[name].entry for name in own if name in manuals]
    beside: dict[str, object] = {}
    if entries:
        beside["company_manuals"] = [_NamedManual(e.id, e.title, e.state, e.plan) for e in entries]
    if with_premiums:
        beside["as_quoted"] = record_of(without_strictness(result), date.today())
    return beside


def saved_bytes(path: Path, result: QuoteResult) -> bytes:
    return openable_bytes(path, result.quote, beside_quote(result))


def as_written(result: QuoteResult) -> QuoteResult:
    """A quote that is held as quoted, rated again on the tables that it was quoted on.

    Those price its mid-term changes. Where the history here lacks them, it is returned as it is.
    """
    for library in libraries_on(result.as_quoted.saved) if result.as_quoted else ():
        if result.quote.manual in library.by_id:
            then = rate_quote(result.quote, library=library)
            if not differs(result, then):
                return then
    return result


def save_quote(path: Path, result: QuoteResult) -> None:
    write_atomically(path, saved_bytes(path, result))
