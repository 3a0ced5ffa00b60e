"""The worksheets of a policy's mid-term changes and of its cancellation."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from app.documents import quote_blocks
from app.documents.blocks import Block, Cell, Column, Document, Grid, Row, Section, Text, row_of
from app.documents.difference_cells import amount_cell
from app.documents.worksheet import STEP_COLUMNS, line_rows
from app.words import wording
from app.words.field_names import change_name
from app.words.unmoved_wording import territory_note
from engine.lines.notices import counted, named_few, notices, plural
from engine.lines.result import QuoteResult, Status
from engine.manuals.manual import Manual
from engine.quotes.coverage import Coverage
from engine.quotes.own_coverages import unmoved_units
from engine.terms.books import merged
from engine.terms.cancellation import UNEARNED
from engine.terms.term import Account, Adjustment, Refund, Share
from engine.working.ledger import Portion, Settlement

_SUM_COLUMNS = (Column(), Column(is_figure=True), Column())
_NEVER_RETURNED = " Amusement devices and extended reporting periods"
_FROM_ITS_START = (
    "A line that was referred is priced for all of those days on the terms that it has now. If its "
    "terms changed meanwhile, take back those entries and supply what it lacked first."
)
_REFERRED = Cell(wording.REFERRED, Status.REFERRED)


def _money(amount: int) -> Cell:
    return Cell(wording.dollars(amount).replace("$-", "−$"), amount=amount)


def change_summary(adjustment: Adjustment) -> str:
    said = [change_name(c, adjustment.before.quote) for c in adjustment.change.changes]
    was, size = (side.policy.fleet_size for side in (adjustment.before, adjustment.after))
    if adjustment.change.recount and (was != size or not said):
        said.append(f"Fleet counted again: {size:,}")
    return "; ".join(said)


def unmoved_note(adjustment: Adjustment) -> str:
    units = unmoved_units(adjustment.before.quote, adjustment.change.changes)
    elsewhere = territory_note(adjustment.after.quote, adjustment.change.changes)
    if not units:
        return elsewhere
    own = "its own coverage" if len(units) == 1 else "their own coverages"
    named = f"{plural('unit', len(units))} {named_few(units, 20)}"
    return f"The change does not reach {named}, with {own}. {elsewhere}".strip()


def outcome(adjustment: Adjustment) -> tuple[str, Cell]:
    """Never $0 for a change whose lines are all referred."""
    name = "Return premium" if adjustment.amount < 0 else "Additional premium"
    if adjustment.referred == len(adjustment.lines) > 0 and not adjustment.amount:
        return name, _REFERRED
    amount, mark = abs(adjustment.amount), wording.PARTIAL if adjustment.referred else ""
    return name, Cell(wording.dollars(amount), Status.REFERRED if mark else "", mark, amount=amount)


def account_grid(account: Account) -> Grid:
    """A row for the inception, each change, the cancellation and the audit; then the total."""
    result = account.inception
    start = wording.us_date(result.quote.effective) if result.quote.effective else ""
    ledger = result.quote.ledger
    name = (
        f"Policy written, bound on {wording.us_date(ledger.about.saved)}"
        if ledger
        else "Policy written"
        if account.adjustments or account.refund or account.audit
        else "Quoted, not yet bound"
    )
    rows = [Row([Cell(start), Cell(name), quote_blocks.total_cell(result)])]
    for each in account.adjustments:
        cell, signed = outcome(each)[1], amount_cell(each.amount)
        amount = cell if cell.amount is None else replace(signed, mark=cell.mark)
        rows.append(
            Row([Cell(wording.us_date(each.change.on)), Cell(change_summary(each)), amount])
        )
    if refund := account.refund:
        day = Cell(wording.us_date(refund.cancellation.on))
        returned = _REFERRED if refund.is_referred else amount_cell(-refund.amount)
        rows.append(Row([day, Cell("Cancelled"), returned]))
    if audit := account.audit:
        name = "Audit" if ledger and ledger.audit else "Audit, not yet recorded"
        rows.append(
            Row([Cell(), Cell(name), _REFERRED if audit.is_referred else amount_cell(audit.amount)])
        )
    stage = (
        "Earned" if refund or audit else "Written" if ledger or account.adjustments else "Quoted"
    )
    name = f"{stage} {result.basis}"
    total = _money(account.earned)
    if not account.is_complete:
        name, total = f"{name}, leaving out referred lines", replace(total, mark=wording.PARTIAL)
    rows.append(Row([Cell(), Cell(name), total], "total"))
    return Grid(
        [Column("Date"), Column("Transaction"), Column("Amount", True)], rows, "The account"
    )


def _working(portions: Sequence[Portion]) -> str:
    """As "1,000 × 73 ÷ 365 + 89"."""
    said = " + ".join(
        f"{each.amount:,}" + (f" × {each.days} ÷ {each.of_days}" if each.of_days != 1 else "")
        for each in portions
    )
    return said.replace("+ -", "− ").replace("-", "−") or "0"


def _day_rows(share: Share) -> list[Row]:
    days = {"Days left in the term": share.days_left, "Days in the term": share.term_days}
    return [row_of(name, str(count), "") for name, count in days.items()]


def change_blocks(adjustment: Adjustment) -> list[Block]:
    lines = [
        Row(
            [
                *(
                    Cell(each.name),
                    quote_blocks.line_cell(each.before),
                    quote_blocks.line_cell(each.after),
                ),
                Cell() if each.treatment == "Referred" else amount_cell(each.amount),
                Cell(f" {each.treatment}", Status.REFERRED if each.treatment == "Referred" else ""),
            ]
        )
        for each in adjustment.lines
    ]
    figures = (Column(title, True) for title in ("Before", "After", "Change"))
    sums = _day_rows(adjustment.share)
    portions = merged(portion for each in adjustment.lines for portion in each.portions)
    working = f" {_working(portions)}, rounded half up" if portions else ""
    if beyond := adjustment.entry and adjustment.entry.past_cancellation:
        sums.append(
            Row([Cell("For the days after the cancellation"), amount_cell(-beyond), Cell()])
        )
        working += f", {'less' if beyond > 0 else 'plus'} {abs(beyond):,}"
    name, amount = outcome(adjustment)
    caption = f"{wording.us_date(adjustment.change.on)}: {change_summary(adjustment)[:400]}"
    sums.append(Row([Cell(name), amount, Cell(working, "muted")], "total"))
    blocks: list[Block] = [
        Grid(_SUM_COLUMNS, sums, caption, fills_width=False),
    ]
    if unmoved := unmoved_note(adjustment):
        blocks.append(Text(unmoved, "note", Status.INDICATIVE))
    if any(each.treatment == "From its start" and each.after for each in adjustment.lines):
        blocks.append(Text(_FROM_ITS_START, "note"))
    if adjustment.referred:
        left_out = f"The amount leaves out {counted(adjustment.referred, 'referred line')}."
        blocks.append(Text(f"{wording.PARTIAL} {left_out}", "note", Status.REFERRED))
    if lines:
        columns = [Column("Line"), *figures, Column(" Charged")]
        blocks.append(Grid(columns, lines, "Lines that change, for a whole term"))
    return blocks


def cancellation_blocks(account: Account, refund: Refund) -> list[Block]:
    cancellation, in_force = refund.cancellation, refund.in_force
    rows = [
        Row([Cell("Premium in force, for a whole term"), quote_blocks.total_cell(in_force), Cell()])
    ]
    if refund.still_charged:
        name = "Referred lines, as they were charged"
        rows.append(Row([Cell(name), _money(refund.still_charged), Cell()]))
    if refund.kept:
        rows.append(
            Row([Cell("Never returned"), _money(refund.kept), Cell(_NEVER_RETURNED, "muted")])
        )
    portions = refund.entry.portions if refund.entry else ()
    for name, each in portions:
        if name != UNEARNED:
            amount, share = max(each.amount, -each.amount), f" × {each.days} ÷ {each.of_days}"
            rows.append(row_of(name, wording.dollars(amount), share))
    if cancellation.notice:
        rows.append(row_of("Notice of new terms", wording.us_date(cancellation.notice), ""))
    rounding = "up to the next dollar (Rule 11)" if refund.is_rounded_up else "half up (Rule 211)"
    working = f" {_working([each for _, each in portions])}, rounded {rounding}"
    unaudited = replace(account, audit=None)
    if (
        refund.exact >= refund.amount + 1
        or refund.amount == unaudited.written - refund.kept < refund.exact
    ):
        working += ", and at most what was charged"
    before_audit = " Before the audit" * in_force.policy.has_advance
    returned = (
        [_REFERRED, Cell()]
        if refund.is_referred
        else [_money(refund.amount), Cell(working, "muted")]
    )
    rows += [
        *_day_rows(refund.share),
        Row([Cell("Return premium"), *returned], "total"),
        Row(
            [Cell("Earned premium"), _money(unaudited.earned), Cell(before_audit, "muted")],
            "strong",
        ),
    ]
    blocks: list[Block] = [
        Text(f"Cancellation on {wording.us_date(cancellation.on)}", "heading"),
        Grid(_SUM_COLUMNS, rows, fills_width=False),
    ]
    if refund.stand_in:
        blocks.append(Text(refund.stand_in, "note", Status.INDICATIVE))
    if not in_force.complete:
        left_out = wording.left_out(in_force.referred)
        note = f"{wording.PARTIAL} The premium in force {left_out}."
        note += " A line returns only what it was charged."
        blocks.append(Text(note, "note", Status.REFERRED))
    return blocks


def replaced_rows(audit: Settlement) -> list[Row]:
    """What stands between the audited premium and the amount of its entry."""
    amounts = {
        "Less the advance premium earned": -audit.replaced,
        "Change in coverages that are a percentage of it": audit.to_shares,
        "Change in the balance to minimum premium": audit.to_minimum,
    }
    return [Row([Cell(name), amount_cell(amount)]) for name, amount in amounts.items() if amount]


def settlement_blocks(audit: Settlement) -> list[Block]:
    named = [(Coverage(line.coverage).label, line) for line in audit.lines]
    rows = [Row([Cell(f"{name}, as audited"), quote_blocks.line_cell(x)]) for name, x in named]
    name = "Return premium" if audit.amount < 0 else "Additional premium"
    amount = _REFERRED if audit.is_referred else _money(abs(audit.amount))
    rows += [*replaced_rows(audit), Row([Cell(name), amount], "total")]
    steps = [row for name, line in named for row in line_rows(name, line)]
    sums = Grid(_SUM_COLUMNS[:2], rows, fills_width=False)
    return [Text("Audit", "heading"), sums, Grid(STEP_COLUMNS, steps)]


def worksheet_section(
    result: QuoteResult, name: str, blocks: list[Block], later: Iterable[Manual] = ()
) -> Section:
    """`blocks`, under the policy's facts and over its notices, and those of `later` manuals."""
    facts = quote_blocks.facts_grid(quote_blocks.quote_facts(result))
    opening: list[Block] = [Text(name, "title"), facts]
    said = [Text(notice) for notice in notices(result, with_referred=False)]
    added = (each for each in dict.fromkeys(later) if each not in result.policy.manuals)
    said += [Text(f"{each.id}: {each.entry.notice}") for each in added if each.entry.notice]
    closing = [Text("Please note", "heading"), *said] if said else []
    foot = "A worksheet, not an endorsement or a bill"
    return quote_blocks.quote_section(result, name, [*opening, *blocks, *closing], foot)


def term_document(account: Account, legend: str = "") -> Document:
    result, blocks = account.inception, list[Block]([account_grid(account)])
    for adjustment in account.adjustments:
        blocks += change_blocks(adjustment)
    if account.refund:
        blocks += cancellation_blocks(account, account.refund)
    if account.audit:
        blocks += settlement_blocks(account.audit)
    name = "Mid-term change worksheet" if account.adjustments else "Policy account"
    name = "Cancellation worksheet" if account.refund else name
    later = (manual for each in account.adjustments for manual in each.after.policy.manuals)
    section = worksheet_section(result, name, blocks, later)
    return Document(f"{quote_blocks.insured_name(result)}: {name.lower()}", [section], legend)
