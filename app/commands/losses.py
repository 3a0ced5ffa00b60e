"""fleetrate losses"""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands import arguments as shared
from app.commands.import_schedule import json_text
from app.system.errors import FileError, InputError

if TYPE_CHECKING:
    from app.commands.arguments import Commands
    from app.losses.reading import Answers, Reading

_FOR_A_QUOTE = ("save", "years", "replace", "no_losses")


def register(commands: "Commands") -> None:
    summary = "show loss runs as they are read, or put them on a quote"
    add = shared.add_command(commands, "losses", summary, _run).add_argument
    add("files", metavar="FILE", type=Path, nargs="+", help="a spreadsheet, PDF or Word file")
    add("--json", action="store_true", help="print the reading as JSON")
    add(
        "--coverage",
        metavar="CODE=COVERAGE",
        action="append",
        default=[],
        help="what an unclear code means, as PD=liability; with no CODE, for rows that have none",
    )
    add("--expense", choices=("included", "apart"), type=str.lower, help="is it in the amounts?")
    add("--recoveries", choices=("deducted", "apart"), type=str.lower, help="are they taken off?")
    add("--quote", metavar="QUOTE", type=Path, help="the quote to put the losses on")
    add("--save", metavar="OUT", type=Path, help="where to write it, which may be QUOTE itself")
    add("--years", type=int, choices=(1, 2, 3), help="the policy years that the runs cover")
    add("--replace", action="store_true", help="drop the losses that the quote has")
    add("--no-losses", action="store_true", help="state that there were none, as the run says")


def _answers(arguments: Namespace) -> "Answers":
    from app.losses.claims import typed_coverage
    from app.losses.coverages import words_of
    from app.losses.reading import Answers

    pairs = (entry.rpartition("=") for entry in arguments.coverage)
    return Answers(
        {
            words_of(code): shared.checked("--coverage", lambda v: typed_coverage(str(v)), meant)
            for code, _, meant in pairs
        },
        arguments.expense and arguments.expense == "included",
        arguments.recoveries and arguments.recoveries == "deducted",
    )


def _check_ready(reading: "Reading", arguments: Namespace) -> None:
    if waiting := reading.unsettled:
        first = waiting[0]
        cause = next(p.message for p in reading.problems if (p.table, p.row) == first.key)
        advice = "Answer with --coverage" if first.coverage is None else "Mend the file"
        source = first.layout.source or arguments.files[0]
        raise FileError(source, f"{cause} {advice}; nothing was saved", f"row {first.row}")
    if arguments.no_losses and reading.claims:
        raise InputError("--no-losses: the run lists claims")
    if not reading.claims and not arguments.no_losses:
        raise FileError(arguments.files[0], "lists no losses; to state that, add --no-losses")


def _save(reading: "Reading", arguments: Namespace) -> tuple["Reading", list[str]]:
    """The reading in the light of the quote, and what was done."""
    from app.company.current import current_library
    from app.losses import applying
    from app.losses.merging import merged
    from app.losses.report import losses_counted
    from app.quote_files.saved_quote import saved_bytes
    from app.saving.outputs import write_output
    from app.saving.replaced_policy import make_way
    from engine.lines.notices import counted
    from engine.premiums.rating import rate_quote

    _check_ready(reading, arguments)
    quote = shared.checked_quote(arguments.quote).quote
    if quote.ledger:
        cause = "is a bound policy, whose modifications stay as bound; renew it first"
        raise FileError(arguments.quote, cause)
    years = arguments.years or applying.years_known(quote, reading)
    if years is None:
        raise InputError(
            "--years: say how many policy years the runs cover (1, 2 or 3), not counting the "
            "expiring one. A year that they do not cover would count as free of losses"
        )
    kept = () if arguments.replace else applying.held_losses(quote)
    losses = merged(kept, reading)
    if losses.excess:
        raise FileError(arguments.quote, f"cannot take these losses. {losses.excess[:-1]}")
    valued_on = applying.valuation(quote, reading, arguments.replace)
    updated = applying.with_run(quote, losses.losses, years, valued_on)
    result = rate_quote(updated, library=current_library())
    data = saved_bytes(arguments.save, result)
    lost = make_way(arguments.save, data)
    write_output(arguments.save, data)
    held = f"{losses_counted(len(losses.losses))}, for {counted(years, 'policy year')}"
    stale = applying.staleness(quote, reading, arguments.replace)
    changes = applying.changes_said(kept, losses)
    said = filter(None, (*changes, f"Saved {arguments.save} with {held}.", lost, stale))
    return applying.as_known(quote, reading) if kept else reading, list(said)


def _run(arguments: Namespace) -> str:
    from app.exports.text_report import printable
    from app.losses.reader import read_runs
    from app.losses.report import reading_json, reading_text
    from app.losses.runs import open_runs

    if arguments.quote and not arguments.save:
        raise InputError("--quote: needs --save, which may name the same file")
    for flag in () if arguments.quote else _FOR_A_QUOTE:
        if getattr(arguments, flag):
            raise InputError(f"--{flag.replace('_', '-')}: needs --quote")
    shared.check_targets([arguments.save], arguments.files)
    reading = read_runs(open_runs(arguments.files), _answers(arguments))
    if not (reading.claims or reading.skipped or reading.says_no_losses or arguments.no_losses):
        cause = "lists no claims under its headings, and does not say that there were none"
        raise FileError(arguments.files[0], cause)
    reading, said = _save(reading, arguments) if arguments.quote else (reading, [])
    if arguments.json:
        return json_text(reading_json(reading) | {"notes": [*reading.notes, *said]})
    return (
        reading_text(reading) + "".join(f"\n{printable(each)}" for each in said) + "\n" * bool(said)
    )
