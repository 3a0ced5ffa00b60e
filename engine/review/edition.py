"""A review's loss costs as territory tables that a manual can rate on."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache

from engine.manuals.library import shipped_library
from engine.manuals.manual import Manual
from engine.manuals.table import MARKS, Row, Table, is_territory_table
from engine.review.assumptions import ReviewError
from engine.review.derived import COLUMNS, SPECIFIED_CAUSES, LossCosts, Pages, Place
from engine.review.rounding import half_up
from engine.review.segments import CLASSES
from engine.working.expression import Citation

TABLE_SET = "wy-2020-loss-costs"
_VEHICLES = {name: key for key, name in CLASSES.items()}


def filed_tables() -> list[Table]:
    library = shipped_library()
    return [library.table(TABLE_SET, table_id) for table_id in library.table_ids[TABLE_SET]]


def territory_tables(manual: Manual) -> list[Table]:
    return list(filter(None, map(manual.table, filter(is_territory_table, manual.sources))))


def place_of(table: Table, row: int, column: int) -> Place | None:
    """None for auto dealers and the no-fault coverages, which are not reviewed."""
    territory, name, *_ = table.rows[row].labels
    heading = table.columns[column]
    if name in _VEHICLES and (
        heading in (*COLUMNS.values(), SPECIFIED_CAUSES) or heading[0].isdigit()
    ):
        return Place(territory, _VEHICLES[name], heading)
    return None


def _figures(table: Table) -> Iterator[tuple[int, int, Place, Decimal]]:
    """Where a class has several rows, its intrastate one comes first."""
    rows = sorted(enumerate(table.rows), key=lambda pair: "Interstate" in pair[1].labels)
    for at, row in rows:
        for column, text in enumerate(row.cells):
            if text not in MARKS and (place := place_of(table, at, column)):
                yield at, column, place, Decimal(text)


def pages_of(manual: Manual) -> Pages:
    pages: dict[Place, Decimal] = {}
    for table in territory_tables(manual):
        for _, _, place, cost in _figures(table):
            if cost:
                pages.setdefault(place, cost)
    return pages


@cache
def citations() -> dict[Place, Citation]:
    """The cell of the filed pages that each reviewed loss cost is in."""
    return {
        place: table.citation(row, column)
        for table in filed_tables()
        for row in range(len(table.rows))
        for column in range(len(table.columns))
        if (place := place_of(table, row, column))
    }


def revised_cells(table: Table, loss_costs: LossCosts) -> dict[tuple[int, int], str]:
    """By row and column. An interstate row keeps its proportion to the intrastate one."""
    first: dict[Place, Decimal] = {}
    cells = {}
    for row, column, place, present in _figures(table):
        if place in loss_costs and (lead := first.setdefault(place, present)):
            revised = loss_costs[place].value
            # An unchanged loss cost keeps any cents that a company gave it.
            if revised != half_up(lead):
                present = half_up(revised * present / lead)
            cells[row, column] = f"{present:f}"
    return cells


def revised_table(table: Table, loss_costs: LossCosts) -> Table:
    """A cell that the review does not reach keeps its figure."""
    cells = revised_cells(table, loss_costs)
    rows = [
        Row(row.labels, tuple(cells.get((at, n), text) for n, text in enumerate(row.cells)))
        for at, row in enumerate(table.rows)
    ]
    return Table(table.layout, table.columns, rows)


def refuse_free_coverage(loss_costs: LossCosts) -> None:
    for place, cost in loss_costs.items():
        if cost.value <= 0:
            raise ReviewError(
                f"The loss cost of territory {place.territory}, {CLASSES[place.vehicle].lower()}, "
                f"{place.column.lower()} comes to $0, which would give the coverage away."
            )


def revised_tables(loss_costs: LossCosts, manual: Manual | None = None) -> list[Table]:
    """Replacements for the manual's LC- tables, or else for the filed ones, in their layout."""
    refuse_free_coverage(loss_costs)
    tables = territory_tables(manual) if manual else filed_tables()
    return [revised_table(table, loss_costs) for table in tables]
