import json
from datetime import date
from decimal import Decimal
from itertools import pairwise

import pytest
from msgspec.structs import replace

from app.company.current import current_library
from app.company.setting_changes import put_setting
from app.editing import edits, extra_edits
from app.editing.history import Draft, edited
from app.editing.judgment_edits import confirm_all
from app.quote_files.quote_reader import read_quote
from app.quote_files.saved_quote import save_quote
from app.renewals.renewing import mark_reviewed
from engine.manuals.company import FactorRule, MinimumPremium, Multiplier
from engine.premiums.rating import rate_quote
from engine.quotes.coverage import Coverage
from engine.quotes.quote import AppliedFactor, Judgment, Vehicle
from tests.company import done, refused, run
from tests.quotes import CASES, FORMATS, document, entered, vehicle

NEXT_YEAR = date(2027, 1, 15)
VINS = ["1FTFW1E50PFA00001", "1FTFW1E50PFA00002", "1FTFW1E50PFA00003"]
FLEET = [vehicle(id=str(n), vin=vin, make="Ford") for n, vin in enumerate(VINS, start=1)]


@pytest.fixture
def out(tmp_path):
    return tmp_path / "renewal.json"


def renew(path, *flags):
    said = done("renew", path, "--json", *flags)
    assert list(said["steps"]) == ["age", "exposure", "terms", "rates", "modifications"]
    assert said["expiring"] + sum(said["steps"].values()) == said["renewal"]
    return said


def moved(said):
    return {name: amount for name, amount in said["steps"].items() if amount}


def total(saved, *vehicles, **fields):
    """By `rate`, which knows nothing of renewals."""
    return done("rate", saved(document(*vehicles, **fields)), "--json")["total"]


def after(path, *changes):
    """Edits the renewal, saves it, and compares it as it is read back."""
    draft = Draft(read_quote(path), (0,))
    for change in changes:
        draft = edited(draft, change)
    save_quote(path, rate_quote(draft.quote, library=current_library()))
    return renew(path, "--show")


def on_quote(field, value):
    return lambda draft: edits.set_on_quote(draft, field, value)


def on_first(field, value):
    return lambda draft: edits.set_on_vehicles(draft, field, value, [0])


def adding(code):
    new = Vehicle("9", code, 2026, 60_000)
    return lambda draft: edits.with_vehicles(draft, [*draft.quote.vehicles, new], (0,))


@pytest.mark.parametrize("case", ["wy-2022-mixed", "wy-2020-12-vehicles", "mi-2020-mixed"])
def test_on_the_same_rates_only_age_moves_and_the_rate_change_is_zero(case, out):
    policy = CASES / f"{case}.json"
    before, said = policy.read_bytes(), renew(policy, "--save", out)
    assert said["expiring"] == done("rate", policy, "--json")["total"]
    assert said["renewal"] == done("rate", out, "--json")["total"]
    assert (set(moved(said)) <= {"age"}, said["rate_change"]) == (True, 0)
    assert policy.read_bytes() == before
    assert renew(out, "--show") == said


def test_each_step_is_what_rating_the_quotes_between_gives(saved, out):
    put_setting(FactorRule("Credit", Decimal("0.5"), Decimal(1)))
    added, later = vehicle("21199", id="9", model_year=2026, cost_new=60_000), "2027-01-15"
    higher = {"effective": later, "coverages": {"liability_limit": 2_000_000}}
    credit = [{"name": "Credit", "value": "0.9", "reason": "Safety"}]
    levels = [
        total(saved, *FLEET),
        total(saved, *FLEET, effective=later),
        total(saved, *FLEET, added, effective=later),
        total(saved, *FLEET, added, **higher),
        total(saved, *FLEET, added, **higher, lcm="1.2"),
        total(saved, *FLEET, added, **higher, lcm="1.2", factors=credit),
    ]
    renew(saved(document(*FLEET)), "--save", out)
    said = after(
        out,
        on_quote("factors", (AppliedFactor("Credit", Decimal("0.9"), "Safety"),)),
        on_quote("lcm", Decimal("1.2")),
        on_quote("liability_limit", 2_000_000),
        adding("21199"),
    )
    assert list(said["steps"].values()) == [b - a for a, b in pairwise(levels)]
    assert len(moved(said)) == 5
    assert said["rate_change"] == pytest.approx(levels[5] / levels[3] - 1)


@pytest.mark.parametrize("start", [None, NEXT_YEAR])
def test_a_policy_expires_on_the_rates_that_it_was_written_on(saved, out, start):
    put_setting(Multiplier(Decimal("1.5")))
    policy = saved(document(*FLEET, lcm=None))
    written = done("bind", policy, "--save", policy, "--json")["inception"]
    put_setting(Multiplier(Decimal("1.8"), start=start))
    said = renew(policy, "--save", out)
    assert (said["expiring"], set(moved(said))) == (written, {"age", "rates"})
    assert said["rate_change"] == pytest.approx(0.2, abs=0.002)


def test_mid_term_changes_are_in_both_and_the_fleet_is_counted_again(saved, out, tmp_path):
    five = [vehicle(id=str(n)) for n in range(5)]
    terms = {"coverages": {"liability_limit": 500_000}}
    as_written = total(saved, *five[:4], fleet_size=5, **terms)
    recounted = total(saved, *five[:4], effective="2027-01-15", **terms)
    policy = saved(document(*five))
    change = ("--remove", "4", "--set", "liability_limit=500000", "--on", "2026-07-01")
    done("change", policy, *change, "--save", policy)
    said = renew(policy, "--save", out)
    assert (said["expiring"], said["renewal"]) == (as_written, recounted)
    assert (set(moved(said)), said["rate_change"]) == ({"age", "exposure"}, 0)
    quote = read_quote(out)
    assert (quote.ledger, quote.mid_term_changes, quote.effective) == (None, (), NEXT_YEAR)


def test_a_short_policy_expires_at_a_years_premium(saved, out):
    year = total(saved, *FLEET)
    said = renew(saved(document(*FLEET, expiration="2026-07-15")), "--save", out)
    assert (said["expiring"], said["renewal"], said["effective"]) == (year, year, "2026-07-15")
    shortened = after(out, on_quote("expiration", date(2027, 1, 15)))
    assert (set(moved(shortened)), shortened["rate_change"]) == ({"terms"}, 0)


def test_a_premium_entered_for_a_short_term_is_not_taken_for_a_year(saved):
    judged = vehicle(judgment=entered(300, "liability", kind="premium"))
    said = renew(saved(document(judged, expiration="2026-07-15")))
    assert (said["complete"], moved(said)) == (False, {})


def test_another_manual_is_a_change_of_rates(saved):
    aged = total(saved, *FLEET, effective="2027-01-15")
    moved_over = total(saved, *FLEET, effective="2027-01-15", manual="WY-2020")
    said = renew(saved(document(*FLEET)), "--manual", "wy-2020")
    assert said["steps"]["rates"] == moved_over - aged != 0


def test_a_line_that_is_now_referred_is_no_saving(saved, out):
    stated = vehicle(id="4", stated_amount=30_000)
    said = renew(saved(document(*FLEET, stated)), "--manual", "WY-2020", "--save", out)
    lines = done("rate", saved(document(*FLEET, stated)), "--json")["vehicles"][3]["lines"]
    lost = sum(line["premium"] for line in lines[2:])
    assert (said["newly_referred_lines"], said["expiring"]) == (2, said["expiring_total"] - lost)
    assert f"Now referred: not a saving −${lost}" in " ".join(done("renew", out, "--show").split())


def test_a_balance_that_a_referral_hides_is_no_saving(saved, out):
    put_setting(MinimumPremium(Decimal(9_000)))
    said = renew(saved(document(*FLEET)), "--save", out)
    assert (said["expiring"], said["renewal"], moved(said)) == (9_000, 9_000, {})
    referred = after(out, on_quote("uninsured_motorists", "100000"))
    assert referred["expiring"] == total(saved, *FLEET, coverages={"uninsured_motorists": "100000"})
    assert set(moved(referred)) == {"age"}


def test_a_vehicle_that_the_expiring_rates_cannot_price_is_exposure(saved, out):
    plain = renew(saved(document(*FLEET, manual="WY-2020")), "--manual", "WY-2022", "--save", out)
    said = after(out, on_first("stated_amount", 30_000))
    assert said["steps"]["exposure"] != 0
    assert abs(said["steps"]["rates"]) < abs(plain["steps"]["rates"]) + 200
    assert any("cannot price 2 lines" in notice for notice in said["notices"])


def test_judgments_carry_over_and_a_new_amount_is_a_modification(saved, out):
    judged = vehicle(judgment=entered(900, "liability", kind="premium"))
    said = renew(saved(document(judged, facts={"naics": "238220"})), "--save", out)
    checks = [(c["vehicles"], c["message"]) for c in said["checks"] if c["code"] == "carried_over"]
    assert [(units, "NAICS" in message) for units, message in checks] == [
        ([], True),
        (["1"], False),
    ]
    confirmed = after(out, on_quote("liability_limit", 2_000_000), confirm_all)
    assert (confirmed["complete"], confirmed["rate_change"]) == (True, 0)
    entry = Judgment(Coverage.LIABILITY, "New", premium=Decimal(1_000))
    raised = after(
        out, on_quote("liability_limit", 1_000_000), on_first("judgment.liability", entry)
    )
    assert (raised["steps"]["modifications"], len(raised["checks"])) == (100, 1)
    assert after(out, mark_reviewed)["checks"] == []


def test_losses_and_schedule_items_carry_over_and_are_named(saved, out):
    item = {"category": "Safety", "applies_to": "liability", "percent": -5, "reason": "Cameras"}
    policy = saved(document(schedule=[item], experience={"losses": [], "liability_base": 9_000}))
    said = " ".join(check["message"] for check in renew(policy, "--save", out)["checks"])
    assert ("entered liability base" in said, "policy: Safety." in said) == (True, True)
    old, new = read_quote(policy), read_quote(out)
    assert (new.schedule, new.experience.losses) == (old.schedule, ())


def test_an_additional_coverages_count_is_exposure_and_its_deductible_terms(saved, out):
    hired = {"id": "x", "coverage": "hired_auto_damage", "peril": "collision", "deductible": 500}
    renew(saved(document(extras=[hired | {"cost_of_hire": 50_000}])), "--save", out)
    said = after(
        out,
        lambda draft: extra_edits.set_on_extra(draft, 0, "cost_of_hire", 100_000),
        lambda draft: extra_edits.set_on_extra(draft, 0, "deductible", 1_000),
    )
    assert (said["steps"]["exposure"] > 0 > said["steps"]["terms"], said["rate_change"]) == (
        True,
        0,
    )


def test_a_new_own_step_is_a_change_of_rates(saved, tmp_path):
    table = tmp_path / "step.csv"
    table.write_text("Years in business,Liability\n0 to 4,1.25\n5 to 99,1.10\n")
    done("company", "add-step", "Tenure", table, "--from", "2027-01-01")
    said = renew(saved(document(*FLEET, facts={"years_in_business": 7})))
    assert (set(moved(said)), said["rate_change"] > 0) == ({"age", "rates"}, True)


def test_the_new_schedule_adds_drops_and_changes(saved, out, tmp_path):
    schedule = tmp_path / "new.csv"
    rows = [f"A,{VINS[1]},2023,Ford,01183,55000", "3,1FTFW1E50PFA00009,2023,Ford,01183,48000"]
    schedule.write_text("\n".join(["Unit,VIN,Year,Make,Class code,Cost new", *rows]))
    policy = saved(document(*FLEET))
    status, output, errors = run("renew", policy, "--schedule", schedule, "--save", out)
    assert (status, errors.count("is dropped"), errors.count("is added")) == (0, 2, 1)
    assert "Unit 2: Unit number 2 → A; Cost new $48,000 → $55,000" in errors
    assert [output.count(f"({word})") for word in ("added", "dropped", "changed")] == [1, 2, 1]
    assert renew(out, "--show")["rate_change"] == 0


def test_a_laptop_that_lacks_the_expiring_rates_says_so(saved, out, tmp_path, monkeypatch):
    put_setting(Multiplier(Decimal("1.5")))
    policy, rates = saved(document(*FLEET, lcm=None)), tmp_path / "rates.fleetrate"
    done("bind", policy, "--save", policy)
    done("change", policy, "--export-rates", rates)
    whole = renew(policy, "--save", out)
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "another"))
    status, output, errors = run("renew", out, "--show", "--json")
    said = json.loads(output)
    assert (status, said["steps"], said["rate_change"]) == (0, None, None)
    assert (said["expiring"], said["renewal"]) == (whole["expiring"], whole["renewal"])
    assert "are not on this computer" in errors
    assert renew(out, "--show", "--rates", rates)["steps"] == whole["steps"]


def test_the_account_carries_over_but_not_the_offer(saved, out):
    account = {"number": "Q-1", "broker": "B", "uninsured_motorists_rejected_on": "2026-01-02"}
    renew(saved(document(account=account, fleet_size=12)), "--save", out)
    quote, old = read_quote(out), read_quote(saved(document(account=account)))
    assert (quote.account, quote.fleet_size) == (replace(old.account, number=None), 12)
    renew(out, "--save", out.with_name("third.json"))
    assert read_quote(out.with_name("third.json")).expiring.policy.expiring is None


def test_what_cannot_be_renewed_is_refused(saved, out):
    assert "no effective date" in refused("renew", saved(document(effective=None)))
    cancelled = saved(document(cancellation={"on": "2026-03-01"}))
    assert "cancelled on 03/01/2026" in refused("renew", cancelled)
    policy = saved(document())
    assert "is read by this command" in refused("renew", policy, "--save", policy)
    assert "is not a renewal" in refused("renew", policy, "--show")
    assert "XX-1" in refused("renew", policy, "--manual", "XX-1", "--save", out)
    assert not out.exists()


def test_a_renewal_whose_expiring_policy_was_edited_by_hand_is_refused(saved, out):
    renew(saved(document()), "--save", out)
    fields = json.loads(out.read_text())
    fields["expiring"]["policy"]["vehicles"][0]["cost_new"] = 1
    assert "Renew the expiring policy again" in refused("renew", saved(fields), "--show")


def test_the_stored_sample_opens_with_its_steps():
    said = renew(FORMATS / "renewal-2.json", "--show")
    assert (said["expiring"], moved(said)) == (3_207, {"age": -63, "rates": 294})
