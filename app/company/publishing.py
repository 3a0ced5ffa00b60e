"""What a draft comes to, and its publication."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from app.company import current
from app.company.changes import Change, Drop, Lock, Record, Revert, StartAfresh, reverted, scope
from app.company.changes import set_up as set_up_after
from app.company.draft_file import read_draft, remove_draft
from app.company.lock import check_unlocked, is_locked
from app.company.store import append_all
from app.system.errors import InputError
from app.system.files import file_version
from app.words.wording import us_date
from engine.lines.notices import counted
from engine.manuals.library import Library
from engine.manuals.own_plan import OwnPart
from engine.set_up.company_tables import OwnManual

_EVERY_DATE = "for every effective date"


def drafted() -> list[Record]:
    """The draft's changes that still stand."""
    if file_version(current.draft_path()) is None:
        return []
    published = current.published_history()
    draft = read_draft(current.draft_path(), published)
    undone = reverted([*published, *draft])
    changes = [(each.number, change) for each in draft for change in each.changes]
    gone = {c.id for number, c in changes if number in undone and isinstance(c, OwnManual)}
    gone -= {own.id for own in set_up_after([*published, *draft]).each(OwnManual)}

    def is_void(change: Change) -> bool:
        is_undo = isinstance(change, Revert) and change.number > len(published)
        return is_undo or getattr(change, "manual", None) in gone

    return [r for r in draft if r.number not in undone and not all(map(is_void, r.changes))]


def _takes_date(change: object) -> bool:
    return getattr(change, "start", False) is None


def _is_import(record: Record) -> bool:
    return any(isinstance(change, StartAfresh) for change in record.changes)


def undatable(records: Sequence[Record]) -> list[Record]:
    """Those that hold for every quote once they are published, whatever date is given."""

    def has_date(change: Change) -> bool:
        return hasattr(change, "start") or _withdrawal(change) is not None

    return [r for r in records if _is_import(r) or not any(map(has_date, r.changes))]


def starts(records: Sequence[Record]) -> list[date]:
    """The dates that their changes hold from, in order. An imported set-up holds at once."""
    changes = (change for r in records if not _is_import(r) for change in r.changes)
    return sorted({day for change in changes if (day := getattr(change, "start", None))})


def dated_otherwise(records: Sequence[Record], start: date | None) -> list[Record]:
    """Those that were drafted from another date than `start`, which they keep."""
    return [each for each in records if start and set(starts([each])) - {start}]


def _since(records: Sequence[Record]) -> str:
    days = " and ".join(map(us_date, starts(records)))
    return f"from {days}" if days else _EVERY_DATE


def _refuse_unused(start: date | None, records: Sequence[Record]) -> None:
    if start and starts(records) and start not in starts(records):
        raise InputError(
            f"Nothing would start on {us_date(start)}: what was drafted {_since(records)} keeps "
            "its own date. Clear this one, or discard the draft and draft it from the new date"
        )


def _withdrawal(change: Change) -> OwnPart | None:
    """What takes the place of a removal that is to hold from a date."""
    setting = change.setting if isinstance(change, Drop) else None
    if isinstance(setting, OwnPart) and setting.start is None:
        return replace(setting, is_withdrawn=True)
    return None


def _with_withdrawals(record: Record, published: set[object]) -> Record:
    """An own step that is removed or renamed from a date stays until then, and no longer."""
    ending = (each for each in map(_withdrawal, record.changes) if each)
    kept = {scope(each) for each in record.changes if isinstance(each, OwnPart)}
    ended = tuple(each for each in ending if scope(each) in published - kept)
    return replace(record, changes=(*ended, *record.changes))


def _dated(record: Record, start: date) -> Record:
    """A figure that is replaced from a date stays in force until then."""
    if _is_import(record) or not any(map(_takes_date, record.changes)):
        return record
    changes = tuple(
        replace(change, start=start) if _takes_date(change) else change
        for change in record.changes
        if not (isinstance(change, Drop) and _takes_date(change.setting))
    )
    since = f"from {us_date(start)}"
    summary = record.summary.replace(_EVERY_DATE, since).replace("Any date", since)
    return replace(
        record, changes=changes, summary=summary if since in summary else f"{summary}, {since}"
    )


def as_published(start: date | None) -> list[Record]:
    """The draft, with `start` on each change that can have a date and has none."""
    records = drafted()
    if start is None:
        return records
    in_force: set[object] = set(map(scope, set_up_after(current.published_history()).parts))
    dated = [_dated(_with_withdrawals(each, in_force), start) for each in records]
    # What the draft itself set, and then replaced or removed, was never in force.
    ours: set[object] = set()
    for at, record in enumerate(records):
        for change in () if _is_import(record) else record.changes:
            if isinstance(change, Drop):
                if _takes_date(change.setting) and scope(change.setting) in ours:
                    drop = Drop(replace(change.setting, start=start))
                    rest = (each for each in dated[at].changes if each != change)
                    dated[at] = replace(dated[at], changes=(drop, *rest))
            elif _takes_date(change) and not isinstance(change, (Revert, StartAfresh)):
                ours.add(scope(change))
    return dated


def library_if_published(start: date | None) -> Library:
    return current.library_after([*current.published_history(), *as_published(start)])


def publish(start: date | None = None, note: str = "") -> str:
    """Puts the whole draft in force, or none of it. Returns what to tell the user."""
    published, records = current.published_history(), as_published(start)
    if not records:
        raise InputError("The draft has no changes to publish")
    _refuse_unused(start, records)
    taken = {own.id for own in set_up_after(published).each(OwnManual)}
    for record in records:
        check_unlocked(published, record.changes)
        if _is_import(record):
            published, taken = [], set()
        for change in record.changes:
            if isinstance(change, OwnManual) and change.id in taken:
                raise InputError(
                    f"A manual called {change.id} has been added since this one was drafted. "
                    "Revert the draft's on the History tab"
                )
    ending = f" · Note: {' '.join(note.split())}" if note.strip() else ""
    append_all(current.company_path(), [(r.summary + ending, r.changes) for r in records])
    current.forget_library()
    discard()
    counts = Counter(_since([each]) for each in records)
    spans = (f"{count:,} {since}" if len(counts) > 1 else since for since, count in counts.items())
    return f"Published {counted(len(records), 'change')}, {', '.join(spans)}"


def discard() -> None:
    remove_draft(current.draft_path())


def set_lock(is_on: bool) -> str:
    """At once, since it moves no rate."""
    published = current.published_history()
    if is_on and not set_up_after(published).parts:
        raise InputError("There is no published set-up to lock yet")
    summary = "The set-up is locked" if is_on else "The set-up is unlocked"
    if is_on != is_locked(published):
        with current.drafting(False):
            current.record(summary, Lock(is_on))
    return summary
