"""Checks a run's subtotals and totals against its rows."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from app.losses import cells
from app.losses.amounts import ZERO
from app.losses.cells import money
from app.losses.coverages import codes_in, coverage_of, settled
from app.losses.headings import Meaning, heads_claims
from app.losses.reading import Remarks, remark_on
from app.losses.rows import CLAIM, TOTAL, Row
from app.words.values import shown

_MOST_STRETCHES = 400  # tried on each side of a total


class _Sums:
    """Of any stretch of a run's rows."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.claims = [row for row in rows if row.kind == CLAIM]
        columns = {meaning for row in self.claims for meaning in row.amounts}
        self._running: dict[Meaning, list[Decimal]] = {each: [ZERO] for each in columns}
        self._counts = [0]
        for row in rows:
            self._counts.append(self._counts[-1] + (row.kind == CLAIM))
            for each, sums in self._running.items():
                sums.append(sums[-1] + (row.amounts.get(each, ZERO) if row.kind == CLAIM else 0))
        self.breaks = [-1, *(at for at, row in enumerate(rows) if row.kind != CLAIM), len(rows)]

    def between(self, start: int, end: int) -> tuple[int, dict[Meaning, Decimal]]:
        sums = {each: own[end] - own[start] for each, own in self._running.items()}
        return self._counts[end] - self._counts[start], sums

    def of(self, claims: Sequence[Row]) -> tuple[int, dict[Meaning, Decimal]]:
        columns = self._running
        return len(claims), {
            m: sum((r.amounts.get(m, ZERO) for r in claims), ZERO) for m in columns
        }

    def candidates(self, place: int) -> Iterator[tuple[int, dict[Meaning, Decimal]]]:
        """What the total at that break may be of, the likeliest first."""
        at = self.breaks[place]
        total = self.rows[at]
        is_grand = re.search(r"\b(?:grand|report|all)\b", total.label, re.I)
        yield from [self.between(0, len(self.rows))] if is_grand else ()
        for start in reversed(self.breaks[max(place - _MOST_STRETCHES, 0) : place]):
            if not is_grand or self.rows[max(start, 0)].kind != TOTAL:
                yield self.between(start + 1, at)
        for end in self.breaks[place + 1 : place + _MOST_STRETCHES]:
            yield self.between(at, end)
        yield self.between(0, len(self.rows))
        yield from map(self.of, self._named_by(total, at))

    def _named_by(self, total: Row, at: int) -> Iterator[list[Row]]:
        """The claims of the number, coverage, status or year that a total names."""
        label, claims = total.label, self.claims
        if re.search("claim|occurrence", label, re.I) or total.text("claim"):
            above = [row for row in self.rows[max(at - 50, 0) : at] if row.kind == CLAIM]
            yield from (above[-count:] for count in range(1, len(above) + 1))
        if codes := codes_in(label):
            yield [row for row in claims if codes_in(row.text("coverage")) == codes]
            claims = [row for row in claims if _coverage(row) == coverage_of(codes)] or claims
            yield claims
        if status := re.search(r"\b(open|closed)\b", label, re.I):
            initial = status[1][0].lower()
            yield [row for row in claims if row.text("status").lower().startswith(initial)]
        days = [day for text in cells.DAY.findall(label) if (day := cells.day_or_none(text))]
        if len(days) == 2:
            yield [row for row in claims if row.day and days[0] <= row.day < days[1]]
            yield [row for row in claims if row.day and days[0] <= row.day <= days[1]]
        if year := re.search(r"\b(?:19|20)\d\d\b", label):
            yield [row for row in claims if row.day and row.day.year == int(year[0])]
            yield [row for row in claims if row.text("period").startswith(year[0])]


def _coverage(row: Row) -> str:
    return settled([codes_in(row.text("coverage")), codes_in(row.text("line")), row.section])


def _differing(total: Row, count: int, sums: dict[Meaning, Decimal]) -> list[Meaning]:
    """Rows that were each rounded to the dollar may be off by a little."""
    slack = max(Decimal(count).sqrt(), Decimal(1))
    stated = {each: amount for each, amount in total.amounts.items() if each in sums}
    if len(total.amounts) == 1:  # a lone figure may stand under any column
        (amount,) = total.amounts.values()
        if any(abs(amount - each) <= slack for each in sums.values()) and amount:
            return []
    return [each for each, amount in stated.items() if abs(abs(amount) - abs(sums[each])) > slack]


def check_totals(rows: Sequence[Row], remarks: Remarks) -> int:
    """Returns how many agree."""
    sums, agreeing = _Sums(rows), 0
    for place, at in enumerate(sums.breaks[1:-1], start=1):
        total = rows[at]
        if total.kind != TOTAL or not any(total.amounts.values()):
            continue
        layout = total.table.layout
        _, whole = sums.between(0, len(rows))
        if sums.claims and not any(each in whole for each in total.amounts):
            continue
        first: tuple[Meaning, Decimal] | None = None
        for count, own in sums.candidates(place):
            if count and not (differing := _differing(total, count, own)):
                agreeing += 1
                break
            if count and not first:
                first = differing[0], own[differing[0]]
        else:
            meaning, found = first or (max(total.amounts, key=total.amounts.__getitem__), ZERO)
            heading = shown(layout.headings[total.table.meanings.index(meaning)])
            message = (
                f"Its total of {heading} is {money(total.amounts[meaning])}, but the rows "
                f"come to {money(found)}. A claim may be missing or misread."
            )
            if not heads_claims(layout.headings):
                message = (
                    f"Its {heading}, {money(total.amounts[meaning])}, fits no set of the claims."
                )
            remarks.problems.append(remark_on(layout, total.number, meaning.field, message))
    return agreeing
