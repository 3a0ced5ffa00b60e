"""fleetrate bind, fleetrate change and fleetrate cancel"""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from app.commands import arguments as shared
from app.commands.change_flags import as_changed
from app.commands.import_schedule import add_schedule_arguments
from app.commands.warning import warn
from app.company.current import current_library
from app.exports.account_report import account_report
from app.exports.text_document import text_document
from app.quote_files.saved_quote import (
    SavedQuote,
    as_written,
    is_outdated,
    saved_bytes,
    written_rates_id,
)
from app.saving.outputs import write_outputs
from app.saving.replaced_policy import make_way
from app.system.errors import FileError, InputError
from app.words import values
from app.words.wording import us_date
from engine.lines.result import QuoteResult
from engine.premiums.rating import rate_quote
from engine.quotes.audit_terms import is_audited
from engine.quotes.own_coverages import unmoved_units
from engine.quotes.quote import Cancellation, Quote

if TYPE_CHECKING:
    from app.commands.arguments import Commands
    from engine.terms.term import Account


def register(commands: "Commands") -> None:
    summary = "turn a quote into a policy, whose premiums no later rates move"
    parser = _add(commands, "bind", summary, _bind)
    parser.add_argument(
        "--again", action="store_true", help="price a bound policy and its entries on today's rates"
    )
    summary = "price a mid-term change, or show those that the quote has"
    parser = _add(commands, "change", summary, _change)
    for flag, name, text in (
        ("--set", "KEY=VALUE", "change the territory, a fact, a coverage or a state's terms"),
        ("--remove", "ID", "remove the vehicle or additional coverage with this id"),
    ):
        parser.add_argument(flag, metavar=name, action="append", default=[], help=text)
    parser.add_argument("--add", metavar="FILE", type=Path, help="add a schedule's vehicles")
    parser.add_argument("--to", metavar="QUOTE", type=Path, help="the whole policy as changed")
    parser.add_argument("--recount", action="store_true", help="count the fleet again from now on")
    parser.add_argument(
        "--all-vehicles",
        action="store_true",
        help="a coverage that is set replaces vehicles' own too",
    )
    parser.add_argument("--export-rates", metavar="OUT", type=Path, help="write the policy's rates")
    parser.add_argument("--rates", metavar="FILE", type=Path, help="load the policy's rates here")
    add_schedule_arguments(parser)
    parser = _add(commands, "cancel", "work out the return premium of a cancellation", _cancel)
    parser.add_argument("--notice", metavar="DATE", help="when a renewal's new terms were notified")
    parser.add_argument("--expired-premium", metavar="N", help="the premium at the expired rate")


def _add(
    commands: "Commands", name: str, summary: str, edit: Callable[[Quote, Namespace], Quote]
) -> ArgumentParser:
    parser = shared.add_command(commands, name, summary, partial(_run, edit))
    shared.add_quote_arguments(parser)
    if name != "bind":
        parser.add_argument("--on", metavar="DATE", help="the day that it takes effect")
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="write the worksheet")
    parser.add_argument("--save", metavar="OUT", type=Path, help="write the quote with it added")
    shared.add_page_arguments(parser)
    return parser


def _change(quote: Quote, arguments: Namespace) -> Quote:
    from app.policies.term_edits import all_keyed, change_to, in_force, with_entry

    day = shared.calendar_date("--on", arguments.on)
    if day:
        quote = all_keyed(quote)
        now = in_force(quote)
        return with_entry(quote, change_to(now, as_changed(now, arguments), day, arguments.recount))
    edits = (arguments.to, arguments.set, arguments.remove, arguments.add, arguments.recount)
    is_for_rates = arguments.rates or arguments.export_rates
    if any(edits) or not (
        quote.mid_term_changes or quote.ledger or is_audited(quote) or is_for_rates
    ):
        raise InputError("--on: give the date of the change")
    return quote


def _bind(quote: Quote, arguments: Namespace) -> Quote:
    if arguments.again and quote.ledger is None:
        raise FileError(arguments.quote, "is not bound yet, so --again has no use")
    return quote


def _cancel(quote: Quote, arguments: Namespace) -> Quote:
    day = shared.calendar_date("--on", arguments.on)
    notice = shared.calendar_date("--notice", arguments.notice)
    expired = shared.amount("--expired-premium", arguments.expired_premium, values.price)
    if day:
        if quote.cancellation and quote.cancellation != Cancellation(day, notice, expired):
            warn(f"This replaces the cancellation on {us_date(quote.cancellation.on)}.")
        return replace(quote, cancellation=Cancellation(day, notice, expired))
    if notice or expired is not None or not quote.cancellation:
        raise InputError("--on: give the date of the cancellation")
    return quote


def _as_quoted(saved: SavedQuote) -> QuoteResult:
    """A policy is bound, changed and cancelled at the premiums that it was quoted at."""
    now = saved.rate()
    kept = None if saved.quote.ledger else saved.as_quoted(now)
    return kept if kept and is_outdated(kept, now) else now


def _carry_rates(saved: SavedQuote, arguments: Namespace) -> dict[Path, bytes]:
    from app.company.written_rates import load_rates, rates_bytes

    source, target = (getattr(arguments, name, None) for name in ("rates", "export_rates"))
    if not (source or target):
        return {}
    wanted = written_rates_id(_as_quoted(saved))
    if source:
        load_rates(source, wanted, saved.quote)
    return {target: rates_bytes(wanted, saved.quote)} if target else {}


def _bound_again(quote: Quote) -> "Account":
    from app.documents.repricing import repricing_lines
    from app.policies.term_edits import bound_again

    standing = bound_again(quote, current_library())
    warn(*repricing_lines(quote, standing))
    return standing


def _accounts(
    saved: SavedQuote, arguments: Namespace, binds: bool
) -> "tuple[Account, QuoteResult]":
    """What to show, and what to save. Strict mode bears only on what is not recorded."""
    from app.policies.term_edits import recorded
    from engine.terms.term import account

    if getattr(arguments, "again", False):
        standing = _bound_again(saved.quote)
        return standing, standing.inception
    seen = _as_quoted(saved)
    policy = as_written(rate_quote(recorded(seen), library=current_library()) if binds else seen)
    if arguments.strict and not (policy.quote.ledger or policy.as_quoted):
        return account(rate_quote(policy.quote, strict=True, library=policy.policy.library)), policy
    if arguments.strict:
        warn("Strict mode does not apply: these premiums stand as they were quoted and recorded.")
    return account(policy), policy


def _run(edit: Callable[[Quote, Namespace], Quote], arguments: Namespace) -> str:
    from app.documents.term_document import term_document, unmoved_note
    from engine.terms.term import TermError

    inputs = [getattr(arguments, name, None) for name in ("add", "to", "rates")]
    outputs = [arguments.pdf, getattr(arguments, "export_rates", None)]
    shared.check_targets(outputs, [arguments.quote])
    shared.check_targets([*outputs, arguments.save], inputs)
    saved = shared.checked_quote(arguments.quote)
    try:
        files = _carry_rates(saved, arguments)
        edited = replace(saved, quote=edit(saved.quote, arguments))
        standing, result = _accounts(edited, arguments, bool(arguments.save))
    except TermError as error:
        raise FileError(arguments.quote, str(error).removesuffix(".")) from error
    is_new = len(standing.adjustments) > len(saved.quote.mid_term_changes)
    if is_new and (note := unmoved_note(standing.adjustments[-1])):
        last = standing.adjustments[-1]
        has_own = unmoved_units(last.before.quote, last.change.changes)
        warn(f"{note} --all-vehicles applies it to every vehicle." if has_own else note)
    if edit is _bind and not arguments.save:
        warn("Nothing is recorded without --save.")
    if arguments.pdf:
        files[arguments.pdf] = shared.as_pdf(term_document(standing), arguments)
    if arguments.save:
        files[arguments.save] = saved_bytes(arguments.save, result)
    lost = ""
    if arguments.save and not shared.is_same_file(arguments.save, arguments.quote):
        lost = make_way(arguments.save, files[arguments.save])
    write_outputs(files)
    if lost:
        warn(lost)
    if arguments.json:
        return json.dumps(account_report(standing), indent=2) + "\n"
    return text_document(term_document(standing))
