"""The facts that a class turns on and that a search left open. An answer is more words for it."""

from msgspec import Struct

from engine.classes.class_catalog import ClassCatalog
from engine.classes.class_picker import class_picker
from engine.classes.class_ranking import Ranking, is_for_hire
from engine.manuals.axis import read_band
from engine.plans.vehicle_class import LONG_DISTANCE, TRUCKS, VehicleClass, VehicleType
from engine.vocabulary.senses import Role, class_names


class Question(Struct, frozen=True):
    """Each answer has its label, and the words that it adds to the search."""

    text: str
    answers: tuple[tuple[str, str], ...]


_RADII = {
    "Local": ("Up to 50 miles", "local"),
    "Intermediate": ("51 to 200 miles", "intermediate"),
    LONG_DISTANCE: ("Over 200 miles", "long distance"),
}
_WHOSE_GOODS = Question(
    "Whose goods does it carry?",
    (
        ("The insured's own goods or tools", "own goods"),
        ("Others' goods, for hire", "for hire"),
        ("Both", "own goods and for hire"),
    ),
)
_LIMOUSINE = ("Up to 8", "Over 8")
GROUPS = Question(
    "No class matches. Choose a group:",
    tuple(
        (group, group.lower())
        for group in (
            *("Trucks", "Truck-tractors", "Trailers", "Private passenger", "Taxi or limousine"),
            *("Buses", "Van pools", "Contractors", "Truckers", "Food delivery"),
            *("Specialized delivery", "Waste disposal", "Farmers", "Dump trucks", "Logging"),
        )
    ),
)


def questions(catalog: ClassCatalog, ranking: Ranking, first: VehicleClass) -> tuple[Question, ...]:
    picker, asked = class_picker(catalog), []
    is_sized = any(
        sense.role is Role.DETAIL or len(sense.classes) == 1
        for sense in ranking.senses
        if sense.classes and sense.role is not Role.TRADE
    )
    if first.type in (VehicleType.TRUCK, VehicleType.TRACTOR) and not is_sized:
        asked.append(_weight(catalog, first))
    if not ranking.seats and (first.seats or first.name in class_names("limousine, stretch")):
        bands = filter(read_band, picker.choices("seats", first)) if first.seats else _LIMOUSINE
        answers = tuple((f"{band} seats", f"{band.lower()} seats") for band in bands)
        asked.append(Question("How many seats has it?", answers))
    if not ranking.radius and len(radii := picker.choices("radius", first)) > 1:
        asked.append(Question("How far does it go?", tuple(_RADII[each] for each in radii)))
    if first.base_class == TRUCKS and _may_carry_either(ranking):
        asked.append(_WHOSE_GOODS)
    return tuple(asked)


def _weight(catalog: ClassCatalog, first: VehicleClass) -> Question:
    is_tractor = first.type is VehicleType.TRACTOR
    alike = (each for each in catalog.primaries if each.type is first.type)
    bands = {each.weight: None for each in alike if each.weight and each.radius == "Local"}
    kind = "GCW" if is_tractor else "GVW"
    labels = (
        f"Up to {band.high:,} lb" if band.high else f"Over {band.low - 1:,} lb" for band in bands
    )
    return Question(
        f"What is its gross {'combination ' * is_tractor}weight?",
        tuple((label, f"{label.lower()} {kind}") for label in labels),
    )


def _may_carry_either(ranking: Ranking) -> bool:
    """Unless the words settle it, or name a trade that is plainly one or the other."""
    telling = [sense for sense in ranking.senses if sense.industries or sense.is_own_goods]
    if any(sense.role is Role.DETAIL or sense.is_own_goods for sense in telling):
        return False
    sides = set(map(is_for_hire, ranking.industries))
    is_dump = any(sense.is_dump for sense in telling)
    is_trade = any(sense.role is Role.TRADE and not sense.yields for sense in telling)
    return len(sides) > 1 or is_dump or not (is_trade or (telling and sides == {True}))
