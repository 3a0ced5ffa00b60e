"""What the bundle takes from the project, and what it leaves out."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path, PurePath

from installer.bootstrap import ROOT

DIST = ROOT / "dist"
BUNDLE = DIST / "FleetRate"
WORK = ROOT / "build"
MOST_MEGABYTES = 340

# What libraries import if it happens to be installed. The build fails if FleetRate imports one.
LEFT_OUT = (
    *("_distutils_hack", "distutils", "pkg_resources", "setuptools", "pip", "PyInstaller"),
    *("hypothesis", "mypy", "openpyxl", "pydantic", "pytest", "sqlite_utils"),
    *("click", "pygments", "rich", "tabulate", "typer", "tomlkit"),
    *("doctest", "pdb", "tkinter", "unittest", "numpy.f2py", "numpy.testing", "pydoc_data"),
    *("PySide6.QtNetwork", "PySide6.QtDBus", "ssl", "_ssl"),
    "multiprocessing",  # PyInstaller would load it at every start
    "tables",  # pandas' HDF5 library, which PyInstaller confuses with the folder of figures
    "_hashlib",  # OpenSSL: hashlib falls back on Python's own hashes
    *("readline", "curses", "dbm"),  # they link to libraries under the GPL
)
# A desktop has these: what OpenGL needs, and, wherever there is a printer, CUPS and what it needs.
_FROM_LINUX = {
    *("libX11", "libX11-xcb", "libXau", "libXdmcp", "libbsd", "libmd"),
    *("libcups", "libavahi-client", "libavahi-common", "libgnutls", "libgmp", "libhogweed"),
    *("libnettle", "libidn2", "libunistring", "libp11-kit", "libtasn1", "libcom_err"),
    *("libgssapi_krb5", "libkrb5", "libkrb5support", "libk5crypto", "libkeyutils"),
}


def _wheel() -> tuple[list[str], dict[str, str]]:
    """The bundle holds what the wheel holds, in the same places."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    return wheel["packages"], wheel["force-include"]


def _files(place: Path) -> Iterator[Path]:
    for path in sorted(place.rglob("*")) if place.is_dir() else [place]:
        if not path.is_dir() and path.parent.name != "__pycache__" and path.name[0] != ".":
            yield path


def packages() -> list[str]:
    return _wheel()[0]


def modules() -> list[str]:
    """Every one, as many are imported only on first use."""
    return [
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for package in packages()
        for path in _files(ROOT / package)
        if path.suffix == ".py"
    ]


def data_files() -> list[tuple[str, Path]]:
    """Each one's place in the bundle, and its source."""
    places = {package: package for package in packages()} | _wheel()[1]
    return [
        (str(PurePath(place) / path.relative_to(ROOT / source)), path)
        for source, place in places.items()
        for path in _files(ROOT / source)
        if path.suffix != ".py"
    ]


def is_needless(place: str) -> bool:
    """Of the libraries and data that PyInstaller found."""
    path = PurePath(place)
    return (
        bool({"translations", "tests"} & set(path.parts))
        or path.name == "opengl32sw.dll"
        or bool(re.search(r"^rapidfuzz.*_(avx2|x86_64_v\d)\.", place))  # twins for newer CPUs
        or place.partition(".so")[0] in _FROM_LINUX
    )


def megabytes(folder: Path) -> float:
    return sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir()) / 1e6


def checked_size(folder: Path) -> float:
    size = megabytes(folder)
    if size > MOST_MEGABYTES:
        raise SystemExit(f"{folder} is {size:.0f} MB, and the limit is {MOST_MEGABYTES} MB.")
    return size
