"""fleetrate tables"""

from argparse import Namespace
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands.arguments import add_command, calendar_date, manual_named
from app.commands.warning import warn
from app.company.current import record, sound_library
from app.documents.blocks import Grid
from app.exports.text_document import text_grid
from app.exports.text_report import printable
from app.saving.outputs import present_bytes, refusal, write_output
from app.system.errors import FileError, InputError
from engine.manuals.manual import Manual

if TYPE_CHECKING:
    from app.commands.arguments import Commands

_MOST_ROWS_SHOWN = 40
_UNCHANGED = "The file can be imported. Nothing was changed.\n"


def register(commands: "Commands") -> None:
    summary = "export, import or confirm a manual's tables, or list what it lacks"
    group = commands.add_parser("tables", help=summary, description=f"{summary.capitalize()}.")
    verbs = group.add_subparsers(title="commands", metavar="COMMAND", required=True)
    export = add_command(verbs, "export", "write a table as CSV or Excel, as printed", _export)
    imports = add_command(verbs, "import", "make a file the company's version of a table", _import)
    missing = add_command(
        verbs, "missing", "list what is absent, stood in for or inferred", _missing
    )
    confirm = add_command(verbs, "confirm", "adopt stand-in tables as the company's", _confirm)
    for parser in (export, imports, missing, confirm):
        parser.add_argument("manual", metavar="MANUAL", help="such as WY-2022")
    for parser, name in ((export, "OUT"), (imports, "FILE")):
        parser.add_argument("table", metavar="TABLE", help="its number, such as 300.B, or all")
        parser.add_argument("file", metavar=name, type=Path, help="a CSV or Excel file")
    for parser in (export, missing):
        parser.add_argument("--on", metavar="DATE", help="as in force then (default: today)")
    export.add_argument("--blank", action="store_true", help="leave the figures out")
    named = "default: every stand-in factor table, and no loss costs"
    confirm.add_argument("tables", metavar="TABLE", nargs="*", default=[], help=named)
    for parser in (imports, confirm):
        first = "the first effective date that it holds for"
        parser.add_argument("--from", metavar="DATE", dest="start", help=first)
    imports.add_argument("--sheet", metavar="NAME", default="", help="where several sheets fit")
    imports.add_argument("--dry-run", action="store_true", help="show the changes, and make none")


def _manual(arguments: Namespace) -> Manual:
    return manual_named(arguments.manual, calendar_date("--on", arguments.on) or date.today())


def _table_id(manual: Manual, number: str) -> str:
    from app.company.table_files import table_ids
    from app.documents.manual_book import table_named

    return table_named(manual, number, table_ids(manual))


def _is_whole(arguments: Namespace) -> bool:
    return str(arguments.table).strip().lower() == "all"


def _export_workbook(arguments: Namespace) -> str:
    from app.company.workbook_export import workbook_bytes

    if arguments.file.suffix.lower() != ".xlsx":
        raise FileError(arguments.file, "must end in .xlsx, since it holds a sheet a table")
    manual, day = _manual(arguments), calendar_date("--on", arguments.on) or date.today()
    write_output(arguments.file, workbook_bytes(sound_library(), manual.id, day, arguments.blank))
    return f"Wrote {arguments.file}\n"


def _import_workbook(arguments: Namespace, manual: Manual, start: date | None) -> str:
    from app.company.workbook_import import WorkbookError, read_workbook

    if arguments.sheet:
        raise InputError("--sheet: is for one table. With all, each sheet's name tells its table")
    try:
        found = read_workbook(arguments.file, sound_library(), manual.id, start)
    except WorkbookError as error:
        warn(*(f"Sheet {sheet}: {problem}" for sheet, problem in error.problems))
        raise
    cells = _changes(found.cells_grid(), arguments.dry_run)
    shown = (f"{cells}\n" if cells else "") + _changes(found.tables_grid(), is_whole=True)
    shown += _remarks(found.notes, (*found.losses, *found.warnings))
    return f"{shown}{_UNCHANGED}" if arguments.dry_run else f"{shown}{found.apply()}\n"


def _export(arguments: Namespace) -> str:
    from app.company.table_files import file_kind, table_bytes, table_or_blank
    from engine.set_up.wanted import blank

    if _is_whole(arguments):
        return _export_workbook(arguments)
    manual = _manual(arguments)
    table = table_or_blank(manual, _table_id(manual, arguments.table))
    is_blank = arguments.blank or table.layout.id not in manual.sources
    path, kind = arguments.file, file_kind(arguments.file)
    data = table_bytes(blank(table) if is_blank else table, kind)
    if is_blank and (old := present_bytes(path)):
        from app.saving.filled_sheets import have_same_cells, is_filled_from

        is_exported = have_same_cells(old, table_bytes(table, kind), path)
        if is_filled_from(old, data, path) and not is_exported:
            raise refusal(path, "a filled template of this table, which would be lost")
    write_output(arguments.file, data)
    return f"Wrote {arguments.file}{', a blank template' if is_blank else ''}\n"


def _import(arguments: Namespace) -> str:
    from app.company.table_changes import import_table, table_difference
    from app.company.table_import import read_for
    from app.company.table_reading import SeveralSheetsError
    from app.company.table_warnings import far_off, version_warnings

    start = calendar_date("--from", arguments.start)
    manual = manual_named(arguments.manual, start or date.today())
    if _is_whole(arguments):
        return _import_workbook(arguments, manual, start)
    table_id = _table_id(manual, arguments.table)
    try:
        reading = read_for(manual, table_id, arguments.file, arguments.sheet)
    except SeveralSheetsError as error:
        raise InputError(f"{error}. Choose one with --sheet") from error
    table = reading.table
    warnings = version_warnings(sound_library(), manual.id, table_id, start)
    warnings += [*reading.warnings, *far_off(manual.table(table_id), table)]
    difference = table_difference(manual.table(table_id), table)
    shown = _changes(difference, arguments.dry_run) + _remarks(reading.notes, warnings)
    if arguments.dry_run:
        return f"{shown}{_UNCHANGED}"
    return f"{shown}{import_table(manual, table, start)}\n"


def _changes(difference: Grid, is_whole: bool) -> str:
    rows = difference.rows if is_whole else difference.rows[:_MOST_ROWS_SHOWN]
    shown = text_grid(Grid(difference.columns, rows)) if rows else ""
    return shown + ("…\n" if len(rows) < len(difference.rows) else "")


def _remarks(notes: Sequence[str], warnings: Sequence[str] = ()) -> str:
    lines = [*(f"Note: {note}" for note in notes), *(f"Warning: {each}" for each in warnings)]
    return "".join(f"{printable(line)}\n" for line in lines)


def _confirm(arguments: Namespace) -> str:
    from app.company.confirming import confirmation

    start = calendar_date("--from", arguments.start)
    manual = manual_named(arguments.manual, start or date.today())
    named = [_table_id(manual, number) for number in arguments.tables]
    found = confirmation(sound_library(), manual.id, named, start)
    if found.changes:
        record(found.summary, *found.changes)
    left = "Loss costs are confirmed only by name. These still stand in: "
    left += ", ".join(found.loss_costs_left)
    return f"{found.summary}\n" + (f"{left}\n" if found.loss_costs_left and not named else "")


def _missing(arguments: Namespace) -> str:
    from app.company.lists import wanted_grid
    from engine.set_up.wanted import wanted

    return text_grid(wanted_grid(wanted(_manual(arguments))))
