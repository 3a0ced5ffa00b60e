"""Seeded fleets of varied vehicles."""

from datetime import date
from decimal import Decimal
from random import Random

from msgspec.structs import replace

from app.edits import manual_of, new_quote
from engine.class_catalog import class_catalog
from engine.quote import Quote, Vehicle


def varied_quote(size: int) -> Quote:
    """Four coverages on the 2022 plan, which has the longest formulas."""
    random, quote = Random(size), new_quote(date(2027, 1, 1))
    classes = [found for found in class_catalog(manual_of(quote)).classes if not found.zone_rated]
    vehicles = tuple(
        Vehicle(
            str(unit + 1),
            random.choice(classes).own_code,
            random.randint(2000, 2027),
            random.randint(15_000, 140_000),
            make="Make",
            model=f"Model {unit % 40}",
        )
        for unit in range(size)
    )
    return replace(quote, insured="Benchmark fleet", lcm=Decimal("1.45"), vehicles=vehicles)
