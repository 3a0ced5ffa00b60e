"""The notes under a page, and the words that a search found."""


def test_a_note_leads_to_its_rule_and_a_search_quotes_its_find(user):
    user.window.screens.go_to("Manual")
    manual = user.window.screens.manual
    manual.manuals.edited.emit("WY-2022")
    assert all(markup in manual.notes.text() for markup in ("<br>", 'href="249"'))
    manual.notes.linkActivated.emit("249")
    assert manual.caption.text().startswith("Rule 249.")
    user.type(manual.contents.search, "owner driver")
    first = manual.contents.tree.topLevelItem(0)
    assert first.text(0).startswith("Rule 240.")
    assert "owner-driver" in first.child(0).text(0).lower()
