import openpyxl
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.accounts import VIN, fill
from tests.ui.user import LEFT, PLAIN, shown


def settled(user):
    screen = user.window.screens.accounts
    user.qtbot.waitUntil(lambda: not screen.reading.is_busy, timeout=60_000)
    return screen


def names(screen):
    return [row[0] for row in shown(screen.table)]


@pytest.fixture
def screen(user, tmp_path):
    folder = fill(tmp_path / "quotes")
    user.press("Ctrl+0")
    with user.answering(folder):
        user.click_button("Add a folder")
    return settled(user)


def test_the_window_opens_on_the_quote_and_reads_no_folder(screen, launch, home):
    (home / "accounts.index").unlink()
    screens = launch().window.screens
    assert (screens.tabs.tabText(0), screens.name) == ("Accounts", "Quote")
    assert ("accounts" in vars(screens), (home / "accounts.index").exists()) == (False, False)


def test_search_filter_and_sort(user, screen):
    acme, *_, torn = shown(screen.table)
    assert (acme[:3], acme[5:7]) == (["Acme", "Q-7", "Hub"], ["Bound", "1"])
    assert (torn[0], torn[5], "is damaged" in torn[-1]) == ("torn.json", "Unreadable", True)
    screen.table.setFocus()
    user.press("Ctrl+F")
    assert screen.search.hasFocus()
    for words in ("ACM", "q7", VIN[-6:].lower()):
        user.type(screen.search, words)
        assert names(screen) == ["Acme"]
    user.type(screen.search, "")
    for days, due in {30: ["Acme"], 60: ["Acme", "Birch"], 90: ["Acme", "Birch", "Cedar"]}.items():
        user.choose(screen.expiry, f"Expiring in {days} days")
        assert names(screen) == due
    user.choose(screen.order, "By vehicles")
    assert names(screen)[-1] == "Birch"
    header = screen.table.horizontalHeader()
    for _ in range(2):
        QTest.mouseClick(header.viewport(), LEFT, PLAIN, QPoint(header.sectionPosition(4) + 20, 8))
    assert names(screen) == ["Cedar", "Birch", "Acme"]
    user.choose(screen.status, "Bound")
    assert screen.summary.text() == "1 account · 8 filtered out"


def test_open_copy_and_renew(user, screen, tmp_path):
    document, path = user.window.document, tmp_path / "quotes" / "acme.json"
    before = path.read_bytes()
    user.type(screen.search, "acme")
    user.press("Return")
    user.press("Return")
    assert (document.path, user.window.screens.name) == (path, "Quote")
    user.press("Ctrl+0")
    user.click_button("Copy")
    details = user.quote.account
    assert (document.path, document.is_bound, details.number) == (None, False, None)
    assert (user.quote.vehicles[0].vin, details.broker) == (VIN, "Hub")
    user.press("Ctrl+0")
    with user.answering("Discard"):
        user.click_button("Renew", screen)
    with user.answering(path.with_name("acme next.json")):
        user.press("Ctrl+S")
    user.press("Ctrl+0")
    assert "Rate change 0.0% on 1 renewal" in settled(user).summary.text()
    assert path.read_bytes() == before


def test_the_list_exports_as_it_is_filtered(user, screen, tmp_path):
    user.choose(screen.expiry, "Expiring in 60 days")
    with user.answering(tmp_path / "due.xlsx"):
        user.click_button("Export the list")
    *_, heads, acme, birch = openpyxl.load_workbook(tmp_path / "due.xlsx").active.values
    assert (heads[0], acme[0], birch[6]) == ("Insured", "Acme", 2)
    assert f"${birch[7]:,}" == shown(screen.table)[1][7]
    with user.answering(tmp_path / "due.csv"):
        user.click_button("As CSV")
    assert len((tmp_path / "due.csv").read_text(encoding="utf-8-sig").splitlines()) == 3
