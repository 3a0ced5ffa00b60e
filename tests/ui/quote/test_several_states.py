import json

import pytest
from PySide6.QtWidgets import QApplication

from app.company.new_manual import start_manual
from engine.lines.by_state import subtotals_by_manual
from tests.quotes import document, vehicle
from tests.states import MICHIGAN, two_states


@pytest.fixture
def opened(user, tmp_path):
    def open_quote(fields):
        (tmp_path / "quote.json").write_text(json.dumps(fields))
        user.window.files.open(tmp_path / "quote.json")
        return user

    return open_quote


def titles(user):
    return [column.label for column in user.table.schedule.columns]


def test_a_quote_of_one_state_shows_none_of_it(opened):
    user = opened(document(vehicle(garaging_state="WY")))
    assert not user.vehicle["garaging_state"].isVisible()
    assert "State" not in titles(user)
    assert "states" not in vars(user.screen)
    assert "territory 111" in user.header.summary.text()


def test_a_vehicle_moves_to_michigan_and_takes_that_states_terms(opened):
    user = opened(document(vehicle(territory="113"), vehicle(id="2")))
    before = user.total
    user.screen.commands.move.trigger()
    user.choose(user.vehicle["garaging_state"], "MI · Michigan")
    assert (user.quote.vehicles[0].manual, user.quote.vehicles[0].territory) == (MICHIGAN, None)
    assert user.column("State") == ["MI", "WY"]
    assert "Michigan Referred" in user.header.summary.text()
    user.click_button("Go to the territory")
    form = user.screen.states.forms[MICHIGAN]
    assert form.fields["territory"].hasFocus()
    user.choose(form.fields["territory"], "135")
    user.type(form.fields["lcm"], "1.4")
    assert not form.fields["collision_deductible"].isVisible()
    user.click_button("Other coverages")
    for name in ("medical_payments", "collision_deductible", "other_than_collision"):
        user.choose(form.fields[name], "Not covered")
    result = user.window.document.result
    assert result.complete
    michigan = subtotals_by_manual(result)[MICHIGAN].premium
    assert f"Michigan ${michigan:,}" in user.header.summary.text()
    assert "Michigan has none." in user.screen.coverages.unmoved["medical_payments"].remark.text()
    while user.quote.vehicles[0].manual:
        user.window.document.undo()
    assert (user.total, user.screen.states.forms) == (before, {})


def test_a_zip_code_in_another_state_moves_the_vehicle(opened):
    user = opened(document(vehicle(territory="113")))
    user.type(user.vehicle["garaging_zip"], "48201")
    assert (user.quote.vehicles[0].manual, user.quote.vehicles[0].territory) == (MICHIGAN, None)
    assert user.vehicle["garaging_state"].currentText() == "MI · Michigan"


def test_a_state_with_no_manual_is_added_from_the_referral(opened):
    user = opened(document(vehicle(garaging_state="CO"), vehicle(id="2", garaging_state="CO")))
    user.click_button("Add Colorado…")
    dialog = QApplication.activeModalWidget()
    assert (user.window.screens.name, dialog.fields["state"].text()) == ("Company", "Colorado")
    dialog.reject()
    start_manual("CO-1", "CO", "2022", "WY-2022")
    user.window.document.follow_company()
    user.window.screens.go_to("Quote")
    user.click_button("Rate by CO-1")
    assert [each.manual for each in user.quote.vehicles] == ["CO-1", "CO-1"]


def test_the_states_change_places_when_the_other_becomes_the_quotes(opened):
    user = opened(two_states())
    before = user.total
    user.choose(user.policy["manual"], "MI-2020 · legacy plan")
    assert [each.manual for each in user.quote.vehicles][:2] == ["WY-2022", None]
    assert (user.total, user.quote.territory) == (before, "113")
    form = user.screen.states.forms["WY-2022"]
    user.choose(form.fields["manual"], "WY-2020")
    assert (user.quote.vehicles[0].manual, form.manual_id) == ("WY-2020", "WY-2020")
    assert user.window.document.result.complete


def test_an_additional_coverage_takes_its_own_state(opened):
    user = opened(two_states(extras=[{"coverage": "hired_auto_liability", "cost_of_hire": 9_000}]))
    user.click_tab(user.screen.sections.tabs, "Additional")
    assert not user.window.document.result.complete
    user.choose(user.screen.sections.page.form.fields["manual"], "Michigan")
    assert user.quote.extras[0].manual == MICHIGAN
    assert user.window.document.result.complete


def test_a_missing_figure_leads_to_its_own_states_table(opened):
    user = opened(two_states({"territory": "113"}))
    user.click_cell(1, "Collision")
    user.click_button("Open the table")
    assert user.window.screens.company.tables.manual_id == MICHIGAN
    user.window.screens.finish_quote()
    finish = user.window.screens.company.finish
    user.choose(finish.states, "Michigan")
    assert finish.heading.text().startswith("Michigan needs")
