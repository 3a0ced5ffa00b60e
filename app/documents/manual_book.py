"""A manual's pages in order, and any of them as a document."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import groupby

from msgspec import Struct
from msgspec.structs import replace

from app.documents.blocks import Block, Column, Document, Grid, Section, Text
from app.documents.company_pages import OWN_PLAN, company_pages
from app.documents.manual_appendix import APPENDIX, appendix_blocks
from app.documents.manual_page import STAND_IN, Look, ManualPage, Rates, basis_of, figures_from
from app.documents.rule_page import rule_blocks
from app.documents.table_page import printed_title, table_page
from app.documents.territory_page import territory_page
from app.system.errors import InputError
from app.words.values import shown
from app.words.wording import us_date
from engine.lines.choices import choices
from engine.manuals.company import INVENTED
from engine.manuals.manual import Manual
from engine.manuals.table import is_territory_table, printed_order
from engine.progress import Progress, tracked, unwatched
from engine.rules.edition import Edition
from engine.rules.rule_book import Rule, rule_book
from engine.working.expression import Citation

_HOW_TO_READ = (
    "The rules are FleetRate's summary of ISO's filings, in its own words. They are not ISO's "
    "text, and ISO has not reviewed them. A paragraph that is marked as assumed, or as FleetRate's "
    f"practice, is in no filing. A {STAND_IN} marks a table that stands in for one "
    "that is not on hand. Each formula is printed from the plan that rates the quotes."
)
_LICENCE = "Figures from an ISO filing are ISO's, for use under your company's own ISO licence."


class PageKey(Struct, frozen=True):
    """A territory's page, a table's, a rule's text, or the company's page with this caption."""

    territory: str = ""
    table: str = ""
    rule: str = ""
    own: str = ""


def page_keys(manual: Manual) -> list[PageKey]:
    """Of the pages that hold the manual's tables."""
    tables = sorted((t for t in manual.sources if not is_territory_table(t)), key=printed_order)
    territories = [PageKey(territory=territory) for territory in choices(manual).territories]
    return [*territories, *(PageKey(table=table) for table in tables)]


def rule_keys(rule: Rule) -> list[PageKey]:
    return [PageKey(rule=rule.number), *(PageKey(table=table) for table in rule.tables)]


def every_key(edition: Edition) -> list[PageKey]:
    """In the order of the whole manual."""
    manual = edition.manual
    return [
        *(PageKey(territory=territory) for territory in choices(manual).territories),
        *(key for rule in rule_book(manual).rules.values() for key in rule_keys(rule)),
        *(PageKey(own=caption) for caption in company_pages(edition)),
    ]


def rule_of(manual: Manual, key: PageKey) -> Rule | None:
    book = rule_book(manual)
    return book.of_table(key.table) if key.table else book.rules.get(key.rule)


def page_of(citation: Citation) -> PageKey:
    if is_territory_table(citation.table):
        return PageKey(territory=citation.row.partition(",")[0].removeprefix("Territory "))
    return PageKey(table=citation.table)


def page_title(manual: Manual, key: PageKey) -> str:
    if table := manual.table(key.table):
        return printed_title(table)
    rule = rule_of(manual, key)
    return rule.heading if rule else key.own or f"Territory {key.territory}"


def manual_page(
    manual: Manual, key: PageKey, multiplier: Rates = None, look: Look = "kept"
) -> ManualPage:
    table = manual.table(key.table)
    if table:
        return table_page(manual, table, multiplier, look)
    if key.territory not in choices(manual).territories:
        advice = "The Company screen lists what is missing, with a template for each."
        grid = Grid([Column()], [], "This page is not on hand")
        return ManualPage("No page", grid, [advice], f"{manual.id} lacks it")
    return territory_page(manual, key.territory, multiplier, look)


def edition_page(edition: Edition, key: PageKey, multiplier: Rates, look: Look) -> ManualPage:
    """Any page but a rule's."""
    own = company_pages(edition).get(key.own) if key.own else None
    return own or manual_page(edition.manual, key, multiplier, look)


def territory_key(manual: Manual, territory: str, day: date | None = None) -> PageKey:
    known, when = choices(manual).territories, f" on {us_date(day)}" if day else ""
    if territory.strip() not in known:
        raise InputError(
            f"{manual.id} has no territory {shown(territory)}{when}; it has "
            f"{', '.join(known) or 'none'}"
        )
    return PageKey(territory=territory.strip())


def rule_named(manual: Manual, number: str) -> Rule:
    """Takes "223" and "Rule 223." alike."""
    rules = rule_book(manual).rules
    bare = re.sub(r"^RULE|[\s.]", "", number.strip().upper())
    if bare not in rules:
        raise InputError(f"{manual.id} has no rule {shown(number)}; it has {', '.join(rules)}")
    return rules[bare]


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


def edition_dates(edition: Edition) -> str:
    updated, day = edition.company.updated, edition.day
    effective = edition.effective or (None if updated and day and updated > day else updated)
    dates = {"Edition of": effective, "Company set-up of": updated, "As in force on": day}
    return " · ".join(f"{words} {us_date(each)}" for words, each in dates.items() if each)


def manual_section(edition: Edition, blocks: Sequence[Block], subject: str, foot: str) -> Section:
    manual = edition.manual
    name = f"{manual.entry.state} · Commercial auto · {manual.id}"
    warning = INVENTED if manual.is_invented else ""
    return Section(blocks, (name, subject), foot, warning, edition_dates(edition))


def _part(manual: Manual, key: PageKey) -> str:
    """What starts a page: a territory, a chapter of rules or the company's plan."""
    rule = rule_of(manual, key)
    return rule.chapter if rule else OWN_PLAN if key.own else f"Territory {key.territory}"


def _section(edition: Edition, part: str, keys: Iterable[PageKey], multiplier: Rates) -> Section:
    blocks: list[Block] = []
    filings: list[str] = []
    heading = ""
    for key in keys:
        rule = rule_of(edition.manual, key)
        if not key.territory and heading != (heading := rule.heading if rule else part):
            blocks.append(Text(heading, "lead", entry=heading))
        if rule and key.rule:
            blocks += rule_blocks(edition, rule)
        else:
            page = edition_page(edition, key, multiplier, "clean")
            entry = page_title(edition.manual, key)
            blocks.append(replace(page.grid, entry=entry, notes=page.notes))
            filings += page.filings
    foot = figures_from(filings) if filings else "FleetRate's summary of the rules"
    return manual_section(edition, blocks, "" if heading else part, foot)


def manual_document(
    manual: Manual,
    keys: Sequence[PageKey] | None = None,
    multiplier: Rates = None,
    legend: str = "",
    progress: Progress = unwatched,
    edition: Edition | None = None,
) -> Document:
    """With no `keys`, the whole manual after a contents page. `edition` is that of `manual`."""
    edition = edition or Edition(manual)
    wanted = list(dict.fromkeys(keys or every_key(edition)))
    parts = [(part, list(run)) for part, run in groupby(wanted, lambda key: _part(manual, key))]
    sections = [_section(edition, *each, multiplier) for each in tracked(parts, progress)]
    if keys:
        return Document(f"{manual.id} manual pages", sections, legend)

    if appendix := appendix_blocks(manual):
        sections.append(manual_section(edition, appendix, "Appendix", APPENDIX.partition(". ")[2]))
    entry = manual.entry
    basis = f"Pages of loss costs show {basis_of(multiplier)}." if multiplier else ""
    notes = (entry.notice or entry.indicative_notice, basis, _HOW_TO_READ, _LICENCE)
    blocks = [Text(entry.title, "title"), *(Text(note) for note in notes if note)]
    foot = "Each page names the filings that it is from"
    return Document(
        f"{manual.id} manual", sections, legend, manual_section(edition, blocks, "Contents", foot)
    )
