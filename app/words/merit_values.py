"""Checks single values of a quote's losses and schedule items, for the file and the window."""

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
