"""Makes one reading of several tables' readings. A vehicle that is in two is one vehicle."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from msgspec.structs import replace

from app.schedule.headings import LABELS
from app.schedule.matching import have_other_models, match_vehicles
from app.schedule.reading import REPEATED, Layout, Reading, Remark, RowKey, Skipped
from app.words.field_names import value_name
from engine.lines.notices import named_few
from engine.quotes.quote import Vehicle

# Where two tables both give one of these, a difference moves the premium.
_RATED_ON = (
    *("class_code", "model_year", "cost_new", "stated_amount", "gvw", "seats"),
    *("territory", "garaging_zip", "garaging_state"),
)
_BLANK = Vehicle("")


class Merger:
    """`twins` pairs the row that stands for a vehicle with each later row that repeats it."""

    def __init__(self, readings: Sequence[Reading]) -> None:
        self.twins: list[tuple[tuple[Layout, int], tuple[Layout, int]]] = []
        self._readings = readings
        self._vehicles: list[Vehicle] = []
        self._rows: list[int] = []
        self._origins: list[Layout] = []
        self._reasons: list[str] = []
        self._numbered: set[int] = set()
        self._skipped = [row for reading in readings for row in reading.skipped]
        self._problems = [each for reading in readings for each in reading.problems]
        self._guesses = [each for reading in readings for each in reading.guesses]
        self._repeats: dict[RowKey, set[str]] = {}  # and the fields that each has lent
        self._supplied: set[tuple[RowKey, str]] = set()
        for reading in readings:
            self._add(reading)
        self._report_removed_elsewhere()

    def reading(self) -> Reading:
        notes = [note for reading in self._readings for note in reading.notes]
        notes += self._number()
        layouts = [reading.layout for reading in self._readings]
        order = {table: at for at, table in enumerate(dict.fromkeys(e.table for e in layouts))}

        def position(entry: Remark | Skipped) -> tuple[int, int]:
            return order[entry.table], entry.row

        return Reading(
            layouts[0],
            self._vehicles,
            self._rows,
            sorted(self._skipped, key=position),
            sorted(filter(self._stands, self._problems), key=position),
            sorted(filter(self._stands, self._guesses), key=position),
            list(dict.fromkeys(notes)),
            frozenset().union(*(reading.questions for reading in self._readings)),
            self._origins,
            self._reasons,
            frozenset(self._numbered),
            layouts,
        )

    def _stands(self, remark: Remark) -> bool:
        key = remark.table, remark.row
        if key in self._repeats:
            return remark.field in self._repeats[key] or remark.field in ("status", "notes")
        return (key, remark.field) not in self._supplied

    def _add(self, reading: Reading) -> None:
        known = self._vehicles
        matches = match_vehicles(known, reading.vehicles, self._numbered, reading.numbered)
        alike = {_looks(vehicle): place for place, vehicle in enumerate(known)}
        for place, vehicle in enumerate(reading.vehicles):
            if place in matches:
                self._join(matches[place], reading, place)
                continue
            other = alike.get(_looks(vehicle))
            if other is not None and vehicle.make and not (vehicle.vin and known[other].vin):
                has_no_unit = place in reading.numbered or other in self._numbered
                if has_no_unit and reading.layout.table != self._origins[other].table:
                    message = f"It may be the vehicle in {self._where(other)}. Both are rated."
                    self._report(reading.layout, reading.rows[place], "id", message)
            if place in reading.numbered:
                self._numbered.add(len(known))
            known.append(vehicle)
            self._rows.append(reading.rows[place])
            self._origins.append(reading.layout)
            self._reasons.append(reading.reasons[place])

    def _where(self, place: int) -> str:
        return f"row {self._rows[place]} of {self._origins[place].table}"

    def _report(self, layout: Layout, row: int, field: str, message: str) -> None:
        where = layout.sheet.name, layout.table, layout.column_of(field)
        self._problems.append(Remark(row, field, message, *where))

    def _join(self, at: int, reading: Reading, place: int) -> None:
        """The first table's values stand, and a later one fills in its blanks and its guesses."""
        kept, repeat = self._vehicles[at], reading.vehicles[place]
        layout, row = reading.layout, reading.rows[place]
        self.twins.append(((self._origins[at], self._rows[at]), (layout, row)))
        reason = f"It is the vehicle in {self._where(at)}."
        self._skipped.append(Skipped(row, reason, layout.sheet.name, layout.table, REPEATED))
        guessed = {g.field for g in kept.guesses} - {g.field for g in repeat.guesses}
        lent = {
            field: getattr(repeat, field)
            for field in Vehicle.__struct_fields__
            if field not in ("id", "guesses", "overrides", "estimated_from", "numbered")
            and getattr(repeat, field) != getattr(_BLANK, field)
            and (getattr(kept, field) == getattr(_BLANK, field) or field in guessed)
        }
        if at in self._numbered and place not in reading.numbered:
            lent |= {"id": repeat.id, "numbered": False}
            self._numbered.remove(at)
        if "garaging_state" in lent or kept.garaging_state:  # the manual goes with the state
            lent["manual"] = (repeat if "garaging_state" in lent else kept).manual
        if "cost_new" in lent:
            lent["estimated_from"] = repeat.estimated_from
        if "class_code" in lent:
            self._reasons[at] = reading.reasons[place]
        own_key = self._origins[at].table, self._rows[at]
        self._supplied.update((own_key, field) for field in lent)
        self._repeats[layout.table, row] = set(lent)
        guesses = [g for g in kept.guesses if g.field not in lent]
        guesses += [g for g in repeat.guesses if g.field in lent]
        terms = dict(repeat.overrides) | dict(kept.overrides)
        if terms != dict(kept.overrides):
            self._repeats[layout.table, row].update(layout.fields)
        joined = replace(kept, **lent, overrides=tuple(terms.items()), guesses=tuple(guesses))
        joined = replace(joined, facts=tuple(sorted(dict(repeat.facts + kept.facts).items())))
        self._vehicles[at] = joined
        for field, ours, theirs in _differences(joined, repeat):
            message = (
                f"Its {LABELS[field].lower()} is {ours}, which is used, "
                f"but {theirs} in row {row} of {layout.table}."
            )
            self._report(self._origins[at], self._rows[at], field, message)

    def _report_removed_elsewhere(self) -> None:
        gone = [(row, row.vehicle) for row in self._skipped if row.vehicle]
        unnumbered = {at for at, (_, vehicle) in enumerate(gone) if not vehicle.id}
        listed = [vehicle for _, vehicle in gone]
        for at, place in match_vehicles(self._vehicles, listed, self._numbered, unnumbered).items():
            row = gone[at][0]
            message = f"It is rated, but row {row.row} of {row.table} marks it as removed."
            self._report(self._origins[place], self._rows[place], "status", message)

    def _number(self) -> list[str]:
        """Numbers the vehicles that have no unit through all the tables, and notes repeats."""
        own = [each.id for at, each in enumerate(self._vehicles) if at not in self._numbered]
        taken = set(own)
        free = (unit for unit in map(str, count(1)) if unit not in taken)
        for at in sorted(self._numbered):
            self._vehicles[at] = replace(self._vehicles[at], id=next(free))
        twice = [unit for unit, times in Counter(own).items() if times > 1]
        return [f"Different vehicles share a unit: {named_few(twice)}."] if twice else []


def _looks(vehicle: Vehicle) -> tuple[object, ...]:
    return vehicle.model_year, (vehicle.make or "").lower(), (vehicle.model or "").lower()


def _differences(kept: Vehicle, repeat: Vehicle) -> Iterator[tuple[str, object, object]]:
    guessed = {guess.field for guess in repeat.guesses}
    if have_other_models(kept, repeat):
        yield "model", kept.model, repeat.model
    for field in _RATED_ON:
        ours, theirs = getattr(kept, field), getattr(repeat, field)
        if theirs is not None and ours != theirs and field not in guessed:
            yield field, ours, theirs
    terms = dict(kept.overrides)
    for key, value in repeat.overrides:
        if terms[key] != value:
            yield key, value_name(key, terms[key]), value_name(key, value)
