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
        (
            "import engine.premiums.rating; engine.premiums.rating.rate_quote = None",
            "FleetRate could not start",
        ),
        ("sys.modules['PySide6.QtWidgets'] = None", "Qt cannot start"),
        ("import ui.open_quote.file_commands as f; f.FileCommands.load = None", ""),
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
    assert "ui.window.main_window" in loaded
    assert not loaded & {"pandas", "numpy", "ultravin", "xlsxwriter", "ui.help.viewer"}


def test_opening_the_window_replaces_nothing_of_pythons():
    watch = """
import builtins, enum, PySide6.QtWidgets
parts = lambda: (builtins.__import__, builtins.compile, enum.EnumType._create_)
before, opened = parts(), ui.desktop._open_window
ui.desktop._open_window = lambda quote: print(parts() == before, flush=True) or opened(quote)
"""
    assert desktop(watch, "--check").stdout.split() == ["True"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have all that Qt needs")
def test_every_missing_library_is_named_with_the_line_that_installs_it(tmp_path, monkeypatch):
    names = ["libxcb-cursor.so.0", "libxcb-icccm.so.4", "libxcb-keysyms.so.1"]
    for name in names:
        (tmp_path / name).write_bytes(b"")  # hides the system's, and cannot be loaded
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    run = desktop("", "--check")
    assert (run.returncode, ", ".join(names) in run.stderr) == (1, True)
    assert "try again" in run.stderr
