"""The parts that the proposal, the worksheet and the workbook share."""

from collections import defaultdict
from collections.abc import Sequence

from app.documents.blocks import Block, Cell, Column, Grid, Row, Section, Text, row_of
from app.words import wording
from engine.lines.by_state import (
    astray,
    garaged_results,
    is_several,
    state_names,
    subtotal_of,
)
from engine.lines.notices import named_few, notices, plural
from engine.lines.result import Line, QuoteResult, Status, Subtotal
from engine.plans.policy import a_year_after
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Quote

NOT_A_BINDER = "A quotation, not a binder or a policy"


def insured_name(result: QuoteResult) -> str:
    return result.quote.insured.strip() or "Unnamed insured"


def term_words(quote: Quote) -> str:
    if quote.effective is None:
        return ""
    end = quote.expiration or a_year_after(quote.effective)
    return f"{wording.us_date(quote.effective)} to {wording.us_date(end)}"


def quote_facts(result: QuoteResult) -> list[tuple[str, str]]:
    quote, manual, (home, *others) = result.quote, result.policy.manual, result.policy.each
    return [
        ("Insured", insured_name(result)),
        ("Term", term_words(quote) or "Not set"),
        (
            "Manual",
            f"{manual.id} ({manual.entry.title}){', strict' if result.policy.strict else ''}",
        ),
        ("Territory", home.territory or "Not set"),
        *((f"In {x.manual.entry.state}", wording.manual_and_territory(x)) for x in others),
        ("Vehicles", f"{len(quote.vehicles):,} ({wording.fleet_summary(result)})"),
        *([("Rates", rates)] if (rates := wording.rates_of(result)) else []),
        *([("Quote number", quote.account.number)] if quote.account.number else []),
    ]


def facts_grid(facts: list[tuple[str, str]]) -> Grid:
    rows = [Row([Cell(name, "muted"), Cell(value)]) for name, value in facts]
    return Grid([Column(), Column()], rows, fills_width=False)


def subtotal_cell(subtotal: Subtotal) -> Cell:
    if not subtotal.referred:
        return Cell(wording.dollars(subtotal.premium), amount=subtotal.premium)
    if not subtotal.priced:
        return Cell(wording.REFERRED, Status.REFERRED)
    text = wording.dollars(subtotal.premium)
    return Cell(text, Status.REFERRED, wording.PARTIAL, amount=subtotal.premium)


def line_cell(line: Line | None) -> Cell:
    if line and line.is_included:
        return Cell(wording.INCLUDED, amount=0)
    return subtotal_cell(Subtotal.of([line.premium])) if line else Cell("–", "muted")


def total_cell(result: QuoteResult) -> Cell:
    return subtotal_cell(result.subtotal)


def _terms(result: QuoteResult, coverage: Coverage) -> str:
    """The usual terms, then the units that have others."""
    units = defaultdict(list)
    for found in result.vehicles:
        if found.line(coverage):
            bought = result.quote.coverages_of(found.vehicle)
            units[wording.coverage_terms(coverage, bought)].append(found.vehicle.id)
    usual, *others = sorted(units, key=lambda terms: -len(units[terms]))
    differing = (f"{plural('unit', len(units[t]))} {', '.join(units[t])}: {t}" for t in others)
    return "; ".join([usual[0].upper() + usual[1:], *differing])


def coverage_summary(result: QuoteResult) -> list[Block]:
    rows = [
        Row(
            [
                Cell(coverage.label),
                Cell(_terms(result, coverage)),
                Cell(f"{subtotal.priced + subtotal.referred:,}"),
                subtotal_cell(subtotal),
            ]
        )
        for coverage, subtotal in result.by_coverage.items()
    ]
    for extra in result.extras:
        amount = line_cell(extra.line)
        rows.append(Row([Cell(extra.name), Cell(extra.terms), Cell(), amount]))
    rows.append(
        Row([Cell(wording.total_label(result)), Cell(), Cell(), total_cell(result)], "total")
    )
    columns = [Column("Coverage"), Column("Limit and deductible"), Column("Vehicles", True)]
    blocks: list[Block] = [
        Grid([*columns, Column(result.basis.capitalize(), True)], rows, "Coverages")
    ]
    if not result.complete:
        note = f"{wording.PARTIAL} The total {wording.left_out(result.referred)}, listed below."
        blocks.append(Text(note, "note", Status.REFERRED))
    return blocks


def state_summary(result: QuoteResult) -> list[Block]:
    """Nothing for a quote of one state."""
    if not is_several(result):
        return []
    names, rows = state_names(result.policy), []
    for state in garaged_results(result):
        quote, multiplier = state.quote, wording.multiplier_of(state) or "None"
        texts = (names[quote.manual], quote.manual, quote.territory or "Not set", multiplier)
        rows.append(Row([*map(Cell, texts), Cell(f"{len(state.vehicles):,}"), total_cell(state)]))
    for name, away in astray(result).items():
        figures = Cell(f"{len(away):,}"), subtotal_cell(subtotal_of(away))
        rows.append(Row([Cell(name), *[Cell()] * 3, *figures]))
    count = Cell(f"{len(result.vehicles):,}")
    total = Row(
        [Cell(wording.total_label(result)), *[Cell()] * 3, count, total_cell(result)], "total"
    )
    columns = [*map(Column, ("State", "Manual", "Territory", "Multiplier"))]
    columns += [Column("Vehicles", True), Column(result.basis.capitalize(), True)]
    return [Grid(columns, [*rows, total], "States")]


def referrals(result: QuoteResult) -> dict[tuple[str, str], list[str]]:
    """The units, by coverage and cause, so that a fleet with one gap takes one line."""
    units = defaultdict(list)
    for found in result.vehicles:
        for line in found.lines:
            if line.premium is None:
                causes = " ".join(gap.reason for gap in line.gaps)
                units[Coverage(line.coverage).label, causes].append(found.vehicle.id)
    for extra in result.extras:
        if extra.line.premium is None:
            units[extra.name, " ".join(gap.reason for gap in extra.line.gaps)] += []
    return units


def referred_lines(result: QuoteResult) -> list[Block]:
    rows = [row_of(name, named_few(ids, 60), why) for (name, why), ids in referrals(result).items()]
    columns = [Column("Coverage"), Column("Units"), Column("Why it has no premium")]
    return [Grid(columns, rows, "Referred lines")] if rows else []


def notice_blocks(result: QuoteResult) -> list[Block]:
    said = [Text(notice) for notice in notices(result)]
    return [Text("Please note", "heading"), *said] if said else []


def quote_section(result: QuoteResult, name: str, blocks: Sequence[Block], foot: str) -> Section:
    return Section(blocks, (insured_name(result), name), foot, result.warning)
