"""What the open quote still needs of the company's tables, and how far the draft has got."""

from msgspec import Struct

from app.company.table_files import table_ids, table_or_blank
from app.documents.blocks import Cell, Column, Grid, Row
from engine.lines.by_state import is_several, state_names, state_result
from engine.lines.notices import counted
from engine.lines.result import QuoteResult, Status
from engine.manuals.library import Library
from engine.manuals.manual import Manual
from engine.manuals.table import LOST, Table, holds_loss_costs
from engine.premiums.rating import rate_quote
from engine.set_up.needs import Need, Needs, cell_at, needs_of
from engine.working.expression import Place, spelled_key

_TITLES = ("Table", "Row", "Column", "Status", "Holds")
FIGURE_COLUMN = len(_TITLES)


class Unfinished(Struct, frozen=True):
    needs: Needs  # on the draft
    listed: tuple[Need, ...]  # those too that the draft has met, so that no row moves
    factor_tables: tuple[str, ...]  # with stand-in or inferred factors that the quote reads
    subject: str = "This quote"

    @property
    def outline(self) -> str:
        if self.needs.cells:
            return (
                f"{self.subject} needs {counted(len(self.needs.cells), 'figure')} from the company"
            )
        if self.listed:
            return f"The draft has every figure that {self.subject.replace('This', 'this')} needs"
        if self.needs.others:
            return f"{self.subject} needs no figure from a table"
        return f"{self.subject} is fully rated"


def unfinished(now: QuoteResult, draft: Library, manual_id: str | None = None) -> Unfinished:
    """`now` is the quote on the published rates. It is for one manual, by default the quote's."""
    if now.policy.strict:
        now = rate_quote(now.quote, library=now.policy.library)
    later = now if draft is now.policy.library else rate_quote(now.quote, library=draft)
    subject = (
        state_names(now.policy)[manual_id or now.quote.manual] if is_several(now) else "This quote"
    )
    now, later = state_result(now, manual_id), state_result(later, manual_id)
    before, after = (needs_of(each.lines, each.policy.manual) for each in (now, later))
    manual = later.policy.manual
    known = table_ids(manual)
    every = (need for need in (*before.cells, *after.cells) if need.place.table in known)
    listed = {_identity(manual, need.place): need for need in every}
    stand_ins = (need.place.table for need in after.cells if need.want != "Missing")
    factors = dict.fromkeys(each for each in stand_ins if not holds_loss_costs(each))
    return Unfinished(after, tuple(listed.values()), tuple(factors), subject)


def _identity(manual: Manual, place: Place) -> tuple[object, ...]:
    """The same before and after the draft gives the table its row."""
    table = table_or_blank(manual, place.table)
    row, column = cell_at(table, place)
    return (
        place.table,
        place.row if row is None else table.row_keys[row],
        place.column if column is None else table.columns[column],
    )


def finishing_grid(left: Unfinished, manual: Manual) -> Grid:
    wanting = set(left.needs.cells)
    tables = {name: table_or_blank(manual, name) for name in {n.place.table for n in left.listed}}
    rows = [_row(need, tables[need.place.table], need in wanting) for need in left.listed]
    columns = [*map(Column, _TITLES), Column("Your figure", True)]
    return Grid(columns, rows, labels=_TITLES.index("Holds"))


def _row(need: Need, table: Table, is_wanting: bool) -> Row:
    row, column = cell_at(table, need.place)
    figure = "" if row is None or column is None else table.rows[row].cells[column]
    tone = Status.REFERRED if need.want == "Missing" else Status.INDICATIVE
    return Row(
        [
            Cell(need.place.table),
            Cell(need.place.row_name if row is None else table.row_name(row)),
            Cell(spelled_key(need.place.column or "")),
            Cell(need.want, tone) if is_wanting else Cell("In the draft"),
            Cell(table.layout.title, "muted"),
            Cell("" if figure == LOST else figure, tone if is_wanting else ""),
        ]
    )
