import json
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from app.company.current import current_library
from app.company.setting_changes import put_setting
from app.editing.scenario_edits import keyed
from app.exports.json_report import json_report
from app.quote_files.as_quoted import record_of, restored
from app.quote_files.quote_reader import parse_quote
from app.quote_files.quote_writer import quote_bytes
from app.system.errors import FileError
from engine.book.rating import rate_books
from engine.book.result import premium_rows
from engine.checks.catalog import checks_of
from engine.lines.by_state import subtotals_by_manual
from engine.lines.notices import notices, required_forms
from engine.manuals.company import MinimumPremium, Multiplier, VehicleCharge
from engine.manuals.library import shipped_library
from engine.premiums.judgments import carried
from engine.premiums.rating import rate_like, rate_quote
from engine.quotes.own_coverages import for_all_vehicles, unmoved_states, unmoved_units
from engine.quotes.quote import Scenario, SetField
from engine.quotes.scenario import applied, changes_between, with_quote_value
from engine.set_up.rates_id import has_rates, rates_id
from engine.what_ifs.comparison import Comparison
from engine.what_ifs.what_if import WhatIf
from tests.quotes import document, entered, vehicle
from tests.states import MICHIGAN, TERMS, quote_of, several_state_quotes, two_states

quickly = settings(max_examples=30)
policy_wide = st.sampled_from(
    [
        ("liability_limit", 500_000),
        ("collision_deductible", 2_000),
        ("uninsured_motorists", "100000"),
        ("territory", "112"),
        ("lcm", Decimal("1.7")),
        ("manual", MICHIGAN),
        ("states.MI-2020.territory", "117"),
        ("states.MI-2020.liability_limit", 2_000_000),
        ("states.WY-2020.lcm", Decimal("1.1")),
    ]
)


def rated(fields):
    return rate_quote(quote_of(fields), library=current_library())


def alone(quote, name, fleet_size):
    """One manual's part as a quote of its own, made without the code for states."""
    terms = next((each for each in quote.states if each.manual == name), None)
    is_home = name[:2] == quote.manual[:2]

    def ours(holders):
        return tuple(replace(x, manual=None) for x in holders if (x.manual or quote.manual) == name)

    return replace(
        quote,
        manual=name,
        territory=(terms and terms.territory) or (quote.territory if is_home else None),
        lcm=(terms and terms.lcm) or quote.lcm,
        coverages=replace(quote.coverages, **dict(terms.overrides if terms else ())),
        fleet_size=fleet_size,
        vehicles=ours(quote.vehicles),
        extras=ours(quote.extras),
        states=(),
    )


@settings(max_examples=60)
@given(several_state_quotes())
def test_the_lines_are_those_of_one_state_quotes_with_the_same_fleet_size(quote):
    # These look at the whole policy's additional coverages.
    shared = ("trailer_interchange", "dealer_")
    quote = replace(quote, extras=tuple(x for x in quote.extras if not x.kind.startswith(shared)))
    whole = rate_quote(quote)
    subtotals = subtotals_by_manual(whole)
    for name, subtotal in subtotals.items():
        part = rate_quote(alone(quote, name, whole.policy.fleet_size))
        ours = [v.lines for v in whole.vehicles if (v.vehicle.manual or quote.manual) == name]
        assert ours == [v.lines for v in part.vehicles]
        assert subtotal == part.subtotal
        assert set(required_forms(part)) <= set(required_forms(whole))
    assert sum(each.premium for each in subtotals.values()) == whole.total


@quickly
@given(st.lists(several_state_quotes(), min_size=1, max_size=3), st.booleans())
def test_the_bulk_path_gives_the_same_premiums(quotes, strict):
    for quote, book in zip(quotes, rate_books(quotes, strict=strict), strict=True):
        result = rate_quote(quote, strict=strict)
        assert book.premiums.tolist() == premium_rows(result.vehicles).tolist()
        assert book.class_codes == [found.class_code for found in result.vehicles]
        assert book.subtotal == result.subtotal


@settings(max_examples=50)
@given(several_state_quotes(), policy_wide)
def test_a_grid_a_scenario_and_an_edit_give_what_a_fresh_rating_does(quote, setting):
    base = rate_quote(keyed(quote))
    changed = with_quote_value(base.quote, *setting)
    fresh = rate_quote(carried(base.quote, changed, shipped_library()))
    assert list(rate_like(base, changed).lines) == list(fresh.lines)
    assert WhatIf(base).outcome(dict([setting])).total == fresh.subtotal
    assert applied(base.quote, changes_between(base.quote, changed)).quote == changed
    comparison = Comparison(base, Scenario("A", (SetField(*setting),)))
    assert comparison.result.subtotal == fresh.subtotal
    assert sum(bar.amount for bar in comparison.waterfall()) == comparison.overall.change


@quickly
@given(several_state_quotes(), policy_wide)
def test_a_file_keeps_the_states_and_their_premiums(quote, setting):
    vehicles = tuple(replace(each, id=str(at)) for at, each in enumerate(quote.vehicles))
    scenarios = (Scenario("A", (SetField(*setting),)),)
    quote = replace(quote, insured="", vehicles=vehicles, scenarios=scenarios)
    written = quote_bytes(quote).decode()
    assert json.loads(written)["format"] == 2
    assert parse_quote(written, "quote.json") == quote
    result = rate_quote(quote)
    kept = restored(record_of(result, quote.effective), result)
    assert subtotals_by_manual(kept) == subtotals_by_manual(result)


def test_the_json_has_each_manual_and_the_fleet_counts_all():
    report = json_report(rated(two_states()))
    totals = {each["id"][0]: 0 for each in report["vehicles"]}
    for each in report["vehicles"]:
        totals[each["id"][0]] += each["total"]
    assert {name[0]: each["premium"] for name, each in report["by_manual"].items()} == totals
    assert (report["fleet_size"], report["complete"]) == (5, True)
    assert report["vehicles"][2]["class_code"] == "7398"
    one = json_report(rated(document()))
    assert one["by_manual"]["WY-2022"]["premium"] == one["total"]


def test_a_territory_never_crosses_states():
    result = rated(two_states({"coverages": TERMS["coverages"]}))
    assert [found.vehicle.id for found in result.vehicles if found.referred] == ["M1", "M2"]
    assert "No territory" in result.vehicles[1].lines[0].reason


def multipliers(result):
    figures = (found.lines[0].figures for found in result.vehicles[:2])
    return [str(f.value) for each in figures for f in each if f.name == "Loss cost multiplier"]


def test_the_multiplier_is_the_states_then_the_quotes_then_the_companys():
    put_setting(Multiplier(Decimal("1.2"), "Wyoming"))
    bare = {**TERMS, "lcm": None}
    mixed = rated(two_states(bare, lcm=None))
    assert mixed.basis == "loss cost"
    assert any("no loss cost multiplier for Michigan" in each for each in notices(mixed))
    put_setting(Multiplier(Decimal("1.9"), "Michigan"))
    assert multipliers(rated(two_states())) == ["1.5", "1.4"]
    assert multipliers(rated(two_states(bare))) == ["1.5", "1.5"]
    assert multipliers(rated(two_states(bare, lcm=None))) == ["1.2", "1.9"]
    fields = [c.field for c in checks_of(rated(two_states())) if c.code == "own_multiplier"]
    assert fields == ["lcm", "states.MI-2020.lcm"]


def test_charges_go_by_state_and_the_policy_has_one_minimum():
    put_setting(VehicleCharge("Assessment", Decimal(86), "Michigan"))
    put_setting(VehicleCharge("Fee", Decimal(5)))
    put_setting(MinimumPremium(Decimal(30_000)))
    put_setting(MinimumPremium(Decimal(40_000), state="Michigan"))
    result = rated(two_states())
    assert [(x.name, x.line.premium) for x in result.extras[1:]] == [
        ("Fee", 10),
        ("Fee (Michigan)", 15),
        ("Assessment (Michigan)", 258),
    ]
    assert result.total == 40_000 + 283


def test_checks_and_reminders_go_by_state():
    result = rated(two_states(coverages={"liability_limit": 300_000}))
    (check,) = (each for each in checks_of(result) if each.code == "limit_below_minimum")
    assert (check.vehicles, "Michigan" in check.message) == (("M1", "M2", "M3"), True)
    reminder = result.policy.manual.state_rules.uninsured_motorists_reminder
    assert reminder in notices(result)
    without = {**TERMS, "coverages": {"uninsured_motorists": None}}
    bought = rated(two_states(without, coverages={"uninsured_motorists": "100000"}))
    assert reminder not in notices(bought)


def test_a_vehicle_in_a_state_with_no_manual_is_told_how_to_add_it():
    line = rated(document(vehicle(garaging_state="CO"))).vehicles[0].lines[0]
    assert "Add a manual for Colorado" in line.reason


def test_an_entered_premium_does_not_follow_a_vehicle_to_another_state():
    base = rated(document(vehicle(key="a", judgment=entered(900, "liability", kind="premium"))))
    moved = Comparison(base, Scenario("A", (SetField("manual", MICHIGAN, ("a",)),))).result
    assert "state Wyoming, now Michigan" in moved.vehicles[0].lines[0].reason


def test_a_states_own_coverage_is_named_and_can_be_made_to_follow():
    base = rate_quote(keyed(quote_of(two_states())))
    changes = (SetField("collision_deductible", 2_000),)
    assert unmoved_states(base.quote, changes) == {"collision_deductible": [MICHIGAN]}
    assert unmoved_units(base.quote, changes) == ["M1", "M2", "M3"]
    assert WhatIf(base).outcome({"collision_deductible": 2_000}).unmoved == ("M1", "M2", "M3")
    reaching = for_all_vehicles(base.quote, changes)
    everywhere = WhatIf(base, all_vehicles=True).outcome({"collision_deductible": 2_000})
    assert not unmoved_units(base.quote, reaching)
    assert everywhere.total == rate_quote(applied(base.quote, reaching).quote).subtotal
    assert everywhere.total.referred == 3


def test_the_rates_are_named_for_each_state_that_is_used():
    two, one = quote_of(two_states()), quote_of(two_states(vehicles=[vehicle()]))
    named = [rates_id(current_library(), each) for each in (two, one)]
    put_setting(VehicleCharge("Assessment", Decimal(86), "Michigan"))
    assert not has_rates(current_library(), named[0], two)
    assert has_rates(current_library(), named[1], one)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"vehicles": [vehicle(manual="TX-1")]}, "manual: must be one of"),
        ({"extras": [{"coverage": "tapes", "manual": 7}]}, "manual: must be"),
        ({"states": {"TX-1": {}}}, "states, a key: must be one of"),
        ({"states": {"mi-2020": {"lcm": -1}}}, "states, MI-2020, lcm"),
        ({"states": {MICHIGAN: {"teritory": "1"}}}, 'did you mean "territory"'),
        ({"states": [MICHIGAN]}, "states: must be a set of fields"),
        ({"fleet_size": 4}, "below the 5 self-propelled"),
        ({"scenarios": [{"changes": [{"field": "states.MI-2020.x"}]}]}, "must be one of territory"),
    ],
)
def test_unusable_states_are_refused_with_their_place(fields, said):
    with pytest.raises(FileError, match=said):
        quote_of(two_states() | fields)
