"""Makes dist/FleetRate, a folder that runs with no Python, and packs it for this system."""

import argparse
import re
import subprocess
import sys
from pathlib import Path

if not __package__:  # run as a script
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from installer import bootstrap


def _check_imports(warnings: str, packages: list[str]) -> None:
    for module, importers in re.findall(
        r"excluded module named (\S+) - imported by (.*)", warnings
    ):
        if own := re.search(rf"(?:^|, )((?:{'|'.join(packages)})\.\S+)", importers):
            sys.exit(f"{own[1]} imports {module}, which installer/contents.py leaves out.")


def _build(is_packed: bool) -> None:
    from installer import contents, packing

    spec = bootstrap.ROOT / "installer" / "fleetrate.spec"
    places = ["--distpath", str(contents.DIST), "--workpath", str(contents.WORK)]
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level=WARN"]
    print("Building the bundle...", flush=True)
    if subprocess.run([*command, *places, str(spec)], cwd=bootstrap.ROOT, check=False).returncode:
        sys.exit("PyInstaller could not build the bundle.")
    warnings = contents.WORK / "fleetrate" / "warn-fleetrate.txt"
    _check_imports(warnings.read_text(encoding="utf-8"), contents.packages())
    print(f"Built {contents.BUNDLE}: {contents.checked_size(contents.BUNDLE):.0f} MB", flush=True)
    if is_packed:
        print(f"Packed {packing.pack(contents.BUNDLE)}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder-only", action="store_true", help="do not pack it")
    parser.add_argument(
        "--this-python", action="store_true", help="use this Python's packages, and not .venv"
    )
    arguments = parser.parse_args()
    if arguments.this_python:
        _build(is_packed=not arguments.folder_only)
        return 0
    # PyInstaller copies Qt's system libraries, so a bundle made without them opens no window.
    if advice := bootstrap.set_up(with_checks=True):
        sys.exit(advice)
    again = [str(bootstrap.PYTHON), __file__, "--this-python", *sys.argv[1:]]
    return subprocess.run(again, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
