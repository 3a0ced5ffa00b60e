"""A review's loss costs as territory tables that a manual can rate on."""

from functools import cache

from engine.manuals.library import shipped_library
from engine.manuals.table import Row, Table
from engine.review.assumptions import ReviewError
from engine.review.derived import LossCosts, Place
from engine.review.segments import CLASSES
from engine.working.expression import Citation

TABLE_SET = "wy-2020-loss-costs"
_VEHICLES = {name: key for key, name in CLASSES.items()}


def filed_tables() -> list[Table]:
    library = shipped_library()
    return [library.table(TABLE_SET, table_id) for table_id in library.table_ids[TABLE_SET]]


def place_of(table: Table, row: int, column: int) -> Place | None:
    """None for auto dealers, who were not reviewed."""
    territory, name = table.rows[row].labels
    return Place(territory, _VEHICLES[name], table.columns[column]) if name in _VEHICLES else None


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


def revised_table(table: Table, loss_costs: LossCosts) -> Table:
    """A row that the review does not reach keeps its figures."""

    def cell(row: int, column: int) -> str:
        place = place_of(table, row, column)
        return f"{loss_costs[place].value:f}" if place else table.rows[row].cells[column]

    rows = [
        Row(row.labels, tuple(cell(at, column) for column in range(len(row.cells))))
        for at, row in enumerate(table.rows)
    ]
    return Table(table.layout, table.columns, rows)


def revised_tables(loss_costs: LossCosts) -> list[Table]:
    """Replacements for Wyoming's LC- tables, in their layout."""
    for place, cost in loss_costs.items():
        if cost.value <= 0:
            raise ReviewError(
                f"The loss cost of territory {place.territory}, {CLASSES[place.vehicle].lower()}, "
                f"{place.column.lower()} comes to $0, which would give the coverage away."
            )
    return [revised_table(table, loss_costs) for table in filed_tables()]
