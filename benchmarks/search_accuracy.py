"""Scores the class search against model-labelled phrases.

python -m benchmarks.search_accuracy FILE [--misses]
"""

import csv
import re
from argparse import ArgumentParser
from pathlib import Path

from engine.classes.class_catalog import class_catalog
from engine.classes.class_search import search_classes
from engine.manuals.library import shipped_library

_FIRST = 3


def scored(path: Path) -> list[tuple[str, list[str], bool]]:
    """Each phrase, its first three codes, and whether one of them fits the phrase's pattern."""
    catalog = class_catalog(shipped_library().manual("WY-2022"))
    with path.open(encoding="utf-8", newline="") as file:
        labels = list(csv.DictReader(file))
    found = []
    for label in labels:
        codes = [each.own_code for each in search_classes(catalog, label["phrase"], limit=_FIRST)]
        is_right = any(re.search(label["class_pattern"], code) for code in codes)
        found.append((label["phrase"], codes, is_right))
    return found


def main() -> None:
    parser = ArgumentParser(description="Scores the class search against labelled phrases.")
    parser.add_argument("file", type=Path, help="a CSV with a phrase and a class_pattern")
    parser.add_argument("--misses", action="store_true", help="list the phrases that miss")
    arguments = parser.parse_args()
    rows = scored(arguments.file)
    for phrase, codes, is_right in rows if arguments.misses else ():
        if not is_right:
            print(f"{phrase}: {', '.join(codes) or 'nothing'}")
    right = sum(is_right for _, _, is_right in rows)
    print(f"{right} of {len(rows)} phrases have a right class in the first three")


if __name__ == "__main__":
    main()
