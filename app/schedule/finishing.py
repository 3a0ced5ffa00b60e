"""The last passes over a table's values: what is kept to the letter, withheld or missing."""

import re

from app.schedule import cells
from app.schedule.columns import Columns
from app.schedule.headings import LABELS
from app.schedule.identities import Values
from app.schedule.reading import Layout
from app.sheets import column_name
from app.words.values import MOST_CHARACTERS, YEARS
from engine.classes.class_catalog import whole_catalog
from engine.lines.notices import named_few
from engine.manuals.manual import Manual
from engine.plans.vehicle_class import VehicleType

FLAGS = ("mechanical_lift", "with_light_truck", "interstate", "workers_comp", "employee_operated")
_AS_TYPED = ("id", "class_code", "territory", "garaging_zip", "vin", "make", "model", "loss_payee")


def restore_as_entered(columns: Columns, found: Values, as_entered: list[bool]) -> None:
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


def withhold_classes(columns: Columns, found: Values, manual: Manual, shifted: list[int]) -> None:
    """Where nothing less would keep a vehicle from being rated on a cell that was not read."""
    codes, catalog = found["class_code"], whole_catalog(manual)
    doubts = dict.fromkeys(
        shifted, "The row has more cells than headings, so some may be misplaced"
    )
    for field in (*FLAGS, "judgment", "factors", "school_term_days", "garaging_state", "manual"):
        for place in columns.unreadable(field):
            if (known := catalog.find(codes[place])) and {
                "mechanical_lift": known.type is VehicleType.PUBLIC,
                "with_light_truck": known.is_trailer and known.zone_rated,
                "garaging_state": True,
                "manual": True,
                "judgment": True,
                "factors": True,
                "school_term_days": known.is_school_bus,
            }.get(field, manual.entry.no_fault or found["manual"][place]):
                doubts[place] = f'The premium depends on "{LABELS[field]}"'
    for place, doubt in doubts.items():
        held = f" Its class, {codes[place]}, is left off so that it is referred."
        columns.problem(place, "class_code", f"{doubt}.{held if codes[place] else ''}")
        codes[place] = None


def no_column_note(field: str) -> str:
    return f"No column gives the {LABELS[field].lower()}, so the lines that need it are referred."


def report_missing(columns: Columns, found: Values) -> list[str]:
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
            if places:
                notes.append(no_column_note(field))
            continue
        for place in places:
            if place not in reported:
                columns.problem(place, field, f"No {name}.")
    return notes


def unused_columns(layout: Layout) -> list[str]:
    unused = [
        f"{column_name(column)} ({heading[:40]})"
        for column, (heading, field) in enumerate(zip(layout.headings, layout.fields, strict=True))
        if heading and not field
    ]
    return [f"Columns not used: {named_few(unused, 20)}."] if unused else []
