"""The columns of the vehicle schedule: what each shows, how it sorts and what it takes."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from app.words import wording
from app.words.field_names import settings_name, value_name
from app.words.wording import PARTIAL, SHORT_NAMES
from engine.lines.by_state import is_several
from engine.lines.garaging import state_of
from engine.lines.own_steps import asked_facts
from engine.lines.result import QuoteResult, Status, Subtotal, VehicleResult
from engine.manuals.manual import Manual
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.quotes.facts import FACT, FactValue, fact_of, fact_title
from engine.quotes.quote import Amount, Vehicle
from engine.quotes.scenario import with_vehicle_value
from ui.parts.cell_model import Cell, Heading

OWN_COVERAGES = "coverages"  # the field of a vehicle that holds them
STATUS_MARKS = {
    Status.REFERRED: "▲",
    Status.JUDGMENT: "◆",
    Status.INDICATIVE: "○",
    Status.RATED: "●",
}
STATUS_MEANINGS = {
    Status.REFERRED: "A figure or an input is missing, so there is no premium.",
    Status.JUDGMENT: "A loss cost or a premium was entered, with a reason.",
    Status.INDICATIVE: "A stand-in or an inferred figure was used.",
    Status.RATED: "Every figure is the manual's own or the company's.",
}
_RANKS = {status: rank for rank, status in enumerate(Status)}


def status_word(status: Status) -> str:
    return f"{STATUS_MARKS[status]} {status.capitalize()}"


class Column(Struct, frozen=True):
    """`widest` is a sample that sets the width, and `share` a part of any room left over.

    An input column has a `name` in `app.schedule.cell_entries.ENTRIES`, or its own `enter`.
    """

    title: str
    cell: Callable[[VehicleResult], Cell]
    sort_key: Callable[[VehicleResult], Any]
    widest: str
    share: int = 0
    is_money: bool = False
    field: str = ""
    coverage: Coverage | None = None
    name: str = ""  # of an input column
    is_usual: Callable[[QuoteResult], bool] = lambda result: True  # until the user chooses
    text: Callable[[VehicleResult], str] | None = None  # to edit or copy, if not what it shows
    enter: Callable[[Vehicle, str, Policy], Vehicle] | None = None
    amount: Callable[[VehicleResult], Any] | None = None  # what a sum adds, or None
    also_shows: tuple[str, ...] = ()  # other fields whose guesses it marks

    @property
    def label(self) -> str:
        return self.title.strip()

    def text_of(self, found: VehicleResult) -> str:
        return self.text(found) if self.text else self.cell(found).text.strip()

    @property
    def heading(self) -> Heading:
        return Heading(self.title, self.is_money, self.coverage.label if self.coverage else "")


def _natural(text: str) -> tuple[str | int, ...]:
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


def _own(found: VehicleResult) -> Cell:
    own = dict(found.vehicle.overrides)
    names = [SHORT_NAMES[each] for each in dict.fromkeys(map(_coverage_of, own))]
    if not names:
        return Cell()
    more = f" +{len(names) - 1}" if names[1:] else ""
    return Cell(f"   {names[0]}{more}", Status.INDICATIVE, f"Its own. {settings_name(own)}")


def _coverage_of(field: str) -> Coverage:
    """Each field is named after its coverage, but for two of other than collision's."""
    named = (each for each in Coverage if field.startswith(each))
    return next(named, Coverage.OTHER_THAN_COLLISION)


def _total(found: VehicleResult) -> Cell:
    amount = wording.subtotal_amount(found.subtotal)
    if not found.referred:
        return Cell(amount)
    mark = PARTIAL if found.subtotal.priced else ""
    return Cell(mark + amount, Status.REFERRED, wording.left_out(found.referred).capitalize())


def _status(found: VehicleResult) -> Cell:
    status = found.status
    return Cell(f"   {status_word(status)}", status, STATUS_MEANINGS[status]) if status else Cell()


def _precedence(found: VehicleResult) -> int:
    return min([_RANKS[line.status] for line in found.lines], default=len(_RANKS))


@cache
def _coverage_column(coverage: Coverage) -> Column:
    def cell(found: VehicleResult) -> Cell:
        line = found.line(coverage)
        if line is None:
            return Cell("–", "muted", "Not covered")
        if line.status is Status.JUDGMENT:
            marked = f"{STATUS_MARKS[line.status]} {wording.line_amount(line)}"
            return Cell(marked, line.status, f"Judgment: {line.reason}")
        if line.status is Status.REFERRED:
            return Cell(wording.REFERRED, line.status, line.reason or "")
        return Cell(wording.line_amount(line))

    def premium(found: VehicleResult) -> int:
        line = found.line(coverage)
        return -2 if line is None else -1 if line.premium is None else line.premium

    def amount(found: VehicleResult) -> int | None:
        line = found.line(coverage)
        return line.premium if line else None

    def text(found: VehicleResult) -> str:
        line = found.line(coverage)
        return wording.line_amount(line) if line else ""

    title = SHORT_NAMES[coverage]
    return Column(title, cell, premium, "◆ $9,999", 0, True, "", coverage, text=text, amount=amount)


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
    "Unit", "id", "99999", sort_key=lambda f: _natural(f.vehicle.id), is_usual=_always
)
_VEHICLE = input_column(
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


def _has_own_terms(result: QuoteResult) -> bool:
    return any(vehicle.overrides for vehicle in result.quote.vehicles)


def _has_other_states(result: QuoteResult) -> bool:
    garaged = {vehicle.garaging_state for vehicle in result.quote.vehicles} - {None}
    return bool(garaged and garaged != {state_of(result.policy.manual)})


_STATE = input_column("State", "garaging_state", "≈ WY", is_usual=_has_other_states)


@lru_cache(maxsize=16)
def _state_column(manuals: tuple[Manual, ...]) -> Column:
    """With several, a vehicle that names no state shows its manual's. The quote's is first."""
    states = {None: state_of(manuals[0])} | {manual.id: state_of(manual) for manual in manuals}

    def state(found: VehicleResult) -> str:
        return found.vehicle.garaging_state or states.get(found.vehicle.manual, "")

    return input_column("State", "garaging_state", "≈ WY", state, is_usual=_always)


# The input columns, from the left. A new one is a line here.
INPUTS = (
    UNIT,
    _VEHICLE,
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
    _STATE,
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
_OWN = Column(
    "   Own terms", _own, lambda f: _own(f).tip, "   Collision +2", field=OWN_COVERAGES,
    is_usual=_has_own_terms,
)  # fmt: skip
TOTAL = Column("Total", _total, lambda f: f.total, "*$999,999", 0, True, amount=lambda f: f.total)
_STATUS = Column("   Status", _status, _precedence, "   ○ Indicative")


@cache
def _fact_column(name: str) -> Column:
    """Empty where the vehicle has the policy's."""
    field, title = FACT + name, fact_title(name)

    def value(found: VehicleResult) -> FactValue | None:
        return fact_of(found.vehicle.facts, name)

    def enter(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
        from app.words.fact_values import typed_fact

        return with_vehicle_value(vehicle, field, typed_fact(name, text))

    def rank(found: VehicleResult) -> tuple[str | int, ...]:
        return _natural(str(value(found) or ""))

    def is_wanted(result: QuoteResult) -> bool:
        is_lacking = fact_of(result.quote.facts, name) is None
        return is_lacking or any(
            fact_of(each.facts, name) is not None for each in result.quote.vehicles
        )

    title += " (own)" * any(title == each.label for each in (*INPUTS, TOTAL, _STATUS))
    column = input_column(
        title, field, title, value, sort_key=rank, enter=enter, is_usual=is_wanted
    )
    return replace(column, is_money=True)  # on the left, it would run into the cost new


def every_column(result: QuoteResult) -> tuple[Column, ...]:
    """Those that the user may choose from. Columns that depend on the quote join here."""
    facts = map(_fact_column, asked_facts(result.policy))
    state = _state_column(tuple(result.policy.manuals)) if is_several(result) else _STATE
    inputs = (state if each is _STATE else each for each in INPUTS)
    return (*inputs, *facts, *map(_coverage_column, result.by_coverage), TOTAL, _OWN, _STATUS)


def columns_for(
    result: QuoteResult, chosen: Mapping[str, bool] | None = None, marked: Collection[str] = ()
) -> tuple[Column, ...]:
    """`chosen` says, by label, which columns the user has shown or hidden. `marked` ones stay."""
    wanted = {**(chosen or {}), UNIT.label: True}
    return tuple(
        column
        for column in every_column(result)
        if column.name in marked
        or (wanted[column.label] if column.label in wanted else column.is_usual(result))
    )


def total_cell(
    column: Column, result: QuoteResult, rows: Sequence[VehicleResult] | None = None
) -> Cell:
    """The cell of the totals row under a column. Given `rows`, `result` has their subtotals."""
    vehicles = sum(result.by_coverage.values(), Subtotal())
    if column.coverage:
        subtotal = result.by_coverage.get(column.coverage, Subtotal())
        amount, referred = wording.subtotal_amount(subtotal), subtotal.referred
    elif column is TOTAL:
        amount, referred = wording.dollars(vehicles.premium), vehicles.referred
    elif column.amount:
        added = sum(filter(None, map(column.amount, result.vehicles if rows is None else rows)))
        return Cell(wording.dollars(added) if added else "", tip="The sum of the column as shown")
    elif column is _VEHICLE and vehicles.referred:
        return Cell(f"{PARTIAL} Without referred lines", Status.REFERRED)
    else:
        return Cell(("Total" if rows is None else "Subtotal") if column is UNIT else "")
    if not referred:
        return Cell(amount)
    mark = "" if amount == wording.REFERRED else PARTIAL
    return Cell(mark + amount, Status.REFERRED, wording.left_out(referred).capitalize())
