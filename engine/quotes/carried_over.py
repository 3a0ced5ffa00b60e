"""What an underwriter decided for one term, and a renewal carries into the next.

A new kind of modification goes in `with_modifications_of`, and in `to_review` if it can go stale.
"""

from collections.abc import Iterator, Mapping, Sequence

from msgspec.structs import replace

from engine.quotes.facts import fact_title
from engine.quotes.merits import SIDES
from engine.quotes.quote import Extra, Quote, Vehicle


def with_modifications_of(expiring: Quote, renewal: Quote, origins: Sequence[int]) -> Quote:
    """The renewal with the expiring policy's modifications. What it has added keeps its own."""

    def vehicle(new: Vehicle, origin: int) -> Vehicle:
        old = expiring.vehicles[origin] if origin < len(expiring.vehicles) else new
        is_same = (old.judgments, old.factors) == (new.judgments, new.factors)
        return new if is_same else replace(new, judgments=old.judgments, factors=old.factors)

    return replace(
        renewal,
        factors=expiring.factors,
        schedule=expiring.schedule,
        experience=expiring.experience,
        written_modifications=expiring.written_modifications,
        vehicles=tuple(map(vehicle, renewal.vehicles, origins)),
        extras=with_extra_fields_of(expiring, renewal, ("judgment",)),
    )


def with_extra_fields_of(
    expiring: Quote, renewal: Quote, names: Sequence[str]
) -> tuple[Extra, ...]:
    """The renewal's additional coverages, with these fields as they were."""
    known = {(extra.kind, extra.id): extra.fields for extra in expiring.extras}

    def restored(extra: Extra) -> Extra:
        old = known.get((extra.kind, extra.id), extra.fields)
        fields = {name: value for name, value in extra.fields.items() if name not in names}
        return replace(extra, fields=fields | {name: old[name] for name in names if name in old})

    return tuple(map(restored, renewal.extras))


def _entries(vehicle: Vehicle) -> set[object]:
    return {replace(entry, made_for=()) for entry in vehicle.judgments}


def _entry(extra: Extra) -> tuple[str, Mapping[str, object]]:
    return extra.kind, {name: value for name, value in extra.judgment.items() if name != "made_for"}


def to_review(quote: Quote) -> Iterator[tuple[str, str, list[int]]]:
    """What is still as the expiring policy had it: a message, the field and the vehicles' rows."""
    if quote.experience and quote.experience.expiring_factors is not None:  # no review ends this
        said = "The expiring experience factor stands until the losses are updated or confirmed."
        yield said, "experience", []
    if quote.expiring is None or quote.expiring.reviewed:
        return
    old = quote.expiring.policy
    if names := [fact_title(fact[0]) for fact in quote.facts if fact in old.facts]:
        yield f"Facts carried over from the expiring policy: {', '.join(names)}.", "facts", []
    facts = {fact for vehicle in old.vehicles for fact in vehicle.facts}
    if rows := [row for row, each in enumerate(quote.vehicles) if facts.intersection(each.facts)]:
        yield "Its facts carried over from the expiring policy.", "facts", rows
    entries = {entry for vehicle in old.vehicles for entry in _entries(vehicle)}
    if rows := [at for at, v in enumerate(quote.vehicles) if v.judgments and entries & _entries(v)]:
        yield "A judgment entry carried over from the expiring policy.", "judgment", rows
    judged = [_entry(extra) for extra in old.extras if extra.judgment]
    carried = (x.kind.rpartition(":")[2] for x in quote.extras if _entry(x) in judged)
    if kinds := [kind.replace("_", " ") for kind in carried]:
        said = f"A judgment entry carried over from the expiring policy, on {', '.join(kinds)}."
        yield said, "extras", []
    for side, title in SIDES.items():
        base = quote.experience and quote.experience.entered_base(side)
        if base is not None and old.experience and base == old.experience.entered_base(side):
            said = f"The entered {title.lower()} base carried over from the expiring policy."
            yield said, "experience", []
    if items := dict.fromkeys(item.category for item in quote.schedule if item in old.schedule):
        said = f"Schedule items carried over from the expiring policy: {', '.join(items)}."
        yield said, "schedule", []
    if quote.audit and quote.audit == old.audit:
        yield "The audit's figures carried over from the expiring policy.", "audit", []
