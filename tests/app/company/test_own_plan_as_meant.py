"""Where the company's plan could be taken otherwise than it was meant, the user is told."""

from datetime import date

import pytest
from msgspec.structs import replace

from app.company import publishing
from app.company.current import current_library, draft_library, drafting
from app.company.draft_review import review
from app.company.setting_changes import put_setting
from app.company.table_changes import edit_cell
from app.company.table_entries import entered_at, keep
from engine.checks.catalog import checks_of
from engine.manuals.company import MinimumPremium, Multiplier, VehicleCharge
from engine.premiums.rating import rate_like
from engine.set_up.needs import needs_of
from tests.company import done, exported, rated, refused, run, supply
from tests.quotes import document, vehicle
from tests.states import MICHIGAN, two_states


@pytest.fixture
def add_step(tmp_path):
    def add(text, *flags):
        (tmp_path / "step.csv").write_text(text.replace(";", "\n"))
        status, _, errors = run("company", "add-step", "Own", tmp_path / "step.csv", *flags)
        return errors if status == 0 else f"Refused: {errors}"

    return add


def factors(result, coverage="liability"):
    lines = (found.line(coverage) for found in result.vehicles)
    return [next(str(f.value) for f in line.figures if f.name == "Own factor") for line in lines]


def doubts(result):
    return [check.message for check in checks_of(result) if check.code == "doubtful_step"]


@pytest.mark.parametrize(
    ("code", "band"), [("238220", "238000 to 238999"), (484110, "480000 to 499999")]
)
def test_a_short_code_is_rated_as_written_and_warned_of(add_step, code, band):
    assert "write 238000 to 238999" in add_step("naics,Liability;238,1.3;48-49,1.5;All other,1")
    result = rated(facts={"naics": code})
    assert (factors(result), band in doubts(result)[0]) == (["1.00"], True)
    assert doubts(rated(facts={"naics": "238"})) == doubts(rated(facts={"naics": "541110"})) == []
    assert add_step(f"naics,Liability;{band},1.3;All other,1") == ""
    assert factors(rated(facts={"naics": code})) == ["1.30"]


def test_a_percentage_with_no_sign_is_warned_of(add_step):
    assert "multiplies the premium by 115" in add_step("years,Liability;0-2,115;3+,1")
    assert [len(doubts(rated(facts={"years": years}))) for years in (1, 3)] == [1, 0]


def test_radius_and_use_are_the_class_s(add_step, saved, tmp_path):
    fleet = [vehicle(code, id=code) for code in ("01199", "02299", "7391")]
    assert add_step("Radius,Liability;local,1.1;Intermediate,1.2;All other,1.3") == ""
    result = rated(*fleet, facts={"radius": "Local"})
    assert factors(result) == ["1.10", "1.20", "1.30"]
    (tmp_path / "fleet.csv").write_text(
        "Unit,Class code,Year,Cost new\n"
        + "".join(f"{v['id']},{v['id']},{v['model_year']},{v['cost_new']}\n" for v in fleet)
    )
    flags = ("--schedule", tmp_path / "fleet.csv", "--csv", tmp_path / "out.csv")
    assert f"${result.total:,}" in done("rate", saved(document()), *flags)
    assert add_step("Use,Liability;Service,1.1;Retail,1.2;None,1.4") == ""
    assert factors(rated(*fleet)) == ["1.10", "1.20", "1.40"]


@pytest.mark.parametrize("table", ["Radius,Liability;0-50,1;51+,1.2", "State,Liability;WY,1.1"])
def test_a_fact_that_looks_like_a_vehicle_s_field_is_warned_of(add_step, table):
    assert "a fact that an underwriter must type" in add_step(table)


def test_the_trade_s_names_head_a_column(add_step):
    assert add_step("years,Liab,Physical damage;0+,1.1,1.2") == ""
    assert current_library().company.steps[0].rows[0].cells == ("1.10", "1.20", "1.20")
    assert add_step("years,Comp;0+,1.1") == ""
    assert current_library().company.steps[0].coverages == ("other_than_collision",)
    assert "C1 repeats the heading in B1" in add_step("years,Physical damage,Comp;0+,1.2,1.1")


def test_coverages_and_forms_by_command():
    add = ("company", "add-coverage")
    done(*add, "Towing", "--each-vehicle", "$25", "--minimum", "60")
    done(*add, "Broad", "--percent", "10%", "--of", "liability", "--of", "Physical damage")
    done(*add, "Drivers", "--each-unit", "7", "--unit", "driver", "--multiplier-of", "liability")
    done("company", "add-form", "AB 10 01", "Towing", "--with", "Towing", "--edition", "07/26")
    extras = [{"id": name, "coverage": f"company:{name}"} for name in ("Towing", "Broad")]
    extras.append({"id": "d", "coverage": "company:Drivers", "count": 3})
    result = rated(extras=extras, lcm="2")
    lines = {line.coverage: line.premium for line in result.vehicles[0].lines}
    base = lines["liability"] + lines["collision"] + lines["other_than_collision"]
    assert [x.line.premium for x in result.extras] == [60, (base + 5) // 10, 42]
    assert "AB 10 01 (Ed. 07/26)" in done("company", "plan")
    assert "needs --of" in refused(*add, "X", "--percent", "5")
    assert "no use without --each-unit" in refused(*add, "X", "--flat", "5", "--unit", "driver")
    assert "no coverage called" in refused("company", "add-form", "A", "B", "--with", "Tow")
    done("company", "remove-form", "ab 10 01")
    done("company", "remove-coverage", "Towing", "--from", "2026-01-15")
    assert "AB 10 01" not in done("company", "plan")
    premiums = (rated(extras=extras, effective=f"2026-01-{day}").extras[0] for day in (14, 15))
    assert [found.line.premium for found in premiums] == [60, None]


def test_a_state_with_no_line_of_an_own_coverage_is_a_check(saved):
    done("company", "add-coverage", "Towing", "--each-vehicle", "25")
    home = {"id": "t", "coverage": "company:Towing"}

    def said(*extras):
        checks = done("rate", saved(two_states(extras=extras)), "--json")["checks"]
        return [each["message"][:61] for each in checks if each["code"] == "coverage_lacks_state"]

    assert said(home) == ["Towing does not cover or charge for the vehicles in Michigan."]
    assert said(home, home | {"id": "m", "manual": MICHIGAN}) == []


def test_an_older_set_up_of_the_same_day_is_warned_of(add_step, tmp_path):
    put_setting(Multiplier(1))
    done("company", "export", tmp_path / "old.fleetrate")
    assert run("company", "import", tmp_path / "old.fleetrate")[2] == ""
    add_step("years,Liability;0+,1.1")
    done("company", "export", tmp_path / "new.fleetrate")
    assert "seems to be older" in run("company", "import", tmp_path / "old.fleetrate")[2]
    assert run("company", "import", tmp_path / "new.fleetrate")[2] == ""


def liability_cost(day):
    return rated(effective=day).vehicles[0].lines[0].figures[0].value


def test_a_draft_spares_a_version_that_came_in_meanwhile(tmp_path):
    result, day = rated(), date(2026, 1, 15)
    place = needs_of(result.lines, result.policy.manual).cells[0].place
    with drafting():
        keep(*entered_at(result.policy.manual, {place: "170"}, day))
    rows = exported(tmp_path, "WY-2022", "LC-liability")
    supply(tmp_path, "WY-2022", "LC-liability", None, "--from", "2027-07-01", rows=rows)
    with drafting():
        put_setting(Multiplier(2))
    publishing.publish()
    done("company", "export", tmp_path / "all.fleetrate")
    for _ in range(2):
        assert [liability_cost(each) for each in ("2026-01-15", "2027-07-01")] == [170, 160]
        done("company", "import", tmp_path / "all.fleetrate")


def test_a_draft_s_figures_are_listed_and_one_far_off_is_warned_of():
    manual = current_library().manual("WY-2022")
    table = manual.table("LC-liability")
    with drafting():
        edit_cell(manual, table, 0, 0, "17000", None)
    found = review(publishing.drafted(), draft_library())
    assert [f"{table.rows[0].cells[0]} to 17,000" in each for each in found.figures] == [True]
    assert "1 figure many times off" in found.warnings[0]


def test_a_new_state_is_told_what_it_lacks_of_the_old(tmp_path):
    for setting in (
        Multiplier(2, "Wyoming"),
        MinimumPremium(500, state="Wyoming"),
        VehicleCharge("Fee", 3, "Wyoming"),
        VehicleCharge("Everywhere", 3),
    ):
        put_setting(setting)
    done("tables", "export", "WY-2022", "all", tmp_path / "wy.xlsx")
    said = done("company", "add-manual", "CO-1", "--state", "CO", "--like", "WY-2022")
    put_setting(Multiplier(2, "Colorado"))
    imported = "".join(run("tables", "import", "CO-1", "all", tmp_path / "wy.xlsx")[1:])
    for each in ("Minimum premium: The whole policy", "Per-vehicle charge: Fee", "home zone"):
        assert (each in said, each in imported) == (True, True)
    assert ("Multiplier: Wyoming" in said, "Multiplier:" in imported) == (True, False)
    assert "Everywhere" not in said + imported


def test_a_figure_typed_into_a_borrowed_table_is_the_company_s_alone(tmp_path):
    done("tables", "export", "WY-2022", "all", tmp_path / "wy.xlsx")
    done("company", "add-manual", "CO-1", "--state", "CO", "--like", "WY-2022")
    done("tables", "import", "CO-1", "all", tmp_path / "wy.xlsx")
    done("tables", "confirm", "CO-1")
    fleet = (vehicle(), vehicle("7391", id="2"))
    result = rated(*fleet, manual="CO-1")
    place = needs_of(result.lines, result.policy.manual).cells[0].place
    keep(*entered_at(result.policy.manual, {place: "170"}, date(2026, 1, 15)))
    truck, car = (found.lines[0] for found in rated(*fleet, manual="CO-1").vehicles)
    assert (truck.figures[0].value, truck.status, car.status) == (170, "rated", "indicative")
    assert "Wyoming" in car.figures[0].notes[0]
    assert liability_cost("2026-01-15") == 160


def test_an_entered_premium_on_a_percentage_holds_only_for_its_base(saved):
    done("company", "add-coverage", "Broad", "--percent", "5", "--of", "liability")
    entered = {"id": "b", "coverage": "company:Broad", "judgment": {"premium": 99, "reason": "Set"}}
    first = rated(extras=[entered])

    def at(result, **terms):
        quote = result.quote
        return rate_like(result, replace(quote, coverages=replace(quote.coverages, **terms)))

    higher = at(first, liability_limit=2_000_000)
    was, now = (each.by_coverage["liability"].premium for each in (first, higher))
    assert f"for base premium ${was:,}, now ${now:,}." in higher.extras[0].line.gaps[0].reason
    back = at(higher, liability_limit=first.quote.coverages.liability_limit)
    others = (back, at(first, collision_deductible=2000))
    assert [each.extras[0].line.premium for each in others] == [99, 99]
    path = saved(document(vehicle(), vehicle(id="2"), extras=[entered]))
    done("bind", path, "--save", path)
    changed = done("change", path, "--on", "2026-06-01", "--remove", "2")
    assert "Broad $99 Referred" in " ".join(changed.split())
    renewal = done("renew", path, "--json")  # a year's age moves the liability premium
    assert (renewal["newly_referred_lines"], renewal["rate_change"]) == (1, 0)
    assert renewal["checks"][0]["message"].endswith(", on broad.")


def test_a_renewal_of_several_states_puts_a_new_step_in_the_rates(add_step, saved):
    add_step("years,Liability;0+,1.1")
    add_step("years,Liability;0+,1.3", "--state", "MI")
    fields = two_states(facts={"years": 3})
    path = saved(fields)
    written = done("rate", path, "--json")["total"]
    done("bind", path, "--save", path)
    same = done("renew", path, "--json")
    assert (same["expiring"], same["rate_change"]) == (written, 0)
    add_step("years,Liability;0+,1.5", "--state", "MI", "--from", "2027-01-01")
    later = fields | {"effective": "2027-01-15"}
    afresh = rated(*later.pop("vehicles"), **later)
    assert factors(afresh) == ["1.10", "1.50", "1.10", "1.50", "1.50"]
    said = done("renew", path, "--json")
    assert (said["expiring"], said["renewal"]) == (written, afresh.total)
    assert said["steps"]["rates"] == afresh.total - same["renewal"] > 0
