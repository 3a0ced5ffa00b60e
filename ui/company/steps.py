"""Undo and Redo on the Company screen."""

from app.company.changes import Record
from app.company.current import draft_history, draft_library
from app.company.setting_changes import revert
from app.company.steps import to_redo, to_undo
from app.system.errors import FileError
from ui.company.tab import CompanyTab

_LONGEST_LABEL = 70


def _label(record: Record) -> str:
    summary = record.summary
    cut = summary if len(summary) <= _LONGEST_LABEL else f"{summary[:_LONGEST_LABEL]}…"
    return f"the company's “{cut}”"


class CompanySteps:
    def __init__(self, tab: CompanyTab) -> None:
        self._tab = tab
        self._read: tuple[object, list[Record]] = (None, [])

    @property
    def undo_label(self) -> str | None:
        record = to_undo(self._records())
        return _label(record) if record else None

    @property
    def redo_label(self) -> str | None:
        found = to_redo(self._records())
        return _label(found[1]) if found else None

    def undo(self) -> None:
        if record := to_undo(self._records()):
            self._revert(record, f"Undid {_label(record)}")

    def redo(self) -> None:
        if found := to_redo(self._records()):
            self._revert(found[0], f"Redid {_label(found[1])}")

    def _revert(self, record: Record, remark: str) -> None:
        if self._tab.attempt(lambda: revert(record.number)):
            self._tab.document.remarked.emit(f"{remark}.")

    def _records(self) -> list[Record]:
        library = draft_library()
        if library is not self._read[0]:
            try:
                has_none = library.company.problem or library.company.is_sample
                self._read = (library, [] if has_none else draft_history())
            except FileError:  # the screen says why
                return []
        return self._read[1]
