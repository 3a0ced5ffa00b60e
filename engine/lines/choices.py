"""The territories, limits and deductibles that a manual offers."""

from functools import cache

from msgspec import Struct

from engine.lines.loss_costs import LIABILITY_TABLE, MEDICAL_PAYMENTS_TABLE
from engine.manuals.manual import Manual
from engine.manuals.table import MARKS, ZIP_TABLE
from engine.plans import PLANS


class Choices(Struct, frozen=True):
    territories: list[str]
    liability_limits: list[int]
    liability_deductibles: list[int]
    medical_payments: list[int]
    uninsured_motorists: list[str]
    collision_deductibles: list[int]
    other_than_collision_deductibles: list[int]


def _amounts(manual: Manual, *table_ids: str, columns: tuple[str, ...] = ("",)) -> list[int]:
    """The rows with a figure in a column whose name starts as one of `columns` does."""
    amounts = set()
    for table in filter(None, map(manual.table, table_ids)):
        places = [at for at, name in enumerate(table.columns) if name.startswith(columns)]
        for band, row in zip(table.row_axis.bands, table.rows, strict=True):
            if any(row.cells[place] not in MARKS for place in places):
                amounts.add(band.low)
    return sorted(amounts)


@cache
def choices(manual: Manual) -> Choices:
    tables, usual = PLANS[manual.entry.plan].tables, manual.state_rules
    liability, medical = manual.table(LIABILITY_TABLE), manual.table(MEDICAL_PAYMENTS_TABLE)
    split = manual.table(tables.uninsured_split_limits)
    uninsured = [str(limit) for limit in _amounts(manual, tables.uninsured_single_limits)]
    uninsured += [key[0].replace(",", "") for key in split.row_keys] if split else []
    return Choices(
        list(dict.fromkeys(key[0] for key in liability.row_keys)) if liability else [],
        _amounts(manual, tables.increased_limits),
        sorted({0, *_amounts(manual, tables.liability_deductibles)}),
        [band.low for band in medical.column_axis.bands]
        if medical
        else list(usual.usual_medical_payments),
        uninsured or list(usual.usual_uninsured_motorists),
        _amounts(manual, *tables.collision_deductibles, columns=("Collision", "Factor")),
        _amounts(manual, *tables.other_than_collision_deductibles),
    )


def zones(manual: Manual, field: str) -> list[str]:
    """The garaging or terminal zones of the company's zone-rated loss costs."""
    table = manual.table(PLANS[manual.entry.plan].tables.zone_loss_costs)
    place = ("garaging_zone", "terminal_zone").index(field)
    return list(dict.fromkeys(key[place] for key in table.row_keys)) if table else []


def territory_of_zip(manual: Manual, zip_code: str | None) -> str | None:
    table = manual.table(ZIP_TABLE)
    row = table.row_axis.find(zip_code[:5]) if table and zip_code else None
    text = table.rows[row].cells[0] if table and row is not None else None
    return None if text in MARKS else text
