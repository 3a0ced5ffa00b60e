"""Tells the kind of vehicle from the words for its body alone, or from its make and model."""

from functools import lru_cache

from app.schedule.evidence import Said
from app.schedule.kinds import (
    BUS,
    CAR,
    EQUIPMENT,
    LIGHT_TRUCK,
    LIMOUSINE,
    SEMITRAILER,
    SPECIAL,
    TRACTOR,
    TRAILER,
    TRUCK,
    UTILITY_TRAILER,
    Body,
)
from app.schedule.weighing import weigh

__all__ = [
    "BUS",
    "CAR",
    "EQUIPMENT",
    "LIGHT_TRUCK",
    "LIMOUSINE",
    "SEMITRAILER",
    "SPECIAL",
    "TRACTOR",
    "TRAILER",
    "TRUCK",
    "UTILITY_TRAILER",
    "Body",
    "described",
    "named",
]


@lru_cache(maxsize=4096)
def described(text: str) -> Body:
    """From a body type or a description."""
    return weigh(Said(description=text)).body


@lru_cache(maxsize=4096)
def named(make: str, model: str) -> Body:
    """From a make and model, which is less sure."""
    return weigh(Said(make=make, model=model)).body
