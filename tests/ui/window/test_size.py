"""Half a 1920 px screen is 960 px wide, and at 150% it has 640 px under the task and title bars."""

import json
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QApplication, QTabBar

from app.editing.edits import set_on_quote
from app.quote_files.examples import EXAMPLES
from tests.quotes import ROOT
from ui.parts.entries import point_at
from ui.parts.fields import ChoiceField
from ui.window.screens import SCREEN_NAMES

SMALL = QSize(960, 640)
# Nearly alike, and wider than any system's own. Linux has the one, Windows and macOS the other.
WIDE_FONTS = ("DejaVu Sans", "Verdana")
FIRST_START = """
from PySide6.QtWidgets import QApplication
from ui.parts.theme import QT_ARGUMENTS, apply_theme
from ui.window.main_window import MainWindow

application = QApplication(QT_ARGUMENTS)
window = MainWindow()
apply_theme("light")
window.show()
application.processEvents()
print(list(window.frameGeometry().getCoords()))
"""


@pytest.fixture
def user(qapp, launch):
    family = next((name for name in WIDE_FONTS if QFontDatabase.hasFamily(name)), None)
    if family is None:
        pytest.skip("no font of a known width is installed")
    own = qapp.font()
    qapp.setFont(QFont(family, round(12 * 72 / qapp.primaryScreen().logicalDotsPerInch())))
    yield launch()
    qapp.setFont(own)


def settle():
    for _ in range(4):  # a layout tells its parent's on the next turn
        QApplication.processEvents()


def assert_fits(window, where):
    settle()
    needed = window.size().expandedTo(window.minimumSizeHint())
    assert needed.boundedTo(SMALL) == needed, f"{where} needs {needed.toTuple()}"


def visit_tabs(window, holder, where, seen):
    assert_fits(window, where)
    for bar in holder.findChildren(QTabBar):
        if bar.isVisible() and bar not in seen:
            for at in reversed(range(bar.count())):
                bar.setCurrentIndex(at)
                visit_tabs(window, holder, f"{where}, {bar.tabText(at)}", [*seen, bar])
            seen.append(bar)


@pytest.fixture
def small(user):
    user.window.resize(SMALL)
    user.window.files.open_example("Contractor")
    settle()
    return user


def visit_screen(user, name):
    screens = user.window.screens
    screens.go_to(name)
    if name == "Review":
        user.qtbot.waitUntil(lambda: bool(screens.review.findChildren(ChoiceField)), timeout=60_000)
    visit_tabs(user.window, screens.current, name, [])


@pytest.mark.parametrize("name", SCREEN_NAMES)
def test_no_screen_forces_the_window_past_960_by_640(small, name):
    small.window.screens.go_to("Compare")
    small.click_button("Higher deductibles")
    visit_screen(small, name)


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_bound_policy_fits_with_its_policy_panel_open(user, example):
    user.window.resize(SMALL)
    user.window.files.open_example(example)
    settle()
    user.press("F9")
    user.press("Alt+4")
    assert_fits(user.window, "Changes")
    user.screen.sections.page.commands.bind()
    assert user.window.document.is_bound
    visit_screen(user, "Quote")


@pytest.mark.parametrize("name", ["Renewal", "Accounts"])
def test_a_renewal_fits_with_its_own_tab(small, name):
    small.window.screens.renew()
    small.window.document.edit(
        "", lambda draft: set_on_quote(draft, "uninsured_motorists", "100000")
    )
    visit_screen(small, name)
    tabs = small.window.screens.tabs
    assert tabs.tabRect(tabs.count() - 1).right() <= tabs.width()


def test_a_referral_fits_with_the_policy_panel_open(small):
    small.press("F9")
    small.choose(small.policy["uninsured_motorists"], "$100,000")
    small.press("F8")
    assert small.worksheet.referral.isVisible()
    assert_fits(small.window, "A referral")


def test_every_exhibit_fits(small):
    visit_screen(small, "Review")
    lists = small.window.screens.review.findChildren(ChoiceField)
    exhibits = next(each for each in lists if each.accessibleName() == "Exhibit")
    for at in range(exhibits.count()):
        exhibits.setCurrentIndex(at)
        assert_fits(small.window, exhibits.currentText())


@pytest.mark.parametrize(
    "steps",
    [["Ctrl+P"], ["Ctrl+J"], ["F1"], ["Ctrl+2", "New scenario"], ["Alt+4", "Mid-term change"]],
)
def test_dialogs_fit(small, steps):
    for step in steps:
        (small.click_button if " " in step else small.press)(step)
    shown = [each for each in QApplication.topLevelWidgets() if each.isVisible()]
    (dialog,) = (each for each in shown if each is not small.window)
    try:
        if hasattr(dialog, "quote_screen"):
            dialog.quote_screen.side.command.trigger()
        visit_tabs(dialog, dialog, dialog.windowTitle(), [])
    finally:
        dialog.close()


def test_the_policy_panel_folds_in_a_narrow_window_and_opens_when_it_is_needed(small):
    insured = small.policy["insured"]
    assert not insured.isVisible()
    small.press("F9")
    assert insured.hasFocus()
    small.press("F9")
    assert not insured.isVisible()
    point_at(small.policy["lcm"])
    assert insured.isVisible()
    small.click(small.screen.side.button)
    small.screen.go_to_field("liability_limit")
    assert small.policy["liability_limit"].hasFocus()
    small.click(small.screen.side.button)
    small.window.resize(1366, 728)
    settle()
    assert insured.isVisible()


@pytest.mark.parametrize(("width", "height"), [(1280, 672), (1366, 720)])
def test_the_first_start_is_wholly_on_the_screen(tmp_path, width, height):
    screen = {"name": "Laptop", "x": 0, "y": 0, "width": width, "height": height}
    (tmp_path / "screens.json").write_text(json.dumps({"screens": [screen]}))
    settings = {"QT_QPA_PLATFORM": "offscreen:configfile=screens.json", "PYTHONPATH": str(ROOT)}
    said = subprocess.check_output(
        [sys.executable, "-c", FIRST_START], cwd=tmp_path, env=os.environ | settings
    )
    left, top, right, bottom = json.loads(said)
    assert (left >= 0, top >= 0) == (True, True)
    assert width - 40 < right < width
    assert bottom + 32 < height  # this platform draws no title bar
