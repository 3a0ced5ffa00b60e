"""Reads one table's rows as vehicles. A bad cell is reported, and never passes for a blank one."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import compress, count, repeat
from operator import attrgetter

from msgspec import Struct
from msgspec.structs import asdict, replace

from app.schedule import cells
from app.schedule.amounts import read_amounts
from app.schedule.cautions import report_cautions, report_unused_facets
from app.schedule.classes import Classes
from app.schedule.classify import NOT_AN_AUTO
from app.schedule.columns import Columns
from app.schedule.fact_columns import read_facts
from app.schedule.finishing import (
    FLAGS,
    report_missing,
    restore_as_entered,
    unused_columns,
    withhold_classes,
)
from app.schedule.identities import Values, fill_from_vins, read_identities, without_units
from app.schedule.marks import read_marks
from app.schedule.places import TerritoryOfZip, read_places
from app.schedule.reading import (
    DROPPED,
    EQUIPMENT,
    HIDDEN,
    Answers,
    Corrections,
    Layout,
    Reading,
    Skipped,
)
from app.schedule.removals import Removals
from app.schedule.rows import Rows
from app.schedule.terms import read_terms
from app.schedule.totals import report_totals
from engine.lines.notices import counted
from engine.manuals.manual import Manual
from engine.progress import Progress, stretch
from engine.quotes.quote import Guess, Quote, Vehicle

_ROW = attrgetter("row")
_CLASSED_BY = (
    "body",
    "description",
    "more_type",
    "use",
    "radius",
    "industry",
    "gcw",
    "weight_class",
)


class Request(Struct, frozen=True):
    """All that a reading takes besides the table. `quote` is the one that the vehicles are for."""

    manual: Manual
    quote: Quote | None
    answers: Answers
    corrections: Corrections
    territory_of_zip: TerritoryOfZip | None

    @property
    def as_of(self) -> date:
        return max(date.today(), (self.quote and self.quote.effective) or date.min)


def read_table(layout: Layout, rows: Rows, request: Request, progress: Progress) -> Reading:
    manual, quote, table = request.manual, request.quote, layout.table
    typed = {row: own for (name, row), own in request.corrections.typed.items() if name == table}
    columns, removals, skipped = _current(Columns(layout, rows, typed), request)
    progress(20, 100)
    as_entered = columns.read("as_entered", cells.flag, False)
    found, classes = read_identities(columns, as_entered), Classes(columns, manual)
    vins = fill_from_vins(columns, found, classes.unclassed, as_entered, stretch(progress, 25, 40))
    classes.work_out(found, vins, request.answers, as_entered, stretch(progress, 40, 60))
    progress(60, 100)
    classes.report_unknown_codes()
    classes.report_other_industries()
    found |= {"class_code": classes.codes, "gvw": classes.pounds, "seats": classes.seats}
    found |= read_amounts(columns, as_entered)
    on = quote or Quote(manual=manual.id, effective=request.as_of)
    found |= read_places(columns, on, quote is not None, request.territory_of_zip, as_entered)
    bought = {name: quote.coverages_in(name) if quote else None for name in set(found["manual"])}
    found |= read_terms(columns, bought, found["manual"], as_entered, removals.uncovered)
    found |= read_facts(columns)
    found |= {flag: columns.read(flag, cells.flag, False) for flag in FLAGS}
    if any(as_entered):
        restore_as_entered(columns, found, as_entered)
    found |= read_marks(columns, found)
    withhold_classes(columns, found, manual, _shifted(rows, columns))
    report_cautions(columns, found, manual if quote else None)
    report_unused_facets(columns, found, manual)
    report_totals(columns, rows)
    _report_passed_over(columns, removals, skipped)
    for number, doubt in rows.doubts:
        columns.table_problem("", doubt, number)
    notes = [
        *layout.notes,
        *columns.notes,
        *report_missing(columns, found),
        *unused_columns(layout),
    ]

    progress(85, 100)
    if columns.guesses:
        found["guesses"] = _guesses(columns)
    reading = Reading(
        layout,
        _vehicles(found),
        columns.numbers,
        sorted([*rows.skipped, *skipped], key=_ROW),
        sorted(columns.problems, key=_ROW),
        sorted(columns.guesses, key=_ROW),
        notes,
        frozenset(classes.questions),
        [layout] * columns.count,
        classes.reasons,
        without_units(columns).union(compress(count(), found.get("numbered", ()))),
        [layout],
    )
    if not request.answers.skip_equipment:
        return reading
    restored = request.corrections.restored
    return _without(reading, {at for at in classes.equipment if reading.key(at) not in restored})


def _vehicles(found: Values) -> list[Vehicle]:
    """The last fields are mostly blank throughout, and are then left to their defaults."""
    blanks = asdict(Vehicle(""))
    names = list(blanks)
    while len(names) > 1 and (last := found.get(names[-1], [])).count(blanks[names[-1]]) == len(
        last
    ):
        names.pop()
    return list(map(Vehicle, *(found.get(name, repeat(blanks[name])) for name in names)))


def _current(every: Columns, request: Request) -> tuple[Columns, Removals, list[Skipped]]:
    """The vehicles that stay, what their remarks say, and the rows that go."""
    layout, corrections = every.layout, request.corrections
    removals, table = Removals(every, request.as_of), layout.table
    gone = {} if request.answers.keep_removed else removals.removed
    gone = {
        at: why for at, why in gone.items() if (table, every.row(at)) not in corrections.restored
    }
    for place, number in enumerate(every.numbers) if corrections.dropped else ():
        if (table, number) in corrections.dropped:
            gone.setdefault(place, (DROPPED, "You left it out."))
    if not gone:
        return every, removals, []
    places = sorted(gone)
    marked = _identities(every.only(places))
    skipped = [
        Skipped(
            every.row(place),
            gone[place][1],
            layout.sheet.name,
            table,
            gone[place][0],
            None if gone[place][0] in (DROPPED, HIDDEN) else vehicle,
        )
        for place, vehicle in zip(places, marked, strict=True)
    ]
    staying = every.only([place for place in range(every.count) if place not in gone])
    return staying, Removals(staying, request.as_of), skipped


def _identities(columns: Columns) -> list[Vehicle]:
    """Enough to match each with a policy's. One that has no unit in the file has the id ""."""
    found, numbered = read_identities(columns, [False] * columns.count), without_units(columns)
    return [
        Vehicle("" if place in numbered else unit, model_year=year, vin=vin, make=make, model=model)
        for place, (unit, year, vin, make, model) in enumerate(
            zip(*(found[f] for f in ("id", "model_year", "vin", "make", "model")), strict=True)
        )
    ]


def _shifted(rows: Rows, columns: Columns) -> list[int]:
    """Spare separators alone prove nothing, but with a cell that makes no sense they do."""
    if not (rows.shifted or rows.overlong):
        return []
    shifted, overlong = (
        {rows.numbers[at] for at in some} for some in (rows.shifted, rows.overlong)
    )
    unreadable = columns.any_unreadable()
    return [
        place
        for place, number in enumerate(columns.numbers)
        if number in shifted or (number in overlong and place in unreadable)
    ]


def _report_passed_over(columns: Columns, removals: Removals, skipped: Sequence[Skipped]) -> None:
    layout = columns.layout
    for doubt in layout.doubts:
        columns.table_problem("", doubt)
    for place, field, message in removals.unclear:
        columns.problem(place, field, message, "These are not understood, and changed nothing.")
    for row in skipped:
        if row.cause == HIDDEN:
            columns.table_problem("", "It is hidden, and is left out. Is it insured?", row.row)
    filtered = layout.sheet.filtered_rows
    if hidden := sum(number - 1 in filtered for number in columns.numbers) if filtered else 0:
        columns.notes.append(f"A filter hides {counted(hidden, 'row')}, read all the same.")


def _guesses(columns: Columns) -> list[tuple[Guess, ...]]:
    """Vehicles with the same guesses share them."""
    by_row: dict[int, tuple[tuple[str, str], ...]] = {}
    for guess in columns.guesses:
        field = "class_code" if guess.field in _CLASSED_BY else guess.field
        by_row[guess.row] = (*by_row.get(guess.row, ()), (field, guess.message))
    shared: Mapping[object, tuple[Guess, ...]] = {
        pairs: tuple(Guess(*pair) for pair in dict.fromkeys(pairs))
        for pairs in set(by_row.values())
    }
    return [shared.get(by_row.get(number), ()) for number in columns.numbers]


def _without(reading: Reading, equipment: set[int]) -> Reading:
    layout, gone = reading.layout, {reading.rows[place] for place in equipment}
    where = layout.sheet.name, layout.table
    skipped = [Skipped(number, f"{NOT_AN_AUTO}.", *where, EQUIPMENT) for number in gone]
    places = [place for place in range(len(reading.rows)) if place not in equipment]
    return replace(
        reading,
        vehicles=[reading.vehicles[place] for place in places],
        rows=[reading.rows[place] for place in places],
        skipped=sorted([*reading.skipped, *skipped], key=_ROW),
        problems=[remark for remark in reading.problems if remark.row not in gone],
        guesses=[remark for remark in reading.guesses if remark.row not in gone],
        origins=[layout] * len(places),
        reasons=[reading.reasons[place] for place in places],
        numbered=frozenset(at for at, place in enumerate(places) if place in reading.numbered),
    )
