"""Writes a schedule that imports back unchanged, and a blank one for a broker to fill in."""

from collections.abc import Sequence
from decimal import Decimal

import msgspec

from app.exports.premium_csv import as_text, csv_bytes
from app.quote_files.quote_writer import vehicle_fields
from app.schedule.fact_columns import company_fact_fields, exported_heading
from app.schedule.headings import LABELS
from app.schedule.marks import MARKS
from app.schedule.reader import FLAGS, ZONES
from app.system.errors import InputError
from engine.progress import Progress, tracked, unwatched
from engine.quotes.facts import FACT
from engine.quotes.quote import Vehicle
from engine.quotes.scenario import COVERAGE_KEYS

_Cell = str | int | Decimal | None
_ALWAYS = (
    *("id", "model_year", "make", "model", "vin", "class_code", "cost_new", "stated_amount"),
    *("territory", "garaging_zip"),
)
_IF_USED = (
    "garaging_state",
    "manual",
    "gvw",
    "seats",
    "school_term_days",
    *ZONES,
    *FLAGS,
    *COVERAGE_KEYS,
    "judgment",
    "factors",
    "loss_payee",
    "estimated_from",
    "marks",
)
_ENCODER = msgspec.json.Encoder(decimal_format="number")
_TEMPLATE = {
    "id": "Your own number for the vehicle.",
    "model_year": "As 2024.",
    "make": "As Ford.",
    "model": "As F-150.",
    "vin": "All 17 characters. It gives the year, make, model and size where those are blank.",
    "class_code": "As 01183. Without it, give the next six columns as far as they apply.",
    "body": "As pickup, box truck, tractor, semitrailer, sedan, taxi or school bus.",
    "gvw": "Gross weight in pounds; for a tractor, gross combination weight.",
    "seats": "For buses, van pools and limousines.",
    "use": "Service, retail or commercial.",
    "radius": "Local (to 50 miles), intermediate (to 200), long distance, or the miles.",
    "industry": "A truck's two-digit secondary class code.",
    "cost_new": "Original cost new, in dollars.",
    "stated_amount": "Only for a vehicle that is insured for a stated amount.",
    "territory": "Only where it is not the policy's.",
    "garaging_zip": "Where the vehicle is kept.",
    "collision_deductible": 'Only where it is not the policy\'s. Or "No coverage".',
    "other_than_collision_deductible": 'As for collision. "Full" is no deductible.',
}
_MOST_CELL_CHARACTERS = 32_767
_TEXT_FIELDS = ("id", "vin", "class_code", "industry", "territory", "garaging_zip", "model")


def _cell(value: object) -> _Cell:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, (str, int, Decimal)):
        return value
    return "No coverage" if value is None else _ENCODER.encode(value).decode()


def _heading(field: str) -> str:
    return exported_heading(field) if field.startswith(FACT) else LABELS[field]


def _record(vehicle: Vehicle) -> dict[str, object]:
    record = vehicle_fields(vehicle) | dict(vehicle.overrides)
    record |= {FACT + name: value for name, value in vehicle.facts}
    marks = {field: record[field] for field in MARKS if field in record}
    return record | {"marks": marks} if marks else record


def schedule_bytes(vehicles: Sequence[Vehicle], kind: str, progress: Progress = unwatched) -> bytes:
    """`kind` is "xlsx" or "csv". The last column tells the import to fill in no blank."""
    records = list(map(_record, vehicles))
    used = {field for record in records for field in record}
    fields = [*_ALWAYS, *(field for field in _IF_USED if field in used)]
    fields += sorted(field for field in used if field.startswith(FACT))
    rows: list[list[_Cell]] = [
        [*(_cell(record[field]) if field in record else None for field in fields), "Yes"]
        for record in records
    ]
    return _written([*fields, "as_entered"], rows, kind, progress)


def template_bytes(kind: str) -> bytes:
    return _written([*_TEMPLATE, *company_fact_fields()], [], kind, unwatched)


def form_bytes(
    fields: Sequence[str], rows: Sequence[Sequence[tuple[_Cell, bool]]], progress: Progress
) -> bytes:
    """A workbook to fill in. Each cell has its value, and whether it is asked for."""
    asked = dict.fromkeys(f for row in rows for f, c in zip(fields, row, strict=True) if c[1])
    guide = [("Shaded cells", "Fill in those that apply, and leave the last column as it is.")]
    guide += [(LABELS[field], _TEMPLATE[field]) for field in asked]
    return _workbook(fields, rows, guide, progress)


def _written(fields: list[str], rows: list[list[_Cell]], kind: str, progress: Progress) -> bytes:
    if kind == "csv":
        lines: list[Sequence[_Cell]] = [[*map(_heading, fields)], *rows]
        return csv_bytes([[as_text(c) if isinstance(c, str) else c for c in row] for row in lines])
    guide = (
        []
        if rows
        else [(_heading(field), _TEMPLATE.get(field, _TEMPLATE["territory"])) for field in fields]
    )
    return _workbook(fields, [[(cell, False) for cell in row] for row in rows], guide, progress)


def _workbook(
    fields: Sequence[str],
    rows: Sequence[Sequence[tuple[_Cell, bool]]],
    guide: Sequence[tuple[str, str]],
    progress: Progress,
) -> bytes:
    from app.exports.book import Book, Sheet

    book = Book()
    widths = [21 if field == "vin" else max(len(_heading(field)) + 2, 12) for field in fields]
    sheet = Sheet(book, "Vehicles", widths)
    page = book.workbook.worksheets()[0]
    page.hide_gridlines(0)
    # Or Excel drops the zero of a code that is typed in.
    styles = ["text" * (field in _TEXT_FIELDS or field.startswith(FACT)) for field in fields]
    for column, style in enumerate(styles):
        page.set_column(column, column, widths[column], book.format(style))
    sheet.add_headings(*map(_heading, fields))
    for row in tracked(rows, progress):
        for field, (value, _) in zip(fields, row, strict=True):
            if isinstance(value, str) and len(value) > _MOST_CELL_CHARACTERS:
                raise InputError(
                    f"Unit {row[0][0]}: {LABELS[field]} is longer than the "
                    f"{_MOST_CELL_CHARACTERS:,} characters that Excel keeps in a cell. "
                    "Export the schedule as CSV."
                )
        cells = zip(row, styles, strict=True)
        sheet.add(*((value, style + " input" * is_asked) for (value, is_asked), style in cells))
    if guide:
        instructions = Sheet(book, "Instructions", (32, 84))
        instructions.add_headings("Column", "What to enter")
        for entry in guide:
            instructions.add(*entry)
    return book.finish()
