"""Under every manual, the remedy that a referral names works."""

import random
from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

from engine.extras.catalog import EXTRAS
from engine.extras.inputs import WORDS
from engine.manuals.company import Company, FactorRule, Multiplier
from engine.manuals.library import shipped_library
from engine.premiums.rating import rate_quote
from engine.quotes.coverage import OTHER_THAN_COLLISION_FORMS, Coverage
from engine.quotes.quote import AppliedFactor, Coverages, Extra, Judgment, Quote, Vehicle
from engine.set_up.company_tables import CompanyLibrary
from tests.remedies import STRICT_OFF, WAYS, Spot, ways_named

MANUALS = [manual.id for manual in shipped_library().on_hand]
CLASSES = (
    *("01183", "33105", "40199", "33321", "50321", "67321", "68199"),
    *("7391", "7399", "7201", "4159", "6154", "5379", "4112", "99999", None),
)
BY_KIND = {
    "count": [0, 1, 40, 300, 2_000],
    "number": [2],
    "dollars": [0, 100, 500, 750, 10_500, 25_000],
    "pair": [0, 250, 500, 750, "250/1000", "1/2"],
    "flag": [True, False],
    "text": ["Pacific", "Atlantis"],
}


def usually(rng, usual, *others):
    return usual if rng.random() < 0.7 else rng.choice(others)


def policy(rng, manual):
    coverages = Coverages(
        usually(rng, 1_000_000, None, 25_000, 123_456),
        usually(rng, 0, 123, 100_000),
        usually(rng, "combined", "property_damage"),
        usually(rng, 5_000, None, 123),
        usually(rng, "100000", None, "100000/300000", "123"),
        usually(rng, 1_000, 123, 5_000),
        rng.choice(list(OTHER_THAN_COLLISION_FORMS)),
        usually(rng, 500, 0, 123, 5_000),
        usually(rng, False, True),
        usually(rng, False, True),
    )
    return Quote(
        manual=manual,
        territory=usually(rng, "111", None, "999"),
        effective=usually(rng, date(2026, 1, 15), None),
        expiration=usually(rng, None, date(2026, 7, 15), date(2028, 1, 1)),
        fleet_size=usually(rng, None, 12),
        individual_named_insured=usually(rng, False, True),
        coverages=coverages,
    )


def vehicle(rng):
    entries = tuple(Judgment(each, "Company rate", Decimal(100)) for each in Coverage)
    return Vehicle(
        "1",
        rng.choice(CLASSES),
        usually(rng, 2024, None, 1990),
        usually(rng, 48_000, None, 900, 400_000),
        usually(rng, None, 20_000),
        mechanical_lift=usually(rng, False, True),
        judgments=usually(rng, (), entries),
        school_term_days=usually(rng, None, 30, 400),
    )


def extra(rng, kind):
    fields = {}
    for each in EXTRAS[kind].inputs:
        value = rng.choice(list(WORDS[each.name]) if each.kind == "word" else BY_KIND[each.kind])
        fields |= {each.name: value} if rng.random() < 0.9 else {}
    entry = usually(rng, None, "loss_cost", "loss_cost", "premium")
    fields |= {"judgment": {entry: Decimal(900), "reason": "Company rate"}} if entry else {}
    return Extra("x1", kind, fields)


def failures(quote, strict=False, library=None):
    """Each way out that leaves its gap, or one of the same step and field, in place."""
    result = rate_quote(quote, strict=strict, library=library)
    spots = [Spot(quote, line.coverage) for found in result.vehicles for line in found.lines]
    spots += [Spot(quote, found.line.coverage, found.extra) for found in result.extras]
    for spot in spots:
        for gap in spot.line_in(result).gaps:
            if not ways_named(gap):
                yield spot.coverage, gap.reason, f"no way out is known in “{gap.remedy}”"
            for way in ways_named(gap):
                is_strict = strict and way != STRICT_OFF
                lines = (
                    spot.line_in(rate_quote(followed, strict=is_strict, library=library))
                    for followed in WAYS[way](spot, gap)
                )
                if all(still_has(line, gap) for line in lines):
                    yield spot.coverage, gap.reason, way


def still_has(line, gap):
    """A vehicle that turns out to be a trailer loses some lines."""
    return line is not None and any(
        each.reason == gap.reason
        or (gap.field and (each.name, each.field) == (gap.name, gap.field))
        for each in line.gaps
    )


@pytest.mark.parametrize("manual", MANUALS)
def test_on_vehicles(manual):
    rng = random.Random(manual)
    quotes = [replace(policy(rng, manual), vehicles=(vehicle(rng),)) for _ in range(400)]
    assert {each for quote in quotes for each in failures(quote, rng.random() < 0.2)} == set()


@pytest.mark.parametrize("manual", MANUALS)
def test_on_additional_coverages(manual):
    rng = random.Random(manual)
    quotes = [
        replace(policy(rng, manual), extras=(extra(rng, kind),))
        for kind in EXTRAS
        for _ in range(12 * len(EXTRAS[kind].inputs) + 8)
    ]
    assert {each for quote in quotes for each in failures(quote, rng.random() < 0.2)} == set()


def test_on_faulty_and_clashing_coverages():
    entry = {"judgment": {"premium": Decimal(900), "reason": "Company rate"}}
    extras = (
        Extra("a", "towing"),
        Extra("b", "tapes", {"autos": "two"}),
        Extra("c", "tapes", {"autos": 2, "colour": "red"}),
        Extra("d", "dealer_abuse_by_anyone", entry),
        Extra("e", "dealer_abuse_by_insured", entry),
        Extra("f", "dealer_extended_reporting", entry | {"annual_premium": 10}),
    )
    quote = Quote(extras=extras)
    assert rate_quote(quote).referred == len(extras)
    assert list(failures(quote)) == []


@pytest.mark.parametrize("factor", ["Safety", "Unheard of"])
def test_on_the_companys_settings(factor):
    company = Company(
        multipliers=(Multiplier(Decimal(2), coverage=Coverage.COLLISION),),
        factors=(FactorRule("Safety", Decimal("0.9"), Decimal("1.1")),),
    )
    library = CompanyLibrary(shipped_library(), company, [])
    quote = Quote(
        coverages=Coverages(100_000),
        extras=(Extra("x", "volunteers", {"count": 1}),),
        factors=(AppliedFactor(factor, Decimal(3), "Why not"),),
    )
    assert len(rate_quote(quote, library=library).extras[0].line.gaps) == 2
    assert list(failures(quote, library=library)) == []
