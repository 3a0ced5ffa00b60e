"""The gross receipts or mileage figures, as premiums read them and as a change names them."""

from collections.abc import Iterator

from msgspec.structs import replace

from engine.quotes.quote import Audit, Quote, SetField

AUDIT = "audit."
MADE_FOR = f"{AUDIT}made_for"
# The specified car premiums, which are for one limit and deductible.
ENTERED_PREMIUMS = tuple(
    AUDIT + name
    for name in ("premium_year_before", "premium_quarter_before", "long_term_hire_premium")
)
_NOT_SET_BY_NAME = ("audited", "audited_rented", "was_eligible")
AUDIT_SETTINGS = tuple(AUDIT + n for n in Audit.__struct_fields__ if n not in _NOT_SET_BY_NAME)


def is_written(quote: Quote) -> bool:
    return quote.audit is not None and quote.audit.written


def is_audited(quote: Quote) -> bool:
    return quote.audit is not None and quote.audit.written and quote.audit.audited is not None


def unaudited(audit: Audit | None) -> Audit | None:
    return audit and replace(audit, audited=None, audited_rented=None, was_eligible=False)


def rated_audit(quote: Quote) -> Audit | None:
    """What the premiums as written read. A worksheet beside the quote moves none of them."""
    return unaudited(quote.audit) if is_written(quote) else None


def audit_value(quote: Quote, field: str) -> object:
    return getattr(quote.audit or Audit(), field.removeprefix(AUDIT))


def with_audit_value(quote: Quote, field: str, value: object) -> Quote:
    terms = replace(quote.audit or Audit(), **{field.removeprefix(AUDIT): value})
    return replace(quote, audit=None if terms == Audit() else terms)


def audit_changes(base: Quote, edited: Quote) -> Iterator[SetField]:
    """A new premium always comes with its terms, or it would be taken for the changed ones."""
    if not (is_written(base) or is_written(edited)):
        return
    moved = [f for f in AUDIT_SETTINGS if audit_value(base, f) != audit_value(edited, f)]
    if not is_written(edited):
        moved = [f"{AUDIT}written"]
    elif set(moved).intersection(ENTERED_PREMIUMS) and MADE_FOR not in moved:
        moved.append(MADE_FOR)
    yield from (SetField(field, audit_value(edited, field)) for field in moved)
