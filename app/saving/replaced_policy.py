"""What a policy's file would lose if another quote were saved over it."""

from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec import Struct

from app.saving.outputs import present_bytes, refusal
from app.system.errors import FileError, os_cause
from app.system.files import decoded_or_guessed, write_atomically
from app.system.home import home_folder

_MOST_NAMED = 5


class _Change(Struct):
    on: str = ""
    changes: object = None


class _Policy(Struct):
    """Read loosely: a file that this release cannot rate may still hold someone's work."""

    insured: object = None
    mid_term_changes: list[_Change] | None = None
    cancellation: dict[str, object] | None = None
    ledger: msgspec.Raw = msgspec.Raw(b"null")
    as_quoted: msgspec.Raw = msgspec.Raw(b"null")

    @property
    def is_bound(self) -> bool:
        return bytes(self.ledger) != b"null"

    @property
    def entries(self) -> dict[bytes, str]:
        """Each one's name, by its content."""
        found: list[tuple[object, str]] = [
            (each, f"the change on {each.on}") for each in self.mid_term_changes or ()
        ]
        if self.cancellation:
            found.append((self.cancellation, f"the cancellation on {self.cancellation.get('on')}"))
        return {msgspec.json.encode(entry, order="sorted"): name for entry, name in found}


def _policy(data: bytes, path: Path) -> _Policy:
    with suppress(FileError, msgspec.MsgspecError, ValueError, RecursionError):
        return msgspec.json.decode(decoded_or_guessed(data, path)[0], type=_Policy)
    return _Policy()


def _lost(old: _Policy, new: _Policy) -> str:
    kept = new.entries
    names = [name for entry, name in old.entries.items() if entry not in kept]
    is_other = old.insured != new.insured
    if old.is_bound and (is_other or not new.is_bound):
        names.insert(0, "the premiums that it was bound at")
    elif is_other and bytes(old.as_quoted) != b"null":
        names.insert(0, "the premiums that it was quoted at")
    more = len(names[_MOST_NAMED:])
    return ", ".join(names[:_MOST_NAMED]) + (f", and {more:,} more" if more else "")


def lost_entries(path: Path, data: bytes) -> str:
    """In words. Empty where saving `data` at `path` would lose none."""
    old = present_bytes(path)
    return _lost(_policy(old, path), _policy(data, path)) if old else ""


def make_way(path: Path, data: bytes) -> str:
    """For a command, which cannot ask. Returns a warning where a policy's entries will go.

    A later state of the same insured's policy is refused. Of any other, a copy is kept.
    """
    present = present_bytes(path)
    old, new = _policy(present, path), _policy(data, path)
    if not (lost := _lost(old, new)):
        return ""
    if old.insured == new.insured and len(old.entries) > len(new.entries):
        raise refusal(path, f"a later state of this policy, and would lose {lost}")
    copy = home_folder() / "replaced" / path.name
    try:
        copy.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(copy.parent, f"cannot be made ({os_cause(error)})") from error
    write_atomically(copy, present)
    return f"{path} no longer has {lost}. The file as it was is kept as {copy}"
