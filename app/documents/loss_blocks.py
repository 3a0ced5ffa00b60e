"""A risk's losses: by policy year, the large ones, and each with the use that is made of it."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from app.documents.blocks import Bar, Block, Cell, Chart, Column, Grid, Row, Text
from app.words.wording import us_date
from engine.lines.result import QuoteResult, Status
from engine.merits.losses import Period, limited, period_of, staleness, year_of
from engine.quotes.merits import LOSS_COVERAGES, SIDES, Loss
from engine.quotes.quote import Quote
from engine.working.modifications import of_side

LARGE_LOSS = 25_000
_MOST_LARGE = 10


def amount_cell(amount: int | Decimal, tone: str = "") -> Cell:
    """To the dollar, for show."""
    return Cell(f"${Decimal(amount).to_integral_value(ROUND_HALF_UP):,f}", tone, amount=amount)


def year_name(start: date, end: date) -> str:
    return f"{us_date(start)} to {us_date(end)}"


def losses_of(quote: Quote) -> Sequence[Loss]:
    return (quote.experience and quote.experience.losses) or ()


def period(quote: Quote) -> Period:
    if not (quote.experience and quote.effective):
        return []
    return period_of(quote.effective, quote.experience.years)


def no_losses(quote: Quote) -> str:
    years = period(quote)
    span = f" from {year_name(years[-1][0], years[0][1])}" if years else ""
    return f"The underwriter states that there were no losses{span}."


def valuation_words(quote: Quote) -> str:
    """Nothing where no valuation date is known."""
    experience = quote.experience
    if not (experience and (latest := experience.latest_valuation)):
        return ""
    stale = staleness(quote.effective, latest) if experience.expiring_factors is None else ""
    return stale or f"The latest valuation is of {us_date(latest)}."


def _incurred(losses: Iterable[Loss]) -> int | Decimal:
    return sum(loss.indemnity + loss.expense for loss in losses)


def _by_year(quote: Quote) -> list[tuple[str, list[Loss]]]:
    """The latest first, and then any outside the period."""
    years = period(quote)
    found: dict[int | None, list[Loss]] = {at: [] for at in range(len(years))}
    for loss in losses_of(quote):
        found.setdefault(year_of(loss, years), []).append(loss)
    names: dict[int | None, str] = {at: year_name(*year) for at, year in enumerate(years)}
    return [(names.get(at, "Outside the period: not used"), each) for at, each in found.items()]


def years_grid(quote: Quote) -> Grid:
    kinds: dict[str, tuple[str, ...]] = {name: (side,) for side, name in SIDES.items()}
    others = tuple(coverage for coverage in LOSS_COVERAGES if coverage not in SIDES)
    if any(loss.coverage in others for loss in losses_of(quote)):
        kinds["Not used"] = others

    def cells(name: str, losses: Sequence[Loss]) -> list[Cell]:
        parts = ([loss for loss in losses if loss.coverage in kind] for kind in kinds.values())
        pairs = ((Cell(f"{len(x):,}", amount=len(x)), amount_cell(_incurred(x))) for x in parts)
        large = sum(_incurred([loss]) >= LARGE_LOSS for loss in losses)
        return [Cell(name), *(cell for pair in pairs for cell in pair), Cell(f"{large:,}")]

    columns = [Column(title, True, kind) for kind in kinds for title in ("Count", "Incurred")]
    rows = [Row(cells(*year)) for year in _by_year(quote)]
    rows.append(Row(cells("All listed", losses_of(quote)), "total"))
    columns = [Column("Policy year"), *columns, Column("Large", True)]
    return Grid(columns, rows, "Losses by policy year", keeps_together=True)


def years_chart(quote: Quote) -> Chart:
    years = period(quote)
    sums = [_incurred(x for x in losses if x.coverage in SIDES) for _, losses in _by_year(quote)]
    top = float(max(sums[: len(years)], default=0)) or 1
    bars = [
        Bar(f"{start.year}–{end:%y}", amount_cell(total), 0, float(total) / top, "rise")
        for (start, end), total in zip(years, sums, strict=False)
    ]
    return Chart("Incurred by policy year", bars)


def _use(loss: Loss, result: QuoteResult, years: Period) -> list[Cell]:
    """What it counts for, and why that is not all of it."""
    found = of_side(result.policy.modifications.experience, loss.coverage)
    band = found and found.working and found.working.band
    if found is None:
        return [Cell(), Cell("Not used: this coverage takes no factor", "muted")]
    if years and year_of(loss, years) is None:
        return [Cell(), Cell("Not used: outside the period", "muted")]
    if not band:
        return [Cell(), Cell("Not used: no factor is worked out", "muted")]
    counted, whole = limited(loss, band.most_single_loss.value), _incurred([loss])
    why = "Large" if whole >= LARGE_LOSS else ""
    if counted == band.most_single_loss.value < whole:
        why = "Capped at the maximum single loss"
    elif counted < whole:
        why = "Indemnity at basic limits" if loss.coverage == "liability" else "Without its expense"
    return [amount_cell(counted), Cell(why, Status.INDICATIVE if whole >= LARGE_LOSS else "muted")]


def loss_grid(result: QuoteResult, losses: Iterable[Loss], caption: str) -> Grid:
    years = period(result.quote)
    is_valued = any(loss.valued_on for loss in losses_of(result.quote))
    rows = [
        Row(
            [
                *map(Cell, (us_date(loss.date), loss.claim or "", LOSS_COVERAGES[loss.coverage])),
                *map(amount_cell, (loss.indemnity, loss.expense)),
                *_use(loss, result, years),
                *[Cell(us_date(loss.valued_on) if loss.valued_on else "", "muted")] * is_valued,
            ]
        )
        for loss in losses
    ]
    figures = (Column(title, True) for title in ("Indemnity", "Expense", "Counts as"))
    named = map(Column, ("Date", "Claim", "Coverage"))
    return Grid(
        [*named, *figures, Column("Remark"), *[Column("Valued")] * is_valued], rows, caption
    )


def newest_first(losses: Sequence[Loss]) -> list[int]:
    return sorted(range(len(losses)), key=lambda at: losses[at].date, reverse=True)


def large_losses(result: QuoteResult) -> list[Grid]:
    large = [loss for loss in losses_of(result.quote) if _incurred([loss]) >= LARGE_LOSS]
    large.sort(key=lambda loss: -_incurred([loss]))
    caption = f"Large losses: ${LARGE_LOSS:,} or more"
    caption += f", the largest {_MOST_LARGE} of {len(large):,}" if large[_MOST_LARGE:] else ""
    return [loss_grid(result, large[:_MOST_LARGE], caption)] if large else []


def loss_summary(result: QuoteResult) -> list[Block]:
    quote = result.quote
    valued = [Text(said) for said in [valuation_words(quote)] if said]
    if not losses_of(quote):
        is_stated = quote.experience and quote.experience.losses is not None
        return [Text(no_losses(quote)), *valued] if is_stated else []
    chart = [years_chart(quote)] if period(quote) else []
    return [*valued, years_grid(quote), *chart, *large_losses(result)]


def every_loss(result: QuoteResult) -> list[Grid]:
    losses = losses_of(result.quote)
    listed = (losses[at] for at in newest_first(losses))
    return [loss_grid(result, listed, "Every loss")] if losses else []
