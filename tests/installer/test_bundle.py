"""The parts of the build. installer/check_bundle.py runs the bundle itself."""

import os
import re
import subprocess
import sys
import tarfile
from pathlib import Path

import msgspec
import PySide6.QtCore
import pytest
import ultravin
from PySide6.QtGui import QImageReader

from installer import build, contents, icons, notices, packing
from tests.quotes import ROOT


def test_it_takes_lazy_modules_tables_examples_and_docs():
    assert {"app", "ui.help.viewer", "app.schedule.vins", "engine.plans"} <= set(contents.modules())
    places = {Path(place).as_posix() for place, _ in contents.data_files()}
    assert places >= {
        *("engine/tables.db", "app/example_quotes/contractor.json", "ui/style.qss"),
        *("ui/help/guide/README.md", "ui/help/guide/docs/images/quote.png"),
    }
    assert not [place for place in places if place.endswith((".py", ".pyc"))]


def test_a_bundle_over_the_limit_fails_the_build(tmp_path, monkeypatch):
    monkeypatch.setattr(contents, "MOST_MEGABYTES", 1)
    (tmp_path / "a").write_bytes(bytes(1_000_000))
    assert contents.checked_size(tmp_path) == 1
    (tmp_path / "b").write_bytes(bytes(1))
    with pytest.raises(SystemExit, match="the limit is 1 MB"):
        contents.checked_size(tmp_path)


def test_importing_what_is_left_out_fails_the_build():
    line = "excluded module named openpyxl - imported by pandas.io.excel (delayed)"
    build._check_imports(line, ["app", "ui"])
    with pytest.raises(SystemExit, match=r"app\.sheets imports openpyxl"):
        build._check_imports(f"{line}, app.sheets (top-level)", ["app", "ui"])


def test_the_notices_cover_what_went_in_and_nothing_else(tmp_path):
    files = [module.__file__ for module in (msgspec, ultravin, PySide6.QtCore, os, contents)]
    text = notices.gather([*files, str(tmp_path / "libstray.so")], [ROOT / "installer"])
    titles = re.findall(r"={80}\n(\S+).*\n={80}", text)
    assert titles[:4] == ["Python", "msgspec", "PySide6_Essentials", "ultravin"]
    assert "pandas" not in titles
    for part in (
        "GNU LESSER GENERAL PUBLIC LICENSE",
        "Redistribution and use",
        "NHTSA",
        "libstray",
    ):
        assert part in text
    assert "contents.py" not in text


@pytest.mark.parametrize(("system", "least"), [("win32", 16), ("darwin", 32), ("linux", 256)])
def test_each_systems_icon_can_be_read(qapp, tmp_path, system, least):
    reader, sizes = QImageReader(str(icons.write_icon(tmp_path, system))), set()
    for number in range(reader.imageCount()):
        reader.jumpToImage(number)
        sizes.add(reader.read().width())
    assert (min(sizes), 256 in sizes) == (least, True)


@pytest.mark.skipif(sys.platform != "linux", reason="the archive is for Linux")
def test_the_archive_adds_itself_to_the_menu_from_any_folder(tmp_path):
    (tmp_path / "FleetRate").mkdir()
    home = tmp_path / "Zoë's $5 100%"
    with tarfile.open(packing.pack(tmp_path / "FleetRate")) as archive:
        archive.extractall(home, filter="data")
    script = home / "FleetRate" / "add-to-menu.sh"
    subprocess.run([script], env=os.environ | {"XDG_DATA_HOME": str(tmp_path)}, check=True)
    entry = (tmp_path / "applications" / "fleetrate.desktop").read_text(encoding="utf-8")
    assert [line for line in entry.splitlines() if line.startswith(("Exec", "Icon"))] == [
        rf'''Exec="{tmp_path}/Zoë's \\$5 100%%/FleetRate/fleetrate-desktop" %f''',
        f"Icon={home}/FleetRate/fleetrate.png",
    ]
