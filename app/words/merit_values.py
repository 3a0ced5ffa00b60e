"""Checks single values of a quote's losses and schedule items, for the file and the window."""

import re
from decimal import Decimal

from app.words import values
from app.words.values import BadValueError, shown
from engine.quotes.merits import LIABILITY, LOSS_COVERAGES, MOST_YEARS, PHYSICAL_DAMAGE
from engine.quotes.quote import Amount

MOST_LOSSES = 20_000
MOST_ITEMS = 200
_MOST_PERCENT = 100
_MOST_FACTOR = 1_000_000
_ALSO_KNOWN = {
    **dict.fromkeys(("no_fault", "personal_injury_protection", "property_protection"), LIABILITY),
    **dict.fromkeys(("collision", "other_than_collision", "comprehensive"), PHYSICAL_DAMAGE),
}
_coverage = values.one_of(LOSS_COVERAGES)

years = values.whole_number(1, MOST_YEARS)


def loss_coverage(value: object) -> str:
    return _ALSO_KNOWN.get(values.folded(values.text(value))) or _coverage(value)


def dollars(value: object) -> Amount:
    return values.price(values.entered_amount(value))


def factor(value: object) -> Decimal:
    number = values.entered_amount(value)
    if number > _MOST_FACTOR:
        raise BadValueError(f"must be at most {_MOST_FACTOR:,}, not {shown(value)}")
    return number


def percent(value: object) -> Amount:
    """A credit is negative."""
    size, sign = value, 1
    if isinstance(value, str) and value.strip().startswith("-"):
        size, sign = value.strip()[1:], -1
    elif isinstance(value, (int, Decimal)) and Decimal(value).is_finite() and value < 0:
        size, sign = Decimal(value).copy_abs(), -1
    try:
        return sign * values.price(values.entered_amount(size), _MOST_PERCENT)
    except BadValueError as error:
        wanted = f"a number from -{_MOST_PERCENT} to {_MOST_PERCENT}"
        raise BadValueError(f"must be {wanted}, not {shown(value)}") from error


def typed_percent(entry: str) -> Amount | None:
    """A credit is "-5", "(5)" or "5% credit", and a debit "5" or "+5"."""
    text = " ".join(entry.lower().replace("−", "-").replace("%", " ").split())
    found = re.fullmatch(r"([-+(]?) ?(\d+\.?\d*|\.\d+) ?(\)|cr|credit|db|debit)?", text, re.A)
    if text and not found:
        raise BadValueError("must be a percent, such as -5 for a credit or 5 for a debit")
    if not found:
        return None
    is_credit = found[1] in ("-", "(") or found[3] in ("cr", "credit")
    if is_credit and (found[1] == "+" or found[3] in ("db", "debit")):
        raise BadValueError("must be a credit or a debit, not both")
    return percent(Decimal(found[2]) * (-1 if is_credit else 1))
