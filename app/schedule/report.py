"""A schedule as read, in words and as JSON."""

from collections.abc import Iterator, Sequence

from app.exports.text_report import printable
from app.quote_files.quote_writer import vehicle_fields
from app.schedule.reading import Reading, Remark
from engine.lines.notices import counted, named_few, plural

_MOST_WARNINGS = 15
_FLAGS = {"use": "use", "radius": "radius", "borderline": "exact weight"}  # and what each gives


def summary(reading: Reading) -> str:
    guessed = len({guess.row for guess in reading.guesses})
    parts = [
        counted(len(reading.vehicles), "vehicle"),
        counted(len(reading.problems), "problem") if reading.problems else "no problems",
        f"{counted(guessed, 'row')} with a guess" if guessed else "",
        f"{counted(len(reading.skipped), 'row')} skipped" if reading.skipped else "",
    ]
    return ", ".join(filter(None, parts))


def remarks_json(reading: Reading) -> dict[str, object]:
    def entries(remarks: Sequence[Remark]) -> list[dict[str, object]]:
        letters = {field: reading.layout.column_of(field) for field in reading.layout.fields}
        return [
            {"row": r.row, "field": r.field, "message": r.message, "column": letters.get(r.field)}
            for r in remarks
        ]

    return {
        "skipped": [{"row": row.row, "reason": row.reason} for row in reading.skipped],
        "problems": entries(reading.problems),
        "guesses": entries(reading.guesses),
        "notes": list(reading.notes),
    }


def reading_json(reading: Reading) -> dict[str, object]:
    layout, listed = reading.layout, zip(reading.vehicles, reading.rows, strict=True)
    return {
        "vehicles": [vehicle_fields(vehicle) | {"row": row} for vehicle, row in listed],
        **remarks_json(reading),
        "sheet": layout.sheet.name,
        "header_row": layout.header_row or None,
        "columns": [
            {"heading": heading, "field": field or None}
            for heading, field in zip(layout.headings, layout.fields, strict=True)
        ],
    }


def _grouped(reading: Reading, remarks: Sequence[Remark]) -> Iterator[str]:
    """One line for all the rows that share a remark."""
    rows: dict[tuple[str, str], list[int]] = {}
    for remark in remarks:
        rows.setdefault((remark.field, remark.message), []).append(remark.row)
    for (field, message), numbers in rows.items():
        column = reading.layout.column_of(field)
        named = named_few(list(map(str, numbers)), 8)
        yield f"{plural('Row', len(numbers))} {named}{column and f', column {column}'}: {message}"


def _sections(reading: Reading) -> dict[str, list[str]]:
    skipped = [Remark(row.row, "skipped", row.reason) for row in reading.skipped]
    notes = list(reading.notes)
    lacking = " ".join({p.message for p in reading.problems if p.message.startswith("No class")})
    flags = [
        f"--{name}"
        for name, word in _FLAGS.items()
        if name in reading.questions and word in lacking
    ]
    if flags:
        notes.append(f"For the rows that do not say, answer with {', '.join(flags)}.")
    return {
        "Skipped": list(_grouped(reading, skipped)),
        "Problems": list(_grouped(reading, reading.problems)),
        "Guesses": list(_grouped(reading, reading.guesses)),
        "Notes": notes,
    }


def reading_text(reading: Reading) -> str:
    table = [("Row", "Unit", "Class", "Territory", "Cost new", "Stated", "Vehicle")]
    for row, each in zip(reading.rows, reading.vehicles, strict=True):
        amounts = (f"{n:,.0f}" if n else "" for n in (each.cost_new, each.stated_amount))
        own = (f"{k.replace('_', ' ')} {'none' if v is None else v}" for k, v in each.overrides)
        about = ", ".join(filter(None, (each.description, each.vin, *own)))
        cost, stated = amounts
        names = each.id, each.class_code or "none", each.territory or ""
        table.append((str(row), names[0], names[1], names[2], cost, stated, about))
    widths = [min(max(len(row[at]) for row in table), 24) for at in range(6)]
    line = "  ".join(f"{{:{side}{width}}}" for side, width in zip("><<<>>", widths, strict=True))
    lines = [f"{summary(reading)}.", "", *(f"{line.format(*row)}  {row[-1]}" for row in table)]
    for title, entries in _sections(reading).items():
        lines += ["", title, *(f"  {entry}" for entry in entries)] if entries else []
    return "".join(f"{printable(text).rstrip()}\n" for text in lines)


def warnings(reading: Reading, name: str) -> list[str]:
    """What must be said beside a total, in short. Nothing for a clean file."""
    lines = []
    for title, entries in _sections(reading).items():
        lines += [f"{title}: {entry}" for entry in entries[:_MOST_WARNINGS]]
        if len(entries) > _MOST_WARNINGS:
            lines.append(f"{title}: there are more, which `fleetrate import` lists.")
    return [f"{name}: {summary(reading)}.", *lines] if lines else []
