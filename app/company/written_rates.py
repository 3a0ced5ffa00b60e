"""Finds the rates that a policy was written on, and carries them to a laptop that lacks them.

They are kept apart from the company's set-up, which stays as it is.
"""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from app.company.current import current_library, history, library_of, own_library
from app.system.errors import FileError, InputError
from app.system.files import write_atomically
from app.system.home import home_folder
from engine.manuals.library import Library
from engine.quotes.quote import Quote
from engine.set_up.rates_id import has_rates
from engine.working.fingerprint import fingerprint

if TYPE_CHECKING:
    from app.company.changes import SetUp

_found: dict[tuple[Path, str], Library] = {}


def _folder() -> Path:
    return home_folder() / "policy-rates"


def _file(wanted: str) -> Path:
    return _folder() / f"{wanted if wanted.isalnum() else fingerprint(wanted)}.fleetrate"


def _set_ups(wanted: str) -> Iterator["SetUp"]:
    """One that was loaded for these rates, each in the history from the last, and the sample."""
    from app.company.changes import set_up
    from app.company.sample_set_up import sample_set_up
    from app.company.sharing import read_shared

    with suppress(FileError):
        yield read_shared(_file(wanted))
    records = [] if own_library().company.problem else history()
    yield from (set_up(records[:count]) for count in range(len(records), -1, -1))
    yield sample_set_up()


def _set_up_with(wanted: str, quote: Quote) -> "SetUp | None":
    return next((s for s in _set_ups(wanted) if has_rates(library_of(s), wanted, quote)), None)


def library_with(wanted: str, quote: Quote) -> Library | None:
    place = (home_folder(), wanted)
    for known in (current_library(), _found.get(place)):
        if known and not known.company.problem and has_rates(known, wanted, quote):
            return known
    standing = _set_up_with(wanted, quote)
    if standing is None:
        return None
    _found[place] = library_of(standing)
    return _found[place]


def rates_bytes(wanted: str, quote: Quote) -> bytes:
    from app.company.sharing import set_up_bytes

    standing = _set_up_with(wanted, quote)
    if standing is None:
        raise InputError("The rates that this policy was written on are not on this computer.")
    if standing.updated is None:
        raise InputError("This policy is written on the shipped tables, which every laptop has.")
    return set_up_bytes(standing)


def load_rates(path: Path, wanted: str, quote: Quote) -> None:
    from app.company.sharing import read_shared, set_up_bytes

    standing = read_shared(path)
    if not has_rates(library_of(standing), wanted, quote):
        raise FileError(path, "does not have the rates that this policy was written on")
    with suppress(OSError):  # the write says why
        _folder().mkdir(parents=True, exist_ok=True)
    write_atomically(_file(wanted), set_up_bytes(standing))
