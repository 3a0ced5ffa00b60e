import re

from app import __version__
from tests.quotes import ROOT
from ui.help.pages import anchor, read_pages

PAGES = {page.path: page for page in read_pages(ROOT)}


def links(path):
    for target in re.findall(r"\]\(([^)\s]+)\)", path.read_text(encoding="utf-8")):
        name, _, heading = target.partition("#")
        yield (path.parent / (name or path.name)).resolve(), heading


def works(target, heading):
    """In the window too, whose guide has only these pages and their pictures."""
    if target.suffix == ".png":
        return target.exists()
    page = PAGES.get(target)
    return page and (not heading or heading in {anchor(each.heading) for each in page.sections})


def test_every_link_leads_to_a_page_and_a_heading():
    paths = (*PAGES, ROOT / "CONTRIBUTING.md")
    assert [(path.name, link) for path in paths for link in links(path) if not works(*link)] == []


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert PAGES.keys() - dict(links(ROOT / "README.md")).keys() == {ROOT / "README.md"}
    assert set((ROOT / "docs" / "images").iterdir()) <= {to for p in PAGES for to, _ in links(p)}


def test_the_changelog_opens_with_this_version():
    assert PAGES[ROOT / "CHANGELOG.md"].sections[1].heading == __version__
