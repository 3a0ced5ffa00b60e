"""What the underwriter should know before a proposal goes out. None of it is printed."""

from collections.abc import Iterator
from datetime import date

from app.documents.comparison_blocks import letter
from app.documents.proposal_parts.cover import standing_words
from app.documents.proposal_parts.forms import listed_forms
from app.documents.proposal_parts.offer import (
    chosen_scenarios,
    is_indicative,
    is_unpriced,
    offer_of,
)
from app.documents.quote_blocks import referrals
from app.words.check_wording import check_sentence
from app.words.wording import us_date
from engine.checks.catalog import checks_of
from engine.lines.notices import (
    estimate_notice,
    named_few,
    plural,
    uninsured_motorists_reminder,
)
from engine.lines.result import QuoteResult
from engine.manuals.company import Company
from engine.progress import Progress, unwatched
from engine.set_up.rates_id import has_its_rates

NO_MULTIPLIER = "With no multiplier the figures are not premiums, so each page says “Not an offer”."


def _units(ids: list[str]) -> str:
    return f"{plural('unit', len(ids))} {named_few(ids)}"


def _pricing(result: QuoteResult) -> Iterator[str]:
    yield result.warning
    if standing := standing_words(result.quote):
        yield f"{standing} The proposal says so, and has no place to accept."
    if result.basis != "premium":
        yield NO_MULTIPLIER
    if problem := result.policy.company.problem:
        yield f"{problem}. The company's rates and wording are not used."
    for (name, why), ids in referrals(result).items():
        yield f"Referred: {name}{f' on {_units(ids)}' if ids else ''}. {why}"
    if is_indicative(result):
        yield "Some lines are indicative, so it is titled an indication. The worksheet says why."
    yield estimate_notice(result.quote.vehicles)
    if chosen_scenarios(result.quote) and not has_its_rates(result):
        yield "The options are left out: the rates that it was quoted on are not on this computer."


def _options(result: QuoteResult, company: Company, progress: Progress) -> Iterator[str]:
    """What each option refers that the quote does not."""
    known = referrals(result) if chosen_scenarios(result.quote) else {}
    for at, option in enumerate(offer_of(result, company, progress).options):
        title = f"Option {letter(at)}"
        for (name, why), ids in referrals(option.result).items():
            if is_unpriced(option) and ids != known.get((name, why)):
                yield f"Referred in {title}: {name}{f' on {_units(ids)}' if ids else ''}. {why}"
        if is_indicative(option.result) and not is_indicative(result):
            yield f"{title} has indicative lines, so it is all titled an indication."


def _paperwork(result: QuoteResult, company: Company, today: date) -> Iterator[str]:
    quote, account = result.quote, result.quote.account
    if account.status:
        yield f"The account is marked as {account.status}."
    if account.valid_until and account.valid_until < today and not quote.ledger:
        yield f"The offer ended on {us_date(account.valid_until)}."
    if gone := [n for n in account.options if all(n != each.name for each in quote.scenarios)]:
        yield f"No scenario is left for the {plural('option', len(gone))} {named_few(gone)}."
    yield uninsured_motorists_reminder(result)
    wanted = {
        "insured's name": quote.insured.strip(),
        "effective date": quote.effective,
        "insured's address": account.address,
        "broker": account.broker,
        "underwriter": account.underwriter,
    }
    if blank := [name for name, value in wanted.items() if not value]:
        yield f"Not filled in: {', '.join(blank)}."
    if ids := [each.id for each in quote.vehicles if not each.vin]:
        yield f"No VIN for {_units(ids)}."
    for manual in (each for each in result.policy.manuals if not each.state_rules.forms):
        yield f"{manual.entry.state}'s list of required forms is not on hand."
    undated = [form.number for form in listed_forms(result, company) if not form.edition]
    settings = {
        "the company's name": company.profile.name,
        "its address": company.wording.address,
        f"edition dates for {named_few(undated, 3)}": not undated,
    }
    if blank := [name for name, value in settings.items() if not (value or result.is_invented)]:
        yield f"Not set on the Company screen: {'; '.join(blank)}."


def still_open(
    result: QuoteResult, company: Company, today: date, progress: Progress = unwatched
) -> list[str]:
    """The gravest first. An import's guesses are among the checks."""
    checks = (f"Check: {check_sentence(check)}" for check in checks_of(result))
    pricing = (*_pricing(result), *_options(result, company, progress))
    return [*filter(None, (*pricing, *checks, *_paperwork(result, company, today)))]
