"""Puts what the import knows of a body, a maker or a model, and a stated figure, as classes."""

from bisect import bisect_left

from engine.vocabulary import Meaning
from engine.vocabulary.senses import Role, Sense, class_names

# For ranking only: the class that is chosen shows its own size.
_TOP_WEIGHTS = (10_000, 20_000, 45_000)
_HEAVIEST_UTILITY_TRAILER, _LIGHTEST_SEMITRAILER = 3_000, 26_001
_SEATS_IN_A_CAR, _SEATS_IN_A_VAN = 8, 20
_SIZES = ("light", "medium", "heavy", "extra-heavy")
_FAMILIES = {
    "car": "car, fleet-car, personal",
    "tractor": "tractors",
    "bus": "buses",
    "special": "special-type",
    "motorcycle": "extra",
    "equipment": "equipment",
}
_TRAILERS = {
    "semitrailer": "semitrailer, trailer",
    "trailer": "trailer, utility-trailer, semitrailer",
    "utility trailer": "utility-trailer, trailer",
}
_MAY_ALSO_BE = {"car": "cars, cabs, buses", "bus": "buses, stretch", "tractor": "tractors"}
_SIBLINGS = (
    "school, public-school",
    "taxi, own-taxi",
    "pool, employer-pool",
    "social, staffed-social",
)


def sense_of(meaning: Meaning, role: Role) -> Sense:
    """Words that only narrow the choice, as "tandem" does, are a hint whatever their role."""
    if not meaning.fits or not (meaning.lean or role is Role.HINT):
        return Sense(Role.HINT)
    first, *others = meaning.fits
    keys = [_keys(first, meaning)]
    if not meaning.lean or (others and first in ("car", "truck") and meaning.lean < 2):
        keys += [_keys(family, meaning) for family in others if family != "equipment"]
    elif first == "car" and meaning.is_light:
        keys = ["car, fleet-car, light, personal"]
    also = [_MAY_ALSO_BE.get(family) or _keys(family, meaning) for family in meaning.fits]
    return Sense(
        Role.HINT if first == "equipment" else role,
        _service(meaning.service) or class_names(", ".join(keys)),
        class_names(", ".join(each for each in also if each != "equipment")),
        industries=("79", "72", "71") if meaning.is_dump else (),
        seats=meaning.seats,
        is_dump=meaning.is_dump,
    )


def _service(name: str) -> tuple[str, ...]:
    if name == "limousine":
        return class_names("limousine, stretch")
    pairs = map(class_names, _SIBLINGS)
    return tuple(dict.fromkeys((name, *next((p for p in pairs if name in p), ())))) if name else ()


def _keys(family: str, meaning: Meaning) -> str:
    if family == "trailer":
        return _TRAILERS.get(meaning.trailer, "trailers")
    if family != "truck":
        return _FAMILIES[family]
    if meaning.weight:
        low, high = (bisect_left(_TOP_WEIGHTS, end) for end in meaning.weight)
    elif meaning.is_light:
        low, high = 0, 0
    else:
        low, high = 0, len(_TOP_WEIGHTS)
    likeliest = low if meaning.weight else min(high, 2 if "tractor" in meaning.fits else 1)
    if meaning.usual:
        likeliest = bisect_left(_TOP_WEIGHTS, meaning.usual)
    nearest = sorted(range(low, high + 1), key=lambda size: (abs(size - likeliest), -size))
    return ", ".join(_SIZES[size] for size in nearest)


def sense_of_weight(pounds: int, is_combined: bool) -> Sense:
    truck = _SIZES[bisect_left(_TOP_WEIGHTS, pounds)]
    tractor = "heavy-tractor" if pounds <= _TOP_WEIGHTS[-1] else "tractor"
    if is_combined:
        return Sense(Role.DETAIL, class_names(tractor), class_names(truck))
    trailers = "utility-trailer" if pounds <= _HEAVIEST_UTILITY_TRAILER else "trailer"
    if pounds >= _LIGHTEST_SEMITRAILER:
        trailers += ", semitrailer"
    others = f"{tractor}, {trailers}, buses" + ", cars, cabs" * (truck == "light")
    return Sense(Role.DETAIL, class_names(truck), class_names(others))


def sense_of_seats(seats: int) -> Sense:
    if seats <= _SEATS_IN_A_CAR:
        return Sense(Role.HINT)
    keys = "other-public, pool, church" if seats <= _SEATS_IN_A_VAN else "buses"
    return Sense(Role.GENERAL, class_names(keys), class_names("buses, stretch"))
