"""What Windows shows under a program's Properties, Details."""

import re

from app import __version__

PUBLISHER = "The FleetRate project"
_US_ENGLISH, _UNICODE = 0x0409, 0x04B0


def version_resource(program: str) -> object:
    from PyInstaller.utils.win32 import versioninfo as info

    number = (*map(int, re.findall(r"\d+", __version__)[:3]), 0)
    facts = {
        "CompanyName": PUBLISHER,
        "FileDescription": "FleetRate" if "desktop" in program else "FleetRate command line",
        "FileVersion": __version__,
        "OriginalFilename": f"{program}.exe",
        "ProductName": "FleetRate",
        "ProductVersion": __version__,
    }
    strings = [info.StringStruct(*fact) for fact in facts.items()]
    parts = [
        info.StringFileInfo([info.StringTable(f"{_US_ENGLISH:04X}{_UNICODE:04X}", strings)]),
        info.VarFileInfo([info.VarStruct("Translation", [_US_ENGLISH, _UNICODE])]),
    ]
    return info.VSVersionInfo(info.FixedFileInfo(filevers=number, prodvers=number), parts)
