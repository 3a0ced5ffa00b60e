from datetime import date
from decimal import Decimal

import pytest

from app.company.setting_changes import drop_setting, put_setting
from app.words.values import BadValueError
from engine.manuals.company import (
    FactorRule,
    MinimumPremium,
    Multiplier,
    VehicleCharge,
    derived_multiplier,
)
from engine.quotes.coverage import Coverage
from engine.what_ifs.what_if import WhatIf
from tests.company import rated, supply
from tests.engine.extras.test_extras import extra
from tests.quotes import entered, step, vehicle

FLAT = vehicle("7391", judgment=entered(100, "medical_payments"))


def multipliers(**fields):
    lines = rated(lcm=None, **fields).vehicles[0].lines
    return [str(step(line, "Loss cost multiplier").value) for line in lines]


def test_the_most_particular_multiplier_in_force_applies():
    put_setting(Multiplier(Decimal("1.1")))
    put_setting(Multiplier(Decimal("1.2"), "Wyoming"))
    put_setting(Multiplier(Decimal("1.3"), "Wyoming", start=date(2027, 1, 1)))
    put_setting(Multiplier(Decimal("1.4"), "Wyoming", Coverage.COLLISION))
    assert multipliers() == ["1.2", "1.2", "1.4", "1.2"]
    assert multipliers(effective="2027-01-01") == ["1.3", "1.3", "1.4", "1.3"]
    assert multipliers(manual="MI-2020")[0] == "1.1"
    hired = extra(
        "hired_auto_damage", {"peril": "collision", "deductible": 100, "cost_of_hire": 10**5}
    )
    result = rated(lcm=None, extras=[hired])
    assert (result.basis, result.extras[0].line.premium) == ("premium", 714)
    assert step(rated(lcm="2").vehicles[0].lines[2], "Loss cost multiplier").value == 2


def test_a_loss_cost_is_never_added_to_premiums():
    only = Multiplier(Decimal("1.5"), "Wyoming", Coverage.LIABILITY)
    put_setting(only)
    assert [line.premium is None for line in rated(lcm=None).lines] == [False, True, True, True]
    assert rated(lcm=None, manual="MI-2020").basis == "loss cost"
    drop_setting(only)
    assert rated(lcm=None).basis == "loss cost"


def test_a_derived_multiplier():
    assert str(derived_multiplier(Decimal("0.95"), Decimal(35))) == "1.462"


def test_named_factors_are_steps_within_their_caps():
    def medical(quote_factor, own=None, name="Schedule"):
        def factors(value):
            return [{"name": name, "value": value, "reason": "Driver training"}] if value else []

        return (
            rated(FLAT | {"factors": factors(own)}, factors=factors(quote_factor))
            .vehicles[0]
            .lines[1]
        )

    put_setting(FactorRule("Schedule", Decimal("0.75"), Decimal("1.25")))
    put_setting(FactorRule("Garage", Decimal("0.5"), Decimal(1), "physical_damage"))
    assert (medical("0.75").premium, medical("0.75", own="1.25").premium) == (75, 125)
    assert step(medical("0.75"), "Schedule factor").notes == ("Driver training",)
    assert "outside the company's cap of 0.75 to 1.25" in medical("0.74").reason
    assert medical("0.5", name="Garage").premium == 100
    assert "no factor called" in medical("1", name="Other").reason
    with pytest.raises(BadValueError, match="lowest"):
        put_setting(FactorRule("Upside down", Decimal(2), Decimal(1)))


def test_minimums_and_charges_are_lines_of_their_own():
    put_setting(MinimumPremium(Decimal(100), "Social service agency liability"))
    put_setting(MinimumPremium(Decimal(5000)))
    put_setting(VehicleCharge("Assessment", Decimal("86.50"), "Wyoming"))
    bought = [extra("volunteers", {"count": 10}), extra("volunteer_donors", {"count": 10})]
    result = rated(vehicle(), vehicle("68199"), extras=bought, lcm="1")
    premiums = [found.line.premium for found in result.extras]
    assert (premiums[:3], premiums[-1], result.total) == ([32, 8, 60], 87, 5087)
    assert not any(found.note for found in result.extras)
    (outcome,) = WhatIf(result).outcomes({"liability_limit": [100_000]})
    assert (outcome.total.premium, outcome.difference.change) == (5087, 0)
    partial = rated(coverages={"uninsured_motorists": "50000"})
    assert [found.name for found in partial.extras] == ["Assessment"]


def test_a_minimum_can_be_put_in_its_table(tmp_path):
    rows = [["Applies to", "Minimum premium"], ["Repossessed autos liability", "50"]]
    supply(tmp_path, "WY-2022", "79.B.1.d", rows=rows)
    assert rated(vehicles=[], extras=[extra("repossessed", {"autos": 1})], lcm="2").total == 50
