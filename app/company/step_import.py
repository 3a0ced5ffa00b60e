"""Reads an own step from a file or a grid, checks it whole, and names each cell at fault."""

import re
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path

from msgspec.structs import replace

from app.company.table_cells import has_decimal_commas, read_cell, without_point
from app.company.table_faults import TableFaultsError, check_sure
from app.exports.premium_csv import as_text, csv_bytes
from app.sheets import Sheet, column_name, read_sheets
from app.system.errors import FileError
from app.words.fact_values import LONGEST
from app.words.values import BadValueError, shown
from app.words.wording import SHORT_NAMES
from engine.extras.catalog import EXTRAS
from engine.lines.own_steps import AGE, BUILT_IN_KEYS, CLASS_KEYS, FLAG_KEYS, FLEET_SIZE, key_words
from engine.manuals.company import PHYSICAL_DAMAGE
from engine.manuals.own_plan import OWN, CompanyCoverage, OwnStep
from engine.manuals.step_labels import ALL_OTHER, Span, is_all_other, meaning
from engine.manuals.table import LOST, MARKS, Row, Table, TableLayout
from engine.quotes.coverage import Coverage
from engine.quotes.facts import fact_name
from engine.quotes.quote import folded

MOST_ROWS = 100_000
_FACTORS = Table(TableLayout("step", "Factors", "", (), ()), (), ())
_KEYS = {"vehicle_age": AGE, "weight": "gvw", "class": "class_code", "zip_code": "garaging_zip"}
_CLASS_HEADINGS = {
    **dict.fromkeys(("radius", "radius_class", "radius_of_operation"), "class_radius"),
    **dict.fromkeys(("use", "business_use", "vehicle_use"), "class_use"),
}
_BOTH_DAMAGES = "physical_damage"
_TRADE_NAMES = {
    **dict.fromkeys(("comp", "comprehensive", "otc"), Coverage.OTHER_THAN_COLLISION.value),
    **dict.fromkeys(("physical_damage", "auto_physical_damage", "apd"), _BOTH_DAMAGES),
    "coll": Coverage.COLLISION.value,
    "liab": Coverage.LIABILITY.value,
    "med_pay": Coverage.MEDICAL_PAYMENTS.value,
    "um": Coverage.UNINSURED_MOTORISTS.value,
    "pip": Coverage.PERSONAL_INJURY_PROTECTION.value,
}
_COUNTED = (AGE, FLEET_SIZE, "model_year", "cost_new", "stated_amount", "gvw", "seats")
_NO_HEADINGS = (
    "has no row of headings with a fact and then coverages, such as: naics, liability, collision"
)
_REMARKS = re.compile("(remark|note|comment|description)s?")

Line = tuple[int, Sequence[str]]  # its number in the file, and its cells


def coverage_headings(own: Collection[CompanyCoverage]) -> dict[str, str]:
    """Each coverage that may head a column, by its headings in the spelling of `fact_name`."""
    names = _TRADE_NAMES | {each.name: each.line_kind for each in own}
    names |= {each.title: kind for kind, each in EXTRAS.items()} | {kind: kind for kind in EXTRAS}
    names |= {short: coverage.value for coverage, short in SHORT_NAMES.items()}
    names |= {coverage.value: coverage.value for coverage in Coverage}
    return {fact_name(name): kind for name, kind in names.items()}


def kinds_under(name: str, headings: dict[str, str]) -> list[str]:
    """The coverages that a heading stands for. Physical damage is two."""
    if name not in headings:
        return []
    return [*map(str, PHYSICAL_DAMAGE)] if headings[name] == _BOTH_DAMAGES else [headings[name]]


def read_step(path: Path, name: str, own: Collection[CompanyCoverage] = ()) -> OwnStep:
    """`own` are the company's coverages. The step is for all states and every date."""
    headings = coverage_headings(own)
    sheets = [sheet for sheet in read_sheets(path) if not sheet.hidden]
    found = {sheet.name: sheet for sheet in sheets if _table_in(sheet, headings)}
    named = [sheet for title, sheet in found.items() if fact_name(title) == fact_name(name)]
    if len(found) > 1 and not named:
        cause = f"has a table on each of the sheets {', '.join(map(shown, found))}"
        raise FileError(path, f"{cause}; keep one, or give one the step's name")
    if not found:
        raise FileError(path, _NO_HEADINGS)
    try:
        return sheet_step((named or [*found.values()])[0], name, own)
    except TableFaultsError as error:
        raise FileError(path, error.listed) from None


def sheet_step(sheet: Sheet, name: str, own: Collection[CompanyCoverage]) -> OwnStep:
    """Raises TableFaultsError, with every fault."""
    check_sure(sheet)
    if not (lines := _table_in(sheet, coverage_headings(own))):
        raise TableFaultsError([_NO_HEADINGS])
    return _step(name, lines, own)


def step_of_block(sheet: Sheet, own: Collection[CompanyCoverage], source: str) -> OwnStep | None:
    """None if it has no headings."""
    lines = _table_in(sheet, coverage_headings(own))
    return checked_step("", lines, own, source) if lines else None


def _grid(step: OwnStep) -> list[list[str]]:
    headings = [*step.keys, *(kind.removeprefix(OWN) for kind in step.coverages)]
    return [headings, *([*row.labels, *row.cells] for row in step.rows)]


def step_bytes(step: OwnStep) -> bytes:
    """As a CSV file that reads back the same."""
    return csv_bytes([[*map(as_text, row)] for row in _grid(step)])


def _table_in(sheet: Sheet, headings: Collection[str]) -> list[Line]:
    lines = [(at, row) for at, row in enumerate(sheet.rows, 1) if "".join(row).strip()]
    for start, (_, row) in enumerate(lines[:20]):
        if any(fact_name(text) in headings for text in [t for t in row if t.strip()][1:]):
            return list(lines[start:])
    return []


def checked_step(
    name: str,
    lines: Sequence[Line],
    own: Collection[CompanyCoverage],
    source: Path | str,
    keys: int = 1,
) -> OwnStep:
    """The first of `lines` has the headings, of which at least `keys` are known to name facts."""
    try:
        return _step(name, lines, own, keys)
    except TableFaultsError as error:
        raise FileError(source, error.listed) from None


def _step(
    name: str, lines: Sequence[Line], own: Collection[CompanyCoverage], keys: int = 1
) -> OwnStep:
    if len(lines) > MOST_ROWS:
        raise TableFaultsError([f"has more than the limit of {MOST_ROWS:,} rows"])
    if len(lines) < 2:
        raise TableFaultsError(["has headings but no rows"])
    check = _Check(lines, coverage_headings(own), keys)
    step = OwnStep(name, tuple(check.keys), tuple(check.coverages), tuple(check.rows))
    faults = check.faults or list(step.labels[0].faults())
    faults = faults or [fault for labels, _ in step.groups.values() for fault in labels.faults()]
    if faults:
        raise TableFaultsError(list(dict.fromkeys(faults)))
    return step


def rechecked(step: OwnStep) -> OwnStep:
    """One from a colleague's file, as if it had been imported here."""
    names = [kind.removeprefix(OWN) for kind in step.coverages if kind.startswith(OWN)]
    own = [CompanyCoverage(name, "flat", Decimal(0)) for name in names]
    read = checked_step(step.name, list(enumerate(_grid(step), 1)), own, step.name, len(step.keys))
    return replace(step, keys=read.keys, coverages=read.coverages, rows=read.rows)


class _Check:
    def __init__(self, lines: Sequence[Line], headings: dict[str, str], keys: int) -> None:
        self._known_keys = min(keys, 2)
        self.faults: list[str] = []
        self.keys: dict[str, int] = {}
        self.coverages: dict[str, int] = {}
        self.rows: list[Row] = []
        self._remarks: set[int] = set()
        self._seen: dict[tuple[object, ...], int] = {}
        self._find_columns(lines, headings)
        if not self.faults:
            places = self.coverages.values()
            texts = (_text(cells, place) for _, cells in lines[1:] for place in places)
            self._has_decimal_commas = has_decimal_commas(_FACTORS, texts)
            for number, cells in lines[1:]:
                self._read_row(number, cells)

    def _fault(self, number: int, place: int, what: str) -> None:
        self.faults.append(f"cell {column_name(place)}{number} {what}")

    def _find_columns(self, lines: Sequence[Line], headings: dict[str, str]) -> None:
        number, cells = lines[0]
        for place, text in enumerate(cells):
            name = fact_name(text)
            if not text.strip():
                continue
            key = _key(name, (_text(row, place) for _, row in lines[1:]))
            kinds = kinds_under(name, headings)
            if key in self.keys:
                self._fault(number, place, f"repeats the heading {shown(text)}")
            elif taken := [self.coverages[each] for each in kinds if each in self.coverages]:
                other = f"{column_name(taken[0])}{number}"
                self._fault(number, place, f"repeats the heading in {other}, as {shown(text)}")
            elif self.keys and kinds:
                self.coverages |= dict.fromkeys(kinds, place)
            elif self.keys and _REMARKS.fullmatch(name):
                self._remarks.add(place)
            elif name in [each.value for each in Coverage] or not 0 < len(name) <= LONGEST:
                self._fault(number, place, f"is {shown(text)}, but must name the fact")
            elif len(self.keys) < max(self._known_keys, 1) or self._is_second_key(
                key, [c for _, c in lines[1:]], place
            ):
                self.keys[key] = place
            else:
                near = get_close_matches(name, headings, n=1)
                hint = f" (did you mean {shown(near[0])}?)" if near else ""
                self._fault(number, place, f"is {shown(text)}, which is not a coverage{hint}")
        if not self.coverages and not self.faults:
            self.faults.append(f"row {number} names no coverage")

    def _is_second_key(self, key: str, rows: Sequence[Sequence[str]], place: int) -> bool:
        """A misspelt coverage must not pass for a fact."""
        if self.coverages or len(self.keys) > 1:
            return False
        texts = [_text(cells, place) for cells in rows]
        are_factors = all(re.fullmatch(r"\d?[.,]\d+|1|n/a|refer", text, re.I) for text in texts)
        is_near = get_close_matches(key, [each.value for each in Coverage], 1, 0.8)
        return key in BUILT_IN_KEYS or not (are_factors or is_near)

    def _read_row(self, number: int, cells: Sequence[str]) -> None:
        labels, figures = [], []
        for key, place in self.keys.items():
            try:
                labels.append(_label(key, _text(cells, place)))
            except BadValueError as error:
                self._fault(number, place, str(error))
        for place in self.coverages.values():
            try:
                figures.append(self._factor(_text(cells, place)))
            except BadValueError as error:
                self._fault(number, place, str(error))
        taken = {*self.keys.values(), *self.coverages.values(), *self._remarks}
        for place, text in enumerate(cells):
            if place not in taken and text.strip():
                self._fault(number, place, f"is {shown(text)}, under no heading")
        if len(labels) == len(self.keys):
            first = self._seen.setdefault(tuple(map(meaning, labels)), number)
            if first != number:
                self.faults.append(f"row {number} repeats row {first}, {', '.join(labels)}")
        self.rows.append(Row(tuple(labels), tuple(figures)))

    def _factor(self, text: str) -> str:
        spelled = re.sub(r"^(\d*),(\d+)$", r"\1.\2", text) if self._has_decimal_commas else text
        cell = read_cell(_FACTORS, spelled)
        if cell == LOST or (cell not in MARKS and not Decimal(cell)):
            raise BadValueError(f"is {shown(text)}, but a factor must be above 0")
        return cell if cell in MARKS else f"{cell.partition('.')[0]}.{cell.partition('.')[2]:0<2}"


def _text(cells: Sequence[str], place: int) -> str:
    return " ".join(cells[place].split()) if place < len(cells) else ""


def _key(name: str, labels: Iterable[str]) -> str:
    """A radius or a use is the class's where the rows say so. Rows of miles are another fact."""
    if key := _CLASS_HEADINGS.get(name):
        return key if all(_class_word(key, label) for label in labels) else name
    return _KEYS.get(name, name)


def _class_word(key: str, label: str) -> str:
    words = {fact_name(word): word for word in (*CLASS_KEYS[key], ALL_OTHER)}
    name = "long_distance" if fact_name(label) == "long" else fact_name(label)
    return ALL_OTHER if is_all_other(label) else words.get(name, "")


def _label(key: str, text: str) -> str:
    label = without_point(text.removeprefix("'"))
    if not label:
        raise BadValueError(f"is empty, but needs its {key_words(key)}")
    if len(label) > LONGEST:
        raise BadValueError(f"is over {LONGEST} characters long")
    if re.fullmatch(
        r"\d{4}-\d\d-\d\d.*|\d\d?-(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)",
        folded(label).replace("_", "-"),
    ):
        raise BadValueError(
            f"is {shown(text)}: a spreadsheet made a date of it. Write it as 3 to 9"
        )
    if is_all_other(label):
        return ALL_OTHER
    if key in CLASS_KEYS and not (label := _class_word(key, label)):
        raise BadValueError(f"is {shown(text)}, but must be one of {', '.join(CLASS_KEYS[key])}")
    if key in _COUNTED and not isinstance(meaning(label), (Decimal, Span)):
        raise BadValueError(f"is {shown(text)}, which is not a number or a band such as 3 to 9")
    if key in FLAG_KEYS and meaning(label) not in ("yes", "no"):
        raise BadValueError(f"is {shown(text)}, but must be Yes or No")
    return label
