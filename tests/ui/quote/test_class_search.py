from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


def searching(user, words):
    search = user.screen.vehicle.details.search
    user.type(search, words)
    return search.matches.popup()


def rows(popup):
    return [popup.model().index(at, 0).data() for at in range(popup.model().rowCount())]


def take(popup, start):
    for _ in rows(popup):
        if (popup.currentIndex().data() or "").startswith(start):
            break
        QTest.keyClick(popup, Qt.Key.Key_Down)
    assert popup.currentIndex().data().startswith(start)
    QTest.keyClick(popup, Qt.Key.Key_Return)
    QApplication.processEvents()


def test_a_choice_shows_the_premium_that_it_then_has(mixed):
    for words in ("garbage truck", "lowboy", "church van"):
        popup = searching(mixed, words)
        shown = rows(popup)[0]
        take(popup, shown)
        first = mixed.window.document.selected[0]
        assert shown.startswith(first.class_code)
        assert shown.partition("\t")[2].split(" + ")[0] == f"${first.total:,}"


def test_questions_are_answered_from_the_keyboard_and_change_nothing_until_a_choice(mixed):
    before, popup = mixed.quote, searching(mixed, "dump truck")
    for start in ("How far", "51 to 200", "Whose goods", "Others' goods", "More classes"):
        take(popup, start)
        assert popup.isVisible()
    assert mixed.quote is before
    assert len(rows(popup)) > 20
    QTest.keyClick(popup, Qt.Key.Key_Home, Qt.KeyboardModifier.ControlModifier)
    take(popup, rows(popup)[0])
    assert mixed.window.document.selected[0].vehicle.class_code == "33221"


def test_enter_chooses_nothing_where_there_is_no_class(mixed):
    before = mixed.quote
    for words, said in (("ambulance", "special type"), ("spaceship", "Choose a group")):
        popup = searching(mixed, words)
        assert said in rows(popup)[0]
        QTest.keyClick(popup, Qt.Key.Key_Return)
        assert mixed.quote is before
    popup = searching(mixed, "spaceship")
    take(popup, "Trailers")
    assert "Trailer, local" in rows(popup)[0]


def test_it_says_how_it_read_the_words(mixed):
    said = rows(searching(mixed, "Zzyzx plumer"))[-2:]
    assert said == ['Read "plumer" as "plumber".', 'Passed over "zzyzx".']
