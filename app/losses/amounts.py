"""Works out each row's indemnity and expense, whichever of its amounts a run gives."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product

from msgspec import Struct

from app.losses import headings
from app.losses.cells import money
from app.losses.headings import EXPENSES, LOSS_AMOUNTS, SCOPES, Meaning
from app.losses.reading import HAS_EXPENSE, IS_NET, Answers, Remarks, remark_on
from app.losses.rows import Row, Table
from app.words.values import shown

ZERO = Decimal(0)
_ROUNDING = Decimal("1.5")  # between amounts that were each rounded to the dollar


class Share(Struct):
    """`loss` is before recoveries."""

    loss: Decimal = ZERO
    expense: Decimal = ZERO
    recovery: Decimal = ZERO
    paid: Decimal = ZERO


def _best(meanings: Sequence[Meaning], field: str) -> list[Meaning]:
    """The columns that add up to that amount."""
    own = list(dict.fromkeys(each for each in meanings if each.field == field))
    if field not in LOSS_AMOUNTS:
        whole = [each for each in own if not each.kind and (each.scope or field == "recovery")]
        return whole[:1] or own
    own.sort(key=lambda each: (each.is_net, SCOPES.index(each.scope)))
    plain = [each for each in own if not each.kind]
    is_whole = plain and plain[0].scope in (headings.TOTAL, headings.WITH_EXPENSE)
    return plain[:1] + [each for each in own if each.kind and not is_whole]


class Amounts:
    """The columns of one coverage, or those that name none, in tables with the same headings."""

    def __init__(self, table: Table, code: str) -> None:
        self._table = table
        own = [each for each in table.meanings if each.code == code]
        self._columns = {field: _best(own, field) for field in headings.AMOUNTS}
        self._checks = [each for each in dict.fromkeys(own) if each.field == "incurred"]
        self._has_parts = self.has("paid") and self.has("reserved")
        self._adds_up = not self.has("incurred") or self._has_parts
        self._has_expense = dict.fromkeys(LOSS_AMOUNTS, False)
        self._is_net = dict.fromkeys(LOSS_AMOUNTS, False)

    def has(self, field: str) -> bool:
        return bool(self._columns[field])

    def of(self, row: Row, field: str) -> Decimal:
        found = (row.amounts.get(each, ZERO) for each in self._columns[field])
        return sum(map(abs, found) if field == "recovery" else found, ZERO)

    def expense(self, row: Row) -> Decimal:
        whole, paid, reserved = (self.of(row, field) for field in EXPENSES)
        is_whole = self.has("expense_paid") or any(each.scope for each in self._columns["expense"])
        return (whole or paid + reserved) if is_whole else whole + reserved

    def share(self, row: Row) -> Share:
        parts = (*self._columns["paid"], *self._columns["reserved"])
        is_given = any(row.amounts.get(each) for each in parts) or not self.of(row, "incurred")
        field = "paid" if self._adds_up and is_given else "incurred"
        loss = self.of(row, field) + (self.of(row, "reserved") if field == "paid" else 0)
        expense = self.expense(row)
        recovery = ZERO if self._is_net[field] else self.of(row, "recovery")
        loss -= expense * self._has_expense[field]
        return Share(loss, expense, recovery, self.of(row, "paid"))

    def mismatch(self, row: Row, loss: Decimal, expense: Decimal, recovery: Decimal) -> str:
        """Says so where no usual meaning of "incurred" fits the row's other amounts."""
        for each in self._checks:
            stated = row.amounts.get(each)
            is_part = each.kind or len(self._columns["incurred"]) > 1
            if stated is not None and not is_part and not _fits(stated, loss, expense, recovery):
                return (
                    f"Its incurred amount is {money(stated)}, but paid and reserved come to "
                    f"{money(loss)}, which is used."
                )
        return ""

    def own_mismatch(self, row: Row) -> str:
        share = self.share(row)
        is_checked = self._has_parts and (self.of(row, "paid") or self.of(row, "reserved"))
        recovery = ZERO if self._is_net["paid"] else self.of(row, "recovery")
        return self.mismatch(row, share.loss, share.expense, recovery) if is_checked else ""

    def _fitting(self, rows: Sequence[Row]) -> Iterator[tuple[Row, set[tuple[int, int]]]]:
        """Each row's ways from paid and reserved to incurred: so much expense, less recoveries."""
        for row in rows if self.has("paid") and self.has("incurred") else ():
            loss = self.of(row, "paid") + self.of(row, "reserved")
            stated, recovery = self.of(row, "incurred"), self.of(row, "recovery")
            yield row, _fits(stated, loss, self.expense(row), recovery, (-1, 0, 1))

    def settle(self, rows: Sequence[Row], answers: Answers, remarks: Remarks) -> None:
        """Whether the amounts include expense, and are net of recoveries: by their headings, else
        by the rows' own arithmetic, else as the user answers."""
        fitting = [ways for _, ways in self._fitting(rows) if ways]
        added = _agreed([{way[0] for way in ways} for ways in fitting])
        taken = _agreed([{way[1] for way in ways} for ways in fitting])
        used = "paid" if self._adds_up else "incurred"
        for field in ("paid", "incurred"):
            if not self.has(field):
                continue
            column = self._columns[field][0]
            has_expense = _said_of_expense(column, added)
            spent = [row for row in rows if self.expense(row) > 0]
            gross = (self.of(r, field) + self.of(r, "reserved") * (field == "paid") for r in spent)
            if has_expense is None and any(
                self.expense(row) > amount + self.of(row, "recovery") + _ROUNDING
                for row, amount in zip(spent, gross, strict=True)
            ):
                has_expense = False
            if has_expense is None:
                has_expense = column.scope == headings.TOTAL
                if spent and field == used:
                    remarks.questions.add(HAS_EXPENSE)
                    if answers.has_expense is None:
                        way = "include" if has_expense else "leave out"
                        self._guess(column, f"is taken to {way} the expense.", remarks)
                    has_expense = (
                        has_expense if answers.has_expense is None else answers.has_expense
                    )
            self._has_expense[field] = has_expense
            self._is_net[field] = column.is_net or (field == "incurred" and taken == 1)
            is_open = field == used == "incurred" and taken is None and not column.is_net
            if is_open and any(self.of(row, "recovery") for row in rows):
                remarks.questions.add(IS_NET)
                self._is_net[field] = bool(answers.is_net)
                if answers.is_net is None:
                    self._guess(column, "is taken to be before recoveries.", remarks)

    def _guess(self, column: Meaning, said: str, remarks: Remarks) -> None:
        layout = self._table.layout
        heading = layout.headings[self._table.meanings.index(column)]
        message = f"{shown(heading)} {said}"
        remarks.guesses.append(remark_on(layout, layout.header_row, column.field, message))


def _said_of_expense(column: Meaning, added: int | None) -> bool | None:
    """`added` is how many times the rows add their expense on the way to incurred."""
    if column.scope in (headings.LOSS_ONLY, headings.WITH_EXPENSE):
        return column.scope == headings.WITH_EXPENSE
    if added:
        return added == (1 if column.field == "incurred" else -1)
    is_plain = column.scope == headings.UNSAID
    if column.field == "paid":
        return False if is_plain else None
    return None if added is None else False


def _agreed(options: Sequence[set[int]]) -> int | None:
    """The one value that the rows which can tell agree on."""
    telling = {next(iter(each)) for each in options if len(each) == 1}
    return telling.pop() if len(telling) == 1 else None


def _fits(
    stated: Decimal,
    loss: Decimal,
    expense: Decimal,
    recovery: Decimal,
    times: Sequence[int] = (0, 1),
) -> set[tuple[int, int]]:
    return {
        (added, taken)
        for added, taken in product(times, (0, 1))
        for worked in [loss + expense * added - recovery * taken]
        if abs(stated - (max(worked, ZERO) if stated == 0 else worked)) <= _ROUNDING
    }
