"""The experience factor of liability or of physical damage. Only the factor itself is rounded."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import floor

from msgspec.structs import replace

from engine.manuals import merit_tables as tables
from engine.manuals.manual import Manual
from engine.merits.cells import absent, cell, factor_name, worked_figure
from engine.merits.losses import Period, limited, period_of, year_of
from engine.quotes.merits import SIDES, Experience, Loss
from engine.working.expression import Expression, Figure, Gap, Origin, exact_sum, given, product
from engine.working.modifications import Band, ExperienceWorking, Modification, YearWorking

FACTOR = "Experience factor"
FIELD = "experience"
KEPT = "The expiring policy's experience factor is kept until the losses are updated or confirmed."
_PLACES = 3
_NOTHING = Decimal(0)


class _LackingError(Exception):
    def __init__(self, *gaps: Gap) -> None:
        self.gaps = gaps


def needs_base(experience: Experience, side: str) -> bool:
    is_worked = experience.losses is not None and experience.expiring_factors is None
    return is_worked and experience.entered_base(side) is None


def experience_modification(
    experience: Experience, side: str, base: Figure | Gap | None, manual: Manual, start: date | None
) -> Modification:
    """`base` is the vehicles', where it `needs_base`."""
    if experience.expiring_factors is not None:
        return _as_expiring(dict(experience.expiring_factors), side)
    if (entered := experience.entered_base(side)) is not None:
        base = given("Entered base", entered)
    gaps = list(_gaps(experience, side, manual, start))
    if isinstance(base, Gap):
        gaps.append(base)
    if gaps:
        return Modification(side, gaps=tuple(gaps))
    assert isinstance(base, Figure)
    assert start
    losses = [loss for loss in experience.losses or () if loss.coverage == side]
    try:
        return _worked(side, base, period_of(start, experience.years), losses, manual)
    except _LackingError as lacking:
        return Modification(side, gaps=lacking.gaps)


def _as_expiring(factors: dict[str, Decimal | None], side: str) -> Modification:
    if side not in factors:
        reason = "The losses are the expiring policy's, which had no experience factor to keep."
        return Modification(side, gaps=(Gap(FACTOR, reason, "Update or confirm them.", FIELD),))
    if (factor := factors[side]) is None:
        remark = "The expiring policy took no factor. That holds until the losses are confirmed."
        return Modification(side, remark=remark)
    name = factor_name(FACTOR, side)
    return Modification(side, Figure(name, factor, Origin.INFERRED, None, (KEPT,), True))


def _gaps(experience: Experience, side: str, manual: Manual, start: date | None) -> Iterable[Gap]:
    for table_id in (tables.YEARS_TABLE, tables.BAND_TABLES[side]):
        if table_id not in manual.sources:
            yield absent(FACTOR, manual, table_id)
    if experience.losses is None:
        remedy = "Enter them, or state that there were none."
        yield Gap(FACTOR, "Experience rating needs the risk's losses.", remedy, FIELD)
    if start is None:
        yield Gap(FACTOR, "The quote has no effective date.", "Enter one.", "effective")


def _figures(manual: Manual, table_id: str, row: str | Decimal, **columns: str) -> list[Figure]:
    """`columns` are by the name of their step."""
    found = [
        cell(name.replace("_", " ").capitalize(), manual, table_id, row, column)
        for name, column in columns.items()
    ]
    if gaps := [each for each in found if isinstance(each, Gap)]:
        raise _LackingError(*gaps)
    return [each for each in found if isinstance(each, Figure)]


def _exact(expression: Expression) -> Decimal:
    assert expression.value is not None
    return expression.value


def _worked(
    side: str, base: Figure, period: Period, losses: list[Loss], manual: Manual
) -> Modification:
    years = []
    for row, (start, end) in zip(tables.YEAR_ROWS, period, strict=False):
        columns = {"detrend": tables.DETREND[side], "unreported_share": tables.UNREPORTED[side]}
        detrend, share = _figures(manual, tables.YEARS_TABLE, row, **columns)
        years.append(YearWorking(start, end, detrend, share, _exact(product(base, detrend))))
    working = ExperienceWorking(base, tuple(years), exact_sum(year.subject for year in years))
    if remark := _too_small(side, working.subject, manual):
        return Modification(side, remark=remark, working=working)
    band = Band(
        *_figures(
            manual,
            tables.BAND_TABLES[side],
            working.subject,
            credibility=tables.CREDIBILITY,
            expected_ratio=tables.EXPECTED,
            maximum_single_loss=tables.MOST_SINGLE_LOSS,
        )
    )
    counted = [_NOTHING] * len(years)
    for loss in losses:
        if (at := year_of(loss, period)) is not None:
            counted[at] += limited(loss, band.most_single_loss.value)
    for at, year in enumerate(years):
        unreported = product(given("", year.subject), band.expected, year.unreported_share)
        years[at] = replace(year, limited=counted[at], unreported=_exact(unreported))
    sums = exact_sum(counted), exact_sum(year.unreported for year in years)
    working = ExperienceWorking(base, tuple(years), working.subject, band, *sums)
    return Modification(side, _factor(side, working, band), working=working)


def _too_small(side: str, subject: Decimal, manual: Manual) -> str:
    table = manual.table(tables.BAND_TABLES[side])
    assert table
    least, name = table.row_axis.bands[0].low, SIDES[side].lower()
    if not subject:
        return f"With no {name} loss cost on its vehicles, the risk takes no factor."
    if subject >= least:
        return ""
    return (
        f"The risk is too small for {name} experience rating, and takes no factor: its subject "
        f"loss cost is ${int(subject):,}, and the plan starts at ${least:,}."
    )


def actual_ratio(working: ExperienceWorking) -> Fraction:
    return (Fraction(working.limited) + Fraction(working.unreported)) / Fraction(working.subject)


def _factor(side: str, working: ExperienceWorking, band: Band) -> Figure:
    credibility, expected = Fraction(band.credibility.value), Fraction(band.expected.value)
    exact = 1 + credibility * (actual_ratio(working) - expected) / expected
    value = Decimal(floor(exact * 10**_PLACES + Fraction(1, 2))).scaleb(-_PLACES)
    used = [working.base, band.credibility, band.expected, band.most_single_loss]
    used += [figure for year in working.years for figure in (year.detrend, year.unreported_share)]
    return worked_figure(factor_name(FACTOR, side), value, used)
