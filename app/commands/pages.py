"""fleetrate pages"""

from argparse import Namespace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands.arguments import (
    add_command,
    add_page_arguments,
    as_pdf,
    calendar_date,
    checked,
    manual_named,
)
from app.saving.outputs import write_output
from app.system.errors import InputError
from app.words import values

if TYPE_CHECKING:
    from app.commands.arguments import Commands


def register(commands: "Commands") -> None:
    parser = add_command(commands, "pages", "print a manual's pages, by default all of them", _run)
    parser.add_argument("manual", metavar="MANUAL", help="such as WY-2022")
    parser.add_argument(
        "--territory", metavar="T", action="append", default=[], help="this territory's page"
    )
    parser.add_argument(
        "--table", metavar="ID", action="append", default=[], help="this table, such as 300.B"
    )
    parser.add_argument("--lcm", metavar="X", help="show company rates: loss costs times X")
    parser.add_argument("--on", metavar="DATE", help="the tables in force then (default: today)")
    parser.add_argument("--pdf", metavar="OUT", type=Path, required=True, help="the file to write")
    add_page_arguments(parser)


def _run(arguments: Namespace) -> str:
    from app.documents.manual_book import manual_document, table_key, territory_key

    manual = manual_named(arguments.manual, calendar_date("--on", arguments.on) or date.today())
    lcm = None if arguments.lcm is None else checked("--lcm", values.multiplier, arguments.lcm)
    keys = [territory_key(manual, territory) for territory in arguments.territory]
    keys += [table_key(manual, number) for number in arguments.table]
    if not manual.sources:
        raise InputError(f"{manual.id} has no tables yet")
    pdf = as_pdf(manual_document(manual, keys, lcm), arguments)
    write_output(arguments.pdf, pdf)
    return f"Wrote {arguments.pdf}\n"
