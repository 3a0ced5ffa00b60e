"""A bound policy's recorded amounts, beside those that pricing it again would give."""

from collections.abc import Iterator

from app.documents.blocks import Cell, Column, Grid, Row
from app.documents.difference_cells import amount_cell
from app.documents.term_document import change_summary
from app.words import wording
from engine.lines.result import Status
from engine.quotes.quote import Quote
from engine.terms.term import Account


def _amounts(policy: Quote, again: Account) -> Iterator[tuple[str, int, int, bool]]:
    """Each entry as recorded and as priced again, and whether that leaves no line out."""
    ledger = policy.ledger
    assert ledger
    yield "Policy written", ledger.total, again.inception.total, again.inception.complete
    for entry, each in zip(ledger.entries, again.adjustments, strict=False):
        name = f"{wording.us_date(each.change.on)}: {change_summary(each)[:90]}"
        yield name, entry.amount, each.amount, not each.referred
    returned = ledger.cancellation.amount if ledger.cancellation else 0
    if refund := again.refund:
        name = f"{wording.us_date(refund.cancellation.on)}: Cancelled"
        yield name, -returned, -refund.amount, refund.in_force.complete
    audited = ledger.audit.amount if ledger.audit else 0
    if again.audit:
        yield "Audit", audited, again.audit.amount, not again.audit.is_referred
    was = ledger.total + sum(each.amount for each in ledger.entries) - returned + audited
    yield "Earned" if again.refund else "Written", was, again.earned, again.is_complete


def _dollars(amount: int) -> str:
    return wording.dollars(amount).replace("$-", "−$")


def repricing_lines(policy: Quote, again: Account) -> list[str]:
    return [
        f"{name}: {_dollars(was)}"
        + (" stays" if was == now else f" becomes {_dollars(now)}")
        + ("" if is_whole else ", leaving out referred lines")
        for name, was, now, is_whole in _amounts(policy, again)
    ]


def _again(was: int, now: int, is_whole: bool) -> tuple[Cell, Cell]:
    """What a referral leaves out is no saving."""
    if is_whole:
        return Cell(_dollars(now)), amount_cell(now - was)
    partial = Cell(_dollars(now), Status.REFERRED, wording.PARTIAL)
    return partial, Cell("Has referred lines", Status.REFERRED)


def repricing_grid(policy: Quote, again: Account) -> Grid:
    *rows, total = (
        [Cell(name), Cell(_dollars(was)), *_again(was, now, is_whole)]
        for name, was, now, is_whole in _amounts(policy, again)
    )
    figures = (Column(title, True) for title in ("Recorded", "Priced again", "Change"))
    return Grid([Column("Entry"), *figures], [*map(Row, rows), Row(total, "total")])
