from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.company.current import published_library
from engine.manuals.proposal_settings import FormEdition, ProposalWording
from tests.ui.company.desk import publish
from tests.ui.user import shown


def test_the_wording_and_an_edition_go_through_the_draft(mixed):
    mixed.window.screens.go_to("Company")
    tab = mixed.window.screens.company.proposals
    mixed.click_tab(mixed.window.screens.company.tabs.tabBar(), "Proposals")
    mixed.click_button("Edit the wording")
    fields = QApplication.activeModalWidget().fields
    mixed.type(fields["address"], "1 Example Avenue")
    mixed.type(fields["conditions"], "Loss runs")
    QTest.keyClick(fields["conditions"], "\r")
    QTest.keyClicks(fields["conditions"], "Driver list")
    assert "from 1 to 365" in mixed.fill_in(offer_days="400").problem.text()
    mixed.fill_in(offer_days="45")
    mixed.click_button("Set the edition")
    mixed.fill_in(edition="11/20")
    assert shown(tab.forms)[0] == ["CA 00 01", "11 20", "Business auto coverage form"]
    assert published_library().company.wording == ProposalWording()
    publish(mixed)
    company = published_library().company
    assert company.wording == ProposalWording(
        "1 Example Avenue", ("Loss runs", "Driver list"), "", 45
    )
    assert (company.editions, mixed.total) == ((FormEdition("CA 00 01", "11 20"),), "$3,207")
