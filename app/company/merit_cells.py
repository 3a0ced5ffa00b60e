"""The figures of the experience and schedule tables, whose columns are each of their own kind."""

import re
from decimal import Decimal
from itertools import pairwise

from app.company.table_faults import TableFaultsError
from app.sheets import cells
from app.words.values import MOST_DOLLARS, BadValueError, shown
from engine.manuals import merit_tables as tables
from engine.manuals.table import Table

_MOST_RATIO = 10
_MOST_PLACES = 10
_SHARES = (tables.CREDIBILITY, *tables.UNREPORTED.values())


def merit_figure(column: str, sign: str, digits: str, percent: str, text: str) -> str:
    """The parts are those of `text`."""
    is_dollars = column == tables.MOST_SINGLE_LOSS
    is_percent = column in (tables.MOST_CREDIT, tables.MOST_DEBIT)
    if is_dollars and not percent:
        figure = _dollars(digits, text)
    elif is_dollars or not re.fullmatch(r"\d{1,9}[.,]?|\d{0,9}[.,]\d{1,30}", digits, re.A):
        raise _no_figure(text)
    else:
        figure = Decimal(digits.replace(",", ".")).scaleb(-2 if percent and not is_percent else 0)
    if -int(figure.as_tuple().exponent) > _MOST_PLACES:  # a spreadsheet's binary fraction
        figure = round(figure, _MOST_PLACES).normalize()
    # A plan often prints its credits with a minus.
    if sign == "-" and figure and column != tables.MOST_CREDIT:
        raise BadValueError(f"is {shown(text)}, but this column takes no negative figure")
    most = MOST_DOLLARS if is_dollars else 100 if is_percent else _MOST_RATIO
    if column in _SHARES and figure > 1:
        raise BadValueError(f"is {shown(text)}, but this column holds shares, as 0.35 for 35%")
    if figure > most:
        raise BadValueError(f"is {shown(text)}, which is over the limit of {most:,}")
    if not figure and not is_percent and column not in _SHARES:
        raise BadValueError("must be above 0")
    return f"{figure:f}"


def _dollars(digits: str, text: str) -> Decimal:
    if cells.POINT_FOR_THOUSANDS.fullmatch(digits):  # no amount has three decimal places
        return Decimal(digits.replace(".", ""))
    try:
        return cells.number(digits, "")
    except BadValueError as error:
        raise _no_figure(text) from error


def _no_figure(text: str) -> BadValueError:
    return BadValueError(f"is {shown(text)}, which is not a figure for this column")


def check_bands(table: Table) -> None:
    """A file has the whole plan, so its bands must meet."""
    bands = zip(table.row_keys, table.row_axis.bands, strict=False)
    faults = [
        f"rows {before[0]} and {after[0]} leave a gap; write each as a band, such as 3,000 to 9,999"
        for (before, lower), (after, upper) in pairwise(bands)
        if upper.low > (lower.high or 0) + 1
    ]
    if faults:
        raise TableFaultsError(faults)
