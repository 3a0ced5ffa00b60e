"""Looks for a renewal's expiring policy, to tell if it has changed since it was renewed."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from app.accounts.policy_mark import PolicyMark, latest
from app.quote_files.quote_reader import MOST_BYTES
from app.quote_files.saved_quote import read_saved
from app.system.errors import FileError
from app.system.files import read_bytes
from app.system.settings import load_settings
from engine.quotes.quote import Quote


def changed_since(renewal: Quote, path: Path | None) -> str:
    """Empty for any other quote, and for a renewal that is bound or has no file yet."""
    if not (renewal.expiring and path) or renewal.ledger:
        return ""
    from app.accounts.reading import mark_of

    kept = mark_of(renewal.expiring.policy)

    def marks() -> Iterator[tuple[str, PolicyMark]]:
        for file in _files(kept, path):
            with suppress(FileError):
                yield file.name, mark_of(read_saved(file).quote)

    name, how = latest(kept, marks())
    if not how:
        return ""
    return f"The expiring policy ({name}) {how}, and this renewal does not show that." + (
        " Renew it again, or make the same change here." * ("cancelled" not in how)
    )


def _files(kept: PolicyMark, renewal: Path) -> Iterator[Path]:
    """Those that may be the policy: beside the renewal, among the recent, and in the accounts."""
    from app.accounts.index import Index

    listings = Index().listings
    found = {Path(each.path) for each in listings if each.mark and kept.is_of(each.mark)}
    yield from filter(Path.is_file, found)
    near = set(map(Path, load_settings().recent_files))
    with suppress(OSError):
        near |= {x for x in renewal.resolve().parent.iterdir() if x.suffix.lower() == ".json"}
    known = {Path(each.path) for each in listings if each.mark}
    for file in filter(Path.is_file, near - known):
        with suppress(FileError):
            data = read_bytes(file, MOST_BYTES)
            if str(kept.effective).encode() in data and _names(kept, data):
                yield file


def _names(kept: PolicyMark, data: bytes) -> bool:
    """A quick look that spares reading every other insured's file."""
    plain = data.lower().translate(None, bytes(c for c in range(128) if not chr(c).isalnum()))
    names = [name for name in (kept.insured, kept.number) if name]
    return any(not name.isascii() or name.encode() in plain for name in names)
