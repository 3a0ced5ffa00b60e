"""What changed in a manual between two dates or editions: each cell, old beside new."""

from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from app.documents.blocks import Block, Cell, Column, Document, Grid, Row, Text, row_of
from app.documents.manual_book import (
    PageKey,
    edition_page,
    every_key,
    manual_section,
    page_title,
)
from app.documents.manual_page import STAND_IN, ManualPage, Rates, figures_from
from app.documents.rule_page import statement_text
from app.system.errors import InputError
from app.words.wording import us_date
from engine.lines.notices import counted
from engine.manuals.table import LOST, REFER_TO_COMPANY
from engine.progress import Progress, tracked, unwatched
from engine.rules.edition import Edition
from engine.rules.rule_book import rule_book

_NONE = Cell("none")
_MOST_COLUMNS = 8  # a wider table shows only those with a change
Name = tuple[str, ...]


def edition_name(edition: Edition) -> str:
    return edition.manual.id + (f" on {us_date(edition.day)}" if edition.day else "")


def check_order(old: Edition, new: Edition) -> None:
    if old.manual.id == new.manual.id and old.day and new.day and old.day > new.day:
        raise InputError(
            f"The date to compare from, {us_date(old.day)}, is after the date to compare to, "
            f"{us_date(new.day)}"
        )


def _pages(edition: Edition, multiplier: Rates) -> dict[PageKey, ManualPage]:
    keys = (key for key in every_key(edition) if not key.rule)
    return {key: edition_page(edition, key, multiplier, "screen") for key in keys}


def _counterpart(new: Edition, key: PageKey, old: Edition, keys: set[PageKey]) -> PageKey | None:
    """The other plan has the same table under another number, with the same title."""
    if key in keys:
        return key
    table = new.manual.table(key.table)
    for other in keys if table else ():
        twin = old.manual.table(other.table)
        is_free = other.table not in new.manual.sources
        if table and twin and is_free and twin.layout.title == table.layout.title:
            return other
    return None


def _cells(grid: Grid) -> dict[Name, dict[Column, Cell]]:
    """By the row's labels, and the column."""
    found = {}
    for row in grid.rows:
        if row.kind == "body":
            name = tuple(cell.text for cell in row.cells[: grid.labels] if cell.text != "All")
            pairs = list(zip(grid.columns, row.cells, strict=True))[grid.labels :]
            found[name] = {
                column: Cell(REFER_TO_COMPANY) if cell.text == LOST else cell
                for column, cell in pairs
                if cell.text
            }
    return found


def _compared(old: Cell, new: Cell) -> Cell:
    """A change has a tone that is not muted."""
    are_figures = old.amount is not None and new.amount is not None
    if old.amount == new.amount if are_figures else old.text == new.text:
        return Cell("" if new is _NONE else new.text, "muted")
    return Cell(f"{old.text} → {new.text}", "accent")


def _in_order(old: Iterable[Name], new: Iterable[Name]) -> list[Name]:
    """A row that is gone keeps its place, after the one that it followed."""
    following: dict[Name | None, list[Name]] = {name: [name] for name in new}
    first: list[Name] = []
    run = first
    for name in old:
        if name in following:
            run = following[name]
        else:
            run.append(name)
    return [*first, *(name for run in following.values() for name in run)]


def _is_recast(old: Grid, new: Grid) -> bool:
    """With no column in common, no cell has an old figure to set beside its new one."""
    return bool(old.rows) and set(old.columns[old.labels :]).isdisjoint(new.columns[new.labels :])


def changed_grid(old: Grid, new: Grid) -> tuple[Grid, int]:
    """The rows that have a change, and the number of changed cells."""
    before, after = _cells(old), _cells(new)
    columns = list(dict.fromkeys([*new.columns[new.labels :], *old.columns[old.labels :]]))
    rows = {}
    for name in _in_order(before, after):
        was, now = before.get(name, {}), after.get(name, {})
        cells = {x: _compared(was.get(x, _NONE), now.get(x, _NONE)) for x in columns}
        if any(cell.tone != "muted" for cell in cells.values()):
            rows[name] = cells
    changes = [x for cells in rows.values() for x, cell in cells.items() if cell.tone != "muted"]
    if len(columns) > _MOST_COLUMNS:
        columns = list(filter(set(changes).__contains__, columns))
    label = Column(", ".join(column.title for column in new.columns[: new.labels]))
    shown = [Row([Cell(", ".join(name)), *map(x.__getitem__, columns)]) for name, x in rows.items()]
    caption = new.caption.removesuffix(f" {STAND_IN}")
    return Grid([label, *columns], shown, caption, fills_width=False), len(changes)


def _stands_in(key: PageKey, page: ManualPage) -> bool:
    return not key.own and page.grid.caption.endswith(STAND_IN)


def _rule_changes(old: Edition, new: Edition) -> Iterator[Grid]:
    """Paragraphs are compared as they are kept, since each plan numbers the rules its own way."""
    rows = []
    before, after = rule_book(old.manual), rule_book(new.manual)
    for word, book, other in (("Withdrawn", before, after), ("New", after, before)):
        kept = {said.written for rule in other.rules.values() for said in rule.says}
        for rule in book.rules.values():
            for said in rule.says:
                if said.written not in kept:
                    place = f"Rule {rule.number}: {said.on}"
                    rows.append(
                        (rule.source.key.zfill(3), place, word, statement_text(said, rule).text)
                    )
    if rows:
        ordered = [row_of(*row[1:]) for row in sorted(rows, key=lambda row: row[0])]
        columns = list(map(Column, ("Rule", "Change", "FleetRate's summary")))
        yield Grid(columns, ordered, "Rules", labels=3, entry="Rules")


def changes_document(
    old: Edition,
    new: Edition,
    multipliers: tuple[Rates, Rates] = (None, None),
    legend: str = "",
    progress: Progress = unwatched,
    keys: Sequence[PageKey] = (),
) -> Document:
    """With `keys`, of those pages only."""
    before, after = _pages(old, multipliers[0]), _pages(new, multipliers[1])
    unpaired, summary = set(before), []
    filings: list[str] = []
    grids: list[Block] = []
    for key, page in tracked(list(after.items()), progress):
        other = _counterpart(new, key, old, unpaired)
        unpaired.discard(other)
        if keys and key not in keys:
            continue
        title, was = page_title(new.manual, key), before[other] if other else None
        grid, count = changed_grid(was.grid if was else replace(page.grid, rows=[]), page.grid)
        said = [f"{counted(count, 'cell')} changed" if was else "New"] if count else []
        is_recast = bool(was and _is_recast(was.grid, page.grid))
        said = ["Has other columns, so both tables are printed"] if is_recast else said
        if other and was:
            said += [f"was Table {other.table}"] if other != key else []
            if _stands_in(key, page) != _stands_in(other, was):
                said.append("now a stand-in" if _stands_in(key, page) else "no longer a stand-in")
        if said:
            summary.append(row_of(title, "; ".join(said)))
        if count:
            filings += (*page.filings, *(was.filings if was else ()))
            clean = edition_page(new, key, multipliers[1], "clean")
            is_whole = is_recast or not was
            shown = clean.grid if is_whole else replace(grid, caption=clean.grid.caption)
            notes = [note for note in clean.notes if is_whole or note.startswith(STAND_IN)]
            grids.append(replace(shown, entry=title, notes=notes))
            if other and is_recast:
                gone_page = edition_page(old, other, multipliers[0], "clean")
                caption = f"Before: {gone_page.grid.caption}"
                grids.append(replace(gone_page.grid, caption=caption, notes=gone_page.notes))
    gone = (key for key in before if key in unpaired and not keys)
    summary += [row_of(page_title(old.manual, key), "Withdrawn") for key in gone]
    rules = [] if keys else list(_rule_changes(old, new))

    span = f"From {edition_name(old)} to {edition_name(new)}."
    blocks: list[Block] = [Text("What changed", "title")]
    if summary or rules:
        how = "A changed cell shows the old figure, an arrow and the new one. Rows with no change"
        blocks.append(Text(f"{span} {how} are left out."))
        blocks += [Grid([Column("Page"), Column("Change")], summary, labels=2)] if summary else []
    else:
        blocks.append(Text(f"{span} Nothing changed."))
    foot = figures_from(filings) if filings else span.rstrip(".")
    section = manual_section(new, [*blocks, *grids, *rules], "What changed", foot)
    return Document(f"{new.manual.id}: what changed", [section], legend)
