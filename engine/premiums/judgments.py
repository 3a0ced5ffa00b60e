"""Carries judgment entries from a quote to a changed one, with the terms that they were made for.

An entry states its terms only while they differ from its line's. So going back gives the quote
that there was, and confirming an entry is taking its terms off.
"""

from collections.abc import Callable, Sequence

from msgspec.structs import replace

from engine.classes.class_catalog import self_propelled_on
from engine.lines.included import advance_terms
from engine.lines.line_terms import vehicle_terms
from engine.manuals.library import Library
from engine.plans.policy import Policy, policy_of
from engine.premiums.state_counts import with_state_counts
from engine.premiums.vehicle_rating import risk_of
from engine.quotes.audit_terms import ENTERED_PREMIUMS, MADE_FOR, is_written, with_audit_value
from engine.quotes.quote import (
    AddVehicles,
    Change,
    Extra,
    Judgment,
    PutExtra,
    Quote,
    SetField,
    Terms,
    Vehicle,
)
from engine.quotes.scenario import applied, changes_between


def has_entries(quote: Quote) -> bool:
    """The figures of an advance premium are one too."""
    is_judged = any(v.judgments for v in quote.vehicles) or any(x.judgment for x in quote.extras)
    return is_judged or is_written(quote)


def _policy(quote: Quote, library: Library) -> Policy:
    manual = library.manual_on(quote.manual, quote.effective)
    count = self_propelled_on(quote, library)
    return with_state_counts(policy_of(quote, manual, count, False, library), quote)


def _bearing(policy: Policy) -> Policy:
    """Without what no entry's terms read."""
    return replace(policy, fleet_size=0, multiplier=None, multipliers=(), factors=())


def _terms(entry: Judgment, vehicle: Vehicle, policy: Policy) -> Terms:
    own = policy.of(vehicle.manual)
    return vehicle_terms(entry, vehicle, own, risk_of(vehicle, own))


def _extra_terms(extra: Extra, quote: Quote, policy: Policy) -> Terms:
    from engine.premiums.entry_terms import entry_terms

    return entry_terms(extra, quote, policy)


def with_entries(vehicle: Vehicle, made_for: Callable[[Judgment], Terms]) -> Vehicle:
    entries = tuple(
        entry if (terms := made_for(entry)) == entry.made_for else replace(entry, made_for=terms)
        for entry in vehicle.judgments
    )
    return vehicle if entries == vehicle.judgments else replace(vehicle, judgments=entries)


def with_terms(extra: Extra, terms: Terms) -> Extra:
    if terms == extra.judgment.get("made_for", ()):
        return extra
    entry = {name: value for name, value in extra.judgment.items() if name != "made_for"}
    stated = {"made_for": terms} if terms else {}
    return replace(extra, fields={**extra.fields, "judgment": entry | stated})


def _with_parts(quote: Quote, vehicles: Sequence[Vehicle], extras: Sequence[Extra]) -> Quote:
    """Keeps the quote's own tuples where it can: their identity spares work."""
    if tuple(vehicles) != quote.vehicles:
        quote = replace(quote, vehicles=tuple(vehicles))
    return quote if tuple(extras) == quote.extras else replace(quote, extras=tuple(extras))


def _unless_alike(made_for: Terms, now: Terms) -> Terms:
    return () if dict(made_for) == dict(now) else made_for


def stamped(quote: Quote, library: Library) -> Quote:
    """Every entry states its terms, as it must where it goes without its quote."""
    if not (quote.audit or has_entries(quote)):
        return quote
    policy = _policy(quote, library)
    if quote.audit and not quote.audit.made_for:
        quote = with_audit_value(quote, MADE_FOR, advance_terms(policy))

    def stamp(vehicle: Vehicle) -> Vehicle:
        return with_entries(vehicle, lambda e: e.made_for or _terms(e, vehicle, policy))

    extras = [
        with_terms(x, x.judgment.get("made_for") or _extra_terms(x, quote, policy))
        if x.judgment
        else x
        for x in quote.extras
    ]
    return _with_parts(quote, [stamp(v) if v.judgments else v for v in quote.vehicles], extras)


class _Earlier:
    """Finds the vehicle that had an entry before the change. A new entry has none."""

    def __init__(self, vehicles: Sequence[Vehicle]) -> None:
        self._by_clue: dict[tuple[int, object], Vehicle] = {}
        for row, vehicle in enumerate(vehicles):
            for entry in vehicle.judgments:
                for clue in self._clues(row, vehicle):
                    self._by_clue.setdefault((id(entry), clue), vehicle)

    @staticmethod
    def _clues(row: int, vehicle: Vehicle) -> tuple[object, ...]:
        return (id(vehicle),), vehicle.key or (id(vehicle),), row, ("unit", vehicle.id), None

    def holder(self, entry: Judgment, row: int, vehicle: Vehicle) -> Vehicle | None:
        found = (self._by_clue.get((id(entry), clue)) for clue in self._clues(row, vehicle))
        return next(filter(None, found), None)


def carried(before: Quote, after: Quote, library: Library) -> Quote:
    """`after` was made from `before`. An entry that is a new object was made for `after`."""
    if after is before or not has_entries(after):
        return after
    old, new = _policy(before, library), _policy(after, library)
    if after.audit and after.audit.written:
        entered = after.audit.made_for or (advance_terms(old) if before.audit else ())
        if (waiting := _unless_alike(entered, advance_terms(new))) != after.audit.made_for:
            after = with_audit_value(after, MADE_FOR, waiting)
    untouched = set(map(id, before.vehicles)) if _bearing(old) == _bearing(new) else set()
    rows = [r for r, v in enumerate(after.vehicles) if v.judgments and id(v) not in untouched]
    earlier, vehicles = _Earlier(before.vehicles if rows else ()), list(after.vehicles)

    def carry(row: int, vehicle: Vehicle) -> Vehicle:
        def made_for(entry: Judgment) -> Terms:
            holder = None if entry.made_for else earlier.holder(entry, row, vehicle)
            terms = _terms(entry, holder, old) if holder else entry.made_for
            return terms and _unless_alike(terms, _terms(entry, vehicle, new))

        return with_entries(vehicle, made_for)

    def carry_extra(extra: Extra) -> Extra:
        same = [x for x in before.extras if x.judgment is extra.judgment]
        holder = next((x for x in same if x.id == extra.id), next(iter(same), None))
        terms = extra.judgment.get("made_for") or (
            _extra_terms(holder, before, old) if holder else ()
        )
        now = replace(after, vehicles=tuple(vehicles))
        return with_terms(extra, terms and _unless_alike(terms, _extra_terms(extra, now, new)))

    for row in rows:
        vehicles[row] = carry(row, vehicles[row])
    return _with_parts(after, vehicles, [carry_extra(x) if x.judgment else x for x in after.extras])


def changes_made(base: Quote, edited: Quote, library: Library) -> tuple[Change, ...]:
    """As `changes_between`. An entry that is only carried is no change; one confirmed is."""
    return changes_between(stamped(base, library), stamped(edited, library))


def _is_open(change: Change) -> bool:
    """Whether it brings an entry that states no terms."""
    if isinstance(change, PutExtra):
        return bool(change.extra.judgment) and "made_for" not in change.extra.judgment
    if isinstance(change, AddVehicles):
        return any(not entry.made_for for each in change.vehicles for entry in each.judgments)
    if isinstance(change, SetField) and change.field in ENTERED_PREMIUMS:
        return True
    value = change.value if isinstance(change, SetField) else None
    return isinstance(value, Judgment) and not value.made_for


def _stamped_changes(
    base: Quote, changes: Sequence[Change], library: Library
) -> tuple[Change, ...]:
    end = applied(base, changes).quote
    policy, by_key = _policy(end, library), {v.key: v for v in end.vehicles if v.key}
    made: list[Change] = []
    fields = {change.field for change in changes if isinstance(change, SetField)}
    for change in changes:
        if not _is_open(change):
            made.append(change)
        elif isinstance(change, PutExtra):
            others = [extra for extra in end.extras if extra.id != change.extra.id]
            having = replace(end, extras=(*others, change.extra))
            stated = _extra_terms(change.extra, having, _policy(having, library))
            made.append(PutExtra(with_terms(change.extra, stated)))
        elif isinstance(change, AddVehicles):
            added = stamped(replace(end, vehicles=change.vehicles, extras=()), library)
            made.append(AddVehicles(added.vehicles))
        elif isinstance(change, SetField) and isinstance(entry := change.value, Judgment):
            keys: dict[Terms, list[str]] = {}
            for key in change.vehicles:
                terms = _terms(entry, by_key[key], policy) if key in by_key else ()
                keys.setdefault(terms, []).append(key)
            for terms, alike in keys.items():
                made.append(SetField(change.field, replace(entry, made_for=terms), tuple(alike)))
        else:
            made.append(change)
    if fields.intersection(ENTERED_PREMIUMS) and MADE_FOR not in fields:
        made.append(SetField(MADE_FOR, advance_terms(policy)))
    return tuple(made)


def with_changes_stamped(base: Quote, quote: Quote, library: Library) -> Quote:
    """Entries in the scenarios and mid-term changes, all made on `base`, state their terms."""
    if not any(map(_is_open, quote.every_change)):
        return quote
    scenarios = (
        replace(each, changes=_stamped_changes(base, each.changes, library))
        for each in quote.scenarios
    )
    quote, entries = replace(quote, scenarios=tuple(scenarios)), []
    if quote.ledger:  # its entries are priced for good, and known by their fingerprints
        return quote
    for each in sorted(quote.mid_term_changes, key=lambda each: each.on):
        entries.append(replace(each, changes=_stamped_changes(base, each.changes, library)))
        base = applied(base, each.changes).quote
    return replace(quote, mid_term_changes=tuple(entries))
