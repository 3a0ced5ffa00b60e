"""Finds the sheet, the header row and what each column holds."""

import re
from collections.abc import Sequence
from hashlib import sha256
from itertools import islice, zip_longest
from pathlib import Path

from msgspec.structs import replace

from app.schedule.contents import fields_by_content, tells_of_vehicles
from app.schedule.headings import LABELS, NEAR, heading_words, is_schedule, matched
from app.schedule.reading import Layout
from app.sheets import Sheet, column_name
from app.system.errors import FileError
from app.system.settings import load_settings, update_settings

_ROWS_SEARCHED = 60
_ROWS_SAMPLED = 200
_MOST_COLUMNS = 256
_MOST_REMEMBERED = 100
_ASIDE = re.compile(r"instruct|example|sample|delet|remov|sold|\bold\b|prior|driver", re.I)
_NO_SCHEDULE = (
    "is not a vehicle schedule: no row has headings such as Year, Make, VIN, Class code or Cost new"
)

Remembered = dict[str, tuple[str, ...]]


def find_layout(sheets: Sequence[Sheet], source: Path | str, wanted: str | None = None) -> Layout:
    """Of the sheet named `wanted`, or else of the likeliest. An error names `source`."""
    if wanted is not None:
        names = ", ".join(sheet.name for sheet in sheets)
        sheets = [sheet for sheet in sheets if sheet.name.casefold() == wanted.casefold()]
        if not sheets:
            raise FileError(source, f'has no sheet "{wanted}"; it has {names}')
    layouts = [
        found
        for found in map(layout_of, sheets)
        if tells_of_vehicles(found.fields, found.headings, _sample(found.sheet, found.header_row))
    ]
    if not layouts:
        raise FileError(source, _NO_SCHEDULE)
    best = max(layouts, key=_promise)
    others = tuple(
        f'Sheet "{other.sheet.name}" seems to list vehicles too, and was not read.'
        for other in layouts
        if other is not best and _sample(other.sheet, other.header_row)
    )
    return replace(best, notes=others + best.notes)


def _promise(layout: Layout) -> tuple[object, ...]:
    rows, sheet = len(_sample(layout.sheet, layout.header_row)), layout.sheet
    columns = sum(map(bool, layout.fields))
    return rows > 0, not sheet.hidden, not _ASIDE.search(sheet.name), columns * columns * rows


def layout_of(sheet: Sheet, header_row: int | None = None) -> Layout:
    remembered = load_settings().schedule_layouts
    if header_row is None:
        header_row = _header_row(sheet, remembered)
    headings, sample = _headings(sheet, header_row), _sample(sheet, header_row)
    width = min(max([len(headings), *map(len, sample)]), _MOST_COLUMNS)
    headings += ("",) * (width - len(headings))
    notes = []
    if sheet.guessed_encoding:
        notes.append(f"The encoding was guessed to be {sheet.guessed_encoding}: check the names.")
    if stored := remembered.get(_signature(headings)):
        fields = [field if field in LABELS else "" for field in (*stored, *[""] * width)][:width]
        notes.append("The columns are read as you last set them for these headings.")
        return Layout(sheet, header_row, headings, tuple(fields), tuple(notes))

    fields, unsure = [""] * width, set()
    for field, (rank, column) in matched(headings, misspelled=True).items():
        fields[column] = field
        if rank >= NEAR or heading_words(headings[column]) in ("value", "price", "ded"):
            unsure.add(column)
    fields = fields_by_content(before := fields, headings, sample)
    for column, field in enumerate(fields):
        if field and (column in unsure or not before[column]):
            named = f' ("{headings[column]}")' if headings[column] else ""
            notes.append(f'Column {column_name(column)}{named} was taken for "{LABELS[field]}".')
    return Layout(sheet, header_row, headings, tuple(fields), tuple(notes))


def with_field(layout: Layout, column: int, field: str) -> Layout:
    """A field has one column, so any other that held it is no longer used."""
    fields = ["" if held == field else held for held in layout.fields]
    fields[column] = field
    notes = tuple(note for note in layout.notes if not note.startswith(("Column ", "The columns")))
    return replace(layout, fields=tuple(fields), notes=notes)


def remember_layout(layout: Layout) -> None:
    if any(layout.headings):
        key, stored = _signature(layout.headings), load_settings().schedule_layouts
        others = [entry for entry in stored.items() if entry[0] != key][1 - _MOST_REMEMBERED :]
        update_settings(schedule_layouts=dict([*others, (key, layout.fields)]))


def _signature(headings: Sequence[str]) -> str:
    spelled = "|".join(map(heading_words, headings)).rstrip("|")
    return sha256(spelled.encode()).hexdigest()[:16]


def _sample(sheet: Sheet, header_row: int) -> list[list[str]]:
    filled = (row for row in islice(sheet.rows, header_row, None) if "".join(row).strip())
    return list(islice(filled, _ROWS_SAMPLED))


def _header_row(sheet: Sheet, remembered: Remembered) -> int:
    filled = (number for number, row in enumerate(sheet.rows, start=1) if any(row))
    numbers = list(islice(filled, _ROWS_SEARCHED))
    best, most = 0, 0
    for number in numbers:
        headings = _headings(sheet, number)
        if remembered and _signature(headings) in remembered:
            return number
        fields = list(matched(headings))
        # A later table's headings do not displace those of a first that has vehicles under it.
        is_second = most > 2 and number > best + 2 and any(map(_has_figure, sheet.rows[best]))
        if len(fields) > most and is_schedule(fields) and not is_second:
            best, most = number, len(fields)
    if best:
        return best
    # Headings that are all unknown, or none: the vehicles start at the first row with figures.
    widest = max((_filled(sheet.rows[number - 1]) for number in numbers), default=0)
    for number in numbers:
        if _filled(row := sheet.rows[number - 1]) * 2 > widest:
            return number - 1 if _has_figure(row) else number
    return 0


def _filled(row: Sequence[str]) -> int:
    return len(row) - row.count("")


def _has_figure(row: Sequence[str]) -> bool:
    return any(re.match(r"\W*\d[\d,.]*$|(19|20)\d\d |\w{13}\d{4}$", cell.strip()) for cell in row)


def _headings(sheet: Sheet, number: int) -> tuple[str, ...]:
    """A heading may start in the row above, as "Deductibles" stands over "Comp" and "Coll"."""
    if not 0 < number <= len(sheet.rows):
        return ()
    own = tuple(" ".join(cell.split()) for cell in sheet.rows[number - 1][:_MOST_COLUMNS])
    above = [" ".join(cell.split()) for cell in sheet.rows[number - 2][:_MOST_COLUMNS]]
    if number == 1 or _filled(above) < 2 or _has_figure(own) or _has_figure(above):
        return own
    for (row, first), (_, last) in sheet.merged:
        if row == number - 2 and first <= last < len(above):
            above[first : last + 1] = [above[first]] * (last + 1 - first)
    joined = tuple(_joined(*pair) for pair in zip_longest(above, own, fillvalue=""))
    adds_to_above = matched(joined).keys() - matched(above).keys() or len(matched(own)) > 1
    gains = len(matched(joined)) > len(matched(own)) or any("prem" in h.lower() for h in joined)
    return joined if gains and adds_to_above else own


def _joined(upper: str, lower: str) -> str:
    both = f"{upper} {lower}".strip()
    found = [rank for rank, _ in matched([both]).values()]
    if "prem" in upper.lower() or (found and (found[0] < NEAR or not matched([lower]))):
        return both
    return lower or upper
