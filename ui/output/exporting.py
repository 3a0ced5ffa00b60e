"""Asks where to save a PDF or a spreadsheet, makes it off the GUI thread, and writes it whole."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from app.saving.outputs import write_output
from app.system.errors import InputError
from engine.progress import Progress
from ui.parts.dialogs import ask_save_path, warn
from ui.parts.entries import may_output
from ui.parts.progress import run_with_progress


def export(parent: QWidget, name: str, kind: str, make: Callable[[Progress], bytes]) -> Path | None:
    """Returns the file, if one was written."""
    if not may_output(parent):
        return None
    path = ask_save_path(parent, name, kind)
    if path is None:
        return None
    try:
        data = run_with_progress(parent, f"Making {path.name}…", make)
        if data is None:
            return None
        write_output(path, data)
    except InputError as error:
        warn(parent, f"Nothing was saved.\n\n{error}")
        return None
    return path
