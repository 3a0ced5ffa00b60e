"""Additional coverages that once gave a wrong premium, or none, and their like."""

import json

import pytest

from app.exports.json_report import json_report
from app.quote_files.quote_format import format_of
from app.quote_files.quote_reader import parse_quote
from engine.lines.notices import notices, required_forms
from engine.premiums.rating import rate_quote
from engine.terms.audit import rate_audit
from tests.engine.extras.test_extras import INTERCHANGE, LEGACY, MI, extra, judged
from tests.quotes import ROOT, rate, vehicle

FAULTS = ROOT / "tests" / "faults" / "quotes"
REMINDER = "Wyoming requires uninsured motorists coverage unless the insured rejects it."
ONE_DAY = INTERCHANGE | {"trailers": 1, "days": 1}  # .366 × 1.981; its minimum is 47.00


def fault(name, **changes):
    fields = json.loads((FAULTS / f"{name}.json").read_text()) | changes
    return rate_quote(parse_quote(json.dumps(fields), name))


def premiums(result):
    return [line.premium for line in result.lines]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("amuse-short", [256]),
        ("ti-min2", [45, 43, 42]),  # 44.57, 43.09 and 41.60: together over the minimum of 113
        ("ti-judg", [None, 1085]),  # .15 × 1.981 × 10 × 365
        ("zone-scol", [200]),
        ("dealer-fire", [None, 200]),
        ("garagekeepers", [None]),
    ],
)
def test_premiums(name, expected):
    assert premiums(fault(name)) == expected


@pytest.mark.parametrize(
    ("name", "referred", "forms"),
    [
        (
            "dealer-um-mp",
            ["dealer_medical_payments", "uninsured_motorists_plates"],
            ["CA 21 23", "CA 21 68"],
        ),
        ("dealer-um-mi", ["uninsured_motorists_plates"], []),
        ("snow-um", ["snowmobile_uninsured_motorists"], ["CA 21 23", "CA 20 32"]),
    ],
)
def test_what_is_bought_has_a_referred_line_and_its_forms(name, referred, forms):
    result = fault(name)
    assert [line.coverage for line in result.lines if line.premium is None] == referred
    assert (result.complete, required_forms(result)[3:]) == (False, forms)
    assert REMINDER not in notices(result)
    assert format_of(result.quote) == 1


@pytest.mark.parametrize("name", ["dealer-um-mp", "snow-um"])
def test_without_uninsured_motorists_wyoming_reminds(name):
    result = fault(name, coverages={"liability_limit": 100_000})
    assert result.complete
    assert REMINDER in notices(result)


def test_a_dealer_takes_no_individual_charge_on_any_line():
    dealer = extra("dealer_liability", {"rating_units": 5})
    plates = extra("uninsured_motorists_plates", {"count": 10})
    assert fault("dealer-individual").vehicles[0].lines[-1].premium == 10
    as_dealer = fault("dealer-individual", extras=[plates, dealer])
    as_other = fault("dealer-individual", extras=[plates])
    assert as_other.vehicles[0].lines[-1].premium == 11
    assert [len(each.extras[0].line.figures) for each in (as_dealer, as_other)] == [2, 3]
    assert as_dealer.extras[0].line.premium < as_other.extras[0].line.premium
    assert format_of(as_dealer.quote) == 2


def test_electronic_equipment_brings_its_form_in_every_state_and_lines_have_their_codes():
    report = json_report(fault("equipment-form"))
    assert "CA 99 60" in report["forms"]
    assert [each["class_code"] for each in report["extras"]] == [None, "6602", None]
    assert required_forms(fault("equipment-form", **MI)) == ["CA 99 60"]


@pytest.mark.parametrize(
    ("coverage", "fields", "code"),
    [
        ("non_ownership", {"employees": 25}, "6601"),
        ("non_ownership", {"employees": 1001}, "6605"),
        ("hired_auto_damage", {}, "6614"),
        ("dealer_pickup", {}, "7070"),
        ("dealer_employee_benefits", {}, "7807"),
        ("amusement_device", {}, "7905"),
        ("repossessed", {}, "7925"),
        ("motorcycle_damage", {}, "7942"),
        ("snowmobile_damage", {}, "7964"),
        ("antique", {}, "9620"),
    ],
)
def test_a_line_shows_its_class_code(coverage, fields, code):
    assert rate(extras=[extra(coverage, fields)]).extras[0].terms.endswith(f"lass {code}")


def interchange(*lines, **terms):
    extras = [extra("trailer_interchange", ONE_DAY | fields) for fields in lines]
    return rate(extras=extras, vehicles=[], **LEGACY, **terms)


COMPREHENSIVE = {"peril": "comprehensive", "deductible": 0}  # .164 × 1.257; its minimum is 6.42


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([{}, {}], [46, 1]),
        ([{}, {"deductible": 100}], [112, 1]),  # the higher minimum: .156 × 1.981 × 365
        ([COMPREHENSIVE, {}], [53, 1]),  # 47.00 + 6.42 − 0.73
        ([COMPREHENSIVE, {"days": 100}], [0, 73]),
        ([judged(30, "premium"), {}], [30, 17]),
        ([{}, judged(500, "premium")], [1, 500]),
        ([judged("0.01")], [47]),
    ],
)
def test_trailer_interchange_has_one_minimum(lines, expected):
    assert premiums(interchange(*lines)) == expected


def test_the_interchange_minimum_comes_before_the_multiplier():
    assert premiums(interchange({}, {}, lcm="2")) == [93, 1]
    assert premiums(interchange(judged(30, "premium"), {}, lcm="2")) == [30, 64]


def test_an_interchange_minimum_that_cannot_be_worked_is_noted():
    for lines, why in [
        ([{}, {"deductible": 2500}], "another trailer interchange line is referred"),
        ([{"deductible": 2500} | judged("0.15")], "leaves this line out"),
    ]:
        assert why in " ".join(notices(interchange(*lines)))


@pytest.mark.parametrize(
    ("name", "why"), [("aud-nontrucker", "truckers' classes only"), ("aud-uncovered", "liability")]
)
def test_not_eligible_for_gross_receipts(name, why):
    result = fault(name)
    audit = rate_audit(result, result.quote.audit)
    assert [why in gap.reason for gap in audit.obstacles] == [True]
    assert audit.advance[0].premium is None


def test_no_remedy_of_an_audit_offers_a_judgment_entry():
    bought = {"liability_limit": 100_000, "medical_payments": 123}
    tractors = [vehicle("50221")] * 5
    terms = fault("aud-uncovered").quote.audit
    for manual in ("WY-2022", "WA-2010"):
        result = rate(*tractors, strict=True, manual=manual, coverages=bought)
        reasons = [line.reason for line in rate_audit(result, terms).advance]
        assert [bool(reason) and "judgment" not in reason for reason in reasons] == [True, True]
