"""Reads a table's figures and labels as a spreadsheet may have respelled them."""

import re
from collections.abc import Iterable
from decimal import Context, Decimal

from app.company.merit_cells import merit_figure
from app.sheets import UNCALCULATED
from app.sheets.cells import unwrapped
from app.words.values import BadValueError, shown
from engine.manuals.merit_tables import MERIT_TABLES
from engine.manuals.table import (
    MARKS,
    NOT_APPLICABLE,
    REFER_TO_COMPANY,
    ZIP_TABLE,
    Table,
    holds_loss_costs,
)

_MOST_LOSS_COST, _MOST_FACTOR = 1_000_000, 1_000
_MOST_PLACES = 10
_LEAST_SHARE = 60  # percent
_SPREADSHEET_DIGITS = Context(prec=14)  # past these, a binary fraction is noise
_FIGURE = re.compile(
    r"[+-]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d+|(?=\.\d))(?:\.\d*)?(?:[eE](?:-0?\d|\+00?))?", re.A
)
_MARKS = {mark.lower(): mark for mark in MARKS}
_MARKS |= dict.fromkeys(("na", "n.a.", "n.a", "not applicable"), NOT_APPLICABLE)
_MARKS |= dict.fromkeys(("refer to company", "refer to co.", "rtc"), REFER_TO_COMPANY)
_FOOTNOTE_MARK = re.compile(r"(?<=.)[ *†‡¹²³⁴]{1,4}$")
_DASH = re.compile("[−–—‐‑]")  # noqa: RUF001


def without_point(label: str) -> str:
    """A spreadsheet may write territory 111 as 111.0."""
    return re.sub(r"^([$\d,]+)\.0+$", r"\1", label.strip())


def loose(label: str) -> str:
    """One spelling for "$1,000" and "1000", and for "011" and "11"."""
    plain = re.sub(r"[$,'’]", "", " ".join(without_point(label).casefold().split()))  # noqa: RUF001
    plain = re.sub(r"(?<=[a-z])-(?=[a-z])", " ", plain)
    return re.sub(r"\b0+(?=\d)", "", re.sub(r"(?<=\d) ?[-–] ?(?=\d)", " to ", plain))


def with_commas(label: str) -> str:
    """A label of amounts as the tables print it."""
    spelled = re.sub(r"\d{1,12}", lambda number: f"{int(number[0]):,}", loose(label))
    return spelled[:1].upper() + spelled[1:]


def unmarked(text: str) -> str:
    """Without a footnote's mark, or what keeps a cell as text."""
    return _FOOTNOTE_MARK.sub("", " ".join(unwrapped(text).split()).removeprefix("'"))


def figure_parts(text: str) -> tuple[str, str, str]:
    """Its sign, its digits and its percent sign. Accountants put a minus in parentheses."""
    entry = _DASH.sub("-", unmarked(text)).replace("$", "").strip()
    percent = "%" if re.search(r"%\)?$", entry) else ""
    entry = re.sub(r" ?%(?=\)?$)", "", entry)
    if below := re.fullmatch(r"\( ?([\d.,]+) ?\)|([\d.,]+)-", entry):
        return "-", below[1] or below[2], percent
    is_signed = entry[:1] in ("+", "-") and entry.strip("-") != ""
    return (entry[0], entry[1:].strip(), percent) if is_signed else ("", entry, percent)


def is_adjustment(table: Table) -> bool:
    """Its figures are added to or taken from another factor."""
    is_named = re.search("deductible|secondary", table.layout.title, re.I)
    return bool(is_named) and not holds_loss_costs(table.layout.id)


def has_decimal_commas(table: Table, texts: Iterable[str]) -> bool:
    """ "1,250" could be either, but no factor is in the thousands."""
    given = [text.strip() for text in texts]
    commas = [text for text in given if re.fullmatch(r"[-+−]?\d*,\d+", text)]
    if not commas or any("." in text for text in given):
        return False
    is_clear = any(not re.fullmatch(r"[-+−]?[1-9]\d{0,2},\d{3}", text) for text in commas)
    return is_clear or not holds_loss_costs(table.layout.id)


def read_cell(table: Table, text: str, old: str = "", column: str = "") -> str:
    """`old` is the figure that stood in the cell, whose decimal places the new one keeps."""
    sign, digits, percent = figure_parts(text)
    entry = sign + digits
    if not entry.strip("-") and not percent and _stands_for(old, entry):
        return old
    if entry == UNCALCULATED:
        raise BadValueError("is a formula with no saved value; open the file in Excel and save it")
    if entry.lower() in _MARKS:
        return _MARKS[entry.lower()]
    if entry and not entry.strip("-"):
        raise BadValueError(f"is a dash; type 0, or {NOT_APPLICABLE} where there is no figure")
    if not entry:
        raise BadValueError(f"is empty; type a figure, or {NOT_APPLICABLE} where there is none")
    if table.layout.id == ZIP_TABLE:
        entry = without_point(entry)
        if not re.fullmatch(r"\d{1,6}", entry, re.A):
            raise BadValueError(f"is {shown(text)}, which is not a territory's number")
        return entry
    if table.layout.id in MERIT_TABLES:
        read = merit_figure(column, sign, digits, percent, text)
        return old if old not in ("", *MARKS) and Decimal(read) == Decimal(old) else read
    if len(entry) > 40 or not _FIGURE.fullmatch(entry):
        raise BadValueError(f"is {shown(text)}, which is not a figure")
    figure = Decimal(entry.replace(",", ""))
    if percent:
        figure = _share(table, figure, sign, text, old)
    if len(figure.as_tuple().digits) > _SPREADSHEET_DIGITS.prec:
        figure = _SPREADSHEET_DIGITS.normalize(figure)
    _check_range(table, figure, text)
    if old and old not in MARKS and figure == Decimal(old):
        return old
    places = max(len(old.partition(".")[2]), -int(figure.as_tuple().exponent), 0)
    if places > _MOST_PLACES:
        raise BadValueError(f"is {shown(text)}; round it to {_MOST_PLACES} decimal places or fewer")
    return f"{figure or abs(figure):.{places}f}"


def _stands_for(old: str, dash: str) -> bool:
    """A blank may be N/A, and a dash N/A or zero. The figure that it replaces tells."""
    return old == NOT_APPLICABLE or bool(dash and old and not old.strip("0."))


def _share(table: Table, percent: Decimal, sign: str, text: str, old: str) -> Decimal:
    if holds_loss_costs(table.layout.id):
        raise BadValueError(f"is {shown(text)}, but this table holds dollars, not percentages")
    # A small share may mean a surcharge or a credit, unless the old figure is as small.
    was_small = old not in ("", *MARKS) and Decimal(old) * 100 < _LEAST_SHARE
    if (sign or (percent < _LEAST_SHARE and not was_small)) and not is_adjustment(table):
        raise BadValueError(f"is {shown(text)}, but this table holds factors, as 1.10 for +10%")
    return percent.scaleb(-2)


def _check_range(table: Table, figure: Decimal, text: str) -> None:
    is_cost = holds_loss_costs(table.layout.id)
    if figure < 0 and not is_adjustment(table):
        raise BadValueError(f"is {shown(text)}, but this table takes no negative figure")
    most = _MOST_LOSS_COST if is_cost else _MOST_FACTOR
    if abs(figure) > most:
        raise BadValueError(f"is {shown(text)}, which is over the limit of {most:,}")
