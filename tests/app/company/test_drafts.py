"""A draft moves no quote until it is published, and the lock stops accidents."""

import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from app.company import publishing
from app.company.current import (
    company_path,
    current_library,
    draft_library,
    draft_path,
    drafting,
    history,
)
from app.company.setting_changes import add_manual, drop_setting, put_setting, revert
from app.company.sharing import import_shared, read_shared
from app.company.table_changes import edit_cell
from app.impact.sources import draft_impact
from app.system.errors import InputError
from engine.manuals.company import MinimumPremium, Multiplier
from engine.quotes.coverage import Coverage
from engine.set_up.company_tables import OwnManual
from tests.company import done, refused
from tests.quotes import CASES

FORMATS = Path(__file__).parents[2] / "formats"
JULY, JUNE = date(2027, 7, 1), date(2027, 6, 30)
LOW, HIGH, HIGHER = (Multiplier(Decimal(text)) for text in ("1.2", "1.5", "1.6"))


def draft_truck_rate(text, manual_id="WY-2022"):
    manual = draft_library().manual(manual_id)
    with drafting():
        edit_cell(manual, manual.table("LC-liability"), 0, 0, text, None)


def truck_rate(day):
    return current_library().manual_on("WY-2022", day).table("LC-liability").rows[0].cells[0]


def multiplier(day):
    found = current_library().company.multiplier("Wyoming", Coverage.LIABILITY, day)
    return found and found.value


def test_a_draft_is_in_force_only_once_published_and_from_its_date():
    put_setting(LOW)
    draft_truck_rate("170")
    with drafting():
        put_setting(HIGH, LOW)
        put_setting(HIGHER, HIGH)
        put_setting(MinimumPremium(Decimal(500)))
    assert (truck_rate(JULY), multiplier(JULY), len(history())) == ("160", LOW.value, 1)
    assert [r.summary[:7] for r in publishing.undatable(publishing.drafted())] == ["Minimum"]
    publishing.publish(JULY, "Filing 27-1")
    assert (truck_rate(JUNE), multiplier(JUNE)) == ("160", LOW.value)
    assert (truck_rate(JULY), multiplier(JULY)) == ("170", HIGHER.value)
    assert "160 to 170, from 07/01/2027 · Note: Filing 27-1" in done("company", "history")
    assert not draft_path().exists()


def test_what_a_draft_set_and_removed_is_not_published_with_a_date():
    with drafting():
        put_setting(HIGH)
        drop_setting(HIGH)
    publishing.publish(JULY)
    assert multiplier(JULY) is None


def test_a_command_takes_effect_under_a_draft_and_its_undo_keeps_its_aim():
    draft_truck_rate("170")
    draft_truck_rate("180")
    with drafting():
        revert(2)
    put_setting(LOW)
    assert multiplier(JULY) == LOW.value
    publishing.publish()
    assert (truck_rate(JULY), multiplier(JULY), len(history())) == ("170", LOW.value, 2)


def test_a_manual_that_was_undone_takes_its_tables_with_it():
    with drafting():
        add_manual(OwnManual("WY-2030", "Wyoming", "Wyoming", "2022", based_on="WY-2022"))
    draft_truck_rate("170", "WY-2030")
    with drafting():
        revert(1)
    assert publishing.drafted() == []


def test_a_manual_that_a_command_added_meanwhile_is_not_replaced():
    with drafting():
        add_manual(OwnManual("CO-1", "Colorado", "Colorado", "2022"))
    add_manual(OwnManual("CO-1", "Connecticut", "Connecticut", "legacy"))
    with pytest.raises(InputError, match="has been added since"):
        publishing.publish()


def test_a_damaged_draft_is_kept_and_moves_nothing():
    put_setting(LOW)
    draft_path().write_text("{")
    with drafting(), pytest.raises(InputError, match="draft is damaged"):
        put_setting(HIGH)
    assert (draft_path().read_text(), draft_library().company.multipliers) == ("{", (LOW,))


def test_the_effect_on_a_folder_is_what_publishing_does(tmp_path):
    quote = shutil.copy(CASES / "wy-2022-mixed.json", tmp_path)
    draft_truck_rate("170")
    change = draft_impact(tmp_path, publishing.library_if_published(None)).overall.difference
    before = done("rate", quote, "--json")["total"]
    publishing.publish()
    assert change.change == done("rate", quote, "--json")["total"] - before > 0


def test_the_lock_goes_with_a_shared_set_up_and_lets_the_next_one_in(tmp_path, monkeypatch):
    put_setting(LOW)
    assert "no security" in done("company", "lock")
    done("company", "export", tmp_path / "ours.fleetrate")
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "underwriter"))
    done("company", "import", tmp_path / "ours.fleetrate")
    assert "locked" in refused("company", "revert", 1)
    with pytest.raises(InputError, match="locked"):
        draft_truck_rate("170")
    with drafting():
        import_shared(read_shared(tmp_path / "ours.fleetrate"))
    publishing.publish()
    done("company", "unlock")
    put_setting(HIGH)
    assert multiplier(JULY) == HIGH.value


def test_a_version_1_file_keeps_its_history_and_its_version_under_a_publication(home):
    home.mkdir()
    shutil.copy(FORMATS / "company-1.db", company_path())
    before = history()
    draft_truck_rate("171")
    publishing.publish(JULY, "A note")
    assert (history()[:-1], truck_rate(JULY)) == (before, "171")
    assert company_path().read_bytes()[60:64] == b"\0\0\0\1"  # SQLite's user_version
