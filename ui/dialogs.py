"""The standard prompts. Imported on first use, as Qt's dialog classes are slow to load."""

from pathlib import Path
from typing import Literal

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

_ANSWER = QMessageBox.StandardButton


def _ask(
    parent: QWidget, icon: QMessageBox.Icon, text: str, answers: QMessageBox.StandardButton
) -> int:
    box = QMessageBox(icon, "FleetRate", "", answers, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    answer = box.exec()
    box.deleteLater()
    return answer


def tell(parent: QWidget, text: str) -> None:
    _ask(parent, QMessageBox.Icon.NoIcon, text, _ANSWER.Ok)


def warn(parent: QWidget, text: str) -> None:
    _ask(parent, QMessageBox.Icon.Warning, text, _ANSWER.Ok)


def ask_to_save(parent: QWidget, name: str) -> Literal["save", "discard", "cancel"]:
    answers = _ANSWER.Save | _ANSWER.Discard | _ANSWER.Cancel
    answer = _ask(parent, QMessageBox.Icon.Question, f"Save the changes to {name}?", answers)
    return (
        "save" if answer == _ANSWER.Save else "discard" if answer == _ANSWER.Discard else "cancel"
    )


def ask_quote_path(parent: QWidget, folder: Path | None, save_as: str = "") -> Path | None:
    """Asks for a file to open or, given a name to suggest, for one to save."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    dialog = QFileDialog(parent, "Save the quote" if save_as else "Open a quote")
    dialog.setDirectory(str(folder or documents))
    dialog.setNameFilters(["FleetRate quotes (*.json)", "All files (*)"])
    if save_as:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("json")
        dialog.selectFile(save_as)
    else:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen
