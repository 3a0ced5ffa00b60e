"""Gathers the licence of everything in the bundle, by tracing each file to where it came from."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution, distributions
from pathlib import Path

NAME = "THIRD-PARTY-NOTICES.txt"
_TEXTS = Path(__file__).resolve().parent / "licences"
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT_PACKAGES = ("pyside6", "shiboken6")
_QT_NOTICE = """\
FleetRate uses Qt and Qt for Python, copyright The Qt Company Ltd. and other contributors, under
the GNU Lesser General Public License version 3. That licence, and the GNU General Public License
version 3 that it builds on, are printed below. Qt's libraries are separate files in this bundle,
and you may replace them with your own builds.

Source code: https://code.qt.io/cgit/qt/ and https://code.qt.io/cgit/pyside/pyside-setup.git/
The components inside Qt and their licences: https://doc.qt.io/qt-6/licenses-used-in-qt.html
On Linux, Qt comes with ICU, copyright Unicode, Inc.: https://www.unicode.org/license.txt"""

Notice = tuple[str, str]


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip()


def _key(path: object) -> str:
    return os.path.normcase(os.path.normpath(str(path)))


def _compiled_in(package: Distribution) -> Iterator[str]:
    """The Rust crates of a package, from its bill of materials."""
    for file in package.files or ():
        if file.name.endswith(".cyclonedx.json"):
            for part in json.loads(file.read_text(encoding="utf-8")).get("components", ()):
                terms = (
                    e.get("expression") or e["license"].get("id", "")
                    for e in part.get("licenses", ())
                )
                authors = f", by {part['author']}" if part.get("author") else ""
                yield f"{part['name']} {part.get('version', '')}: {', '.join(terms)}{authors}"


def _package_notice(package: Distribution) -> Notice:
    title = f"{package.name} {package.version}"
    if package.name.lower().startswith(_QT_PACKAGES):
        return title, _QT_NOTICE
    texts = [
        _text(Path(str(file.locate())))
        for file in package.files or ()
        if file.parts[0].endswith("-info") and _LICENCE_FILE.search("/".join(file.parts[1:]))
    ]
    if not texts:
        sys.exit(f"{title} is in the bundle, but comes with no licence text.")
    if parts := "\n".join(_compiled_in(package)):
        texts.append(f"It is built with these, each under the licence named:\n\n{parts}")
    return title, "\n\n".join(texts)


def _python_notice() -> Notice:
    title = f"Python {platform.python_version()}"
    debian = Path(f"/usr/share/doc/python{sysconfig.get_python_version()}/copyright")
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    for path in (*(Path(folder, "LICENSE.txt") for folder in folders), debian):
        if path.exists():
            return title, _text(path)
    sys.exit(f"{title} comes with no licence text.")


def _debian_package(library: Path) -> str | None:
    if not shutil.which("dpkg-query"):
        return None
    # By name, as a package may list /lib/x for what is found at /usr/lib/x.
    search = ["dpkg-query", "--search", f"*/{library.resolve().name}"]
    found = subprocess.run(search, capture_output=True, encoding="utf-8", check=False)
    return found.stdout.partition(":")[0] or None


def _system_notices(libraries: Iterable[Path]) -> Iterator[Notice]:
    owned: dict[str | None, list[str]] = {}
    for library in libraries:
        owned.setdefault(_debian_package(library), []).append(library.name)
    untraced, shared = owned.pop(None, []), set()
    for package, names in owned.items():
        text = _text(Path(f"/usr/share/doc/{package}/copyright"))
        shared |= set(re.findall(r"/usr/share/common-licenses/[\w.-]*\w", text))
        yield f"{package} ({', '.join(names)})", text
    for path in filter(Path.exists, map(Path, sorted(shared))):
        yield str(path), _text(path)
    if untraced:
        print(f"No licence was found for {', '.join(untraced)}. Review {NAME}.", file=sys.stderr)
        yield "Libraries of the build system", "Under their makers' terms:\n" + "\n".join(untraced)


def gather(sources: Iterable[str], own_folders: Iterable[Path]) -> str:
    """`sources` are the files that went in. Those under `own_folders` are FleetRate's."""
    owners = {
        _key(file.locate()): package
        for package in distributions()
        if package.name != "fleetrate"
        for file in package.files or ()
    }
    known = (*own_folders, Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix, "DLLs"))
    packages: dict[str, Distribution] = {}
    libraries: list[Path] = []
    for path in sorted(map(Path, set(sources))):
        if package := owners.get(_key(path)):
            packages[package.name.lower()] = package
        elif not any(map(path.is_relative_to, known)) and "python" not in path.name.lower():
            libraries.append(path)
    notices = [
        _python_notice(),
        *(_package_notice(packages[name]) for name in sorted(packages)),
        *((path.stem, _text(path)) for path in sorted(_TEXTS.iterdir())),
        *_system_notices(libraries),
    ]
    rule = "=" * 80
    contents = "\n".join(f"  {title}" for title, _ in notices)
    bodies = (f"{rule}\n{title}\n{rule}\n\n{text}\n" for title, text in notices)
    return "\n".join([f"FleetRate includes other people's software.\n\n{contents}\n", *bodies])
