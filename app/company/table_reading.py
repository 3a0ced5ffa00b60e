"""Reads a table as an insurer keeps it, and says what was taken for what."""

from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from msgspec import Struct

from app.company.merit_cells import check_bands
from app.company.table_cells import loose, unmarked
from app.company.table_check import checked_boxes
from app.company.table_faults import TableFaultsError, check_sure
from app.company.table_figures import Figures
from app.company.table_labels import (
    TERRITORY,
    ZIP_CODE,
    Limits,
    amount_label,
    heading_named,
    holds_limits,
    known_name,
    plain_name,
    territory_label,
)
from app.company.table_sheets import (
    Box,
    Boxes,
    Found,
    is_figure,
    repeated_down,
    table_named_in,
    tables_in,
)
from app.sheets import cells, column_name, read_sheets
from app.system.errors import FileError
from app.words.values import BadValueError, shown
from engine.manuals.axis import read_band
from engine.manuals.merit_tables import BAND_TABLES
from engine.manuals.table import ZIP_TABLE, Table
from engine.progress import Progress, unwatched

_MANY_TIMES = 100  # amounts that are this far from the table's are in another unit
_MONEY = ("Limit", "Added limit", "Deductible", "Cost new", "Stated amount", "Price", "Unpaid")


class Reading(Struct, frozen=True):
    table: Table
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


class Surroundings(Struct, frozen=True):
    """What a table is read against: the numbers of other tables, and the manual's territories."""

    table_ids: Collection[str] = ()
    territories: Sequence[str] = ()


class SeveralSheetsError(FileError):
    """The user must name one of `sheets`."""

    def __init__(self, path: Path, cause: str, sheets: Sequence[str]) -> None:
        super().__init__(path, cause)
        self.sheets = tuple(sheets)


def read_file(
    path: Path, model: Table, around: Surroundings, sheet: str = "", progress: Progress = unwatched
) -> Reading:
    """`sheet` names the one to read, whatever its title says."""
    sheets = read_sheets(path, progress)
    wanted = [s for s in sheets if (loose(s.name) == loose(sheet) if sheet else not s.hidden)]
    if sheet and not wanted:
        names = ", ".join(shown(each.name) for each in sheets[:20])
        raise FileError(path, f"has no sheet {shown(sheet)}; it has {names}")
    table_ids = {*around.table_ids, model.layout.id}
    fitting = [found for each in wanted for found in tables_in(each, model, table_ids)]
    if not fitting:
        raise FileError(path, not_the_table(model))
    found = _chosen(
        fitting, model, path, is_chosen=bool(sheet), is_text=sheets[0].name == path.stem
    )
    notes = [f"Sheet {shown(found.sheet.name)} is read."] if sheets[1:] else []
    misnamed = f"It is named for Table {found.named}, but is read as Table {model.layout.id}."
    warnings = () if found.named in (None, model.layout.id) else (misnamed,)
    try:
        reading = read_found(found, model, around.territories)
    except TableFaultsError as error:
        raise error.of_file(
            path, f"sheet {shown(found.sheet.name)}" if sheets[1:] else ""
        ) from None
    return Reading(reading.table, (*notes, *reading.notes), warnings)


def not_the_table(model: Table) -> str:
    headings = ", ".join([*model.layout.labels, *model.columns[:2]])
    return f"is not Table {model.layout.id}: no row has its headings ({headings}…)"


def _chosen(
    fitting: list[Found], model: Table, path: Path, is_chosen: bool, is_text: bool
) -> Found:
    """By its number, then its title, then its columns. `is_chosen` is by the user."""
    title = plain_name(model.layout.title)
    unnamed = [found for found in fitting if found.named is None]
    whole = [
        found
        for found in unnamed
        if {heading_named(box.text, model) for box in found.lines[0]} >= set(model.columns)
    ]
    best = (
        [found for found in fitting if found.named == model.layout.id]
        or [found for found in unnamed if any(title in plain_name(text) for text in found.titles)]
        or whole
        or unnamed
    )
    if len(best) == 1:
        return best[0]
    # A text file's name is a weaker sign than a title, as a file is often copied to make another.
    is_by_name = is_text and fitting[0].named == table_named_in(path.stem, [fitting[0].named or ""])
    if len(fitting) == 1 and (is_chosen or is_by_name):
        return fitting[0]
    sheets = list(dict.fromkeys(found.sheet.name for found in best or fitting))
    if len(sheets) == 1 < len(fitting):
        raise FileError(path, f"has several tables, and none is titled Table {model.layout.id}")
    listed = ", ".join(map(shown, sheets[:20]))
    cause = f"has several sheets that could be Table {model.layout.id}: {listed}"
    if not best:
        others = ", ".join(f"Table {found.named}" for found in fitting[:20])
        cause = f"is named for {others}, not Table {model.layout.id}, on sheet {listed}"
    raise SeveralSheetsError(path, cause, sheets)


def read_found(found: Found, model: Table, territories: Sequence[str]) -> Reading:
    """Raises TableFaultsError, with every fault."""
    check_sure(found.sheet)
    respelling = _Respelling(found, model, territories)
    table = checked_boxes(respelling.lines, model, respelling.faults)
    _check_amounts(table, model)
    if model.layout.id in BAND_TABLES.values():
        check_bands(table)
    return Reading(table, (*found.notes, *respelling.notes))


class _Respelling:
    """Each heading, label and figure as the template spells it."""

    def __init__(self, found: Found, model: Table, territories: Sequence[str]) -> None:
        self._model, self._sheet = model, found.sheet
        self.notes: list[str] = []
        self.faults: dict[Box, str] = {}
        self._territories = territories
        head, *body = found.lines
        names = [heading_named(box.text, model) for box in head]
        kept = [at for at in range(len(head)) if self._is_kept(head, names, body, at)]
        self._names = [names[at] for at in kept]
        self._headings = [head[at] for at in kept]
        self._body = [
            [line[at] if at < len(line) else Box("", line[0].row, at) for at in kept]
            + line[len(head) :]
            for line in body
        ]
        self._fill_outer_labels()
        self._respell()
        top = zip(self._headings, self._names, strict=True)
        self.lines = [[box._replace(text=name or box.text) for box, name in top], *self._body]

    def _is_kept(self, head: Boxes, names: list[str | None], body: list[Boxes], at: int) -> bool:
        """A column of figures that is not understood stays, for the check to refuse."""
        box, hidden = head[at], self._sheet.hidden_columns
        if names[at]:
            twins = (b for b, name in zip(head, names, strict=True) if name == names[at])
            is_kept = box.column not in hidden or all(twin.column in hidden for twin in twins)
        elif not box.text.strip() or plain_name(box.text).rstrip("s") in (
            "remark",
            "note",
            "comment",
        ):
            return True
        else:
            texts = (line[at].text for line in body if at < len(line))
            is_kept = self._model.layout.id != ZIP_TABLE and any(map(is_figure, texts))
        if not is_kept:
            self.notes.append(f"Column {column_name(box.column)}, {shown(box.text)}, is not used.")
        return is_kept

    def _fill_outer_labels(self) -> None:
        labels = self._model.layout.labels
        places = [at for at, name in enumerate(self._names) if name in labels][:-1]
        if places:
            sections = {
                line[0].row
                for line in self._body
                if [at for at, box in enumerate(line) if box.text.strip()] == places[:1]
            }
            repeated_down(self._body, places)
            self._body = [line for line in self._body if line[0].row not in sections]

    def _respell(self) -> None:
        model, struck = self._model, self._sheet.struck_cells
        places = [at for at, name in enumerate(self._names) if name]
        of_figures = [at for at in places if self._names[at] not in model.layout.labels]
        figures = Figures(model, [line[at].text for line in self._body for at in of_figures])
        for at in places:
            is_label = at not in of_figures or model.layout.id == ZIP_TABLE
            read = self._label_reader(at) if is_label else figures.spelled
            for line in self._body:
                box = line[at]
                try:
                    if (box.row - 1, box.column) in struck:
                        raise BadValueError("is struck through; take the line off, or retype it")
                    line[at] = box._replace(text=read(box.text) if box.text.strip() else "")
                except BadValueError as error:
                    self.faults[box] = str(error)
        self.notes += figures.notes.values()

    def _label_reader(self, at: int) -> Callable[[str], str]:
        model, name = self._model, self._names[at] or ""
        if name == ZIP_CODE:
            return lambda text: _zip_code(unmarked(text))
        labels = model.layout.labels
        own = (row.labels[labels.index(name)] for row in model.rows) if name in labels else ()
        known = tuple(dict.fromkeys(own))
        if name == TERRITORY:
            territories = (*self._territories, *known)
            return lambda text: territory_label(unmarked(text), territories)
        if holds_limits(model):
            limits = Limits(model, self._headings[at].text, [line[at].text for line in self._body])
            if limits.is_converted:
                unit = "thousands of dollars" if limits.in_thousands else "dollars"
                self.notes.append(f"The limits are read as {unit}.")
            return limits.label
        if model.layout.row_kind != "name" and name in model.layout.keys:
            return lambda text: known_name(text, known) or amount_label(text) or text
        return lambda text: known_name(text, known) or text


def _zip_code(text: str) -> str:
    try:
        return cells.zip_code(text) or text
    except BadValueError:  # the check names it
        return text


def _check_amounts(table: Table, model: Table) -> None:
    """Rows that would be well formed in another unit, and give the wrong figure."""
    heading = model.layout.keys[0]
    if heading == "Age" and table.row_axis.bands and table.row_axis.bands[0].low:
        raise TableFaultsError(["its ages must start with the current model year, which is age 0"])
    sides = (
        [("columns", table.columns, model.columns)] if model.layout.column_kind == "amount" else []
    )
    if heading.startswith(_MONEY) and not holds_limits(model):
        new, old = (tuple(key[0] for key in each.row_keys) for each in (table, model))
        sides.append(("rows", new, old))
    for side, new, old in sides:
        now, was = (max((b.low for b in map(read_band, x) if b), default=0) for x in (new, old))
        if now and was and not was / _MANY_TIMES < now < was * _MANY_TIMES:
            sizes = f"run to {now:,}, where the table's run to {was:,}"
            raise TableFaultsError([f"its {side} {sizes}; write the amounts in whole dollars"])
