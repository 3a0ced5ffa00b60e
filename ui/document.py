"""The open quote: its history, its rating and its file. Every view follows this."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.history import Draft, Edit, History
from engine.quote import Quote
from engine.rating import rate_quote
from engine.result import QuoteResult, VehicleResult


class Document(QObject):
    # True when fields must drop what was typed: after an open, an undo or a redo.
    changed = Signal(bool)
    opened = Signal()
    remarked = Signal(str)

    def __init__(self, result: QuoteResult, parent: QObject) -> None:
        super().__init__(parent)
        self.strict = result.policy.strict
        self.path: Path | None = None
        self._saved: Quote | None = None
        self._take(result, None, is_saved=True)

    @property
    def quote(self) -> Quote:
        return self.history.draft.quote

    @property
    def rows(self) -> tuple[int, ...]:
        return self.history.draft.rows

    @property
    def selected(self) -> list[VehicleResult]:
        return [self.result.vehicles[row] for row in self.rows]

    @property
    def name(self) -> str:
        """What to call a file made from this quote."""
        return self.path.stem if self.path else self.quote.insured.strip() or "Quote"

    @property
    def is_modified(self) -> bool:
        return self.quote != self._saved

    def replace(self, result: QuoteResult, path: Path | None, is_saved: bool = True) -> None:
        self._take(result, path, is_saved)
        self._publish(afresh=True)
        self.opened.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self._saved = path, self.quote
        self.changed.emit(False)

    def edit(self, label: str, edit: Edit, typing_in: object = None) -> None:
        before = self.history.draft
        self.history.apply(label, edit, typing_in)
        stated = before.quote.fleet_size
        if stated and not self.quote.fleet_size and self.quote.vehicles != before.quote.vehicles:
            self.remarked.emit(f"The schedule has outgrown the stated fleet size of {stated:,}.")
        self._publish(afresh=False)

    def abandon_typing(self, typing_in: object) -> None:
        self.history.abandon_typing(typing_in)
        self._publish(afresh=False)

    def end_typing(self) -> None:
        self.history.end_typing()

    def select(self, rows: tuple[int, ...]) -> None:
        if rows != self.rows:
            self.history.select(rows)
            self.changed.emit(False)

    def undo(self) -> None:
        self.history.undo()
        self._publish(afresh=True)

    def redo(self) -> None:
        self.history.redo()
        self._publish(afresh=True)

    def set_strict(self, strict: bool) -> None:
        self.strict = strict
        self._publish(afresh=False)

    def _take(self, result: QuoteResult, path: Path | None, is_saved: bool) -> None:
        self.result = result
        self.path = path
        self.history = History(Draft(result.quote, (0,) if result.vehicles else ()))
        self._saved = result.quote if is_saved else None

    def _publish(self, afresh: bool) -> None:
        self.result = rate_quote(self.quote, strict=self.strict, previous=self.result)
        self.changed.emit(afresh)
