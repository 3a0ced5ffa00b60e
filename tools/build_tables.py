"""python -m tools.build_tables: checks the text under tables/ and builds tables.db from it."""

import csv
import re
import sys
import tomllib
from collections.abc import Iterator
from itertools import starmap
from pathlib import Path

import msgspec
import sqlite_utils

from engine.manuals.manual import ManualEntry, StateRules
from engine.manuals.rule import Chapter
from engine.manuals.table import Table, TableLayout
from engine.manuals.table_shape import TableShapeError, table_from_grid
from engine.plans import PLANS
from engine.review.assumptions import stored_value
from engine.review.inputs import cell_value

ROOT = Path(__file__).resolve().parent.parent
SOURCE_FOLDER = ROOT / "tables"
DATABASE = ROOT / "tables.db"


class BuildError(Exception):
    """Something under tables/ is unsound. The message names the file."""


class _ManualList(msgspec.Struct, forbid_unknown_fields=True):
    manuals: list[ManualEntry]
    states: dict[str, StateRules]
    editions: dict[str, str]


def _read_grid(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def _read_tables(source: Path) -> Iterator[Table]:
    for index in sorted(source.glob("*/index.json")):
        try:
            layouts = msgspec.json.decode(index.read_bytes(), type=list[TableLayout])
        except msgspec.DecodeError as error:
            raise BuildError(f"{index}: {error}") from error
        listed = {f"{layout.id}.csv" for layout in layouts}
        if odd := listed ^ {path.name for path in index.parent.glob("*.csv")}:
            raise BuildError(f"{index} and its folder disagree on {', '.join(sorted(odd))}")
        for layout in layouts:
            path = index.with_name(f"{layout.id}.csv")
            grid = _read_grid(path)
            try:
                yield table_from_grid(
                    msgspec.structs.replace(layout, filing=index.parent.name), grid
                )
            except TableShapeError as error:
                raise BuildError(f"{path}: {error}") from error


def _read_manuals(path: Path, tables: list[Table]) -> _ManualList:
    try:
        listing = msgspec.convert(tomllib.loads(path.read_text(encoding="utf-8")), _ManualList)
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise BuildError(f"{path}: {error}") from error
    for manual in listing.manuals:
        if manual.plan not in PLANS:
            raise BuildError(f"{path}: {manual.id} names an unknown plan, {manual.plan}")
        for source in manual.sources:
            held = {t.layout.id for t in tables if t.layout.table_set == source.table_set}
            if not held or set(source.only) - held:
                raise BuildError(
                    f"{path}: {manual.id} asks for tables that {source.table_set} lacks"
                )
    return listing


def _read_rules(folder: Path, tables: list[Table]) -> list[Chapter]:
    chapters: dict[Path, Chapter] = {}
    for path in sorted(folder.glob("*.toml")):
        try:
            chapters[path] = msgspec.convert(tomllib.loads(path.read_text("utf-8")), Chapter)
        except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
            raise BuildError(f"{path}: {error}") from error
    plans = {rule.key: rule.numbers.keys() for each in chapters.values() for rule in each.rules}
    table_sets = {table.layout.table_set for table in tables}
    for path, chapter in chapters.items():
        for rule, said in ((each, x) for each in chapter.rules for x in each.says):
            place = f"{path}: “{said.on}” in rule {rule.key}"
            if (said.kind == "filed") != bool(said.filed_in) or set(said.filed_in) - table_sets:
                raise BuildError(f"{place} must name table sets if, and only if, it is filed")
            on_plans = {said.plan} if said.plan else set(rule.numbers)
            for key in re.findall(r"\[(\w+)\]", said.text):
                if not on_plans.issubset(plans.get(key, ())):
                    raise BuildError(f"{place} cites rule {key}, which its plan lacks")
    return list(chapters.values())


def _read_review_rows(source: Path) -> Iterator[dict[str, object]]:
    """A review's inputs are no rating tables. Each is kept as text, with its heading as row 0."""
    for path in sorted(source.glob("review-*/*.csv")):
        grid = _read_grid(path)
        for position, row in enumerate(grid):
            try:
                if position and path.stem == "assumptions":
                    _, filed, prior = row
                    stored_value(filed), stored_value(prior or filed)
                elif position:
                    list(starmap(cell_value, zip(grid[0], row, strict=True)))
            except (ValueError, ArithmeticError) as error:
                cause = "is ragged, or has text for a figure"
                raise BuildError(f"{path}: line {position + 1} {cause}") from error
            review = path.parent.name.removeprefix("review-")
            yield {"review": review, "name": path.stem, "position": position, "cells": _json(row)}


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def build(source: Path = SOURCE_FOLDER, target: Path = DATABASE) -> int:
    """Returns the number of tables. A failed build leaves the old database in place."""
    tables = list(_read_tables(source))
    listing = _read_manuals(source / "manuals.toml", tables)
    chapters = _read_rules(source / "rules", tables)
    review_rows = list(_read_review_rows(source))
    draft = target.with_suffix(".building")
    database = sqlite_utils.Database(draft, recreate=True)
    database.table("manuals").insert_all(
        (
            {
                "id": manual.id,
                "entry": _json(manual),
                "state_rules": _json(listing.states.get(manual.state, StateRules())),
            }
            for manual in listing.manuals
        ),
        pk="id",
    )
    database.table("rating_tables").insert_all(
        (
            {
                "table_set": table.layout.table_set,
                "id": table.layout.id,
                "layout": _json(table.layout),
                "columns": _json(table.columns),
            }
            for table in tables
        ),
        pk=("table_set", "id"),
    )
    database.table("table_rows").insert_all(
        (
            {
                "table_set": table.layout.table_set,
                "table_id": table.layout.id,
                "position": position,
                "labels": _json(row.labels),
                "cells": _json(row.cells),
            }
            for table in tables
            for position, row in enumerate(table.rows)
        ),
        pk=("table_set", "table_id", "position"),
    )
    editions = ({"filing": key, "edition": value} for key, value in listing.editions.items())
    database.table("editions").insert_all(editions, pk="filing")
    database.table("rules").insert_all({"chapter": _json(each)} for each in chapters)
    database.table("review_rows").insert_all(review_rows, pk=("review", "name", "position"))
    database.vacuum()
    database.close()
    draft.replace(target)
    return len(tables)


if __name__ == "__main__":
    try:
        print(f"Built {DATABASE.name} with {build()} tables.")
    except BuildError as failure:
        sys.exit(str(failure))
