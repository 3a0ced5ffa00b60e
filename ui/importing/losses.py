"""Imports loss runs."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from app.editing import edits
from app.editing.history import Draft
from app.losses.applying import with_run
from app.losses.reader import read_runs
from app.losses.reading import Answers
from app.losses.report import losses_counted
from app.losses.runs import Run, open_runs
from app.system.errors import InputError
from engine.lines.notices import named_few
from ui.importing.loss_dialog import READING, LossDialog
from ui.open_quote.document import Document
from ui.parts.dialogs import ask_open_paths, warn
from ui.parts.progress import run_with_progress


def import_loss_runs(parent: QWidget, document: Document) -> None:
    window = parent.window()
    if not (paths := ask_open_paths(window, "losses", "Import loss runs")):
        return
    try:
        runs = run_with_progress(window, READING, partial(open_runs, paths))
    except InputError as error:
        warn(window, f"Nothing was imported.\n\n{error}")
        return
    if runs:
        preview_runs(parent, document, [path.name for path in paths], runs)


def preview_runs(
    parent: QWidget,
    document: Document,
    names: Sequence[str],
    runs: Sequence[Run],
    unread: Sequence[str] = (),
) -> None:
    window = parent.window()
    if reading := run_with_progress(window, READING, partial(read_runs, runs, Answers())):
        dialog = LossDialog(window, named_few(names, 3), document.quote, runs, reading, unread)
        dialog.accepted.connect(lambda: _apply(document, dialog))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()


def _apply(document: Document, dialog: LossDialog) -> None:
    def edit(draft: Draft) -> Draft:
        quote = with_run(draft.quote, dialog.losses, dialog.years_covered, dialog.valued_on)
        followed = {"scenarios": quote.scenarios, "account": quote.account}
        return edits.change_quote(draft, experience=quote.experience, **followed)

    if document.edit("import of the loss run", edit):
        held = losses_counted(len(dialog.losses))
        document.remarked.emit(f"The quote has {held}. Undo is in the Edit menu.")
