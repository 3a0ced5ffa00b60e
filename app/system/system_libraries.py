"""The system libraries that Qt needs on Linux, and that pip does not bring."""

import ctypes
import shlex
import shutil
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


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing() -> list[str]:
    has_font = any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]"))
    return [name for name in _PACKAGES if not loads(name)] + ([] if has_font else [FONT])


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


def package_manager() -> str | None:
    return next(filter(shutil.which, _FONT_PACKAGES), None)


def advice(needs: list[str]) -> str:
    said = f"Qt needs these from the system: {', '.join(needs)}."
    if (manager := package_manager()) is None:
        return f"{said} Install them with its package manager, then try again."
    line = " && ".join(f"sudo {shlex.join(each)}" for each in install_commands(manager, needs))
    return f"{said} Run this line, then try again:\n\n  {line}\n"
