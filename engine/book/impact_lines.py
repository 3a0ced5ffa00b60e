"""A book's lines under both sides, summed like with like in pandas. Dollars stay integers."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import pandas as pd

from engine.book.impact import CLASS, CLASS_CODE, COVERAGE, TERRITORY, Part
from engine.book.result import COLUMN_OF, NOT_BOUGHT, REFERRED, BookResult, Dollars, dollars_of
from engine.classes.class_catalog import class_catalog
from engine.extras.charges import MINIMUM_PREMIUM, minimum_id
from engine.lines.included import ADVANCE_PREMIUM
from engine.lines.result import ExtraResult
from engine.manuals.company import POLICY
from engine.manuals.manual import Manual
from engine.manuals.table import printed_order
from engine.quotes.coverage import Coverage
from engine.what_ifs.difference import Difference

_EXTRAS, _CHARGES = "Additional coverages", "Company charges and minimums"
_ADVANCES, _QUOTE = "Gross receipts or mileage", "Quote"
_LABELS = (_QUOTE, CLASS, CLASS_CODE, TERRITORY)


def _compared(before: Dollars, after: Dollars) -> Iterator[tuple[str, Dollars]]:
    """`difference` on arrays: each field of a Difference in order, and then the referred."""
    was, now = before == REFERRED, after == REFERRED
    old, new, is_left_out = np.maximum(before, 0), np.maximum(after, 0), was | now
    yield "before", np.where(is_left_out, 0, old)
    yield "after", np.where(is_left_out, 0, new)
    yield "compared", ~is_left_out & ((before != NOT_BOUGHT) | (after != NOT_BOUGHT))
    yield "now_referred", now & ~was
    yield "was_referred", was & ~now
    yield "lost", np.where(now, old, 0)
    yield "gained", np.where(was, new, 0)
    yield "referred", is_left_out


def _parts(
    sums: pd.DataFrame, names: Sequence[str] | None = None, details: Sequence[str] | None = None
) -> list[Part]:
    *fields, referred = (sums[column].tolist() for column in sums)
    names = sums.index.tolist() if names is None else names
    details = [""] * len(sums) if details is None else details
    return list(map(Part, names, map(Difference, *fields), referred, details))


def _in_order(sums: pd.DataFrame) -> list[Part]:
    last = (_EXTRAS, _CHARGES)
    return sorted(_parts(sums), key=lambda part: (part.name in last, printed_order(part.name)))


@cache
def _class_of(code: str | None, *manuals: Manual) -> tuple[str, str]:
    """Its name, and its code with its description."""
    for manual in manuals:
        if found := class_catalog(manual).find(code):
            return found.short_name, f"{code} {found.description}"
    return "No known class", f"{code} (unknown)" if code else "No class"


def _extras(result: BookResult) -> dict[object, ExtraResult]:
    """A quote's own are the same on both sides. The company's may not be."""
    return {
        (found.extra.coverage, found.extra.id) if found.is_charge else at: found
        for at, found in enumerate(result.extras)
    }


def _amount(found: ExtraResult | None, other: ExtraResult, side: BookResult) -> int:
    """A side's premium for the line `other`, which it has as `found` or not at all."""
    if found:
        return REFERRED if found.line.premium is None else found.line.premium
    if other.extra.coverage != MINIMUM_PREMIUM:
        return NOT_BOUGHT
    # With a referred line under a minimum, the balance is not known. That is no saving.
    unknown = {minimum_id(x, side.quote.manual) for x in side.extras if x.line.premium is None}
    unknown |= {POLICY} if side.subtotal.referred else set()
    return REFERRED if other.extra.id in unknown else NOT_BOUGHT


class Lines:
    def __init__(self) -> None:
        self.vehicles = 0
        self._quotes: list[tuple[str, str]] = []
        self._ids: list[str] = []
        self._labels: dict[str, list[object]] = {name: [] for name in _LABELS}
        empty = np.empty((0, len(COLUMN_OF)), np.int64)
        self._before, self._after = [empty], [empty]
        # The labels of each line that is no vehicle's, and then its name.
        self._extras: list[tuple[int, str, str, str, str]] = []
        self._extra_amounts: list[tuple[int, int]] = []

    def add(self, name: str, before: BookResult, after: BookResult) -> None:
        quote, number = before.quote, len(self._quotes)
        manuals = *before.policy.manuals, *after.policy.manuals

        @cache
        def territory(manual_id: str | None, own: str | None = None) -> str:
            policy = before.policy.of(manual_id)
            return f"{policy.manual.entry.state} {own or policy.territory or '(no territory)'}"

        self._quotes.append((name, quote.insured))
        self.vehicles += len(quote.vehicles)
        classes = [_class_of(code, *manuals) for code in before.class_codes]
        self._ids += [vehicle.id for vehicle in quote.vehicles]
        self._labels[_QUOTE] += [number] * len(classes)
        self._labels[CLASS] += [found[0] for found in classes]
        self._labels[CLASS_CODE] += [found[1] for found in classes]
        self._labels[TERRITORY] += [territory(v.manual, v.territory) for v in quote.vehicles]
        self._before.append(before.premiums)
        self._after.append(after.premiums)
        old, new = _extras(before), _extras(after)
        for key, found in (old | new).items():
            kind = _CHARGES if found.is_charge else _EXTRAS
            kind = _ADVANCES if found.extra.kind == ADVANCE_PREMIUM else kind
            place = territory(found.extra.manual if key in old else None)
            self._extras.append((number, kind, kind, place, found.name))
            amounts = _amount(old.get(key), found, before), _amount(new.get(key), found, after)
            self._extra_amounts.append(amounts)

    def summed(self, by_vehicle: bool) -> tuple[Part, list[Part], dict[str, list[Part]]]:
        """The whole, each unit, and the cuts."""
        each_vehicle, each_coverage = {}, {}
        for name, values in _compared(np.concatenate(self._before), np.concatenate(self._after)):
            each_vehicle[name], each_coverage[name] = values.sum(axis=1), values.sum(axis=0)
        vehicles = pd.DataFrame(each_vehicle)
        coverages = pd.DataFrame(each_coverage, index=[each.label for each in Coverage])
        amounts = dollars_of(self._extra_amounts).reshape(-1, 2)
        extras = pd.DataFrame(
            {name: values * 1 for name, values in _compared(amounts[:, 0], amounts[:, 1])}
        )
        rows = pd.concat([vehicles, extras], ignore_index=True)

        def grouped(at: int, cut: str) -> pd.DataFrame:
            labels = self._labels[cut] + [extra[at] for extra in self._extras]
            return rows.groupby(np.array(labels, dtype=object), sort=False).sum()

        by_quote, *others = (grouped(at, cut) for at, cut in enumerate(self._labels))
        cuts = dict(zip(_LABELS[1:], map(_in_order, others), strict=True))
        bought = [part for part in _parts(coverages) if part.referred or part.difference.compared]
        named = np.array([extra[-1] for extra in self._extras], dtype=object)
        cuts[COVERAGE] = bought + _in_order(extras.groupby(named).sum())
        if by_vehicle:
            units = _parts(vehicles, self._ids, list(map(str, self._labels[CLASS_CODE])))
        else:
            names, insureds = ([quote[at] for quote in self._quotes] for at in (0, 1))
            units = _parts(by_quote.reindex(range(len(names)), fill_value=0), names, insureds)
        whole = sum((part.difference for part in cuts[COVERAGE]), Difference())
        return Part("Total", whole, sum(part.referred for part in cuts[COVERAGE])), units, cuts
