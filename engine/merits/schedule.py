"""The schedule factor of liability or of physical damage: 1 + the sum of its items."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from engine.manuals.manual import Manual
from engine.manuals.merit_tables import CAP, MOST_CREDIT, MOST_DEBIT, SCHEDULE_TABLE
from engine.manuals.table import MARKS, NOT_APPLICABLE
from engine.merits.cells import absent, cell, factor_name, worked_figure
from engine.quotes.merits import SIDES, ScheduleItem
from engine.quotes.quote import folded
from engine.working.expression import Figure, Gap
from engine.working.modifications import Allowance, Modification

FACTOR = "Schedule factor"
FIELD = "schedule"


def allowances(manual: Manual) -> tuple[Allowance, ...]:
    """The company's categories, and last the cap. A cell with no figure allows nothing."""
    table = manual.table(SCHEDULE_TABLE)
    found = [
        Allowance(row.labels[0], *(Decimal(0 if text in MARKS else text) for text in row.cells))
        for row in (table.rows if table else ())
    ]
    return tuple(sorted(found, key=lambda each: each.name == CAP))


def allowance_of(category: str, allowed: Sequence[Allowance]) -> Allowance | None:
    return next((each for each in allowed[:-1] if folded(each.name) == folded(category)), None)


def total_percent(items: Iterable[ScheduleItem], side: str) -> Decimal:
    return sum((Decimal(item.percent) for item in items if item.applies_to == side), Decimal(0))


def percent_name(percent: int | Decimal) -> str:
    size = f"{abs(Decimal(percent)).normalize():f}%"
    return f"{size} {'credit' if percent < 0 else 'debit'}" if percent else "None"


def a_percent(percent: int | Decimal) -> str:
    """ "a 5% credit", or "an 11.5% credit"."""
    whole = str(abs(int(percent)))
    return f"{'an' if whole[0] == '8' or whole in ('11', '18') else 'a'} {percent_name(percent)}"


def schedule_modification(items: Sequence[ScheduleItem], side: str, manual: Manual) -> Modification:
    if SCHEDULE_TABLE not in manual.sources:
        return Modification(side, gaps=(absent(FACTOR, manual, SCHEDULE_TABLE),))
    allowed, own = allowances(manual), [item for item in items if item.applies_to == side]
    found = list(dict.fromkeys(_checked(own, side, allowed, manual)))
    if gaps := tuple(each for each in found if isinstance(each, Gap)):
        return Modification(side, gaps=gaps, allowances=allowed)
    used = (each for each in found if isinstance(each, Figure))
    figure = schedule_factor(side, total_percent(own, side), used)
    return Modification(side, figure, allowances=allowed)


def schedule_factor(side: str, percent: Decimal, used: Iterable[Figure] = ()) -> Figure:
    value = 1 + percent.normalize().scaleb(-2)
    value = round(value, 2) if value == round(value, 2) else value
    return worked_figure(factor_name(FACTOR, side), value, used)


def _checked(
    items: Sequence[ScheduleItem], side: str, allowed: Sequence[Allowance], manual: Manual
) -> Iterator[Figure | Gap]:
    """The cells that allow the items, and whatever is wrong with them."""
    words = SIDES[side].lower()
    for item in items:
        named, own = f"“{item.category[:60]}”", allowance_of(item.category, allowed)
        if own is None:
            reason = f"The company's schedule rating plan has no category {named}."
            yield Gap(FACTOR, reason, "Take the item off, or choose another.", FIELD)
            continue
        if item.percent and not item.reason.strip():
            reason = f"The {words} schedule item {named} has no reason."
            yield Gap(FACTOR, reason, "Enter one.", FIELD)
        same = (each for each in items if folded(each.category) == folded(item.category))
        subject = f"The {words} schedule item {named} is"
        yield from _within(own, total_percent(same, side), subject, "its range", manual)
    subject = f"The {words} schedule items come to"
    yield from _within(allowed[-1], total_percent(items, side), subject, "the cap", manual)


def _within(
    allowance: Allowance, percent: Decimal, subject: str, bound: str, manual: Manual
) -> Iterator[Figure | Gap]:
    if not percent:
        return
    column = MOST_CREDIT if percent < 0 else MOST_DEBIT
    most = cell(FACTOR, manual, SCHEDULE_TABLE, allowance.name, column)
    is_barred = isinstance(most, Gap) and NOT_APPLICABLE in most.reason
    if allowance.holds(percent) or (isinstance(most, Gap) and not is_barred):
        yield most
        return
    size = (allowance.credit if percent < 0 else allowance.debit).normalize()
    reason = f"{subject} {a_percent(percent)}, past {bound} of {size:f}%."
    yield Gap(FACTOR, reason, "Bring it within that.", FIELD)
