"""The bulk path, and the re-use of lines after an edit, against a plain rating."""

from datetime import date
from decimal import Decimal
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from app.exports.book_csv import book_csv
from app.exports.premium_csv import premium_csv
from engine.book.rating import rate_book, rate_books
from engine.book.result import premium_rows
from engine.classes.class_catalog import class_catalog
from engine.lines.choices import choices
from engine.manuals.company import Company, FactorRule, MinimumPremium, Multiplier, VehicleCharge
from engine.manuals.library import shipped_library
from engine.manuals.table import Row, Table
from engine.premiums.rating import rate_quote
from engine.quotes.coverage import OTHER_THAN_COLLISION_FORMS, Coverage
from engine.quotes.quote import AppliedFactor, Coverages, Extra, Judgment, Quote, Vehicle
from engine.set_up.company_tables import CellEdit, CompanyLibrary, TableImport
from tests.strategies import coverages, quotes

MANUALS = ("WY-2022", "WY-2020", "MI-2020")
BOUGHT = Coverages(1_000_000, 0, "combined", 5_000, None, 1_000, "comprehensive", 500)
TERMS = Quote(territory="111", effective=date(2026, 3, 1), lcm=Decimal("1.5"), coverages=BOUGHT)
EDGES = (0, 4_500, 14_000, 25_000, 33_333, 41_000, 65_000, 90_000, 150_000, 900_000)


def rebanded(manual_id, table_id, bands):
    table = shipped_library().manual(manual_id).table(table_id)
    rows = [Row((band,), row.cells) for band, row in zip(bands, table.rows[3:], strict=False)]
    return TableImport.of(manual_id, Table(table.layout, table.columns, rows))


def company_library():
    odd = ("0 to 33,332", "33,333 to 40,999", "50,000 to 64,999", "65,000 or greater")
    short = ("0 to 13,999", "14,000 to 41,000", "Each additional 500 over 41,000")
    company = Company(
        multipliers=(Multiplier(Decimal("1.25")), Multiplier(Decimal(2), "", Coverage.COLLISION)),
        minimums=(MinimumPremium(Decimal(5_000_000)),),
        charges=(VehicleCharge("Fee", Decimal("12.50")),),
        factors=(FactorRule("Schedule", Decimal("0.75"), Decimal("1.25"), "liability"),),
    )
    changes = [
        rebanded("WY-2022", "301.D.1.b", odd),
        rebanded("WY-2022", "301.C.2.b.(3)", odd),
        rebanded("WY-2020", "101.A.4.a.(1)(a)", short),
        CellEdit("WY-2020", "23.C.9", ("71",), "Factor", "-9.00"),
    ]
    return CompanyLibrary(shipped_library(), company, changes)


def awkward_vehicle(random, number, codes, territories):
    def sometimes(value, otherwise=None):
        return value if random.random() < 0.12 else otherwise

    def price():
        near = max(
            random.choice(EDGES) + random.choice((-1, 0, 1, Decimal("0.5"), -Decimal("0.01"))), 0
        )
        return random.choice((near, random.randint(0, 200_000)))

    judgment = Judgment(
        random.choice(list(Coverage)), "Why", *random.sample([Decimal(80), None], 2)
    )
    overrides = [
        ("collision_deductible", random.choice((None, 500, 5_000, 777))),
        ("other_than_collision", random.choice([None, *OTHER_THAN_COLLISION_FORMS])),
        ("liability_limit", random.choice((None, 300_000))),
        ("uninsured_motorists", "100000/300000"),
    ]
    factor = AppliedFactor("Schedule", Decimal(random.choice(("0.9", "1.3"))), "Why")
    return Vehicle(
        random.choice((str(number), f"={number}", f'"é", {number}')),
        sometimes(random.choice((None, "12", "01177", "=1")), random.choice(codes)),
        sometimes(None, random.randint(1995, 2028)),
        sometimes(None, price()),
        sometimes(price()),
        random.choice([None, *territories, sometimes("999")]),
        *(sometimes(True, False) for _ in range(5)),
        overrides=sometimes((random.choice(overrides),), ()),
        judgments=sometimes((judgment,), ()),
        school_term_days=sometimes(random.choice((180, 366))),
        factors=sometimes((factor,), ()),
    )


def assert_alike(quote, **options):
    book, plain = rate_book(quote, **options), rate_quote(quote, **options)
    assert book.premiums.tolist() == premium_rows(plain.vehicles).tolist()
    assert (book.subtotal, book.extras, book.basis) == (plain.subtotal, plain.extras, plain.basis)
    assert book_csv(book) == premium_csv(plain)
    return plain


@pytest.mark.parametrize("seed", range(18))
def test_a_book_equals_its_vehicles_rated_one_by_one(seed):
    random, library = Random(seed), company_library() if seed % 2 else shipped_library()
    manual = library.manual(MANUALS[seed % 3])
    classes = class_catalog(manual).classes
    unusual = [found for found in classes if not found.industry or found.secondary == "71"]
    codes = [c.code(random.random() < 0.5) for c in random.sample(classes, 15) + unusual[seed::9]]
    territories = choices(manual).territories
    quote = replace(
        TERMS,
        manual=manual.id,
        lcm=None if seed % 4 == 1 else TERMS.lcm,
        expiration=date(2026, 9, 1) if seed % 5 == 0 else None,
        individual_named_insured=seed % 4 == 2,
        vehicles=tuple(awkward_vehicle(random, n, codes, territories) for n in range(700)),
        extras=(Extra("x1", "non_ownership", {"employees": 30}),),
    )
    plain = assert_alike(quote, library=library, strict=seed in (7, 10, 12))
    assert plain.subtotal.priced
    assert plain.subtotal.referred


@settings(max_examples=60)
@given(quotes(), st.booleans())
def test_any_quote_rates_alike_in_parts(quote, strict):
    assert_alike(quote, strict=strict)


@pytest.mark.parametrize("seed", range(4))
def test_quotes_on_other_terms_share_parts_and_keep_their_own_premiums(seed):
    random, library = Random(seed), company_library() if seed % 2 else shipped_library()
    codes, pick = ["01183", "33199", "7391", "7381", "6151", "5718", "67199"], random.choice
    book = [
        Quote(
            manual=pick(MANUALS),
            territory=pick(("111", "112", None)),
            effective=pick((date(2026, 3, 1), date(2026, 11, 1), date(2027, 6, 1), None)),
            expiration=pick((None, None, None, date(2027, 2, 1))),
            lcm=pick((None, Decimal("1.25"), Decimal("2.5"))),
            fleet_size=pick((None, None, 9, 10, 14, 400)),
            individual_named_insured=pick((True, False)),
            coverages=replace(
                BOUGHT,
                liability_limit=pick((300_000, 1_000_000)),
                collision_deductible=pick((None, 500, 1_000)),
                uninsured_motorists=pick((None, "300000")),
            ),
            vehicles=tuple(
                awkward_vehicle(random, n, codes, ["113"]) for n in range(random.randint(0, 7))
            ),
            factors=pick(((), (), (AppliedFactor("Schedule", Decimal("1.1"), "Why"),))),
        )
        for _ in range(400)
    ]
    for quote, pooled in zip(book, rate_books(book, library=library), strict=True):
        plain = rate_quote(quote, library=library)
        assert (book_csv(pooled), pooled.subtotal) == (premium_csv(plain), plain.subtotal)


def fleet(size=200):
    codes = [c.own_code for c in class_catalog(shipped_library().manual("WY-2022")).classes]
    return tuple(Vehicle(str(n), codes[n * 7 % len(codes)], 2020, 48_000) for n in range(size))


@pytest.mark.parametrize("lcm", ["1.25", "2.5", "1.24999999999999999999", "1.25000000000000000001"])
def test_half_dollars_round_up_and_what_is_just_under_rounds_down(lcm):
    plain = assert_alike(replace(TERMS, lcm=Decimal(lcm), vehicles=fleet()))
    values = (line.expression.value for line in plain.lines if line.premium)
    assert any(abs(value % 1 - Decimal("0.5")) < Decimal("1e-15") for value in values)


def test_a_minimum_premium_reads_the_whole_book():
    vehicles = (Vehicle("1", "01183", 2020, 30_000),) * 200
    plain = assert_alike(replace(TERMS, vehicles=vehicles), library=company_library())
    assert plain.total == 5_000_000 + 2_500


def test_premiums_past_64_bits_stay_exact():
    rules = tuple(FactorRule(f"F{n}", Decimal(1), Decimal(100)) for n in range(10))
    factors = tuple(AppliedFactor(rule.name, Decimal("99.7"), "Why") for rule in rules)
    library = CompanyLibrary(shipped_library(), Company(factors=rules))
    quote = replace(TERMS, vehicles=fleet(), factors=factors)
    assert assert_alike(quote, library=library).total > 2**64


@given(quotes(), st.data())
def test_changing_coverages_or_the_fleet_size_equals_rating_afresh(quote, data):
    other = data.draw(coverages(shipped_library().manual(quote.manual)))
    fields = data.draw(st.lists(st.sampled_from(Coverages.__struct_fields__), max_size=3))
    after = replace(
        quote,
        coverages=replace(quote.coverages, **{field: getattr(other, field) for field in fields}),
        fleet_size=(quote.fleet_size or 0) + data.draw(st.sampled_from([0, 1, 4, 10])),
        vehicles=tuple(data.draw(st.lists(st.sampled_from(quote.vehicles), max_size=8))),
    )
    assert rate_quote(after, previous=rate_quote(quote)) == rate_quote(after)


@pytest.mark.parametrize("code", ["01183", "40321", "7391", "5718", "6151"])
def test_each_table_of_fleet_sizes_is_watched(code):
    """The company moves a band of one table at a time, where no other table has an edge."""
    judged = tuple(Judgment(coverage, "Why", Decimal(100)) for coverage in Coverage)
    small = replace(
        TERMS, fleet_size=500, vehicles=(Vehicle("1", code, 2020, 48_000, judgments=judged),)
    )
    figures = (figure for line in rate_quote(small).lines for figure in line.figures)
    tables = {figure.citation.table for figure in figures if figure.name == "Fleet size factor"}
    assert tables
    for table in tables:
        change = rebanded("WY-2022", table, ("0 to 500", "501 or greater"))
        library = CompanyLibrary(shipped_library(), Company(), [change])
        large, previous = replace(small, fleet_size=501), rate_quote(small, library=library)
        again = rate_quote(large, library=library, previous=previous)
        assert again == rate_quote(large, library=library)
        assert again.vehicles != previous.vehicles


def test_a_new_vehicle_leaves_a_large_fleet_as_it_was_rated():
    vehicles = fleet(501)
    previous = rate_quote(replace(TERMS, vehicles=vehicles[:-1]))
    again = rate_quote(replace(TERMS, vehicles=vehicles), previous=previous)
    assert again.vehicles[0] is previous.vehicles[0]
