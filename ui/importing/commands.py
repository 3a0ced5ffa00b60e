"""Imports a schedule from a file or the clipboard, and exports one."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from app.losses.runs import run_of
from app.losses.sorting import Sorted, parted, sort_files
from app.schedule.layout import find_layouts, remember_layout
from app.schedule.preview import Choices, Preview, preview_of
from app.schedule.submission import submission_of
from app.sheets import sheet_of_text
from app.system.errors import FileError, InputError
from app.words.values import MOST_VEHICLES
from engine.lines.notices import counted, named_few
from engine.premiums.judgments import stamped
from engine.premiums.rating import rate_like
from engine.progress import Progress, stretch
from ui.importing.dialog import ImportDialog
from ui.open_quote.document import Document
from ui.output.exporting import export
from ui.parts.dialogs import ask_open_paths, warn
from ui.parts.progress import run_with_progress

_CLIPBOARD = "The clipboard"
_SPARE_ROWS = 1_000  # for titles and totals


def import_file(schedule: QWidget, document: Document, path: Path | None = None) -> None:
    import_files(schedule, document, [path] if path else [])


def import_files(schedule: QWidget, document: Document, paths: Sequence[Path] = ()) -> None:
    """Schedules make one preview, and loss runs another. With none, the user is asked for them."""
    if chosen := paths or ask_open_paths(
        schedule.window(), "submission", "Import a schedule or ACORD forms"
    ):
        name = named_few([path.name for path in chosen], 3)
        _import(schedule, document, name, partial(sort_files, chosen))


def import_clipboard(schedule: QWidget, document: Document) -> None:
    """Rows that were copied in a spreadsheet, or files that were copied in a folder."""
    copied, text = QApplication.clipboard().mimeData(), QApplication.clipboard().text()

    def load(_: Progress) -> Sorted:
        of_losses, sheets = parted([sheet_of_text(text, _CLIPBOARD)])
        listed = submission_of(sheets, find_layouts(sheets, _CLIPBOARD)) if sheets else None
        return Sorted(listed, [run_of(of_losses, _CLIPBOARD)] if of_losses else [], [_CLIPBOARD])

    urls = copied.urls() if copied else []
    if paths := [Path(url.toLocalFile()) for url in urls if url.isLocalFile()]:
        import_files(schedule, document, paths)
    else:
        _import(schedule, document, _CLIPBOARD, load)


def _import(
    schedule: QWidget, document: Document, name: str, load: Callable[[Progress], Sorted]
) -> None:
    window, quote = schedule.window(), document.quote
    # A scenario or a mid-term change has the term of its policy.
    takes_forms = not isinstance(window, QDialog)

    def read(progress: Progress) -> tuple[Sorted, Preview | None]:
        found = load(stretch(progress, 0, 50))
        if (submission := found.submission) is None:
            return found, None
        rows = sum(sum(map(any, layout.sheet.rows)) for layout in submission.to_read())
        if rows > MOST_VEHICLES + _SPARE_ROWS:
            advice = "`fleetrate rate --schedule` rates a larger book"
            raise FileError(name, f"has more than a quote's {MOST_VEHICLES:,} vehicles; {advice}")
        choices = Choices(submission, takes_forms=takes_forms)
        return found, preview_of(choices, quote, stretch(progress, 50, 100))

    try:
        outcome = run_with_progress(window, "Reading the schedule…", read)
    except InputError as error:
        warn(window, f"Nothing was imported.\n\n{error}")
        return
    if outcome is None:
        return
    found, preview = outcome

    def show_runs() -> None:
        if found.runs:
            from ui.importing.losses import preview_runs

            preview_runs(schedule, document, found.run_names, found.runs, found.unread)

    if preview is None:
        show_runs()
        return
    dialog = ImportDialog(window, name, quote, (), preview.reading, preview)
    dialog.accepted.connect(lambda: _apply(schedule, document, dialog))
    # The forms come first, as they may move the effective date that the losses are counted from.
    dialog.finished.connect(lambda: QTimer.singleShot(0, schedule, show_runs))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()


def _apply(schedule: QWidget, document: Document, dialog: ImportDialog) -> None:
    previous, draft = document.now, dialog.outcome
    count = len(dialog.reading.vehicles)
    imported = counted(count, "vehicle") if count else "the forms"
    step, done = f"import of {imported}", f"Imported {imported}"
    if dialog.is_updating:
        step, done = "update of the vehicles", "The vehicles are updated"
    result = run_with_progress(
        schedule.window(),
        "Rating the vehicles…",
        lambda progress: rate_like(previous, draft.quote, progress),
    )
    if result is None:
        document.remarked.emit("The import was cancelled.")
        return
    for layout in dialog.remapped:
        remember_layout(layout)
    document.remarked.emit(f"{done}. Undo is in the Edit menu.")
    document.edit_rated(step, draft, result)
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
