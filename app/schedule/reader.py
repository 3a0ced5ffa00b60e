"""Reads a schedule's rows as vehicles. A bad cell is reported, and never passes for a blank one."""

import re
from collections.abc import Callable
from datetime import date
from functools import cache, partial
from itertools import repeat
from operator import attrgetter
from pathlib import Path

from app.editing.edits import manual_of
from app.schedule import cells
from app.schedule.cautions import report_cautions
from app.schedule.classes import Classes
from app.schedule.classify import NOT_AN_AUTO
from app.schedule.columns import Columns
from app.schedule.coverage_cells import COVERAGE_COLUMNS, UNKNOWN, entries, merged, unknown
from app.schedule.headings import LABELS
from app.schedule.identities import Values, fill_from_vins, read_identities
from app.schedule.layout import find_layout
from app.schedule.reading import Answers, Layout, Reading, Skipped
from app.schedule.rows import Rows
from app.sheets import column_name, read_sheets
from app.sheets.sheet import collector_paused
from app.system.errors import FileError
from app.words import typed, values
from app.words.values import MOST_CHARACTERS, YEARS, shown
from engine.classes.class_catalog import whole_catalog
from engine.lines.choices import choices
from engine.lines.choices import territory_of_zip as territory_in_table
from engine.lines.notices import named_few
from engine.manuals.manual import Manual
from engine.manuals.table import ZIP_TABLE
from engine.plans.vehicle_class import VehicleType
from engine.progress import Progress, stretch, unwatched
from engine.quotes.quote import Coverages, Quote, Vehicle

TerritoryOfZip = Callable[[str], str | None]

ZONES = ("garaging_zone", "terminal_zone")
FLAGS = ("mechanical_lift", "with_light_truck", "interstate", "workers_comp", "employee_operated")
_AS_TYPED = ("id", "class_code", "territory", "garaging_zip", "vin", "make", "model")
_IN_THOUSANDS = re.compile(r"thousands|[$(' ]000'?s?\b|\(\$?k\)", re.I)
_HELD = f"${UNKNOWN} holds its place, so that the line is referred until you enter it."
_NO_ANSWERS = Answers()


def manual_for(quote: Quote | None) -> Manual:
    return manual_of(quote or Quote(effective=date.today()))


def read_schedule(
    path: Path,
    quote: Quote | None = None,
    answers: Answers = _NO_ANSWERS,
    *,
    sheet: str | None = None,
    territory_of_zip: TerritoryOfZip | None = None,
    progress: Progress = unwatched,
) -> Reading:
    """`quote` is the one that the vehicles are for, whose manual and coverages they must fit."""
    with collector_paused():
        layout = find_layout(read_sheets(path, stretch(progress, 0, 40)), path, sheet)
        reading = read_layout(
            layout,
            quote,
            answers,
            territory_of_zip=territory_of_zip,
            progress=stretch(progress, 40, 100),
        )
    if not reading.vehicles:
        first = next((f" (row {row.row}: {row.reason})" for row in reading.skipped), "")
        raise FileError(path, f"lists no vehicles under its headings{first}")
    return reading


def read_layout(
    layout: Layout,
    quote: Quote | None = None,
    answers: Answers = _NO_ANSWERS,
    *,
    territory_of_zip: TerritoryOfZip | None = None,
    progress: Progress = unwatched,
) -> Reading:
    """A row with only a ZIP code asks `territory_of_zip`, by default the company's ZIP table."""
    manual = manual_for(quote)
    if territory_of_zip is None and ZIP_TABLE in manual.sources:
        territory_of_zip = partial(territory_in_table, manual)
    progress(0, 100)
    rows = Rows(layout)
    progress(15, 100)
    columns = Columns(layout, rows)
    as_entered = columns.read("as_entered", cells.flag, False)
    found, classes = read_identities(columns, as_entered), Classes(columns, manual)
    vins = fill_from_vins(columns, found, classes.unclassed, as_entered, stretch(progress, 35, 50))
    classes.work_out(found, vins, answers, as_entered, stretch(progress, 50, 65))
    progress(65, 100)
    classes.report_unknown_codes()
    classes.report_other_industries()
    found |= {"class_code": classes.codes, "gvw": classes.pounds, "seats": classes.seats}
    found |= _amounts(columns) | _places(columns, manual if quote else None, territory_of_zip)
    found |= _terms(columns, quote.coverages if quote else None, as_entered)
    found |= {flag: columns.read(flag, cells.flag, False) for flag in FLAGS}
    if any(as_entered):
        _restore_as_entered(columns, found, as_entered)
    # Spare separators alone prove nothing, but with a cell that makes no sense they do.
    shifted = sorted({*rows.shifted, *(columns.any_unreadable() & rows.overlong)})
    _withhold_classes(columns, found, manual, shifted)
    report_cautions(columns, found, manual if quote else None)
    notes = [*layout.notes, *rows.notes, *_report_missing(columns, found), *_unused(layout)]

    progress(85, 100)
    blank = Vehicle("")
    fields = (found.get(name, repeat(getattr(blank, name))) for name in Vehicle.__struct_fields__)
    vehicles, numbers, skipped = list(map(Vehicle, *fields)), rows.numbers, rows.skipped
    problems, guesses = columns.problems, columns.guesses
    if answers.skip_equipment and classes.equipment:
        gone = {numbers[place] for place in classes.equipment}
        skipped += [Skipped(number, f"{NOT_AN_AUTO}.") for number in gone]
        vehicles = [each for place, each in enumerate(vehicles) if place not in classes.equipment]
        numbers = [number for number in numbers if number not in gone]
        problems, guesses = ([r for r in some if r.row not in gone] for some in (problems, guesses))
    for remarks in (skipped, problems, guesses):
        remarks.sort(key=attrgetter("row"))
    questions = frozenset(classes.questions)
    return Reading(layout, vehicles, numbers, skipped, problems, guesses, notes, questions)


def _amounts(columns: Columns) -> Values:
    found: Values = {}
    for field, read in (("cost_new", cells.money), ("stated_amount", cells.stated_amount)):
        in_thousands = _IN_THOUSANDS.search(columns.heading(field))
        if not in_thousands and (digits := columns.plain_texts(field, "[1-9][0-9]{0,8}")):
            found[field] = list(map(int, digits))
        else:
            found[field] = columns.read(field, partial(read, scale=1000) if in_thousands else read)
    for place in columns.unreadable("stated_amount"):
        if cost := found["cost_new"][place]:
            found["cost_new"][place] = None
            message = f"Its cost new, ${cost:,}, is left off, or it would be rated on that instead."
            columns.problem(place, "stated_amount", message)
    return found


def _places(columns: Columns, manual: Manual | None, of_zip: TerritoryOfZip | None) -> Values:
    """Without a manual, only a territory that is not a number is known to be wrong."""
    offered = choices(manual).territories if manual else []
    territories = columns.read("territory", cells.territory)
    is_address = re.search("address|location", columns.heading("garaging_zip"), re.I)
    zips = columns.read("garaging_zip", cells.zip_code, outcome=None if is_address else "")
    if of_zip:
        look_up = cache(of_zip)
        for place, code in enumerate(zips):
            if territories[place] is None and code:
                territories[place] = look_up(code)
                if territories[place] is None:
                    message = f"ZIP code {code} has no territory, so it takes the policy's."
                    columns.problem(place, "territory", message)
            elif territories[place] is None and place in columns.unreadable("garaging_zip"):
                territories[place] = "unknown"
    wrong = {
        name
        for name in set(territories) - {None}
        if (name not in offered if offered else not name.isdigit())
    }
    for place, name in enumerate(territories) if wrong else ():
        if name in wrong:
            message = f"{manual.id if manual else 'The manual'} has no territory {shown(name)}."
            columns.problem(place, "territory", message)
    return {"territory": territories, "garaging_zip": zips}


def _terms(columns: Columns, policy: Coverages | None, as_entered: list[bool]) -> Values:
    found = {
        "judgments": columns.read("judgment", partial(entries, "judgment"), ()),
        "factors": columns.read("factors", partial(entries, "factors"), ()),
        "school_term_days": columns.read("school_term_days", typed.school_days),
        **{zone: columns.read(zone, values.optional_text) for zone in ZONES},
    }
    parts, fields = [], list(filter(columns.has, COVERAGE_COLUMNS))
    for field in fields:
        read, referring = COVERAGE_COLUMNS[field]
        parts.append(columns.read(field, read, outcome=_HELD))
        for place in columns.unreadable(field):
            parts[-1][place] = unknown(referring)
    if parts:
        rows = list(zip(as_entered, *parts, strict=True))
        whole = {row: merged(row[1:], None if row[0] else policy) for row in set(rows)}
        found["overrides"] = [whole[row][0] for row in rows]
        for place, row in enumerate(rows) if any(lacks for _, lacks in whole.values()) else ():
            if whole[row][1]:
                message = f"It wants a coverage that the policy has no terms for. {_HELD}"
                columns.problem(place, fields[0], message)
    return found


def _restore_as_entered(columns: Columns, found: Values, as_entered: list[bool]) -> None:
    """An exported row comes back to the letter, even where an import would tidy it."""
    years = columns.texts("model_year")
    for place in columns.unreadable("model_year"):  # a quote takes years that are far off
        if (
            as_entered[place]
            and re.fullmatch(r"\d{4}", years[place])
            and int(years[place]) in YEARS
        ):
            found["model_year"][place] = int(years[place])
    for field in filter(columns.has, (*_AS_TYPED, "cost_new", "stated_amount", "gvw", "seats")):
        for place, text in enumerate(columns.texts(field)):
            text = text if text.startswith("=") else cells.unwrapped(text)
            if not as_entered[place] or not text or len(text) > MOST_CHARACTERS:
                continue
            if field not in _AS_TYPED:
                if text.isdecimal() and len(text) < 3:
                    found[field][place] = int(text)
            elif not (text.isdigit() and (found[field][place] or "").lstrip("0") == text):
                found[field][place] = text  # but zeros that Excel has since dropped stay restored


def _withhold_classes(columns: Columns, found: Values, manual: Manual, shifted: list[int]) -> None:
    """Where nothing less would keep a vehicle from being rated on a cell that was not read."""
    codes, catalog = found["class_code"], whole_catalog(manual)
    doubts = dict.fromkeys(
        shifted, "The row has more cells than headings, so some may be misplaced"
    )
    for field in (*FLAGS, "judgment", "factors", "school_term_days"):
        for place in columns.unreadable(field):
            if (known := catalog.find(codes[place])) and {
                "mechanical_lift": known.type is VehicleType.PUBLIC,
                "with_light_truck": known.is_trailer and known.zone_rated,
                "judgment": True,
                "factors": True,
                "school_term_days": known.is_school_bus,
            }.get(field, manual.entry.no_fault):
                doubts[place] = f'The premium depends on "{LABELS[field]}"'
    for place, doubt in doubts.items():
        held = f" Its class, {codes[place]}, is left off so that it is referred."
        columns.problem(place, "class_code", f"{doubt}.{held if codes[place] else ''}")
        codes[place] = None


def _report_missing(columns: Columns, found: Values) -> list[str]:
    """A column that the file lacks is told of once, in the notes that this returns."""
    notes = []
    for field in ("model_year", "cost_new"):
        if None not in found[field]:
            continue
        name, reported = LABELS[field].lower(), columns.unreadable(field)
        places = [place for place, value in enumerate(found[field]) if value is None]
        if field == "cost_new":
            reported = reported | columns.unreadable("stated_amount")
            places = [place for place in places if found["stated_amount"][place] is None]
        if len(places) == columns.count and not columns.has(field):
            notes.append(f"No column gives the {name}, so the lines that need it are referred.")
            continue
        for place in places:
            if place not in reported:
                columns.problem(place, field, f"No {name}.")
    return notes


def _unused(layout: Layout) -> list[str]:
    unused = [
        f"{column_name(column)} ({heading[:40]})"
        for column, (heading, field) in enumerate(zip(layout.headings, layout.fields, strict=True))
        if heading and not field
    ]
    return [f"Columns not used: {named_few(unused, 20)}."] if unused else []
