"""A schedule as read, in words and as JSON."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from msgspec import Struct, to_builtins
from msgspec.structs import replace

from app.exports.text_report import printable
from app.quote_files.quote_writer import vehicle_fields
from app.schedule.applying import terms_in_words
from app.schedule.reading import HIDDEN, REMOVED, REPEATED, STRUCK, Reading, Remark, RowKey, Skipped
from engine.lines.notices import counted, named_few, plural

REPEATS = "It is in another table too."
_MOST_WARNINGS = 15
_MOST_SPELLED_OUT = 5
_FLAGS = {"use": "use", "radius": "radius", "borderline": "exact weight"}  # and what each gives


def summary(reading: Reading) -> str:
    guessed = len({(guess.table, guess.row) for guess in reading.guesses})
    parts = [
        counted(len(reading.vehicles), "vehicle"),
        counted(len(reading.problems), "problem") if reading.problems else "",
        "no problems" if reading.is_clean else "",
        f"{counted(guessed, 'row')} with a guess" if guessed else "",
        f"{counted(len(reading.skipped), 'row')} skipped" if reading.skipped else "",
    ]
    return ", ".join(filter(None, parts))


class Group(Struct, frozen=True):
    """Remarks with one cause. One answer for them all is `Corrections.typing(group.rows, ...)`."""

    field: str
    cause: str
    remarks: Sequence[Remark]

    @property
    def rows(self) -> list[RowKey]:
        return [(remark.table, remark.row) for remark in self.remarks]

    @property
    def message(self) -> str:
        """The one that they share, or else their cause and the first of them."""
        first = self.remarks[0].message
        is_shared = all(remark.message == first for remark in self.remarks)
        return first if is_shared else f"{self.cause} The first: {first}"


def grouped(remarks: Sequence[Remark]) -> list[Group]:
    found: dict[tuple[str, str], list[Remark]] = {}
    for remark in remarks:
        found.setdefault((remark.field, remark.cause or remark.message), []).append(remark)
    return [Group(field, cause, members) for (field, cause), members in found.items()]


class Remarked(Protocol):
    """The reading of a schedule, or of a loss run."""

    @property
    def skipped(self) -> Sequence[Skipped]: ...
    @property
    def problems(self) -> Sequence[Remark]: ...
    @property
    def guesses(self) -> Sequence[Remark]: ...
    @property
    def notes(self) -> Sequence[str]: ...


def remarks_json(reading: Remarked) -> dict[str, object]:
    def entries(remarks: Sequence[Remark]) -> list[dict[str, object]]:
        return [
            {"row": r.row, "field": r.field, "message": r.message, "column": r.column or None}
            | {"sheet": r.sheet}
            for r in remarks
        ]

    return {
        "skipped": [{"row": s.row, "reason": s.reason, "sheet": s.sheet} for s in reading.skipped],
        "problems": entries(reading.problems),
        "guesses": entries(reading.guesses),
        "notes": list(reading.notes),
    }


def reading_json(reading: Reading) -> dict[str, object]:
    """Less its row and its sheet, a vehicle is as in a quote file."""
    layout, listed = reading.layout, enumerate(zip(reading.vehicles, reading.rows, strict=True))
    return {
        "vehicles": [
            vehicle_fields(vehicle) | {"row": row, "sheet": reading.origin(place).sheet.name}
            for place, (vehicle, row) in listed
        ],
        "reasons": list(reading.reasons),
        **remarks_json(reading),
        **({"forms": _forms_json(reading)} if reading.application else {}),
        "sheet": layout.sheet.name,
        "header_row": layout.header_row or None,
        "columns": [
            {"heading": heading, "field": field or None}
            for heading, field in zip(layout.headings, layout.fields, strict=True)
        ],
    }


def _forms_json(reading: Reading) -> dict[str, object]:
    """Their questions are among the problems."""
    said = to_builtins(reading.application)
    return {name: value for name, value in said.items() if value and name != "questions"}


def _terms(reading: Reading) -> str:
    return terms_in_words(reading.application) if reading.application else ""


def _has_several_tables(reading: Reading) -> bool:
    return len({layout.table for layout in reading.layouts}) > 1


def _grouped(reading: Reading, remarks: Sequence[Remark]) -> Iterator[str]:
    return remark_lines(remarks, _has_several_tables(reading))


def remark_lines(remarks: Sequence[Remark], names_tables: bool) -> Iterator[str]:
    """One line for all the rows that share a cause. A few that differ are each spelled out."""
    for group in grouped(remarks):
        is_few = len({remark.message for remark in group.remarks}) <= _MOST_SPELLED_OUT
        for part in grouped([replace(r, cause="") for r in group.remarks]) if is_few else [group]:
            where = _where(part, names_tables)
            yield f"{where}: {part.message}" if where else part.message


def _where(group: Group, names_tables: bool) -> str:
    rows: dict[tuple[str, str], list[str]] = {}
    for remark in group.remarks:
        if remark.row:
            rows.setdefault((remark.table, remark.column), []).append(str(remark.row))
    return "; ".join(
        f"{plural('Row', len(numbers))} {named_few(numbers, 8)}"
        + f" of {table}" * names_tables
        + f", column {column}" * bool(column)
        for (table, column), numbers in rows.items()
    )


def skipped_remarks(reading: Remarked) -> list[Remark]:
    return [
        Remark(s.row, "", s.reason, s.sheet, s.table, cause=REPEATS * (s.cause == REPEATED))
        for s in reading.skipped
    ]


def _sections(reading: Reading) -> dict[str, list[str]]:
    notes = list(reading.notes)
    lacking = " ".join({p.message for p in reading.problems if p.message.startswith("No class")})
    flags = [
        f"--{name}"
        for name, word in _FLAGS.items()
        if name in reading.questions and word in lacking
    ]
    if flags:
        notes.append(f"For the rows that do not say, answer with {', '.join(flags)}.")
    if any(row.cause in (REMOVED, STRUCK, HIDDEN) for row in reading.skipped):
        notes.append("To read hidden, struck and removed rows too, add --keep-removed.")
    return {
        "Skipped": list(_grouped(reading, skipped_remarks(reading))),
        "Problems": list(_grouped(reading, reading.problems)),
        "Guesses": list(_grouped(reading, reading.guesses)),
        "Notes": notes,
    }


def reading_text(reading: Reading, with_reasons: bool = False) -> str:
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
    headings, *listed = (f"{line.format(*row)}  {row[-1]}" for row in table)
    lines = [f"{summary(reading)}."]
    if terms := _terms(reading):
        lines += ["", "From the ACORD forms", *(f"  {term}" for term in terms.split(" · "))]
    lines += ["", headings] * bool(listed)
    names_tables, before = _has_several_tables(reading), ""
    for place, text in enumerate(listed):
        if names_tables and (name := reading.origin(place).table) != before:
            lines.append(f"{name}:")
            before = name
        lines.append(text)
        if with_reasons and reading.reasons[place]:
            lines.append(f"{'':{widths[0]}}  {reading.reasons[place]}")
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
    if terms := _terms(reading):
        lines.append(
            f"The forms' terms are not used; `fleetrate import --save` takes them: {terms}"
        )
    return [f"{name}: {summary(reading)}.", *lines] if lines else []
