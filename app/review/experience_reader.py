"""Reads a company's experience from the template, and checks that the review can use it."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from app.review import experience_template as template
from app.review.experience_template import Form, Heading
from app.review.sheet_cells import SheetCells
from app.review.study import Experience, Study
from app.review.triangle_file import triangle_in
from app.sheets import read_sheets
from app.system.errors import FileError
from app.words import typed, values
from app.words.values import BadValueError, folded, shown
from engine.review.assumptions import ReviewError, Value
from engine.review.inputs import LABELS, WYOMING, TextGrid, frame_of, shipped_inputs
from engine.review.segment_review import date_problem
from engine.review.segments import VEHICLES

_YEARS_USED, _FEWEST_POINTS = 5, 3
# A sheet's rows as the review's text, by their row numbers.
_Rows = dict[int, list[str]]


def _year(text: str) -> str:
    if not re.fullmatch(r"(19|20|21)\d\d", text, re.A):
        raise BadValueError(f"must be a year such as 2024, not {shown(text)}")
    return text


def _day(text: str) -> date:
    return typed.us_date(text) or date.min


def _reader(cells: SheetCells, heading: Heading) -> Callable[[str], str]:
    if heading.holds in template.LABELS:
        keys = {title: key for key, title in template.LABELS[heading.holds].items()}
        return lambda text: keys[values.one_of(keys)(text)]
    if heading.holds == "territory":
        return values.one_of(sorted({row[1] for row in _filed("territories")[1:]}))
    if heading.holds in ("year", "period"):
        return _year if heading.holds == "year" else lambda text: _day(text).isoformat()
    return lambda text: f"{getattr(cells, heading.holds)(text):f}"


def _filed(table: str) -> TextGrid:
    return shipped_inputs(WYOMING).grids[table]


def _columns(cells: SheetCells, titles: Sequence[str]) -> tuple[list[int], list[int]]:
    """Where each title is, in any order, and the rows under them."""
    for at, row in enumerate(cells.rows):
        found = {folded(cells.text(row, column)): column for column in cells.filled(row)}
        if sum(folded(title) in found for title in titles) >= 2:
            if lacking := [title for title in titles if folded(title) not in found]:
                place = f"{cells.name}, row {row + 1}"
                raise FileError(cells.path, f"the heading “{lacking[0]}” is missing", place)
            return [found[folded(title)] for title in titles], cells.rows[at + 1 :]
    raise FileError(cells.path, f"lacks its headings: {', '.join(titles)}", cells.name)


def _column(cells: SheetCells, form: Form, at: int) -> int:
    return _columns(cells, [heading.title for heading in form.headings])[0][at]


def _rows(cells: SheetCells, form: Form) -> _Rows:
    columns, numbers = _columns(cells, [heading.title for heading in form.headings])
    readers = [_reader(cells, heading) for heading in form.headings]
    labels = sum(heading.name in LABELS for heading in form.headings)
    rows: _Rows = {}
    seen: dict[object, int] = {}
    for row in numbers:
        rows[row] = own = [
            cells.read(row, column, f"“{heading.title}”", reader)
            for column, heading, reader in zip(columns, form.headings, readers, strict=True)
        ]
        key = own[0][:7] if form.headings[0].holds == "period" else tuple(own[:labels])
        if seen.setdefault(key, row) != row:
            raise cells.error(row, columns[labels - 1], f"this repeats row {seen[key] + 1}")
        if form.table == "wind" and Decimal(own[2]) >= Decimal(own[3]):
            cause = "the wind and water losses must be less than the total, which includes them"
            raise cells.error(row, columns[2], cause)
    return rows


def _require(cells: SheetCells, rows: _Rows, wanted: Iterable[tuple[str, str]]) -> None:
    have, titles = {tuple(row[:2]) for row in rows.values()}, VEHICLES | template.LABELS["coverage"]
    for group, label in wanted:
        if (group, label) not in have:
            raise FileError(cells.path, f"has no row for {titles[group]}, {label}", cells.name)


def _check_rows(cells: SheetCells, form: Form, rows: _Rows, years: range) -> None:
    if form.table == "territories":
        _require(cells, rows, ((row[0], row[1]) for row in _filed(form.table)[1:]))
        with_losses = {own[0] for own in rows.values() if Decimal(own[4])}
        for row, own in rows.items():
            if own[0] not in with_losses:
                cause = (
                    "the five-year loss cost is zero in every territory, so none has a relativity"
                )
                raise cells.error(row, _column(cells, form, 4), cause)
    elif form.headings[0].holds == "period":
        if len(rows) < _FEWEST_POINTS:
            raise FileError(cells.path, f"needs at least {_FEWEST_POINTS} rows", cells.name)
    else:
        for row, own in rows.items():
            if int(own[1]) > years[-1] or (int(own[1]) < years[0] and form.table != "wind"):
                span = f"the five that end with liability's latest, {years[0]} to {years[-1]}"
                raise cells.error(
                    row, _column(cells, form, 1), f"the year {own[1]} is not among {span}"
                )
        _require(cells, rows, ((vehicle, str(year)) for vehicle in VEHICLES for year in years))


def _triangle(cells: SheetCells, table: str, latest: int) -> TextGrid:
    found, heading = triangle_in(cells), _filed(table)[0]
    if list(map(str, found.ages)) != list(heading[1:]):
        raise cells.error(
            found.heading, found.left + 1, f"the ages must be {', '.join(heading[1:])}"
        )
    grid = [heading]
    for due, origin in enumerate(found.origins, start=latest + 1 - len(found.origins)):
        if origin.year != due:
            cause = f"the accident years must run without a gap to {latest}, so this must be {due}"
            raise cells.error(origin.row, found.left, cause)
        reach, have = min(latest + 1 - due, len(found.ages)), len(origin.amounts)
        if have != reach:
            cause = "this amount is missing" if have < reach else "this amount is not yet known"
            column = found.left + 1 + min(have, reach)
            raise cells.error(origin.row, column, f"the triangle is ragged: {cause}")
        amounts = [f"{amount:f}" for amount in origin.amounts]
        grid.append([str(due), *amounts, *[""] * (len(found.ages) - have)])
    return grid


def _settings(cells: SheetCells, latest: int) -> tuple[dict[str, Value], TextGrid]:
    (label, column), rows = _columns(cells, template.SETTINGS_HEADINGS)
    by_title = {folded(cells.text(row, label)): row for row in rows}

    def row_of(title: str) -> int:
        if folded(title) not in by_title:
            raise FileError(cells.path, f"has no row for “{title}”", cells.name)
        return by_title[folded(title)]

    days = {n: cells.read(row_of(t), column, f"“{t}”", _day) for n, t in template.DATES.items()}
    if problem := date_problem(days["effective"], days["last_revision"], latest):
        cause = problem[0].lower() + problem[1:].rstrip(".")
        raise cells.error(row_of(template.DATES["effective"]), column, cause)
    totals = {row[0]: row[1] for row in _filed("totals")}
    for titles, read in (
        (template.CLAIM_TOTALS, cells.count),
        (template.VOLUMES, cells.above_zero),
    ):
        for name, title in titles.items():
            totals[name] = f"{cells.read(row_of(title), column, f'“{title}”', read):f}"
    return dict(days), list(totals.items())


def _is_filed(table: str, grid: TextGrid) -> bool:
    return frame_of(grid).sort_index().equals(frame_of(_filed(table)).sort_index())


def read_experience(path: Path) -> Experience:
    sheets = {folded(sheet.name): sheet for sheet in read_sheets(path)}

    def cells_of(name: str) -> SheetCells:
        if folded(name) not in sheets:
            raise FileError(path, f"has no sheet “{name}”; start from the experience template")
        if cautions := sheets[folded(name)].cautions:
            raise FileError(path, f"cannot be read for certain. {cautions[0]}", f"sheet “{name}”")
        return SheetCells(path, sheets[folded(name)])

    grids: dict[str, TextGrid] = {}
    years = range(0)
    for form in template.FORMS:
        cells = cells_of(form.sheet)
        rows = _rows(cells, form)
        if not rows:
            raise FileError(path, "has no rows under its headings", cells.name)
        if not years:
            latest = max(int(row[1]) for row in rows.values())
            years = range(latest + 1 - _YEARS_USED, latest + 1)
        _check_rows(cells, form, rows, years)
        grids[form.table] = [_filed(form.table)[0], *sorted(rows.values())]
    for name, table in template.TRIANGLES.items():
        grids[table] = _triangle(cells_of(name), table, years[-1])
    dates, grids["totals"] = _settings(cells_of(template.SETTINGS_SHEET), years[-1])
    tables = {form.sheet: form.table for form in template.FORMS} | template.TRIANGLES
    tables[template.SETTINGS_SHEET] = "totals"
    unchanged = [sheet for sheet, table in tables.items() if _is_filed(table, grids[table])]
    return Experience(path.name, shipped_inputs(WYOMING).replaced(grids), dates, unchanged)


def with_experience(study: Study, path: Path) -> Study:
    experience = read_experience(path)
    try:
        return study.on_experience(experience)
    except ReviewError as error:
        raise FileError(path, str(error)) from error
