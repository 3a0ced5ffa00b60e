"""fleetrate import"""

import json
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec

from app.commands.arguments import (
    add_command,
    amount,
    check_targets,
    checked,
    checked_quote,
    is_same_file,
)
from app.commands.progress_bar import progress as shown_progress
from app.company.current import sound_library
from app.quote_files.json_fields import PlacedError
from app.saving.outputs import write_output
from app.system.errors import FileError, InputError
from app.words import values
from engine.classes.class_catalog import whole_catalog
from engine.progress import Progress, unwatched
from engine.quotes.quote import Quote

if TYPE_CHECKING:
    from app.commands.arguments import Commands
    from app.schedule.reading import Answers, Reading

SCHEDULE_FLAGS = (
    "sheet",
    "use",
    "radius",
    "industry",
    "borderline",
    "skip_equipment",
    "keep_removed",
)


def register(commands: "Commands") -> None:
    parser = add_command(commands, "import", "show a vehicle schedule as it is read", _run)
    parser.add_argument("file", metavar="FILE", type=Path, help="a spreadsheet, PDF or Word file")
    parser.add_argument(
        "more", metavar="MORE", type=Path, nargs="*", help="other files of the same submission"
    )
    parser.add_argument("--why", action="store_true", help="say why each vehicle got its class")
    parser.add_argument("--json", action="store_true", help="print the reading as JSON")
    parser.add_argument("--manual", metavar="ID", help="check classes and territories against it")
    add = parser.add_argument_group("a quote from the submission").add_argument
    add("--save", metavar="OUT", type=Path, help="write a quote with its vehicles and its terms")
    add("--quote", metavar="QUOTE", type=Path, help="start from this one; default: a new quote")
    add("--limit", metavar="N", help="the single limit to quote, where the forms give split limits")
    add_schedule_arguments(parser)

    summary = "write a quote's vehicles as a schedule, or a blank template"
    parser = add_command(commands, "schedule", summary, _write)
    parser.add_argument("out", metavar="OUT", type=Path, help="an .xlsx or .csv file to write")
    parser.add_argument("--quote", metavar="QUOTE", type=Path, help="default: a blank template")


def add_schedule_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "the schedule, and answers for rows that do not say"
    ).add_argument
    add("--sheet", metavar="NAME", action="append", help="repeat for more; default: all current")
    add("--use", help="service, retail or commercial")
    add("--radius", help="local, intermediate, long, or miles")
    add("--industry", metavar="CODE", help="a secondary class code, or a trade (default: 99)")
    add(
        "--borderline",
        choices=("lighter", "heavier"),
        type=str.lower,
        help="the size of a truck whose weight class fits two",
    )
    add("--skip-equipment", action="store_true", help="leave out equipment that is not an auto")
    add("--keep-removed", action="store_true", help="read hidden, struck and removed rows too")


def _answers(arguments: Namespace, quote: Quote | None) -> "Answers":
    from app.schedule import class_cells
    from app.schedule.cells import GuessError
    from app.schedule.reader import manual_for
    from app.schedule.reading import Answers

    catalog = whole_catalog(manual_for(quote))
    use, radius, industry = arguments.use, arguments.radius, arguments.industry
    guess = ""
    try:
        industry = industry and checked(
            "--industry",
            lambda _: class_cells.industry_or_guess(catalog, arguments.industry),
            industry,
        )
    except GuessError as loose:
        industry, guess = loose.value, loose.message
    return Answers(
        use and checked("--use", lambda _: class_cells.use(use), use),
        radius and checked("--radius", lambda _: class_cells.radius(radius), radius),
        industry,
        arguments.borderline,
        arguments.skip_equipment,
        getattr(arguments, "keep_removed", False),
        guess,
    )


def _sheets(arguments: Namespace) -> Sequence[str]:
    return [arguments.sheet] if isinstance(arguments.sheet, str) else arguments.sheet or ()


def schedule_as_read(
    path: Path,
    quote: Quote | None,
    arguments: Namespace,
    progress: Progress = unwatched,
    more: Sequence[Path] = (),
    may_only_remove: bool = False,
) -> "Reading":
    from app.schedule.reader import read_submission

    return read_submission(
        [path, *more],
        quote,
        _answers(arguments, quote),
        sheets=_sheets(arguments),
        may_only_remove=may_only_remove,
        progress=progress,
    )


def _run(arguments: Namespace) -> str:
    from app.editing.edits import new_quote
    from app.schedule.report import reading_json, reading_text
    from app.sheets.sheet import collector_paused

    quote, library = None, sound_library()
    if arguments.manual:
        manual = checked("--manual", values.one_of(library.by_id), arguments.manual)
        quote = msgspec.structs.replace(new_quote(date.today()), manual=manual)
    if arguments.save:
        reading, saved = _save_quote(quote, arguments)
    elif unused := next((name for name in ("quote", "limit") if getattr(arguments, name)), None):
        raise InputError(f"--{unused}: has no use without --save")
    else:
        saved, more = "", arguments.more
        with shown_progress("Reading") as watch:
            reading = schedule_as_read(
                arguments.file, quote, arguments, watch, more, may_only_remove=True
            )
    if not arguments.json:
        return reading_text(reading, arguments.why) + saved
    sys.stderr.write(saved.lstrip())
    with collector_paused():
        return json_text(reading_json(reading))


def _save_quote(on_manual: Quote | None, arguments: Namespace) -> "tuple[Reading, str]":
    """As Replace does in the window's preview. Also gives what to say of it."""
    from app.editing.edits import new_quote
    from app.editing.history import Draft, edited
    from app.exports.text_report import printable
    from app.quote_files.quote_reader import check_consistent
    from app.quote_files.saved_quote import saved_bytes
    from app.saving.replaced_policy import make_way
    from app.schedule.applying import limit_question
    from app.schedule.preview import Choices, preview_of
    from app.schedule.submission import open_submission
    from engine.premiums.rating import rate_quote

    paths, out = [arguments.file, *arguments.more], arguments.save
    check_targets([out], paths)
    if arguments.quote and on_manual:
        raise InputError("--manual: cannot go with --quote, which has its own")
    start = checked_quote(arguments.quote).quote if arguments.quote else on_manual
    start = start or new_quote(date.today())
    if start.ledger:
        raise FileError(
            arguments.quote, "is a bound policy, which only `fleetrate change` may change"
        )
    limit = amount("--limit", arguments.limit, values.price)
    with shown_progress("Opening") as watch:
        submission = open_submission(paths, _sheets(arguments), watch)
    choices = Choices(submission, _answers(arguments, start), limit=int(limit) if limit else None)
    if choices.lacks_limit:
        raise InputError(f"--limit: is needed. {limit_question(submission.application)}")
    if limit and not limit_question(submission.application):
        raise InputError("--limit: has no use, as no form leaves the liability limit open")
    with shown_progress("Reading") as watch:
        preview = preview_of(choices, start, watch)
    if preview.is_reply:
        raise FileError(paths[0], "has only a broker's answers, which `fleetrate update` takes")
    made = preview.replaced() if preview.reading.vehicles else preview.start
    quote = edited(Draft(start), lambda _: made).quote
    try:
        check_consistent(quote, sound_library())
    except PlacedError as error:
        raise FileError(arguments.quote or out, error.cause, error.places[0]) from error
    with shown_progress("Rating") as watch:
        data = saved_bytes(out, rate_quote(quote, library=sound_library(), progress=watch))
    lost = "" if arguments.quote and is_same_file(out, arguments.quote) else make_way(out, data)
    write_output(out, data)
    source = arguments.quote.name if arguments.quote else "a new quote"
    said = (
        f"Saved {out}, on {quote.manual} in territory {quote.territory or 'none'}. "
        f"Terms that no form gives are those of {source}. {lost}"
    )
    reading = msgspec.structs.replace(preview.reading, application=submission.application)
    return reading, f"\n{printable(said).rstrip()}\n"


def json_text(report: object) -> str:
    encoded = msgspec.json.Encoder(decimal_format="number").encode(report)
    text = msgspec.json.format(encoded, indent=2).decode()
    if text.isascii():
        return text + "\n"
    # Escaped, the JSON comes through a console of any encoding.
    return re.sub(r"[^\x00-\x7f]+", lambda run: json.dumps(run[0])[1:-1], text) + "\n"


def _write(arguments: Namespace) -> str:
    from app.quote_files.quote_reader import read_quote
    from app.schedule.export import schedule_bytes, template_bytes

    check_targets([arguments.out], [arguments.quote])
    kind = arguments.out.suffix.lower().removeprefix(".")
    if kind not in ("xlsx", "csv"):
        raise FileError(arguments.out, "must end in .xlsx or .csv")
    if arguments.quote:
        write_output(arguments.out, schedule_bytes(read_quote(arguments.quote).vehicles, kind))
    else:
        write_output(arguments.out, template_bytes(kind))
    return ""
