"""Scores the import's classes against model-labelled rows.

python -m benchmarks.import_accuracy FOLDER [--public FOLDER] [--misses]
"""

import csv
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from msgspec import Struct

from app.schedule.classes import WEAK_EVIDENCE
from app.schedule.reader import manual_for, read_schedule
from app.schedule.reading import Answers
from app.system.errors import FileError
from engine.classes.class_catalog import whole_catalog

RIGHT, ASKED, FLAGGED, SILENT = (
    "right, with no question",
    "asked",
    "wrong, flagged",
    "wrong, unflagged",
)
# No schedule need say these, and an underwriter answers them once for the file.
_ANSWERS = Answers(use="Commercial", radius="Local", keep_removed=True)
_OF_THE_CLASS = ("class_code", "body", "description", "gvw", "gcw", "weight_class", "seats")
_NO_CLASS_EXISTS = ("not an auto", "special type, which")
# The label for each class, by the start of its name.
_KINDS = {
    "Light trucks": "light_truck",
    "Medium trucks": "medium_truck",
    "Heavy trucks": "heavy_truck",
    "Extra-heavy trucks": "extra_heavy_truck",
    "Heavy truck-tractors": "heavy_tractor",
    "Extra-heavy truck-tractors": "extra_heavy_tractor",
    "Semitrailers": "semitrailer",
    "Trailers": "trailer",
    "Service or utility": "utility_trailer",
    "Taxicab": "taxi",
    "Car service": "limousine",
    "Limousine": "limousine",
    "School bus": "school_bus",
    "Church bus": "church_bus",
    "Paratransit": "paratransit",
    "Van pool": "van_pool",
    **dict.fromkeys(("Personal", "Business", "Fleet"), "private_passenger"),
}


class Read(Struct, frozen=True):
    """`kind` is "" where the row has no class. `is_guessed` counts only its type and size."""

    kind: str = ""
    is_asked: bool = False
    is_guessed: bool = False
    reason: str = ""


def rows_as_read(path: Path) -> dict[int, Read] | None:
    """None for a file that is refused."""
    try:
        reading = read_schedule(path, None, _ANSWERS)
    except FileError:
        return None
    catalog = whole_catalog(manual_for(None))
    problems = [each for each in reading.problems if each.field in _OF_THE_CLASS]
    no_autos = {p.row for p in problems if any(said in p.message for said in _NO_CLASS_EXISTS)}
    asked = {problem.row for problem in problems} - no_autos
    guessed = {guess.row for guess in reading.guesses if guess.cause == WEAK_EVIDENCE}
    found = {row.row: Read("", bool(row.cause), False, row.reason) for row in reading.skipped}
    for vehicle, row, reason in zip(reading.vehicles, reading.rows, reading.reasons, strict=True):
        kind = "not_an_auto" if row in no_autos else ""
        if known := catalog.find(vehicle.class_code):
            kind = next(
                (k for name, k in _KINDS.items() if known.name.startswith(name)), "other_bus"
            )
        found[row] = Read(kind, row in asked or not kind, row in guessed or row in no_autos, reason)
    return found


def outcome(label: str, read: Read) -> str:
    """A row labelled "question" says too little, so the right reading of it is to ask."""
    allowed = label.split("|")
    if read.kind == "not_an_auto" and "question" in allowed:
        return RIGHT  # the import reports it, and gives it no class
    if read.is_asked:
        return RIGHT if "question" in allowed else ASKED
    if read.kind in allowed:
        return RIGHT
    return FLAGGED if read.is_guessed else SILENT


def scored(folder: Path, public: Path | None = None) -> Iterator[tuple[str, dict[str, str], Read]]:
    """The rows of a public schedule are scored only if it is in `public`."""
    with (folder / "labels.csv").open(encoding="utf-8", newline="") as file:
        labels = list(csv.DictReader(file))
    for name in dict.fromkeys(label["file"] for label in labels):
        place = public if name.startswith("public-") else folder
        if place is None:
            continue
        rows = rows_as_read(place / name)
        for label in (label for label in labels if label["file"] == name):
            read = Read(is_asked=True) if rows is None else rows.get(int(label["row"]), Read())
            yield outcome(label["kind"], read), label, read


def main() -> None:
    parser = ArgumentParser(description="Scores the import against labelled rows.")
    parser.add_argument("folder", type=Path, help="schedules, and their labels.csv")
    parser.add_argument("--public", type=Path, help="a folder that has the public schedules")
    parser.add_argument("--misses", action="store_true", help="list the rows that are not right")
    arguments = parser.parse_args()
    rows = list(scored(arguments.folder, arguments.public))
    for result, label, read in rows if arguments.misses else ():
        if result != RIGHT:
            print(f"{label['file']}:{label['row']} {result}; is {label['kind']}. {read.reason}")
    counts = Counter(result for result, _, _ in rows)
    print(f"{len(rows)} rows")
    for result in (RIGHT, ASKED, FLAGGED, SILENT):
        print(f"{counts[result]:5}  {counts[result] / len(rows):6.1%}  {result}")


if __name__ == "__main__":
    main()
