"""Adds a review's loss costs to the draft from a date, and shows their effect first."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QWidget

from app.company.current import draft_library
from app.impact.sources import review_impact
from app.review.drafting import (
    LossCostDraft,
    add_to_draft,
    loss_cost_draft,
    target_manuals,
)
from app.review.study import Study
from app.system.errors import InputError
from app.words import typed
from app.words.wording import us_date
from ui.company.impact_results import show_impact_dialog
from ui.company.tab import draft_change
from ui.open_quote.document import Document
from ui.parts.dialogs import ask_folder, warn
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.progress import run_with_progress
from ui.parts.widgets import label, scrolled

_ABOUT = "They join the company's draft. No quote uses them until it is published."


def ask_review_draft(parent: QWidget, document: Document, study: Study) -> None:
    try:
        manuals = target_manuals(study)
    except InputError as error:
        warn(parent, f"These loss costs cannot be drafted.\n\n{error}")
        return
    usual = document.quote.manual if document.quote.manual in manuals else manuals[0]
    effective = study.assumptions.day("effective")
    entries = [
        Entry("manual", "Manual", usual, choices=[(name, name) for name in manuals]),
        Entry("start", "For policies effective from", effective, typed.us_date, us_date),
    ]
    notes = label(style="hint", wrap=True)
    notes.setAlignment(Qt.AlignmentFlag.AlignTop)

    def draft(answers: Answers) -> LossCostDraft:
        return loss_cost_draft(study, answers["manual"], answers["start"])

    def outline(answers: Answers) -> str:
        notes.clear()
        made = draft(answers)
        notes.setText("\n".join(f"• {each}" for each in made.notes))
        return f"{made.outline(len(made.edits(draft_library())))}."

    def try_on_folder(answers: Answers) -> None:
        made, folder = draft(answers), ask_folder(dialog, "Choose a folder of quotes")
        impact = folder and run_with_progress(
            dialog, "Re-rating the quotes…", lambda told: review_impact(folder, made, told)
        )
        if impact:
            title = f"These loss costs against the published rates, on {us_date(made.start)}"
            show_impact_dialog(dialog, title, impact)

    def submit(answers: Answers) -> None:
        made = draft(answers)
        said = draft_change(document, lambda: add_to_draft(made))
        document.remarked.emit(f"Drafted {said}. Publish it on the Company screen.")

    dialog = EntryDialog(parent, "Draft loss costs", entries, submit, about=_ABOUT, preview=outline)
    area = scrolled(notes)
    area.setAccessibleName("To check before use")
    area.setMinimumHeight(210)
    dialog.setMinimumWidth(680)
    dialog.form.addRow(area)
    role = QDialogButtonBox.ButtonRole.ActionRole
    on_folder = dialog.buttons.addButton("Effect on a folder of quotes…", role)
    on_folder.clicked.connect(lambda: dialog.attempt(try_on_folder))
    dialog.open()
