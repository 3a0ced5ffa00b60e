"""The manuals as this user's company has them now."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from app.company.sample import is_sample_loaded, refuse_under_sample
from app.system.errors import FileError, InputError
from app.system.files import file_version
from app.system.home import home_folder
from engine.manuals.company import Company
from engine.manuals.library import Library, shipped_library
from engine.manuals.manual import ManualEntry

if TYPE_CHECKING:
    from app.company.changes import Change, Record, SetUp
    from engine.set_up.company_tables import CompanyLibrary

_MOMENT_SECONDS = 1  # another window's write takes far less
_is_drafting = ContextVar("is_drafting", default=False)


class _Cache:
    def __init__(self) -> None:
        self.loaded: tuple[object, Library] = (None, shipped_library())
        # Each manual that an open quote may name, though the company lacks it or has reverted it.
        self.named: dict[str, ManualEntry] = {}
        self.is_damaged = False
        self.drafted: tuple[object, Library] = (None, shipped_library())
        self.sample: tuple[object, Library] = (None, shipped_library())

    @property
    def may_recover(self) -> bool:
        """A lock is lifted, or a folder opened, with no change to the file."""
        return bool(self.loaded[1].company.problem) and not self.is_damaged


_caches: dict[Path, _Cache] = {}


def company_path() -> Path:
    return home_folder() / "company.db"


def draft_path() -> Path:
    return home_folder() / "draft-set-up.json"


@contextmanager
def drafting(is_on: bool = True) -> Iterator[None]:
    """Within it, `record` adds to the draft, and `history` and `current_library` include that."""
    token = _is_drafting.set(is_on)
    try:
        yield
    finally:
        _is_drafting.reset(token)


def _cache(path: Path) -> _Cache:
    return _caches.get(path) or _caches.setdefault(path, _Cache())


def current_library() -> Library:
    """Where the company's file cannot be read, this has the shipped tables and says why."""
    return draft_library() if _is_drafting.get() else published_library()


def published_library() -> Library:
    """What quotes are rated on."""
    library = own_library()
    if not is_sample_loaded():
        return library
    from app.company.sample_set_up import sample_set_up

    cache = _cache(company_path())
    if cache.sample[0] != len(cache.named):
        cache.sample = (len(cache.named), library_of(sample_set_up(), cache.named.values()))
    return cache.sample[1]


def own_library() -> Library:
    """The company's published set-up, though the sample company may stand in front of it."""
    return _library(0 if _cache(company_path()).may_recover else _MOMENT_SECONDS)


def draft_library() -> Library:
    """What the Company screen shows. No quote is rated on it."""
    library, version = published_library(), file_version(draft_path())
    if version is None or library.company.problem or library.company.is_sample:
        return library
    cache = _cache(company_path())
    if cache.drafted[0] != (library, version):
        try:
            cache.drafted = ((library, version), library_after(draft_history()))
        except FileError:  # the Company screen says why
            return library
    return cache.drafted[1]


def _library(patience: float) -> Library:
    path = company_path()
    cache, version = _cache(path), file_version(path)
    wanted = (version, len(cache.named)) if version is not None or cache.named else None
    is_same = cache.loaded[0] == wanted
    if not is_same or cache.may_recover:
        library = _load(cache, patience) if wanted else shipped_library()
        if not is_same or library.company.problem != cache.loaded[1].company.problem:
            cache.loaded = ((version, len(cache.named)) if wanted else None, library)
    return cache.loaded[1]


def sound_library() -> Library:
    """As `current_library`, but a busy file is waited for, and an unreadable one is an error."""
    library = current_library()
    if library.company.problem:
        from app.company.store import PATIENCE_SECONDS

        library = _library(PATIENCE_SECONDS)
    if library.company.problem:
        raise InputError(library.company.problem)
    return draft_library() if _is_drafting.get() else library


def is_damaged() -> bool:
    """Whether the company's file is past reading, so that it may be set aside."""
    return bool(current_library().company.problem) and _cache(company_path()).is_damaged


def _load(cache: _Cache, patience: float) -> Library:
    from app.company.store import DamagedStoreError, read_history
    from engine.set_up.company_tables import CompanyLibrary

    absent = list(cache.named.values())
    try:
        library = _library_after(read_history(company_path(), patience), absent)
    except FileError as error:
        cache.is_damaged = isinstance(error, DamagedStoreError)
        return CompanyLibrary(shipped_library(), Company(problem=str(error)), absent=absent)
    cache.named |= {name: library.manual(name).entry for name in library.own_manuals}
    return library


def library_after(records: "list[Record]") -> "CompanyLibrary":
    """One on which any open quote can be rated, though it may lack the quote's manual."""
    return _library_after(records, list(_cache(company_path()).named.values()))


def _library_after(records: "list[Record]", absent: Iterable[ManualEntry] = ()) -> "CompanyLibrary":
    from app.company.changes import set_up

    return library_of(set_up(records), absent)


def library_of(standing: "SetUp", absent: Iterable[ManualEntry] = ()) -> "CompanyLibrary":
    from engine.set_up.company_tables import CellEdit, CompanyLibrary, OwnManual, TableImport

    tables = [part for part in standing.parts if isinstance(part, (TableImport, CellEdit))]
    own = standing.each(OwnManual)
    return CompanyLibrary(shipped_library(), standing.company, tables, own, absent)


def libraries_on(day: date) -> Iterator[Library]:
    """Each state that the set-up was in on a day, the last first."""
    records = [] if own_library().company.problem else history()
    records = [each for each in records if each.made.date() <= day]
    earlier = sum(each.made.date() < day for each in records)
    return (_library_after(records[:count]) for count in range(len(records), earlier - 1, -1))


def admit_manuals(entries: Iterable[ManualEntry]) -> None:
    """Lets a quote open that names another laptop's manuals."""
    known = current_library().by_id
    _cache(company_path()).named |= {e.id: e for e in entries if e.id not in known}


def history() -> "list[Record]":
    return draft_history() if _is_drafting.get() else published_history()


def draft_history() -> "list[Record]":
    """The published records, and then the draft's."""
    from app.company.draft_file import read_draft

    published = published_history()
    return [*published, *read_draft(draft_path(), published)]


def published_history() -> "list[Record]":
    from app.company.store import read_history

    return read_history(company_path())


def record(summary: str, *changes: "Change") -> None:
    """Every change to the set-up comes through here. It is in force at once, unless `drafting`."""
    from app.company.draft_file import add_to_draft
    from app.company.lock import check_unlocked
    from app.company.store import append

    refuse_under_sample("The set-up cannot be changed")
    published = published_history()
    check_unlocked(published, changes)
    if _is_drafting.get():
        add_to_draft(draft_path(), published, summary, changes)
        _cache(company_path()).drafted = (None, shipped_library())
    else:
        append(company_path(), summary, changes)
        forget_library()


def forget_library() -> None:
    """A quick write may leave the file's time and size as they were."""
    _cache(company_path()).loaded = ("stale", shipped_library())


def page_legend() -> str:
    """The company's, or else the one that was last typed in the print window."""
    from app.system.settings import load_settings

    return own_library().company.profile.legend or load_settings().page_legend
