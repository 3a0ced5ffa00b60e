"""Puts what ACORD's forms say of the policy on a quote."""

from collections.abc import Iterator

from msgspec.structs import replace

from app.editing.account_edits import change_account
from app.editing.edits import change_effective, change_quote, manual_of
from app.editing.extra_edits import add_extra, set_on_extra
from app.editing.history import Draft
from app.schedule.acord import Application
from app.schedule.cells import GuessError
from app.schedule.class_cells import industry_or_guess
from app.schedule.reading import Answers
from app.words import wording
from app.words.field_names import field_name, value_name
from app.words.values import BadValueError
from engine.classes.class_catalog import ClassCatalog
from engine.extras.covered_autos import SCHEDULED
from engine.lines.garaging import state_code, state_of
from engine.plans.policy import a_year_after
from engine.quotes.coverage import Coverage
from engine.quotes.facts import with_fact
from engine.quotes.quote import Extra, Quote

LIMIT = "liability_limit"
_OPTIONAL = ("medical_payments", "uninsured_motorists")


def limit_question(application: Application | None) -> str:
    """Such as split limits, which are never converted."""
    asked = application.questions if application else ()
    return " ".join(each.message for each in asked if each.field == LIMIT)


def _is_for_the_expiring_term(application: Application, quote: Quote) -> bool:
    start = application.effective
    end = application.expiration or (start and a_year_after(start))
    return bool(quote.expiring and end and quote.effective and end <= quote.effective)


def with_application(draft: Draft, application: Application, limit: int | None = None) -> Draft:
    """What the forms leave blank stays as it is. `limit` answers `limit_question`."""
    if application.effective and not _is_for_the_expiring_term(application, draft.quote):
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
    account = {"address": application.address, "broker": application.broker}
    draft = change_account(draft, **{field: text for field, text in account.items() if text})
    if application.naics:
        draft = change_quote(draft, facts=with_fact(quote.facts, "naics", application.naics))
    for coverage, fields in application.extras.items():
        if all(extra.kind != coverage for extra in draft.quote.extras):
            draft = add_extra(draft, coverage)
        at = [extra.kind for extra in draft.quote.extras].index(coverage)
        for field, value in fields.items():
            draft = set_on_extra(draft, at, field, value)
    return draft


def with_industry(
    answers: Answers, application: Application | None, catalog: ClassCatalog
) -> Answers:
    """Where the user names no industry, that of the forms' NAICS code, as a guess."""
    if answers.industry or not (application and application.naics):
        return answers
    try:
        code = industry_or_guess(catalog, f"NAICS {application.naics}")
    except GuessError as likely:
        code = str(likely.value)
    except BadValueError:
        return answers
    if not code:
        return answers
    guess = (
        f"Its industry is taken as {code}, {catalog.industries[code]}, by the forms' NAICS code."
    )
    return replace(answers, industry=code, industry_guess=guess)


def terms_in_words(application: Application) -> str:
    dates = filter(None, (application.effective, application.expiration))
    said = [
        application.insured + ", an individual" * bool(application.individual_named_insured),
        application.address,
        application.broker and f"Broker {application.broker}",
        application.naics and f"NAICS {application.naics}",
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
    if _is_for_the_expiring_term(application, quote):
        yield "The forms are for an earlier term, so the renewal keeps its dates. Check the rest."
    elif start and end and not start < end <= a_year_after(start):
        yield f"The form's term, to {wording.us_date(end)}, is not within a year, and is not taken."
    yield from _symbols_not_given(application, quote)
    asked = {each.field for each in application.questions}
    for field in _OPTIONAL if application.coverages or LIMIT in asked else ():
        has = getattr(quote.coverages, field)
        if has and field not in application.coverages and field not in asked:
            name = field_name(field).lower()
            yield f"The forms ask for no {name}, but the quote keeps {value_name(field, has)}."


def _symbols_not_given(application: Application, quote: Quote) -> Iterator[str]:
    """A symbol under 7 covers autos that no line lists, which is the underwriter's to grant."""
    given = dict(quote.account.symbols)
    for field, ticked in application.symbols.items():
        coverage = Coverage.LIABILITY if field == LIMIT else Coverage(field)
        if wider := [str(n) for n in ticked if n < SCHEDULED and n not in given.get(coverage, ())]:
            yield (
                f"The forms ask for symbol {' and '.join(wider)} on {coverage.label.lower()}, "
                "which is not put on the quote. To grant it, enter it on the Account tab."
            )
