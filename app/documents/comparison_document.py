"""A comparison as a document, to print or to export."""

from collections.abc import Sequence

from app.documents import quote_blocks
from app.documents.blocks import Block, Chart, Document, Grid, Text
from app.documents.comparison_blocks import scenario_grid, scenario_notes, waterfall
from app.documents.difference_cells import LIKE_WITH_LIKE
from app.documents.options_table import options_table, standing_notes
from app.documents.worksheet import INTERNAL
from app.words.unmoved_wording import changes_note
from app.words.wording import dollars, left_out, total_label
from engine.lines.notices import notices
from engine.lines.result import QuoteResult, Status
from engine.progress import Progress, tracked, unwatched
from engine.what_ifs.comparison import Comparison


def _foot(results: Sequence[QuoteResult]) -> str:
    lines = (line for result in results for line in result.lines)
    is_firm = all(each.basis == "premium" and not each.policy.company.problem for each in results)
    is_firm = is_firm and not any(x.status is Status.INDICATIVE or x.stand_ins for x in lines)
    return quote_blocks.NOT_A_BINDER if is_firm else "An indication, not a binder or a policy"


def _document(
    base: QuoteResult, blocks: Sequence[Block], others: Sequence[QuoteResult], legend: str
) -> Document:
    total = (total_label(base), f"{dollars(base.total)} {left_out(base.referred)}".strip())
    # Each scenario's own count of referred lines is beside its total.
    said = (notice for result in (base, *others) for notice in notices(result, with_referred=False))
    opening: list[Block] = [
        Text("Comparison", "title"),
        quote_blocks.facts_grid([*quote_blocks.quote_facts(base), total]),
    ]
    closing = [Text(notice) for notice in dict.fromkeys(said)]
    whole: list[Block] = [
        *opening,
        *blocks,
        *([Text("Please note", "heading"), *closing] if closing else []),
    ]
    foot = _foot([base, *others])
    section = quote_blocks.quote_section(base, "Comparison", whole, f"{INTERNAL} · {foot}")
    return Document(f"{quote_blocks.insured_name(base)}: comparison", [section], legend)


def options_document(
    base: QuoteResult,
    legend: str = "",
    progress: Progress = unwatched,
    remarks: Sequence[str] = (),
) -> Document:
    """The broker's page, with each of the quote's scenarios as an option."""
    options = [Comparison(base, scenario, progress) for scenario in base.quote.scenarios]
    results = [base, *(option.result for option in options)]
    states = dict.fromkeys(manual.entry.state for manual in base.policy.manuals)
    facts = [fact for fact in quote_blocks.quote_facts(base) if fact[0] in ("Insured", "Rates")]
    blocks: list[Block] = [
        Text("Comparison of options", "title"),
        quote_blocks.facts_grid([*facts, ("State", ", ".join(states))]),
        *options_table(base, options),
        *map(Text, remarks),
        *standing_notes(results),
    ]
    section = quote_blocks.quote_section(base, "Comparison", blocks, _foot(results))
    return Document(f"{quote_blocks.insured_name(base)}: comparison", [section], legend)


def why_document(comparison: Comparison, chart: Chart, steps: Grid, legend: str = "") -> Document:
    """`steps` is one line's two worksheets."""
    unmoved = changes_note(comparison.base.quote, comparison.scenario.changes)
    blocks: list[Block] = [chart, *([Text(unmoved, "note")] if unmoved else [])]
    if not (comparison.base.complete and comparison.result.complete):
        blocks.append(Text(LIKE_WITH_LIKE, "note"))
    blocks += [steps] if steps.rows else []
    return _document(comparison.base, blocks, [comparison.result], legend)


def scenarios_document(
    base: QuoteResult, legend: str = "", progress: Progress = unwatched
) -> Document:
    """For the underwriter: by vehicle, with why each scenario differs."""
    comparisons = [Comparison(base, scenario, progress) for scenario in base.quote.scenarios]
    blocks: list[Block] = [
        scenario_grid(base, comparisons),
        *(Text(note, "note") for note in scenario_notes(base, comparisons)),
        *(waterfall(comparison, progress) for comparison in tracked(comparisons, progress)),
    ]
    return _document(base, blocks, [comparison.result for comparison in comparisons], legend)


def outcomes_document(base: QuoteResult, grid: Grid, legend: str = "", note: str = "") -> Document:
    """`note` says which vehicles the outcomes reach."""
    is_partial = any(cell.tone == Status.REFERRED for row in grid.rows for cell in row.cells)
    reach = [Text(note, tone=Status.INDICATIVE)] if note else []
    like_with_like = [Text(LIKE_WITH_LIKE, "note")] if is_partial else []
    return _document(base, [*reach, grid, *like_with_like], [], legend)
