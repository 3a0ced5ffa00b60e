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
from app.company.current import page_legend, sound_library
from app.saving.outputs import write_output
from app.system.errors import InputError
from app.words import values

if TYPE_CHECKING:
    from app.commands.arguments import Commands
    from app.documents.manual_page import Rates
    from engine.rules.edition import Edition


def register(commands: "Commands") -> None:
    parser = add_command(commands, "pages", "print a manual's pages, by default all of them", _run)
    parser.add_argument("manual", metavar="MANUAL", help="such as WY-2022")
    parser.add_argument(
        "--territory", metavar="T", action="append", default=[], help="this territory's page"
    )
    parser.add_argument(
        "--table", metavar="ID", action="append", default=[], help="this table, such as 300.B"
    )
    parser.add_argument(
        "--rule", metavar="N", action="append", default=[], help="this rule, with its tables"
    )
    rates = parser.add_mutually_exclusive_group()
    rates.add_argument("--lcm", metavar="X", help="show company rates: loss costs times X")
    rates.add_argument(
        "--company-rates", action="store_true", help="show rates at the company's multipliers"
    )
    parser.add_argument("--on", metavar="DATE", help="the tables in force then (default: today)")
    parser.add_argument("--since", metavar="DATE", help="print only what changed since then")
    parser.add_argument("--against", metavar="MANUAL", help="print only what differs from it")
    parser.add_argument("--pdf", metavar="OUT", type=Path, required=True, help="the file to write")
    add_page_arguments(parser)


def _rates(edition: "Edition", arguments: Namespace) -> "Rates":
    if arguments.lcm is not None:
        return checked("--lcm", values.multiplier, arguments.lcm)
    if not arguments.company_rates:
        return None
    if not edition.multipliers:
        raise InputError(
            f"--company-rates: the company has no multiplier in force for {edition.state} on "
            f"{edition.day:%m/%d/%Y}. Set one on the Company screen, or give --lcm"
        )
    return edition.multipliers


def _edition(name: str, day: date) -> "Edition":
    from engine.rules.edition import Edition

    return Edition(manual_named(name, day), sound_library(), day)


def _run(arguments: Namespace) -> str:
    from app.company.legend_reminder import legend_reminder
    from app.documents import manual_book as book
    from engine.lines.choices import choices

    day = calendar_date("--on", arguments.on) or date.today()
    edition = _edition(arguments.manual, day)
    manual, rates = edition.manual, _rates(edition, arguments)
    # The date is worth naming where it was given, or where the pages have yet to start.
    when = day if arguments.on or not choices(manual).territories else None
    keys = [book.territory_key(manual, territory, when) for territory in arguments.territory]
    keys += [key for n in arguments.rule for key in book.rule_keys(book.rule_named(manual, n))]
    keys += [book.table_key(manual, number) for number in arguments.table]
    if not manual.sources:
        raise InputError(f"{manual.id} has no tables yet")
    if arguments.since is None and arguments.against is None:
        document = book.manual_document(manual, keys, rates, edition=edition)
    else:
        from app.documents.manual_changes import changes_document, check_order

        since = calendar_date("--since", arguments.since) or day
        old = _edition(manual.id if arguments.against is None else arguments.against, since)
        check_order(old, edition)
        document = changes_document(old, edition, (_rates(old, arguments), rates), keys=keys)
    write_output(arguments.pdf, as_pdf(document, arguments))
    reminder = legend_reminder(page_legend() if arguments.legend is None else arguments.legend)
    advice = f"{reminder} Give it with --legend, or set it on the Company screen.\n"
    return f"Wrote {arguments.pdf}\n{advice if reminder else ''}"
