"""The window adds a file's ending, and replaces nothing newer or of another kind unasked."""

import json
import locale
from datetime import date
from decimal import Decimal

import pytest

from app.company.setting_changes import put_setting
from app.quote_files.quote_reader import read_quote
from app.quote_files.recovery import RecoveryCopy, recovery_copies
from app.words.values import calendar_date
from engine.manuals.company import Multiplier
from tests.company import done
from tests.quotes import FORMATS
from ui.output.exporting import export


@pytest.fixture
def unnamed(mixed, tmp_path):
    """So that the dialog starts with no file selected."""
    mixed.window.files.load(tmp_path / "mixed.json", None)
    return mixed


def test_recovered_work_does_not_replace_a_newer_file_unasked(mixed, launch, tmp_path):
    path = tmp_path / "mixed.json"
    RecoveryCopy().make_folder()
    RecoveryCopy().write(mixed.quote, path, base=mixed.window.files.version_opened())
    mixed.click_cell(0)
    mixed.press("Ctrl+Shift+D")
    mixed.press("Ctrl+S")
    user = launch()
    assert "the file is newer" in user.window.recovery.message.text()
    user.click_button("Recover it")
    for answer, vehicles in (("Cancel", 5), ("OK", 4)):
        with user.answering(answer) as said:
            user.press("Ctrl+S")
        assert ("is newer" in said[0], len(read_quote(path).vehicles)) == (True, vehicles)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("J.B. Smith Trucking", "J.B. Smith Trucking.json"),
        ("Acme Inc. 2027", "Acme Inc. 2027.json"),
        ("Acme Inc.", "Acme Inc.json"),
        ("ACME.JSON", "ACME.JSON"),
    ],
)
def test_a_name_with_a_dot_gets_its_ending(unnamed, tmp_path, typed, name):
    with unnamed.answering(tmp_path / typed):
        unnamed.window.files.save_as()
    assert read_quote(tmp_path / name).vehicles


def test_the_file_with_the_ending_is_not_replaced_unasked(user, tmp_path):
    path = tmp_path / "St. Mary proposal.pdf"
    path.write_bytes(b"%PDF old")
    for answer, kept in (("Cancel", b"%PDF old"), ("OK", b"%PDF new")):
        with user.answering(tmp_path / "St. Mary proposal", answer) as said:
            export(user.window, "Proposal", "pdf", lambda _: b"%PDF new")
        assert ("already exists" in said[1], path.read_bytes()) == (True, kept)


def test_a_file_of_another_kind_is_refused(unnamed, tmp_path):
    (tmp_path / "a.b.json").write_text('{"theirs": 1}')
    (tmp_path / "a.b.pdf").write_bytes((tmp_path / "mixed.json").read_bytes())
    with unnamed.answering(*(tmp_path / "a.b", "OK", "OK") * 2) as said:
        assert not unnamed.window.files.save_as()
        assert not export(unnamed.window, "Proposal", "pdf", lambda _: b"%PDF")
    assert ("is a JSON file" in said[2], "is a quote file" in said[5]) == (True, True)


def test_save_as_says_what_a_policy_would_lose(unnamed, tmp_path):
    policy = tmp_path / "a.b.json"
    done("cancel", tmp_path / "mixed.json", "--on", "2026-06-01", "--save", policy)
    with unnamed.answering(tmp_path / "a.b", "OK", "Cancel") as said:
        assert not unnamed.window.files.save_as()
    assert "the cancellation on 2026-06-01" in said[2]
    assert read_quote(policy).cancellation


def test_importing_a_set_up_lists_what_goes(user, tmp_path):
    theirs = json.loads((FORMATS / "company-1.fleetrate").read_bytes()) | {"dated": "2020-01-02"}
    (tmp_path / "theirs.fleetrate").write_text(json.dumps(theirs))
    put_setting(Multiplier(Decimal("9.5"), "Michigan"))
    user.window.screens.go_to("Company")
    user.click_tab(user.window.screens.company.tabs.tabBar(), "Name and sharing")
    with user.answering(tmp_path / "theirs.fleetrate", "Cancel") as said:
        user.click_button("Import a set-up")
    assert ("is older" in said[1], "9.5" in said[1]) == (True, True)


@pytest.mark.parametrize("language", ["C", "de_DE.UTF-8", "fr_FR.UTF-8"])
def test_months_are_read_in_english_under_any_locale(language):
    before = locale.setlocale(locale.LC_TIME)
    try:
        locale.setlocale(locale.LC_TIME, language)
        spellings = ("Mar 15 2027", "March 15, 2027", "15-MAR-2027", "15 march 2027")
        assert set(map(calendar_date, spellings)) == {date(2027, 3, 15)}
    except locale.Error:
        pytest.skip("this system lacks the locale")
    finally:
        locale.setlocale(locale.LC_TIME, before)


@pytest.mark.parametrize("lock", ["", "4242\nfleetrate\nanother-host\nanother-machine\nboot\n"])
def test_a_copy_is_offered_whatever_its_dead_lock_holds(mixed, launch, lock):
    copy = RecoveryCopy()
    copy.make_folder()
    copy.write(mixed.quote, None)
    copy.lock_path.write_text(lock)
    assert [launch().window.recovery.isVisible() for _ in range(2)] == [True, False]


def test_a_copy_knows_of_a_save_that_came_before_it_was_written(mixed, tmp_path):
    path = tmp_path / "mixed.json"
    mixed.type(mixed.policy["lcm"], "2")
    for is_overtaken in (False, True):
        assert mixed.window.autosave.write()
        assert [copy.is_overtaken() for copy in recovery_copies()] == [is_overtaken]
        path.write_bytes(path.read_bytes() + b" ")
