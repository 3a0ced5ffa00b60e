import json
import subprocess
import sys
from threading import Event

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from app.quote_files.examples import example_path
from app.quote_files.quote_reader import read_quote
from app.system.settings import load_settings
from tests.quotes import FORMATS, ROOT, document, vehicle
from ui.parts.progress import run_with_progress
from ui.parts.theme import colour


def test_save_new_and_reopen_from_the_recent_files(user, tmp_path):
    user.click_button("Contractor")
    total, example = user.total, example_path("Contractor").read_bytes()
    user.type(user.policy["insured"], "R&D Hauling")
    with user.answering(tmp_path / "R&D"):
        user.press("Ctrl+S")
    assert read_quote(tmp_path / "R&D.json").insured == "R&D Hauling"
    assert example_path("Contractor").read_bytes() == example

    user.press("Ctrl+N")
    assert user.total == "$0"
    user.window.menus.recent.aboutToShow.emit()
    (recent,) = user.window.menus.recent.actions()
    assert recent.text().startswith("R&&D.json")
    recent.trigger()
    assert (user.total, user.window.windowTitle()) == (total, "R&D.json[*] – FleetRate")


def test_changes_are_not_lost_without_asking(mixed, tmp_path):
    mixed.type(mixed.policy["lcm"], "2")
    with mixed.answering("Cancel") as said:
        mixed.press("Ctrl+N")
    assert (said, mixed.quote.lcm) == (["Save the changes to mixed.json?"], 2)
    with mixed.answering("Cancel"):
        assert not mixed.window.close()
    with mixed.answering("Save"):
        assert mixed.window.close()
    assert read_quote(tmp_path / "mixed.json").lcm == 2


def test_reopening_the_open_file_after_saving_it_shows_what_was_saved(mixed, tmp_path):
    mixed.type(mixed.policy["lcm"], "2")
    with mixed.answering(tmp_path / "mixed.json", "Save"):
        mixed.press("Ctrl+O")
    assert (mixed.policy["lcm"].text(), mixed.window.isWindowModified()) == ("2", False)


def test_discarding_leaves_the_file_and_no_recovery_copy(mixed, tmp_path, home):
    before = (tmp_path / "mixed.json").read_bytes()
    mixed.type(mixed.policy["lcm"], "2")
    mixed.qtbot.waitUntil(lambda: any(home.glob("recovery/*.json")))
    with mixed.answering("Discard"):
        mixed.window.close()
    assert (tmp_path / "mixed.json").read_bytes() == before
    assert not any((home / "recovery").iterdir())


@pytest.mark.parametrize(
    "content", ['{"format": 3}', '{"format": 1, "lcm": NaN}', "[" * 9999], ids=len
)
def test_a_bad_file_gets_one_message_and_leaves_the_open_quote_alone(mixed, tmp_path, content):
    (tmp_path / "bad.json").write_text(content)
    mixed.type(mixed.policy["lcm"], "2")
    quote = mixed.quote
    with mixed.answering(tmp_path / "bad.json", "OK") as said:
        mixed.press("Ctrl+O")
    assert "bad.json" in said[1]
    assert (mixed.quote, mixed.window.document.path.name) == (quote, "mixed.json")


def test_a_failed_save_keeps_the_window_open_and_the_old_file_whole(mixed, tmp_path):
    path = tmp_path / "mixed.json"
    before = path.read_bytes()
    path.chmod(0o444)
    mixed.type(mixed.policy["lcm"], "2")
    with mixed.answering("Save", "OK") as said:
        assert not mixed.window.close()
    assert "read-only" in said[1]
    assert (path.read_bytes(), mixed.window.isWindowModified()) == (before, True)


def test_what_the_window_does_not_show_survives_a_save(user, tmp_path):
    path = tmp_path / "quote.json"
    path.write_bytes((FORMATS / "quote-1.json").read_bytes())
    expected = json.loads(path.read_bytes()) | {"insured": "New"}
    user.window.files.open(path)
    user.type(user.policy["insured"], "New")
    user.press("Ctrl+S")
    written = json.loads(path.read_bytes())
    assert written.pop("as_quoted")["total"] == user.window.document.result.total
    assert written == expected


def test_values_that_the_manual_lacks_are_shown_as_they_are(user, tmp_path):
    path = tmp_path / "odd.json"
    odd = document(vehicle("123"), territory="999", coverages={"liability_limit": 7})
    path.write_text(json.dumps(odd))
    user.window.files.open(path)
    shown = [user.policy[name].currentText() for name in ("territory", "liability_limit")]
    assert (shown, user.column("Class")) == (["999", "$7"], ["123 unknown"])
    user.choose(user.vehicle["class_type"], "Private passenger")
    assert user.quote.vehicles[0].class_code == "7391"


def test_a_large_quote_opens_in_the_background(user, tmp_path, monkeypatch):
    monkeypatch.setattr("ui.parts.progress._PATIENCE_SECONDS", 0)
    path = tmp_path / "large.json"
    path.write_text(json.dumps(document(*[vehicle(id=str(n)) for n in range(4000)])))
    dialogs = []
    QTimer.singleShot(0, lambda: dialogs.append(QApplication.activeModalWidget().labelText()))
    user.window.files.open(path)
    assert (dialogs, len(user.column("Unit"))) == (["Opening large.json…"], 4000)


def test_cancel_stops_background_work(user):
    stopped = Event()

    def endless(report):
        try:
            while not stopped.wait(0.01):
                report(1, 2)
        finally:
            stopped.set()

    QTimer.singleShot(0, lambda: user.click_button("Cancel", QApplication.activeModalWidget()))
    assert run_with_progress(user.window, "Working", endless) is None
    user.qtbot.waitUntil(stopped.is_set)


CRASH = """
import os, sys
from pathlib import Path
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from ui.window.main_window import MainWindow
application, window = QApplication([]), MainWindow()
window.files.open(Path(sys.argv[1]))
QTest.keyClicks(window.quote_screen.vehicle.details.fields["make"], "Unsaved")
while not any(Path(os.environ["FLEETRATE_HOME"]).glob("recovery/*.json")):
    QTest.qWait(20)
os._exit(9)
"""


def test_work_is_recovered_after_a_crash(launch, tmp_path, home):
    path = tmp_path / "quote.json"
    path.write_text(json.dumps(document()))
    crash = subprocess.run([sys.executable, "-c", CRASH, path], cwd=ROOT, check=False, timeout=120)
    assert crash.returncode == 9

    user = launch()
    assert "changes to quote.json" in user.window.recovery.message.text()
    user.click_button("Recover it")
    assert (user.column("Vehicle"), user.window.isWindowModified()) == (["2023 Unsaved"], True)
    assert len(list(home.glob("recovery/*.json"))) == 1
    user.press("Ctrl+S")
    assert read_quote(path).vehicles[0].make == "Unsaved"
    assert not any((home / "recovery").iterdir())


def test_the_work_of_an_open_window_is_not_offered_to_another(mixed, launch, home):
    mixed.type(mixed.policy["lcm"], "2")
    mixed.qtbot.waitUntil(lambda: any(home.glob("recovery/*.json")))
    assert not launch().window.recovery.isVisible()


def test_a_damaged_recovery_copy_is_reported_and_kept(launch, home):
    (home / "recovery").mkdir(parents=True)
    (home / "recovery" / "a.json").write_text('{"format"')
    user = launch()
    with user.answering("OK") as said:
        user.click_button("Recover it")
    assert "damaged" in said[0]
    assert (home / "recovery" / "a.json").exists()


def test_the_theme_and_the_layout_are_remembered(mixed, launch):
    light = colour("text")
    actions = mixed.window.menus.findChildren(type(mixed.window.menus.undo))
    next(action for action in actions if action.text() == "&Dark").trigger()
    assert colour("text").lightness() > light.lightness()
    mixed.screen.splitters[0].setSizes([420, 920])
    width = mixed.screen.splitters[0].sizes()[0]
    mixed.window.close()
    assert load_settings().theme == "dark"
    assert launch().screen.splitters[0].sizes()[0] == width


def test_a_save_never_silently_replaces_another_windows(mixed, launch, tmp_path):
    path, other = tmp_path / "mixed.json", launch()
    other.window.files.open(path)
    other.type(other.policy["insured"], "Theirs")
    other.press("Ctrl+S")
    mixed.activate()
    mixed.type(mixed.policy["insured"], "Ours")
    for answer, kept in (("Cancel", "Theirs"), ("OK", "Ours")):
        with mixed.answering(answer) as said:
            mixed.press("Ctrl+S")
        assert "changed since it was opened" in said[0]
        assert json.loads(path.read_bytes())["insured"] == kept
