"""Settles what only a table's figures together can tell: what a point or a comma marks."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from statistics import median

from app.company.table_cells import figure_parts, has_decimal_commas
from app.sheets import cells
from app.words.values import BadValueError, shown
from engine.manuals.merit_tables import MERIT_TABLES
from engine.manuals.table import Table, holds_loss_costs

_PLAIN = re.compile(r"(?:\d{1,3}(?:,\d{3})+|\d{1,20})?(?:\.\d{1,30})?", re.A)
_GROUPED = re.compile(r"\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d\d?)?|\d{1,3}(?:\.\d{3})+,\d\d?", re.A)  # noqa: RUF001
_NOISE = Decimal("1.2e-7")  # the precision of a single float, as databases keep factors
_LIKELY_PLACES, _MOST_PLACES = 4, 10


class Figures:
    """Respells each of `texts` with a decimal point. `notes` say what was taken for what."""

    def __init__(self, model: Table, texts: Sequence[str]) -> None:
        self.notes: dict[str, str] = {}
        self._is_read_by_column = model.layout.id in MERIT_TABLES
        digits = [figure_parts(text)[1] for text in texts]
        is_cost = holds_loss_costs(model.layout.id)
        pointed = [d for d in digits if is_cost and cells.POINT_FOR_THOUSANDS.fullmatch(d)]
        others = [d for d in digits if not (pointed and cells.POINT_FOR_THOUSANDS.fullmatch(d))]
        self._has_commas = has_decimal_commas(model, [d for d in others if not _GROUPED.match(d)])
        self._has_commas |= not is_cost  # no factor is in the thousands
        is_european = self._has_commas or any(re.search(r"\.\d{3},\d", d) for d in others)
        self._point_marks_thousands = bool(pointed) and (
            is_european or _marks_thousands(model, pointed, others)
        )

    def spelled(self, text: str) -> str:
        if self._is_read_by_column:
            return text
        sign, digits, percent = figure_parts(text)
        if _GROUPED.fullmatch(digits):
            digits = f"{cells.number(digits, ''):f}"
        elif self._has_commas and re.fullmatch(r"\d*,\d+", digits):
            digits = self._without_noise(digits.replace(",", "."))
        elif self._point_marks_thousands is not False and cells.POINT_FOR_THOUSANDS.fullmatch(
            digits
        ):
            digits = self._thousands(digits)
        elif (quiet := self._without_noise(digits)) != digits:
            digits = quiet
        else:
            return text
        return sign + digits + percent

    def _thousands(self, digits: str) -> str:
        whole = digits.replace(".", "")
        if self._point_marks_thousands is None:
            either = f"{whole} or {digits}0"
            raise BadValueError(
                f"is {shown(digits)}, whose point may mark thousands; type {either}"
            )
        said = f"A point is taken to mark thousands, so {digits} is {int(whole):,}."
        self.notes.setdefault("point", said)
        return whole

    def _without_noise(self, digits: str) -> str:
        places = len(digits.partition(".")[2])
        if places < 7 or not re.fullmatch(r"\d{0,9}\.\d{1,30}", digits, re.A):
            return digits
        figure = Decimal(digits)
        most = _MOST_PLACES if places > _MOST_PLACES else _LIKELY_PLACES
        for kept in range(most + 1):
            rounded = round(figure, kept)
            if abs(rounded - figure) <= figure * _NOISE or kept == _MOST_PLACES:
                if abs(rounded - figure) > figure * Decimal("1e-13"):
                    said = f"Long decimals are rounded, as {digits} is to {rounded:f}."
                    self.notes.setdefault("noise", said)
                return f"{rounded:f}"
        return digits


def _marks_thousands(model: Table, pointed: Sequence[str], others: Sequence[str]) -> bool | None:
    """By the size of the figures beside them, or else of those they replace. None if in doubt."""
    beside = _sizes(others) or _sizes([text for row in model.rows for text in row.cells])
    if not beside:
        return None
    times = median(beside) / median(map(Decimal, pointed))
    if any("." in text for text in others):
        return None if times > 100 else False
    return True if times > 100 else False if times < 10 else None


def _sizes(texts: Sequence[str]) -> list[Decimal]:
    sizes = []
    for text in filter(_PLAIN.fullmatch, filter(None, texts)):
        with suppress(ArithmeticError):
            sizes.append(Decimal(text.replace(",", "")))
    return [size for size in sizes if size]
