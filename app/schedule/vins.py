"""Decodes VINs offline, from the federal data that ultravin carries."""

import re
from collections.abc import Mapping
from datetime import date

from msgspec import Struct

from app.schedule import bodies
from app.schedule.bodies import Body
from app.schedule.cells import Span
from app.schedule.class_cells import federal_class
from app.words.typed import VIN_YEAR_CYCLE, vin_fault, vin_fits_year

_IN_CAPITALS = {"BMW", "GMC", "IC", "MCI", "PJ"}


class Decoded(Struct, frozen=True):
    model_year: int | None = None
    make: str | None = None
    model: str | None = None
    body: Body = Body()


def decode_vin(vin: str, model_year: int | None = None) -> Decoded:
    """A VIN that fails its checks yields nothing, as any of its characters may be the wrong one.

    The year's letter repeats every 30 years, and `model_year` settles which is meant.
    """
    if vin_fault(vin):
        return Decoded()
    import ultravin

    # Given a year that the VIN cannot mean, the decoder would often just hand it back.
    hint = model_year if model_year and vin_fits_year(vin, model_year) else None
    found = ultravin.decode(vin, year=hint)
    if (found["model_year"] or 0) > date.today().year + 1:
        found = ultravin.decode(vin, year=hint or found["model_year"] - VIN_YEAR_CYCLE)
    year, facts = found["model_year"], found["attributes"]
    if year and year > date.today().year + 1:
        year -= VIN_YEAR_CYCLE
    make, model = facts.get("Make") or "", facts.get("Model") or ""
    return Decoded(
        year,
        re.sub(r"\w+", lambda w: w[0] if w[0] in _IN_CAPITALS else w[0].title(), make) or None,
        model if model and model.upper() != make else None,
        Body(_kind(facts), _weight(facts), guess="Its type is from the VIN."),
    )


def _kind(facts: Mapping[str, str]) -> str:
    kind, body = facts.get("Vehicle Type", ""), facts.get("Body Class", "").lower()
    if kind == "TRAILER":
        hitch = facts.get("Trailer Type Connection", "").lower()
        return bodies.SEMITRAILER if re.search("semi|kingpin|fifth", hitch) else bodies.TRAILER
    if kind == "MOTORCYCLE" or re.search("motorhome|ambulance|fire app", body):
        return bodies.SPECIAL
    if kind.startswith(("OFF ROAD", "LOW SPEED")):
        return bodies.EQUIPMENT
    if "school bus" in body:
        return "School bus, all other"
    if kind == "BUS" or re.search(r"\bbus\b", body):
        return bodies.BUS
    if "tractor" in body:
        return bodies.TRACTOR
    if kind.startswith(("TRUCK", "INCOMPLETE")) or re.search(r"pickup|\bvan", body):
        return bodies.TRUCK
    return bodies.CAR if "PASSENGER" in kind else ""


def _weight(facts: Mapping[str, str]) -> Span | None:
    ends = (facts.get(f"Gross Vehicle Weight Rating {end}", "") for end in ("From", "To"))
    spans = [federal_class(found[1]) for end in ends if (found := re.match(r"Class ([1-8])", end))]
    return Span(spans[0].low, spans[-1].high) if spans else None
