import sys
import threading
from importlib import import_module
from inspect import isfunction
from pkgutil import walk_packages

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication, QMessageBox

import ui.open_quote.rater
from app.quote_files.quote_reader import read_quote
from app.quote_files.recovery import recovery_copies
from app.system.fault_log import log_path
from engine.premiums.rating import rate_quote
from ui.parts.background import Background
from ui.parts.widgets import OneLineLabel
from ui.window.faults import FaultGuard

pytestmark = pytest.mark.qt_no_exception_capture


@pytest.fixture
def guarded(mixed, monkeypatch):
    """A window with an unsaved change, which the timed autosave has not reached yet."""
    for owner, hook in ((sys, "excepthook"), (sys, "unraisablehook"), (threading, "excepthook")):
        monkeypatch.setattr(owner, hook, getattr(owner, hook))
    window = mixed.window
    FaultGuard(window, window.document, window.autosave).install()
    mixed.type(mixed.policy["insured"], "Unsaved Haulage")
    window.autosave.discard()
    return mixed


def fail(*_):
    raise KeyError("the flaw")


def dismiss_all(user):
    """Lets the event loop run, and returns what each dialog said."""
    said = []
    for _ in range(5):
        user.qtbot.wait(5)
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            said.append(box.text())
            user.click_button("OK", within=box)
    return said


class Unpaintable(OneLineLabel):
    def paintEvent(self, event):  # noqa: N802
        painter = QPainter(self)
        fail(painter)


def in_a_slot(user):
    QTimer.singleShot(0, fail)


def in_a_paint_event(user):
    broken = Unpaintable()
    broken.setParent(user.window)
    broken.resize(40, 40)
    broken.show()


def in_a_thread(user):
    thread = threading.Thread(target=fail)
    thread.start()
    thread.join()


def in_background_work(user):
    QTimer.singleShot(0, lambda: Background(user.window).run(fail, print))


@pytest.mark.parametrize("go_wrong", [in_a_slot, in_a_paint_event, in_a_thread, in_background_work])
def test_an_error_is_logged_told_once_and_loses_nothing(guarded, go_wrong):
    go_wrong(guarded)
    (said,) = dismiss_all(guarded)
    assert "a recovery copy has been kept" in said
    assert str(log_path()) in said
    assert "KeyError" not in said
    (copy,) = recovery_copies()
    assert read_quote(copy.path) == guarded.quote
    assert guarded.quote.insured == "Unsaved Haulage"

    for _ in range(3):
        go_wrong(guarded)
        assert dismiss_all(guarded) == []
    assert "went wrong again" in guarded.window.statusBar().currentMessage()
    assert log_path().read_text(encoding="utf-8").count("the flaw'") == 1


def test_the_copy_is_written_before_the_event_loop_runs_again(guarded):
    assert not recovery_copies()
    sys.excepthook(KeyError, KeyError(), None)
    assert len(recovery_copies()) == 1
    dismiss_all(guarded)


def test_many_different_errors_are_all_logged_but_stop_opening_dialogs(guarded):
    said = []
    for kind in (KeyError, IndexError, TypeError, OSError, ValueError):
        sys.excepthook(kind, kind("odd"), None)
        said += dismiss_all(guarded)
    assert len(said) == 3
    assert log_path().read_text(encoding="utf-8").count("odd") == 5


def test_an_edit_that_cannot_be_rated_never_stands_beside_the_old_total(guarded, monkeypatch):
    def rate(quote, **options):
        return fail() if quote.lcm == 2 else rate_quote(quote, **options)

    monkeypatch.setattr(ui.open_quote.rater, "rate_quote", rate)
    before = guarded.quote
    guarded.type(guarded.policy["lcm"], "2")
    (said,) = dismiss_all(guarded)
    assert "so it was undone" in said
    assert guarded.quote == before == read_quote(recovery_copies()[0].path)
    assert guarded.total == f"${rate_quote(before).total:,}"
    assert guarded.policy["lcm"].text() != "2"


def test_with_nowhere_to_write_it_says_so(guarded, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "file" / "home"))
    monkeypatch.setattr(guarded.window.autosave, "write", fail)
    in_a_slot(guarded)
    (said,) = dismiss_all(guarded)
    assert "no recovery copy could be kept" in said
    assert "No log could be written" in said
    assert "the flaw" in said


def test_an_error_in_a_method_that_qt_calls_does_not_crash(guarded):
    guarded.table.totals.cells._rows = []  # so that measuring a total is an IndexError
    with pytest.raises(IndexError):
        guarded.table.resize(guarded.table.width() - 10, guarded.table.height())
    guarded.table.totals.cells.show((), [])


def test_every_method_that_qt_calls_is_marked():
    modules = [import_module(each.name) for each in walk_packages(ui.__path__, "ui.")]
    classes = {c for m in modules for c in vars(m).values() if isinstance(c, type)}
    overrides = [
        method
        for each in classes
        if each.__module__.startswith("ui.")
        for name, method in vars(each).items()
        if isfunction(method) and not name.startswith("_")
        if any(name in vars(base) for base in each.__mro__ if base.__module__.startswith("PySide6"))
    ]
    assert len(overrides) > 40
    assert [method.__qualname__ for method in overrides if not hasattr(method, "__wrapped__")] == []
