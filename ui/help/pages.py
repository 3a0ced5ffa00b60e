"""Finds the guide's pages, and searches them."""

import re
from collections.abc import Sequence
from pathlib import Path

from msgspec import Struct

_LINK = re.compile(r"!?\[([^\]]*)\]\(([^)\s]*)\)")
_HEADING = re.compile(r"#+ +(.*)")


class Section(Struct, frozen=True):
    heading: str
    text: str


class Page(Struct, frozen=True):
    path: Path
    title: str
    markdown: str
    sections: tuple[Section, ...]


def guide_folder() -> Path:
    package = Path(__file__).resolve().parent
    installed = package / "guide"
    return installed if installed.exists() else package.parent.parent


def anchor(heading: str) -> str:
    """As GitHub names it, so that one link serves there and here."""
    return re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")


def read_pages(folder: Path) -> list[Page]:
    """The README, the pages in the order of its table, then any that it leaves out."""
    front = _read(folder / "README.md")
    paths = (*sorted((folder / "docs").rglob("*.md")), *folder.glob("CHANGELOG.md"))
    pages = {path: _read(path) for path in paths}
    lines = sorted(front.markdown.splitlines(), key=lambda line: not line.startswith("|"))
    # A row's first link is its page. Later ones, like those in prose, only refer to others.
    firsts = (found[2] for line in lines if (found := _LINK.search(line)) and "#" not in found[2])
    listed = [pages.pop(folder / name) for name in firsts if folder / name in pages]
    return [front, *listed, *pages.values()]


def search(pages: Sequence[Page], query: str) -> list[tuple[Page, Section]]:
    """The sections that have every word, with those that have them in a heading first."""
    words = query.casefold().split()
    found = [
        (page, section)
        for page in pages
        for section in page.sections
        if all(word in section.text.casefold() for word in words)
    ]
    return sorted(found, key=lambda hit: -sum(word in hit[1].heading.casefold() for word in words))


def _read(path: Path) -> Page:
    markdown = path.read_text(encoding="utf-8")
    parts: list[list[str]] = []
    in_code = False
    for line in _LINK.sub(r"\1", markdown).splitlines():
        in_code ^= line.lstrip().startswith("```")
        if not in_code and (heading := _HEADING.match(line)):
            parts.append([heading[1].replace("`", "")])
        elif parts:
            parts[-1].append(line)
        else:
            parts.append([path.stem, line])
    sections = tuple(Section(lines[0], " ".join(lines)) for lines in parts)
    return Page(path, sections[0].heading if sections else path.stem, markdown, sections)
