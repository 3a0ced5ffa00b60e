from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from app.editing.scenario_edits import keyed
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Cancellation, MidTermChange
from engine.quotes.scenario import changes_between
from engine.terms.term import TermError, account
from tests.engine.extras.test_extras import DRIVE_AWAY, extra
from tests.quotes import entered, line, rate, vehicle
from tests.strategies import quotes

ONLY_LIABILITY = dict.fromkeys(("medical_payments", "collision_deductible", "other_than_collision"))


def at(premium, key="a"):
    return vehicle(id=key, key=key, judgment=entered(premium, "liability", kind="premium"))


def policy(premium=1000, **fields):
    return account(rate(at(premium), coverages=ONLY_LIABILITY, **fields))


@pytest.mark.parametrize(
    ("effective", "on", "manual", "returned"),
    [
        ("2026-01-15", "2026-01-15", "WY-2022", 1000),
        ("2026-01-15", "2027-01-14", "WY-2022", 3),  # 1 of 365
        ("2026-01-15", "2027-01-15", "WY-2020", 0),
        ("2026-01-15", "2026-07-15", "WY-2022", 504),  # 184 of 365: 504.11
        ("2026-01-15", "2026-07-15", "WY-2020", 505),
        ("2026-01-15", "2026-03-29", "WY-2020", 800),  # exact, so not rounded up
        ("2028-01-01", "2028-02-29", "WY-2022", 839),  # 307 of 366
        ("2028-02-29", "2028-03-01", "WY-2022", 997),  # 364 of 365
        ("2027-03-01", "2028-02-29", "WY-2020", 3),  # 1 of 366
    ],
)
def test_cancellation_is_pro_rata_by_actual_days(effective, on, manual, returned):
    standing = policy(effective=effective, manual=manual, cancellation={"on": on})
    assert (standing.refund.amount, standing.earned) == (returned, 1000 - returned)


def test_a_short_term_is_cancelled_by_its_own_days():
    assert policy(expiration="2026-04-25", cancellation={"on": "2026-02-09"}).refund.amount == 750


@pytest.mark.parametrize("on", ["2026-01-14", "2027-01-16"])
def test_a_date_outside_the_term_is_refused(on):
    for fields in ({"cancellation": {"on": on}}, {"mid_term_changes": [{"on": on}]}):
        with pytest.raises(TermError, match="outside the term, 01/15/2026 to 01/15/2027"):
            policy(**fields)


def test_an_amusement_device_is_never_returned():
    device = [extra("amusement_device", {"id": "x", "count": 2})]
    cancelled = policy(extras=device, cancellation={"on": "2026-01-15"})
    assert (cancelled.refund.amount, cancelled.earned) == (1000, 947)
    dropped = [{"on": "2026-02-01", "changes": [{"drop_extra": "x"}]}]
    assert policy(extras=device, mid_term_changes=dropped).adjustments[0].amount == 0


def test_a_renewal_cancelled_within_45_days_of_notice_earns_at_the_expired_rate():
    def cancelled(notice, **fields):
        terms = {"on": "2026-03-29", "notice": notice, "expired_premium": 500}
        return policy(cancellation=terms, **fields)

    assert cancelled("2026-02-12").earned == 100  # 500 × 73 ÷ 365
    with pytest.raises(TermError, match="only within 45 days"):
        cancelled("2026-02-11")
    assert "stands in for Michigan's" in cancelled("2026-03-01", manual="MI-2020").refund.stand_in


def test_changes_build_on_each_other_and_a_cancellation_on_them():
    changes = [
        {"on": "2026-11-03", "changes": [{"remove": ["b"]}]},  # 73 days left
        {"on": "2026-03-29", "changes": [{"add": [at(500, "b"), at(250, "c")]}]},  # 292
    ]
    standing = policy(mid_term_changes=changes, cancellation={"on": "2026-11-03"})
    assert [each.amount for each in standing.adjustments] == [600, -100]
    assert (standing.written, standing.refund.amount, standing.earned) == (1500, 250, 1250)
    with pytest.raises(TermError, match="comes after the cancellation"):
        policy(mid_term_changes=changes, cancellation={"on": "2026-11-02"})


def test_a_line_on_a_stated_count_is_charged_in_full():
    added = [{"put_extra": extra("drive_away", DRIVE_AWAY)}, {"add": [at(500, "b")]}]
    (adjustment,) = policy(mid_term_changes=[{"on": "2026-11-03", "changes": added}]).adjustments
    assert adjustment.amount == 100 + 89


def test_a_referred_line_is_never_a_return():
    def changed(field, value, **coverages):
        change = {"on": "2026-06-01", "changes": [{"field": field, "value": value}]}
        return account(rate(mid_term_changes=[change], coverages=coverages)).adjustments[0]

    lost = changed("collision_deductible", 200)
    assert (lost.amount, lost.referred) == (0, 1)
    assert changed("uninsured_motorists", "500000", uninsured_motorists="50000").referred == 1
    assert changed("collision_deductible", 500, uninsured_motorists="50000").referred == 0
    with pytest.raises(TermError, match="keeps its manual"):
        changed("lcm", 2)


def test_a_school_term_prorates_liability_and_collision_only():
    cost = entered(365, "liability", "collision", "medical_payments")
    bus, term = (vehicle("6159", judgment=cost, **more) for more in ({}, {"school_term_days": 219}))
    for coverage, share in (("liability", 219), ("collision", 219), ("medical_payments", 365)):
        whole, part = (line(coverage, each).expression.value for each in (bus, term))
        assert part == whole * share / 365
    assert line("liability", vehicle(school_term_days=219)) == line("liability")
    assert line("liability", term, expiration="2026-03-01").status == "referred"


@settings(max_examples=40)
@given(quotes(), quotes(), st.integers(0, 365))
def test_a_change_and_its_reversal_on_one_day_cost_nothing(quote, other, days):
    quote = keyed(replace(quote, expiration=None, extras=()))
    edited = replace(quote, coverages=other.coverages, territory=other.territory)
    day = quote.effective + timedelta(days)
    there, back = changes_between(quote, edited), changes_between(edited, quote)
    changes = (MidTermChange(day, there), MidTermChange(day, back))
    flat = Cancellation(quote.effective)
    assert (
        account(rate_quote(replace(quote, mid_term_changes=changes))).written
        == rate_quote(quote).total
    )
    assert account(rate_quote(replace(quote, cancellation=flat))).earned == 0
