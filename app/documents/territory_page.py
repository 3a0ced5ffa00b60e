"""A territory's loss costs as a manual page: classes down by rule, and coverages across."""

from app.documents.blocks import Cell, Column, Grid, Row, row_of
from app.documents.manual_page import Look, ManualPage, PageFigures, Rates
from engine.manuals.axis import unpadded
from engine.manuals.manual import Manual
from engine.manuals.table import Table, is_territory_table
from engine.plans.vehicle_class import DEALERS, PRIVATE_PASSENGER, TRUCKS
from engine.rules.rule_book import rule_book

# By their keys. The first that the manual has is the one.
_CLASS_RULES = {TRUCKS: ("23",), PRIVATE_PASSENGER: ("31", "32"), DEALERS: ("49",)}
_PUBLIC_AUTO_RULES = ("40",)
_ORDER = ("LC-liability", "LC-injury-protection", "LC-medical-payments", "LC-physical-damage")
_COLUMN_GROUPS = {
    "LC-medical-payments": "Medical payments",
    "LC-physical-damage": "Physical damage",
}
_TITLES = {"Liability": "Liability $100,000", "Specified causes of loss": "Specified causes"}


def _column(table: Table, name: str) -> Column:
    title = f"${name}" if table.layout.column_kind == "amount" else _TITLES.get(name, name)
    return Column(title, True, _COLUMN_GROUPS.get(table.layout.id, ""))


def _class_heading(manual: Manual, base_class: str) -> str:
    rules = map(rule_book(manual).by_key, _CLASS_RULES.get(base_class, _PUBLIC_AUTO_RULES))
    return next((rule.heading for rule in rules if rule), base_class)


def _guidance(manual: Manual, tables: list[Table]) -> list[str]:
    has_damage = any(table.layout.id == "LC-physical-damage" for table in tables)
    notes = [
        "Liability: see [100] for other limits, [98] for deductibles, and [22] and [39] for "
        "fleets.",
        "Physical damage: see [101] for cost new, age and stated amounts, and [98] for deductibles."
        if has_damage
        else f"{manual.entry.state}'s physical damage loss costs are not on hand.",
        "Auto dealers: claims that do not arise from autos have an aggregate limit of three times "
        "the liability limit ([49]).",
        "Zone-rated vehicles do not take these figures ([25]).",
    ]
    return list(map(rule_book(manual).citing, notes))


def territory_page(
    manual: Manual, territory: str, multiplier: Rates = None, look: Look = "kept"
) -> ManualPage:
    figures = PageFigures(manual, multiplier, look)
    held = sorted(filter(is_territory_table, manual.sources), key=_ORDER.index)
    tables = [table for table in map(manual.table, held) if table]
    places = [{key: at for at, key in enumerate(table.row_keys)} for table in tables]
    # The table with the most labels has a row for every line of the page.
    number = unpadded(territory)
    having = [t for t in tables if any(unpadded(key[0]) == number for key in t.row_keys)]
    finest = max(having or tables, key=lambda table: len(table.layout.keys))
    rows, rule, mark = [], "", ""
    for at, key in enumerate(finest.row_keys):
        if unpadded(key[0]) != number:
            continue
        mark = figures.row_mark(finest, at)
        if rule != (rule := _class_heading(manual, key[1])):
            rows.append(row_of(rule, kind="group"))
        cells = [Cell(label) for label in key[1:]]
        for table, rows_by_key in zip(tables, places, strict=True):
            row = rows_by_key.get(key[: len(table.layout.keys)])
            count = range(len(table.columns))
            cells += [Cell() if row is None else figures.cell(table, row, n) for n in count]
        rows.append(Row(cells))

    labels = [Column("PIP group" if key == "Group" else key) for key in finest.layout.keys[1:]]
    columns = [_column(table, name) for table in tables for name in table.columns]
    caption = f"Territory {territory}{f' {mark}' if mark else ''} {figures.basis}"
    grid = Grid([*labels, *columns], rows, caption + figures.stand_in_mark, labels=len(labels))
    notes = [*figures.notes(), *_guidance(manual, tables)]
    return ManualPage(f"Territory {territory}", grid, notes, figures.source(), (*figures.filings,))
