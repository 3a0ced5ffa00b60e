import pytest

from engine.lines.notices import notices, required_forms
from tests.quotes import entered, line, rate, step, vehicle

ALL = ["liability", "medical_payments", "collision", "other_than_collision"]
LIABILITY, MEDICAL, COLLISION, OTHER = ALL
UNINSURED = "uninsured_motorists"
DAMAGE, NOT_MEDICAL = [COLLISION, OTHER], [LIABILITY, COLLISION, OTHER]
LEGACY = {"manual": "WY-2020"}


def buying(**coverages):
    return {"coverages": coverages}


@pytest.mark.parametrize(
    ("unit", "terms", "referred", "cause"),
    [
        (vehicle("99999"), {}, ALL, "no class 99999"),
        (vehicle("6155"), {}, ALL, "no class 6155"),
        (vehicle(None), {}, ALL, "no class"),
        (vehicle("01177"), {}, NOT_MEDICAL, "for 77"),
        (vehicle("01105"), LEGACY, NOT_MEDICAL, "for 05"),
        (vehicle("7399"), {}, ALL, "personal-use"),
        (vehicle("50321"), {}, ALL, "zone-rated"),
        (vehicle("5379"), LEGACY, ALL, "zone-rated"),
        (vehicle(), {"territory": "114"}, ALL, "no territory 114"),
        (vehicle(), {"territory": None}, ALL, "No territory"),
        (vehicle(), {"effective": None}, NOT_MEDICAL, "effective date"),
        (vehicle(model_year=None), {}, NOT_MEDICAL, "model year"),
        (vehicle(cost_new=None), LEGACY, DAMAGE, "cost new"),
        (vehicle(), buying(liability_limit=1_200_000), [LIABILITY], "1,200,000"),
        (vehicle(), buying(liability_deductible=750), [LIABILITY], "750"),
        (vehicle(), buying(medical_payments=10_000), [MEDICAL], "10,000"),
        (vehicle(), buying(collision_deductible=200), [COLLISION], "N/A"),
        (vehicle(), buying(collision_deductible=0), [COLLISION], "N/A"),
        (vehicle(), buying(other_than_collision_deductible=750), [OTHER], "750"),
        (vehicle(), buying(uninsured_motorists="100000"), [UNINSURED], "not on hand"),
        (vehicle(cost_new=13_999), {}, [COLLISION], "lost"),
        (vehicle("68199", cost_new=150_000), {}, [COLLISION], "lost"),
        (vehicle(stated_amount=30_000), buying(other_than_collision="fire"), [OTHER], "stated"),
        (vehicle(stated_amount=30_000), LEGACY, DAMAGE, "stated amount"),
        (
            vehicle(),
            buying(other_than_collision="specified_causes", theft_only_deductible=True),
            [OTHER],
            "theft-only",
        ),
        (vehicle("7391"), LEGACY | buying(other_than_collision="fire"), [OTHER], "limited form"),
        (vehicle(cost_new=4000), LEGACY | buying(collision_deductible=3000), [COLLISION], "0.450"),
        (
            vehicle("50321", judgment=entered(100, *ALL)),
            LEGACY | buying(other_than_collision="specified_causes"),
            [OTHER],
            "zone-rated",
        ),
        (vehicle(), {"manual": "MI-2020"}, [MEDICAL, *DAMAGE], "Michigan's"),
    ],
)
def test_a_gap_refers_only_the_lines_that_need_it(unit, terms, referred, cause):
    result = rate(unit, **terms)
    lines = result.vehicles[0].lines
    assert [found.coverage for found in lines if found.status == "referred"] == referred
    for found in lines:
        assert (found.premium is None) == (found.coverage in referred)
        assert found.premium is not None or cause in found.reason
        assert all(gap.remedy for gap in found.gaps)
    assert result.total == sum(found.premium or 0 for found in lines)
    assert not result.complete
    assert any("leaves out" in notice for notice in notices(result))


def test_a_line_lists_everything_that_it_lacks():
    found = line(COLLISION, vehicle("50321", cost_new=None), **buying(collision_deductible=750))
    assert [gap.field for gap in found.gaps] == [None, "cost_new", "collision_deductible"]


@pytest.mark.parametrize(
    ("coverage", "unit", "terms", "status"),
    [
        (LIABILITY, vehicle(), {}, "indicative"),
        (LIABILITY, vehicle(), LEGACY, "indicative"),
        (LIABILITY, vehicle("01383"), LEGACY, "rated"),
        (OTHER, vehicle("7391"), LEGACY, "rated"),
        (LIABILITY, vehicle("7381"), LEGACY, "indicative"),
        (LIABILITY, vehicle("6153", mechanical_lift=True), LEGACY | {"fleet_size": 9}, "rated"),
        (LIABILITY, vehicle("7391"), {"manual": "MI-2020"}, "indicative"),
        ("property_protection", vehicle("7391"), {"manual": "MI-2020"}, "rated"),
        (
            "property_protection",
            vehicle("7391", territory="112"),
            {"manual": "MI-2020"},
            "indicative",
        ),
    ],
)
def test_a_stand_in_makes_a_line_indicative_and_strict_mode_refers_it(
    coverage, unit, terms, status
):
    found, strictly = line(coverage, unit, **terms), line(coverage, unit, strict=True, **terms)
    assert found.status == status
    assert bool(found.stand_ins) == (status == "indicative")
    if status == "rated":
        assert strictly == found
    else:
        assert (strictly.status, strictly.premium) == ("referred", None)
        assert found.stand_ins[0] in strictly.reason


@pytest.mark.parametrize(
    ("coverage", "unit", "name", "value"),
    [
        (COLLISION, vehicle("68199", cost_new=85_000), "Vehicle value factor", "1.58"),
        (
            COLLISION,
            vehicle("50321", cost_new=14_000, model_year=2026),
            "Vehicle value factor",
            "0.93",
        ),
        (COLLISION, vehicle("7391", cost_new=999), "Vehicle value factor", "0.83"),
        (OTHER, vehicle("7391"), "Class factor", "1.00"),
        (LIABILITY, vehicle("50329"), "Secondary class factor", "1.00"),
    ],
)
def test_a_repaired_figure_is_marked_inferred(coverage, unit, name, value):
    figure = step(line(coverage, unit), name)
    assert (str(figure.value), figure.origin) == (value, "inferred")


def test_an_entered_premium_is_final_and_needs_nothing_else():
    unit = vehicle(None, judgment=entered("1200.50", LIABILITY, kind="premium"))
    found = line(LIABILITY, unit, lcm="2", expiration="2026-03-01", strict=True)
    assert (found.status, found.premium, found.reason) == ("judgment", 1201, "Company rate")


def test_an_entered_loss_cost_closes_no_other_gap():
    unit = vehicle("50321", cost_new=None, judgment=entered(900, LIABILITY, COLLISION, UNINSURED))
    result = rate(unit, individual_named_insured=True, **buying(uninsured_motorists="100000"))
    statuses = [result.vehicles[0].line(each).status for each in (LIABILITY, COLLISION, UNINSURED)]
    assert statuses == ["judgment", "referred", "referred"]


def test_an_unknown_additional_coverage_is_referred_and_never_dropped():
    result = rate(extras=[{"id": "x1", "coverage": "towing", "employees": 12}])
    assert (result.extras[0].line.status, result.complete) == ("referred", False)


def test_notices():
    def said(*vehicles, **terms):
        return " ".join(notices(rate(*vehicles, **terms)))

    assert said().count("NAICS") == 1
    assert "requires uninsured motorists" in said()
    assert "requires uninsured" not in said(**buying(uninsured_motorists="100000"))
    assert "requires uninsured" not in said(manual="MI-2020")
    assert "loss costs and not premiums" in said(lcm=None)
    assert "indications" in said(**LEGACY)
    assert "indications" not in said(vehicle("7391"), **LEGACY)
    assert "same unit number: 1" in said(vehicle(), vehicle())
    assert "no known class: 1" in said(vehicle("123"))


def test_forms_follow_the_coverages():
    always = ["CA 01 44", "IL 02 52", "IL 01 14"]
    assert required_forms(rate()) == always
    result = rate(**buying(uninsured_motorists="50000/100000", full_glass=True))
    assert required_forms(result) == [*always, "CA 21 23", "CA 21 68", "CA 04 21"]
    assert required_forms(rate(manual="MI-2020")) == []
