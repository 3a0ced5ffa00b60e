"""Takes a table or a whole manual's workbook from a file, through its preview, to the draft."""

from datetime import date
from functools import partial
from pathlib import Path

from app.company.current import draft_library
from app.company.table_changes import import_table
from app.company.table_import import read_for
from app.company.table_reading import SeveralSheetsError
from app.company.table_warnings import far_off, version_warnings
from app.company.workbook_import import WorkbookError, read_workbook
from engine.manuals.manual import Manual
from ui.company.import_preview import ImportPreview, WorkbookPreview, WorkbookProblems
from ui.company.tab import CompanyTab
from ui.parts.dialogs import tell
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.progress import run_with_progress

_MOST_TOLD = 10


def preview_table(
    tab: CompanyTab, manual: Manual, table_id: str, start: date | None, path: Path, sheet: str = ""
) -> None:
    try:
        reading = run_with_progress(
            tab, f"Checking {path.name}…", partial(read_for, manual, table_id, path, sheet)
        )
    except SeveralSheetsError as error:
        chosen: list[str] = []

        def choose(answers: Answers) -> None:
            chosen.append(answers["sheet"])

        entry = Entry("sheet", "Sheet", error.sheets[0], choices=[(s, s) for s in error.sheets])
        about = f"{path.name} {error.cause}."
        asking = EntryDialog(tab, "Which sheet?", [entry], choose, about=about)
        again = partial(preview_table, tab, manual, table_id, start, path)
        asking.accepted.connect(lambda: tab.attempt(lambda: again(chosen[0])))
        asking.open()
        return
    if reading:
        table = reading.table
        preview = ImportPreview(manual, table, start, tab)
        preview.remark(
            version_warnings(draft_library(), manual.id, table_id, start),
            [*reading.warnings, *far_off(manual.table(table_id), table)],
            reading.notes,
        )
        preview.accepted.connect(lambda: tab.attempt(partial(import_table, manual, table, start)))
        preview.open()


def preview_workbook(tab: CompanyTab, manual_id: str, start: date | None, path: Path) -> None:
    read = partial(read_workbook, path, draft_library(), manual_id, start)
    try:
        found = run_with_progress(tab, f"Checking {path.name}…", read)
    except WorkbookError as error:
        WorkbookProblems(path.name, error, tab).open()
        return
    if found and found.sheets:
        preview = WorkbookPreview(path.name, found, tab)
        preview.accepted.connect(lambda: tab.attempt(found.apply))
        preview.open()
    elif found:
        tell(tab, "\n\n".join([f"{found.summary}.", *[*found.warnings, *found.notes][:_MOST_TOLD]]))
