"""The filings' printed results. printed.json holds CA-2020-BRLA1's, a column or a row a line."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from engine.manuals.library import shipped_library
from engine.review.derived import Place, percent_change
from engine.review.edition import filed_tables, revised_tables
from engine.review.inputs import MULTISTATE, WYOMING, Inputs, shipped_inputs
from engine.review.multistate import equipment, false_pretense
from engine.review.review import overall, run_review
from engine.review.rounding import rounded
from engine.review.segments import CLASSES, LIABILITY_PARTS, SEGMENTS, VEHICLES
from engine.review.wind import territory_provisions

PRINTED = json.loads(Path(__file__).with_name("printed.json").read_text(encoding="utf-8"))
each_segment = pytest.mark.parametrize("segment", SEGMENTS, ids=lambda segment: segment.key)


def numbers(text):
    return [Decimal(word) for word in text.split()]


def printed(*name):
    return numbers(PRINTED[" ".join(map(str, name))])


@pytest.fixture(scope="module")
def review():
    return run_review(shipped_inputs(WYOMING))


def changes(review):
    return [each.indication.change for each in review.segments.values()]


def test_the_six_indications_and_the_overall_changes(review):
    assert changes(review) == numbers("0.017 0.045 -0.034 0.029 0.102 0.009")
    whole = review.overall
    assert [whole.volume, whole.indicated, whole.selected] == numbers("15469737 0.012 0.002")
    reviews = list(review.segments.values())
    for part, wanted in (
        (reviews[:3], "13978133 0.009 0.000"),
        (reviews[3:], "1491604 0.042 0.024"),
    ):
        each = overall(part)
        assert [each.volume, each.indicated, each.selected] == numbers(wanted)


def test_the_what_ifs_with_the_prior_trends(review):
    what_if = run_review(review.inputs, review.assumptions.changed(review.inputs.prior))
    assert changes(what_if) == numbers("0.005 0.042 -0.023 0.018 0.100 0.018")


def test_every_loss_cost_on_the_d_pages(review):
    assert len(review.loss_costs) == 3 * 6 * 8
    for revised, filed in zip(revised_tables(review.loss_costs), filed_tables(), strict=True):
        assert (revised.layout, revised.columns) == (filed.layout, filed.columns)
        assert revised.rows == filed.rows


def test_the_medical_payments_that_the_relativities_alone_do_not_give(review):
    raised = {
        (place.vehicle, place.territory, place.column): cost.raised
        for place, cost in review.loss_costs.items()
        if cost.raised
    }
    limits = [("111", "1,000"), ("111", "2,000"), ("112", "1,000"), ("112", "2,000")]
    limits += [("113", "1,000"), ("113", "2,000"), ("113", "5,000")]
    assert raised == {("truck", *limit): 1 for limit in limits}


@each_segment
def test_statewide_exhibits(review, segment):
    own = review.segments[segment]
    for column in ("aggregate", "losses", "ratio", "weight"):
        assert list(own.indication.years[column]) == printed(segment.key, column)
    for line in ("average", "expected", "credibility", "weighted", "change"):
        assert [getattr(own.indication, line)] == printed(segment.key, line)
    for part, losses in own.losses.items():
        name = f"{segment.vehicle}_{part}"
        assert list(losses.development) == printed(name, "factor")
        assert list(losses.developed) == printed(name, "developed")
        assert list(rounded(losses.trended)) == printed(name, "trended")


@each_segment
def test_territory_exhibits(review, segment):
    own = review.segments[segment]
    for column in ("ratio", "credibility", "formula", "index"):
        assert list(own.relativities.rows[column]) == printed("territories", segment.key, column)
    assert list(own.keyed) == printed("territories", segment.key, "indicated")
    statewide = list(own.relativities.statewide.values())
    assert statewide == printed("territories", segment.key, "statewide")


@each_segment
def test_development_exhibits(review, segment):
    for part, maturing in review.segments[segment].maturing.items():
        name = f"{segment.vehicle}_{part}"
        links = review.support.developments[f"multistate-{name}"].links
        assert list(links) == printed("averages", name)
        for column in ("state", "credibility", "weighted") if segment.is_liability else ():
            assert list(maturing.links[column]) == printed(column, name)


def test_the_multistate_factors_are_rounded_once(review):
    factors = review.support.developments["multistate-truck_bodily_injury"].to_ultimate
    assert list(factors)[:5] == numbers("1.504 1.198 1.074 1.022 1.004")


@pytest.mark.parametrize("vehicle", CLASSES)
def test_territory_changes(review, vehicle):
    for name in (name for name in PRINTED if name.startswith(f"change {vehicle} ")):
        column = name.split(" ", 2)[2]
        places = [Place(territory, vehicle, column) for territory in ("111", "112", "113")]
        found = [
            percent_change(review.loss_costs[place].value, review.present[place].value)
            for place in places
        ]
        assert found == printed(name)
    assert printed("change", vehicle, "Comprehensive")


@pytest.mark.parametrize(
    ("vehicle", "normal"), [("truck", "0.497"), ("private_passenger", "0.539")]
)
def test_wind_and_water(review, vehicle, normal):
    wind = review.support.wind[vehicle]
    assert wind.normal_ratio == Decimal(normal)
    for column in ("other", "ratio", "variation", "adjustment", "adjusted"):
        assert list(wind.years[column]) == printed("wind", vehicle, column)


def test_the_only_printed_losses_used_are_a_dollar_out(review):
    gaps = {segment.key: own.printed for segment, own in review.segments.items() if own.printed}
    assert gaps == {f"{vehicle}_other_than_collision": {2015: 1} for vehicle in VEHICLES}


def test_the_example_of_wind_by_territory(review):
    provision = review.inputs.totals["wind_example.provision"]
    rows = territory_provisions(review.inputs.table("wind-example"), provision)
    assert list(rows["share"]) == numbers(".5 .3 .2")
    assert list(rows["adjusted_losses"]) == numbers("200000 80000 100000")
    assert list(rows["adjusted_claims"]) == numbers("300 175 200")


def test_expense_exhibits(review):
    for kind, expense in review.support.expenses.items():
        found = [*expense.factors, expense.three_year, expense.five_year]
        base = 1 if kind in LIABILITY_PARTS else 0
        assert [factor - base for factor in found] == printed("expense", kind)


def test_liability_trend(review):
    fits = review.support.claim_costs
    for (scope, part), fit in fits.items():
        assert list(rounded(fit.fitted, 2)) == printed("fitted", scope, part)
    assert [fit.annual_change for fit in fits.values()] == numbers("0.015 0.058 0.055 0.043")
    trends = [[each.credibility, each.indicated] for each in review.liability_trends.values()]
    assert trends == [numbers("0 0.055"), numbers("0.05 0.044")]
    combined = [own.loss_trend for own in review.segments.values() if own.segment.is_liability]
    assert combined == numbers("0.049 0.051")


def test_physical_damage_and_cost_new_trends(review):
    for key, by_deductible in review.support.severity.items():
        for points in (10, 8, 6):
            found = [fits[points].annual_change for fits in by_deductible.values()]
            assert found == printed("severity", key, points)
    for vehicle in VEHICLES:
        both = [fits for key, fits in review.support.cost_new.items() if key.startswith(vehicle)]
        for points in (9, 7, 5):
            found = [fits[points].annual_change for fits in both]
            assert found == printed("cost_new", vehicle, points)


def test_bodywork_prices_are_within_the_differences_that_the_manual_lists(review):
    fits = review.support.prices
    worked = rounded(fits[16].fitted, 3)
    gaps = [theirs - ours for ours, theirs in zip(worked, printed("prices", "fitted"), strict=True)]
    assert [gap for gap in gaps if gap] == numbers("0.001")
    found = [figure for fit in fits.values() for figure in (fit.r_squared, fit.annual_change)]
    assert found == numbers("0.9857 0.028 0.9728 0.029")  # the filing prints 0.9724


def multistate_table(table_id):
    rows = shipped_library().table("multistate-2010-loss-costs", table_id).rows
    return {row.labels[0]: row.cells[0] for row in rows if row.cells[0] != "Refer"}


def test_false_pretense():
    inputs = shipped_inputs(MULTISTATE)
    review = false_pretense(inputs, inputs.filed)
    links = "1.391 1.064 1.012 1.000 0.997 1.007 1.000 1.000 1.000"
    assert list(review.development.links) == numbers(links)
    assert list(review.years["development"]) == numbers("1.007 1.004 1.004 1.016 1.081")
    assert list(review.years["losses"]) == numbers("2147520 2445322 1715749 1816835 2734173")
    assert list(review.years["ratio"]) == numbers("0.180 0.170 0.122 0.147 0.199")
    assert [review.expense.three_year, review.expense.five_year] == numbers("1.152 1.149")
    assert [review.change, review.selected] == numbers("-0.837 -0.75")
    costs = {f"{limit:,}": str(cost) for limit, cost in review.loss_costs.items()}
    assert costs == multistate_table("49.G.3.d.(LC)")


def test_false_pretense_comes_to_the_same_without_the_printed_ratios():
    grids = shipped_inputs(MULTISTATE).grids
    inputs = Inputs(grids | {"printed-ratios": grids["printed-ratios"][:1]})
    review = false_pretense(inputs, inputs.filed)
    assert list(review.development.ratios.loc[2002, [27, 39]]) == numbers("1.041 1.041")
    assert [review.development.links[39], review.change] == numbers("1.011 -0.837")


def test_electronic_equipment():
    inputs = shipped_inputs(MULTISTATE)
    review = equipment(inputs, inputs.filed)
    assert [review.claims, review.average_loss, review.first_dollar_loss] == [421, 3067, 3500]
    assert [(case.loss, case.loss_cost) for case in review.cases] == [(2000, 92), (2500, 113)]
    assert [case.worked_loss_cost for case in review.cases] == [82, 102]
    costs = {f"{limit:,}": str(cost) for limit, cost in review.loss_costs.items()}
    assert costs == multistate_table("95.B.2.a.(LC)")
