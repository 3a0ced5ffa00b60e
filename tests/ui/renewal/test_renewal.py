import json
from decimal import Decimal

import openpyxl
import pytest
from PySide6.QtWidgets import QApplication

from app.company.setting_changes import put_setting
from engine.manuals.company import Multiplier
from tests.company import done
from tests.pdfs import pdf_text
from tests.quotes import document, entered, vehicle
from tests.ui.user import shown

VINS = [f"1FTFW1E50PFA0000{n}" for n in range(4)]


def renew(user, path):
    user.window.files.open(path)
    menu = user.window.menuBar().actions()[0].menu()
    next(each for each in menu.actions() if each.text().startswith("Renew")).trigger()
    return compared(user)


def compared(user):
    screen = user.window.screens.renewal
    user.qtbot.waitUntil(lambda: screen.renewal is not None)
    return screen


def bars(screen):
    return [bar.figure.amount for bar in screen.chart.chart.bars]


@pytest.fixture
def policy(saved):
    put_setting(Multiplier(Decimal("1.5")))
    fleet = [vehicle(id=str(n), vin=VINS[n], make="Ford") for n in range(3)]
    fleet[0]["judgment"] = entered(900, "liability", kind="premium")
    path = saved(document(*fleet, insured="Acme", lcm=None))
    done("bind", path, "--save", path)
    put_setting(Multiplier(Decimal("1.65")))
    return path


def test_a_renewal_is_edited_saved_reopened_printed_and_exported(user, policy, tmp_path):
    tabs, before = user.window.screens.tabs, policy.read_bytes()
    assert not tabs.isTabVisible(2)
    screen, said = renew(user, policy), done("renew", policy, "--json")
    assert (user.window.screens.name, user.window.document.path) == ("Renewal", None)
    assert bars(screen) == [said["expiring"], *said["steps"].values(), said["renewal"]]
    assert screen.rate_change.text() == f"Rate change +{said['rate_change']:.1%}"
    assert user.window.document.name == "Acme 2027 renewal"

    user.press("Ctrl+1")
    user.choose(user.policy["collision_deductible"], "$500")
    with user.answering(tmp_path / "next.json"):
        user.press("Ctrl+S")
    user.press("Ctrl+N")
    assert not tabs.isTabVisible(2)
    user.window.files.open(tmp_path / "next.json")
    user.click_tab(tabs, "Renewal")
    *parts, total = bars(compared(user))
    assert (sum(parts), f"${total:,}", parts[3] > 0) == (total, user.total, True)
    assert ["Collision deductible", "$1,000", "$500"] in shown(screen.terms)
    assert policy.read_bytes() == before

    with user.answering(tmp_path / "why.xlsx"):
        user.click_button("Export to Excel")
    rows = list(openpyxl.load_workbook(tmp_path / "why.xlsx").active.values)
    assert ("Rates", parts[4]) in [row[:2] for row in rows]
    user.press("Ctrl+P")
    preview = QApplication.activeModalWidget()
    with user.answering(tmp_path / "why.pdf"):
        user.click_button("Save as PDF", preview)
    preview.close()
    assert f"Rates +${parts[4]:,}" in pdf_text(tmp_path / "why.pdf")


def test_the_new_schedule_is_shown_before_it_applies(user, policy, tmp_path):
    screen = renew(user, policy)
    rows = [f"0,{VINS[0]},2023,01183,48000", f"1,{VINS[1]},2023,01183,52000"]
    rows += [f"2,{VINS[3]},2023,01183,48000"]
    (tmp_path / "new.csv").write_text("\n".join(["Unit,VIN,Year,Class code,Cost new", *rows]))
    with user.answering(tmp_path / "new.csv"):
        user.click_button("Import the new schedule")
    dialog = QApplication.activeModalWidget()
    listed = " ".join(row[-1] for row in shown(dialog.lists["Changes"]))
    assert f"{VINS[2]}) is dropped" in listed
    assert f"{VINS[3]}) is added" in listed
    assert "Unit 1: Cost new $48,000 → $52,000" in listed
    assert [each.vin for each in user.quote.vehicles] == VINS[:3]
    user.click(dialog.drops)
    assert "remove" not in dialog.update_quote.text()
    user.click(dialog.drops)
    user.click_button("add 1, remove 1", dialog)
    user.activate()
    assert [each.vin for each in user.quote.vehicles] == [*VINS[:2], VINS[3]]
    assert user.quote.vehicles[0].judgments
    names = [row[0].rpartition(" ")[2] for row in shown(compared(user).premiums)[-3:]]
    assert names == ["(changed)", "(dropped)", "(added)"]
    user.press("Ctrl+Z")
    assert bars(compared(user))[2] == 0
    assert screen.isVisible()


def test_what_carried_over_is_named_until_it_is_reviewed(user, policy):
    screen = renew(user, policy)
    assert screen.carried.remark.text().startswith("Unit 0: A judgment entry carried over")
    user.click_button("Mark as reviewed")
    assert not compared(user).carried.isVisible()
    user.press("Ctrl+Z")
    assert compared(user).carried.isVisible()


def test_another_laptop_is_told_what_it_lacks_and_can_load_it(
    launch, policy, tmp_path, monkeypatch
):
    user, rates = launch(), tmp_path / "old.fleetrate"
    whole = bars(renew(user, policy))
    with user.answering(rates):
        user.click_button("Send the expiring rates")
    with user.answering(tmp_path / "next.json"):
        user.press("Ctrl+S")
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "another"))
    other = launch()
    other.window.files.open(tmp_path / "next.json")
    other.press("Ctrl+6")
    screen = compared(other)
    assert "are not on this computer" in screen.lacking.remark.text()
    assert (bars(screen), shown(screen.premiums)[0][1]) == ([], f"${whole[0]:,}")
    with other.answering(rates):
        other.click_button("Load the expiring rates")
    assert bars(compared(other)) == whole


def test_a_cancelled_policy_is_not_renewed(user, tmp_path):
    path = tmp_path / "gone.json"
    path.write_text(json.dumps(document(cancellation={"on": "2026-03-01"})))
    with user.answering("OK") as said:
        user.window.screens.renew(path)
    assert ("cancelled on 03/01/2026" in said[0], user.quote.vehicles) == (True, ())
