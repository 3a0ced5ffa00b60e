import os
import subprocess
import sys

import pytest

from tests.quotes import ROOT


def desktop(before, *arguments):
    program = f"import sys, ui.desktop\n{before}\nsys.exit(ui.desktop.main())"
    return subprocess.run(
        [sys.executable, "-c", program, *map(str, arguments)],
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        capture_output=True,
        encoding="utf-8",
        timeout=60,
        check=False,
    )


@pytest.mark.parametrize("arguments", [["--version"], ["--check", "examples/contractor.json"]])
def test_it_needs_no_console(arguments, home):
    assert desktop("sys.stdin = sys.stdout = sys.stderr = None", *arguments).returncode == 0
    assert not (home / "errors.log").exists()


@pytest.mark.parametrize(
    ("flaw", "said"),
    [
        ("import engine.rating; engine.rating.rate_quote = None", "FleetRate could not start"),
        ("sys.modules['PySide6'] = None", "Qt cannot start"),
        ("import ui.file_commands as f; f.FileCommands.load = None", ""),
    ],
)
def test_an_error_at_the_start_is_logged_and_fails_the_check(flaw, said, home):
    run = desktop(flaw, "--check", "examples/contractor.json")
    assert (run.returncode, said in run.stderr, "Traceback" in run.stderr) == (1, True, False)
    assert "Traceback" in (home / "errors.log").read_text(encoding="utf-8")


def test_start_up_loads_nothing_slow():
    report = (
        "import os; os._exit = lambda _, end=os._exit: end(print(*sys.modules, flush=True) or 0)"
    )
    loaded = set(desktop(report, "--check", "examples/contractor.json").stdout.split())
    assert "ui.main_window" in loaded
    # logging would come with the parts of PySide that ui/qt_loading.py puts off.
    assert not loaded & {"pandas", "numpy", "ultravin", "xlsxwriter", "ui.help.viewer", "logging"}


def test_quickly_built_enums_are_the_same_as_pysides_own():
    program = """
import contextlib, enum
from ui.qt_enums import quick_enums
with {context}():
    from PySide6.QtCore import QEvent, Qt
    from PySide6.QtGui import QFont, QIcon, QKeySequence
for owner in (Qt, QEvent, QFont, QIcon, QKeySequence):
    for made in (found for found in vars(owner).values() if isinstance(found, enum.EnumType)):
        print(made, list(made), sorted(vars(made)))
        for name, member in made.__members__.items():
            print(name, vars(member), getattr(made, name) is made[name] is made(member.value))
print(repr(QEvent(QEvent.Type.Paint).type()))
sys.exit()
"""
    quick, plain = (
        desktop(program.format(context=name)).stdout
        for name in ("quick_enums", "contextlib.nullcontext")
    )
    assert "Key_Escape" in quick
    assert quick.splitlines() == plain.splitlines()


def test_pyside_still_explains_a_wrong_call():
    program = """
from ui.qt_loading import load_qt
load_qt()
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtCore import QSize
assert "str" in QPrinter.setDocName.__doc__
QSize("wide", "high")
"""
    assert "Supported signatures" in desktop(program).stderr
