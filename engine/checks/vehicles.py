"""Vehicles whose details are unlikely, or do not fit their class."""

import re
from collections.abc import Iterator

from engine.checks.check import Finding, Group, Subject
from engine.classes.class_catalog import NOT_SECONDARY_RATED
from engine.manuals.axis import Band, read_band
from engine.manuals.library import rule_on
from engine.plans.vehicle_class import (
    LIGHT_TRUCKS,
    OTHER_BUSES,
    PRIVATE_PASSENGER,
    SCHOOL_AND_CHURCH_BUSES,
    TAXIS,
    VAN_POOLS,
    VehicleClass,
    VehicleType,
)
from engine.quotes.marks import guessed_fields

# Our own wide bounds, by size class or else base class. They only catch a slipped digit.
_LIKELY_COST = {
    LIGHT_TRUCKS: (6_000, 250_000),
    "Medium trucks": (8_000, 500_000),
    "Heavy trucks": (10_000, 900_000),
    "Extra-heavy trucks": (15_000, 1_500_000),
    "Heavy truck-tractors": (12_000, 500_000),
    "Extra-heavy truck-tractors": (15_000, 700_000),
    "Semitrailers": (2_000, 500_000),
    "Trailers": (500, 300_000),
    "Service or utility trailers": (200, 100_000),
    PRIVATE_PASSENGER: (5_000, 300_000),
    TAXIS: (5_000, 400_000),
    VAN_POOLS: (6_000, 900_000),
    SCHOOL_AND_CHURCH_BUSES: (6_000, 700_000),
    OTHER_BUSES: (6_000, 1_500_000),
}
_CHEAPER_BEFORE, _TIMES_CHEAPER = 1990, 4

_GUESSED = {"class_code": "class", "gvw": "weight", "id": "unit number", "vin": "VIN"}
_CAR_POUNDS, _CAR_SEATS = Band(0, 10_000), Band(1, 9)
_CAB = "Taxicab"
_OWNER_DRIVER = "Taxicab, owner-driver"
_SEATS_BY_NAME = {"Limousine, over 8 seats": Band(9, None)}
_CAB_SEATS = Band(1, 8)  # Rule 40
_CONTRACTORS = ("81", "82", "83", "84", "85", "89")
_DUMP = re.compile(r"\b(dump(er|truck)?|tipper)\b", re.IGNORECASE)
# Rule 40 gives this code to an employer's own transport too, which is rated as other classes.
_EMPLOYEE_TRANSPORT = "5851"


def implausible(subject: Subject) -> Iterator[Finding]:
    vehicles, current = subject.quote.vehicles, subject.policy.current_model_year
    if current:
        early = [row for row, each in enumerate(vehicles) if (each.model_year or 0) > current + 1]
        if early:
            message = f"The model year is more than one past {current}, the current one."
            yield Finding(message, "model_year", early)
    for picked, group in subject.classed():
        bounds = _LIKELY_COST.get(picked.name) or _LIKELY_COST.get(picked.base_class)
        if bounds is None:
            continue
        low, high = bounds
        for row, vehicle in subject.members(group):
            cost = vehicle.cost_new
            if cost is None or low <= cost <= high:
                continue
            is_old = (vehicle.model_year or _CHEAPER_BEFORE) < _CHEAPER_BEFORE
            if cost > high:
                yield Finding(_unlikely_cost(f"over ${high:,}", picked), "cost_new", [row])
            elif not is_old or cost * _TIMES_CHEAPER < low:
                yield Finding(_unlikely_cost(f"under ${low:,}", picked), "cost_new", [row])


def unconfirmed_guess(subject: Subject) -> Iterator[Finding]:
    rows: dict[str, list[int]] = {}
    for row, vehicle in enumerate(subject.quote.vehicles):
        for guess in vehicle.guesses:
            rows.setdefault(guessed_fields(guess)[0], []).append(row)
    for field, places in rows.items():
        name = _GUESSED.get(field, field.replace("_", " "))
        yield Finding(f"The {name} is a guess. Confirm it, or change it.", field, places)


def _unlikely_cost(bound: str, picked: VehicleClass) -> str:
    kind = picked.name if picked.name in _LIKELY_COST else picked.base_class
    return f"A cost new {bound} is unlikely for {kind.lower()}."


def class_disagrees(subject: Subject) -> Iterator[Finding]:
    cabs = sum(len(g.rows) for picked, g in subject.classed() if picked.name.startswith(_CAB))
    for picked, group in subject.classed():
        yield from _weight(subject, picked, group)
        yield from _seats(subject, picked, group)
        if picked.name == _OWNER_DRIVER and cabs > 1:
            rule = rule_on(group.policy.manual.entry.plan, "40")
            message = (
                f"The owner-driver class is for the owner of a single taxicab ({rule}), and this "
                f"quote has {cabs:,}."
            )
            yield Finding(message, "class_code", group.rows)
        if picked.secondary in _CONTRACTORS and picked.type is VehicleType.TRUCK:
            yield from _dump_trucks(subject, group)
    if not any(picked.name == LIGHT_TRUCKS for picked, _ in subject.classed()):
        towed = [row for row, each in enumerate(subject.quote.vehicles) if each.with_light_truck]
        if towed:
            message = "It is marked as used with a light truck, and the quote has none."
            yield Finding(message, "with_light_truck", towed)


def _spelled(band: Band) -> str:
    if band.high is None:
        return f"over {band.low - 1:,}"
    return f"up to {band.high:,}" if band.low <= 1 else f"{band.low:,} to {band.high:,}"


def _weight(subject: Subject, picked: VehicleClass, group: Group) -> Iterator[Finding]:
    is_car = picked.type is VehicleType.PRIVATE_PASSENGER
    band = _CAR_POUNDS if is_car else picked.weight
    if band and (rows := [r for r, v in subject.members(group) if v.gvw and not band.holds(v.gvw)]):
        kind = picked.base_class if is_car else picked.name
        combined = " with their trailers" if picked.type is VehicleType.TRACTOR else ""
        weigh = f"{kind.lower()} weigh {_spelled(band)} lb{combined}"
        yield Finding(f"The weight disagrees with the class: {weigh}.", "gvw", rows)


def _seat_band(picked: VehicleClass) -> Band | None:
    if picked.base_class == TAXIS:
        return _SEATS_BY_NAME.get(picked.name, _CAB_SEATS)
    return _CAR_SEATS if picked.base_class == PRIVATE_PASSENGER else read_band(picked.seats)


def _seats(subject: Subject, picked: VehicleClass, group: Group) -> Iterator[Finding]:
    if picked.seats == NOT_SECONDARY_RATED and not picked.zone_rated:
        if rows := [row for row, vehicle in subject.members(group) if vehicle.seats]:
            message = (
                "The seats are given, but a bus code that ends in 9 takes no factor for them. "
                "Choose the seating."
            )
            yield Finding(message, "class_seats", rows)
    elif band := _seat_band(picked):
        rows = [row for row, v in subject.members(group) if v.seats and not band.holds(v.seats)]
        if rows:
            message = f"The seats disagree with the class, which is for {_spelled(band)}."
            if picked.own_code == _EMPLOYEE_TRANSPORT:
                rule = rule_on(group.policy.manual.entry.plan, "40")
                message += (
                    f" An employer's bus for its own staff rates as a van pool, all other ({rule}):"
                    " search the classes for “employee transport”."
                )
            yield Finding(message, "seats", rows)


def _dump_trucks(subject: Subject, group: Group) -> Iterator[Finding]:
    names = {row: f"{each.make} {each.model}" for row, each in subject.members(group)}
    dumps = set(filter(_DUMP.search, set(names.values())))
    if dumps:
        message = (
            "Contractors' codes leave out dump trucks. Choose a dump and transit mix code, or a "
            "trucker's if it hauls for hire."
        )
        yield Finding(message, "class_industry", [row for row in names if names[row] in dumps])
