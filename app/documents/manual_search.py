"""Finds manual pages by words, rule or table number, territory or class code."""

import re
from collections.abc import Iterator

from msgspec import Struct

from app.documents.manual_book import PageKey, page_keys, page_title
from app.documents.manual_page import rule_heading, rule_number
from engine.classes.class_catalog import class_catalog
from engine.classes.class_search import search_classes
from engine.manuals.manual import Manual
from engine.manuals.table import Table, is_territory_table
from engine.plans import PLANS
from engine.plans.vehicle_class import TRUCKS, VehicleClass
from engine.working.expression import Citation


class Hit(Struct, frozen=True):
    page: PageKey
    cell: Citation | None = None


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", re.sub(r"(?<=\d),(?=\d{3})", "", text.lower()))


def _has_all(wanted: list[str], text: str) -> bool:
    """A word may be the start of one in the text. A number must be all of one."""
    words = _words(text)
    return all(
        word in words if word.isdigit() else any(each.startswith(word) for each in words)
        for word in wanted
    )


def _class_hits(manual: Manual, found: VehicleClass) -> Iterator[Hit]:
    tables = PLANS[manual.entry.plan].tables
    places: list[tuple[str, str | tuple[str, ...]]] = [(found.primary_table, found.primary_row)]
    if found.base_class == TRUCKS:
        places += [(table, found.secondary) for table in tables.truck_secondaries]
    elif found.secondary:
        places.append((tables.bus_secondaries, (found.base_class, found.secondary)))
    for table_id, key in places:
        table = manual.table(table_id)
        if table and (row := table.row_axis.find(key)) is not None:
            yield Hit(PageKey(table=table_id), table.citation(row, 0))


def _territory_words(manual: Manual) -> str:
    tables = [manual.table(table) for table in manual.sources if is_territory_table(table)]
    return " ".join(
        " ".join([table.layout.title, *table.columns, *{key[1] for key in table.row_keys}])
        for table in tables
        if table
    )


def _table_hit(table: Table, key: PageKey, wanted: list[str]) -> Hit | None:
    about = " ".join([rule_heading(rule_number(key.table)), table.layout.title, *table.columns])
    if _has_all(wanted, about):
        return Hit(key)
    for at, row in enumerate(table.rows):
        if _has_all(wanted, " ".join([about, *row.labels])):
            return Hit(key, table.citation(at, 0))
    return None


def search_manual(manual: Manual, query: str) -> list[Hit]:
    keys, catalog, wanted = page_keys(manual), class_catalog(manual), _words(query)
    number = re.sub(r"^(rule|table)\s*", "", query.strip().lower()).rstrip(".")
    numbered = [Hit(k) for k in keys if number and f"{k.table.lower()}.".startswith(f"{number}.")]
    if numbered or not wanted:
        return numbered
    if found := catalog.find(query.strip()):
        return list(_class_hits(manual, found))

    hits: list[Hit] = []
    territory_words = _territory_words(manual)
    for key in keys:
        table = manual.table(key.table)
        if table:
            hits += filter(None, [_table_hit(table, key, wanted)])
        elif _has_all(wanted, f"{page_title(manual, key)} {territory_words}"):
            hits.append(Hit(key))
    # The trade's own words, such as "plumber", are in no table.
    nearest = [] if hits else search_classes(catalog, query, limit=1)
    return hits or [hit for found in nearest for hit in _class_hits(manual, found)]
