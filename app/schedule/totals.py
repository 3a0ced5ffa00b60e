"""Checks a schedule's own totals of cost, as one that is off tells of a row lost or mistyped."""

import re
from collections.abc import Iterator
from decimal import Decimal

from app.schedule.asides import amount_of, is_total
from app.schedule.columns import Columns
from app.schedule.headings import LABELS
from app.schedule.rows import Rows
from engine.quotes.quote import Amount

_NO_SUM = re.compile(r"average|count", re.I)


def report_totals(columns: Columns, rows: Rows) -> None:
    """`columns` has the vehicles that stay. A total may count the removed ones or not."""
    layout = columns.layout
    totals = [each.row for each in rows.skipped if is_total(each.reason)]
    for field in ("cost_new", "stated_amount") if totals and rows.cells else ():
        if field not in layout.fields or (field != "cost_new" and "cost_new" in layout.fields):
            continue
        at = layout.fields.index(field)
        amounts = {n: amount_of(row[at]) for n, row in zip(rows.numbers, rows.cells, strict=True)}
        for before, number in zip([0, *totals], totals, strict=False):
            row = layout.sheet.rows[number - 1]
            stated = amount_of("".join(row[at : at + 1]))
            if not stated or _NO_SUM.search(" ".join(row)) or _may_span_tables(columns, row):
                continue
            sums = _sums(columns, rows, amounts, before, number)
            gap, nearest = min((abs(Decimal(stated - each)), each) for each in sums)
            if gap > 1:
                message = (
                    f"The total of {LABELS[field].lower()} is {stated:,}, but the rows add up to "
                    f"{nearest:,}. Is a vehicle missing, or an amount wrong?"
                )
                columns.table_problem(field, message, number)


def _may_span_tables(columns: Columns, row: list[str]) -> bool:
    above = columns.layout.sheet.rows[: columns.layout.header_row]
    return "grand" in " ".join(row).lower() and any(map(amount_of, (c for r in above for c in r)))


def _sums(
    columns: Columns, rows: Rows, amounts: dict[int, Amount], before: int, number: int
) -> Iterator[Amount]:
    """Of the whole table, of the rows above, of those since the last total, and of a section."""
    above = [row for row in amounts if row < number]
    sections = dict(zip(rows.numbers, rows.sections, strict=True))
    section = [row for row in above if sections[row] == sections[above[-1]]]
    staying, filtered = set(columns.numbers), columns.layout.sheet.filtered_rows
    for some in filter(None, (list(amounts), above, [r for r in above if r > before], section)):
        yield sum(amounts[row] for row in some)
        yield sum(amounts[row] for row in some if row in staying)
        yield sum(amounts[row] for row in some if row - 1 not in filtered)
