"""Undo and redo over immutable quotes."""

from collections import deque
from collections.abc import Callable

from msgspec import Struct
from msgspec.structs import replace

from app.company.current import current_library
from app.editing.unread_cells import UnreadCells, still_unread
from app.words.scenario_names import with_names_following
from engine.premiums.judgments import carried, has_entries, with_changes_stamped
from engine.premiums.kept import rates_alike
from engine.quotes.quote import Quote

MOST_STEPS = 500


class Draft(Struct, frozen=True):
    """A quote with the rows selected in it, the current one first. Undo restores both.

    An edit that gives no `unread` leaves those marks on their vehicles.
    """

    quote: Quote
    rows: tuple[int, ...] = ()
    unread: UnreadCells | None = None


Edit = Callable[[Draft], Draft]
_Steps = deque[tuple[str, Draft]]


def edited(draft: Draft, edit: Edit) -> Draft:
    """Each judgment entry stays an entry for its line as that stood before the edit."""
    after = edit(draft)
    quote = after.quote
    if draft.unread and after.unread is None:
        unread = still_unread(draft.unread, draft.quote.vehicles, quote.vehicles)
        after = replace(after, unread=unread)
    if has_entries(quote):
        quote = carried(draft.quote, quote, current_library())
    if (quote.scenarios or quote.mid_term_changes) and not rates_alike(draft.quote, quote):
        quote = with_changes_stamped(draft.quote, quote, current_library())
    if quote.scenarios and quote.vehicles is not draft.quote.vehicles:
        quote = with_names_following(draft.quote, quote)
    return after if quote is after.quote else replace(after, quote=quote)


class History:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self._undo: _Steps = deque(maxlen=MOST_STEPS)
        self._redo: _Steps = deque()
        self._typing_in: object = None

    @property
    def undo_label(self) -> str | None:
        return self._undo[-1][0] if self._undo else None

    @property
    def redo_label(self) -> str | None:
        return self._redo[-1][0] if self._redo else None

    @property
    def depth(self) -> int:
        return len(self._undo)

    @property
    def place(self) -> tuple[int, Quote]:
        """Equal again when later steps have been undone."""
        return self.depth, self.draft.quote

    def apply(self, label: str, edit: Edit, typing_in: object = None) -> None:
        """Keystrokes in one field are one step.

        Each applies to the quote as it stood before the first, so that the "2" on the way to
        "26,000" leaves no trace.
        """
        self.abandon_typing(typing_in)
        before, self.draft = self.draft, edited(self.draft, edit)
        self._typing_in = None
        if self.draft.quote != before.quote or (self.draft.unread or {}) != (before.unread or {}):
            self._undo.append((label, before))
            self._redo.clear()
            self._typing_in = typing_in

    def abandon_typing(self, typing_in: object) -> None:
        if typing_in is not None and typing_in is self._typing_in:
            self.draft = self._undo.pop()[1]
            self._typing_in = None

    def end_typing(self) -> None:
        self._typing_in = None

    def select(self, rows: tuple[int, ...]) -> None:
        self.end_typing()
        self.draft = replace(self.draft, rows=rows)

    def undo(self) -> None:
        self._step(self._undo, self._redo)

    def redo(self) -> None:
        self._step(self._redo, self._undo)

    def _step(self, source: _Steps, target: _Steps) -> None:
        self.end_typing()
        if source:
            label, draft = source.pop()
            target.append((label, self.draft))
            self.draft = draft
