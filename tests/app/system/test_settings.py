import json
import shutil
from pathlib import Path

from app.system.settings import Settings, load_settings, remember_file, update_settings
from tests.quotes import FORMATS


def test_format_1_settings_open_whole(home):
    home.mkdir()
    shutil.copy(FORMATS / "settings-1.json", home / "settings.json")
    assert load_settings() == Settings(
        1, "dark", ("first.json", "second.json"), {"window": "01d9d0cb"}
    )


def test_a_change_keeps_the_fields_of_a_later_version(home):
    home.mkdir()
    (home / "settings.json").write_text('{"format": 2, "novelty": [1]}')
    update_settings(theme="dark")
    stored = json.loads((home / "settings.json").read_text())
    assert stored == {"format": 2, "novelty": [1], "theme": "dark"}


def test_damaged_settings_are_set_aside_and_not_overwritten(home):
    home.mkdir()
    (home / "settings.json").write_text('{"theme": 7')
    assert load_settings() == Settings()
    update_settings(theme="light")
    assert load_settings().theme == "light"
    assert (home / "settings.damaged.json").read_text() == '{"theme": 7'


def test_recent_files_are_the_last_ten_without_repeats():
    for number in [*range(12), 5]:
        remember_file(Path(f"{number}.json"))
    names = [Path(name).stem for name in load_settings().recent_files]
    assert names == ["5", "11", "10", "9", "8", "7", "6", "4", "3", "2"]
