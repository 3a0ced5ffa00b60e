import os
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder

from installer import bootstrap, qt_libraries
from tests.quotes import ROOT

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="other systems have a display")


def test_the_wheel_works_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site é"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    (entry_points,) = site.glob("*.dist-info/entry_points.txt")
    assert "fleetrate = app.cli:main" in entry_points.read_text()
    assert "fleetrate-desktop = ui.desktop:main" in entry_points.read_text()
    program = """
import app, fleetrate, ui.desktop
import app.quote_reader, engine.rating  # as they were released
assert engine.rating.rate_quote is fleetrate.quoting.rate_quote
from app.quote_files.examples import example_path
from PySide6.QtWidgets import QApplication
from ui.help.pages import guide_folder, read_pages
assert "site" in app.__file__
assert len(read_pages(guide_folder())) > 5 and "site" in str(guide_folder())
QApplication.exec = lambda _: print(*(w.windowTitle() for w in QApplication.topLevelWidgets()))
ui.desktop.main([str(example_path("Contractor"))])
"""
    run = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", program],
        cwd=site,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert "contractor.json[*] – FleetRate" in run.stdout, run.stderr


@linux_only
def test_with_no_display_both_commands_show_the_command_line_way(monkeypatch, capsys):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    run = subprocess.run(
        [sys.executable, "-m", "ui.desktop"], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert (run.returncode, "fleetrate rate" in run.stderr) == (1, True)

    monkeypatch.setattr(bootstrap, "_install", lambda with_checks: None)
    monkeypatch.setattr(qt_libraries, "missing", list)
    monkeypatch.setattr(sys, "argv", ["bootstrap.py"])
    assert bootstrap.main() == 0
    assert 'fleetrate" rate' in capsys.readouterr().out


@linux_only
@pytest.mark.parametrize(
    ("manager", "line"),
    [
        (
            "apt-get",
            "sudo apt-get update && sudo apt-get install -y libxcb-cursor0 fonts-dejavu-core",
        ),
        ("dnf", "sudo dnf install -y 'libxcb-cursor.so.0()(64bit)' dejavu-sans-fonts"),
        ("pacman", "sudo pacman -S --needed --noconfirm xcb-util-cursor ttf-dejavu"),
    ],
)
def test_without_rights_the_exact_line_is_printed(monkeypatch, manager, line):
    monkeypatch.setattr(qt_libraries, "missing", lambda: ["libxcb-cursor.so.0", qt_libraries.FONT])
    monkeypatch.setattr(qt_libraries.shutil, "which", lambda name: name == manager)
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    assert f"  {line}\n" in qt_libraries.ensure()
