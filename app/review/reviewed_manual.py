"""The manual whose loss costs a review revises."""

from datetime import date, timedelta

from app.company.current import sound_library
from app.company.sample import refuse_under_sample
from app.words import values
from engine.manuals.manual import Manual
from engine.review.edition import pages_of


def reviewable_manuals() -> list[Manual]:
    """Those that have territory pages on any date."""
    library = sound_library()
    latest = (library.manual_on(each.id, date.max) for each in library.on_hand)
    return [manual for manual in latest if pages_of(manual)]


def manual_before(name: str, effective: date = date.max) -> Manual:
    """As in force on the eve of the revised loss costs."""
    refuse_under_sample("A manual cannot be reviewed")
    known = values.one_of([manual.id for manual in reviewable_manuals()])(name)
    return sound_library().manual_on(known, max(effective, date(1, 1, 2)) - timedelta(1))


def present_manual(name: str) -> Manual:
    """As in force today, or as it will first be, if its territory pages have yet to start."""
    latest, library, today = manual_before(name), sound_library(), date.today()
    starts = {change.start for change in getattr(library, "changes", ())}
    days = [today, *sorted(day for day in starts if day and day > today)]
    return next(filter(pages_of, (library.manual_on(latest.id, day) for day in days)), latest)
