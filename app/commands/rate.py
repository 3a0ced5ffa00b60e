"""fleetrate rate"""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from app.commands.arguments import (
    add_command,
    add_page_arguments,
    add_quote_arguments,
    as_pdf,
    check_targets,
    checked_quote,
    legend_of,
)
from app.commands.gaps import add_estimate_arguments, with_asked_estimates
from app.commands.import_schedule import SCHEDULE_FLAGS, add_schedule_arguments, schedule_as_read
from app.commands.progress_bar import ProgressBar, progress, progress_bar
from app.commands.warning import warn
from app.company.current import current_library
from app.company.proposal_wording import company_for
from app.editing.history import Draft
from app.exports.json_report import json_pieces
from app.exports.text_report import text_report
from app.quote_files.json_fields import PlacedError
from app.quote_files.quote_reader import check_consistent
from app.quote_files.saved_quote import SavedQuote, held, is_outdated
from app.saving.outputs import write_output, write_outputs
from app.sheets.sheet import collector_paused
from app.system.errors import FileError, InputError
from app.words import wording
from engine.lines.notices import estimate_notice, notices
from engine.lines.result import QuoteResult, Subtotal
from engine.manuals.company import INVENTED
from engine.premiums.rating import rate_quote
from engine.progress import Progress, unwatched
from engine.quotes.quote import Quote

if TYPE_CHECKING:
    from app.commands.arguments import Commands


def register(commands: "Commands") -> None:
    summary = "rate a quote file and show the working of each premium"
    parser = add_command(commands, "rate", summary, _run)
    add_quote_arguments(parser)
    parser.add_argument("--csv", metavar="OUT", type=Path, help="write a row a vehicle")
    parser.add_argument("--xlsx", metavar="OUT", type=Path, help="write a workbook with formulas")
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="write the proposal and worksheet")
    parser.add_argument(
        "--document",
        choices=("proposal", "worksheet", "both"),
        default="both",
        help="what --pdf holds (default: both)",
    )
    parser.add_argument(
        "--as-quoted", action="store_true", help="show the premiums that the file was saved with"
    )
    add_page_arguments(parser)
    parser.add_argument(
        "--schedule", metavar="FILE", type=Path, help="take the vehicles from a CSV or Excel file"
    )
    add_schedule_arguments(parser)
    add_estimate_arguments(parser)


def _files(result: QuoteResult, arguments: Namespace) -> dict[Path, bytes]:
    files = {}
    if arguments.csv:
        from app.exports.premium_csv import premium_csv

        files[arguments.csv] = premium_csv(result)
    if arguments.xlsx:
        from app.exports.quote_workbook import quote_workbook

        with progress("Writing") as writing:
            files[arguments.xlsx] = quote_workbook(result, writing, legend_of(arguments))
    if arguments.pdf:
        from app.documents.quote_document import quote_document

        with progress("Drafting") as drafting:
            document = quote_document(result, arguments.document, "", drafting, company_for(result))
        files[arguments.pdf] = as_pdf(document, arguments)
    return files


def _pdf_cautions(result: QuoteResult, arguments: Namespace) -> list[str]:
    from app.documents.proposal_parts.still_open import still_open

    if arguments.document == "worksheet":
        return []
    said = [f"Still open: {x}" for x in still_open(result, company_for(result), date.today())]
    if arguments.document == "both":
        said.append(
            f"{arguments.pdf.name} also has the internal worksheet, with the multiplier and "
            "private reasons. For a broker, add --document proposal."
        )
    return said


def with_schedule(
    quote: Quote, arguments: Namespace, progress: Progress = unwatched
) -> tuple[Quote, list[str]]:
    """The schedule's vehicles in place of the quote's, and what the user must be told of them."""
    if not arguments.schedule:
        for name in SCHEDULE_FLAGS:
            if getattr(arguments, name):
                raise InputError(f"--{name.replace('_', '-')}: has no use without --schedule")
        return quote, []
    from app.schedule.lost_states import lost_states
    from app.schedule.replies import is_reply
    from app.schedule.report import warnings
    from app.schedule.updates import updated

    reading = schedule_as_read(arguments.schedule, quote, arguments, progress)
    said = warnings(reading, arguments.schedule.name)
    if any(map(is_reply, reading.layouts)):  # it lists only the vehicles that lacked something
        quote = updated(Draft(quote), reading).draft.quote
    else:
        said += lost_states(quote, reading.vehicles, arguments.schedule.name)
        quote = replace(quote, vehicles=tuple(reading.vehicles))
    try:
        check_consistent(quote, current_library())
    except PlacedError as error:
        cause = f"{error.cause} in {arguments.schedule}"
        raise FileError(arguments.quote, cause, error.places[0]) from error
    return quote, said


def _as_quoted(
    saved: SavedQuote, now: QuoteResult, arguments: Namespace, warnings: list[str]
) -> QuoteResult | None:
    """The premiums that the file keeps. Adds a warning where they are not those of `now`."""
    try:
        kept = None if arguments.schedule or arguments.estimate else saved.as_quoted(now)
    except FileError as error:
        if arguments.as_quoted:
            raise
        warnings.append(f"{error}.")
        return None
    if arguments.as_quoted and kept is None:
        raise FileError(saved.path, "keeps no premiums: the window did not save it as it stands")
    if kept and not arguments.as_quoted and is_outdated(kept, now):
        warnings.append(f"{wording.as_quoted_and_now(kept, now)}. --as-quoted shows the first.")
    return kept


def _needs_worksheets(arguments: Namespace) -> bool:
    return bool(arguments.json or arguments.xlsx or arguments.pdf)


def _rate_book(quote: Quote, arguments: Namespace, bar: ProgressBar) -> str:
    from app.exports.book_csv import book_csv
    from engine.book.rating import rate_book

    quote, warnings = with_schedule(quote, arguments, bar.stage("Reading", 0, 55))
    quote = with_asked_estimates(quote, arguments.estimate)
    warnings += filter(None, [estimate_notice(quote.vehicles)])
    rating = bar.stage("Rating", 55, 85)
    book = rate_book(quote, strict=arguments.strict, library=current_library(), progress=rating)
    write_output(arguments.csv, book_csv(book, bar.stage("Writing", 85)))
    bar.erase()
    warn(*warnings)
    return _total_line(
        wording.total_words(book.basis, book.policy), book.subtotal, book.policy.company.is_sample
    )


def _total_line(label: str, whole: Subtotal, is_invented: bool) -> str:
    total = f"{label} {wording.dollars(whole.premium)}"
    total += f" ({wording.left_out(whole.referred)})" if whole.referred else ""
    return f"{total}\n{INVENTED}\n" if is_invented else f"{total}\n"


def _json(result: QuoteResult, kept: QuoteResult | None, warnings: list[str]) -> Iterator[str]:
    more: dict[str, object] = {}
    if kept and kept.as_quoted:
        day = kept.as_quoted.saved.isoformat()
        more["as_quoted"] = {"total": kept.total, "complete": kept.complete, "saved": day}
    if warnings:
        more["notices"] = [*notices(result), *warnings]
    with collector_paused(), progress("Writing") as writing:
        # On the terminal itself, the text is its own progress.
        yield from json_pieces(result, more, unwatched if sys.stdout.isatty() else writing)


def _run(arguments: Namespace) -> Iterable[str]:
    inputs = [arguments.quote, arguments.schedule]
    check_targets([arguments.csv, arguments.xlsx, arguments.pdf], inputs)
    if arguments.as_quoted and (arguments.schedule or arguments.strict):
        raise InputError("--as-quoted: cannot go with --schedule or --strict")
    if arguments.as_quoted and arguments.estimate:
        raise InputError("--as-quoted: cannot go with --estimate")
    saved = checked_quote(arguments.quote)
    with collector_paused(), progress_bar() as bar:
        if arguments.schedule and arguments.csv and not _needs_worksheets(arguments):
            return _rate_book(saved.quote, arguments, bar)
        quote, warnings = with_schedule(saved.quote, arguments, bar.stage("Reading", 0, 10))
        quote = with_asked_estimates(quote, arguments.estimate)
        rating = bar.stage("Rating", 10)
        library = current_library()
        result = rate_quote(quote, strict=arguments.strict, library=library, progress=rating)
    kept = _as_quoted(saved, result, arguments, warnings)
    if kept and arguments.as_quoted:
        # A proposal's options are priced on the rates that it was quoted on.
        result = (result.quote.account.options and held(kept, result)) or kept
    files = _files(result, arguments)
    write_outputs(files)
    if arguments.pdf:
        warn(*_pdf_cautions(result, arguments))
    if arguments.json:
        return _json(result, kept, warnings)
    if files:
        warnings += filter(None, [estimate_notice(result.quote.vehicles)])
    warn(*warnings)
    if files:
        return _total_line(wording.total_label(result), result.subtotal, result.is_invented)
    from app.documents.merit_blocks import merit_blocks
    from app.exports.text_document import block_lines

    with progress("Writing") as writing:
        return text_report(result, block_lines(merit_blocks(result)), writing)
