"""Packs the bundle as its system expects: a setup program, a disk image or an archive."""

import os
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

from app import __version__
from installer.version_resource import PUBLISHER

_HERE = Path(__file__).resolve().parent


def _run(*command: object) -> None:
    if subprocess.run([str(part) for part in command], check=False).returncode:
        sys.exit(f"{command[0]} could not pack the bundle.")


def _inno_setup() -> str:
    roots = (os.environ.get(name, "") for name in ("ProgramFiles(x86)", "ProgramFiles"))
    folders = [*map(Path, roots), Path(os.environ.get("LOCALAPPDATA", ""), "Programs")]
    installed = (str(path) for folder in folders for path in folder.glob("Inno Setup */ISCC.exe"))
    return shutil.which("iscc") or next(installed, "")


def windows_setup(bundle: Path, stem: str) -> Path:
    compiler = _inno_setup()
    if not compiler:
        sys.exit(f"{bundle} is ready. To make its setup program, install Inno Setup 6.3 or later.")
    defined = (f"/DVersion={__version__}", f"/DPublisher={PUBLISHER}", f"/DBundle={bundle}")
    output = (f"/O{bundle.parent}", f"/F{stem}-setup")
    _run(compiler, "/Q", *defined, *output, _HERE / "windows" / "fleetrate.iss")
    return bundle.with_name(f"{stem}-setup.exe")


def mac_image(bundle: Path, stem: str) -> Path:
    image = bundle.with_name(f"{stem}.dmg")
    with TemporaryDirectory() as folder:
        _run("ditto", bundle.with_suffix(".app"), Path(folder, "FleetRate.app"))
        _run("hdiutil", "create", "-ov", "-volname", "FleetRate", "-srcfolder", folder, image)
    return image


def linux_archive(bundle: Path, stem: str) -> Path:
    def unowned(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
        return entry

    for extra in (_HERE / "linux").iterdir():
        shutil.copy(extra, bundle)
    (bundle / "add-to-menu.sh").chmod(0o755)
    path = bundle.with_name(f"{stem}.tar.gz")
    # Higher levels take several times as long to save a few percent.
    with tarfile.open(path, "w:gz", compresslevel=3) as archive:
        archive.add(bundle, bundle.name, filter=unowned)
    return path


def pack(bundle: Path) -> Path:
    systems = {"win32": ("windows", windows_setup), "darwin": ("macos", mac_image)}
    system, packer = systems.get(sys.platform, ("linux", linux_archive))
    return packer(bundle, f"FleetRate-{__version__}-{system}-{platform.machine().lower()}")
