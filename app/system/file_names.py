"""Names that Windows cannot give to a file, and the slips of its shell."""

import re
import sys
from pathlib import Path

from app.system.errors import FileError

_DEVICE = re.compile(
    r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\..*)?", re.IGNORECASE
)
_STRAY_QUOTE = (
    "has a quotation mark in its name. Windows reads a backslash before a closing quotation mark "
    "as part of the name, with all that follows: leave that backslash out"
)


def is_device_name(name: str) -> bool:
    return bool(_DEVICE.fullmatch(name))


def windows_fault(name: str) -> str:
    """Why no file on Windows has this name. Empty if one could."""
    if '"' in name:
        return _STRAY_QUOTE
    if re.search("[*?]", name):
        return "is a pattern, and the command takes one file: give its whole name"
    if barred := re.search("[<>:|]", name):
        return f"has {barred[0]} in its name, which Windows does not allow"
    return "is a name that Windows keeps for a device" if is_device_name(name) else ""


def check_name(path: Path) -> None:
    if sys.platform == "win32":
        for name in path.parts[bool(path.anchor) :]:
            if fault := windows_fault(name):
                raise FileError(path, fault)
