"""Knows the rows of a workbook of gaps, when it comes back, for the vehicles that they are of."""

from collections import Counter
from collections.abc import Iterator, Sequence
from hashlib import sha256

from msgspec.structs import replace

from app.schedule.matching import match_vehicles
from app.schedule.reading import Corrections, Layout, Reading, Remark, RowKey
from app.schedule.vins import vin_doubt
from engine.classes.class_catalog import ClassCatalog
from engine.quotes.quote import Quote, Vehicle

NAMING = ("id", "model_year", "make", "model", "vin")
_NOT_ON_THE_QUOTE = "It is no vehicle of this quote, as that now stands, so it is not used."


def reference(vehicle: Vehicle, earlier_twins: int = 0) -> str:
    """Knows a vehicle again that has no VIN and no unit of its own, without changing the quote."""
    named = repr([earlier_twins, *(getattr(vehicle, field) for field in NAMING)])
    return f"FR-{sha256(named.encode()).hexdigest()[:10].upper()}"


def references(vehicles: Sequence[Vehicle]) -> Iterator[str]:
    seen = Counter[str]()
    for vehicle in vehicles:
        first = reference(vehicle)
        yield reference(vehicle, seen[first]) if seen[first] else first
        seen[first] += 1


def is_reply(layout: Layout) -> bool:
    return "reference" in layout.fields


def _rows(layout: Layout) -> Iterator[tuple[RowKey, dict[str, str]]]:
    first = layout.header_row
    for number, row in enumerate(layout.sheet.rows[first:], start=first + 1):
        yield (layout.table, number), dict(zip(layout.fields, map(str.strip, row), strict=False))


def replied_rows(layouts: Sequence[Layout], quote: Quote) -> dict[RowKey, int]:
    """Each one's row in the quote. A year or a VIN may have been entered since it was sent."""
    replies = list(filter(is_reply, layouts))
    if not replies:
        return {}
    rows: dict[str, int | None] = {}
    for row, vehicle in enumerate(quote.vehicles):
        for mark in set(map(reference, _with_less(vehicle))):
            rows[mark] = None if mark in rows else row
    rows |= {mark: row for row, mark in enumerate(references(quote.vehicles))}
    found: dict[int, RowKey] = {}
    for key, cells in (each for layout in replies for each in _rows(layout)):
        own = rows.get(cells.get("reference", "").upper())
        if own is not None and _agrees(cells, quote.vehicles[own]):
            found.setdefault(own, key)
    return {key: row for row, key in found.items()}


def has_doubtful_vin(vehicle: Vehicle) -> bool:
    return bool(vehicle.vin and vin_doubt(vehicle.vin, vehicle.model_year))


def _agrees(cells: dict[str, str], vehicle: Vehicle) -> bool:
    """A row that was copied to add a vehicle still has the reference of the first."""
    fields = ("id", "make") if has_doubtful_vin(vehicle) else ("id", "make", "vin")
    pairs = ((cells.get(field), getattr(vehicle, field)) for field in fields)
    return all(_plain(said) == _plain(known) for said, known in pairs if said and known)


def _plain(text: str) -> str:
    return "".join(filter(str.isalnum, text)).lstrip("0").casefold()


def _with_less(vehicle: Vehicle) -> Iterator[Vehicle]:
    for year in (vehicle.model_year, None):
        for vin in (vehicle.vin, None):
            yield replace(vehicle, model_year=year, vin=vin)


def with_known(
    corrections: Corrections, layouts: Sequence[Layout], quote: Quote, catalog: ClassCatalog
) -> Corrections:
    """Fills in what the broker was not asked, so that the reading does not miss it."""
    rows, typed = replied_rows(layouts, quote), dict(corrections.typed)
    for key, cells in (row for layout in filter(is_reply, layouts) for row in _rows(layout)):
        if key in rows:
            vehicle = quote.vehicles[rows[key]]
            is_firm = not vehicle.estimated_from and all(
                guess.field != "cost_new" for guess in vehicle.guesses
            )
            known = {
                "class_code": catalog.find(vehicle.class_code) and vehicle.class_code,
                "cost_new": is_firm and vehicle.cost_new,
                "stated_amount": vehicle.stated_amount,
            }
            if not known["class_code"]:
                known |= {"gvw": vehicle.gvw, "seats": vehicle.seats, **dict(vehicle.sent)}
            own = {f: str(value) for f, value in known.items() if value and not cells.get(f)}
            typed[key] = own | dict(typed.get(key, {}))
    return replace(corrections, typed=typed)


def with_strangers_reported(reading: Reading, quote: Quote) -> Reading:
    rows = replied_rows(reading.layouts, quote)
    matches = match_vehicles(quote.vehicles, reading.vehicles, new_numbered=reading.numbered)
    strangers = [
        Remark(number, "id", _NOT_ON_THE_QUOTE, layout.sheet.name, layout.table)
        for at, number in enumerate(reading.rows)
        if is_reply(layout := reading.origin(at))
        if reading.key(at) not in rows and at not in matches
    ]
    return replace(reading, problems=[*strangers, *reading.problems])
