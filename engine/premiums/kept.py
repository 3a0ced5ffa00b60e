"""Moves a result's lines into the form that a file keeps, and back onto a quote."""

from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter, is_

from msgspec.structs import replace

from engine.classes.class_catalog import class_catalog
from engine.lines.own_steps import fields_read
from engine.lines.result import ExtraResult, QuoteResult, Subtotal, VehicleResult
from engine.plans.policy import Policy
from engine.quotes.account_details import AccountDetails
from engine.quotes.audit_terms import rated_audit
from engine.quotes.quote import DESCRIPTIVE, Extra, Quote, Vehicle
from engine.working.ledger import KeptExtra, KeptVehicle

_RATED = [name for name in Vehicle.__struct_fields__ if name not in DESCRIPTIVE]
rated_fields = attrgetter(*_RATED)
_UNDESCRIBED = {name: getattr(Vehicle(""), name) for name in DESCRIPTIVE}


def undescribed(vehicle: Vehicle, stepped_by: Sequence[str] = ()) -> Vehicle:
    return replace(vehicle, **_UNDESCRIBED | {name: getattr(vehicle, name) for name in stepped_by})


def stepped_fields(result: QuoteResult) -> tuple[str, ...]:
    """The descriptive fields that its premiums do read, through the company's own steps."""
    if result.as_quoted:
        return result.as_quoted.stepped_by
    read = {field for step in result.policy.steps for field in fields_read(step)}
    return tuple(field for field in DESCRIPTIVE if field in read)


def rated_with(stepped_by: Sequence[str]) -> Callable[[Vehicle], object]:
    """Reads all of a vehicle that its premiums do."""
    return attrgetter(*_RATED, *stepped_by)


def policy_part(quote: Quote) -> Quote:
    """What the premiums as written read, apart from the vehicles."""
    bare = replace(quote, insured="", scenarios=(), vehicles=(), ledger=None, expiring=None)
    return replace(
        bare,
        mid_term_changes=(),
        cancellation=None,
        audit=rated_audit(quote),
        account=AccountDetails(),
    )


def rates_alike(first: Quote, second: Quote, stepped_by: Sequence[str] = ()) -> bool:
    """Whether the two have the same lines in whatever order. See `stepped_fields`."""
    if policy_part(first) != policy_part(second) or len(first.vehicles) != len(second.vehicles):
        return False
    if all(map(is_, first.vehicles, second.vehicles)):
        return True
    unmatched: dict[object, int] = {}
    for quote, sign in ((first, 1), (second, -1)):
        for fields in map(rated_with(stepped_by), quote.vehicles):
            unmatched[fields] = unmatched.get(fields, 0) + sign
    return not any(unmatched.values())


def moved_onto(result: QuoteResult, quote: Quote) -> QuoteResult:
    """The same lines on a quote that `rates_alike`."""
    if quote.vehicles is result.quote.vehicles:
        return replace(result, quote=quote)
    rated = rated_with(stepped_fields(result))
    known = {rated(found.vehicle): found for found in result.vehicles}
    vehicles = (replace(known[rated(each)], vehicle=each) for each in quote.vehicles)
    return replace(result, quote=quote, vehicles=tuple(vehicles))


def kept_vehicle(origin: int, found: VehicleResult) -> KeptVehicle:
    return KeptVehicle(origin, found.class_code, found.lines)


def vehicle_result(vehicle: Vehicle, kept: KeptVehicle, policy: Policy) -> VehicleResult:
    subtotal = Subtotal.of([line.premium for line in kept.lines])
    rated_as = class_catalog(policy.of(vehicle.manual).manual).find(kept.class_code)
    sums = (subtotal.premium, subtotal.referred)
    return VehicleResult(vehicle, rated_as, kept.class_code, kept.lines, *sums)


def kept_extras(extras: Iterable[ExtraResult]) -> tuple[KeptExtra, ...]:
    return tuple(
        KeptExtra(
            *(x.extra.id, x.extra.coverage, x.name, x.terms, x.note, x.is_charge, x.line),
            x.extra.manual,
        )
        for x in extras
    )


def extra_results(kept: Iterable[KeptExtra], bought: Sequence[Extra]) -> tuple[ExtraResult, ...]:
    """A line that is not one of those `bought` has only its name."""
    waiting, results = list(bought), []
    for x in kept:
        extra = Extra(x.id, x.coverage, manual=x.manual)
        if not x.is_charge and waiting:
            extra = waiting.pop(0)
        results.append(ExtraResult(extra, x.line, x.name, x.terms, x.note, x.is_charge))
    if waiting:
        raise LookupError("an additional coverage has no line")
    return tuple(results)
