"""A policy's premium, changes, cancellation and audit, as JSON."""

from typing import TYPE_CHECKING

from msgspec.structs import asdict

from app.exports.json_report import line_report
from engine.lines.notices import notices
from engine.quotes.own_coverages import unmoved_units

if TYPE_CHECKING:
    from engine.terms.term import Account


def account_report(account: "Account") -> dict[str, object]:
    from app.documents.term_document import change_summary

    changes = [
        {
            "on": each.change.on.isoformat(),
            "change": change_summary(each),
            "amount": each.amount,
            "complete": not each.referred,
            "unmoved": unmoved_units(each.before.quote, each.change.changes),
            **asdict(each.share),
        }
        for each in account.adjustments
    ]
    refund, audit, ledger = account.refund, account.audit, account.inception.quote.ledger
    return {
        "inception": account.inception.total,
        "changes": changes,
        "written": account.written,
        "cancellation": refund
        and {
            "on": refund.cancellation.on.isoformat(),
            "return_premium": None if refund.is_referred else refund.amount,
            "status": "referred"
            if refund.is_referred
            else "indicative"
            if refund.stand_in
            else "rated",
            **asdict(refund.share),
        },
        "audit": audit
        and {
            "amount": None if audit.is_referred else audit.amount,
            "audited": [line_report(line) for line in audit.lines],
            "replaced": audit.replaced,
            "recorded": bool(ledger and ledger.audit),
        },
        "earned": account.earned,
        "complete": account.is_complete,
        "bound": ledger and ledger.about.saved.isoformat(),
        "notices": [*notices(account.inception), *filter(None, [refund and refund.stand_in])],
    }
