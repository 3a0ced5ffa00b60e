"""Reads a company's experience from the template, and checks that the review can use it."""

import re
from collections.abc import Callable, Collection, Iterable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

from app.company.checks import required_name
from app.company.table_labels import territory_label
from app.review import experience_forms as forms
from app.review.newer_data import NEWER
from app.review.reviewed_manual import manual_before
from app.review.sheet_cells import SheetCells
from app.review.sheet_rows import FormRows, columns_of, day, filed_grid, newer_grids
from app.review.study import Experience, Study
from app.review.triangle_file import triangle_in
from app.sheets import read_sheets
from app.system.errors import FileError
from app.words import values
from app.words.values import folded
from engine.lines.choices import choices
from engine.manuals.axis import unpadded
from engine.manuals.manual import Manual
from engine.review.assumptions import ReviewError, Value
from engine.review.edition import pages_of
from engine.review.inputs import WYOMING, TextGrid, frame_of, shipped_inputs
from engine.review.segment_review import ABSURD_REVISION, date_problem
from engine.review.segments import (
    CLASS_TITLES,
    COLLISION,
    EVERY_SEGMENT,
    LIABILITY,
    OTHER_THAN_COLLISION,
    Segment,
)

T = TypeVar("T")
_YEARS_USED, _FEWEST_POINTS = 5, 3
_COVERAGES = (LIABILITY, COLLISION, OTHER_THAN_COLLISION)  # each has a table of its name
_TITLES = CLASS_TITLES | forms.LABELS["coverage"]


class _Settings:
    """The sheet of dates and totals."""

    def __init__(self, cells: SheetCells) -> None:
        self.cells = cells
        (label, self._column), rows = columns_of(cells, forms.SETTINGS_HEADINGS)
        self._rows = {folded(cells.text(row, label)): row for row in rows}

    def has(self, title: str) -> bool:
        row = self._rows.get(folded(title))
        return row is not None and bool(self.cells.text(row, self._column))

    def read(self, title: str, reader: Callable[[str], T]) -> T:
        if folded(title) not in self._rows:
            raise FileError(self.cells.path, f"has no row for “{title}”", self.cells.name)
        return self.cells.read(self._rows[folded(title)], self._column, f"“{title}”", reader)

    def error(self, title: str, cause: str) -> FileError:
        return self.cells.error(self._rows[folded(title)], self._column, cause)

    def manual(self, chosen: str, effective: date) -> Manual | None:
        """One that is `chosen` takes the place of the sheet's, within a state."""
        manual = manual_before(chosen, effective) if chosen else None
        if not self.has(forms.MANUAL):
            return manual
        own = self.read(forms.MANUAL, lambda name: manual_before(name, effective))
        if manual and manual.entry.state != own.entry.state:
            cause = f"this experience is for {own.entry.state}, and {manual.id} is not"
            raise self.error(forms.MANUAL, cause)
        return manual or own

    def is_no_fault(self, manual: Manual | None) -> bool:
        if self.has(forms.NO_FAULT):
            return self.read(forms.NO_FAULT, values.one_of(("yes", "no"))) == "yes"
        return bool(manual and manual.entry.no_fault)

    def check_dates(self, days: dict[str, date], latest: int) -> None:
        if problem := date_problem(days["effective"], days["last_revision"], latest):
            name = "last_revision" if problem.startswith(ABSURD_REVISION) else "effective"
            raise self.error(forms.DATES[name], problem[0].lower() + problem[1:].rstrip("."))

    def totals(self, segments: Collection[Segment], has_claim_costs: bool) -> TextGrid:
        """Only those that the review uses are asked for."""
        totals = {row[0]: row[1] for row in filed_grid("totals")}
        for name, title in forms.CLAIM_TOTALS.items():
            totals[name] = f"{self.read(title, self.cells.count):f}" if has_claim_costs else "0"
        for name in (f"{each.key}.total_limits" for each in segments if each.is_liability):
            totals[name] = f"{self.read(forms.VOLUMES[name], self.cells.above_zero):f}"
        return list(totals.items())


def _territory_reader(manual: Manual | None) -> Callable[[str], str]:
    """A territory has one spelling: the manual's, or else the sheet's first."""
    known = choices(manual).territories if manual else []
    spellings = {unpadded(folded(name)): name for name in known}

    def read(text: str) -> str:
        name = required_name(territory_label(text, known))
        return spellings.setdefault(unpadded(folded(name)), name)

    return read


def _require(found: FormRows, wanted: Iterable[tuple[str, str]]) -> None:
    have = {tuple(row[:2]) for row in found.rows.values()}
    for group, label in wanted:
        if (group, label) not in have:
            raise found.lack(f"has no row for {_TITLES[group]}, {label}")


def _keep_only(found: FormRows, groups: Collection[str]) -> list[str]:
    """Returns a remark on the rows that are passed over."""
    others = dict.fromkeys(_TITLES[own[0]] for own in found.rows.values() if own[0] not in groups)
    found.rows = {row: own for row, own in found.rows.items() if own[0] in groups}
    said = f"The sheet {found.form.sheet} has rows that are not used, as no accident years go with"
    return [f"{said} them: {'; '.join(others)}."] if others else []


def _check_years(found: FormRows, years: range, vehicles: Iterable[str]) -> None:
    is_wind = found.form.table == "wind"
    for row, own in found.rows.items():
        if is_wind and Decimal(own[2]) >= Decimal(own[3]):
            cause = "the wind and water losses must be less than the total, which includes them"
            raise found.error(row, 2, cause)
        if int(own[1]) > years[-1] or (int(own[1]) < years[0] and not is_wind):
            span = f"the five that are reviewed, {years[0]} to {years[-1]}"
            raise found.error(row, 1, f"the year {own[1]} is not among {span}")
    _require(found, ((vehicle, str(year)) for vehicle in vehicles for year in years))


def _check_territories(found: FormRows, segments: Collection[Segment]) -> None:
    rows, by_key = found.rows, {each.key: each for each in segments}
    if lacking := [key for key in by_key if all(own[0] != key for own in rows.values())]:
        raise found.lack(f"has no row for {_TITLES[lacking[0]]}")
    # A class has liability wherever it has physical damage.
    wanted = ((Segment(by_key[own[0]].vehicle, LIABILITY).key, own[1]) for own in rows.values())
    _require(found, (pair for pair in wanted if pair[0] in by_key))
    with_losses = {own[0] for own in rows.values() if Decimal(own[4])}
    for row, own in rows.items():
        if own[0] not in with_losses:
            cause = "the five-year loss cost is zero in every territory, so none has a relativity"
            raise found.error(row, 4, cause)


def _triangle(cells: SheetCells, table: str, latest: int) -> TextGrid:
    heading = filed_grid(table)[0]
    lines = ([cells.text(row, at) for at in cells.filled(row)] for row in cells.rows)
    if sum(any(re.search(r"\d", text) for text in line[1:]) for line in lines) < 2:
        return [heading]  # it has no more than its ages
    found = triangle_in(cells)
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


def _checked(found: dict[str, FormRows]) -> tuple[list[Segment], int, list[str]]:
    """The coverages that have experience, the latest accident year, and any remarks."""
    have = {Segment(own[0], name) for name in _COVERAGES for own in found[name].rows.values()}
    if not have:
        raise found[LIABILITY].lack("has no rows under its headings, nor has any other coverage")
    segments = [each for each in EVERY_SEGMENT if each in have]
    first = next(found[name].rows for name in _COVERAGES if found[name].rows)
    latest = max(int(own[1]) for own in first.values())
    vehicles = {name: [s.vehicle for s in segments if s.coverage == name] for name in _COVERAGES}
    vehicles["wind"] = vehicles[OTHER_THAN_COLLISION]
    remarks = _keep_only(found["wind"], vehicles["wind"])
    remarks += _keep_only(found["territories"], [each.key for each in segments])
    for name, own in vehicles.items():
        _check_years(found[name], range(latest + 1 - _YEARS_USED, latest + 1), own)
    _check_territories(found["territories"], segments)
    if 0 < len(found["claim-costs-state"].rows) < _FEWEST_POINTS:
        raise found["claim-costs-state"].lack(f"needs at least {_FEWEST_POINTS} rows")
    return segments, latest, remarks


def _is_filed(table: str, grid: TextGrid) -> bool:
    """Whether each of its rows is one of the filing's."""
    ours, filed = (set(frame_of(g).itertuples(name=None)) for g in (grid, filed_grid(table)))
    return bool(ours) and ours <= filed


def read_experience(path: Path, manual_id: str = "") -> Experience:
    """`manual_id` takes the place of the manual that the file names."""
    sheets = {folded(sheet.name): sheet for sheet in read_sheets(path)}

    def cells_of(name: str) -> SheetCells:
        if folded(name) not in sheets:
            raise FileError(path, f"has no sheet “{name}”; start from the experience template")
        if cautions := sheets[folded(name)].cautions:
            raise FileError(path, f"cannot be read for certain. {cautions[0]}", f"sheet “{name}”")
        return SheetCells(path, sheets[folded(name)])

    settings = _Settings(cells_of(forms.SETTINGS_SHEET))
    days = {name: settings.read(title, day) for name, title in forms.DATES.items()}
    manual = settings.manual(manual_id, days["effective"])
    readers = {"territory": _territory_reader(manual)}
    found = {form.table: FormRows(cells_of(form.sheet), form, readers) for form in forms.FORMS}
    segments, latest, remarks = _checked(found)
    settings.check_dates(days, latest)
    grids: dict[str, TextGrid] = {
        table: [filed_grid(table)[0], *sorted(own.rows.values())] for table, own in found.items()
    }
    developed = {f"state-{each.model.vehicle}_{part}" for each in segments for part in each.parts}
    for name, table in forms.TRIANGLES.items():
        is_used = table in developed
        grids[table] = (
            _triangle(cells_of(name), table, latest) if is_used else filed_grid(table)[:1]
        )
    grids["totals"] = settings.totals(segments, bool(found["claim-costs-state"].rows))
    for newer in (each for each in NEWER if folded(each.form.sheet) in sheets):
        grids.update(newer_grids(cells_of(newer.form.sheet), newer))

    tables = {form.sheet: form.table for form in forms.FORMS} | forms.TRIANGLES
    tables[forms.SETTINGS_SHEET] = "totals"
    unchanged = [sheet for sheet, table in tables.items() if _is_filed(table, grids[table])]
    pages = pages_of(manual) if manual else None
    inputs = shipped_inputs(WYOMING).replaced(grids, pages, settings.is_no_fault(manual))
    dates: dict[str, Value] = dict(days)
    return Experience(path.name, inputs, dates, unchanged, manual, tuple(remarks))


def with_experience(study: Study, path: Path, manual_id: str = "") -> Study:
    experience = read_experience(path, manual_id)
    try:
        return study.on_experience(experience)
    except ReviewError as error:
        raise FileError(path, str(error)) from error
