"""What the ACORD forms say of the policy, and the question that split limits raise."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from app.schedule.applying import limit_question, terms_in_words
from app.schedule.preview import Choices
from app.words.wording import dollars
from engine.lines.choices import choices as offered_by
from engine.manuals.manual import Manual
from ui.parts.fields import ChoiceField, FlagField, in_toolbar
from ui.parts.widgets import STRETCH, column, frame, label, row


class Forms(QFrame):
    answered = Signal(bool, object)  # whether they are taken, and the liability limit

    def __init__(self, manual: Manual) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.is_taken = FlagField()
        self.is_taken.setText("Put these on the quote")
        self.terms, self._question = label(wrap=True), label(wrap=True)
        self.limit = in_toolbar(ChoiceField(dollars, opens_first=True), "Liability limit", 130)
        self.limit.offer(offered_by(manual).liability_limits)
        asking = row(self._question, self.limit)
        asking.setStretch(0, 1)
        self._asking = frame(asking)
        title = row(label("From the ACORD forms", "heading"), STRETCH, self.is_taken)
        self.setLayout(column(title, self.terms, self._asking, margins=(10, 6, 10, 8), spacing=3))
        self.is_taken.edited.connect(self._answer)
        self.limit.edited.connect(self._answer)

    def show_choices(self, choices: Choices) -> None:
        application = choices.submission.application
        terms, question = application and terms_in_words(application), limit_question(application)
        self.setVisible(bool(terms or question))
        self.terms.setText(terms or "")
        self._question.setText(question)
        self._asking.setVisible(bool(question) and choices.takes_forms)
        self.is_taken.show_value(choices.takes_forms, afresh=True)
        self.limit.show_value(choices.limit, afresh=True)

    def _answer(self) -> None:
        at = self.limit.currentIndex()
        self.answered.emit(self.is_taken.isChecked(), self.limit.values[at] if at >= 0 else None)
