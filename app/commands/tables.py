"""fleetrate tables"""

from argparse import Namespace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands.arguments import add_command, calendar_date, manual_named
from app.documents.blocks import Grid
from app.exports.text_document import text_grid
from app.saving.outputs import present_bytes, refusal, write_output
from engine.manuals.manual import Manual

if TYPE_CHECKING:
    from app.commands.arguments import Commands

_MOST_ROWS_SHOWN = 40


def register(commands: "Commands") -> None:
    summary = "export a table, import the company's version, or list what a manual lacks"
    group = commands.add_parser("tables", help=summary, description=f"{summary.capitalize()}.")
    verbs = group.add_subparsers(title="commands", metavar="COMMAND", required=True)
    export = add_command(verbs, "export", "write a table as CSV or Excel, as printed", _export)
    imports = add_command(verbs, "import", "make a file the company's version of a table", _import)
    missing = add_command(
        verbs, "missing", "list what is absent, stood in for or inferred", _missing
    )
    for parser in (export, imports, missing):
        parser.add_argument("manual", metavar="MANUAL", help="such as WY-2022")
    for parser, name in ((export, "OUT"), (imports, "FILE")):
        parser.add_argument("table", metavar="TABLE", help="its printed number, such as 300.B")
        parser.add_argument("file", metavar=name, type=Path, help="a CSV or Excel file")
    for parser in (export, missing):
        parser.add_argument("--on", metavar="DATE", help="as in force then (default: today)")
    export.add_argument("--blank", action="store_true", help="leave the figures out")
    imports.add_argument(
        "--from", metavar="DATE", dest="start", help="the first effective date that it holds for"
    )
    imports.add_argument("--dry-run", action="store_true", help="show the changes, and make none")


def _manual(arguments: Namespace) -> Manual:
    return manual_named(arguments.manual, calendar_date("--on", arguments.on) or date.today())


def _table_id(manual: Manual, number: str) -> str:
    from app.company.table_files import table_ids
    from app.documents.manual_book import table_named

    return table_named(manual, number, table_ids(manual))


def _export(arguments: Namespace) -> str:
    from app.company.table_files import file_kind, table_bytes, table_or_blank
    from engine.set_up.wanted import blank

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
    from app.company.table_files import table_or_blank
    from app.company.table_import import read_table

    start = calendar_date("--from", arguments.start)
    manual = manual_named(arguments.manual, start or date.today())
    table_id = _table_id(manual, arguments.table)
    table = read_table(arguments.file, table_or_blank(manual, table_id))
    difference = table_difference(manual.table(table_id), table)
    rows = difference.rows if arguments.dry_run else difference.rows[:_MOST_ROWS_SHOWN]
    shown = text_grid(Grid(difference.columns, rows)) if rows else ""
    shown += "…\n" if len(rows) < len(difference.rows) else ""
    if arguments.dry_run:
        return f"{shown}The file can be imported. Nothing was changed.\n"
    return f"{shown}{import_table(manual, table, start)}\n"


def _missing(arguments: Namespace) -> str:
    from app.company.lists import wanted_grid
    from engine.set_up.wanted import wanted

    return text_grid(wanted_grid(wanted(_manual(arguments))))
