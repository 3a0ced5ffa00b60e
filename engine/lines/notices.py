"""What a reader must be told about a rated quote as a whole, and the forms that it needs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

from engine.lines.by_state import state_names, state_results, vehicles_by_manual
from engine.lines.result import Line, QuoteResult, Status, VehicleResult
from engine.manuals.manual import Manual
from engine.manuals.own_plan import in_force
from engine.plans.policy import Policy
from engine.plans.risk import ESTIMATED
from engine.quotes.coverage import COMPREHENSIVE, Coverage
from engine.quotes.quote import Quote, Vehicle
from engine.quotes.states import manual_id_of

# An additional coverage's form has its name for a condition, unless it is listed here.
_EXTRA_FORMS = {
    "snowmobile_liability": "snowmobiles",
    "snowmobile_medical_payments": "snowmobiles",
    "snowmobile_uninsured_motorists": "snowmobiles",
    "dealer_extended_reporting": "dealer_employee_benefits",
}
# By additional coverage, the number and title of a form that it brings in every state.
_MULTISTATE_FORMS = {"electronic_equipment": ("CA 99 60", "Added limits for electronic equipment")}
# The liability of autos that the schedule does not list, which uninsured motorists goes with.
_UNSCHEDULED_AUTOS = (
    "dealer_liability",
    "snowmobile_liability",
    "motorcycle_liability",
    "antique_liability",
)


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {plural(noun, count)}"


def named_few(ids: Sequence[str], most: int = 5) -> str:
    if len(ids) <= most + 1:  # "and 1 more" would be no shorter
        return ", ".join(ids)
    return f"{', '.join(ids[:most])} and {len(ids) - most:,} more"


def estimate_notice(vehicles: Sequence[Vehicle]) -> str:
    ids = [each.id for each in vehicles if each.estimated_from and each.stated_amount is None]
    if not ids:
        return ""
    units = f"{plural('unit', len(ids))} {named_few(ids)}"
    return f"The cost new of {units} is an estimate, so the lines that use it are indicative."


def notices(result: QuoteResult, with_referred: bool = True) -> list[str]:
    said = (notice for notice in _notices(result, with_referred) if notice != result.warning)
    return [notice for notice in (result.warning, *said) if notice]


def _notices(result: QuoteResult, with_referred: bool) -> Iterator[str]:
    if result.as_quoted:
        saved = f"{result.as_quoted.saved:%m/%d/%Y}"
        how = "bound" if result.quote.ledger else "quoted"
        yield f"These are the premiums as {how} on {saved}, not as the tables rate them now."
        # A rejection can be recorded, or taken back, after the premiums were kept.
        rules = [each.state_rules.uninsured_motorists_reminder for each in result.policy.manuals]
        yield from (notice for notice in result.as_quoted.notices if notice not in rules)
        yield from _reminders(result)
        return
    manual, vehicles, states = result.policy.manual, result.vehicles, vehicles_by_manual(result)
    if result.policy.company.problem:
        yield "The company's set-up could not be read, so these figures do not use its rates."
    for own, ours in states.items():
        for notice in filter(None, _of_its_manual(result, own, ours)):
            yield f"{own.id}: {notice}" if len(states) > 1 and own.id not in notice else notice
    yield estimate_notice(result.quote.vehicles)
    if result.referred and with_referred:
        yield f"The total leaves out {counted(result.referred, 'referred line')}."
    if not result.policy.has_multiplier:
        yield _without_multiplier(result.policy)
    yield from dict.fromkeys(
        f"{x.name}: {x.note[0].lower()}{x.note[1:]}" for x in result.extras if x.note
    )
    yield from _reaching_nothing(result)
    yield from _reminders(result)
    entries = (entry for found in vehicles for entry in found.vehicle.judgments)
    if any(entry.premium is not None for entry in entries) or any(
        "premium" in extra.judgment for extra in result.quote.extras
    ):
        yield "A premium entered by judgment is final: no factor or multiplier applies to it."
    unclassed = [found.vehicle.id for found in vehicles if found.vehicle_class is None]
    if unclassed and manual.entry.rates_vehicles:
        yield f"The fleet size counts vehicles of no known class: {named_few(unclassed)}."
    ids = [found.vehicle.id for found in vehicles]
    if len(set(ids)) < len(ids):
        repeated = [unit for unit, count in Counter(ids).items() if count > 1]
        yield f"More than one vehicle has the same unit number: {named_few(repeated)}."


def _of_its_manual(
    result: QuoteResult, manual: Manual, vehicles: Sequence[VehicleResult]
) -> Iterator[str]:
    extras = [x.line for x in result.extras if manual_id_of(result.quote, x.extra) == manual.id]
    if manual.caveats and _is_all_own(vehicles, extras):
        yield " ".join(caveat.text for caveat in manual.caveats if not caveat.indicative)
    else:
        yield manual.entry.notice
    if manual.entry.indicative_notice and any(
        line.expression.indicative and line.status is not Status.REFERRED
        for vehicle in vehicles
        for line in vehicle.lines
        if not vehicle.vehicle.estimated_from
        or any(figure.indicative and figure.name != ESTIMATED for figure in line.figures)
    ):
        yield manual.entry.indicative_notice


def _without_multiplier(policy: Policy) -> str:
    lacking = [
        name for key, name in state_names(policy).items() if not policy.of(key).has_multiplier
    ]
    if len(lacking) == len(policy.manuals):
        return "With no loss cost multiplier, these figures are loss costs and not premiums."
    return (
        f"With no loss cost multiplier for {' or '.join(lacking)}, the figures there are loss "
        "costs, so the total is not a premium. Enter one for that state."
    )


def _is_all_own(vehicles: Sequence[VehicleResult], extras: Sequence[Line]) -> bool:
    """Whether the company's tables have taken the place of every stand-in that it would use."""
    lines = chain((line for found in vehicles for line in found.lines), extras)
    if any(line.expression.indicative for line in lines):
        return False
    return any(line.status is Status.RATED for found in vehicles for line in found.lines)


def _reaching_nothing(result: QuoteResult) -> Iterator[str]:
    """Most additional coverages take neither of these, so a quote of them may have no line."""
    if not result.quote.extras:
        return
    for coverage in (Coverage.MEDICAL_PAYMENTS, Coverage.UNINSURED_MOTORISTS):
        is_bought = getattr(result.quote.coverages, coverage) is not None
        on_an_extra = any(coverage in found.extra.kind for found in result.extras)
        if is_bought and not on_an_extra and coverage not in result.by_coverage:
            yield f"{coverage.label} is chosen, but applies to nothing on this quote."


def uninsured_motorists_reminder(result: QuoteResult) -> str:
    """Empty once the insured has bought it or rejected it, or where no state asks either."""
    return " ".join(_reminders(result))


def _reminders(result: QuoteResult) -> list[str]:
    if result.quote.account.uninsured_motorists_rejected_on:
        return []
    said = (
        reminder
        for manual, vehicles in vehicles_by_manual(result).items()
        if (reminder := manual.state_rules.uninsured_motorists_reminder)
        and _lacks_it(result.quote, manual, vehicles)
    )
    return list(dict.fromkeys(said))


def lacks_uninsured_motorists(result: QuoteResult) -> bool:
    """Whether a self-propelled vehicle has liability without it."""
    return any(_lacks_it(result.quote, *each) for each in vehicles_by_manual(result).items())


def _lacks_it(quote: Quote, manual: Manual, vehicles: Sequence[VehicleResult]) -> bool:
    bought = quote.coverages_in(manual.id)
    kinds = (extra.kind for extra in quote.extras if manual_id_of(quote, extra) == manual.id)
    if bought.uninsured_motorists is None and any(kind in _UNSCHEDULED_AUTOS for kind in kinds):
        return True
    return any(
        found.line(Coverage.LIABILITY)
        for found in vehicles
        if found.vehicle.coverages(bought).uninsured_motorists is None
        and not (found.vehicle_class and found.vehicle_class.is_trailer)
    )


def required_forms(result: QuoteResult) -> list[str]:
    if result.as_quoted:
        return list(result.as_quoted.forms)
    if result.policy.states:
        return list(dict.fromkeys(chain(*map(required_forms, state_results(result)))))
    conditions = {"always"}
    for kind in (each.extra.kind for each in result.extras):
        conditions.add(_EXTRA_FORMS.get(kind, kind))
        if Coverage.UNINSURED_MOTORISTS in kind:
            conditions.add("uninsured_motorists")
            if "/" in (result.quote.coverages.uninsured_motorists or ""):
                conditions.add("split_uninsured_motorists")
    for found in result.vehicles:
        coverages = found.vehicle.coverages(result.quote.coverages)
        if coverages.uninsured_motorists and found.line(Coverage.UNINSURED_MOTORISTS):
            conditions.add("uninsured_motorists")
            if "/" in coverages.uninsured_motorists:
                conditions.add("split_uninsured_motorists")
        if coverages.full_glass and coverages.other_than_collision == COMPREHENSIVE:
            conditions.add("full_glass")
    forms = result.policy.manual.state_rules.forms
    multistate = [form[0] for kind, form in _MULTISTATE_FORMS.items() if kind in conditions]
    filed = [*(form.number for form in forms if form.when in conditions), *multistate]
    own = _company_forms(result)
    return [*(number for number in filed if number not in own), *own.values()]


def _company_forms(result: QuoteResult) -> dict[str, str]:
    """Each as it is cited, by number. One takes the place of a filed form with its number."""
    policy, bought = (
        result.policy,
        {"", *result.by_coverage, *(x.extra.kind for x in result.extras)},
    )
    forms = in_force(policy.company.forms, policy.manual.entry.state, result.quote.effective)
    return {form.number: form.cited for form in forms if form.coverage in bought}


def form_titles(manual: Manual) -> dict[str, str]:
    """By number."""
    own = {form.number: form.title for form in manual.state_rules.forms}
    return dict(_MULTISTATE_FORMS.values()) | own
