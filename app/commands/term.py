"""fleetrate change and fleetrate cancel"""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import asdict, replace

from app import values
from app.commands import arguments as shared
from app.commands.compare import as_json_value
from app.commands.import_schedule import add_schedule_arguments, schedule_as_read
from app.company.current import current_library
from app.errors import FileError, InputError
from app.files import write_all_atomically
from app.history import Draft
from app.json_fields import PlacedError
from app.saved_quote import SavedQuote, as_written, is_outdated, saved_bytes
from app.scenario_edits import keyed
from app.scenario_fields import quote_setting
from app.text_document import text_document
from app.text_report import printable
from engine.notices import notices
from engine.quote import Cancellation, Quote
from engine.result import QuoteResult
from engine.scenario import COVERAGE_KEYS, with_quote_value

if TYPE_CHECKING:
    from app.commands.arguments import Commands
    from engine.term import Account

_SETTABLE = ("territory", "fleet_size", "individual_named_insured", *COVERAGE_KEYS)


def register(commands: "Commands") -> None:
    summary = "price a mid-term change, or show those that the quote has"
    parser = _add(commands, "change", summary, _change)
    for flag, name, text in (
        ("--set", "KEY=VALUE", "change the territory or a field of the coverages"),
        ("--remove", "ID", "remove the vehicle or additional coverage with this id"),
    ):
        parser.add_argument(flag, metavar=name, action="append", default=[], help=text)
    parser.add_argument("--add", metavar="FILE", type=Path, help="add a schedule's vehicles")
    parser.add_argument("--to", metavar="QUOTE", type=Path, help="the whole policy as changed")
    add_schedule_arguments(parser)
    parser = _add(commands, "cancel", "work out the return premium of a cancellation", _cancel)
    parser.add_argument("--notice", metavar="DATE", help="when a renewal's new terms were notified")
    parser.add_argument("--expired-premium", metavar="N", help="the premium at the expired rate")


def _add(
    commands: "Commands", name: str, summary: str, edit: Callable[[Quote, Namespace], Quote]
) -> ArgumentParser:
    parser = shared.add_command(commands, name, summary, partial(_run, edit))
    shared.add_quote_arguments(parser)
    parser.add_argument("--on", metavar="DATE", help="the day that it takes effect")
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="write the worksheet")
    parser.add_argument("--save", metavar="OUT", type=Path, help="write the quote with it added")
    shared.add_page_arguments(parser)
    return parser


def _matched(changed: Quote, now: Quote, path: Path) -> Quote:
    """Tells the vehicles of another file apart by their unit numbers."""
    for quote in (changed, now):
        if repeated := [unit for unit, n in Counter(v.id for v in quote.vehicles).items() if n > 1]:
            raise FileError(path, f"cannot be matched: unit {values.shown(repeated[0])} repeats")
    keys = {vehicle.id: vehicle.key for vehicle in now.vehicles}
    vehicles = tuple(replace(vehicle, key=keys.get(vehicle.id, "")) for vehicle in changed.vehicles)
    return replace(changed, vehicles=vehicles, extras=keyed(changed).extras)


def _edited(now: Quote, arguments: Namespace) -> Quote:
    quote = now
    if arguments.to:
        quote = _matched(shared.checked_quote(arguments.to).quote, now, arguments.to)
    for setting in arguments.set:
        key, _, value = setting.partition("=")
        field = shared.checked("--set: the key", values.one_of(_SETTABLE), key)
        try:
            found = quote_setting(current_library(), field, as_json_value(field, value, "--set"))
        except PlacedError as error:
            raise InputError(f"--set {field}: {error.cause}") from error
        quote = with_quote_value(quote, field, found)
    for name in arguments.remove:
        vehicles = tuple(vehicle for vehicle in quote.vehicles if vehicle.id != name)
        extras = tuple(extra for extra in quote.extras if extra.id != name)
        count = len(quote.vehicles) + len(quote.extras) - len(vehicles) - len(extras)
        if count != 1:
            raise InputError(
                f"--remove: the policy has {count} items with the id {values.shown(name)}"
            )
        quote = replace(quote, vehicles=vehicles, extras=extras)
    if arguments.add:
        from app.schedule.edits import import_vehicles
        from app.schedule.report import warnings

        reading = schedule_as_read(arguments.add, quote, arguments)
        sys.stderr.writelines(
            f"{printable(said)}\n" for said in warnings(reading, arguments.add.name)
        )
        quote = import_vehicles(Draft(quote), reading, replacing=False).quote
    return quote


def _change(quote: Quote, arguments: Namespace) -> Quote:
    from app.term_edits import in_force, with_change

    day = shared.calendar_date("--on", arguments.on)
    if day:
        quote = keyed(quote)
        return with_change(quote, day, _edited(in_force(quote), arguments))
    if any(
        (arguments.to, arguments.set, arguments.remove, arguments.add, not quote.mid_term_changes)
    ):
        raise InputError("--on: give the date of the change")
    return quote


def _cancel(quote: Quote, arguments: Namespace) -> Quote:
    day = shared.calendar_date("--on", arguments.on)
    notice = shared.calendar_date("--notice", arguments.notice)
    expired = shared.amount("--expired-premium", arguments.expired_premium, values.price)
    if day:
        return replace(quote, cancellation=Cancellation(day, notice, expired))
    if notice or expired is not None or not quote.cancellation:
        raise InputError("--on: give the date of the cancellation")
    return quote


def _as_quoted(saved: SavedQuote, strict: bool) -> QuoteResult:
    """A policy is changed and cancelled at the premiums that it was quoted at."""
    now = saved.rate(strict)
    kept = saved.as_quoted(now)
    return kept if kept and is_outdated(kept, now) else now


def _json(account: "Account") -> dict[str, object]:
    from app.documents.term_document import change_summary

    changes = [
        {
            "on": each.change.on.isoformat(),
            "change": change_summary(each),
            "amount": each.amount,
            "complete": not each.referred,
            **asdict(each.share),
        }
        for each in account.adjustments
    ]
    refund = account.refund
    return {
        "inception": account.inception.total,
        "changes": changes,
        "written": account.written,
        "cancellation": refund
        and {
            "on": refund.cancellation.on.isoformat(),
            "return_premium": refund.amount,
            **asdict(refund.share),
        },
        "earned": account.earned,
        "complete": account.is_complete,
        "notices": notices(account.inception),
    }


def _run(edit: Callable[[Quote, Namespace], Quote], arguments: Namespace) -> str:
    from app.documents.term_document import term_document
    from engine.term import TermError, account

    inputs = [getattr(arguments, name, None) for name in ("add", "to")]
    shared.check_targets([arguments.pdf], [arguments.quote])
    shared.check_targets([arguments.pdf, arguments.save], inputs)
    saved = shared.checked_quote(arguments.quote)
    try:
        result = _as_quoted(replace(saved, quote=edit(saved.quote, arguments)), arguments.strict)
        standing = account(as_written(result))
    except TermError as error:
        raise FileError(arguments.quote, str(error).removesuffix(".")) from error
    files = {}
    if arguments.pdf:
        files[arguments.pdf] = shared.as_pdf(term_document(standing), arguments)
    if arguments.save:
        files[arguments.save] = saved_bytes(arguments.save, result)
    write_all_atomically(files)
    if arguments.json:
        return json.dumps(_json(standing), indent=2) + "\n"
    return text_document(term_document(standing))
