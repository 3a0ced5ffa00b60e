"""python -m installer.check_bundle: uses the built bundle as an underwriter's laptop would.

The bundle is moved to a path with a space and an accent, and run with no Python on the path.
Its answers must equal those of the source. It needs a display.
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from pypdf import PdfReader
from xlsxwriter import Workbook

from benchmarks.pdf_schedule import ROWS_A_PAGE, write_schedule_pdf
from installer import contents, notices
from installer.bootstrap import ROOT

_KEPT = (
    *("DISPLAY", "XAUTHORITY", "HOME", "TMPDIR"),
    *("SYSTEMROOT", "WINDIR", "USERPROFILE", "TEMP", "TMP"),
)
_INDICATIONS = {
    f"{kind}_{coverage}"
    for kind in ("truck", "private_passenger")
    for coverage in ("liability", "other_than_collision", "collision")
}
_VINS = {"1FTFW1ET9DFC10312": "Ford", "1HGCM82633A004352": "Honda"}


def _expect(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"The bundle failed: expected {what}.")


class Laptop:
    def __init__(self, bundle: Path) -> None:
        self.bundle, self.folder = bundle, bundle.parent
        self.quote = self.folder / "devis né.json"
        self.quote.write_bytes((ROOT / "examples" / "contractor.json").read_bytes())
        self._environment = {name: os.environ[name] for name in _KEPT if name in os.environ}
        self._environment |= {"PATH": str(bundle), "FLEETRATE_HOME": str(self.folder / "home")}

    def run(self, *arguments: object, program: str = "fleetrate") -> str:
        command = [str(part) for part in (self.bundle / program, *arguments)]
        done = subprocess.run(
            command, cwd=self.folder, env=self._environment, capture_output=True, timeout=120
        )
        log = self.folder / "home" / "errors.log"
        said = (done.stderr + (log.read_bytes() if log.exists() else b"")).decode(errors="replace")
        _expect(not done.returncode, f"status 0 from {command}, not {done.returncode}\n{said}")
        return done.stdout.decode(errors="replace")

    def json_as_from_source(self, *arguments: object) -> str:
        command = [sys.executable, "-m", "app.cli", *map(str, arguments), "--json"]
        found = self.run(*arguments, "--json")
        wanted = subprocess.check_output(command, cwd=ROOT, env=self._environment)
        _expect(json.loads(found) == json.loads(wanted), f"the source's answer to {arguments}")
        return found


def rates(laptop: Laptop) -> None:
    result = json.loads(laptop.json_as_from_source("rate", laptop.quote))
    _expect(result["total"] > 0, "a premium")


def prints(laptop: Laptop) -> None:
    pdf, workbook = laptop.folder / "offre é.pdf", laptop.folder / "offre é.xlsx"
    laptop.run("rate", laptop.quote, "--pdf", pdf, "--xlsx", workbook)
    total = json.loads(laptop.run("rate", laptop.quote, "--json"))["total"]
    _expect(f"${total:,}" in PdfReader(pdf).pages[0].extract_text(), "the total in the PDF")
    _expect(workbook.read_bytes().startswith(b"PK"), "a workbook")


def imports_vins(laptop: Laptop) -> None:
    path = laptop.folder / "véhicules.xlsx"
    with Workbook(path) as book:
        sheet = book.add_worksheet()
        # The misspelt heading needs the fuzzy matcher.
        sheet.write_row(0, 0, ["Unit", "VIN", "Orignal cost new"])
        for unit, vin in enumerate(_VINS, start=1):
            sheet.write_row(unit, 0, [unit, vin, 42_000])
    vehicles = json.loads(laptop.json_as_from_source("import", path))["vehicles"]
    _expect({v["vin"]: v.get("make") for v in vehicles} == _VINS, "each make from its VIN")
    _expect(all(v.get("cost_new") for v in vehicles), "each cost new")


def imports_a_pdf(laptop: Laptop) -> None:
    path = laptop.folder / "véhicules.pdf"
    write_schedule_pdf(path, pages=2)
    vehicles = json.loads(laptop.json_as_from_source("import", path))["vehicles"]
    _expect(len(vehicles) == 2 * ROWS_A_PAGE, "every vehicle of the PDF")


def reviews(laptop: Laptop) -> None:
    indications = json.loads(laptop.json_as_from_source("review", "wy-2020"))["indications"]
    _expect(set(indications) >= _INDICATIONS, "six indications")


def opens_the_window(laptop: Laptop) -> None:
    laptop.run("--check", laptop.quote, program="fleetrate-desktop")


def holds_its_files(laptop: Laptop) -> None:
    for place, _ in contents.data_files():
        _expect((laptop.bundle / "_internal" / place).exists(), place)
    text = (laptop.bundle / notices.NAME).read_text(encoding="utf-8")
    for name in ("GNU LESSER GENERAL PUBLIC LICENSE", "PySide6", "pandas", "ultravin", "PDFium"):
        _expect(name in text, f"{name} in the notices")


CHECKS: tuple[Callable[[Laptop], None], ...] = (
    *(rates, prints, imports_vins, imports_a_pdf, opens_the_window, reviews, holds_its_files),
)


def main() -> None:
    _expect(contents.BUNDLE.exists(), f"{contents.BUNDLE}, from installer/build.py")
    with TemporaryDirectory(prefix="Société laptop ", dir=contents.DIST) as folder:
        moved = contents.BUNDLE.rename(Path(folder, "FleetRate"))
        try:
            laptop = Laptop(moved)
            for check in CHECKS:
                check(laptop)
                print(f"The bundle {check.__name__.replace('_', ' ')}.", flush=True)
        finally:
            moved.rename(contents.BUNDLE)


if __name__ == "__main__":
    main()
