"""What an option buys, in a broker's words, and where that differs from the quote."""

from collections import defaultdict
from collections.abc import Mapping

from app.words import wording
from app.words.field_names import change_name
from engine.lines.notices import named_few, plural
from engine.lines.result import QuoteResult, VehicleResult
from engine.quotes.coverage import Coverage
from engine.quotes.facts import FACT
from engine.quotes.merit_changes import EXPERIENCE, LOSS, SCHEDULE
from engine.quotes.quote import SetField
from engine.quotes.scenario import COVERAGE_KEYS, JUDGMENT
from engine.quotes.states import STATE, split_field
from engine.what_ifs.comparison import Comparison

NOT_COVERED = "Not covered"
_BOUGHT_BY = {
    Coverage.MEDICAL_PAYMENTS: "medical_payments",
    Coverage.UNINSURED_MOTORISTS: "uninsured_motorists",
    Coverage.COLLISION: "collision_deductible",
    Coverage.OTHER_THAN_COLLISION: "other_than_collision",
}
_PRICING = ("manual", "lcm", "factors", FACT, JUDGMENT, EXPERIENCE, SCHEDULE, LOSS)
_HAVE_ROWS = ("effective", "expiration")
_MOST_NAMED, _MOST_EXCEPTIONS = 5, 3


def terms_by_vehicle(
    result: QuoteResult, vehicles: Mapping[int, VehicleResult], coverage: Coverage
) -> dict[int, str]:
    """Leaves out a vehicle that cannot have the coverage, as a trailer has no medical payments."""
    terms = {}
    for origin, found in vehicles.items():
        bought = result.quote.coverages_of(found.vehicle)
        if found.line(coverage):
            terms[origin] = wording.coverage_terms(coverage, bought)
        elif getattr(bought, _BOUGHT_BY.get(coverage, "liability_limit")) is None:
            terms[origin] = NOT_COVERED.lower()
    return terms


def terms_in_words(terms: Mapping[int, str], vehicles: Mapping[int, VehicleResult]) -> str:
    """The usual terms, then the units that have others."""
    units = defaultdict(list)
    for origin, said in terms.items():
        units[said].append(vehicles[origin].vehicle.id)
    usual, *others = sorted(units, key=lambda said: -len(units[said])) or [NOT_COVERED]
    parts = [usual[0].upper() + usual[1:]]
    parts += [f"{_units(units[said])}: {said}" for said in others[:_MOST_EXCEPTIONS]]
    if rest := [unit for said in others[_MOST_EXCEPTIONS:] for unit in units[said]]:
        parts.append(f"{_units(rest)}: other terms")
    return "; ".join(parts)


def vehicles_in_words(option: Comparison) -> str:
    before, now = option.base.vehicles, option.vehicles
    dropped = [found.vehicle.id for origin, found in enumerate(before) if origin not in now]
    added = [found.vehicle.id for origin, found in now.items() if origin >= len(before)]
    said = [f"{word} {_units(ids)}" for word, ids in (("without", dropped), ("adds", added)) if ids]
    return "; ".join([f"{len(now):,}", *said])


def other_changes(option: Comparison) -> str:
    """Those that no row of terms shows. How the price was worked is not the broker's to see."""
    said = []
    for change in option.scenario.changes:
        if not isinstance(change, SetField):
            continue
        field = split_field(change.field)[1] if change.field.startswith(STATE) else change.field
        if field not in (*COVERAGE_KEYS, *_HAVE_ROWS):
            hidden = "Repriced" * field.startswith(_PRICING) or "Reclassified" * ("class" in field)
            said.append(hidden or change_name(change, option.base.quote))
    return named_few(list(dict.fromkeys(said)), _MOST_EXCEPTIONS)


def _units(ids: list[str]) -> str:
    return f"{plural('unit', len(ids))} {named_few([unit[:20] for unit in ids], _MOST_NAMED)}"
