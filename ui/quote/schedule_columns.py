"""The columns of the vehicle schedule: what each shows, and how it sorts."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

from msgspec import Struct

from app.words import wording
from app.words.field_names import settings_name
from app.words.wording import PARTIAL, SHORT_NAMES
from engine.lines.result import QuoteResult, Status, Subtotal, VehicleResult
from engine.quotes.coverage import Coverage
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
    """`widest` is a sample that sets the width, and `share` a part of any room left over."""

    title: str
    cell: Callable[[VehicleResult], Cell]
    sort_key: Callable[[VehicleResult], Any]
    widest: str
    share: int = 0
    is_money: bool = False
    field: str = ""
    coverage: Coverage | None = None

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

    return Column(SHORT_NAMES[coverage], cell, premium, "◆ $9,999", 0, True, coverage=coverage)


_LEADING = (
    Column(
        "Unit",
        lambda f: Cell(f.vehicle.id, tip=f.vehicle.id),
        lambda f: _natural(f.vehicle.id),
        "99999",
        field="id",
    ),
    Column(
        "Vehicle",
        lambda f: Cell(f.vehicle.description, tip=f.vehicle.description),
        lambda f: f.vehicle.description.casefold(),
        "2024 Ford",
        share=3,
        field="model_year",
    ),
    Column("Class", _class, lambda f: f.class_code or "", "01183  Light…", 2, field="class_code"),
)
_TERRITORY = Column(
    "Terr.",
    lambda f: Cell(
        f.vehicle.territory or "", tip="Its own territory" if f.vehicle.territory else ""
    ),
    lambda f: f.vehicle.territory or "",
    "9999",
    field="territory",
)
_PRICE = Column(
    "Cost new",
    _price,
    lambda f: f.vehicle.stated_amount or f.vehicle.cost_new or 0,
    "SA $999,999",
    is_money=True,
    field="cost_new",
)
_OWN = Column("   Own terms", _own, lambda f: _own(f).tip, "   Collision +2", field=OWN_COVERAGES)
TOTAL = Column("Total", _total, lambda f: f.total, "*$999,999", is_money=True)
_STATUS = Column("   Status", _status, _precedence, "   ○ Indicative")


def columns_for(result: QuoteResult) -> tuple[Column, ...]:
    has_territories = any(vehicle.territory for vehicle in result.quote.vehicles)
    territory = (_TERRITORY,) if has_territories else ()
    own = (_OWN,) if any(vehicle.overrides for vehicle in result.quote.vehicles) else ()
    return (
        *_LEADING,
        *territory,
        _PRICE,
        *map(_coverage_column, result.by_coverage),
        TOTAL,
        *own,
        _STATUS,
    )


def total_cell(column: Column, result: QuoteResult) -> Cell:
    """The cell of the totals row under a column."""
    vehicles = sum(result.by_coverage.values(), Subtotal())
    if column.coverage:
        subtotal = result.by_coverage[column.coverage]
        amount, referred = wording.subtotal_amount(subtotal), subtotal.referred
    elif column is TOTAL:
        amount, referred = wording.dollars(vehicles.premium), vehicles.referred
    elif column.field == "model_year" and vehicles.referred:
        return Cell(f"{PARTIAL} Without referred lines", Status.REFERRED)
    else:
        return Cell("Total" if column.field == "id" else "")
    if not referred:
        return Cell(amount)
    mark = "" if amount == wording.REFERRED else PARTIAL
    return Cell(mark + amount, Status.REFERRED, wording.left_out(referred).capitalize())
