"""Copies the schedule's cells, and pastes over them: by place, by headings or by unit."""

from PySide6.QtWidgets import QApplication

from app.losses.runs import has_claims
from app.schedule import pasting
from app.schedule.headings import is_schedule
from app.schedule.pasting import Block
from app.sheets import Sheet
from app.system.errors import InputError
from engine.lines.notices import counted
from ui.importing.commands import import_clipboard
from ui.open_quote.document import Document
from ui.parts.dialogs import warn
from ui.parts.entries import entries_settled
from ui.quote.schedule_columns import every_column
from ui.quote.schedule_table import ScheduleTable

_MOST_NAMED = 12


def copy_cells(document: Document, table: ScheduleTable, with_headings: bool = False) -> None:
    cells, (lines, ats) = table.schedule, table.extent()
    columns, rows = [cells.columns[at] for at in ats], cells.rows
    block = [[cells.text(rows[line], c) for c in columns] for line in lines if line < len(rows)]
    if block:
        headings = [[column.label for column in columns]] * with_headings
        QApplication.clipboard().setText(pasting.block_text(headings + block))
        document.remarked.emit(f"Copied {counted(len(block) * len(columns), 'cell')}.")


def paste_cells(document: Document, table: ScheduleTable) -> None:
    """A whole schedule, a loss run or a file goes to the import's preview."""
    is_in_table = table.isVisible() and table.window().focusWidget() is table
    if not table.may_move():
        return
    copied = QApplication.clipboard().mimeData()
    is_file = bool(copied) and any(url.isLocalFile() for url in copied.urls()[:1])
    try:
        block = [] if is_file else pasting.block_of(QApplication.clipboard().text())
    except InputError as error:
        warn(table.window(), f"Nothing was pasted.\n\n{error}")
        return
    is_run = bool(block[1:]) and has_claims(Sheet("", block))
    is_pasted = (
        block
        and document.quote.vehicles
        and not is_run
        and _pasted(document, table, block, is_in_table)
    )
    if not is_pasted and entries_settled(table):
        import_clipboard(table, document)


def _pasted(document: Document, table: ScheduleTable, block: Block, is_in_table: bool) -> bool:
    own = {column.label: column.name for column in every_column(document.result)}
    named = pasting.headings_of(block[0], own) if block[1:] else None
    if named is None:
        return is_in_table and _by_place(document, table, block)
    names = [name if name in own.values() else "" for name in named]
    foreign = [
        title for title, name in zip(block[0], names, strict=True) if not name and title not in own
    ]
    note = f"Not pasted: {', '.join(filter(None, foreign))[:200]}." if any(foreign) else ""
    cells = table.schedule
    update = pasting.update_by_key(names, block[1:], document.quote.vehicles, cells.rows)
    if is_schedule(named) and (update is None or update.strays or note):
        return False
    if twice := next((name for name in names if name and names.count(name) > 1), None):
        titles = " and ".join(t for t, name in zip(block[0], names, strict=True) if name == twice)
        warn(table.window(), f"Nothing was pasted. The columns {titles} hold the same thing.")
        return True
    if update is None:
        return is_in_table and _downward(document, table, names, block[1:], note)
    _enter(document, table, update.texts, note)
    if update.strays:
        listed = ", ".join(each[:20] for each in update.strays[:_MOST_NAMED])
        more = " and more" if update.strays[_MOST_NAMED:] else ""
        left = f"Left out: {counted(len(update.strays), 'row')}, for {listed}{more}."
        warn(table.window(), f"{left}\n\nEach must be one vehicle in sight, and be listed once.")
    return True


def _by_place(document: Document, table: ScheduleTable, block: Block) -> bool:
    """A selection that holds the block a whole number of times is filled with it."""
    cells, (lines, ats) = table.schedule, table.extent()
    height, width = len(block), len(block[0])
    landing = [column.name for column in cells.columns[ats[0] : ats[0] + width]]
    if pasting.is_for_import(block, landing):
        return False
    if (height, width) == (1, 1) and (selected := table.editing.selected()):
        texts = {row: dict.fromkeys(names, block[0][0]) for row, names in selected.items()}
        _enter(document, table, texts, "")
    elif len(table.ranges()) > 1:
        warn(table.window(), "Nothing was pasted. Select one cell, or one block of cells.")
    elif not any(landing):
        document.remarked.emit("Nothing was pasted: those cells are worked out.")
    else:
        times = 1 if len(lines) % height or lines[-1] >= len(cells.rows) else len(lines) // height
        spare = width - sum(map(bool, landing))
        note = f"Left out: {counted(spare, 'column')} with no input cell." if spare else ""
        _downward(document, table, landing, block * times, note)
    return True


def _downward(
    document: Document, table: ScheduleTable, names: list[str], block: Block, note: str
) -> bool:
    cells, first = table.schedule, table.extent()[0][0]
    room = len(cells.rows) - first
    if pasting.ends_in_total(names, block):
        block = block[: max(at for at, row in enumerate(block) if any(row))]
        note = f"The last row is a total, and is left out. {note}".strip()
    if table.sight and room and any(map(any, block[room:])):
        counts = f"{counted(len(block), 'row')}, and the filter shows {room:,} from here down"
        warn(table.window(), f"Nothing was pasted. The clipboard has {counts}.")
        return True
    texts = {
        cells.row_at(line): {name: text for name, text in zip(names, row, strict=False) if name}
        for line, row in enumerate(block, start=first)
    }
    _enter(document, table, texts, note)
    return True


def _enter(
    document: Document, table: ScheduleTable, texts: dict[int, dict[str, str]], note: str
) -> None:
    if not table.editing.enter("paste", texts, "Pasted", note):
        document.remarked.emit(f"The paste changed nothing. {note}".strip())
