"""fleetrate renew"""

import json
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands import arguments as shared
from app.commands.import_schedule import add_schedule_arguments, schedule_as_read
from app.commands.progress_bar import progress
from app.commands.warning import warn
from app.company.current import current_library
from app.editing.history import Draft, edited
from app.exports.text_document import text_document
from app.quote_files.saved_quote import SavedQuote, is_outdated, saved_bytes, written_rates_id
from app.saving.outputs import write_outputs
from app.saving.replaced_policy import make_way
from app.system.errors import FileError, InputError
from engine.lines.notices import notices
from engine.lines.result import QuoteResult
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Quote

if TYPE_CHECKING:
    from app.commands.arguments import Commands
    from app.renewals.renewing import Renewal

_TO_LOAD = "Where it was written, use fleetrate change --export-rates; here, --rates."


def register(commands: "Commands") -> None:
    summary = "make next year's quote from a policy, and say why its premium changes"
    parser = shared.add_command(commands, "renew", summary, _run)
    add = parser.add_argument
    add("policy", metavar="POLICY", type=Path, help="a quote file (JSON), which is left as it is")
    add("--manual", metavar="ID", help="renew on this manual; default: the policy's")
    add("--schedule", metavar="FILE", type=Path, help="the broker's new list of all the vehicles")
    add("--show", action="store_true", help="POLICY is a renewal already: only compare it")
    add("--rates", metavar="FILE", type=Path, help="load the expiring policy's rates here")
    add("--save", metavar="OUT", type=Path, help="write the renewal as a quote file")
    add("--json", action="store_true", help="print the result as JSON")
    add("--pdf", metavar="OUT", type=Path, help="write the comparison as a PDF")
    add("--xlsx", metavar="OUT", type=Path, help="write it as a workbook")
    shared.add_page_arguments(parser)
    add_schedule_arguments(parser)


def _with_schedule(quote: Quote, arguments: Namespace) -> Quote:
    from app.schedule.as_update import as_update
    from app.schedule.report import warnings
    from app.schedule.updates import updated

    with progress("Reading") as watch:
        reading = schedule_as_read(arguments.schedule, quote, arguments, watch)
    update = updated(Draft(quote), reading, is_whole=True)
    said = warnings(as_update(reading, update), arguments.schedule.name)
    warn(*said, *(each.message for each in update.changes))
    return edited(Draft(quote), lambda _: update.draft).quote


def _renewal(saved: SavedQuote, arguments: Namespace) -> QuoteResult:
    from app.company.written_rates import load_rates
    from app.renewals.renewing import as_saved, renewed, written_on

    if arguments.show:
        if arguments.manual or arguments.schedule or arguments.save:
            raise InputError("--show: cannot go with --manual, --schedule or --save")
        if saved.quote.expiring is None:
            raise FileError(saved.path, "is not a renewal; leave out --show to renew it")
        if arguments.rates:
            kept, policy = written_on(saved.quote)
            load_rates(arguments.rates, kept.rates_id, policy)
        quoted, now = as_saved(saved), saved.rate()
        return quoted if is_outdated(quoted, now) else now
    if arguments.rates:
        load_rates(arguments.rates, written_rates_id(as_saved(saved)), saved.quote)
    manual = None if arguments.manual is None else shared.manual_named(arguments.manual, None).id
    quote = renewed(as_saved(saved), manual)
    quote = _with_schedule(quote, arguments) if arguments.schedule else quote
    with progress("Rating") as watch:
        return rate_quote(quote, library=current_library(), progress=watch)


def _json(renewal: "Renewal", stale: str) -> dict[str, object]:
    from app.renewals.blocks import lacking_rates, remarks
    from engine.checks.catalog import checks_of

    old, new, overall = renewal.pairing.base, renewal.pairing.result, renewal.pairing.overall
    fraction = renewal.steps.rate_change.fraction if renewal.steps else None
    return {
        "expiring": overall.before,
        "renewal": overall.after,
        "steps": renewal.steps and renewal.steps.amounts,
        "rate_change": None if fraction is None else float(fraction),
        "expiring_total": old.total,
        "renewal_total": new.total,
        "complete": old.complete and new.complete,
        "newly_referred_lines": overall.now_referred,
        "newly_priced_lines": overall.was_referred,
        "effective": new.quote.effective and new.quote.effective.isoformat(),
        "checks": [
            {"code": each.code, "message": each.message, "vehicles": each.vehicles}
            for each in checks_of(new)
        ],
        "notices": [
            *filter(None, [stale, lacking_rates(renewal)]),
            *remarks(renewal),
            *notices(new),
        ],
    }


def _run(arguments: Namespace) -> str:
    from app.accounts.expiring_file import changed_since
    from app.renewals.blocks import lacking_rates, renewal_document
    from app.renewals.renewing import compared
    from engine.terms.term import TermError

    outputs = [arguments.save, arguments.pdf, arguments.xlsx]
    shared.check_targets(outputs, [arguments.policy, arguments.schedule, arguments.rates])
    try:
        result = _renewal(shared.checked_quote(arguments.policy), arguments)
        with progress("Working") as watch:
            renewal = compared(result, watch)
    except TermError as error:
        raise FileError(arguments.policy, str(error).removesuffix(".")) from error
    stale = changed_since(result.quote, arguments.policy) if arguments.show else ""
    files, lost, document = {}, "", renewal_document(renewal, stale=stale)
    if arguments.xlsx:
        from app.exports.document_workbook import document_workbook

        files[arguments.xlsx] = document_workbook(document)
    if arguments.pdf:
        files[arguments.pdf] = shared.as_pdf(document, arguments)
    if arguments.save:
        files[arguments.save] = saved_bytes(arguments.save, result)
        lost = make_way(arguments.save, files[arguments.save])
    write_outputs(files)
    warn(lost, "" if renewal.has_expiring_rates else f"{lacking_rates(renewal)} {_TO_LOAD}")
    if arguments.json:
        return json.dumps(_json(renewal, stale), indent=2) + "\n"
    return text_document(document)
