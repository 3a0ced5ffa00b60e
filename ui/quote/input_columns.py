"""The columns of the vehicle schedule that show a vehicle's own fields."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from msgspec.structs import replace

from app.words import wording
from app.words.field_names import value_name
from engine.lines.garaging import state_of
from engine.lines.result import QuoteResult, Status, VehicleResult
from engine.manuals.manual import Manual
from engine.quotes.quote import Amount
from ui.parts.cell_model import Cell
from ui.quote.column import Column


def natural_order(text: str) -> tuple[str | int, ...]:
    """Unit 2 comes before unit 10. Words and numbers alternate, so like meets like."""
    if text.isdecimal() and len(text) <= 18:
        return "", int(text), ""
    parts = re.split(r"(\d{1,18})", text.casefold())
    return tuple(int(part) if index % 2 else part for index, part in enumerate(parts))


def _class(found: VehicleResult) -> Cell:
    known = found.vehicle_class
    if known is None:
        return Cell(f"{found.class_code} unknown" if found.class_code else "None", Status.REFERRED)
    return Cell(f"{found.class_code}  {known.short_name.split(',')[0]}", tip=known.description)


def _price(found: VehicleResult) -> Cell:
    is_stated = found.vehicle.stated_amount is not None
    return Cell(wording.vehicle_price(found.vehicle), tip="Stated amount" if is_stated else "")


def _asked(result: QuoteResult) -> bool:
    return False


def input_column(
    title: str,
    name: str,
    widest: str,
    value: Callable[[VehicleResult], Any] | None = None,
    **more: object,
) -> Column:
    """Shows `value`, or the vehicle's field of that name. It is hidden unless `is_usual`."""
    get = value or (lambda found: getattr(found.vehicle, name))

    def cell(found: VehicleResult) -> Cell:
        text = "" if (held := get(found)) is None else value_name(name, held)
        return Cell(text, tip=text)

    def key(found: VehicleResult) -> tuple[bool, Any]:
        return (held := get(found)) is not None, held

    return replace(Column(title, cell, key, widest, field=name, name=name, is_usual=_asked), **more)


def _facet_column(title: str, facet: str, widest: str) -> Column:
    def value(found: VehicleResult) -> str:
        return getattr(found.vehicle_class, facet, "")

    return input_column(title, facet, widest, value, field=f"class_{facet}")


def _deductible_column(title: str, key: str, switch: str) -> Column:
    """Empty where the vehicle follows the policy. `switch` is None for no coverage."""

    def text(found: VehicleResult) -> str:
        own = dict(found.vehicle.overrides)
        if switch in own and own[switch] is None:
            return "Not covered"
        return wording.dollars(int(own[key] or 0)) if key in own else ""

    def cell(found: VehicleResult) -> Cell:
        return Cell(own, Status.INDICATIVE, "Its own") if (own := text(found)) else Cell()

    def rank(found: VehicleResult) -> int:
        return int(dict(found.vehicle.overrides).get(key, -1) or 0)

    return input_column(title, key, "Not covered", cell=cell, sort_key=rank, is_money=True)


def _class_text(found: VehicleResult) -> str:
    """The words keep a spreadsheet from dropping the code's first zero."""
    code, known = found.vehicle.class_code or "", found.vehicle_class
    return f"{code} {known.short_name.split(',')[0]}" if known else code


def _cost(found: VehicleResult) -> Amount | None:
    return found.vehicle.stated_amount or found.vehicle.cost_new


def _always(result: QuoteResult) -> bool:
    return True


UNIT = input_column(
    "Unit", "id", "99999", sort_key=lambda f: natural_order(f.vehicle.id), is_usual=_always
)
VEHICLE = input_column(
    "Vehicle", "make_model", "2024 Ford F-250", lambda f: f.vehicle.description or f.vehicle.vin,
    sort_key=lambda f: f.vehicle.description.casefold(), share=2, field="model_year",
    is_usual=_always, also_shows=("model_year", "make", "model", "vin"),
)  # fmt: skip
_CLASS = input_column(
    "Class", "class_code", "≈ 01183…", cell=_class, sort_key=lambda f: f.class_code or "",
    share=4, is_usual=_always, text=_class_text, also_shows=("gvw", "seats"),
)  # fmt: skip
_PRICE = input_column(
    "Cost new", "cost_new", "SA $999,999", cell=_price, sort_key=lambda f: _cost(f) or 0,
    is_money=True, is_usual=_always, amount=_cost, also_shows=("stated_amount",),
)  # fmt: skip


def _has_territories(result: QuoteResult) -> bool:
    return any(vehicle.territory for vehicle in result.quote.vehicles)


def _has_other_states(result: QuoteResult) -> bool:
    garaged = {vehicle.garaging_state for vehicle in result.quote.vehicles} - {None}
    return bool(garaged and garaged != {state_of(result.policy.manual)})


STATE = input_column("State", "garaging_state", "≈ WY", is_usual=_has_other_states)


@lru_cache(maxsize=16)
def state_column(manuals: tuple[Manual, ...]) -> Column:
    """With several, a vehicle that names no state shows its manual's. The quote's is first."""
    states = {None: state_of(manuals[0])} | {manual.id: state_of(manual) for manual in manuals}

    def state(found: VehicleResult) -> str:
        return found.vehicle.garaging_state or states.get(found.vehicle.manual, "")

    return input_column("State", "garaging_state", "≈ WY", state, is_usual=_always)


# The input columns, from the left. A new one is a line here.
INPUTS = (
    UNIT,
    VEHICLE,
    input_column("Year", "model_year", "≈ 2024"),
    input_column("Make", "make", "Freightliner", share=1),
    input_column("Model", "model", "Transit 250", share=1),
    input_column("VIN", "vin", "1FTBF2B6XGEB16288W"),
    _CLASS,
    _facet_column("Use", "use", "Commercial"),
    _facet_column("Radius", "radius", "Long distance"),
    input_column("Weight", "gvw", "≈ 80000", is_money=True),
    input_column("Seats", "seats", "Seats", is_money=True),
    input_column("ZIP", "garaging_zip", "≈ 99999"),
    STATE,
    input_column("Terr.", "territory", "≈ 999", is_usual=_has_territories),
    _PRICE,
    input_column(
        "Stated amt", "stated_amount", "$9,999,999", is_money=True,
        amount=lambda f: f.vehicle.stated_amount,
    ),
    _deductible_column("Liab. ded.", "liability_deductible", "liability_limit"),
    _deductible_column("Coll. ded.", "collision_deductible", "collision_deductible"),
    _deductible_column("OTC ded.", "other_than_collision_deductible", "other_than_collision"),
    input_column("Loss payee", "loss_payee", "First National Bank", share=2),
)  # fmt: skip
