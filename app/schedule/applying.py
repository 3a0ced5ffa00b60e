"""Puts what ACORD's forms say of the policy on a quote."""

from collections.abc import Iterator

from msgspec.structs import replace

from app.editing.edits import change_effective, change_quote, manual_of
from app.editing.extra_edits import add_extra, set_on_extra
from app.editing.history import Draft
from app.schedule.acord import Application
from app.words import wording
from app.words.field_names import field_name, value_name
from engine.lines.garaging import state_code, state_of
from engine.plans.policy import a_year_after
from engine.quotes.quote import Extra, Quote

LIMIT = "liability_limit"
_OPTIONAL = ("medical_payments", "uninsured_motorists")


def limit_question(application: Application | None) -> str:
    """Such as split limits, which are never converted."""
    asked = application.questions if application else ()
    return " ".join(each.message for each in asked if each.field == LIMIT)


def with_application(draft: Draft, application: Application, limit: int | None = None) -> Draft:
    """What the forms leave blank stays as it is. `limit` answers `limit_question`."""
    if application.effective:
        draft = change_effective(draft, application.effective)
    start, end = draft.quote.effective, application.expiration
    if start and end and start < end <= a_year_after(start):
        draft = change_quote(draft, expiration=None if end == a_year_after(start) else end)
    quote = draft.quote
    terms = application.coverages | ({LIMIT: limit} if limit else {})
    draft = change_quote(
        draft,
        insured=application.insured or quote.insured,
        individual_named_insured=application.individual_named_insured
        or quote.individual_named_insured,
        coverages=replace(quote.coverages, **terms),
    )
    for coverage, fields in application.extras.items():
        if all(extra.kind != coverage for extra in draft.quote.extras):
            draft = add_extra(draft, coverage)
        at = [extra.kind for extra in draft.quote.extras].index(coverage)
        for field, value in fields.items():
            draft = set_on_extra(draft, at, field, value)
    return draft


def terms_in_words(application: Application) -> str:
    dates = filter(None, (application.effective, application.expiration))
    said = [
        application.insured + ", an individual" * bool(application.individual_named_insured),
        " to ".join(map(wording.us_date, dates)),
        *(f"{field_name(f)} {value_name(f, v)}" for f, v in application.coverages.items()),
        *(
            f"{wording.extra_name(Extra('', coverage))}, {field_name(field).lower()} {value:,}"
            for coverage, fields in application.extras.items()
            for field, value in fields.items()
        ),
    ]
    return " · ".join(filter(None, said))


def open_points(application: Application, quote: Quote) -> Iterator[str]:
    """Where the quote, with the forms applied, may not be what they ask for."""
    manual, start, end = manual_of(quote), quote.effective, application.expiration
    if (state := state_code(application.state)) and state != state_of(manual):
        yield (
            f"The insured's address is in {state}, but {manual.id} rates a vehicle with no "
            f"garaging address as in {manual.entry.state}."
        )
    if start and end and not start < end <= a_year_after(start):
        yield f"The form's term, to {wording.us_date(end)}, is not within a year, and is not taken."
    asked = {each.field for each in application.questions}
    for field in _OPTIONAL if application.coverages or LIMIT in asked else ():
        has = getattr(quote.coverages, field)
        if has and field not in application.coverages and field not in asked:
            name = field_name(field).lower()
            yield f"The forms ask for no {name}, but the quote keeps {value_name(field, has)}."
