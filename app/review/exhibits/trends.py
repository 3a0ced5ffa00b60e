"""Exhibits C3 to C11: trends in claim cost, frequency and cost new, with their fits."""

from collections.abc import Iterator, Mapping

import pandas as pd

from app.documents.blocks import Block, Cell, Column, Grid, Plot, Series
from app.review.assumption_fields import overridden
from app.review.exhibits import cells as c
from app.review.exhibits.history import deductible_shares
from app.review.study import Study
from app.words.wording import us_date
from engine.review.rounding import Figures
from engine.review.segments import LIABILITY_PARTS, SEGMENTS, Segment, spoken
from engine.review.support import Fits
from engine.review.trend import Fit, annual_changes

_TONES = ("accent", "rise", "saving")
_ENDING = "Year ending"


def _months(series: Figures) -> list[str]:
    return [f"{day.month}/{day:%y}" for day in series.index]


def _title(column: object) -> str:
    return (
        f"${column:,} deductible" if isinstance(column, int) else spoken(str(column)).capitalize()
    )


def _fit_plot(caption: str, fits: Mapping[str, Fit], in_dollars: bool = True) -> Plot:
    """The fits share their dates."""
    series = []
    for (name, fit), tone in zip(fits.items(), _TONES, strict=False):
        series.append(Series(name, c.plotted(fit.actual), tone, "dots"))
        change = c.percent(fit.annual_change).text
        series.append(Series(f"Fit, {change}", c.plotted(fit.fitted), tone))
    labels = _months(next(iter(fits.values())).actual)
    return Plot(caption, labels, series, "$" if in_dollars else "", compares=False)


def _history(caption: str, data: pd.DataFrame) -> Grid:
    columns = [c.given(_title(name)) for name in data.columns]
    rows = c.by_column(map(us_date, data.index), *(map(c.figure, data[n]) for n in data.columns))
    return c.grid(caption, _ENDING, columns, rows)


def _fitted_changes(caption: str, fits: Mapping[str, Fits]) -> Grid:
    counts = list(next(iter(fits.values())))
    changes = ([c.percent(own[count].annual_change) for count in counts] for own in fits.values())
    rows = c.by_column((f"Latest {count} points" for count in counts), *changes)
    return c.grid(caption, "Exponential fit", list(map(c.given, fits)), rows)


def liability_trend(study: Study) -> Iterator[Block]:
    review, chosen = study.review, study.assumptions.figure
    fits, trends = review.support.claim_costs, review.liability_trends
    scopes = {"state": "Own" if study.experience else "Wyoming", "multistate": "Multistate"}

    def column(part: str) -> list[Cell]:
        own = trends[part]
        return [
            *(
                c.percent(fits[s, part].annual_change if (s, part) in fits else None)
                for s in scopes
            ),
            c.figure(review.inputs.totals[f"{part}.trend_claims"]),
            c.figure(own.credibility),
            *map(c.percent, (own.claim_cost, chosen(f"{part}.frequency_trend"), own.indicated)),
            c.percent(chosen(f"{part}.loss_trend", own.indicated)),
        ]

    labels = (
        *("State claim cost trend", "Multistate claim cost trend", "Claims in the latest year"),
        *("Credibility, claims ÷ (claims + constant)", "Weighted claim cost trend"),
        *("Selected frequency trend", "Indicated loss trend", "Selected loss trend"),
    )
    *rows, last = c.by_column(labels, *map(column, LIABILITY_PARTS))
    columns = [c.result(_title(part)) for part in LIABILITY_PARTS]
    yield c.grid(
        "Annual trend", "Item", columns, [*rows, c.total_line(labels[-1], *last.cells[1:])]
    )
    for part in LIABILITY_PARTS:
        name = f"{part}.frequency_trend"
        if name in study.changes and (why := overridden(study, name)):
            yield c.caution(f"The frequency trend of {spoken(part)} has no effect, as {why}.")
    for scope, title in scopes.items():
        if (scope, LIABILITY_PARTS[0]) not in fits:
            continue
        own = {_title(part): fits[scope, part] for part in LIABILITY_PARTS}
        for name, fit in own.items():
            yield _fit_plot(f"{title} {name.lower()} claim cost", {"Actual": fit})
        columns = [c.given(kind, name) for name in own for kind in ("Actual", "Fit")]
        figures = [column for fit in own.values() for column in (fit.actual, fit.fitted)]
        cells = ([c.figure(value, 2) for value in column] for column in figures)
        rows = c.by_column(map(us_date, figures[0].index), *cells)
        yield c.grid(f"{title} average paid claim cost", _ENDING, columns, rows)


def frequency(segment: Segment, study: Study) -> Iterator[Block]:
    data = study.review.inputs.table(f"frequency-{segment.key}")
    columns: list[Column] = []
    cells, series = [], []
    for name, tone in zip(data.columns, _TONES, strict=False):
        columns += [c.given("Actual", _title(name)), c.given("Change in a year", _title(name))]
        cells += [map(c.figure, data[name]), map(c.percent, annual_changes(data[name]))]
        series.append(Series(_title(name), c.plotted(data[name]), tone))
    yield Plot("Multistate claim frequency", _months(data[data.columns[0]]), series)
    rows = c.by_column(map(us_date, data.index), *cells)
    yield c.grid("Multistate claims per 100 exposures", _ENDING, columns, rows)
    yield c.note("Frequency rises and falls in cycles, so the filing fits no curve to it.")


def damage_trend(segment: Segment, study: Study) -> Iterator[Block]:
    review = study.review
    fits = {_title(key): own for key, own in review.support.severity[segment.key].items()}
    yield _fitted_changes("Annual change in severity", fits)
    selected = c.percent(study.assumptions.figure(f"{segment.key}.loss_trend"))
    yield c.steps("Selection", c.total_line("Selected loss trend", selected))
    longest = {name.removesuffix(" deductible"): own[max(own)] for name, own in fits.items()}
    yield _fit_plot("Multistate severity, by deductible", longest)
    yield _history("Multistate severity", review.inputs.table(f"severity-{segment.key}"))
    yield deductible_shares(segment, study)
    yield from frequency(segment, study)


def cost_new_trend(vehicle: str, study: Study) -> Iterator[Block]:
    review = study.review
    own = [each for each in SEGMENTS if each.vehicle == vehicle and not each.is_liability]
    fits = {_title(each.coverage): review.support.cost_new[each.key] for each in own}
    yield _fitted_changes("Annual change in cost new", fits)
    chosen = (c.percent(study.assumptions.figure(f"{each.key}.cost_new_trend")) for each in own)
    row = c.total_line("Selected cost new trend", *chosen)
    yield c.grid("Selection", "Item", list(map(c.result, fits)), [row])
    longest = {name: each[max(each)] for name, each in fits.items()}
    yield _fit_plot("Multistate cost new relativity", longest, in_dollars=False)
    yield _history("Average cost new relativity", review.inputs.table(f"cost-new-{vehicle}"))


def bodywork_prices(study: Study) -> Iterator[Block]:
    fits = study.review.support.prices
    rows = [
        c.line(f"Latest {count} points", c.figure(fit.r_squared), c.percent(fit.annual_change))
        for count, fit in fits.items()
    ]
    yield c.grid("Fits", "Exponential fit", [c.given("R squared"), c.given("Annual change")], rows)
    fit = fits[max(fits)]
    yield _fit_plot("Consumer price index for bodywork", {"Actual": fit}, in_dollars=False)
    fitted = (c.figure(value, 3) for value in fit.fitted)
    rows = c.by_column(map(us_date, fit.actual.index), map(c.figure, fit.actual), fitted)
    yield c.grid("Index", "Quarter ending", [c.given("Actual"), c.given("Fit")], rows)
    yield c.note(
        "The filing prints 0.9724 for the 12-point R squared, and 2.843 for the second fitted "
        "value. No other figure depends on this exhibit."
    )
