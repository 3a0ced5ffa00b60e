"""What a manual lacks, and a blank table in which a company can supply each thing."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from engine.extras.liability import HIRED_AUTO_TABLE
from engine.lines.choices import choices
from engine.lines.loss_costs import LIABILITY_TABLE, MEDICAL_PAYMENTS_TABLE
from engine.manuals.library import shipped_library
from engine.manuals.manual import Manual
from engine.manuals.merit_tables import MERIT_TABLES, merit_shapes
from engine.manuals.table import (
    COMPANY,
    ZIP_TABLE,
    Repair,
    Row,
    Table,
    TableLayout,
    is_territory_table,
    printed_order,
)
from engine.plans import PLANS
from engine.quotes.quote import spelled_limit

Lack = Literal["Absent", "Stand-in", "Lost rows", "Inferred", "Part filled"]

_UNFILED = "No filing on hand has it."
_OWN = "The company's own plan. Only a quote that is so rated needs it."
_NO_FAULT_MODEL = "MI-2020"
_NO_FAULT_TABLES = (LIABILITY_TABLE, "LC-injury-protection", "93.D.(LC)")
_DAMAGE_COLUMNS = ("Specified causes of loss", "Comprehensive", "Collision")
_NO_FAULT_COLUMNS = ("Property protection", "Personal injury protection")


class Wanted(Struct, frozen=True):
    table_id: str
    title: str
    lack: Lack
    why: str


def wanted(manual: Manual, needed: Sequence[str] = ()) -> list[Wanted]:
    """The tables `needed` by a quote first, then the loss costs that most quotes read."""
    found = [
        Wanted(
            table_id, table.layout.title, "Absent", _OWN if table_id in MERIT_TABLES else _UNFILED
        )
        for table_id, table in absent_tables(manual).items()
    ]
    for table_id, source in manual.sources.items():
        table = manual.table(table_id)
        assert table
        repairs = {repair.kind: repair.reason for repair in reversed(list(_unmended(table)))}
        if source.stand_in:
            found.append(Wanted(table_id, table.layout.title, "Stand-in", source.stand_in))
        elif "lost" in repairs:
            lack: Lack = "Part filled" if table.layout.filing == COMPANY else "Lost rows"
            found.append(Wanted(table_id, table.layout.title, lack, repairs["lost"]))
        elif "inferred" in repairs:
            found.append(Wanted(table_id, table.layout.title, "Inferred", repairs["inferred"]))

    def order(each: Wanted) -> tuple[object, ...]:
        urgency = needed.index(each.table_id) if each.table_id in needed else len(needed)
        is_usual = is_territory_table(each.table_id) or "ninsured motorists" in each.title
        is_multistate = "multistate loss costs" in each.why
        first = (not is_territory_table(each.table_id), each.lack != "Absent", is_multistate)
        return urgency, each.why == _OWN, not is_usual, *first, printed_order(each.table_id)

    return sorted(found, key=order)


def _unmended(table: Table) -> Iterator[Repair]:
    if not any(repair.kind == "company" for repair in table.layout.repairs):
        yield from table.layout.repairs
        return
    for row, column in product(range(len(table.rows)), range(len(table.columns))):
        yield from table.repairs(row, column)


def blank(table: Table) -> Table:
    rows = [Row(row.labels, ("",) * len(table.columns)) for row in table.rows]
    return Table(replace(table.layout, repairs=(), filing=COMPANY), table.columns, rows)


def absent_tables(manual: Manual) -> dict[str, Table]:
    """A blank for each table that rating would read if the manual had it."""
    if manual.entry.is_absent:
        return {}
    shapes = {table.layout.id: table for table in _shapes(manual)}
    absent = {name: blank(table) for name, table in shapes.items() if name not in manual.sources}
    if manual.entry.rates_vehicles:
        return absent
    return {
        name: table for name, table in absent.items() if name in (HIRED_AUTO_TABLE, *MERIT_TABLES)
    }


def _shapes(manual: Manual) -> Iterator[Table]:
    """A later table takes the place of an earlier one with its number."""
    library, tables = shipped_library(), PLANS[manual.entry.plan].tables
    model, no_fault = library.model_of(manual.entry.plan), library.manual(_NO_FAULT_MODEL)
    borrowed = [(model, table_id) for table_id in model.sources] + [(no_fault, HIRED_AUTO_TABLE)]
    borrowed += [(no_fault, t) for t in _NO_FAULT_TABLES if manual.entry.no_fault]
    if manual.id not in library.by_id:  # a company's manual may price what only Washington's does
        others = [m for m in library.on_hand if m.entry.plan == manual.entry.plan]
        borrowed += [(m, t) for m in others if not m.entry.rates_vehicles for t in m.sources]
    for lender, table_id in borrowed:
        table = None if table_id in manual.sources else lender.table(table_id)
        if table and is_territory_table(table_id):
            yield _for_territories(table, choices(manual).territories)
        elif table:
            title = table.layout.title.replace(" from zone 41 (Mountain)", "")
            yield Table(replace(table.layout, title=title), table.columns, table.rows)

    limits, legacy = choices(manual).uninsured_motorists, PLANS["legacy"].tables
    single = [spelled_limit(limit) for limit in limits if "/" not in limit]
    split = [spelled_limit(limit) for limit in limits if "/" in limit]
    for table_id, like, labels in (
        (tables.uninsured_single_limits, legacy.uninsured_single_limits, single),
        (tables.uninsured_split_limits, legacy.uninsured_split_limits, split),
        (tables.uninsured_individual, legacy.uninsured_individual, []),
    ):
        table = no_fault.table(like)
        assert table
        rows = [Row((label,), ()) for label in labels] or list(table.rows)
        yield Table(replace(table.layout, id=table_id), table.columns, rows)
    yield _zone_table(manual, model)
    yield from merit_shapes()
    yield _new(ZIP_TABLE, "Territories by ZIP code", ("ZIP code",), ("Territory",), [])
    if manual.state_rules.has_own_snowmobile_rule:
        cost, title = ("Loss cost",), "Snowmobile liability"
        each = [("Each snowmobile",)]
        yield _new(tables.snowmobile_liability, f"{title} loss cost", ("Applies to",), cost, each)
        amounts = [(f"{limit:,}",) for limit in choices(manual).liability_limits]
        title += " discounts for excluding the passenger hazard"
        table = _new(tables.snowmobile_discounts, title, ("Limit",), cost, amounts)
        yield Table(
            replace(table.layout, row_kind="amount" if amounts else "name"), cost, table.rows
        )


def _new(
    table_id: str,
    title: str,
    labels: tuple[str, ...],
    columns: Sequence[str],
    rows: Sequence[tuple[str, ...]],
) -> Table:
    return Table(
        TableLayout(table_id, title, "", labels, labels), columns, [Row(r, ()) for r in rows]
    )


def _for_territories(table: Table, territories: Sequence[str]) -> Table:
    """The classes of the model's first territory, for each of this manual's, or for one unnamed."""
    first = table.row_keys[0][0]
    classes = [row.labels[1:] for row in table.rows if row.labels[0] == first]
    rows = [Row((territory, *rest), ()) for territory in territories or [""] for rest in classes]
    return Table(table.layout, table.columns, rows)


def _zone_table(manual: Manual, model: Manual) -> Table:
    tables = PLANS[manual.entry.plan].tables
    zones, medical = model.table(tables.interchange_zones[0]), model.table(MEDICAL_PAYMENTS_TABLE)
    assert zones
    assert medical
    columns = ["Liability", *(_NO_FAULT_COLUMNS if manual.entry.no_fault else ())]
    columns += [*(f"Medical payments {limit}" for limit in medical.columns), *_DAMAGE_COLUMNS]
    pairs = [(manual.state_rules.zone, key[0]) for key in zones.row_keys]
    labels = ("Garaging zone", "Terminal zone")
    return _new(
        tables.zone_loss_costs, "Zone-rated loss costs by zone pair", labels, columns, pairs
    )
