"""The worksheets of a policy's mid-term changes and of its cancellation."""

from msgspec.structs import replace

from app import wording
from app.documents import quote_blocks
from app.documents.blocks import Block, Cell, Column, Document, Grid, Row, Section, Text, row_of
from app.documents.difference_cells import amount_cell
from app.field_names import change_name
from engine.notices import counted, notices
from engine.result import QuoteResult, Status
from engine.term import Account, Adjustment, Refund, Share

_SUM_COLUMNS = (Column(), Column(is_figure=True), Column())


def _money(amount: int) -> Cell:
    return Cell(wording.dollars(amount).replace("$-", "−$"), amount=amount)


def change_summary(adjustment: Adjustment) -> str:
    return "; ".join(change_name(c, adjustment.before.quote) for c in adjustment.change.changes)


def outcome(adjustment: Adjustment) -> tuple[str, Cell]:
    """Never $0 for a change whose lines are all referred."""
    name = "Return premium" if adjustment.amount < 0 else "Additional premium"
    if adjustment.referred and adjustment.referred == len(adjustment.lines):
        return name, Cell(wording.REFERRED, Status.REFERRED)
    amount, mark = abs(adjustment.amount), wording.PARTIAL if adjustment.referred else ""
    return name, Cell(wording.dollars(amount), Status.REFERRED if mark else "", mark, amount=amount)


def account_grid(account: Account) -> Grid:
    """A row for the inception, one for each change and one for the cancellation; then the total."""
    result = account.inception
    start = wording.us_date(result.quote.effective) if result.quote.effective else ""
    rows = [Row([Cell(start), Cell("Policy written"), quote_blocks.total_cell(result)])]
    for each in account.adjustments:
        cell, signed = outcome(each)[1], amount_cell(each.amount)
        amount = cell if cell.amount is None else replace(signed, mark=cell.mark)
        rows.append(
            Row([Cell(wording.us_date(each.change.on)), Cell(change_summary(each)), amount])
        )
    if refund := account.refund:
        day = Cell(wording.us_date(refund.cancellation.on))
        rows.append(Row([day, Cell("Cancelled"), amount_cell(-refund.amount)]))
    name = f"{'Earned' if refund else 'Written'} {result.basis}"
    total = _money(account.earned)
    if not account.is_complete:
        name, total = f"{name}, leaving out referred lines", replace(total, mark=wording.PARTIAL)
    rows.append(Row([Cell(), Cell(name), total], "total"))
    return Grid(
        [Column("Date"), Column("Transaction"), Column("Amount", True)], rows, "The account"
    )


def _days(share: Share) -> str:
    return f"{share.days_left} ÷ {share.term_days}"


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
    prorated, in_full = adjustment.sum_of("Pro rata"), adjustment.sum_of("In full")
    sums = [Row([Cell("Change for a whole term"), amount_cell(prorated), Cell()])]
    sums += _day_rows(adjustment.share)
    working = f" {prorated:,} × {_days(adjustment.share)}, rounded half up".replace("-", "−")
    if in_full:
        sums.append(Row([Cell("Change that is not prorated"), amount_cell(in_full), Cell()]))
        working += f", {'plus' if in_full > 0 else 'less'} {abs(in_full):,}"
    name, amount = outcome(adjustment)
    caption = f"{wording.us_date(adjustment.change.on)}: {change_summary(adjustment)[:400]}"
    sums.append(Row([Cell(name), amount, Cell(working, "muted")], "total"))
    blocks: list[Block] = [
        Grid(_SUM_COLUMNS, sums, caption, fills_width=False),
    ]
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
    if refund.kept:
        rows.append(Row([Cell("Amusement devices, never returned"), _money(refund.kept), Cell()]))
    working = f"{in_force.total - refund.kept:,} × {_days(refund.share)}"
    if cancellation.notice and cancellation.expired_premium is not None:
        expired, share = cancellation.expired_premium, refund.share
        notice = f" Notice of new terms on {wording.us_date(cancellation.notice)}"
        rows.append(row_of("Premium at the expired rate", wording.dollars(expired), notice))
        earned = f"{expired:,} × {share.term_days - share.days_left} ÷ {share.term_days}"
        working = f"{account.written - refund.kept:,} − {earned}"
    rounding = "up to the next dollar (Rule 11)" if refund.is_rounded_up else "half up (Rule 211)"
    said = Cell(f" {working}, rounded {rounding}", "muted")
    rows += [
        *_day_rows(refund.share),
        Row([Cell("Return premium"), _money(refund.amount), said], "total"),
        Row([Cell("Earned premium"), _money(account.earned), Cell()], "strong"),
    ]
    blocks: list[Block] = [
        Text(f"Cancellation on {wording.us_date(cancellation.on)}", "heading"),
        Grid(_SUM_COLUMNS, rows, fills_width=False),
    ]
    if not in_force.complete:
        note = f"{wording.PARTIAL} Each amount {wording.left_out(in_force.referred)}."
        blocks.append(Text(note, "note", Status.REFERRED))
    return blocks


def worksheet_section(result: QuoteResult, name: str, blocks: list[Block]) -> Section:
    """`blocks`, under the policy's facts and over its notices."""
    facts = quote_blocks.facts_grid(quote_blocks.quote_facts(result))
    opening: list[Block] = [Text(name, "title"), facts]
    said = [Text(notice) for notice in notices(result, with_referred=False)]
    closing = [Text("Please note", "heading"), *said] if said else []
    foot = "A worksheet, not an endorsement or a bill"
    return quote_blocks.quote_section(result, name, [*opening, *blocks, *closing], foot)


def term_document(account: Account, legend: str = "") -> Document:
    result, blocks = account.inception, list[Block]([account_grid(account)])
    for adjustment in account.adjustments:
        blocks += change_blocks(adjustment)
    if account.refund:
        blocks += cancellation_blocks(account, account.refund)
    name = "Cancellation worksheet" if account.refund else "Mid-term change worksheet"
    section = worksheet_section(result, name, blocks)
    return Document(f"{quote_blocks.insured_name(result)}: {name.lower()}", [section], legend)
