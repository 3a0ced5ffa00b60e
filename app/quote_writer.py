"""Writes a quote file that reads back as the same quote."""

from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import asdict

from app.errors import FileError
from app.files import MEGABYTE, write_atomically
from app.quote_reader import FORMAT, MOST_BYTES
from engine.quote import AddVehicles, Change, Coverages, Judgment, Quote, RemoveVehicles, Vehicle

_ENCODER = msgspec.json.Encoder(decimal_format="number")


def _given(value: Struct, defaults: Struct) -> dict[str, object]:
    """The fields that differ from their defaults."""
    return {name: v for name, v in asdict(value).items() if v != getattr(defaults, name)}


def _judgment(entry: Judgment) -> dict[str, object]:
    if entry.premium is not None:
        return {"premium": entry.premium, "reason": entry.reason}
    return {"loss_cost": entry.loss_cost, "reason": entry.reason}


def vehicle_fields(vehicle: Vehicle) -> dict[str, object]:
    fields = _given(vehicle, Vehicle(vehicle.id))
    if fields.pop("overrides", None):
        fields["coverages"] = dict(vehicle.overrides)
    if fields.pop("judgments", None):
        fields["judgment"] = {entry.coverage.value: _judgment(entry) for entry in vehicle.judgments}
    return {"id": vehicle.id, **fields}


def _change(change: Change) -> dict[str, object]:
    if isinstance(change, AddVehicles):
        return {"add": [vehicle_fields(vehicle) for vehicle in change.vehicles]}
    if isinstance(change, RemoveVehicles):
        return {"remove": change.vehicles}
    value = _judgment(change.value) if isinstance(change.value, Judgment) else change.value
    return {"field": change.field, "value": value} | (
        {"vehicles": change.vehicles} if change.vehicles else {}
    )


def quote_bytes(quote: Quote) -> bytes:
    fields = {"format": FORMAT, "insured": quote.insured, "manual": quote.manual}
    fields |= _given(quote, Quote())
    if quote.lcm is not None:
        fields["lcm"] = format(quote.lcm, "f")
    fields["coverages"] = _given(quote.coverages, Coverages())
    fields["vehicles"] = [vehicle_fields(vehicle) for vehicle in quote.vehicles]
    if quote.extras:
        fields["extras"] = [{"id": x.id, "coverage": x.coverage, **x.fields} for x in quote.extras]
    if quote.scenarios:
        fields["scenarios"] = [
            {"name": scenario.name, "changes": [_change(change) for change in scenario.changes]}
            for scenario in quote.scenarios
        ]
    return msgspec.json.format(_ENCODER.encode(fields), indent=2) + b"\n"


def write_quote(path: Path, quote: Quote) -> None:
    data = quote_bytes(quote)
    if len(data) > MOST_BYTES:
        raise FileError(path, f"would be over the {MOST_BYTES // MEGABYTE} MB that can be opened")
    write_atomically(path, data)
