"""A company file that is busy or out of reach is tried again. Only damage is set aside."""

import sqlite3
from contextlib import closing
from decimal import Decimal

import pytest

from app.company.current import company_path, history, record
from app.company.setting_changes import put_setting
from app.system.errors import FileError
from engine.manuals.company import Multiplier, Profile
from tests.company import refused
from tests.quotes import document


def test_the_window_takes_up_a_busy_file_once_it_is_free(launch, qtbot):
    put_setting(Multiplier(Decimal(2)))
    with closing(sqlite3.connect(company_path(), isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        user = launch()
        user.window.screens.go_to("Company")
        screen = user.window.screens.company
        assert "in use by another program" in screen.problem.text()
        assert (screen.problem.isVisible(), screen.start_afresh.isVisible()) == (True, False)
    qtbot.waitUntil(lambda: not screen.problem.isVisible())
    assert user.window.document.result.policy.multiplier.value == 2


def test_a_folder_that_cannot_be_read_is_named(launch, monkeypatch, tmp_path, saved):
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / ("x" * 300)))
    if not (problem := launch().window.document.now.policy.company.problem):
        pytest.skip("this system takes an over-long name for a missing folder")
    assert "this folder cannot be read" in problem
    assert "this folder cannot be read" in refused("rate", saved(document()))


@pytest.mark.parametrize("change", [Profile("\ud800"), Profile(5)])
def test_a_change_that_could_not_be_read_back_is_not_stored(change):
    put_setting(Multiplier(Decimal(2)))
    with pytest.raises(FileError, match="cannot hold this change"):
        record("Name", change)
    assert len(history()) == 1
