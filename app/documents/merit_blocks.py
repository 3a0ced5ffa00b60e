"""The working of the experience and schedule factors. None of it is for the broker."""

from collections.abc import Iterator
from decimal import Decimal

from app.documents.blocks import Block, Cell, Column, Grid, Row, Text, row_of
from app.documents.loss_blocks import amount_cell, every_loss, loss_summary, year_name
from app.words import wording
from app.words.merit_names import allowance_name, effect_name, signed_percent
from engine.lines.result import QuoteResult, Status
from engine.merits.experience import actual_ratio
from engine.merits.schedule import allowance_of, total_percent
from engine.premiums.refactoring import effect_of
from engine.quotes.merits import LIABILITY, SIDES
from engine.working.expression import Figure, ratio
from engine.working.modifications import Band, ExperienceWorking, Modification

_COLUMNS = (Column("Step"), Column("Figure", True), Column("Source"))
_BASES = {
    True: "The vehicles' annual loss cost at $100,000, with no deductible",
    False: "The vehicles' annual collision and other-than-collision loss cost",
}
_CAPPING = {
    True: "Each: indemnity to $100,000, plus expense, to the maximum",
    False: "Each: indemnity, to the maximum",
}


def _cited(figure: Figure, name: str = "", unit: str = "") -> Row:
    tone = Status.INDICATIVE if figure.indicative else ""
    source = " · ".join(filter(None, wording.source_and_place(figure)))
    shown = Cell(f"{unit}{figure.value:,f}", tone, source=figure.citation)
    return Row([Cell(name or figure.name), shown, Cell(source)])


def _dollars(name: str, amount: Decimal, how: str, kind: bool = False) -> Row:
    return Row([Cell(name), amount_cell(amount), Cell(how)], "strong" if kind else "body")


def _detrending(side: str, working: ExperienceWorking) -> Iterator[Row]:
    base, is_entered = working.base, working.base.name.startswith("Entered")
    yield _dollars(base.name, base.value, "The quote" if is_entered else _BASES[side == LIABILITY])
    for year in working.years:
        yield _cited(year.detrend, f"Detrend, {year_name(year.start, year.end)}")
    sums = " + ".join(amount_cell(year.subject).text for year in working.years)
    yield _dollars("Subject loss cost", working.subject, f"Base × each detrend: {sums}", True)


def _weighing(side: str, working: ExperienceWorking, band: Band) -> Iterator[Row]:
    def by_year(name: str) -> str:
        return " + ".join(amount_cell(getattr(year, name)).text for year in working.years)

    yield _cited(band.most_single_loss, unit="$")
    yield row_of("Capping", "", _CAPPING[side == LIABILITY])
    yield _dollars("Limited losses", working.limited, f"By year: {by_year('limited')}", True)
    yield _cited(band.expected, "Expected ratio (E)")
    for year in working.years:
        yield _cited(year.unreported_share, f"Unreported, {year_name(year.start, year.end)}")
    how = f"Subject × E × each share: {by_year('unreported')}"
    yield _dollars("Unreported losses", working.unreported, how, True)
    actual = ratio(*actual_ratio(working).as_integer_ratio())
    yield row_of("Actual ratio (A)", f"{actual:,.4f}", "(Limited + unreported) ÷ subject loss cost")
    yield _cited(band.credibility, "Credibility (Z)")


def _outcome(found: Modification) -> list[Text]:
    """Why it has no factor, or what makes that indicative."""
    said = [
        Text(f"Referred. {gap.reason} {gap.remedy}", tone=Status.REFERRED) for gap in found.gaps
    ]
    if found.figure and found.figure.indicative:
        said.append(Text(" ".join(found.figure.notes), tone=Status.INDICATIVE))
    return [*said, Text(found.remark)] if found.remark else said


def _factor_row(figure: Figure, how: str) -> Row:
    return row_of("Factor", f"{figure.value:f}", how, kind="total")


def experience_blocks(result: QuoteResult) -> list[Block]:
    blocks: list[Block] = []
    for found in result.policy.modifications.experience:
        working, caption = found.working, f"Experience rating: {SIDES[found.side].lower()}"
        rows = list(_detrending(found.side, working)) if working and working.subject else []
        rows += _weighing(found.side, working, working.band) if working and working.band else []
        if found.figure:
            how = "1 + Z × (A − E) ÷ E, to three places" if working else "The expiring policy's"
            rows.append(_factor_row(found.figure, how))
        blocks += [Grid(_COLUMNS, rows, caption) if rows else Text(caption, "heading")]
        blocks += _outcome(found)
    if any(found.working for found in result.policy.modifications.experience):
        rounded = "Amounts are shown to the dollar. Nothing but the factor is rounded."
        blocks.append(Text(rounded, "note", "muted"))
    return blocks


def schedule_blocks(result: QuoteResult) -> list[Block]:
    blocks: list[Block] = []
    for found in result.policy.modifications.schedule:
        items, allowed = result.quote.schedule, found.allowances
        rows = [
            row_of(
                item.category,
                allowance_name(allowance_of(item.category, allowed)),
                signed_percent(item.percent),
                item.reason,
            )
            for item in items
            if item.applies_to == found.side
        ]
        total = signed_percent(total_percent(items, found.side))
        cap, outcome = allowance_name(allowed[-1] if allowed else None), ""
        if found.figure:
            outcome = (
                f"Factor {found.figure.value:f}: {effect_name(effect_of(result, found.figure))}"
            )
        rows.append(row_of("Total, and the cap", cap, total, outcome, kind="total"))
        columns = [Column("Category"), Column("Range", True), Column("Percent", True)]
        caption = f"Schedule rating: {SIDES[found.side].lower()}"
        blocks += [Grid([*columns, Column("Reason")], rows, caption), *_outcome(found)]
    return blocks


def merit_blocks(result: QuoteResult) -> list[Block]:
    """The whole record. Empty for a quote that has neither."""
    experience = [*loss_summary(result), *experience_blocks(result), *every_loss(result)]
    return [*experience, *schedule_blocks(result)]
