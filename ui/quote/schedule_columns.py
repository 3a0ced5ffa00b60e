"""Which columns a quote's schedule has: its inputs, facts, premiums and status, with totals."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache

from msgspec.structs import replace

from app.words import wording
from app.words.field_names import settings_name
from app.words.wording import PARTIAL, SHORT_NAMES
from engine.lines.by_state import is_several
from engine.lines.own_steps import asked_facts
from engine.lines.result import QuoteResult, Status, Subtotal, VehicleResult
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.quotes.facts import FACT, FactValue, fact_of, fact_title
from engine.quotes.quote import Vehicle
from engine.quotes.scenario import with_vehicle_value
from ui.parts.cell_model import Cell
from ui.quote.column import Column
from ui.quote.input_columns import (
    INPUTS,
    STATE,
    UNIT,
    VEHICLE,
    input_column,
    natural_order,
    state_column,
)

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


def _has_own_terms(result: QuoteResult) -> bool:
    return any(vehicle.overrides for vehicle in result.quote.vehicles)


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
        return natural_order(str(value(found) or ""))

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
    state = state_column(tuple(result.policy.manuals)) if is_several(result) else STATE
    inputs = (state if each is STATE else each for each in INPUTS)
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
    elif column is VEHICLE and vehicles.referred:
        return Cell(f"{PARTIAL} Without referred lines", Status.REFERRED)
    else:
        return Cell(("Total" if rows is None else "Subtotal") if column is UNIT else "")
    if not referred:
        return Cell(amount)
    mark = "" if amount == wording.REFERRED else PARTIAL
    return Cell(mark + amount, Status.REFERRED, wording.left_out(referred).capitalize())
