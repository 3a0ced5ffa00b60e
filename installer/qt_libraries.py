"""The system libraries that Qt needs on Linux, and that pip does not bring."""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

# A library, with its package in Debian and in Arch. Fedora and SUSE install by library name.
_PACKAGES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libzstd.so.1": ("libzstd1", "zstd"),
    "libcups.so.2": ("libcups2", "libcups"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    **{
        f"libxcb-{part}.so.{version}": (f"libxcb-{part}{version}", "libxcb")
        for part, version in (
            *(("randr", 0), ("render", 0), ("shape", 0), ("shm", 0)),
            *(("sync", 1), ("xfixes", 0), ("xkb", 1)),
        )
    },
}
FONT = "a font"
_FONT_PACKAGES = {
    "apt-get": "fonts-dejavu-core",
    "dnf": "dejavu-sans-fonts",
    "zypper": "dejavu-fonts",
    "pacman": "ttf-dejavu",
}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing() -> list[str]:
    has_font = any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]"))
    return [name for name in _PACKAGES if not _loads(name)] + ([] if has_font else [FONT])


def install_commands(manager: str, needs: list[str]) -> list[list[str]]:
    def package(need: str) -> str:
        if need == FONT:
            return _FONT_PACKAGES[manager]
        debian, arch = _PACKAGES[need]
        return {"apt-get": debian, "pacman": arch}.get(manager, f"{need}()(64bit)")

    packages = list(dict.fromkeys(map(package, needs)))
    if manager == "pacman":
        return [[manager, "-S", "--needed", "--noconfirm", *packages]]
    install = [manager, "install", "-y", *packages]
    return [[manager, "update"], install] if manager == "apt-get" else [install]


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
    manager = next(filter(shutil.which, _FONT_PACKAGES), None)
    if manager is None:
        return f"Qt needs these, from your system's package manager: {', '.join(needs)}"
    commands, prefix = install_commands(manager, needs), _as_administrator()
    if prefix is not None:
        print("Installing Qt's system libraries...", flush=True)
        quietly = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for command in commands:
            subprocess.run([*prefix, *command], env=quietly, check=False)
        if not missing():
            return None
    line = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
    return f"Qt needs some system libraries. Run this line, then try again:\n\n  {line}\n"
