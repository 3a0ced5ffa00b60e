import json
import shutil
from decimal import Decimal

import pytest

from app.company.setting_changes import put_setting
from app.quote_files.saved_quote import read_saved, save_quote
from engine.manuals.company import MinimumPremium, Multiplier
from tests.company import done, exported, rated, refused, run, supply, with_cell, written
from tests.engine.extras.test_extras import extra
from tests.quotes import FORMATS, ROOT, document, entered, vehicle

FAULTS = ROOT / "tests" / "faults" / "quotes"
HIRED = extra("hired_auto_liability", {"id": "x", "cost_of_hire": 500_000})
MICHIGAN = {"manual": "MI-2020", "effective": "2026-01-01", "vehicles": []}


def amounts(account):
    cancellation = account["cancellation"]
    returned = [-cancellation["return_premium"]] if cancellation else []
    return [account["inception"], *(each["amount"] for each in account["changes"]), *returned]


def shown(path):
    has_changes = json.loads(path.read_text()).get("mid_term_changes")
    return done("change" if has_changes else "cancel", path, "--json")


def with_changes(saved, *changes, **fields):
    entries = [{"on": on, "changes": list(each)} for on, *each in changes]
    return done("change", saved(document(format=2, mid_term_changes=entries, **fields)), "--json")


@pytest.fixture
def contractor(tmp_path):
    return shutil.copyfile(ROOT / "examples" / "contractor.json", tmp_path / "q.json")


@pytest.fixture
def company_quote(tmp_path):
    put_setting(Multiplier(Decimal("1.50")))
    content = json.loads((ROOT / "examples" / "contractor.json").read_text())
    del content["lcm"]
    (tmp_path / "q.json").write_text(json.dumps(content))
    return tmp_path / "q.json"


@pytest.mark.parametrize(
    ("name", "last"),
    [
        ("drop-infull", -6),
        ("limit-infull", -3),
        ("add-infull-cancel", -643),
        ("erp-cancel", -377),
        ("amuse-renewal", -198),
        ("referred-then-priced", 485),
    ],
)
def test_earning_follows_the_days(name, last, tmp_path):
    account = shown(FAULTS / f"{name}.json")
    assert amounts(account)[-1] == last
    done("bind", FAULTS / f"{name}.json", "--save", tmp_path / "bound.json")
    assert amounts(shown(tmp_path / "bound.json")) == amounts(account)


def test_entries_earn_on_top_of_the_expired_rate():
    assert shown(FAULTS / "renewal-added.json")["earned"] == 88


def test_a_line_that_was_referred_is_charged_from_its_own_start(saved):
    path = FAULTS / "referred-then-priced.json"
    assert done("cancel", path, "--on", "2027-04-01", "--json")["earned"] == 192
    later = json.loads(path.read_text())
    later["mid_term_changes"][1]["on"] = "2027-09-01"
    assert amounts(shown(saved(later)))[1:] == [0, 485]


def test_wyomings_cancellation_rule_stands_in_elsewhere():
    path = FAULTS / "mi-cancel.json"
    assert "cancellation rule stands in for Michigan's" in shown(path)["notices"][-1]
    assert "stands in for Michigan's" in " ".join(done("cancel", path).split())
    strict = done("cancel", path, "--strict", "--json")
    assert (strict["cancellation"]["return_premium"], strict["complete"]) == (None, False)


def test_a_count_restates_the_period_and_terms_move_what_is_left(saved):
    def premium(limit, cost):
        bought = [HIRED | {"cost_of_hire": cost}]
        return rated(extras=bought, coverages={"liability_limit": limit}, **MICHIGAN).total

    both = ("2026-10-20", {"put_extra": HIRED | {"cost_of_hire": 1_000_000}})
    both += ({"field": "liability_limit", "value": 2_000_000},)
    account = with_changes(saved, both, extras=[HIRED], **MICHIGAN)
    first, doubled, raised = (
        premium(10**6, 500_000),
        premium(10**6, 10**6),
        premium(2 * 10**6, 10**6),
    )
    assert amounts(account)[1] == doubled - first + round((raised - doubled) * 73 / 365)


def test_no_line_returns_more_than_it_was_charged(saved):
    raised = ("2026-12-30", {"field": "liability_limit", "value": 5_000_000})
    unused = ("2026-12-31", {"put_extra": HIRED | {"cost_of_hire": 0}})
    assert with_changes(saved, raised, unused, extras=[HIRED], **MICHIGAN)["written"] in (0, 1)


def test_a_referred_vehicle_does_not_return_the_balance_to_a_minimum(saved):
    put_setting(MinimumPremium(Decimal(5000)))
    added = ("2026-03-01", {"add": [vehicle(id="2", key="b", cost_new=None)]})
    priced = ("2026-04-01", {"field": "cost_new", "value": 48_000, "vehicles": ["b"]})
    account = with_changes(saved, added, priced)
    assert (amounts(account)[1] >= 0, account["written"]) == (True, 5000)


def test_the_fleet_size_stays_as_written_unless_it_is_counted_again(saved, tmp_path):
    fleet = [vehicle(id=str(n)) for n in range(1, 30)]
    path = saved(document(*fleet))
    truck = written(
        tmp_path, [["Unit", "Class code", "Year", "Cost new"], [30, "01183", 2023, 48000]]
    )
    add = ("change", path, "--on", "2026-01-15", "--add", truck, "--json")
    assert amounts(done(*add))[1] == rated(*fleet).total // 29
    assert done(*add, "--recount")["written"] == rated(*fleet, vehicle(id="30")).total
    done(*add, "--save", path)
    recounted = done("change", path, "--on", "2026-01-15", "--recount", "--json")
    assert recounted["written"] == rated(*fleet, vehicle(id="30")).total


def test_format_1_entries_keep_their_recount(saved, tmp_path):
    fleet, more = [vehicle(id=str(n)) for n in range(1, 30)], vehicle(id="30")
    entries = [{"on": "2026-01-15", "changes": [{"add": [more]}]}]
    path = saved(document(*fleet, mid_term_changes=entries))
    assert shown(path)["written"] == rated(*fleet, more).total
    done("change", path, "--save", path)
    stored = json.loads(path.read_text())
    assert (stored["format"], stored["mid_term_changes"][0]["recount"]) == (2, True)
    assert shown(path)["written"] == rated(*fleet, more).total


def test_a_new_table_moves_neither_an_entry_nor_a_further_change(contractor, tmp_path):
    done(
        "change",
        contractor,
        "--on",
        "2027-07-01",
        "--set",
        "liability_limit=2000000",
        "--save",
        contractor,
    )
    further = ("change", contractor, "--on", "2027-08-01", "--set", "liability_limit=1000000")
    before, worksheet = done(*further, "--json"), done("change", contractor)
    rows = exported(tmp_path, "WY-2022", "300.B")
    for column in range(1, 6):
        rows = with_cell(rows, "2,000,000", column, "9.00")
    supply(tmp_path, "WY-2022", "300.B", rows=rows)
    assert amounts(shown(contractor)) == [8629, 379]
    assert done("change", contractor) == worksheet
    assert amounts(done(*further, "--json")) == amounts(before)


def test_a_policy_keeps_its_account_on_a_laptop_that_lacks_its_rates(
    company_quote, tmp_path, monkeypatch
):
    path, rates = company_quote, tmp_path / "rates.fleetrate"
    done("change", path, "--on", "2027-07-01", "--remove", "1", "--save", path)
    put_setting(Multiplier(Decimal("1.80")))
    further = ("change", path, "--on", "2027-08-01", "--remove", "2", "--json")
    cancel = ("cancel", path, "--on", "2027-10-01", "--json")
    here, cancelled = amounts(done(*further)), amounts(done(*cancel))
    assert here[:2] == [8355, -667]
    done("change", path, "--export-rates", rates)

    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "another"))
    put_setting(Multiplier(Decimal(2)))
    assert amounts(done(*cancel)) == cancelled
    assert "not on this computer" in refused(*further)
    assert "--export-rates" in refused(*further)
    assert amounts(done(*further, "--rates", rates)) == here
    assert amounts(done(*further)) == here
    assert rated(lcm=None).total == rated(lcm=2).total


def test_rate_and_impact_rate_afresh_and_report_the_difference(company_quote):
    done("bind", company_quote, "--save", company_quote)
    put_setting(Multiplier(Decimal("1.80")))
    result = done("rate", company_quote, "--json")
    assert (result["total"], result["as_quoted"]["total"]) == (10023, 8355)
    assert "As bound on" in result["notices"][-1]
    assert done("rate", company_quote, "--as-quoted", "--json")["total"] == 8355
    report = " ".join(done("impact", company_quote.parent, "--after", "WY-2020").split())
    assert "as bound or quoted is $8,355, where the earlier side has $10,023" in report


@pytest.mark.parametrize("flags", [(), ("--strict",)])
@pytest.mark.parametrize("command", [("bind",), ("cancel", "--on", "2027-10-01")])
def test_saving_from_a_command_keeps_the_quoted_rates(company_quote, command, flags):
    save_quote(company_quote, read_saved(company_quote).rate())
    put_setting(Multiplier(Decimal("1.80")))
    done(command[0], company_quote, *command[1:], *flags, "--save", company_quote)
    assert done("rate", company_quote, "--as-quoted", "--json")["total"] == 8355


def test_a_change_before_a_recorded_cancellation_leaves_the_return(saved):
    path = saved(document(vehicle(), vehicle(id="2")))
    first = amounts(done("cancel", path, "--on", "2026-11-03", "--save", path, "--json"))
    account = done("change", path, "--on", "2026-08-22", "--remove", "2", "--save", path, "--json")
    assert amounts(account)[::2] == first
    assert abs(amounts(account)[1] + first[0] / 2 * 73 / 365) <= 1
    assert amounts(shown(path)) == amounts(account)


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        (
            '"liability_limit": 1000000',
            '"liability_limit": 2000000',
            "The policy was edited outside",
        ),
        ('"on": "2027-07-01"', '"on": "2027-06-01"', "The change on 06/01/2027 was edited outside"),
        ('"amount": -689', '"amount": -989', "ledger: is damaged, or was edited outside"),
    ],
)
def test_a_policy_that_was_edited_elsewhere_is_not_shown_with_its_old_amounts(
    contractor, old, new, error
):
    done("change", contractor, "--on", "2027-07-01", "--remove", "1", "--save", contractor)
    assert old in contractor.read_text()
    contractor.write_text(contractor.read_text().replace(old, new, 1))
    assert error in refused("change", contractor)


def test_binding_again_says_what_it_does_to_each_entry(contractor):
    done("change", contractor, "--on", "2027-07-01", "--remove", "1", "--save", contractor)
    contractor.write_text(contractor.read_text().replace(": 1000000", ": 2000000", 1))
    status, _, said = run("bind", contractor, "--again", "--save", contractor)
    assert (status, amounts(shown(contractor))[1]) == (0, -743)
    assert "Drop unit 1: −$689 becomes −$743" in said


def test_a_judgment_is_not_carried_to_a_mid_term_limit(saved, tmp_path):
    judged = vehicle(judgment=entered(7000, "liability", kind="premium"))
    path = saved(document(judged))
    raised = ("--on", "2026-03-29", "--set", "liability_limit=3000000", "--save", path, "--json")
    account = done("change", path, *raised)
    assert (account["changes"][0]["amount"], account["complete"]) == (0, False)
    judged = vehicle(judgment=entered(9000, "liability", kind="premium"))
    other = tmp_path / "other.json"
    other.write_text(json.dumps(document(judged, coverages={"liability_limit": 3_000_000})))
    account = done("change", path, "--on", "2026-11-03", "--to", other, "--json")
    assert (amounts(account)[-1], account["complete"]) == (2000 * 292 // 365, True)


def test_format_2_opens_with_its_ledger_and_its_rates(tmp_path):
    path = FORMATS / "quote-2-bound.json"
    assert amounts(shown(path)) == [3006, 49, -56, -748]
    done("company", "import", FORMATS / "company-1.fleetrate")
    assert (
        len(done("change", path, "--on", "2027-09-01", "--remove", "2", "--json")["changes"]) == 3
    )


def test_a_balance_that_a_referral_hid_is_charged_from_the_start(saved):
    put_setting(MinimumPremium(Decimal(5000)))
    priced = ("2026-09-01", {"field": "cost_new", "value": 48_000, "vehicles": ["a"]})
    account = with_changes(saved, priced, vehicles=[vehicle(key="a", cost_new=None)])
    assert account["written"] == 5000


def test_a_hidden_balance_is_returned_once_the_lines_pass_the_minimum(saved):
    alone = rated(vehicle()).total
    put_setting(MinimumPremium(Decimal(alone + 100)))
    added = ("2026-01-15", {"add": [vehicle(id="2", key="b", cost_new=None)]})
    priced = ("2026-04-01", {"field": "cost_new", "value": 48_000, "vehicles": ["b"]})
    assert with_changes(saved, added, priced)["written"] == 2 * alone


def test_days_that_were_never_priced_keep_the_account_marked(saved):
    fleet = [vehicle(key="a"), vehicle(id="2", key="b")]
    unpriced = ("2026-03-01", {"field": "cost_new", "value": None, "vehicles": ["b"]})
    account = with_changes(saved, unpriced, ("2026-06-01", {"remove": ["b"]}), vehicles=fleet)
    assert (account["complete"], account["changes"][1]["complete"]) == (False, False)


def test_a_cancellation_shows_what_a_referred_line_was_charged(saved):
    entries = [{"on": "2026-03-01", "changes": [{"field": "liability_limit", "value": 1_234_567}]}]
    path = saved(document(format=2, mid_term_changes=entries))
    charged = rated(vehicle()).vehicles[0].lines[0].premium
    rows = done("cancel", path, "--on", "2026-06-01").splitlines()
    assert f"${charged:,}" in next(row for row in rows if "as they were charged" in row)


def test_a_new_territory_names_the_units_that_it_passes_by(contractor):
    said = done("change", contractor, "--on", "2027-07-01", "--set", "territory=113")
    assert "Unit 5 keeps its own territory." in said


def test_pricing_again_does_not_call_a_referral_a_saving(contractor):
    done("bind", contractor, "--save", contractor)
    content = json.loads(contractor.read_text())
    content["coverages"]["liability_limit"] = 1_234_567
    contractor.write_text(json.dumps(content))
    assert "leaving out referred lines" in run("bind", contractor, "--again")[2]


def test_a_comparison_says_that_its_base_is_not_the_bound_premium(company_quote):
    done("bind", company_quote, "--save", company_quote)
    put_setting(Multiplier(Decimal("1.80")))
    report = done("compare", company_quote, "--vary", "liability_limit=500000", "--json")
    assert (report["base"], "$8,355" in report["notices"][0]) == (10_023, True)
