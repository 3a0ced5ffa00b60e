"""Installs the system libraries that Qt needs on Linux."""

import os
import shutil
import subprocess
import sys

from app.system.system_libraries import FONT as FONT
from app.system.system_libraries import advice, package_manager
from app.system.system_libraries import install_commands as install_commands
from app.system.system_libraries import missing as missing


def _as_administrator() -> list[str] | None:
    """What to put before a command, or None if that would need a password."""
    if sys.platform != "win32" and os.geteuid() == 0:
        return []
    if shutil.which("sudo"):
        trial = subprocess.run(["sudo", "-n", "true"], capture_output=True, check=False)
        return ["sudo", "-n"] if trial.returncode == 0 else None
    return None


def ensure() -> str | None:
    """Installs what is missing where it may. Otherwise returns what to tell the user."""
    needs = missing() if sys.platform == "linux" else []
    if not needs:
        return None
    manager = package_manager()
    if manager and (prefix := _as_administrator()) is not None:
        print("Installing Qt's system libraries...", flush=True)
        quietly = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for command in install_commands(manager, needs):
            subprocess.run([*prefix, *command], env=quietly, check=False)
        needs = missing()
    return advice(needs) if needs else None
