"""fleetrate audit"""

import json
from argparse import BooleanOptionalAction, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from app.commands import arguments as shared
from app.commands.warning import warn
from app.exports.json_report import line_report
from app.exports.text_document import text_document
from app.quote_files.saved_quote import SavedQuote, as_written, is_outdated, saved_bytes
from app.quote_files.term_fields import AUDIT_FIELDS
from app.saving.outputs import write_outputs
from app.saving.replaced_policy import make_way
from app.system.errors import FileError
from engine.lines.result import QuoteResult
from engine.premiums.kept import rates_alike
from engine.premiums.rating import rate_quote
from engine.quotes.audit_terms import is_audited
from engine.quotes.coverage import AUDIT_BASES
from engine.quotes.quote import Audit

if TYPE_CHECKING:
    from app.commands.arguments import Commands

_RENTED = "the same for equipment rented to other carriers"
_FIGURES = {
    "months_in_business": "before the effective date",
    "premium_year_before": "the specified car premium of the fleet 12 months before",
    "premium_quarter_before": "the same, 3 months before",
    "long_term_hire_premium": "the premium of equipment on long-term hire to carriers",
    "basic_limit_premium": "the average liability premium at $100,000, for medical payments",
    "past": "receipts or miles in the year that ended 3 months before",
    "past_rented": _RENTED,
    "estimated": "receipts or miles expected in the term",
    "estimated_rented": _RENTED,
    "audited": "receipts or miles that the audit found",
    "audited_rented": _RENTED,
}


def _flag(field: str) -> str:
    return f"--{field.replace('_', '-')}"


def register(commands: "Commands") -> None:
    summary = "rate a trucker on gross receipts or mileage, in advance and after the audit"
    parser = shared.add_command(commands, "audit", summary, _run)
    shared.add_quote_arguments(parser)
    parser.add_argument("--basis", choices=AUDIT_BASES, help="default: gross_receipts")
    for field, text in _FIGURES.items():
        parser.add_argument(_flag(field), metavar="N", help=text)
    parser.add_argument(
        "--mainly-trip-leased", action="store_true", help="the equipment is mainly trip-leased"
    )
    parser.add_argument(
        "--approval-reason", metavar="TEXT", help="approve a risk under 15 months in business"
    )
    parser.add_argument(
        "--written", action=BooleanOptionalAction, help="write the policy on this basis"
    )
    parser.add_argument(
        "--confirm", action="store_true", help="the figures are for the terms as they now stand"
    )
    parser.add_argument(
        "--save", metavar="OUT", type=Path, help="write the quote with these figures"
    )
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="write the worksheet")
    shared.add_page_arguments(parser)


def _rated(saved: SavedQuote, terms: Audit, arguments: Namespace) -> QuoteResult:
    """As it was quoted, unless the figures move its premiums. Saving an audit records it."""
    from app.policies.term_edits import with_audit_recorded
    from engine.terms.term import AUDITED, TermError

    quote, ledger = replace(saved.quote, audit=terms), saved.quote.ledger
    is_alike = rates_alike(saved.quote, quote)
    if ledger and not is_alike:
        raise TermError(
            "The policy is bound: fleetrate change --set audit.NAME=N changes a figure."
        )
    if ledger and ledger.audit and terms != saved.quote.audit:
        raise TermError(AUDITED)
    edited = replace(saved, quote=quote)
    now = edited.rate(arguments.strict)
    if not (terms.written or arguments.save):
        return now
    kept = edited.as_quoted(now) if is_alike else None
    seen = kept if kept and is_outdated(kept, now) else now
    if arguments.save and is_audited(quote) and (ledger or arguments.audited):
        return as_written(rate_quote(with_audit_recorded(seen), library=now.policy.library))
    return seen


def _run(arguments: Namespace) -> str:
    from app.documents.audit_document import audit_document, audit_problems, shown_rate
    from engine.terms.audit import CLASS_CODES, audit_of
    from engine.terms.term import TermError

    shared.check_targets([arguments.pdf], [arguments.quote])
    shared.check_targets([arguments.pdf, arguments.save], [])
    saved = shared.checked_quote(arguments.quote)
    given = {f: shared.amount(_flag(f), getattr(arguments, f), AUDIT_FIELDS[f]) for f in _FIGURES}
    given |= {"basis": arguments.basis, "mainly_trip_leased": arguments.mainly_trip_leased or None}
    if arguments.approval_reason is not None:
        read = AUDIT_FIELDS["approval_reason"]
        reason = shared.checked("--approval-reason", read, arguments.approval_reason)
        given |= {"approval_reason": reason}
    given |= {"written": arguments.written, "made_for": () if arguments.confirm else None}
    terms = replace(
        saved.quote.audit or Audit(), **{f: v for f, v in given.items() if v is not None}
    )
    try:
        result = _rated(saved, terms, arguments)
        audit = audit_of(as_written(result) if terms.written else result)
    except TermError as error:
        raise FileError(arguments.quote, str(error).removesuffix(".")) from error
    files, lost = {}, ""
    if arguments.pdf:
        files[arguments.pdf] = shared.as_pdf(audit_document(result, audit), arguments)
    if arguments.save:
        files[arguments.save] = saved_bytes(arguments.save, result)
        lost = make_way(arguments.save, files[arguments.save])
    write_outputs(files)
    warn(lost)
    if not arguments.json:
        return text_document(audit_document(result, audit))
    rate = shown_rate(audit)
    report = {
        "basis": terms.basis,
        "class_code": CLASS_CODES[terms.basis],
        "written": terms.written,
        "eligible": not audit.obstacles,
        "approval_reason": audit.approval,
        "problems": audit_problems(audit),
        "rate": None if rate is None else f"{rate:f}",
        "advance": [line_report(line) for line in audit.advance],
        "audited": [line_report(line) for line in audit.earned],
        "balance": audit.balance,
        "notices": [result.warning] if result.warning else [],
    }
    return json.dumps(report, indent=2) + "\n"
