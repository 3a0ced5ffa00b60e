"""Finds rules and manual pages by words, rule or table number, territory or class code."""

import re
from collections.abc import Iterator
from functools import lru_cache

from msgspec import Struct

from app.documents.blocks import Grid, Text
from app.documents.company_pages import company_pages
from app.documents.manual_book import PageKey, page_keys, page_title, rule_keys
from app.documents.manual_page import rule_heading, rule_number
from app.documents.rule_page import rule_blocks
from engine.classes.class_catalog import class_catalog
from engine.classes.class_search import search_classes
from engine.lines.choices import choices
from engine.manuals.manual import Manual
from engine.manuals.table import Table, is_territory_table
from engine.plans import PLANS
from engine.plans.vehicle_class import TRUCKS, VehicleClass
from engine.rules.edition import Edition
from engine.rules.rule_book import rule_book
from engine.working.expression import Citation

_WORDS_SHOWN = 6


class Hit(Struct, frozen=True):
    page: PageKey
    cell: Citation | None = None


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", re.sub(r"(?<=\d),(?=\d{3})", "", text.lower()))


def _has_all(wanted: list[str], text: str) -> bool:
    return _among(wanted, _words(text))


def _among(wanted: list[str], words: list[str]) -> bool:
    """A word may be the start of one in the text. A number must be all of one."""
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


def _number(query: str) -> str:
    return re.sub(r"^(rule|table)\s*", "", query.strip().lower()).rstrip(".")


def _passages(block: Text | Grid) -> list[str]:
    if isinstance(block, Text):
        return [f"{block.label}: {block.text}"] if block.label else []
    return [" ".join([block.caption, *(cell.text for cell in row.cells)]) for row in block.rows]


def answers(query: str, block: Text | Grid) -> bool:
    wanted = _words(query)
    return bool(wanted) and any(_has_all(wanted, text) for text in _passages(block))


@lru_cache(maxsize=8)
def _rule_passages(edition: Edition) -> dict[str, list[str]]:
    return {
        number: [text for block in rule_blocks(edition, rule) for text in _passages(block)]
        for number, rule in rule_book(edition.manual).rules.items()
    }


@lru_cache(maxsize=8)
def _rule_words(edition: Edition) -> dict[str, list[list[str]]]:
    """Of each passage, after those of its rule's title."""
    return {
        number: [_words(f"{rule.title} {text}") for text in _rule_passages(edition)[number]]
        for number, rule in rule_book(edition.manual).rules.items()
    }


def _has_phrase(wanted: list[str], words: list[str]) -> bool:
    return f" {' '.join(wanted)}" in f" {' '.join(words)}"


def found_words(edition: Edition, number: str, query: str) -> str:
    """A few words of a rule's text, from just before where it best answers a search."""
    wanted = _words(query)
    found = [text for text in _rule_passages(edition)[number] if _has_all(wanted, text)]
    if not (wanted and found):
        return ""
    words = min(found, key=lambda text: not _has_phrase(wanted, _words(text))).split()
    at = next((at for at, word in enumerate(words) if _has_all(wanted[:1], word)), 0)
    start = max(at - 1, 0)
    end = start + _WORDS_SHOWN
    return "…" * bool(start) + " ".join(words[start:end]) + "…" * bool(words[end:])


def search_edition(edition: Edition, query: str) -> list[Hit]:
    """Rules first, and then tables and the company's pages."""
    manual, wanted, book = edition.manual, _words(query), rule_book(edition.manual)
    number, is_territory = _number(query).upper(), query.strip() in choices(manual).territories
    if not is_territory and (rule := book.rules.get(number) or book.by_key(number)):
        return list(map(Hit, rule_keys(rule)))
    tables = search_manual(manual, query)
    if not wanted or class_catalog(manual).find(query.strip()) or (tables and "." in number):
        return tables
    titled = [n for n, rule in book.rules.items() if _has_all(wanted, rule.heading)]
    passages = _rule_words(edition)
    saying = [n for n, said in passages.items() if any(_among(wanted, x) for x in said)]
    saying.sort(key=lambda n: not any(_has_phrase(wanted, x) for x in passages[n]))
    own = [name for name, page in company_pages(edition).items() if answers(query, page.grid)]
    territories = [hit for hit in tables if hit.page.territory and any(map(str.isdigit, wanted))]
    rules = [Hit(PageKey(rule=number)) for number in (*titled, *saying)]
    return list(dict.fromkeys([*territories, *rules, *tables, *(Hit(PageKey(own=x)) for x in own)]))


def search_manual(manual: Manual, query: str) -> list[Hit]:
    """Among the pages of tables."""
    keys, catalog, wanted = page_keys(manual), class_catalog(manual), _words(query)
    number = _number(query)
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
