"""Limits that are under what the law asks, or out of step with each other."""

from collections.abc import Iterator

from engine.checks.check import Finding, Group, Subject
from engine.manuals.axis import read_band
from engine.manuals.company import MinimumLimits
from engine.plans.policy import Policy
from engine.plans.vehicle_class import LONG_DISTANCE, TRUCKS, VehicleClass, VehicleType
from engine.quotes.quote import Vehicle, spelled_limit

_LIABILITY, _UNINSURED = "liability_limit", "uninsured_motorists"

# 49 CFR 387.9 and 387.33
_FREIGHT_LIMIT, _FREIGHT_POUNDS = 750_000, 10_001
_PASSENGER_LIMIT, _BUS_LIMIT, _BUS_SEATS = 1_500_000, 5_000_000, 16
_TRUCKERS = ("02", "03", "05", "06", "21", "22", "23", "24", "25", "26", "29")
_FOR_HIRE = ("Limousine", "Urban", "Airport", "Inter-city", "Charter", "Sightseeing", "Athletes")
_NOT_FOR_HIRE = ("School bus", "Church bus")


def minimum_limits(policy: Policy) -> MinimumLimits | None:
    """The company's for the state, or else those that come with the manual."""
    state, shipped = policy.manual.entry.state, policy.manual.state_rules.minimum_liability
    own = (each for each in policy.company.minimum_limits if each.state == state)
    return next(own, MinimumLimits(state, *shipped) if shipped else None)


def _with_policy(subject: Subject) -> list[Group]:
    """The policy's own limits count too where no vehicle, or not only vehicles, takes them."""
    quote = subject.quote
    names = [extra.manual for extra in quote.extras] or [None] * (not quote.vehicles)
    own = (Group(None, quote.coverages_in(name), [], subject.policy.of(name)) for name in names)
    return [*subject.groups, *own]


def _person_and_accident(limit: str) -> tuple[int, int]:
    amounts = [int(part) for part in limit.split("/")]
    return amounts[0], amounts[-1]


def below_minimum(subject: Subject) -> Iterator[Finding]:
    minimums = {own.manual: minimum_limits(own) for own in subject.policy.each}
    for group in _with_policy(subject):
        manual = group.policy.manual
        state, rules, least = manual.entry.state, manual.state_rules, minimums[manual]
        limit, uninsured = group.coverages.liability_limit, group.coverages.uninsured_motorists
        if least and limit is not None and limit < least.single_limit:
            message = (
                f"Liability of ${limit:,} is under {state}'s minimum of {least.in_thousands}, "
                f"which takes a single limit of ${least.single_limit:,}. {rules.minimum_remark}"
            )
            yield Finding(message.strip(), _LIABILITY, group.rows)
        if uninsured and rules.minimum_uninsured_motorists and not group.is_trailer:
            person, accident = _person_and_accident(uninsured)
            least_person, least_accident = rules.minimum_uninsured_motorists
            if person < least_person or accident < least_accident:
                message = (
                    f"Uninsured motorists of ${spelled_limit(uninsured)} is under {state}'s "
                    f"minimum of ${least_person:,}/{least_accident:,}."
                )
                yield Finding(message, _UNINSURED, group.rows)


def uninsured_over_liability(subject: Subject) -> Iterator[Finding]:
    for group in _with_policy(subject):
        limit, uninsured = group.coverages.liability_limit, group.coverages.uninsured_motorists
        if limit is None or not uninsured or group.is_trailer:
            continue
        if max(_person_and_accident(uninsured)) > limit:
            message = (
                f"Uninsured motorists of ${spelled_limit(uninsured)} is above the liability "
                f"limit of ${limit:,}."
            )
            yield Finding(message, _UNINSURED, group.rows)


def below_federal_minimum(subject: Subject) -> Iterator[Finding]:
    for picked, group in subject.classed():
        limit = group.coverages.liability_limit
        if limit is None:
            continue
        short: dict[tuple[int, str], list[int]] = {}
        if picked.base_class == TRUCKS:
            if limit < _FREIGHT_LIMIT and picked.secondary in _TRUCKERS and not picked.is_trailer:
                heavy = [row for row, each in subject.members(group) if _is_heavy(picked, each)]
                short[_FREIGHT_LIMIT, f"freight in a vehicle from {_FREIGHT_POUNDS:,} lb"] = heavy
        elif picked.type is VehicleType.PUBLIC and not picked.name.startswith(_NOT_FOR_HIRE):
            is_carrier = picked.name.startswith(_FOR_HIRE) or picked.radius == LONG_DISTANCE
            for row, vehicle in subject.members(group):
                if is_carrier or vehicle.interstate:
                    short.setdefault(_passenger_need(picked, vehicle), []).append(row)
        for (needed, load), rows in short.items():
            if rows and limit < needed:
                message = (
                    f"Liability of ${limit:,} is under the ${needed:,} that an interstate for-hire "
                    f"carrier needs for {load} (49 CFR 387). Excess cover may make it up."
                )
                yield Finding(message, _LIABILITY, rows)


def _is_heavy(picked: VehicleClass, vehicle: Vehicle) -> bool:
    pounds = vehicle.gvw or (picked.weight.low if picked.weight else 0)
    return pounds >= _FREIGHT_POUNDS or picked.type is VehicleType.TRACTOR


def _passenger_need(picked: VehicleClass, vehicle: Vehicle) -> tuple[int, str]:
    band = read_band(picked.seats)
    if (vehicle.seats or (band.low if band else 0)) >= _BUS_SEATS:
        return _BUS_LIMIT, f"{_BUS_SEATS} seats or more"
    return _PASSENGER_LIMIT, f"passengers, or ${_BUS_LIMIT:,} from {_BUS_SEATS} seats"
