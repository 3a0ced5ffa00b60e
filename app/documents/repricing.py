"""A bound policy's recorded amounts, beside those that pricing it again would give."""

from collections.abc import Iterator

from app.documents.blocks import Cell, Column, Grid, Row
from app.documents.difference_cells import amount_cell
from app.documents.term_document import change_summary
from app.words import wording
from engine.quotes.quote import Quote
from engine.terms.term import Account


def _amounts(policy: Quote, again: Account) -> Iterator[tuple[str, int, int]]:
    ledger = policy.ledger
    assert ledger
    yield "Policy written", ledger.total, again.inception.total
    for entry, each in zip(ledger.entries, again.adjustments, strict=False):
        name = f"{wording.us_date(each.change.on)}: {change_summary(each)[:90]}"
        yield name, entry.amount, each.amount
    returned = ledger.cancellation.amount if ledger.cancellation else 0
    if refund := again.refund:
        yield f"{wording.us_date(refund.cancellation.on)}: Cancelled", -returned, -refund.amount
    was = ledger.total + sum(each.amount for each in ledger.entries) - returned
    yield "Earned" if again.refund else "Written", was, again.earned


def _dollars(amount: int) -> str:
    return wording.dollars(amount).replace("$-", "−$")


def repricing_lines(policy: Quote, again: Account) -> list[str]:
    return [
        f"{name}: {_dollars(was)}" + (" stays" if was == now else f" becomes {_dollars(now)}")
        for name, was, now in _amounts(policy, again)
    ]


def repricing_grid(policy: Quote, again: Account) -> Grid:
    *rows, total = (
        [Cell(name), Cell(_dollars(was)), Cell(_dollars(now)), amount_cell(now - was)]
        for name, was, now in _amounts(policy, again)
    )
    figures = (Column(title, True) for title in ("Recorded", "Priced again", "Change"))
    return Grid([Column("Entry"), *figures], [*map(Row, rows), Row(total, "total")])
