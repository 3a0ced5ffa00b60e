"""The standard prompts. Imported on first use, as Qt's dialog classes are slow to load."""

import os
import re
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from app.system.file_names import is_device_name
from app.system.settings import load_settings

_KINDS = {
    "json": "FleetRate quotes (*.json)",
    "pdf": "PDF documents (*.pdf)",
    "xlsx": "Excel workbooks (*.xlsx)",
    "csv": "CSV files (*.csv)",
    "fleetrate": "Company set-ups (*.fleetrate)",
    "picture": "Pictures (*.png *.jpg *.jpeg *.bmp)",
    "schedule": "Spreadsheets (*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt)",
    "losses": "Loss runs (*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt *.pdf *.docx)",
    "submission": "Schedules (*.xlsx *.xlsm *.xlsb *.xls *.ods *.csv *.tsv *.txt *.pdf *.docx)",
}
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


def confirm(parent: QWidget, text: str) -> bool:
    return _ask(parent, QMessageBox.Icon.Question, text, _ANSWER.Ok | _ANSWER.Cancel) == _ANSWER.Ok


def ask_to_save(parent: QWidget, name: str) -> Literal["save", "discard", "cancel"]:
    answers = _ANSWER.Save | _ANSWER.Discard | _ANSWER.Cancel
    answer = _ask(parent, QMessageBox.Icon.Question, f"Save the changes to {name}?", answers)
    return (
        "save" if answer == _ANSWER.Save else "discard" if answer == _ANSWER.Discard else "cancel"
    )


def ask_to_discard(parent: QWidget, text: str, keep: str) -> bool:
    """`keep` is the title of the safe answer, which Enter and Esc give."""
    answers = _ANSWER.Discard | _ANSWER.Cancel
    box = QMessageBox(QMessageBox.Icon.Warning, "FleetRate", "", answers, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.button(_ANSWER.Discard).setText("Discard")
    box.button(_ANSWER.Cancel).setText(keep)
    box.setDefaultButton(_ANSWER.Cancel)
    answer = box.exec()
    box.deleteLater()
    return answer == _ANSWER.Discard


def _file_dialog(parent: QWidget, title: str, kind: str) -> QFileDialog:
    """Starts in the folder of the last quote that was opened or saved."""
    recent = load_settings().recent_files
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    dialog = QFileDialog(parent, title, str(Path(recent[0]).parent) if recent else documents)
    dialog.setNameFilters([_KINDS[kind], "All files (*)"])
    return dialog


def _chosen(dialog: QFileDialog) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path


def ask_open_path(parent: QWidget, kind: str, title: str = "Open") -> Path | None:
    dialog = _file_dialog(parent, title, kind)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def ask_open_paths(parent: QWidget, kind: str, title: str) -> list[Path]:
    dialog = _file_dialog(parent, title, kind)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    paths = list(map(Path, dialog.selectedFiles())) if dialog.exec() else []
    dialog.deleteLater()
    return paths


def ask_folder(parent: QWidget, title: str) -> Path | None:
    dialog = _file_dialog(parent, title, "json")
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    return _chosen(dialog)


def ask_save_path(parent: QWidget, name: str, kind: str) -> Path | None:
    """`kind` is the file's ending."""
    dialog = _file_dialog(parent, "Save as", kind)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(kind)
    stem = " ".join(re.findall(r"[\w&'-]+", name))[:100] or "Quote"
    dialog.selectFile(f"{stem}{' quote' if is_device_name(stem) else ''}.{kind}")
    typed = _chosen(dialog)
    if typed is None or typed.suffix.lower() == f".{kind}":
        return typed
    # Qt takes the dot in "J.B. Smith" for an ending, so it has not looked for this file either.
    path = typed.parent / f"{typed.name.rstrip('. ')}.{kind}"
    is_free = not os.path.lexists(path)
    return path if is_free or confirm(parent, f"{path.name} already exists. Replace it?") else None
