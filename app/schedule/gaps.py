"""What a quote's vehicles lack, as a list for an e-mail and as a workbook for the broker."""

from collections.abc import Sequence

from msgspec import Struct

from app.schedule.export import form_bytes
from app.schedule.replies import NAMING, references
from engine.lines.notices import counted
from engine.lines.result import QuoteResult, VehicleResult
from engine.plans.risk import ESTIMATED
from engine.progress import Progress, unwatched
from engine.quotes.quote import Vehicle

_MOST_LISTED = 15
# For each field that can be lacking: what to ask for, and the columns that answer it.
_ASKED = {
    "class_code": (
        "the body type, gross weight (seats, for a bus), use and radius",
        ("body", "gvw", "seats", "use", "radius"),
    ),
    "model_year": ("the model year", ("model_year",)),
    "cost_new": ("the original cost new", ("cost_new",)),
}


class Lack(Struct, frozen=True):
    row: int
    vehicle: Vehicle
    fields: tuple[str, ...]


def lacks(result: QuoteResult) -> list[Lack]:
    """Only what some line needs. An estimated cost is still lacking."""
    found = (
        Lack(row, each.vehicle, _lacking(each))
        for row, each in enumerate(result.vehicles)
        if each.referred or each.vehicle.estimated_from
    )
    return [lack for lack in found if lack.fields]


def _lacking(found: VehicleResult) -> tuple[str, ...]:
    vehicle = found.vehicle
    has_no_cost = vehicle.cost_new is None or vehicle.estimated_from
    blank = {
        "class_code": found.vehicle_class is None,
        "model_year": vehicle.model_year is None,
        "cost_new": vehicle.stated_amount is None and has_no_cost,
    }
    # With no class, there is no telling which lines will need what.
    needed = set(blank) if found.vehicle_class is None else set()
    for line in found.lines:
        needed.update(gap.field or "" for gap in line.gaps)
        if vehicle.estimated_from and any(figure.name == ESTIMATED for figure in line.figures):
            needed.add("cost_new")
    return tuple(field for field in _ASKED if blank[field] and field in needed)


def _name(vehicle: Vehicle) -> str:
    """The broker does not know a unit number that FleetRate assigned."""
    about = ", ".join(filter(None, (vehicle.description, vehicle.vin and f"VIN {vehicle.vin}")))
    if vehicle.numbered and about:
        return " ".join(about.split())
    return " ".join(f"Unit {vehicle.id}{': ' * bool(about)}{about}".split())


def email_text(result: QuoteResult, lacking: Sequence[Lack]) -> str:
    insured = " ".join(result.quote.insured.split())
    lines = [f"To finish the quote{f' for {insured}' * bool(insured)}, please send:"]
    for field, (wanted, _) in _ASKED.items():
        if own := [lack.vehicle for lack in lacking if field in lack.fields]:
            lines += ["", f"For {counted(len(own), 'vehicle')}, {wanted}:"]
            lines += [f"- {_name(vehicle)}" for vehicle in own[:_MOST_LISTED]]
            if own[_MOST_LISTED:]:
                lines.append(f"- {len(own) - _MOST_LISTED:,} more, which the workbook lists")
    return "\n".join(lines) + "\n"


def gaps_workbook(
    result: QuoteResult, lacking: Sequence[Lack], progress: Progress = unwatched
) -> bytes:
    """Its shaded cells are those to fill in."""
    wanted = {field for lack in lacking for field in lack.fields}
    asked = [column for field in _ASKED if field in wanted for column in _ASKED[field][1]]
    fields = [*dict.fromkeys((*NAMING, *asked)), "reference"]
    marks = list(references(result.quote.vehicles))
    rows = []
    for lack in lacking:
        own = {column for field in lack.fields for column in _ASKED[field][1]}
        given = {field: getattr(lack.vehicle, field) for field in NAMING}
        if "class_code" in lack.fields:
            given |= {"gvw": lack.vehicle.gvw, "seats": lack.vehicle.seats}
        given["reference"] = marks[lack.row]
        rows.append([(given.get(f), f in own and not given.get(f)) for f in fields])
    return form_bytes(fields, rows, progress)
