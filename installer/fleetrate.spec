# PyInstaller's recipe for dist/FleetRate. installer/build.py runs it.
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))

from app import __version__
from installer import contents, icons, notices
from installer.version_resource import version_resource

work = Path(workpath)
is_linux = sys.platform == "linux"
launcher = ROOT / "installer" / "launcher.py"

found = Analysis(
    [str(launcher)],
    pathex=[str(ROOT)],
    hiddenimports=[*contents.modules(), "secrets"],  # NumPy imports that from compiled code
    hookspath=[str(ROOT / "installer" / "hooks")],
    excludes=list(contents.LEFT_OUT),
)
binaries, datas = (
    [entry for entry in entries if not contents.is_needless(entry[0])]
    for entries in (found.binaries, found.datas)
)
datas += [(place, str(source), "DATA") for place, source in contents.data_files()]

icon = icons.write_icon(work, sys.platform)
everything = [*found.scripts, *found.pure, *binaries, *datas]
sources = {source for _, source, kind in everything if kind != "SYMLINK"} - {"-", None}
own = [work, launcher, *(ROOT / package for package in contents.packages())]
own += [source for _, source in contents.data_files()]
notice = work / notices.NAME
notice.write_text(notices.gather(sources, own), encoding="utf-8")


def without_symbols(place, source, kind):
    """Not all of them: strip can break a library that a wheel's maker has patched."""
    is_safe = "lib-dynload" in place or place.startswith(("libpython", "python_calamine"))
    if not is_linux or kind == "SYMLINK" or not is_safe:
        return place, source, kind
    stripped = work / Path(place).name
    subprocess.run(["strip", "--strip-unneeded", "-o", stripped, source], check=True)
    return place, str(stripped), kind


archive = PYZ(found.pure)
# That hook would load Qt for every command. The launcher stands in.
scripts = [entry for entry in found.scripts if entry[0] != "pyi_rth_pyside6"]


def program(name):
    return EXE(
        archive,
        scripts,
        exclude_binaries=True,
        name=name,
        console=name == "fleetrate",
        icon=None if is_linux else str(icon),
        version=version_resource(name) if sys.platform == "win32" else None,
        upx=False,
    )


# Each program holds all the Python code. Linux, where they would be alike, has room for one.
folder = COLLECT(
    program("fleetrate"),
    # Last, as PyInstaller takes the last to say whether a macOS app has a console.
    [] if is_linux else program("fleetrate-desktop"),
    [without_symbols(*entry) for entry in binaries],
    datas,
    name="FleetRate",
    upx=False,
)
if is_linux:
    Path(folder.name, "fleetrate-desktop").symlink_to("fleetrate")
for path in (icon, notice):
    shutil.copy(path, folder.name)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        [(notices.NAME, str(notice), "DATA")],
        name="FleetRate.app",
        icon=str(icon),
        version=__version__,
        bundle_identifier="app.fleetrate.desktop",
        info_plist={"CFBundleExecutable": "fleetrate-desktop"},
    )
