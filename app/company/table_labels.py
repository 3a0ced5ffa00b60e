"""Reads a table's headings, and the labels of its rows and columns, as insurers spell them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

from app.company.table_cells import loose, unmarked, with_commas, without_point
from app.sheets import cells
from app.words.values import BadValueError, shown
from engine.manuals.axis import read_band
from engine.manuals.table import ZIP_TABLE, Table, holds_loss_costs

TERRITORY, ZIP_CODE = "Territory", "ZIP code"
_LIMIT = r"((liability|um|uim|policy|single|split|occurrence) )*limits?( of liability)?( csl)?"
_OTHER_HEADINGS = {
    TERRITORY: r"(rating )?terr(itory|itories)?( (code|number|no))?",
    ZIP_CODE: r"(garaging )?(zip|postal) ?(codes?|5)?",
    "Class": r"(vehicle |auto |base )?(class|classes|classification)|vehicle type",
    "Limit": rf"{_LIMIT}( 0s?| in thousands)?",
    "Limit (000s)": rf"{_LIMIT}( 0s?| in thousands)?",
    "Deductible": r"ded|deductibles|deductible amount",
    "Cost new": r"ocn|original cost new|cost new range",
    "Self-propelled vehicles": r"fleet size|(number of )?(self propelled )?(vehicles|power units)",
    "Comprehensive": r"comp",
    "Collision": r"coll",
    "Liability": r"liab",
    "Other than collision": r"otc",
    "Specified causes of loss": r"scol|specified (causes|perils)",
    "Private passenger types": r"ppts?",
    "Trucks, tractors and trailers": r"ttts?",
}
_AMOUNT = re.compile(r"(?<![\w.,])\d[\d,.]*(?: \d{3})*(?: ?(?:k|mm?|mil|million))?(?![\w.,])")
_BANDS = (
    (
        r"(\d+) ?(?:\+|plus|(?:and|or|&) (?:over|up|above|more|greater|higher|older))",
        "{} or greater",
    ),
    (r"(?:≥|>=) ?(\d+)", "{} or greater"),
    (r"(?:>|over|above|more than|greater than) ?(\d+)", "Over {}"),
    (r"(?:≤|<=|up to) ?(\d+)", "0 to {}"),
    (r"(\d+) (?:and|or|&) (?:under|less|fewer|below)", "0 to {}"),
    (r"(\d+) ?(?:[-–—−]|to|thru|through) ?(\d+)", "{} to {}"),
)
_LEAST_LIMIT = 5_000  # a smaller number is a count of thousands
_MOST_THOUSANDS = 50_000


@lru_cache(maxsize=8192)
def plain_name(text: str) -> str:
    """One spelling for "1. Light & Medium Trucks" and "Light and medium trucks"."""
    words = loose(re.sub(r"^\d\. (?=\D)", "", unmarked(text)).replace("&", " and "))
    return " ".join(re.findall(r"[^\W_]+|/", re.sub(r" types?$", "", words)))


def heading_named(text: str, model: Table) -> str | None:
    """The table's own heading for `text`."""
    headings = (*model.layout.labels, *model.columns)
    if name := known_name(text, headings):
        return name
    if model.layout.column_kind != "name" and (amount := amount_label(text)):
        is_new = model.layout.column_kind == "amount" and loose(amount).isdigit()
        return known_name(amount, model.columns) or (amount if is_new else None)
    any_column = "loss costs?" if holds_loss_costs(model.layout.id) else "factors?|relativity"
    is_only = len(model.columns) == 1 and model.layout.id != ZIP_TABLE
    return model.columns[0] if is_only and re.fullmatch(any_column, plain_name(text)) else None


def known_name(text: str, names: Sequence[str]) -> str | None:
    return _known_name(text, tuple(names))


@lru_cache(maxsize=8192)
def _known_name(text: str, names: tuple[str, ...]) -> str | None:
    if text in names:
        return text
    wanted, band = plain_name(text), read_band(amount_label(text) or "")
    if band:  # its punctuation counts: "290+" is not "290"
        return next((name for name in names if read_band(name) == band), None) or next(
            (name for name in names if loose(name) == loose(text)), None
        )
    same = (name for name in names if plain_name(name) == wanted and not read_band(name))
    alike = (n for n in names if re.fullmatch(_OTHER_HEADINGS.get(n, "(?!)"), wanted))
    exact = (name for name in names if loose(name) == loose(unmarked(text)))
    return next(exact, None) or next(same, None) or next(alike, None)


def _in_digits(text: str) -> str:
    """Each amount as bare digits: "$1M CSL" is "1000000"."""

    def digits(found: re.Match[str]) -> str:
        with suppress(BadValueError):
            amount = cells.number(found[0], "")
            if amount == int(amount):
                return str(int(amount))
        return found[0]

    bare = re.sub(r"\$ ?|\(?csl\)?$", "", cells.plain(unmarked(text))).strip()
    return _AMOUNT.sub(digits, bare)


@lru_cache(maxsize=8192)
def amount_label(text: str) -> str | None:
    """An amount or a band as the tables print it, or None."""
    if len(text) > 80:
        return None
    bare = _in_digits(text)
    if re.fullmatch(r"\d{1,12}", bare, re.A):
        return with_commas(bare)
    if under := re.fullmatch(r"(?:<|under|below|less than) ?([1-9]\d{0,11})", bare, re.A):
        return f"0 to {int(under[1]) - 1:,}"
    for pattern, printed in _BANDS:
        if found := re.fullmatch(pattern, bare, re.A):
            return with_commas(printed.format(*found.groups()))
    return None


def territory_label(text: str, known: Sequence[str]) -> str:
    """Spelled as the manual's other tables spell it."""
    is_suffixed = re.fullmatch(r"\d+\W+\w{1,2}", text)  # 1-A is not 1-B
    number = text if is_suffixed else cells.territory(text) or text
    return known_name(text, known) or known_name(number, known) or number


def holds_limits(model: Table) -> bool:
    """Of liability, which are kept in thousands as often as in dollars."""
    is_named = re.search("uninsured|snowmobile", model.layout.title, re.I)
    return model.layout.row_unit != 1 or bool(is_named and model.layout.labels == ("Limit",))


class Limits:
    """Reads a column of limits, all of whose bare numbers are in one unit."""

    def __init__(self, model: Table, heading: str, texts: Sequence[str]) -> None:
        self._unit = model.layout.row_unit
        parts = [without_point(part) for text in texts for part in unmarked(text).split("/")]
        bare = [int(_in_digits(part)) for part in parts if self._is_bare(part)]
        is_stated = bool(re.search("000|thousand", heading, re.I)) and bool(bare)
        self.in_thousands = min(bare, default=_LEAST_LIMIT) < _LEAST_LIMIT or (
            is_stated and max(bare) <= 2 * _LEAST_LIMIT
        )
        self.is_converted = bool(bare) and self.in_thousands != (self._unit != 1)

    def label(self, text: str) -> str:
        """Text that is no limit is left for the check to name."""
        parts = unmarked(text).split("/")
        if len(text) > 80 or not all(re.fullmatch(r"\d{1,12}", _in_digits(p), re.A) for p in parts):
            return text
        return "/".join(f"{self._amount(part, text):,}" for part in parts)

    def _amount(self, part: str, text: str) -> int:
        amount = int(_in_digits(part))
        if self.in_thousands and self._is_bare(part):
            if amount > _MOST_THOUSANDS:
                raise BadValueError(f"is {shown(text)}, in dollars, beside limits in thousands")
            amount *= 1000
        if amount < _LEAST_LIMIT or Decimal(amount) % self._unit:
            raise BadValueError(f"is {shown(text)}, which is no limit; write it as 1,000,000")
        return amount // self._unit

    @staticmethod
    def _is_bare(part: str) -> bool:
        is_number = re.fullmatch(r"\d{1,12}", _in_digits(part), re.A)
        return bool(is_number) and not re.search(r"\d ?[km]", part, re.I)
