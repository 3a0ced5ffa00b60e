"""A new user's first quote, from the broker's file to its reopening, without the mouse."""

from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

from tests.pdfs import pdf_text
from tests.quotes import ROOT


def focused():
    QApplication.processEvents()
    widget = QApplication.activePopupWidget() or QApplication.focusWidget()
    assert widget, "nothing has the keyboard"
    return widget


def press(*chords):
    for chord in (QKeySequence(keys)[0] for keys in chords):
        QTest.keyClick(focused(), chord.key(), chord.keyboardModifiers())


def tab_to(name):
    for _ in range(90):
        text = focused().text() if isinstance(focused(), QAbstractButton) else ""
        if any(
            known.replace("&", "").startswith(name) for known in (text, focused().accessibleName())
        ):
            return
        press("Tab")
    raise AssertionError(f"Tab never reaches {name}")


def push(user, name):
    tab_to(name)
    press("Space")
    settle(user)


def settle(user):
    """With no window manager, nothing else gives a window the keyboard."""
    top = QApplication.activeModalWidget() or user.window
    top.activateWindow()
    user.qtbot.waitUntil(top.isActiveWindow)


def save_pdf(user, path):
    press("Ctrl+P")
    settle(user)
    with user.answering(path):
        tab_to("Save as PDF")
        press("Space")
    settle(user)
    press("Esc")
    settle(user)
    return pdf_text(path)


def test_a_first_quote(user, tmp_path):
    with user.answering(ROOT / "tests" / "schedules" / "broker-messy.csv"):
        press("Ctrl+I")
    settle(user)
    push(user, "Add 7 vehicles")
    document = user.window.document

    press("F8", "Shift+Space", "Ctrl+-")  # the skid steer
    press("F8")
    push(user, "Go to the cost new")
    QTest.keyClicks(focused(), "31,000")
    assert (len(user.quote.vehicles), document.result.complete) == (6, True)

    press("Ctrl+2")
    for option in ("$2,000,000 limit", "Higher deductibles", "WY-2020 manual"):
        push(user, option)
    assert len(user.quote.scenarios) == 3

    press("Ctrl+4")
    push(user, "Add loss cost multiplier")
    QTest.keyClicks(focused(), "1.5")
    press("Return")
    settle(user)
    push(user, "Publish…")
    press("Return")
    settle(user)
    total = user.total
    assert user.header.caption.text() == "Total premium"

    press("Ctrl+1")
    assert f"Total premium {total}" in save_pdf(user, tmp_path / "proposal.pdf")
    press("Ctrl+3")
    QTest.keyClicks(focused(), "territory 112")
    press("Return")
    assert "Territory 112 loss costs" in save_pdf(user, tmp_path / "page.pdf")

    with user.answering(tmp_path / "quote.json"):
        press("Ctrl+S")
    press("Ctrl+N")
    assert user.total == "$0"
    with user.answering(tmp_path / "quote.json"):
        press("Ctrl+O")
    assert (user.total, document.is_held, len(user.quote.scenarios)) == (total, False, 3)
