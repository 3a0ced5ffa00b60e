"""Under every manual, a coverage that is bought has a line, priced or referred."""

from datetime import date

import pytest
from msgspec.structs import replace

from engine.book.rating import rate_book
from engine.classes.class_catalog import class_catalog
from engine.extras.catalog import EXTRAS
from engine.lines.notices import notices
from engine.manuals.library import shipped_library
from engine.premiums.rating import rate_quote
from engine.quotes.coverage import OTHER_THAN_COLLISION_FORMS, Coverage
from engine.quotes.quote import Coverages, Extra, Quote, Vehicle

MANUALS = [manual.id for manual in shipped_library().on_hand]
EVERYTHING = Coverages(1_000_000, 0, "combined", 5_000, "100000", 1_000, "comprehensive", 500)
INJURY = (Coverage.MEDICAL_PAYMENTS, Coverage.UNINSURED_MOTORISTS)
NO_FAULT = (Coverage.PROPERTY_PROTECTION, Coverage.PERSONAL_INJURY_PROTECTION)
IMPLIED = {
    "dealer_liability": ["dealer_medical_payments", "uninsured_motorists_plates"],
    "snowmobile_liability": ["snowmobile_uninsured_motorists"],
    "snowmobile_medical_payments": ["snowmobile_uninsured_motorists"],
    "snowmobile_damage": ["snowmobile_uninsured_motorists"],
}


def quote_of(manual, **fields):
    return Quote("", manual, "111", date(2026, 1, 15), **{"coverages": EVERYTHING} | fields)


def is_priced_or_explained(line):
    return line.premium is not None or all(gap.reason and gap.remedy for gap in line.gaps or [None])


@pytest.mark.parametrize("manual", MANUALS)
@pytest.mark.parametrize("form", OTHER_THAN_COLLISION_FORMS)
def test_on_every_class(manual, form):
    catalog = class_catalog(shipped_library().manual("WY-2022"))
    codes = [each.own_code + ("21" if each.use else "") for each in catalog.primaries]
    vehicles = tuple(Vehicle(str(code), code, 2024, 48_000) for code in (*codes, "99999", None))
    coverages = replace(EVERYTHING, other_than_collision=form)
    result = rate_quote(quote_of(manual, vehicles=vehicles, coverages=coverages))
    for found in result.vehicles:
        spared = () if result.policy.manual.entry.no_fault else NO_FAULT
        spared += INJURY if found.vehicle_class and found.vehicle_class.is_trailer else ()
        assert [line.coverage for line in found.lines] == [c for c in Coverage if c not in spared]
        assert all(map(is_priced_or_explained, found.lines))


@pytest.mark.parametrize("manual", MANUALS)
@pytest.mark.parametrize("kind", EXTRAS)
def test_on_every_additional_coverage(manual, kind):
    quote = quote_of(manual, extras=(Extra("x1", kind),))
    result = rate_quote(quote)
    kinds = [line.coverage for line in result.lines]
    assert kinds == [kind, *IMPLIED.get(kind, [])]
    assert all(map(is_priced_or_explained, result.lines))
    for coverage in INJURY:
        is_said = f"{coverage.label} is chosen, but applies to nothing" in " ".join(notices(result))
        assert is_said != any(coverage in each for each in kinds)
    assert rate_book(quote).subtotal == result.subtotal
