"""fleetrate ask, estimate and update"""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands import arguments as shared
from app.commands.import_schedule import add_schedule_arguments, schedule_as_read
from app.commands.warning import warn
from app.company.current import current_library
from app.editing.history import Draft, edited
from app.exports.text_report import printable
from app.quote_files.saved_quote import saved_bytes
from app.saving.outputs import write_output
from app.saving.replaced_policy import make_way
from app.system.errors import FileError, InputError
from app.words import values
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Amount, Quote

if TYPE_CHECKING:
    from app.commands.arguments import Commands


def register(commands: "Commands") -> None:
    def add(name: str, summary: str, run: Callable[[Namespace], str]) -> ArgumentParser:
        parser = shared.add_command(commands, name, summary, run)
        parser.add_argument("quote", metavar="QUOTE", type=Path, help="a quote file (JSON)")
        return parser

    parser = add("ask", "list what to ask the broker about a quote's vehicles", _ask)
    parser.add_argument("--xlsx", metavar="OUT", type=Path, help="write a workbook of the gaps")

    parser = add("update", "update a quote's vehicles from the broker's files", _update)
    parser.add_argument("files", metavar="FILE", type=Path, nargs="+", help="answers or schedules")
    parser.add_argument("--save", metavar="OUT", type=Path, help="write the updated quote")
    add_schedule_arguments(parser)

    parser = add("estimate", "estimate the costs new that a quote lacks", _estimate)
    parser.add_argument("--save", metavar="OUT", type=Path, help="write the quote with them")
    add_estimate_arguments(parser)


def add_estimate_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--estimate",
        metavar="SOURCE",
        action="append",
        help='for missing costs: vin, like, or an amount for a size, as "light truck=45000". '
        "Repeat it; the first that has a cost stands",
    )


def with_asked_estimates(quote: Quote, sources: Sequence[str] | None) -> Quote:
    if not sources:
        return quote
    from app.schedule import estimates

    found = []
    for source in sources:
        if source.strip().lower() == "vin":
            found.append(estimates.from_vins(quote))
        elif source.strip().lower() == "like":
            found.append(estimates.from_like_vehicles(quote))
        else:
            found.append(estimates.from_amounts(quote, _amount(source, estimates.sizes_of(quote))))
    return estimates.with_estimates(quote, *found)


def _amount(source: str, sizes: Sequence[str]) -> dict[str, Amount]:
    name, is_given, text = source.partition("=")
    if not is_given:
        raise InputError(
            f"--estimate: must be vin, like or SIZE=AMOUNT, not {values.shown(source)}"
        )
    known = {values.folded(size): size for size in sizes}
    size = known.get(values.folded(name)) or known.get(values.folded(name).removesuffix("s"))
    if size is None:
        listed = "; ".join(sizes)
        raise InputError(f"--estimate: there is no size {values.shown(name)}. They are: {listed}")
    amount = shared.amount(f"--estimate {size}", text, values.price)
    if not amount:
        raise InputError(f"--estimate {size}: must be more than 0")
    return {size: amount}


def _ask(arguments: Namespace) -> str:
    from app.schedule.gaps import email_text, gaps_workbook, lacks

    shared.check_targets([arguments.xlsx], [arguments.quote])
    if arguments.xlsx and arguments.xlsx.suffix.lower() != ".xlsx":
        raise FileError(arguments.xlsx, "must end in .xlsx")
    result = shared.checked_quote(arguments.quote).rate()
    if not (lacking := lacks(result)):
        return "No vehicle lacks anything that a broker could send, so there is nothing to ask.\n"
    if arguments.xlsx:
        write_output(arguments.xlsx, gaps_workbook(result, lacking))
    return _lines(email_text(result, lacking).splitlines())


def _lines(said: Sequence[str]) -> str:
    return "".join(f"{printable(line)}\n" for line in said)


def _unbound(path: Path) -> Quote:
    quote = shared.checked_quote(path).quote
    if quote.ledger:
        raise FileError(path, "is a bound policy, which only `fleetrate change` may change")
    return quote


def _saved(before: Quote, after: Quote, arguments: Namespace) -> list[str]:
    if not arguments.save:
        return ["Nothing is kept without --save."]
    quote = edited(Draft(before), lambda _: Draft(after)).quote
    data = saved_bytes(arguments.save, rate_quote(quote, library=current_library()))
    is_own = shared.is_same_file(arguments.save, arguments.quote)
    lost = "" if is_own else make_way(arguments.save, data)
    write_output(arguments.save, data)
    return [lost] if lost else []


def _update(arguments: Namespace) -> str:
    from app.schedule.as_update import as_update
    from app.schedule.report import warnings
    from app.schedule.updates import updated

    shared.check_targets([arguments.save], arguments.files)
    quote, (first, *more) = _unbound(arguments.quote), arguments.files
    reading = schedule_as_read(first, quote, arguments, more=more, may_only_remove=True)
    update = updated(Draft(quote), reading)
    kept = _saved(quote, update.draft.quote, arguments)
    warn(*warnings(as_update(reading, update), first.name))
    changes = [change.message for change in update.changes]
    return _lines([f"{update.summary.capitalize()}.", *changes, *kept])


def _estimate(arguments: Namespace) -> str:
    from app.schedule import estimates

    before = _unbound(arguments.quote)
    if arguments.save and not arguments.estimate:
        raise InputError("--save: has no use without --estimate")
    after = with_asked_estimates(before, arguments.estimate)
    left = [
        f"{size}: {len(rows):,} with no cost new."
        for size, rows in estimates.lacking_by_size(after).items()
    ]
    kept = _saved(before, after, arguments) if arguments.estimate else []
    return _lines([estimates.outcome(before, after), *estimates.source_lines(after), *left, *kept])
