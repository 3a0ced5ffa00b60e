"""Decodes VINs offline, from the federal data that ultravin carries."""

import re
from collections.abc import Mapping
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from app.schedule import kinds
from app.schedule.cells import Span
from app.schedule.class_cells import federal_class
from app.schedule.kinds import Body
from app.words.typed import VIN_YEAR_CYCLE, vin_fault, vin_fits_year, vin_problem
from engine.vocabulary import FAIR, STRONG, Meaning, maker_of, tokens, vocabulary

_WRONG_CHECK_DIGIT = 1  # the decoder's error code
_LIGHT, _HEAVIEST_PICKUP = 10_000, 19_500
_FIRST_YEAR = 1981
_LEAST_PRICE = 1_000  # any less is a slip in the data
_SCHOOL_BUS = "School bus, all other"
_IN_CAPITALS = {"BMW", "GMC", "IC", "MCI", "PJ"}


class Decoded(Struct, frozen=True):
    model_year: int | None = None
    make: str | None = None
    model: str | None = None
    body: Body = Body()
    meaning: Meaning | None = None


def is_sound(vin: str) -> bool:
    """Some VINs were issued with a wrong check digit, which the federal data approves."""
    fault = vin_fault(vin)
    if "check digit" not in fault:
        return not fault
    import ultravin

    return _WRONG_CHECK_DIGIT not in ultravin.decode(vin)["error_codes"]


def vin_doubt(vin: str, year: int | None) -> str:
    problem = vin_problem(vin, year)
    return "" if "check digit" in problem and is_sound(vin) else problem


def earlier_year(found: Decoded) -> int | None:
    """Only a light vehicle's VIN tells which cycle of 30 years its letter is of."""
    kind, weight = found.body.kind, found.body.weight
    is_light = kind == kinds.CAR or ("trailer" not in kind and weight and weight.high <= _LIGHT)
    earlier = (found.model_year or 0) - VIN_YEAR_CYCLE
    return None if is_light or earlier < _FIRST_YEAR else earlier


def decode_vin(vin: str, model_year: int | None = None) -> Decoded:
    """A VIN that fails its checks yields nothing, as any of its characters may be the wrong one.

    The year's letter repeats every 30 years, and `model_year` settles which is meant.
    """
    if not is_sound(vin):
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
    kind, weight = _kind(facts), _weight(facts)
    return Decoded(
        year,
        re.sub(r"\w+", lambda w: w[0] if w[0] in _IN_CAPITALS else w[0].title(), make) or None,
        model if model and model.upper() != make else None,
        Body(kind, weight, guess="Its type is from the VIN."),
        _with_usual_weight(_meaning(kind, weight, facts), make, model),
    )


def base_price(vin: str, model_year: int | None = None) -> int | None:
    """The maker's price without options. The federal data has it for few models."""
    if not is_sound(vin):
        return None
    import ultravin

    hint = model_year if model_year and vin_fits_year(vin, model_year) else None
    price = ultravin.decode(vin, year=hint)["attributes"].get("Base Price ($)") or ""
    dollars = price.partition(".")[0]
    return int(dollars) if dollars.isdecimal() and int(dollars) >= _LEAST_PRICE else None


def _kind(facts: Mapping[str, str]) -> str:
    kind, body = facts.get("Vehicle Type", ""), facts.get("Body Class", "").lower()
    if kind == "TRAILER" or "trailer" in body:
        hitch = facts.get("Trailer Type Connection", "").lower()
        return kinds.SEMITRAILER if re.search("semi|kingpin|fifth", hitch) else kinds.TRAILER
    if re.search("off-road|low speed|sweeper", f"{kind.lower()} {body}"):
        return kinds.EQUIPMENT
    if kind == "MOTORCYCLE" or re.search("motor ?home|motorcycle|ambulance|fire app", body):
        return kinds.SPECIAL
    if "school bus" in body:
        return _SCHOOL_BUS
    if kind == "BUS" or re.search(r"\bbus\b|coach|trolley", body):
        return kinds.BUS
    if "tractor" in body:
        return kinds.TRACTOR
    if kind.startswith(("TRUCK", "INCOMPLETE")) or re.search(r"pickup|\bvan|truck", body):
        return kinds.TRUCK
    return kinds.CAR if "PASSENGER" in kind else ""


def _meaning(kind: str, weight: Span | None, facts: Mapping[str, str]) -> Meaning | None:
    """A VIN tells how a vehicle left its maker, and another may have finished it."""
    body = facts.get("Body Class", "").lower()
    span = (weight.low, weight.high) if weight else None
    if "trailer" in kind:
        is_told = kind == kinds.SEMITRAILER or "Trailer Type Connection" in facts
        return Meaning(("trailer",), lean=2, trailer=kind if is_told else "")
    if kind == kinds.SPECIAL:
        is_cycle = facts.get("Vehicle Type") == "MOTORCYCLE" or "motorcycle" in body
        return Meaning(("motorcycle",) if is_cycle else ("special", "bus", "truck"), lean=2)
    if kind == kinds.EQUIPMENT:
        return Meaning(
            ("equipment", "motorcycle", "truck" if "sweeper" in body else "special"), lean=2
        )
    if kinds.is_public(kind):
        service = kind if kind == _SCHOOL_BUS else ""
        return Meaning(("bus", "truck"), lean=2, weight=span, service=service)
    if kind == kinds.TRACTOR:
        return Meaning(("tractor", "truck"), lean=3, weight=span)
    if kind == kinds.CAR:
        is_car = facts.get("Vehicle Type") == "PASSENGER CAR"
        return Meaning(("car",) if is_car else ("car", "truck", "bus"), lean=2, weight=span)
    if not kind:
        return None
    if weight and weight.low > _HEAVIEST_PICKUP:
        return Meaning(("truck", "tractor", "bus"), lean=1, weight=span)
    if "pickup" in body or "van" in body:
        return Meaning(
            ("truck", "bus", "car") if "van" in body else ("truck",), lean=2, weight=span
        )
    return Meaning(("truck", "bus", "tractor"), STRONG if body else FAIR, 2, span)


def _with_usual_weight(meaning: Meaning | None, make: str, model: str) -> Meaning | None:
    """The row may call the vehicle a dump truck, and leave its model to the VIN."""
    maker = maker_of(make)
    found = vocabulary("models").matches(tokens(model), maker.name if maker else "")
    usual = next((match.meaning.usual for match in found), None)
    return meaning and replace(meaning, usual=usual)


def _weight(facts: Mapping[str, str]) -> Span | None:
    ends = (facts.get(f"Gross Vehicle Weight Rating {end}", "") for end in ("From", "To"))
    spans = [federal_class(found[1]) for end in ends if (found := re.match(r"Class ([1-8])", end))]
    return Span(spans[0].low, spans[-1].high) if spans else None
