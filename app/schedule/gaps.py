"""What a quote's vehicles lack, as a list for an e-mail and as a workbook for the broker."""

from collections.abc import Sequence

from msgspec import Struct

from app.schedule import kinds
from app.schedule.export import form_bytes
from app.schedule.reading import Answers
from app.schedule.replies import NAMING, has_doubtful_vin, references
from app.schedule.sent import assumed
from app.schedule.typed_classes import finding_of, verdict_on
from engine.classes.class_catalog import ClassCatalog, whole_catalog
from engine.lines.notices import counted
from engine.lines.result import QuoteResult, VehicleResult
from engine.plans.risk import ESTIMATED
from engine.progress import Progress, unwatched
from engine.quotes.marks import guessed_fields
from engine.quotes.quote import Vehicle

_MOST_LISTED = 15
# What to call each column that can be asked for.
_CLASSED_BY = {
    "body": "body type",
    "gvw": "gross weight",
    "seats": "number of seats",
    "use": "use",
    "radius": "radius",
}
_ASKED = {
    **_CLASSED_BY,
    "model_year": "model year",
    "cost_new": "original cost new",
    "garaging_zip": "ZIP code where it is garaged",
    "vin": "correct VIN",
}
_PLACING = {"territory", "garaging_zip", "garaging_state"}


class Lack(Struct, frozen=True):
    """`fields` are the columns to fill in."""

    row: int
    vehicle: Vehicle
    fields: tuple[str, ...]


def lacks(result: QuoteResult) -> list[Lack]:
    """What some line needs, or is rated on by a guess or an estimate, and was not sent."""
    catalog = whole_catalog(result.policy.manual)
    found = (
        Lack(row, each.vehicle, _lacking(catalog, each)) for row, each in enumerate(result.vehicles)
    )
    return [lack for lack in found if lack.fields]


def _lacking(catalog: ClassCatalog, found: VehicleResult) -> tuple[str, ...]:
    vehicle = found.vehicle
    if not (found.referred or vehicle.estimated_from or vehicle.guesses or vehicle.vin):
        return ()
    guessed = {field for guess in vehicle.guesses for field in guessed_fields(guess)}
    # With no class, there is no telling which lines will need what.
    needed = {"model_year", "cost_new"} if found.vehicle_class is None else set()
    for line in found.lines:
        needed.update(gap.field or "" for gap in line.gaps)
        if vehicle.estimated_from and any(figure.name == ESTIMATED for figure in line.figures):
            needed.add("cost_new")
    has_no_cost = vehicle.cost_new is None or vehicle.estimated_from
    wanted = {
        "model_year": ("model_year" in needed and vehicle.model_year is None)
        or ("model_year" in guessed and not vehicle.vin),
        "cost_new": vehicle.stated_amount is None
        and (("cost_new" in needed and has_no_cost) or "cost_new" in guessed),
        "garaging_zip": ("territory" in needed and not vehicle.garaging_zip)
        or guessed & (_PLACING if not vehicle.garaging_zip else {"garaging_zip"}),
        "vin": has_doubtful_vin(vehicle),
    }
    parts = assumed(vehicle) if found.vehicle_class else _for_a_class(catalog, vehicle)
    if found.vehicle_class and "body" in parts and found.vehicle_class.weight:
        parts.add("gvw")
    unsent = parts - _given(vehicle).keys()
    if not (found.vehicle_class or unsent):  # what was sent is in conflict, or was not understood
        unsent = parts
    return tuple(field for field in _ASKED if wanted.get(field) or field in unsent)


def _for_a_class(catalog: ClassCatalog, vehicle: Vehicle) -> set[str]:
    finding = finding_of(catalog, vehicle)
    if not finding.body.kind:
        return set(_CLASSED_BY) - ({"seats"} if vehicle.gvw else set())
    verdict = verdict_on(catalog, vehicle, Answers())
    is_sized = not verdict_on(catalog, vehicle, Answers("Service", "Local")).guesses_size
    lacking = {field for field in ("seats", "use", "radius") if field in verdict.problem}
    if not is_sized or "weight" in verdict.problem or finding.is_weak:
        lacking.add("seats" if kinds.is_public(finding.body.kind) else "gvw")
    return lacking | {"body"} if finding.is_weak or not lacking else lacking


def _given(vehicle: Vehicle) -> dict[str, str | int]:
    figures = {"gvw": vehicle.gvw, "seats": vehicle.seats}
    return {field: n for field, n in figures.items() if n} | dict(vehicle.sent)


def _name(vehicle: Vehicle) -> str:
    """The broker does not know a unit number that FleetRate assigned."""
    about = ", ".join(filter(None, (vehicle.description, vehicle.vin and f"VIN {vehicle.vin}")))
    if vehicle.numbered and about:
        return " ".join(about.split())
    return " ".join(f"Unit {vehicle.id}{': ' * bool(about)}{about}".split())


def email_text(result: QuoteResult, lacking: Sequence[Lack]) -> str:
    insured = " ".join(result.quote.insured.split())
    lines = [f"To finish the quote{f' for {insured}' * bool(insured)}, please send:"]
    for_class = (tuple(f for f in lack.fields if f in _CLASSED_BY) for lack in lacking)
    others = ((field,) for field in _ASKED if field not in _CLASSED_BY)
    for fields in filter(None, [*dict.fromkeys(for_class), *others]):
        among = _CLASSED_BY if fields[0] in _CLASSED_BY else fields
        if own := [
            x.vehicle for x in lacking if tuple(f for f in x.fields if f in among) == fields
        ]:
            *first, last = map(_ASKED.__getitem__, fields)
            wanted = f"{', '.join(first)} and {last}" if first else last
            lines += ["", f"For {counted(len(own), 'vehicle')}, the {wanted}:"]
            lines += [f"- {_name(vehicle)}" for vehicle in own[:_MOST_LISTED]]
            if own[_MOST_LISTED:]:
                lines.append(f"- {len(own) - _MOST_LISTED:,} more, which the workbook lists")
    return "\n".join(lines) + "\n"


def gaps_workbook(
    result: QuoteResult, lacking: Sequence[Lack], progress: Progress = unwatched
) -> bytes:
    """Its shaded cells are those to fill in."""
    wanted = {field for lack in lacking for field in lack.fields}
    asked = [field for field in _ASKED if field in wanted]
    fields = [*dict.fromkeys((*NAMING, *asked)), "reference"]
    marks = list(references(result.quote.vehicles))
    rows = []
    for lack in lacking:
        given = {field: getattr(lack.vehicle, field) for field in NAMING} | _given(lack.vehicle)
        given["reference"] = marks[lack.row]
        rows.append([(None, True) if f in lack.fields else (given.get(f), False) for f in fields])
    return form_bytes(fields, rows, progress)
