"""Sets FleetRate up in .venv, then opens the window or runs the checks."""

import argparse
import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)
CHECKS = (
    ["ruff", "check", "."],
    ["ruff", "format", "--check", "."],
    ["mypy"],
    ["pytest", "--numprocesses=auto"],
)


def _run(*command: object) -> int:
    return subprocess.run([str(part) for part in command], cwd=ROOT, check=False).returncode


def _make_environment() -> None:
    has_pip = [str(PYTHON), "-c", "import pip"]
    if (
        PYTHON.exists()
        and subprocess.run(has_pip, capture_output=True, check=False).returncode == 0
    ):
        return
    print("Creating the environment in .venv...", flush=True)
    if _run(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit(
            "Python could not create the environment. On Debian or Ubuntu, run this line first:"
            "\n\n  sudo apt-get install -y python3-venv\n"
        )


def _install(with_checks: bool) -> None:
    """Does nothing if the requirements are as they were, so later starts need no connection."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "fleetrate-installed.txt"
    wanted = f"{digest} {'checks' if with_checks else ''}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="utf-8").startswith(wanted):
        return
    _make_environment()
    print("Installing FleetRate and its packages...", flush=True)
    target = ".[dev]" if with_checks else "."
    if _run(PYTHON, "-m", "pip", "install", "-q", "-c", "constraints.txt", "-e", target):
        sys.exit("The packages could not be installed. The first set-up needs a connection.")
    _run(PYTHON, "-m", "compileall", "-q", "app", "engine", "fleetrate", "ui")
    stamp.write_text(wanted, encoding="utf-8")


def set_up(with_checks: bool) -> str | None:
    """Returns what the user must still do before Qt can run, if anything."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("FleetRate needs Python 3.11 or later.")
    sys.path.insert(0, str(ROOT))
    from installer import qt_libraries

    _install(with_checks)
    return qt_libraries.ensure()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", nargs="?", choices=("open", "test"), default="open")
    is_test = parser.parse_args().task == "test"
    advice = set_up(with_checks=is_test)
    from ui.desktop import has_display

    if advice:
        print(advice, file=sys.stderr)
    if not is_test and not has_display():
        command, example = SCRIPTS / "fleetrate", ROOT / "examples" / "contractor.json"
        print("FleetRate is installed, but there is no display to open its window on.")
        print(f'The command line needs none:\n\n  "{command}" rate "{example}"\n')
        return 0
    if advice:
        return 1
    if is_test:
        failed = [" ".join(check) for check in CHECKS if _run(PYTHON, "-m", *check)]
        if failed:
            sys.exit(f"Failed: {', '.join(failed)}")
        return 0
    return _run(PYTHON, "-m", "ui.desktop")


if __name__ == "__main__":
    sys.exit(main())
