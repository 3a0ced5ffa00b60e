"""The study on screen, with undo, and the exhibit that is in sight."""

from msgspec import Struct
from PySide6.QtCore import QObject, Signal

from app.review.assumption_fields import assumption_fields
from app.review.exhibits.derivation import FIRST_PLACE
from app.review.study import Study, filed_study
from engine.review.derived import Place

_MOST_UNDONE = 100


class Page(Struct, frozen=True):
    """`place` is the loss cost that the derivation is of."""

    exhibit: str = "A1"
    place: Place = FIRST_PLACE


def _difference(before: Study, after: Study) -> str:
    if before.experience is not after.experience:
        return "change of experience"
    names = list(after.assumptions.differences(before.assumptions))
    if len(names) == 1:
        return f"change of {assumption_fields()[names[0]].full_title}"
    return f"change of {len(names)} assumptions" if names else "entry"


class ReviewState(QObject):
    """`changed` says whether the fields should drop what is being typed in them."""

    changed = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.study, self.page = filed_study(), Page()
        self._earlier: list[Study] = []
        self._later: list[Study] = []
        self._is_typing = False

    @property
    def undo_label(self) -> str | None:
        return _difference(self._earlier[-1], self.study) if self._earlier else None

    @property
    def redo_label(self) -> str | None:
        return _difference(self.study, self._later[-1]) if self._later else None

    def take(self, study: Study, is_typing: bool = False) -> None:
        """The keys of one entry make one step to undo."""
        if not (is_typing and self._is_typing):
            self._earlier = [*self._earlier[-_MOST_UNDONE:], self.study]
        self.study, self._later, self._is_typing = study, [], is_typing
        self.changed.emit(not is_typing)

    def end_typing(self) -> None:
        self._is_typing = False

    def abandon_typing(self) -> None:
        """On the way to 600%, which is refused, the entry passed through 60%."""
        if self._is_typing:
            self.study, self._is_typing = self._earlier.pop(), False
            self.changed.emit(False)

    def undo(self) -> None:
        self._step(self._earlier, self._later)

    def redo(self) -> None:
        self._step(self._later, self._earlier)

    def _step(self, source: list[Study], target: list[Study]) -> None:
        self._is_typing = False
        if source:
            target.append(self.study)
            self.study = source.pop()
            self.changed.emit(True)
