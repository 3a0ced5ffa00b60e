"""Which format a quote is written in: the oldest that holds all of it.

An older FleetRate then refuses what it would misprice, and still opens the rest.
"""

from collections.abc import Iterator

from engine.manuals.own_plan import OWN
from engine.quotes.account_details import AccountDetails
from engine.quotes.audit_terms import AUDIT
from engine.quotes.facts import FACT
from engine.quotes.marks import is_marked
from engine.quotes.merit_changes import is_merit
from engine.quotes.quote import (
    AddVehicles,
    Change,
    Extra,
    Judgment,
    PutExtra,
    Quote,
    SetField,
    Vehicle,
)
from engine.quotes.states import STATE

NEWEST_FORMAT = 2
_MOST_CHANGES_IN_FORMAT_1 = 400
_NEW_VEHICLE_FIELDS = (
    *("garaging_state", "guesses", "estimated_from", "class_reason", "numbered"),
    "loss_payee",
)
_NEW_COVERAGES = (
    "antique_liability",
    "antique_uninsured_motorists",
    "dealer_medical_payments",
    "garagekeepers",
    "motorcycle_liability",
    "snowmobile_uninsured_motorists",
    "uninsured_motorists_plates",
)


def format_of(quote: Quote) -> int:
    return 2 if needs_format_2(quote) else 1


def needs_format_2(quote: Quote) -> bool:
    changes = quote.every_change
    return (
        quote.ledger is not None
        or quote.expiring is not None
        or quote.account != AccountDetails()
        or bool(quote.facts or quote.states)
        or bool(quote.experience or quote.schedule)
        or len(quote.mid_term_changes) > _MOST_CHANGES_IN_FORMAT_1
        or not all(each.recount for each in quote.mid_term_changes)
        or bool(
            quote.audit
            and (quote.audit.approval_reason or quote.audit.written or quote.audit.made_for)
        )
        or any(map(_is_new_vehicle, _vehicles(quote, changes)))
        or any(map(_is_new_extra, _extras(quote, changes)))
        or any(_is_new_setting(change) for change in changes if isinstance(change, SetField))
    )


def _vehicles(quote: Quote, changes: list[Change]) -> Iterator[Vehicle]:
    yield from quote.vehicles
    yield from (v for change in changes if isinstance(change, AddVehicles) for v in change.vehicles)


def _extras(quote: Quote, changes: list[Change]) -> Iterator[Extra]:
    yield from quote.extras
    yield from (change.extra for change in changes if isinstance(change, PutExtra))


def _is_new_vehicle(vehicle: Vehicle) -> bool:
    is_judged_apart = any(entry.made_for for entry in vehicle.judgments)
    return (
        is_judged_apart
        or bool(vehicle.facts or vehicle.garaging_state or vehicle.loss_payee or vehicle.manual)
        or is_marked(vehicle)
    )


def _is_new_extra(extra: Extra) -> bool:
    return (
        extra.manual is not None
        or "made_for" in extra.judgment
        or extra.kind in _NEW_COVERAGES
        or extra.kind.startswith(OWN)
    )


def _is_new_setting(change: SetField) -> bool:
    is_move = change.field == "manual" and change.vehicles
    if (
        is_move
        or change.field.startswith((FACT, STATE, AUDIT))
        or change.field in _NEW_VEHICLE_FIELDS
    ):
        return True
    if is_merit(change.field):
        return True
    return isinstance(change.value, Judgment) and bool(change.value.made_for)
