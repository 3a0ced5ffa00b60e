from decimal import Decimal

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.company.current import current_library
from app.company.setting_changes import put_setting
from engine.manuals.company import MinimumLimits, Multiplier
from tests.quotes import ROOT, document, vehicle
from tests.ui.company.desk import publish
from tests.ui.compare.test_compare import click, open_tab, rows
from tests.ui.importing.test_import import finish, paste, preview
from tests.ui.user import LEFT, PLAIN
from ui.company.rates_tab import RatesTab

FAULTS = ROOT / "tests" / "faults" / "quotes"


@pytest.fixture
def contractor(user, tmp_path):
    path = tmp_path / "q.json"
    path.write_bytes((ROOT / "examples" / "contractor.json").read_bytes())
    user.window.files.open(path)
    return user


def choose_check(user, at):
    QApplication.processEvents()
    items = user.screen.checks.items
    QTest.mouseClick(items.viewport(), LEFT, PLAIN, items.visualItemRect(items.item(at)).center())


def test_the_list_shows_only_while_there_are_checks(contractor):
    checks = contractor.screen.checks
    assert not checks.isVisible()
    contractor.type(contractor.vehicle["cost_new"], "524,000")
    assert checks.isVisible()
    assert "Unit 1: A cost new over $250,000" in checks.items.item(0).text()
    contractor.click_cell(3)
    choose_check(contractor, 0)
    assert contractor.window.document.rows == (0,)
    assert contractor.vehicle["cost_new"].hasFocus()
    contractor.press("Ctrl+Z")
    assert not checks.isVisible()


def test_a_check_leads_to_each_of_its_vehicles_in_turn(user):
    user.window.files.open(FAULTS / "owner-taxis.json")
    user.click_cell(3)
    choose_check(user, 0)
    visited = [user.window.document.rows]
    for _ in range(3):
        user.press("Return")
        visited.append(user.window.document.rows)
    assert visited == [(0,), (1,), (2,), (0,)]


def test_a_large_quote_is_checked_when_typing_pauses(user, saved):
    user.window.files.open(saved(document(*(vehicle(id=str(n)) for n in range(501)))))
    user.qtbot.waitUntil(lambda: len(user.quote.vehicles) == 501)
    user.type(user.vehicle["cost_new"], "524,000")
    user.qtbot.waitUntil(user.screen.checks.isVisible)


def test_the_search_names_the_case_of_employee_transport(user):
    user.window.files.open(FAULTS / "class-5851.json")
    search = user.screen.vehicle.details.search
    user.type(search, "employee transport")
    popup = search.matches.popup()
    names = [popup.model().index(at, 0).data() for at in range(5)]
    at = next(at for at, name in enumerate(names) if name.startswith("4123   Own staff"))
    click(popup, at, 0)
    assert user.column("Liability")[0] == "$324"
    assert not user.screen.checks.isVisible()


def test_one_click_applies_the_policys_deductible_to_all(contractor):
    hint = contractor.screen.coverages.unmoved["collision_deductible"]
    assert hint.remark.text() == "Unit 6 keeps its own."
    assert contractor.column("Own terms") == [""] * 5 + ["Collision", "", ""]
    contractor.click(hint.action)
    assert not hint.isVisible()
    assert not any(each.overrides for each in contractor.quote.vehicles)
    assert contractor.total != "$8,629"
    contractor.press("Ctrl+Z")
    assert (contractor.total, hint.isVisible()) == ("$8,629", True)


@pytest.mark.parametrize(
    ("policy", "own", "field"),
    [
        ("other_than_collision", "comprehensive", "other_than_collision_deductible"),
        ("other_than_collision", "comprehensive", "full_glass"),
        ("other_than_collision", "comprehensive", "theft_only_deductible"),
        ("liability_limit", 500_000, "liability_deductible"),
    ],
)
def test_a_policy_field_that_rates_a_vehicle_stays_in_sight(user, saved, policy, own, field):
    fleet = (vehicle(coverages={policy: own}), vehicle(id="2"))
    user.window.files.open(saved(document(*fleet)))
    user.choose(user.policy[policy], "Not covered")
    assert user.policy[field].isVisible()
    user.click_button("Remove")
    assert not user.policy[field].isVisible()


def test_a_scenario_says_whom_it_misses_and_one_click_reaches_them(contractor):
    contractor.choose(contractor.policy["collision_deductible"], "$500")
    contractor.press("Ctrl+2")
    compare = contractor.window.screens.compare
    contractor.click_button("Higher deductibles")
    before = rows(contractor, compare.scenarios)["Total"]
    assert "Unit 6 keeps its own collision deductible." in compare.scenarios.notes.text()
    contractor.click(compare.unmoved.action)
    assert rows(contractor, compare.scenarios)["Total"] != before
    assert not compare.unmoved.isVisible()


def test_the_grid_and_target_can_reach_all_vehicles(contractor):
    contractor.press("Ctrl+2")
    compare = contractor.window.screens.compare
    open_tab(contractor, compare, compare.grid)
    assert compare.grid.reach.text() == "Unit 6 keeps its own collision deductible."
    assert "$8,629" in rows(contractor, compare.grid)["$1,000,000"]
    contractor.click(compare.grid.all_vehicles)
    assert "$8,629" not in rows(contractor, compare.grid)["$1,000,000"]
    cell = compare.grid.grid.model().index(3, 2).data()
    click(compare.grid.grid, 3, 2)
    open_tab(contractor, compare, compare.scenarios)
    assert rows(contractor, compare.scenarios)["Total"][1] == cell
    open_tab(contractor, compare, compare.target)
    contractor.type(compare.target.budget, "1")
    assert not rows(contractor, compare.target)
    assert compare.target.all_vehicles.isVisible()


def test_one_click_takes_the_companys_multiplier(user, tmp_path):
    put_setting(Multiplier(Decimal("1.80")))
    user.window.files.open(ROOT / "examples" / "contractor.json")
    hint = user.screen.policy.companys
    assert (user.total, hint.remark.text()) == ("$8,629", "The company's is 1.80.")
    user.click(hint.action)
    assert (user.total, user.policy["lcm"].text(), hint.isVisible()) == ("$10,023", "", False)


def test_the_company_screen_sets_a_states_minimum(user):
    user.window.files.open(FAULTS / "bus9.json")
    user.press("Ctrl+4")
    limits = user.window.findChild(RatesTab).lists[MinimumLimits]
    user.click(limits.add)
    amounts = {"per_person": "500,000", "per_accident": "1,000,000", "property_damage": "50,000"}
    user.fill_in(state="Wyoming", **amounts)
    publish(user)
    assert current_library().company.minimum_limits[0].single_limit == 1_050_000
    assert "500/1,000/50" in user.screen.checks.items.item(0).text()


def test_an_imported_value_equal_to_the_policys_follows_the_policy(user):
    heading = "Unit\tYear\tClass Code\tCost New\tLiability Limit\tCollision Deductible\n"
    paste(
        user, heading + "A\t2024\t01199\t50000\t1000000\t1000\nB\t2024\t01199\t50000\t1000000\t500"
    )
    finish(user, preview(user), "Add 2 vehicles")
    assert [each.overrides for each in user.quote.vehicles] == [
        (),
        (("collision_deductible", 500),),
    ]
    before = user.column("Collision")
    user.choose(user.policy["collision_deductible"], "$5,000")
    assert [a == b for a, b in zip(before, user.column("Collision"), strict=True)] == [False, True]
    hint = user.screen.coverages.unmoved["collision_deductible"]
    assert hint.remark.text() == "Unit B keeps its own."
