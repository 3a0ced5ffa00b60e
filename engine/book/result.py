"""A quote's premiums without their worksheets."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from engine.lines.result import ExtraResult, Subtotal, VehicleResult
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Quote

REFERRED, NOT_BOUGHT = -1, -2  # no premium is negative
COLUMN_OF: dict[str, int] = {coverage: at for at, coverage in enumerate(Coverage)}
# Under it, any book's sum fits 64 bits. A larger premium makes its array one of Python integers.
LARGE_PREMIUM = 2**36

# Whole dollars, REFERRED or NOT_BOUGHT.
Dollars = NDArray[Any]


class BookResult(Struct, frozen=True):
    """`premiums` has a row a vehicle and a column a coverage, in the order of `Coverage`."""

    quote: Quote
    policy: Policy
    class_codes: Sequence[str | None]
    premiums: Dollars
    extras: tuple[ExtraResult, ...]
    subtotal: Subtotal

    @property
    def basis(self) -> str:
        return "premium" if self.policy.has_multiplier else "loss cost"


def dollars_of(rows: Sequence[Any]) -> Dollars:
    exact = np.array(rows, dtype=object)
    return exact if exact.max(initial=0) >= LARGE_PREMIUM else exact.astype(np.int64)


def premium_rows(vehicles: Sequence[VehicleResult]) -> Dollars:
    rows = [[NOT_BOUGHT] * len(COLUMN_OF) for _ in vehicles]
    for row, found in zip(rows, vehicles, strict=True):
        for line in found.lines:
            row[COLUMN_OF[line.coverage]] = REFERRED if line.premium is None else line.premium
    return dollars_of(rows).reshape(-1, len(COLUMN_OF))


def subtotal_of(premiums: Dollars) -> Subtotal:
    priced = premiums[premiums >= 0]
    return Subtotal(int(priced.sum()), len(priced), int((premiums == REFERRED).sum()))
