"""Keeps the open quote's rating up to date, off the GUI thread where that would hold it up."""

from functools import partial
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import QObject, QTimer, Signal

from engine.lines.result import QuoteResult
from engine.manuals.library import Library
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Quote

if TYPE_CHECKING:
    from ui.parts.progress import Job

_MOST_AT_ONCE = 1_500  # vehicles, which are all rated in about 100 ms
_PATIENCE_SECONDS = 0.02


class Rater(QObject):
    finished = Signal()

    def __init__(self, result: QuoteResult, parent: QObject) -> None:
        super().__init__(parent)
        self._result = result
        self._job: Job[QuoteResult] | None = None
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._poll)

    @property
    def is_busy(self) -> bool:
        return self._timer.isActive()

    @property
    def result(self) -> QuoteResult:
        """Waits for a rating that is under way, so that nothing is ever made from a stale one."""
        job, self._job = self._job, None
        if job:
            self._result = job.result()
        return self._result

    def take(self, result: QuoteResult) -> None:
        if self._job:
            self._job.cancel()
        self._result, self._job = result, None
        self._timer.stop()

    def rate(self, quote: Quote, strict: bool, library: Library) -> None:
        """If it leaves the rater busy, `finished` follows."""
        self.take(self._result)
        work = partial(rate_quote, quote, strict=strict, library=library, previous=self._result)
        if self._to_rate(quote, strict, library) <= _MOST_AT_ONCE:
            self._result = work()
            return
        from ui.parts.progress import Job

        self._job = Job(lambda progress: work(progress=progress))
        if not self._job.finishes_within(_PATIENCE_SECONDS):
            self._timer.start()

    def _to_rate(self, quote: Quote, strict: bool, library: Library) -> int:
        """How many vehicles, at most. Those that an edit left alone keep their premiums."""
        rated, policy = self._result.quote, self._result.policy
        is_alike = strict == policy.strict and library is policy.library
        if not is_alike or replace(quote, vehicles=()) != replace(rated, vehicles=()):
            return len(quote.vehicles)
        return len(set(map(id, quote.vehicles)).difference(map(id, rated.vehicles)))

    def _poll(self) -> None:
        if self._job is None or self._job.finishes_within(0):
            self._timer.stop()
            self.finished.emit()
