"""Works the window with real clicks and keys, and reads what it shows."""

from contextlib import contextmanager

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QFileDialog,
    QLineEdit,
    QMessageBox,
)

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
CTRL = Qt.KeyboardModifier.ControlModifier


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.screen, self.header = window.quote_screen, window.screens.header
        self.table, self.worksheet = self.screen.table, self.screen.worksheet
        self.policy = self.screen.policy.fields | self.screen.coverages.fields
        self.vehicle = self.screen.vehicle.details.fields

    @property
    def quote(self):
        return self.window.document.quote

    @property
    def total(self):
        return self.header.total.text()

    def section(self, title):
        return [column.title.strip() for column in self.table.schedule.columns].index(title)

    def column(self, title):
        """Without the empty last row."""
        model, section = self.table.model(), self.section(title)
        return [model.index(row, section).data().strip() for row in range(model.rowCount() - 1)]

    def column_total(self, title):
        return self.table.totals.model().index(0, self.section(title)).data()

    def click(self, widget):
        QApplication.processEvents()
        assert widget.isVisible()
        spot = QPoint(8, widget.height() // 2) if isinstance(widget, QCheckBox) else QPoint()
        QTest.mouseClick(widget, LEFT, PLAIN, spot)

    def click_button(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        self.click(next(b for b in buttons if b.isVisible() and text in b.text().replace("&", "")))

    def click_cell(self, row, title="Unit", modifier=PLAIN):
        QApplication.processEvents()
        index = self.table.model().index(row, self.section(title))
        self.table.setFocus()
        QTest.mouseClick(
            self.table.viewport(), LEFT, modifier, self.table.visualRect(index).center()
        )

    def click_heading(self, title):
        QApplication.processEvents()
        header = self.table.horizontalHeader()
        spot = QPoint(header.sectionViewportPosition(self.section(title)) + 15, 8)
        QTest.mouseClick(header.viewport(), LEFT, PLAIN, spot)

    def type(self, field, text):
        assert field.isVisible()
        field.setFocus()
        field.selectAll()
        if text:
            QTest.keyClicks(field, text)
        else:
            QTest.keyClick(field, Qt.Key.Key_Backspace)

    def choose(self, field, text):
        assert field.isVisible()
        assert field.findText(text) >= 0, [field.itemText(at) for at in range(field.count())]
        field.setFocus()
        field.showPopup()
        field.view().setCurrentIndex(field.model().index(field.findText(text), 0))
        QTest.keyClick(field.view(), Qt.Key.Key_Return)
        if not QApplication.activeModalWidget():
            self.activate()

    def press(self, keys):
        # Slow work shows its progress, and no window manager is here to give the focus back.
        if not (QApplication.activeWindow() or QApplication.activeModalWidget()):
            self.activate()
        target = QApplication.activePopupWidget() or self.window.focusWidget() or self.window
        chord = QKeySequence(keys)[0]
        QTest.keyClick(target, chord.key(), chord.keyboardModifiers())

    def fill_in(self, **entries):
        """Fills in the dialog on top and presses OK. Returns it, in case it stays open."""
        dialog = QApplication.activeModalWidget()
        for name, text in entries.items():
            field = dialog.fields[name]
            (self.type if isinstance(field, QLineEdit) else self.choose)(field, text)
        self.click_button("OK", dialog)
        if not QApplication.activeModalWidget():
            self.activate()
        return dialog

    def click_tab(self, bar, title):
        QApplication.processEvents()
        at = next(at for at in range(bar.count()) if bar.tabText(at).startswith(title))
        QTest.mouseClick(bar, LEFT, PLAIN, bar.tabRect(at).center())

    def activate(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    @contextmanager
    def answering(self, *answers):
        """Answers each dialog with a button's text or a file's path. Yields what they said."""
        said, waiting = [], list(answers)

        def answer():
            dialog = QApplication.activeModalWidget()
            if not isinstance(dialog, (QFileDialog, QMessageBox)) or dialog.property("answered"):
                return
            dialog.setProperty("answered", True)
            if not waiting:
                said.append("an unexpected dialog")
                dialog.reject()
            elif isinstance(dialog, QFileDialog):
                said.append(dialog.windowTitle())
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(waiting.pop(0)))
                QTimer.singleShot(0, dialog.accept)
            else:
                said.append(dialog.text())
                text = waiting.pop(0)
                roles = {"Discard": dialog.StandardButton.Discard, "OK": dialog.StandardButton.Ok}
                QTest.mouseClick(
                    dialog.button(roles.get(text) or dialog.StandardButton[text]), LEFT
                )

        timer = QTimer(interval=5)
        timer.timeout.connect(answer)
        timer.start()
        try:
            yield said
        finally:
            timer.stop()
        assert len(said) == len(answers), said
        if self.window.isVisible() and not QApplication.activeModalWidget():
            self.activate()


def shown(view):
    """A table's text, a list a row."""
    model = view.model()
    columns = range(model.columnCount())
    return [
        [model.index(row, at).data().strip() for at in columns] for row in range(model.rowCount())
    ]
