"""Deductibles, ages and prices cost a book few formulas, and every premium stays exact."""

from decimal import Decimal
from random import Random

import pytest
from msgspec.structs import replace

from engine.book import parts, pool
from engine.book.rating import rate_book
from engine.manuals.company import Company
from engine.manuals.library import shipped_library
from engine.quotes.coverage import OTHER_THAN_COLLISION_FORMS, Coverage
from engine.quotes.quote import Judgment, Vehicle
from engine.set_up.company_tables import CellEdit, CompanyLibrary
from tests.engine.book.test_book import MANUALS, TERMS, assert_alike

CODES = ("01183", "33199", "7391", "7398", "6151", "67199", "33321")


def with_own_deductibles(seed, size=250):
    pick, random = Random(seed).choice, Random(seed)

    def terms():
        every = [
            ("collision_deductible", pick((None, 0, 250, 1_000, 5_000, 20_000, 777))),
            ("other_than_collision_deductible", pick((0, 100, 500, 5_000, 777))),
            ("other_than_collision", pick(("comprehensive", pick([*OTHER_THAN_COLLISION_FORMS])))),
            ("theft_only_deductible", random.random() < 0.2),
            ("full_glass", random.random() < 0.2),
        ]
        return tuple(sorted(random.sample(every, pick((0, 2, 5)))))

    def price():
        dear = random.randint(90_000, 400_000)
        return pick((None, 4_000, 90_000, dear, dear, dear + Decimal("0.37"), dear // 1000 * 1000))

    vehicles = tuple(
        Vehicle(
            str(n),
            pick(CODES),
            pick((None, *range(1995, 2028, 3))),
            price(),
            pick((None, None, None, 95_000)),
            overrides=terms(),
            judgments=pick([()] * 20 + [(Judgment(Coverage.COLLISION, "Why", Decimal(80)),)]),
        )
        for n in range(size)
    )
    return replace(TERMS, manual=MANUALS[seed % 3], lcm=Decimal("2.5"), vehicles=vehicles)


@pytest.mark.parametrize("seed", range(6))
def test_own_deductibles_and_dear_vehicles_are_rated_as_one_by_one(seed):
    assert assert_alike(with_own_deductibles(seed), strict=seed == 3).total


@pytest.mark.parametrize("factor", ["-0.01", "0", "0.0001"])
def test_a_factor_that_falls_with_the_price_is_referred_from_where_it_passes_zero(factor):
    table = shipped_library().manual("WY-2020").table("101.A.4.a.(1)(a)")
    edit = CellEdit("WY-2020", table.layout.id, table.row_keys[-1], "Collision", factor)
    library = CompanyLibrary(shipped_library(), Company(), [edit])
    assert_alike(with_own_deductibles(1), library=library)


def counted(monkeypatch, owner, name, quote):
    calls, work = [], getattr(owner, name)
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, lambda *given: calls.append(1) or work(*given))
        rate_book(quote)
    return len(calls)


def test_the_amount_of_a_deductible_adds_no_class_part(monkeypatch):
    amounts = [(("collision_deductible", amount),) for amount in (250, 500, 1_000, 2_000)]
    vehicles = tuple(Vehicle("1", "01183", 2020, 30_000, overrides=own) for own in amounts)
    assert counted(monkeypatch, pool, "class_parts", replace(TERMS, vehicles=vehicles)) == 1


def test_prices_over_the_legacy_table_take_no_formula_each(monkeypatch):
    vehicles = tuple(Vehicle("1", "01183", 2020, 100_000 + 7 * n) for n in range(500))
    quote = replace(TERMS, manual="WY-2020", vehicles=vehicles)
    assert counted(monkeypatch, parts.WatchedWorth, "estimate", quote) < 20
