"""The lock against accidental edits. It is no security: anyone may lift it."""

from collections.abc import Sequence

from app.company.changes import Change, Lock, Record, Revert, StartAfresh, set_up
from app.system.errors import InputError

NO_SECURITY = "The lock only prevents accidents. It is no security: anyone can unlock it."


def is_locked(published: Sequence[Record]) -> bool:
    return bool(set_up(published).each(Lock))


def check_unlocked(published: Sequence[Record], changes: Sequence[Change]) -> None:
    """A locked laptop still takes the next shared set-up, and takes back what it has drafted."""
    first = changes[0] if changes else None
    is_drafted = isinstance(first, Revert) and first.number > len(published)
    if not (isinstance(first, (Lock, StartAfresh)) or is_drafted) and is_locked(published):
        raise InputError(
            "The set-up is locked against accidental edits. Unlock it on the Company screen, "
            "or with `fleetrate company unlock`"
        )
