"""A mid-term change or a scenario that was still being made, kept beside a recovery copy."""

from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from app.quote_files.quote_reader import MOST_BYTES, parse_quote
from app.quote_files.quote_writer import quote_bytes
from app.system.errors import FileError
from app.system.files import read_bytes, write_atomically
from engine.quotes.quote import Quote

# No editor changes these, and they may name vehicles that it has removed.
_NOT_EDITED = (
    *("scenarios", "mid_term_changes", "cancellation", "ledger"),
    *("written_fleet_size", "written_modifications"),
)


class Unfinished(Struct, frozen=True):
    subject: str  # "change", "correction" or "scenario"
    at: int | None  # the place of a scenario that is not new
    entries: tuple[str | bool, ...]  # of the editor's own fields, such as the date
    quote: str
    # As the editor opened. One that opens later makes up others, in the same order.
    keys: tuple[str | None, ...]
    extra_ids: tuple[str, ...]


def unfinished(
    subject: str, at: int | None, entries: tuple[str | bool, ...], start: Quote, edited: Quote
) -> Unfinished:
    text = quote_bytes(_with_unedited(edited, Quote())).decode()
    keys, ids = (v.key for v in start.vehicles), (extra.id for extra in start.extras)
    return Unfinished(subject, at, entries, text, tuple(keys), tuple(ids))


def resumed(work: Unfinished, start: Quote, source: Path) -> Quote:
    """The edited quote, for an editor that has opened on `start`."""
    if (len(work.keys), len(work.extra_ids)) != (len(start.vehicles), len(start.extras)):
        raise FileError(source, "was made for another schedule")
    edited = parse_quote(work.quote, source)
    keys = dict(zip(work.keys, (v.key for v in start.vehicles), strict=True))
    ids = dict(zip(work.extra_ids, (extra.id for extra in start.extras), strict=True))
    return replace(
        _with_unedited(edited, start),
        vehicles=tuple(replace(v, key=keys.get(v.key, v.key)) for v in edited.vehicles),
        extras=tuple(replace(each, id=ids.get(each.id, each.id)) for each in edited.extras),
    )


def write_unfinished(path: Path, work: Unfinished) -> None:
    write_atomically(path, msgspec.json.encode(work))


def read_unfinished(path: Path) -> Unfinished:
    try:
        return msgspec.json.decode(read_bytes(path, 2 * MOST_BYTES), type=Unfinished)
    except (msgspec.DecodeError, UnicodeError) as error:
        raise FileError(path, "is damaged") from error


def _with_unedited(quote: Quote, source: Quote) -> Quote:
    return replace(quote, **{name: getattr(source, name) for name in _NOT_EDITED})
