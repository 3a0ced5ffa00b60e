"""Own steps on the bulk path and after an edit, against a plain rating."""

from datetime import date
from random import Random

import pytest
from msgspec.structs import replace

from engine.book import pool
from engine.book.rating import rate_book, rate_books
from engine.classes.class_catalog import class_catalog
from engine.lines.choices import choices
from engine.premiums.rating import rate_quote
from tests.engine.book.test_book import MANUALS, TERMS, assert_alike, awkward_vehicle
from tests.own_plan import library_with, step_of

LIBRARY = library_with(
    step_of("Score", "score,liability,collision;0 to 49,1.25,N/A;50 to 89,1.5,0.5"),
    step_of("Age", "age,fleet_size,liability,PIP;0 to 9,1 to 5,1.1,2;0 to 9,6+,1.2,3;10+,1+,1,4"),
    step_of("Price", "cost_new,OTC;Under 33333.5,1.5;33333.5+,2.5", state="Wyoming"),
    step_of("Weight", "gvw,territory,medical_payments;0 to 500,111,1.5;All other,All other,2"),
    step_of("Class", "class_code,liability;7391,0.5;All other,1.05", start=date(2026, 6, 1)),
)


def fleet(seed, count):
    random, manual = Random(seed), LIBRARY.manual(MANUALS[seed % 3])
    codes = ["7391", *(c.own_code for c in random.sample(class_catalog(manual).classes, 6))]
    vehicles = (
        replace(
            awkward_vehicle(random, at, codes, choices(manual).territories),
            facts=random.choice(((), (("score", random.randint(0, 99)),))),
            gvw=random.choice((None, 400, 9_000)),
            factors=(),
            estimated_from=random.choice((None, "a guide")),
        )
        for at in range(count)
    )
    facts, day = random.choice(((), (("score", 60),))), date(2026, random.choice((3, 9)), 1)
    return replace(TERMS, manual=manual.id, vehicles=tuple(vehicles), facts=facts, effective=day)


@pytest.mark.parametrize("seed", range(6))
def test_a_book_with_steps_equals_its_vehicles_rated_one_by_one(seed):
    assert_alike(fleet(seed, 150), library=LIBRARY, strict=seed == 4)


def test_quotes_that_share_a_pool_keep_their_own_facts_and_dates():
    quotes = [fleet(seed, 2 + seed % 7) for seed in range(30)]
    wanted = [rate_quote(each, library=LIBRARY).subtotal for each in quotes]
    assert [each.subtotal for each in rate_books(quotes, library=LIBRARY)] == wanted


def test_the_rates_of_another_day_have_that_days_steps():
    quote = replace(fleet(0, 30), effective=date(2026, 3, 1))
    (later,) = rate_books([quote], library=LIBRARY, rates_on=date(2026, 6, 1))
    moved = replace(quote, effective=date(2026, 6, 1))
    assert later.subtotal == rate_quote(moved, library=LIBRARY).subtotal
    assert later.subtotal != rate_quote(quote, library=LIBRARY).subtotal


def test_steps_add_no_class_parts_to_a_book(monkeypatch):
    calls, parts = [], pool.class_parts
    monkeypatch.setattr(pool, "class_parts", lambda *given: calls.append(1) or parts(*given))
    quote = fleet(0, 150)
    rate_book(quote, library=LIBRARY)
    with_steps = len(calls)
    rate_book(replace(quote, vehicles=tuple(replace(v, facts=()) for v in quote.vehicles)))
    assert len(calls) == 2 * with_steps


def test_a_vehicle_more_moves_the_others_where_a_step_reads_the_fleet_size():
    quote = replace(fleet(1, 3), fleet_size=5, facts=(("score", 60),))
    first, larger = rate_quote(quote, library=LIBRARY), replace(quote, fleet_size=6)
    again = rate_quote(larger, library=LIBRARY, previous=first)
    assert again.vehicles == rate_quote(larger, library=LIBRARY).vehicles != first.vehicles
