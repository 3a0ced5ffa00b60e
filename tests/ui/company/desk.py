"""Works the Company screen's draft as its user does."""

from PySide6.QtWidgets import QApplication


def publish(user, start="", note=""):
    """Returns what the dialog said of the open quote."""
    user.click(user.window.screens.company.draft.publish)
    dialog = QApplication.activeModalWidget()
    for field, text in ((dialog.start, start), (dialog.note, note)):
        if text:
            user.type(field, text)
    effect = dialog.effect.text()
    user.click(dialog.publish)
    assert not dialog.problem.text()
    user.activate()
    return effect
