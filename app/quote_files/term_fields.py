"""Reads what a quote file says of the policy's term: changes, cancellation and audit."""

from functools import partial
from typing import Any

from app.quote_files.json_fields import PlacedError, Reader, as_it_is, list_of, read_fields
from app.quote_files.quote_fields import AUDIT_FIELDS as AUDIT_FIELDS
from app.quote_files.scenario_fields import read_change
from app.words import values
from engine.manuals.library import Library
from engine.quotes.quote import Audit, Cancellation, MidTermChange


def _dated(value: object, readers: dict[str, Reader]) -> dict[str, Any]:
    fields = read_fields(value, {"on": values.calendar_date, **readers})
    if "on" not in fields:
        raise PlacedError('needs a date, as "on"')
    return fields


def read_mid_term_change(
    library: Library, value: object, index: int, recounts: bool = True
) -> MidTermChange:
    """`recounts` is for an entry that does not say: all of format 1's count the fleet again."""
    fields = _dated(value, {"changes": as_it_is, "recount": values.flag})
    # A later change may name a vehicle that this one adds.
    read = partial(read_change, library, keeps_keys=True)
    changes = list_of("changes", read, fields.get("changes", []))
    return MidTermChange(fields["on"], changes, fields.get("recount", recounts))


def read_cancellation(value: object) -> Cancellation:
    readers: dict[str, Reader] = {"notice": values.calendar_date, "expired_premium": values.price}
    return Cancellation(**_dated(value, readers))


def read_audit(value: object) -> Audit:
    return Audit(**read_fields(value, AUDIT_FIELDS))
