"""Works the schedule as a spreadsheet's user does."""

from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

COSTS = ["$48,000", "$9,000", "$32,000", "$110,000"]


def keys(*chords):
    for chord in (QKeySequence(each)[0] for each in chords):
        QTest.keyClick(QApplication.focusWidget(), chord.key(), chord.keyboardModifiers())
        QApplication.processEvents()


def write(text):
    for letter in text:
        if letter in "\t\n":
            keys("Tab" if letter == "\t" else "Return")
        else:
            QTest.keyClicks(QApplication.focusWidget(), letter)


def paste(text):
    QApplication.clipboard().setText(text)
    keys("Ctrl+V")


def show(user, *titles):
    menu = user.screen.schedule.columns
    for title in titles:
        menu.aboutToShow.emit()
        next(each for each in menu.actions() if each.text() == title).trigger()


def said(user):
    return user.window.statusBar().currentMessage()


def steps(user):
    return user.window.document.history.depth
