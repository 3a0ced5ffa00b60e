import re

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest

from tests.quotes import ROOT
from ui.help.pages import anchor, read_pages
from ui.help.viewer import GuideWindow

IMAGE = QTextDocument.ResourceType.ImageResource
FILLER = "Filler.\n\n" * 80
BOOK = {
    "README.md": "# Front\n\nSee [apples](docs/apple.md).\n\n| Page |\n|---|\n"
    "| [Z](docs/zebra.md) |\n| [A](docs/apple.md) |\n",
    "docs/zebra.md": "# Zebras\n\n[Cores](apple.md#pips-and-cores) or "
    "[elsewhere](https://example.invalid/x)\n\n![a](wide.png) ![b](../../outside.png)\n",
    "docs/apple.md": f"# Apples\n\n```\n# no heading\n```\n\n{FILLER}"
    f"## Pips, and `cores`\n\nA café stone.\n\n{FILLER}",
    "docs/middle.md": "# Unlisted\n",
}


@pytest.fixture
def guide(user, tmp_path):
    folder = tmp_path / "guide é"
    (folder / "docs").mkdir(parents=True)
    for name, text in BOOK.items():
        (folder / name).write_text(text, encoding="utf-8")
    for picture in (folder / "docs" / "wide.png", tmp_path / "outside.png"):
        picture.write_bytes((ROOT / "docs" / "images" / "quote.png").read_bytes())
    window = GuideWindow(user.window, folder)
    with user.qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield window
    window.close()


def listed(guide):
    return [guide.contents.item(row).text() for row in range(guide.contents.count())]


def click_link(guide, text):
    view = guide.view
    cursor = view.document().find(text)
    cursor.setPosition(cursor.position() - 2)
    QTest.mouseClick(
        view.viewport(), Qt.MouseButton.LeftButton, pos=view.cursorRect(cursor).center()
    )


def top_line(guide):
    return guide.view.cursorForPosition(QPoint(40, 20)).block().text()


def test_f1_opens_one_guide_with_every_page(user):
    for _ in range(2):
        user.activate()
        user.press("F1")
    (guide,) = user.window.findChildren(GuideWindow)
    assert guide.isVisible()
    assert len(listed(guide)) == 2 + len(list((ROOT / "docs").rglob("*.md")))
    for row, title in enumerate(listed(guide)):
        guide.contents.setCurrentRow(row)
        assert guide.view.toPlainText().startswith(title)
    QTest.keyClick(guide, Qt.Key.Key_Escape)
    assert not guide.isVisible()


def test_the_contents_follow_the_readmes_table(guide):
    assert listed(guide) == ["Front", "Zebras", "Apples", "Unlisted"]


def test_a_link_goes_to_its_heading_and_back(guide):
    click_link(guide, "Cores")
    assert (top_line(guide), guide.contents.currentRow()) == ("Pips, and cores", 2)
    QTest.mouseClick(guide.back, Qt.MouseButton.LeftButton)
    assert (guide.view.page.title, guide.back.isEnabled()) == ("Zebras", False)


def test_a_link_out_of_the_guide_is_only_named(guide):
    click_link(guide, "elsewhere")
    assert guide.view.page.title == "Zebras"
    assert "outside the guide, to https://example.invalid/x" in guide.remark.text()


def test_pictures_fit_the_page_and_come_only_from_the_guide(guide):
    document = guide.view.document()
    assert 500 < document.resource(IMAGE, QUrl("wide.png")).width() < guide.view.viewport().width()
    assert document.resource(IMAGE, QUrl("../../outside.png")).isNull()


def test_search_finds_the_section_and_marks_the_words(guide):
    QTest.keyClicks(guide.query, "STONE caf")
    assert (listed(guide), top_line(guide)) == (["Apples: Pips, and cores"], "Pips, and cores")
    assert {mark.cursor.selectedText() for mark in guide.view.extraSelections()} == {"stone", "caf"}
    QTest.keyClicks(guide.query, "x")
    assert (listed(guide), guide.remark.text()) == ([], "Nothing found for “STONE cafx”.")
    guide.query.clear()
    assert (len(listed(guide)), guide.contents.currentRow()) == (4, 2)


def test_every_link_and_picture_in_the_docs_leads_somewhere():
    pages = {page.path: page for page in read_pages(ROOT)}
    links = [(p, to) for p in pages.values() for to in re.findall(r"\]\(([^)\s]+)\)", p.markdown)]
    assert links
    for page, link in links:
        name, _, heading = link.partition("#")
        target = (page.path.parent / (name or page.path.name)).resolve()
        assert target.exists(), link
        if heading:
            assert heading in [anchor(section.heading) for section in pages[target].sections], link
