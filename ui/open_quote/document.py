"""The open quote: its history, its rating and its file. Every view follows this."""

from contextlib import suppress
from datetime import date
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from app.company.current import current_library
from app.editing.history import Draft, Edit, History
from engine.lines.result import QuoteResult, VehicleResult
from engine.manuals.library import Library
from engine.premiums.kept import rated_with, rates_alike, stepped_fields
from engine.premiums.rating import rate_quote
from engine.quotes.quote import DESCRIPTIVE, Quote
from ui.open_quote.rater import Rater

_HELD = "The quote is held as quoted. Choose Re-rate, above, to change it."
_BOUND = "The policy is bound. Choose Mid-term change or Correct the inception, above."


class Document(QObject):
    # True when fields must drop what was typed: after an open, an undo or a redo.
    changed = Signal(bool)
    opened = Signal()
    remarked = Signal(str)
    company_changed = Signal()
    refused = Signal()  # an edit that would move the premiums of a policy, or of a held quote
    rating_started = Signal()  # of a large quote; `changed` follows when it is done

    def __init__(self, result: QuoteResult, parent: QObject) -> None:
        super().__init__(parent)
        self.strict = result.policy.strict
        self.path: Path | None = None
        self._saved: Quote | None = None
        self.as_quoted: QuoteResult | None = None
        self._library = result.policy.library
        self._held: QuoteResult | None = None
        self._is_afresh = False
        self._rater = Rater(result, self)
        self._rater.finished.connect(self._announce)
        self._take(result, None, is_saved=True, as_quoted=None)

    @property
    def quote(self) -> Quote:
        return self.history.draft.quote

    @property
    def now(self) -> QuoteResult:
        """The quote as the tables rate it now."""
        return self._rater.result

    @property
    def result(self) -> QuoteResult:
        return self._held or self.now

    @result.setter
    def result(self, result: QuoteResult) -> None:
        """A rating worked out beforehand, which the next edit builds on."""
        self._rater.take(result)

    @property
    def is_rating(self) -> bool:
        return self._rater.is_busy

    @property
    def rows(self) -> tuple[int, ...]:
        return self.history.draft.rows

    @property
    def selected(self) -> list[VehicleResult]:
        vehicles = self.result.vehicles
        return [vehicles[row] for row in self.rows]

    @property
    def name(self) -> str:
        """What to call a file made from this quote."""
        quote = self.quote
        # So that a renewal is not offered the name of the expiring file.
        year = f" {quote.effective.year} renewal" if quote.expiring and quote.effective else ""
        return self.path.stem if self.path else (quote.insured.strip() or "Quote") + year

    @property
    def is_modified(self) -> bool:
        return self.quote != self._saved or (self.as_quoted is not None and not self._wants_hold)

    @property
    def is_held(self) -> bool:
        """Whether `result` has the premiums as they were quoted, and not those of `now`."""
        return self._held is not None

    @property
    def is_bound(self) -> bool:
        return self.quote.ledger is not None

    @property
    def can_hold(self) -> bool:
        if self._wants_hold:
            return self.is_held
        kept = self.as_quoted
        return kept is not None and rates_alike(kept.quote, self.quote, stepped_fields(kept))

    def replace(
        self,
        result: QuoteResult,
        path: Path | None,
        is_saved: bool = True,
        as_quoted: QuoteResult | None = None,
    ) -> None:
        """`as_quoted` is for a quote whose saved premiums differ from those of `result`."""
        self._take(result, path, is_saved, as_quoted)
        self._publish(afresh=True)
        self.opened.emit()
        self.company_changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self._saved = path, self.quote
        if not (self.is_held or self.is_bound):
            self.as_quoted, self._wants_hold = None, True
        self.changed.emit(False)

    def edit(self, label: str, edit: Edit, typing_in: object = None) -> bool:
        """Returns whether it was made."""
        before = self.history.draft
        if (self.is_held or self.is_bound) and _moves_premiums(
            before.quote, edit(before).quote, stepped_fields(self.as_quoted or self.now)
        ):
            self.remarked.emit(_BOUND if self.is_bound else _HELD)
            self.changed.emit(True)
            self.refused.emit()
            return False
        self.history.apply(label, edit, typing_in)
        stated = before.quote.fleet_size
        if stated and not self.quote.fleet_size and self.quote.vehicles != before.quote.vehicles:
            self.remarked.emit(f"The schedule has outgrown the stated fleet size of {stated:,}.")
        self._publish(afresh=False)
        return True

    def edit_rated(self, label: str, draft: Draft, result: QuoteResult) -> bool:
        """An edit whose rating has been worked out beforehand."""
        if not (self.is_held or self.is_bound):
            self.result = result
        return self.edit(label, lambda _: draft)

    def restate(self, quote: Quote) -> None:
        """What follows from the last edit, and is no step of its own."""
        self.history.draft = replace(self.history.draft, quote=quote)
        self._publish(afresh=False)

    def abandon_typing(self, typing_in: object) -> None:
        self.history.abandon_typing(typing_in)
        self._publish(afresh=False)

    def end_typing(self) -> None:
        self.history.end_typing()

    def select(self, rows: tuple[int, ...]) -> None:
        if rows != self.rows:
            self.history.select(rows)
            if not self.is_rating:  # or else it is announced with the rating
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

    def hold(self, as_quoted: bool) -> None:
        self._wants_hold = as_quoted
        self._publish(afresh=True)

    def follow_company(self) -> None:
        """Takes up a change to the company's set-up. A saved quote is held on the rates it had."""
        library = current_library()
        if library is self._library:
            return
        from app.quote_files.as_quoted import about
        from app.quote_files.saved_quote import without_strictness

        if self.path and self.as_quoted is None and not self._library.company.problem:
            quoted = without_strictness(self.now)
            self.as_quoted = replace(quoted, as_quoted=about(quoted, self._saved_on()))
            self._wants_hold = True
        self._library = library
        if self.as_quoted and not self.is_bound and not self._moves_quoted(self.as_quoted):
            self.as_quoted, self._wants_hold = None, True
        self._publish(afresh=False)
        self.company_changed.emit()

    def rate_on(self, library: Library) -> None:
        """For an editor's copy, which does not follow the company."""
        self._library = library
        self._publish(afresh=False)

    def _moves_quoted(self, quoted: QuoteResult) -> bool:
        """Whether the company's rates now differ on the quote, as it stands or as it was saved."""
        from app.quote_files.as_quoted import differs

        def rated(quote: Quote, library: Library) -> QuoteResult:
            return rate_quote(quote, library=library)

        saved = self._saved or quoted.quote
        return differs(quoted, rated(quoted.quote, self._library)) or (
            not rates_alike(saved, quoted.quote, DESCRIPTIVE)
            and differs(rated(saved, quoted.policy.library), rated(saved, self._library))
        )

    def _saved_on(self) -> date:
        with suppress(OSError):
            return date.fromtimestamp(self.path.stat().st_mtime) if self.path else date.today()
        return date.today()

    def _take(
        self, result: QuoteResult, path: Path | None, is_saved: bool, as_quoted: QuoteResult | None
    ) -> None:
        self._rater.take(result)
        self._held = None
        self.path, self.as_quoted, self._wants_hold = path, as_quoted, True
        self._library = result.policy.library
        self.history = History(Draft(result.quote, (0,) if result.vehicles else ()))
        self._saved = result.quote if is_saved else None

    def _publish(self, afresh: bool) -> None:
        self._rater.rate(self.quote, self.strict, self._library)
        self._held, self._is_afresh = None, self._is_afresh or afresh
        if self.is_bound or (self.as_quoted and self._wants_hold):
            self._hold_quoted()
        if self.is_rating:
            self.rating_started.emit()
        else:
            self._announce()

    def _hold_quoted(self) -> None:
        from app.quote_files.saved_quote import held, is_outdated

        if self.is_bound:
            self._wants_hold = True
        self.as_quoted = held(self.as_quoted, self.now)
        if self.as_quoted and is_outdated(self.as_quoted, self.now):
            self._held = self.as_quoted
        elif (
            self.as_quoted and not self.is_bound and self.as_quoted.policy.library is self._library
        ):
            self.as_quoted = None

    def _announce(self) -> None:
        afresh, self._is_afresh = self._is_afresh, False
        self.changed.emit(afresh)


def _moves_premiums(before: Quote, after: Quote, stepped_by: tuple[str, ...]) -> bool:
    """A policy's entries and its ledger know its vehicles by their keys."""
    if before.ledger is None:
        return not rates_alike(before, after, stepped_by)
    if after.ledger is None or after.ledger.inputs != before.ledger.inputs:
        return False  # it is unbound, or bound again
    if before.vehicles is after.vehicles:
        return not rates_alike(before, after, stepped_by)
    rated_fields = rated_with(stepped_by)
    old, new = ({v.key: rated_fields(v) for v in each.vehicles} for each in (before, after))
    return old != new or not rates_alike(before, after)
