"""Checks a manual's workbook whole, and works out what each of its sheets would change."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from app.company.state_settings import NOT_CARRIED, not_carried
from app.company.table_changes import table_difference
from app.company.table_faults import TableFaultsError
from app.company.table_files import table_ids, table_or_blank
from app.company.table_import import surroundings
from app.company.table_labels import heading_named
from app.company.table_reading import not_the_table, read_found
from app.company.table_sheets import Found, is_figure, sheet_tables, tables_in
from app.company.table_warnings import far_off, step_doubts, version_warnings
from app.company.workbook_changes import SheetChange, WorkbookImport
from app.company.workbook_contents import STAND_IN, Contents, check_code, read_contents
from app.company.workbook_steps import (
    read_step_sheet,
    step_named,
    step_now,
    step_table,
    step_warnings,
)
from app.sheets import Sheet, read_sheets
from app.system.errors import FileError
from app.words.values import shown
from engine.lines.loss_costs import LIABILITY_TABLE
from engine.lines.notices import counted
from engine.manuals.library import Library, shipped_library
from engine.manuals.table import Table, holds_loss_costs
from engine.progress import Progress, stretch, unwatched
from engine.quotes.quote import folded
from engine.set_up.company_tables import BorrowedTable, TableImport, is_own, loss_cost_state

Problem = tuple[str, str]  # a sheet's name, and what is wrong on it


class WorkbookError(FileError):
    def __init__(self, path: Path, problems: Sequence[Problem]) -> None:
        super().__init__(path, f"has {counted(len(problems), 'problem')}. Nothing was imported")
        self.problems = tuple(problems)


def read_workbook(
    path: Path, library: Library, manual_id: str, start: date | None, progress: Progress = unwatched
) -> WorkbookImport:
    """Changes nothing. Raises WorkbookError, with every problem."""
    sheets = read_sheets(path, stretch(progress, 0, 30))
    first, contents = read_contents(sheets)
    reader = _Reader(library, manual_id, start, contents)
    plan = reader.manual.entry.plan
    if contents.plan not in ("", plan):
        plans = f"on the {shown(contents.plan)} plan, but {manual_id} is on the {shown(plan)} plan"
        raise FileError(path, f"holds a manual {plans}. Nothing was imported")
    steps = [sheet for sheet in sheets if sheet is not first and step_named(sheet)]
    found = reader.find([s for s in sheets if s is not first and not step_named(s)])
    if not (found or steps or reader.problems):
        advice = "Name each sheet for its table, such as LC-liability, or start from an export"
        raise FileError(path, f"has no sheet of a table of {manual_id}. {advice}")
    # The other tables spell their territories as this one does.
    for done, table_id in enumerate(sorted(found, key=lambda each: each != LIABILITY_TABLE)):
        stretch(progress, 30, 100)(done, len(found))
        reader.read(table_id, found[table_id])
    reader.read_steps(steps)
    if reader.problems:
        raise WorkbookError(path, reader.problems)
    return reader.outcome()


class _Reader:
    def __init__(
        self, library: Library, manual_id: str, start: date | None, contents: Contents
    ) -> None:
        self._library, self._start, self._contents = library, start, contents
        self.manual = library.manual_on(manual_id, start or date.today())
        around = surroundings(self.manual)
        self._numbers = {*around.table_ids, *filter(None, contents.tables)}
        self._territories = around.territories
        self.problems: list[Problem] = []
        self._changes: list[SheetChange] = []
        self._notes: list[str] = []
        self._warnings: list[str] = []
        self._losses: list[str] = []

    def find(self, sheets: Sequence[Sheet]) -> dict[str, Found]:
        """A hidden sheet counts unless its table has a sheet in sight."""
        found, ours = dict[str, Found](), set(table_ids(self.manual))
        for sheet in sorted(sheets, key=lambda each: each.hidden):
            name, named = f"Sheet {shown(sheet.name)}", sheet_tables(sheet, self._numbers)
            if not named and any(map(any, sheet.rows)):
                self._warnings.append(f"{name} is named for no table, and is passed over.")
            for table_id in named:
                if table_id not in ours:
                    self._pass_over(table_id, sheet)
                elif table_id not in found:
                    found |= self._found(sheet, table_id)
                elif sheet.hidden:
                    self._notes.append(f"{name} is hidden, and is passed over.")
                else:
                    other = shown(found[table_id].sheet.name)
                    self.problems.append((sheet.name, f"is Table {table_id}, as sheet {other} is"))
        return found

    def _pass_over(self, table_id: str, sheet: Sheet) -> None:
        listed = self._contents.tables.get(table_id)
        if not (listed and listed.is_untouched(sheet) and listed.status == "Absent"):
            rule = f"{self.manual.id} does not rate with Table {table_id}"
            self._warnings.append(f"{rule}, so sheet {shown(sheet.name)} is passed over.")

    def _found(self, sheet: Sheet, table_id: str) -> dict[str, Found]:
        model = table_or_blank(self.manual, table_id)
        fitting = [f for f in tables_in(sheet, model, self._numbers) if f.named == table_id]
        if not fitting:
            self.problems.append((sheet.name, not_the_table(model)))
        return {table_id: fitting[0]} if fitting else {}

    def read(self, table_id: str, found: Found) -> None:
        model = table_or_blank(self.manual, table_id)
        if _is_blank(found, model):
            return
        try:
            reading = read_found(found, model, self._territories)
        except TableFaultsError as error:
            self.problems += [(found.sheet.name, fault) for fault in error.faults]
            return
        table = reading.table
        if table_id == LIABILITY_TABLE:
            self._territories = list(dict.fromkeys(key[0] for key in table.row_keys))
        self._notes += [f"{found.sheet.name}: {note}" for note in reading.notes]
        if change := self._change(table):
            cells = table_difference(self.manual.table(table_id), table)
            self._changes.append(SheetChange(table_id, change, cells))
            self._warnings += far_off(self.manual.table(table_id), table)
            self._losses += version_warnings(self._library, self.manual.id, table_id, self._start)

    def read_steps(self, sheets: Sequence[Sheet]) -> None:
        company, state, seen = self._library.company, self.manual.entry.state, dict[str, str]()
        for sheet in sheets:
            try:
                step = read_step_sheet(sheet, company, state, self._start)
                if (other := seen.setdefault(folded(step.name), sheet.name)) != sheet.name:
                    raise TableFaultsError([f"is the same step as sheet {shown(other)}"])
            except TableFaultsError as error:
                self.problems += [(sheet.name, fault) for fault in error.faults]
                continue
            old = step_now(company.steps, step.name, state, self._start or date.today())
            held, table = step_table(old) if old else None, step_table(step)
            if held is None or check_code(held) != check_code(table):
                cells = table_difference(held, table)
                self._changes.append(SheetChange(table.layout.id, step, cells))
                self._warnings += [*far_off(held, table), *step_doubts(step)]
                self._losses += step_warnings(step, company)

    def _change(self, table: Table) -> TableImport | None:
        manual, table_id, code = self.manual, table.layout.id, check_code(table)
        held, listed = manual.table(table_id), self._contents.tables.get(table_id)
        is_same = held is not None and check_code(held) == code
        is_home = self._contents.manual in ("", manual.id)
        is_untouched = listed is not None and listed.code == code
        if is_same and (is_home or is_own(manual, table_id)):
            return None
        state = self._lender(table, code)
        if is_home and listed and is_untouched and held:
            name = f"Table {table_id} has changed since the workbook was exported"
            if listed.status == STAND_IN:
                self._notes.append(f"{name}. Its untouched stand-in sheet is passed over.")
                return None
            self._warnings.append(f"{name}, and its untouched sheet puts the old figures back.")
        if not state:
            return TableImport.of(manual.id, table, self._start)
        if is_same and loss_cost_state(manual, table_id) == state:
            return None
        return BorrowedTable(manual.id, table.layout, table.columns, table.rows, self._start, state)

    def _lender(self, table: Table, code: str) -> str:
        """The other state whose loss costs these are, unchanged."""
        table_id, ours = table.layout.id, self.manual.entry.state
        if not holds_loss_costs(table_id):
            return ""
        if listed := self._contents.tables.get(table_id):
            return listed.state if listed.code == code and listed.state != ours else ""
        # With no contents sheet to tell, the figures themselves may.
        today = [self._library.manual_on(m.id, date.today()) for m in self._library.on_hand]
        states = [
            loss_cost_state(manual, table_id)
            for manual in (*today, *shipped_library().on_hand)
            if (theirs := manual.table(table_id)) and check_code(theirs) == code
        ]
        return "" if ours in states else next(iter(states), "")

    def outcome(self) -> WorkbookImport:
        changes = sorted(self._changes, key=lambda each: not each.cells.rows)
        borrowed = [s.change for s in changes if isinstance(s.change, BorrowedTable)]
        if borrowed:
            whose = " and ".join(dict.fromkeys(f"{each.state}'s" for each in borrowed))
            self._warnings.append(
                f"Unchanged loss costs are still {whose}, in {counted(len(borrowed), 'table')}. "
                "Lines that use them are indicative until you edit them, or confirm them by name."
            )
        library, source = self._library, self._contents.manual
        if source in library.by_id:
            self._warnings += not_carried(
                library.company, library.manual(source), self.manual, False
            )
        elif source:
            self._warnings.append(f"{shown(source)} is not on this computer. {NOT_CARRIED}")
        remarks = map(tuple, (self._notes, self._warnings, self._losses))
        return WorkbookImport(self.manual.id, self._start, tuple(changes), *remarks)


def _is_blank(found: Found, model: Table) -> bool:
    head, *body = found.lines
    labels = model.layout.labels
    places = [at for at, box in enumerate(head) if heading_named(box.text, model) in labels]
    remarks = [at for at, box in enumerate(head) if box.text and not heading_named(box.text, model)]
    others = (box for line in body for at, box in enumerate(line) if at not in (*places, *remarks))
    has_figures = any(is_figure(line[at].text) for line in body for at in remarks if at < len(line))
    return not has_figures and not any(box.text.strip() for box in others)
