"""A trucker's gross receipts or mileage worksheet, in advance and after the audit."""

from msgspec import Struct
from msgspec.structs import replace

from engine.lines.included import ADVANCE_PREMIUM
from engine.lines.result import Line, QuoteResult
from engine.premiums.receipts import CLASS_CODES as CLASS_CODES
from engine.premiums.receipts import LEAST_DISTANT_POWER_UNITS as LEAST_DISTANT_POWER_UNITS
from engine.premiums.receipts import LEAST_MONTHS as LEAST_MONTHS
from engine.premiums.receipts import LEAST_UNITS as LEAST_UNITS
from engine.premiums.receipts import LEFT_OUT_OF_RECEIPTS as LEFT_OUT_OF_RECEIPTS
from engine.premiums.receipts import TITLES as TITLES
from engine.premiums.receipts import Worksheet
from engine.premiums.receipts import needs_approval as needs_approval
from engine.premiums.receipts import title as title
from engine.quotes.quote import Audit
from engine.terms.term import account
from engine.working.expression import Expression, Gap
from engine.working.ledger import Settlement


class AuditResult(Struct, frozen=True):
    """`rate` is for each $100 of receipts, or each mile. It is never rounded."""

    terms: Audit
    obstacles: tuple[Gap, ...]
    rate: Expression
    advance: tuple[Line, ...]
    earned: tuple[Line, ...]
    entry: Settlement | None = None  # of a policy that is written on this basis

    @property
    def approval(self) -> str | None:
        """The underwriter's reason, where the risk needs one."""
        return self.terms.approval_reason if needs_approval(self.terms) else None

    @property
    def balance(self) -> int | None:
        """Due after the audit or, below zero, returned."""
        if self.entry:
            return None if self.entry.is_referred else self.entry.amount
        if not self.earned or any(line.premium is None for line in self.advance + self.earned):
            return None
        advance, earned = (
            sum(x.premium or 0 for x in part) for part in (self.advance, self.earned)
        )
        return earned - advance


def rate_audit(result: QuoteResult, terms: Audit) -> AuditResult:
    sheet = Worksheet(result.quote, result.policy, terms)
    earned = () if terms.audited is None else sheet.lines("audited")
    return AuditResult(terms, sheet.obstacles, sheet.rate(), sheet.lines("estimated"), earned)


def audit_of(result: QuoteResult) -> AuditResult:
    """By the quote's own figures. A policy that is written on them has those of its account."""
    terms = result.quote.audit or Audit()
    if not terms.written:
        return rate_audit(result, terms)
    standing = account(result)
    now, entry = standing.in_force, standing.audit
    found = rate_audit(now, now.quote.audit or terms)
    held = (x for x in now.extras if x.extra.kind == ADVANCE_PREMIUM)
    advance = tuple(replace(x.line, coverage=x.extra.id) for x in held)
    return replace(found, advance=advance, earned=entry.lines if entry else (), entry=entry)
