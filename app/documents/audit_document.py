"""The worksheet of a trucker who is rated on gross receipts or mileage."""

from decimal import ROUND_HALF_UP, Decimal

from app.documents import quote_blocks
from app.documents.blocks import Block, Cell, Column, Document, Grid, Row, Text, row_of
from app.documents.difference_cells import amount_cell
from app.documents.term_document import replaced_rows, worksheet_section
from app.documents.worksheet import STEP_COLUMNS, line_rows
from app.words import wording
from engine.lines.result import QuoteResult, Status, Subtotal
from engine.quotes.coverage import AUDIT_BASES, Coverage
from engine.terms.audit import CLASS_CODES, LEAST_MONTHS, LEFT_OUT_OF_RECEIPTS, AuditResult

IN_PLACE_OF = (
    "These take the place of the liability and medical payments premiums of the scheduled trucks, "
    "and are not in the quote's total. The rate is shown to four places and used unrounded."
)
_WRITTEN = (
    "The policy is written on this basis, so the advance premium is in its total. The rate is "
    "shown to four places and used unrounded."
)


def shown_rate(audit: AuditResult) -> Decimal | None:
    rate = audit.rate.value
    return None if rate is None else rate.quantize(Decimal("0.0001"), ROUND_HALF_UP)


def audit_summary(audit: AuditResult) -> Grid:
    rate = shown_rate(audit)
    unit = "$100 of gross receipts" if audit.terms.basis == "gross_receipts" else "mile"
    rows = [
        row_of("Eligible", "No" if audit.obstacles else "Yes"),
        row_of(f"Liability rate per {unit}", wording.REFERRED if rate is None else f"${rate:,}"),
    ]
    for name, lines in (("Advance premium", audit.advance), ("Audited premium", audit.earned)):
        if lines:
            total = quote_blocks.subtotal_cell(Subtotal.of([line.premium for line in lines]))
            rows.append(Row([Cell(name), total], "strong"))
            for line in lines if lines[1:] else ():
                part = f"    {Coverage(line.coverage).label}"
                rows.append(Row([Cell(part), quote_blocks.line_cell(line)]))
    rows += replaced_rows(audit.entry) if audit.entry else []
    if audit.balance is not None:
        name = "Returned after the audit" if audit.balance < 0 else "Due after the audit"
        rows.append(Row([Cell(name), amount_cell(audit.balance)], "total"))
    caption = f"{AUDIT_BASES[audit.terms.basis]} basis, class {CLASS_CODES[audit.terms.basis]}"
    return Grid([Column(), Column(is_figure=True)], rows, caption, fills_width=False)


def audit_problems(audit: AuditResult) -> list[str]:
    gaps = (gap for line in (*audit.advance, *audit.earned) for gap in line.gaps)
    return list(dict.fromkeys(f"{gap.reason} {gap.remedy}" for gap in (*audit.obstacles, *gaps)))


def audit_blocks(audit: AuditResult) -> list[Block]:
    blocks: list[Block] = [
        audit_summary(audit),
        Text(_WRITTEN if audit.terms.written else IN_PLACE_OF, "note", "muted"),
    ]
    if audit.approval:
        approved = f"Approved with under {LEAST_MONTHS} months in business: {audit.approval}"
        blocks.append(Text(approved, tone=Status.JUDGMENT))
    blocks += [Text(problem, tone=Status.REFERRED) for problem in audit_problems(audit)]
    for name, lines in (("Advance premium", audit.advance), ("Audited premium", audit.earned)):
        priced = [line for line in lines if line.premium is not None]
        rows = [row for line in priced for row in line_rows(Coverage(line.coverage).label, line)]
        blocks += [Grid(STEP_COLUMNS, rows, name)] if rows else []
    notes = (
        note
        for line in audit.advance + audit.earned
        if line.premium is not None
        for note in line.stand_ins
    )
    blocks += [Text(note, "body", Status.INDICATIVE) for note in dict.fromkeys(notes)]
    return blocks


def audit_document(result: QuoteResult, audit: AuditResult, legend: str = "") -> Document:
    name = "Premium audit worksheet"
    blocks = audit_blocks(audit)
    if audit.terms.basis == "gross_receipts":
        blocks.append(Text(LEFT_OUT_OF_RECEIPTS, "note", "muted"))
    section = worksheet_section(result, name, blocks)
    return Document(f"{quote_blocks.insured_name(result)}: {name.lower()}", [section], legend)
