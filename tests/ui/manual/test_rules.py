from datetime import date
from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.company.setting_changes import put_setting
from app.documents.page import Run
from engine.manuals.company import Multiplier
from engine.quotes.coverage import Coverage
from tests.ui.user import LEFT
from ui.manual.printing import ManualPreview
from ui.parts.entry_dialog import EntryDialog
from ui.quote.check_list import CheckList
from ui.quote.vehicle_panel import VehiclePanel


def follow(user, link):
    user.click(link)
    caption = user.window.screens.manual.caption.text()
    user.click_button("Back")
    assert user.screen.isVisible()
    return caption


def previewed(user):
    QApplication.processEvents()
    preview = next(x for x in user.window.findChildren(ManualPreview) if x.isVisible())
    strips = (strip for page in preview.pages.shown.pages for _, strip in page.strips)
    return preview, " ".join(x.text for strip in strips for x in strip.marks if isinstance(x, Run))


def test_a_step_a_class_a_referral_and_a_check_each_lead_to_their_rule(mixed):
    mixed.click_cell(0, "Liability")
    assert follow(mixed, mixed.worksheet.rule) == "Rule 222. Truck premiums"
    mixed.worksheet.steps.setCurrentIndex(mixed.worksheet.steps.model().index(6, 0))
    assert follow(mixed, mixed.worksheet.rule) == "Rule 300. Liability limits"
    mixed.click_cell(3, "Liability")
    assert follow(mixed, mixed.window.findChild(VehiclePanel).rule).startswith("Rule 240.")
    mixed.click_cell(0, "Collision")
    mixed.type(mixed.vehicle["cost_new"], "9000")
    mixed.click_cell(0, "Collision")
    assert follow(mixed, mixed.worksheet.rule) == "Rule 301. Vehicle age and price"
    mixed.choose(mixed.policy["liability_limit"], "$25,000")
    assert follow(mixed, mixed.window.findChild(CheckList).rule).startswith("Rule 300.")


def test_search_finds_a_rule_and_its_links_work_from_the_keyboard(mixed):
    mixed.press("Ctrl+3")
    manual = mixed.window.screens.manual
    for query, number in (("owner-driver spouse", "240"), ("cancel", "211"), ("Rule 23", "223")):
        mixed.type(manual.contents.search, query)
        mixed.press("Return")
        assert manual.caption.text().startswith(f"Rule {number}.")
    assert "80% or more of its use" in manual.text.toPlainText()
    manual.text.setFocus()
    mixed.press("Tab")
    mixed.press("Return")
    assert manual.caption.text() == "Rule 225. Zone-rated premiums"
    mixed.type(manual.contents.search, "300.B")
    mixed.press("Return")
    mixed.click_button("Read Rule 300")
    assert "$70,000" in manual.text.toPlainText()


def test_a_choice_of_pages_is_printed_and_the_legend_is_asked_for_once(mixed):
    mixed.press("Ctrl+3")
    tree = mixed.window.screens.manual.contents.tree
    (rule,) = tree.findItems("Rule 211.", Qt.MatchFlag.MatchStartsWith)
    spot = tree.visualItemRect(rule).center()
    QTest.mouseClick(tree.viewport(), LEFT, Qt.KeyboardModifier.ControlModifier, spot)
    for is_first in (True, False):
        mixed.click_button("Print or save")
        preview, text = previewed(mixed)
        assert "Territory 111 loss costs" in text
        assert "Rule 211. Cancellation" in text
        assert "Territory 112" not in text
        assert preview.reminder.isVisible() == is_first
        preview.reject()


def test_the_companys_manual_on_another_day_and_what_changed(launch):
    put_setting(Multiplier(Decimal("1.5")))
    put_setting(Multiplier(Decimal(2), coverage=Coverage.COLLISION, start=date(2090, 6, 1)))
    user = launch()
    user.press("Ctrl+3")
    manual = user.window.screens.manual
    QTest.keyClick(manual.rates, " ")
    assert manual.grid.cells.grid.rows[1].cells[-1].text == "$286.50"
    user.type(manual.day, "6/1/2090")
    assert manual.grid.cells.grid.rows[1].cells[-1].text == "$382"
    assert "Edition of 06/01/2090" in manual.notes.text()
    user.click_button("What changed")
    dialog = user.window.findChild(EntryDialog)
    assert dialog.fields["since"].text() == "05/31/2090"
    user.click_button("OK", dialog)
    preview, text = previewed(user)
    assert "$286.50 → $382" in text
    preview.reject()
