"""A review's loss costs as a dated change to one of the company's manuals."""

from datetime import date, datetime

from msgspec import Struct
from msgspec.structs import replace

from app.company import current
from app.company.changes import Record
from app.company.table_entries import since
from app.company.table_warnings import lapse_warnings
from app.review.assumption_fields import described_changes
from app.review.cautions import cautions, listed
from app.review.reviewed_manual import manual_before, reviewable_manuals
from app.review.study import FILED_STATE, Study
from app.system.errors import InputError
from app.words.wording import us_date
from engine.lines.notices import counted
from engine.manuals.library import Library
from engine.review.assumptions import ReviewError
from engine.review.edition import (
    pages_of,
    refuse_free_coverage,
    revised_cells,
    territory_tables,
)
from engine.set_up.company_tables import CellEdit


class LossCostDraft(Struct, frozen=True):
    """`cells` are all that the review reaches, changed or not. `notes` are sentences."""

    manual: str
    start: date
    source: str
    cells: dict[str, dict[tuple[tuple[str, ...], str], str]]  # by table, then row and column
    notes: list[str]

    def edits(self, library: Library) -> list[CellEdit]:
        """Those that differ from what that set-up has on the date."""
        tables = territory_tables(library.manual_on(self.manual, self.start))
        return [
            CellEdit(self.manual, table.layout.id, key, column, text, self.start)
            for table in tables
            for key, row in zip(table.row_keys, table.rows, strict=True)
            for column, held in zip(table.columns, row.cells, strict=True)
            if (text := self.cells.get(table.layout.id, {}).get((key, column), held)) != held
        ]

    def outline(self, count: int) -> str:
        return f"{self.manual}: {counted(count, 'loss cost')} {self.source}, {since(self.start)}"


def target_manuals(study: Study) -> list[str]:
    """The manuals that the result may go to, the likeliest first."""
    if study.experience and study.experience.manual:
        return [study.experience.manual.id]
    return [each.id for each in reviewable_manuals() if each.entry.state == FILED_STATE]


def _notes(study: Study, draft_of: str, start: date) -> list[str]:
    manual, costs = manual_before(draft_of, start), study.review.loss_costs
    pages, notes = pages_of(manual), cautions(study)
    if study.experience and study.experience.unchanged:
        notes.append(described_changes(study)[1])
    if lacking := sorted({p.territory for p in costs} - {p.territory for p in pages}):
        notes.append(f"Territory {listed(lacking)} is left out, as {manual.id} lacks it.")
    moved = [
        p for p, cost in study.review.present.items() if pages.get(p, cost.value) != cost.value
    ]
    if moved:
        notes.append(
            f"{counted(len(moved), 'loss cost')} in {manual.id} are not those that the review "
            "starts from, so they will move by other than the selected change."
        )
    if start != (effective := study.assumptions.day("effective")):
        notes.append(f"The review's trends run to an effective date of {us_date(effective)}.")
    if start < date.today():
        notes.append(f"{us_date(start)} is past, so quotes effective since then are re-rated too.")
    return [
        *notes,
        "Auto dealers, no-fault coverages and all else that is not reviewed stay as they are.",
    ]


def loss_cost_draft(study: Study, manual_id: str = "", start: date | None = None) -> LossCostDraft:
    """By default it is for the likeliest manual, from the review's effective date."""
    start, offered = start or study.assumptions.day("effective"), target_manuals(study)
    manual = manual_before(manual_id or offered[0], start)
    if manual.id not in offered:
        raise InputError(f"This review is for {' or '.join(offered)}, and not for {manual.id}")
    try:
        refuse_free_coverage(study.review.loss_costs)
    except ReviewError as error:
        raise InputError(str(error)) from error
    cells = {
        table.layout.id: {
            (table.row_keys[row], table.columns[column]): text
            for (row, column), text in revised_cells(table, study.review.loss_costs).items()
        }
        for table in territory_tables(manual)
    }
    if not any(cells.values()):
        raise InputError(
            f"{manual.id} has none of the reviewed territories before {us_date(start)}. Name "
            "the right manual on the experience's sheet of dates and totals"
        )
    source = f"from the review of {study.experience.name if study.experience else 'a what-if'}"
    draft = LossCostDraft(manual.id, start, source, cells, _notes(study, manual.id, start))
    library = current.draft_library()
    lapses = lapse_warnings(library, draft.edits(library)) if manual.id in library.by_id else []
    return replace(draft, notes=[*lapses, *draft.notes])


def _why_nothing_changes(draft: LossCostDraft) -> str:
    day = us_date(draft.start)
    if draft.edits(current.published_library()):
        return (
            f"The unpublished draft already has these loss costs for {draft.manual} on {day}. To "
            "give them another date, discard the draft on the Company screen or with `fleetrate "
            "company discard-draft`, and draft them again"
        )
    return (
        f"{draft.manual} already has these loss costs on {day}. If the selected change is still "
        "“No change”, select another, or the indicated changes (--as-indicated)"
    )


def add_to_draft(draft: LossCostDraft) -> str:
    """Returns its line in the history. No quote is rated on it until it is published."""
    with current.drafting():
        edits = draft.edits(current.sound_library())
        if not edits:
            raise InputError(_why_nothing_changes(draft))
        current.record(draft.outline(len(edits)), *edits)
    return draft.outline(len(edits))


def library_with(draft: LossCostDraft) -> Library:
    """The published set-up and these loss costs, without the rest of the company's draft."""
    published, edits = current.published_history(), tuple(draft.edits(current.sound_library()))
    return current.library_after(
        [*published, Record(len(published) + 1, datetime.now(), "", edits)]
    )
