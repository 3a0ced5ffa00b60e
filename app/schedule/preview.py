"""All that the underwriter has chosen in a preview, and the reading that follows from it."""

from collections.abc import Collection, Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from app.editing.edits import manual_of
from app.editing.history import Draft
from app.editing.own_coverage_edits import follow_where_equal
from app.schedule import applying
from app.schedule.as_update import as_update
from app.schedule.edits import as_imported, import_vehicles, shared_units, with_added
from app.schedule.reader import read_layouts
from app.schedule.reading import Answers, Corrections, Reading, Remark, RowKey
from app.schedule.replies import is_reply
from app.schedule.submission import Submission
from app.schedule.updates import Update, updated
from engine.classes.class_catalog import whole_catalog
from engine.progress import Progress, unwatched
from engine.quotes.quote import Quote


class Choices(Struct, frozen=True):
    """`confirmed` has guesses by their rows and words, so that a new guess is asked about again."""

    submission: Submission
    answers: Answers = Answers()
    corrections: Corrections = Corrections()
    confirmed: frozenset[tuple[RowKey, str]] = frozenset()
    takes_forms: bool = True
    limit: int | None = None
    drops_unlisted: bool = True  # only a renewal is asked

    def confirming(self, guesses: Sequence[Remark]) -> "Choices":
        more = {((guess.table, guess.row), guess.message) for guess in guesses}
        return replace(self, confirmed=self.confirmed | more)

    @property
    def lacks_limit(self) -> bool:
        asks = applying.limit_question(self.submission.application)
        return bool(asks) and self.takes_forms and self.limit is None


class Preview:
    """`start` is the quote that the vehicles will join, with the forms' terms if they are taken."""

    def __init__(self, choices: Choices, start: Draft, reading: Reading) -> None:
        self.choices, self.start, self.reading = choices, start, reading
        self.is_reply = any(map(is_reply, reading.layouts))
        self.shared_units = shared_units(start.quote, reading)
        self.renews = bool(start.quote.expiring and reading.vehicles) and not self.is_reply
        self.update = self._update()
        if self.update and self.update.matched:
            self.reading = as_update(reading, self.update)

    def _update(self) -> Update | None:
        """None where no row is of a vehicle that the quote has, unless it is a renewal."""
        is_whole = self.renews and self.choices.drops_unlisted
        found = updated(self.start, self.reading, is_whole) if self.start.quote.vehicles else None
        if not (found and (found.matched or found.removed or self.renews)):
            return None
        return replace(found, draft=_following(found.draft, found.added))

    def added(self, renumbers: bool) -> Draft:
        vehicles = as_imported(self.reading)
        return _following(with_added(self.start, vehicles, renumbers), len(vehicles))

    def replaced(self) -> Draft:
        draft = import_vehicles(self.start, self.reading, replacing=True)
        return _following(draft, len(self.reading.vehicles))


def _following(draft: Draft, count: int) -> Draft:
    end = len(draft.quote.vehicles)
    return follow_where_equal(draft, range(end - count, end))


def preview_of(choices: Choices, quote: Quote, progress: Progress = unwatched) -> Preview:
    start, application = Draft(quote), choices.submission.application
    if application and choices.takes_forms:
        start = applying.with_application(start, application, choices.limit)
    layouts = choices.submission.to_read(list(_questions(choices, start.quote)))
    catalog = whole_catalog(manual_of(start.quote))
    answers = applying.with_industry(choices.answers, application, catalog)
    reading = read_layouts(
        layouts, start.quote, answers, corrections=choices.corrections, progress=progress
    )
    return Preview(choices, start, _without(reading, choices.confirmed))


def _questions(choices: Choices, quote: Quote) -> Iterator[str]:
    application = choices.submission.application
    if application and choices.takes_forms:
        asked = application.questions
        yield from (q.message for q in asked if q.field != applying.LIMIT or choices.lacks_limit)
        yield from applying.open_points(application, quote)
    elif application:
        yield "The forms' insured, term and coverages are not put on the quote."


def _without(reading: Reading, confirmed: Collection[tuple[RowKey, str]]) -> Reading:
    if not confirmed:
        return reading
    vehicles = [
        replace(
            vehicle,
            guesses=tuple(g for g in vehicle.guesses if (reading.key(at), g.why) not in confirmed),
        )
        for at, vehicle in enumerate(reading.vehicles)
    ]
    guesses = [g for g in reading.guesses if ((g.table, g.row), g.message) not in confirmed]
    return replace(reading, vehicles=vehicles, guesses=guesses)
