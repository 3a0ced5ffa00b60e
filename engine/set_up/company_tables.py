"""The shipped manuals with a company's tables over them, and the company's own manuals."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from engine.manuals.company import Company
from engine.manuals.library import Library, UnknownManualError
from engine.manuals.manual import Caveat, Manual, ManualEntry, Source, StateRules
from engine.manuals.own_plan import in_force
from engine.manuals.table import (
    COMPANY,
    LOST,
    ZIP_TABLE,
    Repair,
    Row,
    Table,
    TableLayout,
    holds_loss_costs,
    is_territory_table,
)
from engine.plans import PLANS

_OWN, _WHAT_IF = "company", "what-if"  # table sets
_BORROWED = "borrowed from "  # leads the name of a table set, which a state's name ends
_MULTISTATE = "The multistate loss costs of CA-2009-RLC09 stand in for this edition's."


class TableImport(Struct, frozen=True, tag="table", tag_field="kind"):
    """The company's version of a whole table. With no `start`, it holds for every date."""

    manual: str
    layout: TableLayout
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    start: date | None = None

    @classmethod
    def of(cls, manual: str, table: Table, start: date | None = None) -> "TableImport":
        return cls(manual, table.layout, table.columns, table.rows, start)

    @property
    def table_id(self) -> str:
        return self.layout.id


class BorrowedTable(TableImport, frozen=True, tag="borrowed"):
    """Another state's loss costs, which came unchanged in its workbook. They only stand in."""

    state: str = ""


class CellEdit(Struct, frozen=True, tag="cell", tag_field="kind"):
    """One cell. The rest of its table stays as it was, stand-in or not."""

    manual: str
    table_id: str
    row: tuple[str, ...]
    column: str
    text: str
    start: date | None = None


class SparingEdit(CellEdit, frozen=True, tag="sparing cell"):
    """For every date but the versions from `spares`, which came in while it lay in a draft."""

    spares: tuple[date, ...] = ()


class OwnManual(Struct, frozen=True, tag="manual", tag_field="kind"):
    """`based_on` lends every table to an edition of its state, and only factors to another state.

    `what_if` says how `tables` were made, where they are no filed or adopted rates.
    """

    id: str
    title: str
    state: str
    plan: str
    no_fault: bool = False
    based_on: str = ""
    what_if: str = ""
    tables: tuple[TableImport, ...] = ()


TableChange = TableImport | CellEdit


def is_own(manual: Manual, table_id: str) -> bool:
    source = manual.sources.get(table_id)
    return source is not None and source.table_set == _OWN and not source.stand_in


def loss_cost_state(manual: Manual, table_id: str) -> str:
    """The state whose figures a table of loss costs holds."""
    return manual.sources[table_id].table_set.partition(_BORROWED)[2] or manual.entry.state


def own_table(table: Table) -> Table:
    """The table as the company's: what was inferred is now confirmed, and what is lost stays so."""
    lost = tuple(
        Repair("lost", "The company has not supplied it.", _where(table, at), columns)
        for at, row in enumerate(table.rows)
        if (
            columns := tuple(
                c for c, text in zip(table.columns, row.cells, strict=True) if text == LOST
            )
        )
    )
    # A territory page's note tells what the filing's loss costs are based on.
    note = "" if is_territory_table(table.layout.id) else table.layout.note
    layout = replace(table.layout, table_set=_OWN, filing=COMPANY, repairs=lost, note=note)
    return Table(layout, table.columns, table.rows)


def _where(table: Table, row: int) -> dict[str, list[str]]:
    return {key: [label] for key, label in zip(table.layout.keys, table.row_keys[row], strict=True)}


def _edited(table: Table, edit: CellEdit) -> Table:
    """An edit whose cell has since gone does nothing."""
    if edit.row not in table.row_keys or edit.column not in table.columns:
        return table
    at, column = table.row_keys.index(edit.row), table.columns.index(edit.column)
    cells, rows = list(table.rows[at].cells), list(table.rows)
    cells[column] = edit.text
    rows[at] = Row(rows[at].labels, tuple(cells))
    since = f", from {edit.start:%m/%d/%Y}" if edit.start else ""
    repair = Repair(
        "company", f"The company's own figure{since}.", _where(table, at), (edit.column,)
    )
    return Table(
        replace(table.layout, repairs=(*table.layout.repairs, repair)), table.columns, rows
    )


def _as_lent(table: Table) -> Table:
    """What the company changed for one state is only a stand-in for another."""
    repairs = (replace(r, kind="noted") if r.kind == "company" else r for r in table.layout.repairs)
    return Table(replace(table.layout, repairs=tuple(repairs)), table.columns, table.rows)


def _in_force(changes: Sequence[TableChange], day: date | None) -> list[TableChange]:
    """One table's changes in the order that they apply: a later start wins, then a later change.

    An import for every date sweeps away all that came before it.
    """
    sweeps = [at for at, c in enumerate(changes) if isinstance(c, TableImport) and not c.start]
    live = changes[max(sweeps, default=0) :]
    started = [each for each in live if not each.start or (day and each.start <= day)]
    ordered = sorted(started, key=lambda each: each.start or date.min)
    # An edit for every date reaches the dated versions that were there when it was made.
    latest: dict[object, tuple[date, int]] = {}  # by cell, or under None for the whole table
    for at, each in enumerate(started):
        if each.start:
            cell = (each.row, each.column) if isinstance(each, CellEdit) else None
            latest[cell] = max(latest.get(cell, (each.start, at)), (each.start, at))
    for at, each in enumerate(started):
        if isinstance(each, CellEdit) and not each.start:
            over = [latest[cell] for cell in (None, (each.row, each.column)) if cell in latest]
            spared = each.spares if isinstance(each, SparingEdit) else ()
            if over and max(over)[1] < at and max(over)[0] not in spared:
                ordered.append(each)
    return ordered


class CompanyLibrary(Library):
    def __init__(
        self,
        shipped: Library,
        company: Company,
        changes: Sequence[TableChange] = (),
        own_manuals: Sequence[OwnManual] = (),
        absent: Iterable[ManualEntry] = (),
    ) -> None:
        """`absent` are manuals that quotes name and this company lacks. They have no tables."""
        self.shipped, self.company, self.table_ids = shipped, company, shipped.table_ids
        self.changes, self.own_manuals = changes, {each.id: each for each in own_manuals}
        self._starts = sorted({each.start for each in (*changes, *company.steps) if each.start})
        self._versions: dict[tuple[str, date | None], Manual] = {}
        self._absent = {entry.id: entry for entry in absent}
        names = {**shipped.by_id, **self.own_manuals, **self._absent}
        self.by_id = {name: self.manual_on(name, None) for name in names}

    def manual_on(self, manual_id: str, day: date | None) -> Manual:
        since = max((start for start in self._starts if day and start <= day), default=None)
        if (manual_id, since) not in self._versions:
            manual = self._stepped(self._build(manual_id, since), since)
            if self.company.is_sample:
                manual = copy(manual)  # a shipped one is shared
                manual.is_invented = True
            self._versions[manual_id, since] = manual
        return self._versions[manual_id, since]

    def _stepped(self, manual: Manual, day: date | None) -> Manual:
        """Without the caveats that the company's own steps answer."""
        steps = in_force(self.company.steps, manual.entry.state, day)
        words = {word for step in steps for key in step.keys for word in key.split("_")}
        if not any(caveat.fact in words for caveat in manual.caveats):
            return manual
        caveats = (replace(c, text=c.with_step) if c.fact in words else c for c in manual.caveats)
        entry = replace(manual.entry, notice="", caveats=tuple(caveats))
        return _manual(entry, manual.state_rules, manual.sources, manual.table)

    def _select(self, query: str, values: tuple[str, ...] = ()) -> list[tuple[str, ...]]:
        return self.shipped._select(query, values)

    def _build(self, manual_id: str, day: date | None) -> Manual:
        if manual_id in self.shipped.by_id:
            base = self.shipped.manual(manual_id)
        elif manual_id in self.own_manuals:
            base = self._start(self.own_manuals[manual_id], day)
        elif manual_id in self._absent:
            notice = f"{manual_id} is not on this computer. Import the company set-up that has it."
            entry = replace(self._absent[manual_id], sources=(), notice=notice, is_absent=True)
            return Manual(entry, StateRules(), {}, self.table)
        else:
            raise UnknownManualError(manual_id)
        by_table: dict[str, list[TableChange]] = {}
        for change in self.changes:
            if change.manual == manual_id:
                by_table.setdefault(change.table_id, []).append(change)
        in_force = {t: live for t, found in by_table.items() if (live := _in_force(found, day))}
        return _overlaid(base, in_force, Source(_OWN)) if in_force else base

    def _start(self, own: OwnManual, day: date | None) -> Manual:
        known = {**self.shipped.by_id, **self.own_manuals}
        model = self.manual_on(own.based_on, day) if own.based_on in known else None
        is_edition = model is not None and model.entry.state == own.state
        entry = ManualEntry(own.id, own.title, own.state, own.plan, (), own.no_fault)
        sources = self._lent(model, own.state) if model else {}
        if model and is_edition:
            sources = model.sources
            entry = replace(
                model.entry, id=own.id, title=own.title, notice="", caveats=model.caveats
            )
        same_state = (m for m in self.shipped.by_id.values() if m.entry.state == own.state)
        rules = next((manual.state_rules for manual in same_state), StateRules())

        def load(table_id: str) -> Table | None:
            table = model.table(table_id) if model else None
            return table if is_edition or table is None else _as_lent(table)

        manual = _manual(entry, rules, sources, load)
        if not own.tables:
            return manual
        notice = f"{own.id} is a what-if, not a filed or adopted rate. {own.what_if}"
        what_if = Source(_WHAT_IF, f"What-if loss costs. {own.what_if}")
        return _overlaid(manual, {t.table_id: [t] for t in own.tables}, what_if, Caveat(notice))

    def _lent(self, model: Manual, state: str) -> dict[str, Source]:
        """Factors may stand in across states. A state's loss costs and zones never do."""
        why = f"{model.entry.state}'s factors stand in for {state}'s, which are not on hand."
        tables = PLANS[model.entry.plan].tables
        local = (*tables.interchange_zones, tables.extended_reporting_cap, ZIP_TABLE)
        lent = {}
        for table_id, source in model.sources.items():
            if source.table_set.startswith("multistate"):
                lent[table_id] = replace(source, stand_in=source.stand_in or _MULTISTATE)
            elif not holds_loss_costs(table_id) and table_id not in local:
                lent[table_id] = Source(source.table_set, why)
        return lent


def _manual(
    entry: ManualEntry,
    rules: StateRules,
    sources: dict[str, Source],
    load: Callable[[str], Table | None],
) -> Manual:
    def load_table(table_set: str, table_id: str) -> Table:
        table = load(table_id)
        assert table
        return table

    listed = tuple(replace(source, only=(name,), without=()) for name, source in sources.items())
    return Manual(replace(entry, sources=listed), rules, {}, load_table)


def _overlaid(
    base: Manual, changes: Mapping[str, Sequence[TableChange]], source: Source, *added: Caveat
) -> Manual:
    imported = {
        c.table_id: c for found in changes.values() for c in found if isinstance(c, TableImport)
    }

    def source_of(change: TableImport) -> Source:
        if not isinstance(change, BorrowedTable):
            return source
        why = f"The loss costs of {change.state}'s manual stand in for {base.entry.state}'s."
        return Source(_BORROWED + change.state, why)

    def load(table_id: str) -> Table | None:
        table = base.table(table_id)
        for change in changes.get(table_id, ()):
            if isinstance(change, TableImport):
                table = own_table(Table(change.layout, change.columns, change.rows))
            elif table:
                table = _edited(table, change)
        return table

    sources = base.sources | {name: source_of(change) for name, change in imported.items()}
    supplied = {name for name, found in sources.items() if found.table_set == _OWN}
    caveats = [c for c in base.caveats if not (c.until and supplied.issuperset(c.until))]
    entry = replace(base.entry, notice="", caveats=(*added, *caveats))
    return _manual(entry, base.state_rules, sources, load)
