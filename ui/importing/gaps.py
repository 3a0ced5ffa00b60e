"""Asks the broker for what the vehicles lack, and estimates their costs meanwhile."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QApplication, QDialog, QPlainTextEdit, QWidget

from app.editing.history import Draft
from app.schedule import estimates
from app.schedule.gaps import email_text, gaps_workbook, lacks
from app.system.errors import InputError
from app.words import typed
from engine.lines.notices import counted
from engine.progress import Progress
from engine.quotes.quote import Quote
from ui.open_quote.document import Document
from ui.output.exporting import export
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.progress import run_with_progress
from ui.parts.screen_fit import fit_screen
from ui.parts.widgets import STRETCH, button, column, label, row

_HOW = (
    "Paste the list in an e-mail, and attach the workbook. When it comes back, drop it on this "
    "window: its answers go onto the same vehicles."
)
_ABOUT_ESTIMATES = (
    "Each vehicle with no cost new takes the first source that has one for it. Its lines are "
    "indicative until you enter the real cost."
)


class AskDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._name, self._result = document.name, document.now
        self._lacking = lacks(self._result)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Ask the broker")
        self.text = QPlainTextEdit(email_text(self._result, self._lacking), tabChangesFocus=True)
        self.text.setAccessibleName("The list for the broker")
        self.done_so_far = label(style="muted", wrap=True)
        copy = button("&Copy the list", self._copy, "primary")
        save = button("&Save the workbook…", self._save)
        buttons = row(copy, save, STRETCH, button("Close", self.accept))
        parts = (label(_HOW, "muted", wrap=True), self.text, self.done_so_far, buttons)
        self.setLayout(column(*parts, margins=(16, 14, 16, 14), spacing=8))
        copy.setDefault(True)
        copy.setFocus()
        fit_screen(self, QSize(620, 480))

    def _copy(self) -> None:
        QApplication.clipboard().setText(self.text.toPlainText())
        self.done_so_far.setText("The list is copied.")

    def _save(self) -> None:
        make = partial(gaps_workbook, self._result, self._lacking)
        if path := export(self, f"{self._name} questions", "xlsx", make):
            self.done_so_far.setText(f"Saved {path}")


def ask_the_broker(parent: QWidget, document: Document) -> None:
    if lacks(document.now):
        AskDialog(parent.window(), document).open()
    else:
        document.remarked.emit("No vehicle lacks anything that a broker could send.")


def estimate_costs(parent: QWidget, document: Document) -> None:
    quote = document.quote

    def look(progress: Progress) -> dict[str, estimates.Estimates]:
        vins = estimates.from_vins(quote, progress)
        return {"the VIN's base price": vins, "like vehicles": estimates.from_like_vehicles(quote)}

    if not (sizes := estimates.lacking_by_size(quote)):
        document.remarked.emit("Every vehicle has a cost new or a stated amount.")
        return
    if (sources := run_with_progress(parent.window(), "Looking for costs…", look)) is None:
        return
    entries = [
        Entry(name, f"From {name}, for {counted(len(found), 'vehicle')}", True)
        for name, found in sources.items()
        if found
    ]
    amount = partial(Entry, read=typed.price, hint="Cost new of each", is_required=False)
    entries += [amount(size, f"{size} ({len(rows):,})") for size, rows in sizes.items()]

    def estimated(answers: Answers) -> Quote:
        chosen = (found for name, found in sources.items() if answers.get(name))
        amounts = {size: answers[size] for size in sizes if answers[size]}
        return estimates.with_estimates(quote, *chosen, estimates.from_amounts(quote, amounts))

    def submit(answers: Answers) -> None:
        if (after := estimated(answers)) == quote:
            raise InputError("Choose a source, or enter an amount")
        if document.edit("estimate of costs", lambda draft: Draft(after, draft.rows)):
            document.remarked.emit(f"{estimates.outcome(quote, after)} Undo is in the Edit menu.")

    EntryDialog(
        parent.window(),
        "Estimate costs",
        entries,
        submit,
        about=_ABOUT_ESTIMATES,
        preview=lambda answers: estimates.outcome(quote, estimated(answers)),
    ).open()
