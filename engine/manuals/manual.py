"""A manual: which table set supplies each table, and the cited figure in any cell."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from engine.manuals.axis import Key
from engine.manuals.table import COMPANY, LOST, MARKS, NOT_APPLICABLE, Table
from engine.working.expression import Citation, Figure, Gap, Origin, Place, spelled_key

ENTER_PREMIUM = "Enter a premium by judgment."

FormCondition = Literal[
    "always",
    "uninsured_motorists",
    "split_uninsured_motorists",
    "full_glass",
    "snowmobiles",
    "dealer_employee_benefits",
    "dealer_abuse_by_anyone",
    "dealer_abuse_by_insured",
]


class Source(Struct, frozen=True, forbid_unknown_fields=True):
    table_set: str
    stand_in: str = ""
    only: tuple[str, ...] = ()
    without: tuple[str, ...] = ()


class Caveat(Struct, frozen=True, forbid_unknown_fields=True):
    """A sentence of a manual's notice.

    It lapses once the company has supplied every table in `until`. One that is `indicative`
    speaks of stand-ins, so a quote that is rated without any is spared it. Once the company has
    an own step by its `fact`, it reads as `with_step`.
    """

    text: str
    until: tuple[str, ...] = ()
    indicative: bool = False
    fact: str = ""
    with_step: str = ""


class ManualEntry(Struct, frozen=True, forbid_unknown_fields=True):
    id: str
    title: str
    state: str
    plan: str
    sources: tuple[Source, ...]
    no_fault: bool = False
    notice: str = ""
    indicative_notice: str = ""
    caveats: tuple[Caveat, ...] = ()
    rates_vehicles: bool = True
    is_absent: bool = False  # a quote names it, but it is another laptop's
    starts: date | None = None


class Form(Struct, frozen=True, forbid_unknown_fields=True):
    number: str
    title: str
    when: FormCondition


class StateRules(Struct, frozen=True, forbid_unknown_fields=True):
    forms: tuple[Form, ...] = ()
    uninsured_motorists_reminder: str = ""
    usual_uninsured_motorists: tuple[str, ...] = ()
    usual_medical_payments: tuple[int, ...] = ()
    zone: str = ""
    has_own_snowmobile_rule: bool = False
    renewal_notice_days: int | None = None
    minimum_liability: tuple[int, int, int] | None = None  # a person, an accident, property
    minimum_uninsured_motorists: tuple[int, int] | None = None
    minimum_remark: str = ""


class Manual:
    is_invented = False  # whether it is as the sample company has it

    def __init__(
        self,
        entry: ManualEntry,
        state_rules: StateRules,
        table_ids: Mapping[str, Sequence[str]],
        load_table: Callable[[str, str], Table],
    ) -> None:
        """`table_ids` lists the tables of each set, and `load_table` reads one on first use."""
        self.id = entry.id
        said = (entry.notice, *(caveat.text for caveat in entry.caveats))
        self.entry = replace(entry, notice=" ".join(dict.fromkeys(filter(None, said))), caveats=())
        self.caveats = entry.caveats
        self.state_rules = state_rules
        self.sources: dict[str, Source] = {}
        for source in entry.sources:
            for table_id in source.only or table_ids[source.table_set]:
                if table_id not in source.without:
                    self.sources.setdefault(table_id, source)
        self._load_table = load_table
        self._tables: dict[str, Table] = {}
        self._figures: dict[tuple[str, str, Key, Key], Figure | Gap] = {}

    def table(self, table_id: str) -> Table | None:
        table = self._tables.get(table_id)
        if table is None and table_id in self.sources:
            table = self._load_table(self.sources[table_id].table_set, table_id)
            self._tables[table_id] = table
        return table

    def figure(
        self, name: str, table_id: str, row: Key, column: Key, field: str | None = None
    ) -> Figure | Gap:
        """The cell as a worksheet step called `name`. `field` is the input that chose the cell."""
        known = self._figures.get((name, table_id, row, column))
        if known is not None and (field is None or isinstance(known, Figure)):
            return known
        found = self._look_up(name, table_id, row, column, field)
        if isinstance(found, Figure) or (found.citation and not field):
            self._figures[name, table_id, row, column] = found
        return found

    def figure_at_price(self, name: str, table_id: str, price: Key, column: Key) -> Figure | Gap:
        """As `figure`, but remembered by band, since few vehicles share a price."""
        table = self._tables.get(table_id) or self.table(table_id)
        place = table.row_axis.find(price) if table else None
        row = table.row_keys[place][0] if table and place is not None else price
        return self.figure(name, table_id, row, column)

    def _look_up(
        self, name: str, table_id: str, row_key: Key, column_key: Key, field: str | None
    ) -> Figure | Gap:
        table = self.table(table_id)
        if table is None:
            reason = f"Table {table_id} is not on hand for {self.id}."
            return Gap(name, reason, ENTER_PREMIUM, place=_place(table_id, row_key, column_key))
        remedy = "Choose another, or enter a premium by judgment." if field else ENTER_PREMIUM
        row, column = table.row_axis.find(row_key), table.column_axis.find(column_key)
        if row is None or column is None:
            wanted = spelled_key(row_key if row is None else column_key)
            reason = f"Table {table_id} has no {name.lower()} for {wanted}."
            # A company may add a limit or a band to a table, but not a class.
            place = None if field == "class_code" else _place(table_id, row_key, column_key)
            return Gap(name, reason, remedy, field, place=place)
        text = table.rows[row].cells[column]
        citation = table.citation(row, column)
        if text in MARKS:
            reason, place = _why_blank(text, citation), _place(table_id, row_key, column_key)
            return Gap(name, reason, remedy, field, citation=citation, place=place)

        stand_in = self.sources[table_id].stand_in
        # Another manual's company table stands in here, but for the cells that were typed here.
        if citation.filing == COMPANY and (
            not stand_in or any(each.kind == "company" for each in table.repairs(row, column))
        ):
            return Figure(name, Decimal(text), Origin.COMPANY, citation)
        inferred = [r.reason for r in table.repairs(row, column) if r.kind == "inferred"]
        notes = tuple(note for note in (stand_in, *inferred) if note)
        origin = Origin.INFERRED if inferred else Origin.STAND_IN if stand_in else Origin.MANUAL
        return Figure(name, Decimal(text), origin, citation, notes, indicative=bool(notes))


def _place(table_id: str, *keys: Key) -> Place:
    return Place(table_id, *(int(key) if isinstance(key, Decimal) else key for key in keys))


def _why_blank(mark: str, cell: Citation) -> str:
    if mark == LOST and cell.filing == COMPANY:
        return f"The company has not supplied row {cell.row} of Table {cell.table}."
    if mark == LOST:
        return f"Row {cell.row} of Table {cell.table} is lost from the text of {cell.filing}."
    says = "is N/A" if mark == NOT_APPLICABLE else "refers to the company"
    return f"Table {cell.table} {says} at row {cell.row}, column “{cell.column}”."
