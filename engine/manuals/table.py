"""The one table model: rows × columns of cells that know where they came from."""

import re
from collections.abc import Sequence
from typing import Literal

from msgspec import Struct

from engine.manuals.axis import Axis, AxisKind, TerritoryAxis
from engine.working.expression import Citation

NOT_APPLICABLE = "N/A"
REFER_TO_COMPANY = "Refer"
LOST = "Lost"
MARKS = (NOT_APPLICABLE, REFER_TO_COMPANY, LOST)
COMPANY = "Company"  # in place of a filing's number
ZIP_TABLE = "ZIP"


def is_territory_table(table_id: str) -> bool:
    """The territory pages have no printed number."""
    return table_id.startswith("LC-")


def printed_order(table_id: str) -> list[str]:
    """A sort key under which Rule 98 comes before Rule 100."""
    return [part.zfill(4) if part.isdigit() else part for part in re.split(r"(\d+)", table_id)]


def holds_loss_costs(table_id: str) -> bool:
    return is_territory_table(table_id) or table_id.endswith("(LC)")


class Repair(Struct, frozen=True, forbid_unknown_fields=True):
    """What was done about damage in a filing's text, or a cell that the company has changed.

    No `where` or `columns` means all.
    """

    kind: Literal["inferred", "lost", "noted", "company"]
    reason: str
    where: dict[str, list[str]] = {}
    columns: tuple[str, ...] = ()


class TableLayout(Struct, frozen=True, forbid_unknown_fields=True):
    """All that there is to say of a table, apart from its rows and columns."""

    id: str
    title: str
    table_set: str
    labels: tuple[str, ...]
    keys: tuple[str, ...]
    filing: str = ""
    row_kind: AxisKind = "name"
    column_kind: AxisKind = "name"
    row_unit: int = 1
    note: str = ""
    repairs: tuple[Repair, ...] = ()


class Row(Struct, frozen=True):
    labels: tuple[str, ...]
    cells: tuple[str, ...]


class Table:
    """Cells are text, so that 1.10 stays 1.10: a decimal figure, or one of MARKS."""

    def __init__(self, layout: TableLayout, columns: Sequence[str], rows: Sequence[Row]) -> None:
        self.layout = layout
        self.columns = tuple(columns)
        self.rows = tuple(rows)
        places = [layout.labels.index(key) for key in layout.keys]
        self.row_keys = [tuple(row.labels[place] for place in places) for row in rows]
        self.row_axis = (
            TerritoryAxis(self.row_keys)
            if is_territory_table(layout.id)
            else Axis(layout.row_kind, self.row_keys, layout.row_unit)
        )
        self.column_axis = Axis(layout.column_kind, [(column,) for column in columns])
        self._is_edited = any(repair.kind == "company" for repair in layout.repairs)

    def labels(self, row: int) -> dict[str, str]:
        """A row's labels by heading."""
        return dict(zip(self.layout.labels, self.rows[row].labels, strict=True))

    def records(self) -> list[dict[str, str]]:
        return [self.labels(row) for row in range(len(self.rows))]

    def row_name(self, row: int) -> str:
        """The row as a worksheet cites it."""
        if self.layout.row_unit != 1:
            return f"{self.row_axis.bands[row].low:,}"
        labels = self.labels(row)
        if "Territory" in labels:
            labels["Territory"] = f"Territory {labels['Territory']}"
        # These only repeat what the other labels say.
        for heading in ("Weight (lb)", "Fleet code", "Group" if "Industry" in labels else ""):
            labels.pop(heading, None)
        return ", ".join(label for label in labels.values() if label != "All")

    def citation(self, row: int, column: int) -> Citation:
        is_own = self._is_edited and any(r.kind == "company" for r in self.repairs(row, column))
        filing = COMPANY if is_own else self.layout.filing
        return Citation(filing, self.layout.id, self.row_name(row), self.columns[column])

    def repairs(self, row: int, column: int) -> list[Repair]:
        """The company's figure takes the place of whatever was amiss with the filing's."""
        labels = self.labels(row)
        found = [
            repair
            for repair in self.layout.repairs
            if all(labels[heading] in wanted for heading, wanted in repair.where.items())
            and (not repair.columns or self.columns[column] in repair.columns)
        ]
        return [repair for repair in found if repair.kind == "company"][-1:] or found
