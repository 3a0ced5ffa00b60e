"""What a vehicle remembers of where its values came from. A mark goes when its field is edited."""

from collections.abc import Collection

from msgspec.structs import replace

from engine.quotes.quote import Coverages, Guess, Vehicle

_OTHER_THAN_COLLISION = ("other_than_collision", "other_than_collision_deductible")
_PHYSICAL_DAMAGE = ("collision_deductible", *_OTHER_THAN_COLLISION)
# A guess may be named for a schedule's column, which gives these fields.
_GIVEN_BY = {
    "collision": ("collision_deductible",),
    "other_than_collision": _OTHER_THAN_COLLISION,
    "other_than_collision_deductible": _OTHER_THAN_COLLISION,
    "physical_damage": _PHYSICAL_DAMAGE,
    "coverage": _PHYSICAL_DAMAGE,
    "liability_only": _PHYSICAL_DAMAGE,
    "make_model": ("model_year", "make", "model"),
    "garaging_place": ("garaging_state",),
    "length": ("class_code",),
}


def guessed_fields(guess: Guess) -> tuple[str, ...]:
    """Fields of a vehicle, or keys of its coverages."""
    return _GIVEN_BY.get(guess.field, (guess.field,))


def is_marked(vehicle: Vehicle) -> bool:
    is_explained = vehicle.class_reason or vehicle.sent
    return bool(vehicle.guesses or vehicle.estimated_from or is_explained or vehicle.numbered)


def confirmed(vehicle: Vehicle, fields: Collection[str] | None = None) -> Vehicle:
    """Without the guesses at those fields, or at any. An estimate is no guess, and stays."""
    if not vehicle.guesses:
        return vehicle
    wanted = set(fields or ())
    left = (g for g in vehicle.guesses if wanted.isdisjoint((g.field, *guessed_fields(g))))
    return replace(vehicle, guesses=() if fields is None else tuple(left))


def as_entered(vehicle: Vehicle, fields: Collection[str]) -> Vehicle:
    """The underwriter has entered these fields."""
    if not is_marked(vehicle):
        return vehicle
    return replace(
        confirmed(vehicle, fields),
        estimated_from=None if "cost_new" in fields else vehicle.estimated_from,
        class_reason=None if "class_code" in fields else vehicle.class_reason,
        sent=() if "class_code" in fields else vehicle.sent,
        numbered=vehicle.numbered and "id" not in fields,
    )


def after_edit(old: Vehicle, new: Vehicle, policy: Coverages) -> Vehicle:
    """For an edit that leaves the marks as they were, whichever fields it changes."""
    if new is old or not is_marked(new):
        return new
    pairs = ((old, new), (old.coverages(policy), new.coverages(policy)))
    changed = {f for a, b in pairs for f in a.__struct_fields__ if getattr(a, f) != getattr(b, f)}
    return as_entered(new, changed)
