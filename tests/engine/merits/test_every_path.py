"""Edits, grids and books give what a plain rating does, with both modifications on."""

from datetime import date
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from engine.book import modifying
from engine.book.rating import rate_book, rate_books
from engine.book.result import premium_rows
from engine.premiums.rating import rate_quote
from engine.quotes.merits import LOSS_COVERAGES, SIDES, Experience, Loss, ScheduleItem
from engine.quotes.quote import Coverages, Quote, Vehicle
from engine.quotes.scenario import with_quote_value
from engine.what_ifs.credit import credit_to_meet
from engine.what_ifs.what_if import WhatIf
from tests.merits import plan_library
from tests.strategies import quotes

BANDS = "0 to 1999,0.2,0.6,3000;2000 or greater,0.5,0.8,9000"
PLAN = plan_library(experience_liability=BANDS, experience_physical_damage=BANDS)
BOUGHT = Coverages(1_000_000, 0, "combined", 5_000, None, 1_000, "comprehensive", 500)
TRUCKS = tuple(Vehicle(str(n), "01183", 2020 + n % 5, 30_000 + 900 * n) for n in range(9))
FLEET = Quote(territory="111", effective=date(2026, 3, 1), coverages=BOUGHT, vehicles=TRUCKS)

days = st.dates(date(2021, 6, 1), date(2025, 6, 1))
losses = st.builds(Loss, days, st.sampled_from(list(LOSS_COVERAGES)), st.integers(0, 12_000))
experiences = st.builds(Experience, st.integers(1, 3), st.lists(losses, max_size=5).map(tuple))
items = st.builds(
    ScheduleItem,
    st.just("Drivers"),
    st.sampled_from(list(SIDES)),
    st.integers(-11, 11),
    st.just("x"),
)
merited = st.builds(
    lambda quote, experience, schedule: replace(quote, experience=experience, schedule=schedule),
    quotes() | st.just(FLEET) | st.just(replace(FLEET, expiration=date(2026, 9, 1))),
    experiences,
    st.lists(items, max_size=2).map(tuple),
)


@settings(max_examples=60)
@given(merited, experiences, items, st.booleans())
def test_an_edit_gives_what_a_fresh_rating_does(quote, experience, item, strict):
    result = rate_quote(quote, library=PLAN, strict=strict)
    first, *rest = quote.vehicles
    for change in (
        {"vehicles": (replace(first, cost_new=140_000), *rest)},
        {"experience": experience},
        {"schedule": (item,)},
        {"coverages": replace(quote.coverages, collision_deductible=2_000)},
        {"vehicles": tuple(rest)},
        {"experience": None},
    ):
        quote = replace(quote, **change)
        result = rate_quote(quote, library=PLAN, strict=strict, previous=result)
        assert result == rate_quote(quote, library=PLAN, strict=strict)


@settings(max_examples=40)
@given(st.lists(merited, min_size=1, max_size=4), st.booleans())
def test_a_book_gives_what_a_plain_rating_does(book, strict):
    for quote, found in zip(book, rate_books(book, library=PLAN, strict=strict), strict=True):
        result = rate_quote(quote, library=PLAN, strict=strict)
        assert found.premiums.tolist() == premium_rows(result.vehicles).tolist()
        assert found.subtotal == result.subtotal


def test_a_base_at_the_edge_of_a_band_is_summed_exactly(monkeypatch):
    quote = replace(FLEET, experience=Experience(3, ()))
    exact = []
    real = modifying.modified
    monkeypatch.setattr(modifying, "modified", lambda *given: exact.append(1) or real(*given))
    total = rate_book(quote, library=PLAN).subtotal.premium
    assert (total, exact) == (rate_quote(quote, library=PLAN).total, [])
    monkeypatch.setattr(modifying, "_DOUBT", 0.9)
    assert (rate_book(quote, library=PLAN).subtotal.premium, exact) == (total, [1])


@settings(max_examples=25)
@given(merited)
def test_a_grid_gives_what_a_plain_rating_does(quote):
    varied = {
        "liability_limit": [None, 500_000],
        "collision_deductible": [500, 777, 5_000],
        "other_than_collision_deductible": [0, 2_000],
    }
    for outcome in WhatIf(rate_quote(quote, library=PLAN)).outcomes(varied):
        for field, value in outcome.settings.items():
            quote = with_quote_value(quote, field, value)
        assert outcome.total == rate_quote(quote, library=PLAN).subtotal


def test_the_credit_that_meets_a_price_is_the_least_and_stays_within_the_cap():
    quote = replace(FLEET, experience=Experience(3, ()))
    base = rate_quote(quote, library=PLAN)

    def total(percent):
        items = (
            ScheduleItem(c, s, percent / 2, "x") for c in ("Drivers", "Equipment") for s in SIDES
        )
        return rate_quote(replace(quote, schedule=tuple(items)), library=PLAN).total

    price = base.total * 88 // 100
    found = credit_to_meet(base, price)
    assert found.is_met
    assert found.total == total(found.percent) <= price < total(found.percent + Decimal("0.1"))
    far = credit_to_meet(base, base.total // 2)
    assert (far.is_met, far.percent) == (False, -25)
    assert credit_to_meet(base, base.total) is None
    assert credit_to_meet(rate_quote(FLEET), price) is None
