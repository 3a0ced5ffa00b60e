"""Scenarios beside the base quote, and why each differs. The screen and the printer share these."""

from collections.abc import Sequence
from itertools import accumulate

from app.documents.blocks import Bar, Cell, Chart, Column, Grid, Row, row_of
from app.documents.difference_cells import (
    LIKE_WITH_LIKE,
    amount_cell,
    change_cell,
    percent_cell,
    unmatched_lines,
)
from app.documents.quote_blocks import line_cell, subtotal_cell, total_cell
from app.words import wording
from app.words.field_names import change_name
from app.words.unmoved_wording import changes_note
from engine.lines.result import ExtraResult, Line, QuoteResult, Status, Subtotal, VehicleResult
from engine.progress import Progress, unwatched
from engine.quotes.coverage import Coverage
from engine.what_ifs.comparison import Comparison, Pairing, Step, extras_by_key, paired_steps
from engine.what_ifs.difference import Difference
from engine.working.expression import Gap

BASE = "Quote"
COLUMNS_A_SCENARIO = 3
_ABSENT = Cell("–", "muted")
_NOT_IN_IT = [_ABSENT, Cell(), Cell()]


def letter(at: int) -> str:
    """A scenario's short name: A, B … Z, AA."""
    return (letter(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


def vehicle_name(found: VehicleResult) -> str:
    return " · ".join(filter(None, (f"Unit {found.vehicle.id}", found.vehicle.description)))


def _amount(subtotal: Subtotal | None) -> Cell:
    return subtotal_cell(subtotal) if subtotal else _ABSENT


def _scenario_cells(amount: Cell, difference: Difference) -> list[Cell]:
    return [amount, change_cell(difference), percent_cell(difference)]


def _vehicle_rows(base: QuoteResult, comparisons: Sequence[Comparison]) -> list[Row]:
    def cells(comparison: Comparison, origin: int) -> list[Cell]:
        return vehicle_cells(comparison, origin)[1:]

    rows = []
    for origin, found in enumerate(base.vehicles):
        scenarios = [cell for each in comparisons for cell in cells(each, origin)]
        rows.append(Row([Cell(vehicle_name(found)), _amount(found.subtotal), *scenarios]))
    for adding in comparisons:
        for origin, found in adding.vehicles.items():
            if origin >= len(base.vehicles):
                own = cells(adding, origin)
                scenarios = [
                    c for each in comparisons for c in (own if each is adding else _NOT_IN_IT)
                ]
                rows.append(Row([Cell(f"{vehicle_name(found)} (added)"), _ABSENT, *scenarios]))
    return rows


def _extra_rows(base: QuoteResult, comparisons: Sequence[Pairing]) -> list[Row]:
    def amount(found: ExtraResult | None) -> Cell:
        return line_cell(found.line if found else None)

    own, rows = extras_by_key(base.extras), []
    others = (extras_by_key(each.result.extras) for each in comparisons)
    for key, found in {k: x for extras in (own, *others) for k, x in extras.items()}.items():
        cells = [Cell(found.name), amount(own.get(key))]
        for each in comparisons:
            pair = each.extras.get(key)
            cells += _scenario_cells(amount(pair[1]), each.of_extra(key)) if pair else _NOT_IN_IT
        rows.append(Row(cells))
    return rows


def coverage_rows(base: QuoteResult, comparisons: Sequence[Pairing]) -> list[Row]:
    """The total, each coverage and each additional coverage."""
    total = [Cell("Total"), total_cell(base)]
    for each in comparisons:
        total += _scenario_cells(total_cell(each.result), each.overall)
    rows = [Row(total, "strong"), row_of("By coverage", kind="group")]
    for coverage in Coverage:
        if any(coverage in r.by_coverage for r in (base, *(each.result for each in comparisons))):
            cells = [Cell(coverage.label), _amount(base.by_coverage.get(coverage))]
            for each in comparisons:
                amount = _amount(each.result.by_coverage.get(coverage))
                cells += _scenario_cells(amount, each.by_coverage[coverage])
            rows.append(Row(cells))
    return rows + _extra_rows(base, comparisons)


def vehicle_cells(pairing: Pairing, origin: int) -> list[Cell]:
    """One vehicle's two premiums and the change."""
    sides = (pairing.base_vehicle(origin), pairing.vehicles.get(origin))
    before, after = (_amount(found.subtotal if found else None) for found in sides)
    return [before, *_scenario_cells(after, pairing.by_vehicle[origin])]


def scenario_grid(base: QuoteResult, comparisons: Sequence[Comparison]) -> Grid:
    columns = [Column(), Column(base.basis.capitalize(), True, BASE)]
    for at, each in enumerate(comparisons):
        titles = (each.result.basis.capitalize(), "Change", "%")
        columns += [
            Column(title, True, f"{letter(at)}. {each.scenario.name[:60]}") for title in titles
        ]
    rows = coverage_rows(base, comparisons)
    if vehicles := _vehicle_rows(base, comparisons):
        rows += [row_of("By vehicle", kind="group"), *vehicles]
    return Grid(columns, rows, "Scenarios", labels=2, split_by=COLUMNS_A_SCENARIO)


def scenario_notes(base: QuoteResult, comparisons: Sequence[Comparison]) -> list[str]:
    notes = []
    for at, each in enumerate(comparisons):
        changes = "; ".join(change_name(change, base.quote) for change in each.scenario.changes)
        gaps = f" It {unmatched_lines(each.overall)}." if each.overall.unmatched else ""
        unmoved = changes_note(base.quote, each.scenario.changes)
        notes.append(f"{letter(at)}. {changes or 'No change'}.{gaps} {unmoved}".rstrip())
    is_partial = not base.complete or any(not each.result.complete for each in comparisons)
    return [*notes, LIKE_WITH_LIKE] if is_partial else notes


def waterfall(comparison: Comparison, progress: Progress = unwatched) -> Chart:
    """From the quote's total to the scenario's. Referred lines get bars of their own."""
    quote = comparison.base.quote
    steps = [(change_name(b.change, quote), b.amount) for b in comparison.waterfall(progress)]
    caption = f"Why it changed: {comparison.scenario.name[:100]}"
    return Chart(caption, waterfall_bars(comparison, steps, BASE, "Scenario"))


def waterfall_bars(
    pairing: Pairing, amounts: Sequence[tuple[str, int]], first: str, last: str
) -> list[Bar]:
    base, overall = pairing.base, pairing.overall
    steps = [(name, amount, "") for name, amount in amounts]
    if overall.lost:
        steps.append(("Now referred: not a saving", -overall.lost, Status.REFERRED))
    if overall.gained:
        was = "on the quote" if first == BASE else "before"
        steps.append((f"Referred {was}: not a rise", overall.gained, Status.REFERRED))
    levels = list(accumulate((amount for _, amount, _ in steps), initial=base.total))
    top = max(*levels, 1)
    bars = [Bar(first, total_cell(base), 0, base.total / top, "accent")]
    for (name, amount, tone), level in zip(steps, levels, strict=False):
        cell = amount_cell(amount)
        cell = Cell(cell.text, tone or cell.tone, amount=amount)
        bars.append(Bar(name, cell, level / top, (level + amount) / top, cell.tone))
    end = pairing.result
    return [*bars, Bar(last, total_cell(end), 0, end.total / top, "accent")]


def _step_cells(step: Step | None, differs: bool) -> list[Cell]:
    if step is None:
        return [_ABSENT, Cell()]
    if isinstance(step, Gap):
        return [
            Cell("?", Status.REFERRED, source=step.citation),
            Cell(step.reason, Status.REFERRED),
        ]
    source = " · ".join(filter(None, wording.source_and_place(step)))
    figure = Cell(f"{step.value:,f}", "rise" if differs else "", source=step.citation)
    return [figure, Cell(source, "muted")]


def side_by_side(first: Line | None, second: Line | None, name: str, base: str = BASE) -> Grid:
    rows = []
    for old, new in paired_steps(first, second):
        differs = old is None or new is None or old.value != new.value
        label = Cell(next(step.name for step in (old, new) if step), mark="≠" if differs else "")
        cells = [label, *_step_cells(old, differs), *_step_cells(new, differs)]
        rows.append(Row(cells, "strong" if differs else "body"))
    amounts = [line_cell(line) for line in (first, second)]
    rows.append(Row([Cell("Premium"), amounts[0], Cell(), amounts[1], Cell()], "total"))
    columns = [Column(base, True), Column("Source"), Column(name, True), Column("Source")]
    return Grid([Column("Step"), *columns], rows)
