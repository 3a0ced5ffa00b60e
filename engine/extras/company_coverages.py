"""A company's own coverage, described as the manuals' additional coverages are."""

from collections.abc import Container, Mapping
from decimal import Decimal
from functools import lru_cache, partial

from engine.extras.description import Description
from engine.extras.exposure import Exposure
from engine.extras.inputs import count
from engine.lines.notices import plural
from engine.lines.result import Subtotal
from engine.manuals.manual import ENTER_PREMIUM
from engine.manuals.own_plan import CompanyCoverage
from engine.plans.plan import Factors
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.working.expression import Expression, Figure, Gap, Origin, given, plus, ratio

_RATES = {"flat": "Flat charge", "percent": "Share of premium"}


def _set_by_company(name: str, own: CompanyCoverage, value: Decimal) -> Figure:
    since = f", from {own.start:%m/%d/%Y}" if own.start else ""
    note = f"{own.name}: {own.state or 'all states'}{since}"
    return Figure(name, value, Origin.COMPANY, None, (note,))


def _rate(own: CompanyCoverage, x: Exposure) -> Figure:
    name = "Loss cost" if own.rated_with else _RATES.get(own.basis, "Charge for each")
    return _set_by_company(name, own, ratio(own.rate, 100) if own.basis == "percent" else own.rate)


def counted_vehicles(own: CompanyCoverage, policy: Policy) -> Figure:
    every, self_propelled = policy.vehicle_counts
    if own.on_trailers:
        return given("Vehicles", every)
    return given("Self-propelled vehicles", self_propelled)


def premium_name(kind: str) -> str:
    return f"{kind.replace('_', ' ').capitalize()} premium"


def premium_of(sums: Mapping[str, Subtotal], indicative: Container[str], kind: str) -> Figure | Gap:
    """`indicative` are the coverages that have such a line."""
    words, found = kind.replace("_", " "), sums.get(kind, Subtotal())
    name = premium_name(kind)
    if found.referred:
        reason = f"It is a percentage of the {words} premium, which has a referred line."
        return Gap(name, reason, "Resolve that line, or enter a premium by judgment.")
    if kind not in indicative:
        return given(name, found.premium)
    note = f"The {words} premium that a percentage is taken of is indicative."
    return Figure(name, Decimal(found.premium), Origin.QUOTE, None, (note,), True)


def _formula(own: CompanyCoverage, x: Exposure, cost: Expression) -> Factors:
    if own.basis == "vehicle":
        return cost, counted_vehicles(own, x.policy)
    if own.basis == "unit":
        return cost, x.units("count")
    if own.basis == "flat":
        return (cost,)
    if isinstance(cost, Figure) and cost.origin is Origin.JUDGMENT:
        return (Gap(cost.name, "A percentage of other lines has no loss cost.", ENTER_PREMIUM),)
    if x.premiums is None:
        return cost, Gap(
            "Premium", "It is a percentage of lines that are not rated.", ENTER_PREMIUM
        )
    return cost, plus(*map(x.premiums, own.of))


def _units(own: CompanyCoverage) -> str:
    words = own.unit if own.unit.endswith("s") else plural(own.unit, 2)
    return words[:1].upper() + words[1:]


@lru_cache(maxsize=256)
def description_of(own: CompanyCoverage) -> Description:
    return Description(
        own.coverage,
        own.name,
        (count(_units(own)),) if own.basis == "unit" else (),
        partial(_rate, own),
        partial(_formula, own),
        own.rated_with or Coverage.LIABILITY,
        is_prorated=own.basis != "percent",  # the lines that it is of are prorated already
        advice="The company sets its price, on the Company screen.",
        own=own,
    )


def floor_of(own: CompanyCoverage) -> Figure | None:
    return _set_by_company("Minimum premium", own, own.minimum) if own.minimum else None
