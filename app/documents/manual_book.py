"""A manual's pages in order, and any of them as a document."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby

from msgspec import Struct
from msgspec.structs import replace

from app.documents.blocks import Block, Column, Document, Grid, Section, Text
from app.documents.manual_page import ManualPage
from app.documents.table_page import table_page, table_title
from app.documents.territory_page import territory_page
from app.system.errors import InputError
from app.words.values import shown
from engine.lines.choices import choices
from engine.manuals.company import INVENTED
from engine.manuals.manual import Manual
from engine.manuals.table import is_territory_table, printed_order
from engine.progress import Progress, tracked, unwatched
from engine.working.expression import Citation

_PAGE_LINES, _CAPTION_LINES = 44, 3
_LICENCE = "Figures from an ISO filing are ISO's, for use under your company's own ISO licence."


class PageKey(Struct, frozen=True):
    """A territory's page or a table's."""

    territory: str = ""
    table: str = ""


def page_keys(manual: Manual) -> list[PageKey]:
    tables = sorted((t for t in manual.sources if not is_territory_table(t)), key=printed_order)
    territories = [PageKey(territory=territory) for territory in choices(manual).territories]
    return [*territories, *(PageKey(table=table) for table in tables)]


def page_of(citation: Citation) -> PageKey:
    if is_territory_table(citation.table):
        return PageKey(territory=citation.row.partition(",")[0].removeprefix("Territory "))
    return PageKey(table=citation.table)


def page_title(manual: Manual, key: PageKey) -> str:
    table = manual.table(key.table)
    return table_title(table) if table else f"Territory {key.territory}"


def manual_page(manual: Manual, key: PageKey, multiplier: Decimal | None = None) -> ManualPage:
    table = manual.table(key.table)
    if table:
        return table_page(manual, table, multiplier)
    if key.territory not in choices(manual).territories:
        advice = "The Company screen lists what is missing, with a template for each."
        grid = Grid([Column()], [], "This page is not on hand")
        return ManualPage("No page", grid, [advice], f"{manual.id} lacks it")
    return territory_page(manual, key.territory, multiplier)


def territory_key(manual: Manual, territory: str) -> PageKey:
    known = choices(manual).territories
    if territory.strip() not in known:
        raise InputError(
            f"{manual.id} has no territory {shown(territory)}; it has {', '.join(known) or 'none'}"
        )
    return PageKey(territory=territory.strip())


def table_key(manual: Manual, number: str) -> PageKey:
    known = [key.table for key in page_keys(manual) if key.table]
    return PageKey(table=table_named(manual, number, known))


def table_named(manual: Manual, number: str, known: Sequence[str]) -> str:
    """Takes "300.B", "300.b." and "Table 300.B" alike."""
    from difflib import get_close_matches

    def bare(text: str) -> str:
        return re.sub(r"^table|\(lc\)|[\s.]", "", text.strip().lower())

    ids = {bare(table_id): table_id for table_id in known}
    if bare(number) not in ids:
        near = [ids[name] for name in get_close_matches(bare(number)[:50], ids)]
        hint = f"; the nearest are {', '.join(near)}" if near else ""
        raise InputError(f"{manual.id} has no table {shown(number)}{hint}")
    return ids[bare(number)]


def _runs(pages: list[ManualPage]) -> list[list[ManualPage]]:
    """The pages of a rule run on together, and short rules of one filing share a page."""
    runs: list[list[ManualPage]] = []
    for _, group in groupby(pages, lambda page: (page.subject, page.source)):
        run = list(group)
        shared = [*runs[-1], *run] if runs else run
        lines = sum(len(page.grid.rows) + len(page.notes) + _CAPTION_LINES for page in shared)
        is_alike = all(p.source == run[0].source and p.subject.startswith("Rule") for p in shared)
        if runs and is_alike and lines <= _PAGE_LINES:
            runs[-1] = shared
        else:
            runs.append(run)
    return runs


def _section(name: str, pages: list[ManualPage]) -> Section:
    blocks: list[Block] = []
    for page in pages:
        blocks.append(replace(page.grid, entry=page.subject))
        blocks += [Text(note, "note") for note in page.notes]
    subjects = list(dict.fromkeys(page.subject for page in pages))
    numbers = ", ".join(subject.partition(".")[0].removeprefix("Rule ") for subject in subjects)
    head = f"Rules {numbers}" if subjects[1:] else subjects[0]
    return Section(blocks, (name, head), pages[0].source)


def manual_document(
    manual: Manual,
    keys: Sequence[PageKey] | None = None,
    multiplier: Decimal | None = None,
    legend: str = "",
    progress: Progress = unwatched,
) -> Document:
    """With no `keys`, the whole manual after a contents page."""
    entry = manual.entry
    name = f"{entry.state} · Commercial auto · {manual.id}"
    pages = [
        manual_page(manual, key, multiplier) for key in tracked(keys or page_keys(manual), progress)
    ]
    warning = INVENTED if manual.is_invented else ""
    sections = [replace(_section(name, run), warning=warning) for run in _runs(pages)]
    if keys:
        return Document(f"{manual.id} manual pages", sections, legend)

    basis = (
        f"Loss cost pages show company rates: loss costs × {multiplier:f}." if multiplier else ""
    )
    notes = (entry.notice or entry.indicative_notice, basis, _LICENCE)
    blocks = [Text(entry.title, "title"), *(Text(note) for note in notes if note)]
    foot = "Each page names the filing that it is from"
    contents = Section(blocks, (name, "Contents"), foot, warning)
    return Document(f"{manual.id} manual", sections, legend, contents)
