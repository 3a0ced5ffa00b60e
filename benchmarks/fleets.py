"""Seeded fleets of varied vehicles."""

from datetime import date
from decimal import Decimal
from random import Random

from msgspec.structs import replace

from app.editing.edits import manual_of, new_quote
from engine.classes.class_catalog import class_catalog
from engine.lines.choices import choices
from engine.quotes.quote import Quote, StateTerms, Vehicle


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


def varied_terms(random: Random, manual: str) -> Quote:
    """No vehicles, and its own date, multiplier, limit and deductibles."""
    quote = new_quote(date(2026, random.randint(1, 12), random.randint(1, 28)))
    coverages = replace(
        quote.coverages,
        liability_limit=random.choice((300_000, 500_000, 1_000_000, 2_000_000)),
        collision_deductible=random.choice((500, 1_000, 2_000)),
        other_than_collision_deductible=random.choice((250, 500, 1_000)),
    )
    multiplier = Decimal(random.randint(120, 180)) / 100
    return replace(quote, manual=manual, lcm=multiplier, coverages=coverages)


def varied_vehicles(quote: Quote, size: int, seed: int = 0) -> list[Vehicle]:
    """Any class that is not zone-rated, any territory, 33 model years, and $3,000 to $400,000."""
    random, manual = Random(seed), manual_of(quote)
    codes = [found.own_code for found in class_catalog(manual).classes if not found.zone_rated]
    territories = choices(manual).territories
    return [
        Vehicle(
            str(unit + 1),
            random.choice(codes),
            random.randint(1995, 2027),
            round(3_000 * (400 / 3) ** random.random()),
            territory=random.choice(territories),
        )
        for unit in range(size)
    ]


def in_two_states(quote: Quote) -> Quote:
    """Every other vehicle is in Michigan, which has no loss costs but those of liability."""
    dropped = ("medical_payments", "collision_deductible", "other_than_collision")
    terms = StateTerms("MI-2020", "113", Decimal("1.4"), tuple((key, None) for key in dropped))
    vehicles = (
        replace(v, manual=terms.manual) if at % 2 else v for at, v in enumerate(quote.vehicles)
    )
    return replace(quote, vehicles=tuple(vehicles), states=(terms,))
