"""What keeps a quote from being fully rated: the cells that it lacks or has only stand-ins for."""

from collections.abc import Iterable
from typing import Literal

from msgspec import Struct

from engine.manuals.manual import Manual
from engine.manuals.table import Table, holds_loss_costs, printed_order
from engine.set_up.wanted import absent_tables
from engine.working.expression import Figure, Gap, Origin, Place, leaves
from engine.working.line import Line

Want = Literal["Missing", "Stand-in", "Inferred"]


class Need(Struct, frozen=True):
    place: Place
    want: Want


class Needs(Struct, frozen=True):
    cells: tuple[Need, ...]
    others: tuple[str, ...]  # what no table can supply, each with its remedy

    @property
    def table_ids(self) -> list[str]:
        return list(dict.fromkeys(need.place.table for need in self.cells))


def cell_at(table: Table, place: Place) -> tuple[int | None, int | None]:
    """Its row and its column, where the table has them."""
    return (
        None if place.row is None else table.row_axis.find(place.row),
        None if place.column is None else table.column_axis.find(place.column),
    )


def needs_of(lines: Iterable[Line], manual: Manual) -> Needs:
    """Missing figures first, since a stand-in at least gives a premium."""
    wanting = {
        leaf
        for line in lines
        if line.is_unfinished
        for leaf in leaves(line.expression)
        if isinstance(leaf, Gap) or leaf.indicative
    }
    finder, cells, others = _Finder(manual), set(), set()
    for leaf in wanting:
        place = finder.place(leaf)
        if place:
            cells.add(Need(place, _want(leaf)))
        elif isinstance(leaf, Gap):
            others.add(f"{leaf.reason} {leaf.remedy}")
        else:
            others.update(leaf.notes)

    def order(need: Need) -> tuple[object, ...]:
        table_id, cell = need.place.table, cell_at(finder.table(need.place.table), need.place)
        first = (need.want != "Missing", not holds_loss_costs(table_id), printed_order(table_id))
        return *first, cell[0] or 0, cell[1] or 0, repr(need.place)

    return Needs(tuple(sorted(cells, key=order)), tuple(sorted(others)))


def first_need(line: Line, manual: Manual) -> Place | None:
    return next((need.place for need in needs_of([line], manual).cells), None)


def _want(leaf: Figure | Gap) -> Want:
    if isinstance(leaf, Gap):
        return "Missing"
    return "Inferred" if leaf.origin is Origin.INFERRED else "Stand-in"


class _Finder:
    """Names each cell in one way, whichever amount or citation led to it."""

    def __init__(self, manual: Manual) -> None:
        self._manual = manual
        self._blanks: dict[str, Table] | None = None
        self._rows: dict[str, dict[str, int]] = {}

    def table(self, table_id: str) -> Table:
        return self._manual.table(table_id) or self._absent()[table_id]

    def place(self, leaf: Figure | Gap) -> Place | None:
        if isinstance(leaf, Gap):
            return self._lacking(leaf.place) if leaf.place else None
        cited = leaf.citation
        table = self._manual.table(cited.table) if cited else None
        if not (cited and table and cited.column in table.columns):
            return None
        if cited.table not in self._rows:
            self._rows[cited.table] = {table.row_name(at): at for at in range(len(table.rows))}
        row = self._rows[cited.table].get(cited.row)
        if row is None:
            return None
        # A rule may stand in with a figure that is sound in its own table.
        read = self._manual.figure(leaf.name, cited.table, _key(table, row), cited.column)
        return Place(cited.table, _key(table, row), cited.column) if read.indicative else None

    def _lacking(self, place: Place) -> Place | None:
        if place.table not in self._manual.sources and place.table not in self._absent():
            return None
        table = self.table(place.table)
        row, column = cell_at(table, place)
        return Place(
            place.table,
            place.row if row is None else _key(table, row),
            place.column if column is None else table.columns[column],
        )

    def _absent(self) -> dict[str, Table]:
        if self._blanks is None:
            self._blanks = absent_tables(self._manual)
        return self._blanks


def _key(table: Table, row: int) -> str | tuple[str, ...]:
    key = table.row_keys[row]
    return key[0] if len(key) == 1 else key
