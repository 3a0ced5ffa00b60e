"""What leaves the Review screen, and the experience that comes into it."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.exports.document_workbook import document_workbook
from app.review.edition import what_if_edition
from app.review.exhibits.catalog import EXHIBITS, review_document
from app.review.experience_template import experience_template
from app.review.study import Study
from app.system.errors import InputError
from ui.output.exporting import export
from ui.output.preview import Preview
from ui.parts.dialogs import ask_open_path, warn
from ui.parts.entries import entries_settled
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.progress import run_with_progress
from ui.review.state import ReviewState

_NAME = "Loss cost review"


class ReviewFiles(QObject):
    edition_wanted = Signal(object)
    draft_wanted = Signal(object)
    remarked = Signal(str)

    def __init__(self, state: ReviewState, parent: QWidget) -> None:
        super().__init__(parent)
        self._state, self._parent = state, parent
        self.exported: Study | None = None

    def print(self) -> None:
        study, page = self._state.study, self._state.page
        one, every = [EXHIBITS[page.exhibit]], EXHIBITS.values()
        Preview(
            self._parent,
            _NAME,
            {
                "This exhibit": lambda legend, _: review_document(study, one, page.place, legend),
                "Every exhibit": lambda legend, _: review_document(
                    study, every, page.place, legend
                ),
            },
        ).open_on("This exhibit")

    def export(self) -> None:
        study, place = self._state.study, self._state.page.place

        def workbook(_: object) -> bytes:
            return document_workbook(review_document(study, EXHIBITS.values(), place))

        if path := export(self._parent, _NAME, "xlsx", workbook):
            self.exported = study
            self.remarked.emit(f"Saved {path}")

    def save_template(self) -> None:
        if path := export(self._parent, "Experience", "xlsx", lambda _: experience_template()):
            self.remarked.emit(f"Saved {path}")

    def save_blank_template(self) -> None:
        from app.review.reviewed_manual import present_manual, reviewable_manuals

        def submit(answers: Answers) -> None:
            manual = present_manual(answers["manual"])
            name = f"{manual.id} experience"
            if path := export(self._parent, name, "xlsx", lambda _: experience_template(manual)):
                self.remarked.emit(f"Saved {path}")

        try:
            manuals = [
                (f"{each.id} · {each.entry.title}", each.id) for each in reviewable_manuals()
            ]
        except InputError as error:
            warn(self._parent, str(error))
            return
        entries = [Entry("manual", "Manual", manuals[0][1], choices=manuals)]
        about = "It lists the manual's territories and today's loss costs. You add the experience."
        EntryDialog(self._parent, "Template for a manual", entries, submit, about=about).open()

    def load_experience(self) -> None:
        from app.review.experience_reader import with_experience

        if not entries_settled(self._parent):
            return
        path, before = (
            ask_open_path(self._parent, "xlsx", "Open your experience"),
            self._state.study,
        )
        if path is None:
            return
        try:
            study = run_with_progress(
                self._parent, f"Reading {path.name}…", lambda _: with_experience(before, path)
            )
        except InputError as error:
            warn(self._parent, f"The review is unchanged.\n\n{error}")
            return
        if study:
            self._state.take(study)
            self.remarked.emit(f"The review now runs on {path.name}.")

    def draft_loss_costs(self) -> None:
        if entries_settled(self._parent):
            self.draft_wanted.emit(self._state.study)

    def use_loss_costs(self) -> None:
        if not entries_settled(self._parent):
            return
        try:
            self.edition_wanted.emit(what_if_edition(self._state.study))
        except InputError as error:
            warn(self._parent, f"These loss costs cannot be used.\n\n{error}")
