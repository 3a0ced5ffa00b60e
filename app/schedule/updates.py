"""Brings a quote's vehicles up to date from a later schedule, or from the broker's answers."""

from collections.abc import Iterator, Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from app.company.current import current_library
from app.editing.edits import manual_of, with_vehicles
from app.editing.history import Draft
from app.editing.placing import Placer
from app.schedule.amounts import is_information
from app.schedule.edits import as_imported, with_added, without_removed
from app.schedule.matching import match_vehicles
from app.schedule.reading import Layout, Reading, Remark
from app.schedule.replies import has_doubtful_vin, is_reply, replied_rows
from app.schedule.restating import DISAGREEMENTS, restated
from app.schedule.sent import CLASS, sent_in
from app.words.field_names import field_name, value_name
from engine.classes.class_catalog import ClassCatalog, whole_catalog
from engine.lines.notices import counted
from engine.quotes.facts import FACT, fact_of
from engine.quotes.marks import as_entered, guessed_fields
from engine.quotes.quote import Coverages, Quote, Vehicle
from engine.quotes.scenario import COVERAGE_KEYS

_BLANK = Vehicle("")
_ONLY_IF_BLANK = ("vin", "make", "model")
_APART = (
    "id",
    "key",
    "overrides",
    "guesses",
    "estimated_from",
    "class_reason",
    "numbered",
    "facts",
    "sent",
)
_VALUES = tuple(field for field in Vehicle.__struct_fields__ if field not in _APART)


class Update(Struct, frozen=True):
    """`matched` rows are vehicles of the quote, and `changed` of those differ from it."""

    draft: Draft
    matched: int
    changed: int
    added: int
    removed: int
    changes: Sequence[Remark]
    standing: Mapping[int, Vehicle] = {}  # each matched vehicle as updated, by its place as read

    @property
    def summary(self) -> str:
        """As "update 3 vehicles, add 1"."""
        counts = {"update": self.changed, "add": self.added, "remove": self.removed}
        (verb, first), *rest = [pair for pair in counts.items() if pair[1]] or [("update", 0)]
        return ", ".join([f"{verb} {counted(first, 'vehicle')}", *(f"{v} {n:,}" for v, n in rest)])


def updated(draft: Draft, reading: Reading, is_whole: bool = False) -> Update:
    """A row that is no vehicle of the quote is added, unless it is of a workbook of gaps.

    A schedule that `is_whole` lists the fleet, so a vehicle that it leaves out is dropped.
    """
    before, new = draft.quote, as_imported(reading)
    by_reference = replied_rows(reading.layouts, before)
    staying = without_removed(before, reading)[0]
    places = {id(vehicle): row for row, vehicle in enumerate(staying.vehicles)}
    matches = match_vehicles(staying.vehicles, new)
    for at in range(len(new)) if by_reference else ():
        if (row := by_reference.get(reading.key(at))) is not None:
            matches.pop(at, None)
            if id(before.vehicles[row]) in places:
                matches[at] = places[id(before.vehicles[row])]
    catalog, placer = whole_catalog(manual_of(before)), Placer.of(before, current_library())
    vehicles, changed = list(staying.vehicles), list[int]()
    changes, units = list(_removals(before, staying)), {vehicle.id for vehicle in vehicles}
    withheld = {
        (each.table, each.row)
        for each in reading.problems
        if each.field == CLASS and not each.message.startswith("No class: it needs")
    }
    is_whole = is_whole and not any(map(is_reply, reading.layouts))
    # A list of the whole fleet may number it afresh.
    renumbers = is_whole and len({each.id for each in new if not each.numbered}) == len(new)
    for at, row in sorted(matches.items()):
        old, layout = vehicles[row], reading.origin(at)
        moved = _moved(old, new[at], layout, placer)
        vehicles[row] = _merged(moved, new[at], layout, before.coverages_in(moved.manual), catalog)
        is_coded = new[at].class_code and not new[at].class_reason
        is_repeated = is_reply(layout) and new[at].class_code == old.class_code
        if (is_repeated or not is_coded) and (old.class_code or reading.key(at) not in withheld):
            stated = sent_in(reading, at, catalog)
            vehicles[row] = restated(catalog, old, vehicles[row], new[at], stated)
        if renumbers or (old.numbered and not new[at].numbered and new[at].id not in units):
            vehicles[row] = replace(vehicles[row], id=new[at].id, numbered=False)
        if said := "; ".join(_differences(old, vehicles[row], before)):
            changed.append(row)
            changes.append(
                Remark(reading.rows[at], "", f"Unit {old.id}: {said}.", "", layout.table)
            )
        for said in _passed_over(vehicles[row], new[at], layout):
            changes.append(Remark(reading.rows[at], "", said, "", layout.table))
    standing = {at: vehicles[row] for at, row in matches.items()}
    fresh = [at for at in range(len(new)) if at not in matches and not is_reply(reading.origin(at))]
    added = [new[at] for at in fresh]
    if is_whole:
        listed = set(matches.values())
        changes += [
            Remark(0, "", f"{_named(vehicle)} is dropped: the schedule does not list it.")
            for row, vehicle in enumerate(vehicles)
            if row not in listed
        ]
        vehicles = [vehicles[row] for row in sorted(listed)]
    first = changed[:1] if changed and not is_whole else [0] * bool(vehicles)
    after = with_vehicles(draft, vehicles, tuple(first))
    after = with_added(after, added, renumbers=True) if added else after
    for at, saved in zip(fresh, after.quote.vehicles[len(vehicles) :], strict=True):
        is_moved = saved.id != new[at].id and not new[at].numbered
        if is_whole or is_moved:
            said = f"{_named(saved)} is added." + f" The schedule calls it {new[at].id}." * is_moved
            changes.append(Remark(reading.rows[at], "", said, "", reading.origin(at).table))
    removed = len(before.vehicles) - len(vehicles)
    return Update(after, len(matches), len(changed), len(added), removed, changes, standing)


def _passed_over(kept: Vehicle, new: Vehicle, layout: Layout) -> Iterator[str]:
    """What the row gives, and the vehicle does not take."""
    if kept.id != new.id and not new.numbered and not is_reply(layout):
        yield f"Unit {kept.id} keeps its number, though the schedule calls it {new.id}."
    if kept.stated_amount and new.stated_amount not in (None, kept.stated_amount):
        was, given = (value_name("stated_amount", each.stated_amount) for each in (kept, new))
        yield (
            f"Unit {kept.id} keeps its stated amount of {was}. The schedule's value of {given} "
            "is only information, unless its column is headed Stated amount."
        )


def _named(vehicle: Vehicle) -> str:
    about = ", ".join(filter(None, (vehicle.description, vehicle.vin)))
    return f"Unit {vehicle.id} ({about})" if about else f"Unit {vehicle.id}"


def _removals(before: Quote, staying: Quote) -> Iterator[Remark]:
    kept = set(map(id, staying.vehicles))
    for vehicle in before.vehicles:
        if id(vehicle) not in kept:
            yield Remark(0, "", f"Unit {vehicle.id} is taken off, as it is marked as removed.")


def _moved(old: Vehicle, new: Vehicle, layout: Layout, placer: Placer) -> Vehicle:
    """In the state and on the manual that the row gives, if it gives either."""
    if not (new.garaging_state or new.manual):
        return old
    moved = placer.garaged_in(old, placer.where(new))
    manual = new.manual if new.manual and "manual" in layout.fields else moved.manual
    return replace(moved, garaging_state=new.garaging_state, manual=manual)


def _merged(
    old: Vehicle, new: Vehicle, layout: Layout, policy: Coverages, catalog: ClassCatalog
) -> Vehicle:
    """A blank changes nothing. A guess, an estimate or a worked-out class only fills a gap."""
    unsure = {field for guess in new.guesses for field in guessed_fields(guess)}
    unsure.update(_ONLY_IF_BLANK, ["cost_new"] * bool(new.estimated_from))
    unsure.update(["class_code"] * bool(new.class_reason))
    given = {f: value for f in _VALUES if (value := getattr(new, f)) != getattr(_BLANK, f)}
    given.pop("manual", None)
    if old.cost_new and not old.estimated_from and is_information(layout):
        given.pop("stated_amount", None)
    taken = {
        field: value
        for field, value in given.items()
        if field not in unsure
        or getattr(old, field) is None
        or (field == "class_code" and not catalog.find(old.class_code))
        or (field == "cost_new" and old.estimated_from)
        or (field == "vin" and is_reply(layout) and has_doubtful_vin(old))
    }
    if is_reply(layout):  # it repeats what the quote told the broker, which confirms nothing
        is_open = {guess.field: guess.field not in (CLASS, "vin") for guess in old.guesses}
        is_open |= {"cost_new": True} if old.estimated_from else {}
        taken = {f: v for f, v in taken.items() if v != getattr(old, f) or is_open.get(f)}
    had = old.coverages(policy)
    terms = {k: v for k, v in new.overrides if k not in unsure and v != getattr(had, k)}
    fields = {*taken, *terms}
    merged = as_entered(old, fields)
    own: Mapping[str, object] = dict(old.overrides) | terms
    guesses = tuple(g for g in new.guesses if not fields.isdisjoint(guessed_fields(g)))
    return replace(
        merged,
        **taken,
        overrides=tuple((key, own[key]) for key in COVERAGE_KEYS if key in own)
        if terms
        else old.overrides,
        facts=tuple(sorted(dict(old.facts + new.facts).items())),
        guesses=merged.guesses + guesses,
        estimated_from=(new if "cost_new" in taken else old).estimated_from,
        class_reason=(new if "class_code" in taken else old).class_reason,
    )


def _differences(old: Vehicle, new: Vehicle, quote: Quote) -> Iterator[str]:
    for field in ("id", *_VALUES):
        if (was := getattr(old, field)) != (now := getattr(new, field)):
            yield _change(field, was, now)
    for name, now in new.facts:
        if (was := fact_of(old.facts, name)) != now:
            yield _change(FACT + name, was, now)
    had, has = quote.coverages_of(old), quote.coverages_of(new)
    for key in COVERAGE_KEYS if had != has else ():
        if (was := getattr(had, key)) != (now := getattr(has, key)):
            yield _change(key, was, now)
    if old.estimated_from and not new.estimated_from:
        yield "its cost new is no longer an estimate"
    if set(old.guesses) - set(new.guesses):
        yield "a guess is settled"
    had_said = " ".join(guess.why for guess in old.guesses)
    for why in (guess.why for guess in new.guesses if guess.why.startswith(DISAGREEMENTS)):
        if why not in had_said:
            yield why[0].lower() + why[1:].rstrip(".")


def _change(field: str, was: object, now: object) -> str:
    name = field_name(field)
    if isinstance(now, tuple):
        return f"{name} as in the schedule"
    if was is None and field not in COVERAGE_KEYS:
        return f"{name} set to {value_name(field, now)}"
    return f"{name} {value_name(field, was)} → {value_name(field, now)}"
