"""The kinds of vehicle that a schedule's words can tell apart."""

from msgspec import Struct

from app.schedule.cells import Span

EQUIPMENT, SPECIAL = "equipment", "special"
CAR, TRUCK, LIGHT_TRUCK, TRACTOR = "car", "truck", "light truck", "tractor"
TRAILER, SEMITRAILER, UTILITY_TRAILER = "trailer", "semitrailer", "utility trailer"
LIMOUSINE, BUS = "limousine", "Public auto not otherwise classified"


class Body(Struct, frozen=True, cache_hash=True):
    """A public auto's `kind` is its class's name. `guess` says why the kind is not certain.

    `is_plain_trailer` is set where something rules out a semitrailer. `usual_weight` is a guess,
    for where the weight is not known or fits two sizes, and `usual_seats` is one too.
    """

    kind: str = ""
    weight: Span | None = None
    seats: int | None = None
    guess: str = ""
    is_plain_trailer: bool = False
    usual_weight: int | None = None
    usual_seats: int | None = None


def is_public(kind: str) -> bool:
    return kind[:1].isupper() or kind == LIMOUSINE
