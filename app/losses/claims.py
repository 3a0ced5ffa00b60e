"""Reads the claims of one run: each one's date, number, coverage and amounts."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TypeVar

from app.losses import cells, coverages
from app.losses.amounts import ZERO, Amounts, Share
from app.losses.coverages import EITHER, codes_in, coverage_of, settled, words_of
from app.losses.headings import AMOUNTS, LABELS, LOSS_AMOUNTS
from app.losses.reading import Answers, Claim, Remarks, remark_on
from app.losses.rows import CLAIM, Row, Scan, Table
from app.sheets import column_name
from app.words.values import BadValueError, shown
from app.words.wording import us_date
from engine.progress import Progress, tracked
from engine.quotes.merits import LIABILITY, PHYSICAL_DAMAGE

T = TypeVar("T")
_VOID = re.compile(r"\b(?:void\w*|dup\w*|cancel\w*|error|deleted)\b", re.I)
_MONEY = re.compile(r"\$ ?[1-9]|\d,\d{3}\b|[1-9]\d*\.\d\d$")
_NO_LOSS = re.compile(
    r"prem|ded|sir|limit|value|cost new|ratio|prior|prev|change|ulae|unalloc", re.I
)


class _Columns:
    """The amounts of the tables that share their headings."""

    def __init__(self, rows: Sequence[Row], answers: Answers, remarks: Remarks) -> None:
        table = rows[0].table
        codes = dict.fromkeys(each.code for each in table.meanings if each.field in AMOUNTS)
        self.shared = Amounts(table, "")
        self.coded = {code: Amounts(table, code) for code in codes if code}
        self._are_losses_coded = any(map(self._is_coded, LOSS_AMOUNTS))
        for each in (*self.coded.values(), *[self.shared] * (not self._are_losses_coded)):
            each.settle(rows, answers, remarks)
        layout = table.layout
        said = _unread_columns(table, rows)
        if not {"reserved", "incurred"}.intersection(layout.fields):
            said.append("No column gives the reserves, so open claims count at what is paid.")
        if not {"paid", "incurred"}.intersection(layout.fields):
            said.append("No column gives what is paid, so claims count at their reserves.")
        remarks.problems += [remark_on(layout, layout.header_row, "", each) for each in said]

    def _is_coded(self, field: str) -> bool:
        return any(each.has(field) for each in self.coded.values())

    def shares(self, row: Row) -> tuple[dict[str, Share], str]:
        """By the code that heads them, and what does not add up."""
        shares = {code: each.share(row) for code, each in self.coded.items()}
        shares = {code: share for code, share in shares.items() if share != Share()}
        faults = [each.own_mismatch(row) for each in self.coded.values()]
        if not self._are_losses_coded:
            return {"": self.shared.share(row), **shares}, self.shared.own_mismatch(row)

        def share_of(*wanted: str) -> Share:
            own = (
                s for side in wanted for code, s in shares.items() if coverage_of([code]) == side
            )
            return next(own, None) or next(iter(shares.values()), None) or unnamed()

        def unnamed() -> Share:
            return shares.setdefault("", Share())

        is_whole = self._is_coded("incurred") and not self._is_coded("paid")
        if not (is_whole or self._is_coded("reserved")) and (
            held := self.shared.of(row, "reserved")
        ):
            is_one = len({coverage_of([code]) for code in shares}) == 1
            (share_of() if is_one else unnamed()).loss += held
        if not any(share.expense for share in shares.values()):
            share_of(LIABILITY, EITHER).expense += self.shared.expense(row)
        if not any(share.recovery for share in shares.values()):
            share_of(PHYSICAL_DAMAGE).recovery += self.shared.of(row, "recovery")
        loss, expense, recovery = (
            sum((getattr(share, name) for share in shares.values()), ZERO)
            for name in ("loss", "expense", "recovery")
        )
        faults.append(self.shared.mismatch(row, loss, expense, recovery))
        return shares, next(filter(None, faults), "")


def _unread_columns(table: Table, rows: Sequence[Row]) -> list[str]:
    found = []
    for at, (heading, meaning) in enumerate(
        zip(table.layout.headings, table.meanings, strict=True)
    ):
        texts = (row.cells[at].strip() for row in rows if at < len(row.cells))
        is_twin = meaning.field in AMOUNTS and meaning in table.meanings[:at]
        is_strange = not meaning.field and not _NO_LOSS.search(heading)
        if (is_twin and any(texts)) or (is_strange and any(map(_MONEY.match, texts))):
            found.append(
                f"Column {column_name(at)} ({shown(heading)}) has amounts, and is not read."
            )
    return found


def typed_coverage(text: str) -> str:
    coverage = coverages.OTHER if words_of(text) == "other" else coverage_of(codes_in(text))
    if coverage in ("", EITHER):
        raise BadValueError(
            "must be liability, physical damage, medical payments, uninsured motorists or other"
        )
    return coverage


class _Reader:
    def __init__(self, run: int, answers: Answers, remarks: Remarks) -> None:
        self._run, self._answers, self._remarks = run, answers, remarks
        self._above: Claim | None = None

    def claims(self, row: Row, columns: _Columns) -> Iterator[Claim]:
        shares, mismatch = columns.shares(row)
        key = (row.table.layout.table, row.number)
        typed = self._answers.corrections.typed.get(key, {})
        for code, share in shares.items():
            claim = self._claim(row, code, share)
            own = {
                name.removesuffix(f":{code}"): text
                for name, text in typed.items()
                # One answer for a row of several coverages is for the one that is unclear.
                if name != "coverage" or len(shares) == 1 or claim.coverage in (None, EITHER)
            }
            self._correct(claim, own)
            if "indemnity" not in own:
                for field, fault in row.faults.items():
                    self._problem(
                        claim, field, f"{LABELS[field]} {fault}.", "An amount is unclear."
                    )
                if mismatch:
                    self._problem(claim, "incurred", mismatch, "Its amounts do not add up.")
            self._check(claim, row, "date" in own)
            self._above = claim
            yield claim

    def _claim(self, row: Row, code: str, share: Share) -> Claim:
        said = [row.text("coverage"), row.text("line")]
        is_strange = bool(said[0]) and not codes_in(said[0])
        sources = [(code,) if code else (), *map(codes_in, said), row.section]
        sources += [] if is_strange else [codes_in(row.text("type"))]
        number = cells.claim_number(row.text("claim"))
        claim = Claim(
            layout=row.table.layout,
            row=row.number,
            run=self._run,
            date=row.day,
            coverage=settled(sources) or None,
            indemnity=None if row.faults else share.loss - share.recovery,
            expense=share.expense,
            number=number,
            occurrence=cells.claim_number(row.text("occurrence")),
            valued_on=row.valued_on,
            paid=share.paid,
            column_code=code,
            codes=frozenset((*sources[0], *sources[1], *codes_in(row.text("type")))),
            code="PD" if code == EITHER else said[0] or said[1],
            vehicle=hash(tuple(map(words_of, own))) if (own := row.texts("vehicle")) else 0,
        )
        above = self._above
        if above and above.layout is claim.layout and not row.text("date"):
            stems = {
                cells.stem_of(each, above.date) for each in (number or above.number, above.number)
            }
            is_alike = len(stems) == 1 and claim.occurrence in ("", above.occurrence)
            if is_alike and (above.number or above.occurrence):
                # A claim's other claimants are often listed under it, with these cells blank.
                claim.date, claim.number = above.date, number or above.number
                claim.occurrence = above.occurrence
                if not number:
                    said_so = (
                        "It has no date or claim number, and is taken for part of the claim above."
                    )
                    self._remarks.guesses.append(claim.remark("date", said_so))
        return claim

    def _correct(self, claim: Claim, typed: Mapping[str, str]) -> None:
        def read(field: str, reader: Callable[[str], T]) -> T | None:
            try:
                return reader(typed[field])
            except BadValueError as error:
                self._problem(claim, field, f"What was typed {error}.")
                return None

        if "date" in typed:
            claim.date = read("date", cells.day)
        if "coverage" in typed:
            claim.coverage = read("coverage", typed_coverage) or claim.coverage
        if "indemnity" in typed:
            claim.indemnity = read("indemnity", _typed_amount)
        if "expense" in typed:
            expense = read("expense", _typed_amount)
            claim.expense, claim.indemnity = (
                expense or ZERO,
                None if expense is None else claim.indemnity,
            )
        if "claim" in typed:
            claim.number = cells.claim_number(typed["claim"])
        if "occurrence" in typed:
            claim.occurrence = typed["occurrence"] or f"row {claim.key}"

    def _check(self, claim: Claim, row: Row, is_date_typed: bool) -> None:
        sheet, at = row.table.layout.sheet, row.number - 1
        if claim.date is None and not is_date_typed:
            said = f"must be a date such as 01/15/2024, not {cells.quoted(row.text('date'))}"
            said = said if row.text("date") else "is missing"
            self._problem(claim, "date", f"The date of loss {said}.", "The date is unclear.")
        if claim.date and claim.valued_on and claim.date > claim.valued_on:
            said = f"Its date is after the run's valuation, {us_date(claim.valued_on)}."
            self._problem(claim, "date", said)
        if any(map(str.strip, row.cells[len(row.table.meanings) :])):
            self._problem(
                claim, "", "It has more cells than there are headings: check its amounts."
            )
        if claim.indemnity and (at in sheet.struck_rows or _VOID.search(row.text("status"))):
            self._problem(claim, "", "It is struck through or marked as void, but is counted.")
        if at in sheet.hidden_rows or at in sheet.filtered_rows:
            self._remarks.guesses.append(claim.remark("", "It is hidden, but is counted."))

    def _problem(self, claim: Claim, field: str, message: str, cause: str = "") -> None:
        self._remarks.problems.append(claim.remark(field, message, cause))


def _typed_amount(text: str) -> Decimal:
    return cells.amount(text or "0")


def _meaning_of_pd(scan: Scan, claims: Sequence[Claim]) -> tuple[str, str]:
    """Its coverage and why, where the run settles it."""
    if scan.legend:
        return scan.legend, "as the run's key says"
    tables = {row.table for row in scan.rows}
    codes = {meaning.code for table in tables for meaning in table.meanings}
    codes.update(*(claim.codes for claim in claims))
    is_own_apart = codes & {coverages.COLLISION, coverages.COMPREHENSIVE, PHYSICAL_DAMAGE}
    if coverages.INJURY in codes and is_own_apart and coverages.PROPERTY not in codes:
        return LIABILITY, "as the run has other codes for injury and for the insured's vehicles"
    return "", ""


def claims_of(
    scan: Scan, run: int, answers: Answers, remarks: Remarks, progress: Progress
) -> list[Claim]:
    rows = [row for row in scan.rows if row.kind == CLAIM]
    alike: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        alike.setdefault(row.table.layout.headings, []).append(row)
    columns = {headings: _Columns(own, answers, remarks) for headings, own in alike.items()}
    reader = _Reader(run, answers, remarks)
    claims = [
        claim
        for row in tracked(rows, progress)
        for claim in reader.claims(row, columns[row.table.layout.headings])
    ]
    of_pd, why = _meaning_of_pd(scan, claims)
    for claim in claims:
        is_pd = claim.coverage == EITHER
        if is_pd or claim.coverage is None:
            claim.code = "PD" if is_pd else claim.code
            claim.coverage = answers.coverages.get(words_of(claim.code))
        # Among several runs, an answer is for those that leave it open.
        if is_pd and of_pd and (claim.layout.source or not claim.coverage):
            claim.coverage = of_pd
            side = "property damage liability" if of_pd == LIABILITY else "physical damage"
            remarks.notes.append(f"PD is read as {side}, {why}.")
    return claims
