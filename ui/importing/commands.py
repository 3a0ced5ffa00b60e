"""Imports a schedule from a file or the clipboard, and exports one."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from app.editing.own_coverage_edits import follow_where_equal
from app.schedule.edits import import_vehicles
from app.schedule.layout import find_layout, remember_layout
from app.schedule.reader import read_layout
from app.schedule.reading import Reading
from app.sheets import Sheet, read_sheets, sheet_of_text
from app.system.errors import FileError, InputError
from app.words.values import MOST_VEHICLES
from engine.lines.notices import counted
from engine.premiums.judgments import stamped
from engine.premiums.rating import rate_like
from engine.progress import Progress
from ui.importing.dialog import ImportDialog
from ui.open_quote.document import Document
from ui.output.exporting import export
from ui.parts.dialogs import ask_open_path, warn
from ui.parts.progress import run_with_progress

_CLIPBOARD = "The clipboard"
_SPARE_ROWS = 1_000  # for titles and totals


def import_file(schedule: QWidget, document: Document, path: Path | None = None) -> None:
    if chosen := path or ask_open_path(schedule.window(), "schedule", "Import a schedule"):
        _import(schedule, document, chosen.name, lambda: read_sheets(chosen))


def import_clipboard(schedule: QWidget, document: Document) -> None:
    """Rows that were copied in a spreadsheet, or a file that was copied in a folder."""
    copied, text = QApplication.clipboard().mimeData(), QApplication.clipboard().text()
    if copied and copied.hasUrls() and copied.urls()[0].isLocalFile():
        import_file(schedule, document, Path(copied.urls()[0].toLocalFile()))
    else:
        _import(schedule, document, _CLIPBOARD, lambda: [sheet_of_text(text, _CLIPBOARD)])


def _import(
    schedule: QWidget, document: Document, name: str, load: Callable[[], list[Sheet]]
) -> None:
    window, quote = schedule.window(), document.quote

    def read(progress: Progress) -> tuple[list[Sheet], Reading]:
        sheets = load()
        layout = find_layout(sheets, name)
        if sum(map(any, layout.sheet.rows)) > MOST_VEHICLES + _SPARE_ROWS:
            advice = "`fleetrate rate --schedule` rates a larger book"
            raise FileError(name, f"has more than a quote's {MOST_VEHICLES:,} vehicles; {advice}")
        return sheets, read_layout(layout, quote, progress=progress)

    try:
        found = run_with_progress(window, "Reading the schedule…", read)
    except InputError as error:
        warn(window, f"Nothing was imported.\n\n{error}")
        return
    if found:
        dialog = ImportDialog(window, name, quote, *found)
        dialog.accepted.connect(lambda: _apply(schedule, document, dialog))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()


def _apply(schedule: QWidget, document: Document, dialog: ImportDialog) -> None:
    reading, previous = dialog.reading, document.now
    draft = import_vehicles(document.history.draft, reading, dialog.is_replacing)
    end = len(draft.quote.vehicles)
    draft = follow_where_equal(draft, range(end - len(reading.vehicles), end))
    imported = counted(len(reading.vehicles), "vehicle")
    result = run_with_progress(
        schedule.window(),
        f"Rating {imported}…",
        lambda progress: rate_like(previous, draft.quote, progress),
    )
    if result is None:
        document.remarked.emit("The import was cancelled.")
        return
    if dialog.is_remapped:
        remember_layout(reading.layout)
    document.remarked.emit(f"Imported {imported}. Undo is in the Edit menu.")
    document.edit_rated(f"import of {imported}", draft, result)
    schedule.setFocus()


def export_schedule(parent: QWidget, document: Document, kind: str, is_template: bool) -> None:
    from app.schedule.export import schedule_bytes, template_bytes

    vehicles = stamped(document.quote, document.now.policy.library).vehicles

    def make(progress: Progress) -> bytes:
        return schedule_bytes(vehicles, kind, progress) if has_vehicles else template_bytes(kind)

    has_vehicles = bool(vehicles) and not is_template
    name = f"{document.name} schedule" if has_vehicles else "Vehicle schedule"
    if path := export(parent.window(), name, kind, make):
        document.remarked.emit(f"Saved {path}")
