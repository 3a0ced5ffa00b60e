"""fleetrate impact"""

import json
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands import arguments as shared
from app.commands.import_schedule import SCHEDULE_FLAGS, add_schedule_arguments
from app.commands.progress_bar import progress, progress_bar
from app.commands.rate import with_schedule
from app.exports.text_document import text_document
from app.exports.text_report import printable
from app.saving.outputs import write_outputs
from app.system.errors import FileError

if TYPE_CHECKING:
    from app.commands.arguments import Commands
    from engine.book.impact import Impact, Side

_SIDES = ("before", "after")


def register(commands: "Commands") -> None:
    summary = "re-rate a folder of quotes, or a schedule, under two manuals or two dates"
    parser = shared.add_command(commands, "impact", summary, _run)
    add = parser.add_argument
    add("book", metavar="BOOK", type=Path, help="a folder of quote files, or one quote file")
    for side in _SIDES:
        add(f"--{side}", metavar="MANUAL", help="default: each quote's own")
        add(
            f"--{side}-date",
            metavar="DATE",
            help="take the tables and multipliers in force then (default: the effective date)",
        )
    add("--strict", action="store_true", help="refer each line with a stand-in or inferred figure")
    add("--json", action="store_true", help="print the result as JSON")
    add("--xlsx", metavar="OUT", type=Path, help="write a workbook")
    add("--pdf", metavar="OUT", type=Path, help="write the report")
    shared.add_page_arguments(parser)
    add("--schedule", metavar="FILE", type=Path, help="rate its vehicles on the quote's terms")
    add_schedule_arguments(parser)


def _side(name: str, arguments: Namespace) -> "Side":
    from engine.book.impact import Side

    manual = getattr(arguments, name)
    if manual is not None:
        manual = shared.manual_named(manual, None).id
    return Side(manual, shared.calendar_date(f"--{name}-date", getattr(arguments, f"{name}_date")))


def _impact(arguments: Namespace) -> "Impact":
    from app.impact.sources import check_sides, folder_impact, schedule_impact

    before, after = (_side(name, arguments) for name in _SIDES)
    check_sides(before, after)
    with progress_bar() as bar:
        if arguments.book.is_dir():
            if any(getattr(arguments, flag) for flag in ("schedule", *SCHEDULE_FLAGS)):
                raise FileError(arguments.book, "is a folder; a schedule takes one quote's terms")
            rating = bar.stage("Rating")
            return folder_impact(arguments.book, before, after, arguments.strict, rating)
        quote = shared.checked_quote(arguments.book).quote
        quote, warnings = with_schedule(quote, arguments, bar.stage("Reading", 0, 40))
        rating = bar.stage("Rating", 40)
        return schedule_impact(quote, before, after, arguments.strict, rating, warnings)


def _run(arguments: Namespace) -> str:
    from app.impact import blocks

    shared.check_targets([arguments.xlsx, arguments.pdf], [arguments.book, arguments.schedule])
    impact = _impact(arguments)
    source = blocks.source_name(arguments.schedule or arguments.book)
    files = {}
    if arguments.xlsx:
        from app.impact.workbook import impact_workbook

        with progress("Writing") as writing:
            files[arguments.xlsx] = impact_workbook(impact, source, writing)
    if arguments.pdf:
        files[arguments.pdf] = shared.as_pdf(blocks.impact_document(impact, source), arguments)
    write_outputs(files)
    if arguments.json:
        from app.impact.report import impact_report

        return json.dumps(impact_report(impact), indent=2) + "\n"
    if not files:
        return text_document(blocks.impact_document(impact, source))
    said = (blocks.headline(impact), blocks.book_words(impact), blocks.referred_words(impact))
    return "".join(f"{printable(line)}\n" for line in (*said, *impact.cautions) if line)
