"""Finds the sheet, the header row and what each column holds."""

import re
from collections.abc import Sequence
from hashlib import sha256
from itertools import islice, zip_longest
from pathlib import Path

from msgspec.structs import replace

from app.schedule.contents import fields_by_content, marked_columns, tells_of_vehicles
from app.schedule.evidence import heading_meaning
from app.schedule.fact_columns import with_fact_fields
from app.schedule.headings import LABELS, NEAR, heading_words, is_loss_run, is_schedule, matched
from app.schedule.reading import Layout
from app.schedule.tables import current_sheets, is_aside, passed_over, side_by_side
from app.sheets import Sheet, column_name
from app.system.errors import FileError
from app.system.settings import load_settings, update_settings
from engine.quotes.facts import FACT

_ROWS_SEARCHED = 60
_ROWS_SAMPLED = 200
_MOST_COLUMNS = 256
_MOST_REMEMBERED = 100
_LOSS_RUN = "looks like a loss run, not a vehicle schedule: its rows are claims"
_NO_SCHEDULE = (
    "is not a vehicle schedule: no row has headings such as Year, Make, VIN, Class code or Cost new"
)

Remembered = dict[str, tuple[str, ...]]


def find_layout(sheets: Sequence[Sheet], source: Path | str, wanted: str | None = None) -> Layout:
    """Of the sheet named `wanted`, or else of the likeliest alone. An error names `source`."""
    layouts = find_layouts(sheets, source, () if wanted is None else (wanted,))
    current = [layout for layout in layouts if not layout.lists_removed]
    best = max(current, key=lambda each: sum(map(bool, each.fields)) ** 2 * _length(each))
    unread = [each for each in layouts if each is not best]
    notes = (
        *map(_not_read, unread),
        *(n for n in layouts[0].notes if n.startswith("Sheet ")),
        *best.notes,
    )
    doubts = (*best.doubts, *(_not_read(each) for each in unread if not each.lists_removed))
    names = (*layouts[0].unread_sheets, *(each.sheet.name for each in unread))
    return replace(best, notes=tuple(dict.fromkeys(notes)), doubts=doubts, unread_sheets=names)


def find_layouts(
    sheets: Sequence[Sheet], source: Path | str, wanted: Sequence[str] = ()
) -> list[Layout]:
    """Of the sheets named, or else of each that lists current or removed vehicles."""
    names = {sheet.name.casefold(): sheet.name for sheet in sheets}
    for name in wanted:
        if name.casefold() not in names:
            raise FileError(source, f'has no sheet "{name}"; it has {", ".join(names.values())}')
    chosen = {name.casefold() for name in wanted}
    every = [layout_of(sheet) for sheet in sheets if not chosen or sheet.name.casefold() in chosen]
    losses = [layout for layout in every if is_loss_run(layout.headings)]
    layouts = [each for each in every if not is_loss_run(each.headings) and _lists_vehicles(each)]
    if not layouts:
        raise FileError(source, _LOSS_RUN if losses else _NO_SCHEDULE)
    filled = [layout for layout in layouts if _length(layout)] or layouts[:1]
    read, passed = (filled, []) if wanted else current_sheets(filled)
    notes = [
        f'Sheet "{each.sheet.name}" looks like a loss run, and was not read.' for each in losses
    ]
    notes += [_not_read(each) for each in passed]
    doubts = [f"{_not_read(each)} It is hidden." for each in passed if each.sheet.hidden]
    listed = {id(layout) for layout in (*layouts, *losses)}
    for other in (layout for layout in every if id(layout) not in listed and _length(layout)):
        is_meant = wanted or heading_meaning(other.sheet.name) or len(set(other.fields)) > 3
        said = f'Sheet "{other.sheet.name}" has no headings of a schedule, and was not read.'
        (doubts if is_meant and not is_aside(other.sheet.name) else notes).append(said)
        doubts += other.sheet.cautions
    first, unread = read[0], tuple(each.sheet.name for each in passed)
    notes, doubts = [*notes, *first.notes], [*doubts, *first.doubts]
    return [
        replace(first, notes=tuple(notes), doubts=tuple(doubts), unread_sheets=unread),
        *read[1:],
    ]


def _not_read(layout: Layout) -> str:
    return f'Sheet "{layout.sheet.name}" seems to list vehicles too, and was not read.'


def _lists_vehicles(layout: Layout) -> bool:
    sheet = layout.sheet
    if is_schedule(layout.fields) and heading_meaning(sheet.name):
        return True
    return tells_of_vehicles(layout.fields, layout.headings, _sample(sheet, layout.header_row))


def _length(layout: Layout) -> int:
    return len(_sample(layout.sheet, layout.header_row))


def layout_of(
    sheet: Sheet, header_row: int | None = None, span: tuple[int, int] | None = None
) -> Layout:
    """Of the leftmost table at those headings, or of the one in the columns of `span`."""
    remembered = load_settings().schedule_layouts
    if header_row is None:
        header_row = _header_row(sheet, remembered)
    headings, sample = _headings(sheet, header_row), _sample(sheet, header_row)
    width = min(max([len(headings), *map(len, sample)]), _MOST_COLUMNS)
    headings += ("",) * (width - len(headings))
    if span is None and len(spans := side_by_side(headings)) > 1:
        first, *others = (layout_of(sheet, header_row, each) for each in spans)
        return replace(first, beside=tuple(others))
    if span:
        inside = range(*span)
        headings = tuple(text * (at in inside) for at, text in enumerate(headings))
        sample = [[text * (at in inside) for at, text in enumerate(row)] for row in sample]
    notes = []
    if sheet.guessed_encoding:
        notes.append(f"The encoding was guessed to be {sheet.guessed_encoding}: check the names.")
    if stored := remembered.get(_signature(headings)):
        fields = [
            field if field in LABELS or field.startswith(FACT) else ""
            for field in (*stored, *[""] * width)
        ][:width]
        notes.append("The columns are read as you last set them for these headings.")
        return Layout(sheet, header_row, headings, tuple(fields), tuple(notes), span)

    filled = {column for row in sample for column, text in enumerate(row) if text.strip()}
    shunned = (set(range(width)) - filled) | sheet.hidden_columns
    fields, unsure = [""] * width, set()
    for field, (rank, column) in matched(headings, True, shunned).items():
        fields[column] = "" if _is_of_a_plate(headings, column) else field
        if rank >= NEAR or heading_words(headings[column]) in ("value", "price", "ded"):
            unsure.add(column)
    before = with_fact_fields(fields, headings, unsure)
    fields = fields_by_content(before, headings, sample)
    marked = marked_columns(fields, sample)
    unheaded = (column for column in marked if not headings[column])
    spare = (field for field in ("notes", "more_notes") if field not in fields)
    for column, field in zip(unheaded, list(spare), strict=False):
        fields[column] = field
    for column, field in enumerate(fields):
        named = f' ("{headings[column]}")' if headings[column] else ""
        if field and (column in unsure or not before[column]):
            notes.append(f'Column {column_name(column)}{named} was taken for "{LABELS[field]}".')
        if field and column in sheet.hidden_columns:
            notes.append(f"Column {column_name(column)}{named} is hidden, and was read.")
    doubts = passed_over(headings, fields, filled - sheet.hidden_columns, marked)
    return Layout(sheet, header_row, headings, tuple(fields), tuple(notes), span, (), doubts)


def _is_of_a_plate(headings: Sequence[str], column: int) -> bool:
    """A bare "State" beside a plate's number is where the vehicle is registered."""
    before = heading_words(headings[column - 1]) if column else ""
    is_bare = heading_words(headings[column]) in ("state", "st")
    return is_bare and bool(re.search(r"\b(plate|lic|license|tag|dl|registration)\b", before))


def with_field(layout: Layout, column: int, field: str) -> Layout:
    """A field has one column, so any other that held it is no longer used."""
    fields = ["" if held == field else held for held in layout.fields]
    fields[column] = field
    notes = tuple(note for note in layout.notes if not note.startswith(("Column ", "The columns")))
    doubts = tuple(
        doubt for doubt in layout.doubts if not doubt.startswith(f"Column {column_name(column)} ")
    )
    return replace(layout, fields=tuple(fields), notes=notes, doubts=doubts)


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
