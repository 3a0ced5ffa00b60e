"""One coverage's review, from its reported losses to its revised base loss costs."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

import pandas as pd
from msgspec import Struct

from engine.review import development, statewide, territories, trend
from engine.review.assumptions import NO_CHANGE, Assumptions, ReviewError
from engine.review.inputs import Inputs
from engine.review.rounding import ZERO, Figures, figures, half_up, rounded, total
from engine.review.segments import OTHER_THAN_COLLISION, Segment
from engine.review.support import support

MOST_PROJECTION_YEARS = 25
ABSURD_REVISION = "The last revision must"


class Maturing(Struct, frozen=True):
    """`links` weighs the state's against the multistate, for liability alone."""

    links: pd.DataFrame | None
    to_ultimate: Figures


class SegmentReview(Struct, frozen=True):
    """`selected` is None for no change, and `keyed` then shows what the indication would give."""

    segment: Segment
    maturing: dict[str, Maturing]
    losses: dict[str, statewide.Losses]
    printed: dict[int, Decimal]  # by year, how far a printed loss is above the worked one
    periods: Figures
    loss_trend: Decimal
    cost_new_trend: Decimal
    present_aggregate: Figures
    aggregate: Figures
    years_since_revision: Decimal
    indication: statewide.Indication
    selected: Decimal | None
    volume: Decimal  # its weight in the overall change
    relativities: territories.Relativities
    keyed: Figures
    revised: Figures


def _maturing(inputs: Inputs, assumptions: Assumptions, segment: Segment, part: str) -> Maturing:
    name, developments = f"{segment.model.vehicle}_{part}", support(inputs).developments
    multistate = developments[f"multistate-{name}"]
    if f"state-{name}" not in developments:
        return Maturing(None, multistate.to_ultimate)
    state = developments[f"state-{name}"]
    law = "no_fault_" if inputs.no_fault and part == "bodily_injury" else ""
    names = {age: f"{name}.{law}constant_{age}" for age in state.links.index}
    constants = {a: assumptions.figure(n) for a, n in names.items() if n in assumptions.values}
    links = development.weighted_links(state, multistate, constants)
    credible = links["weighted"].head(len(constants))
    return Maturing(links, development.weighted_to_ultimate(credible, multistate.to_ultimate))


def _reported(inputs: Inputs, segment: Segment, part: str) -> tuple[Figures, dict[int, Decimal]]:
    experience = inputs.rows(segment.coverage, segment.vehicle)
    if segment.coverage != OTHER_THAN_COLLISION:
        return experience[part if segment.is_liability else "paid"], {}
    adjusted = support(inputs).wind[segment.vehicle].years["adjusted"]
    printed = inputs.rows("printed-paid", segment.vehicle)["paid"]
    years = experience.index
    gaps = {year: printed[year] - adjusted[year] for year in printed.index if year in years}
    return figures((adjusted[year] + gaps.get(year, 0) for year in years), years), gaps


def date_problem(effective: date, last_revision: date, latest_year: int) -> str:
    """Why the review cannot trend to this date, or nothing."""
    if not 0 < effective.year - latest_year <= MOST_PROJECTION_YEARS:
        return (
            f"The effective date must be in {latest_year + 1} to "
            f"{latest_year + MOST_PROJECTION_YEARS}, as the latest accident year is {latest_year}."
        )
    if last_revision.year < (earliest := latest_year - MOST_PROJECTION_YEARS):
        return (
            f"{ABSURD_REVISION} be in {earliest} or later, as the latest accident year is "
            f"{latest_year}."
        )
    if effective < last_revision:
        return f"The effective date must not be before the last revision, {last_revision:%m/%d/%Y}."
    return ""


def years_elapsed(assumptions: Assumptions) -> Decimal:
    """From the last revision to the effective date."""
    effective, last = assumptions.day("effective"), assumptions.day("last_revision")
    return half_up(trend.in_years(effective) - trend.in_years(last), 3)


def _periods(years: "pd.Index[int]", assumptions: Assumptions) -> tuple[Figures, Decimal]:
    """The years of trend for each accident year, and for the expected ratio."""
    effective, last = assumptions.day("effective"), assumptions.day("last_revision")
    if problem := date_problem(effective, last, years[-1]):
        raise ReviewError(problem)
    periods = trend.projection_periods(years, effective)
    return periods, min(years_elapsed(assumptions), periods.iloc[-1])


def review_segment(
    inputs: Inputs,
    assumptions: Assumptions,
    segment: Segment,
    liability_trends: Mapping[str, Decimal],
) -> SegmentReview:
    key, model, figure = segment.key, segment.model.key, assumptions.figure
    experience = inputs.rows(segment.coverage, segment.vehicle)
    years = experience.index
    periods, elapsed = _periods(years, assumptions)

    maturing, losses = {}, {}
    printed: dict[int, Decimal] = {}
    for part in segment.parts:
        maturing[part] = _maturing(inputs, assumptions, segment, part)
        reported, printed = _reported(inputs, segment, part)
        losses[part] = statewide.adjusted_losses(
            reported,
            figure(f"{part if segment.is_liability else 'physical_damage'}.expense"),
            development.factors_by_year(maturing[part].to_ultimate, years),
            liability_trends[part] if segment.is_liability else figure(f"{model}.loss_trend"),
            periods,
        )
    loss_trend = statewide.combined_trend(list(losses.values()))
    cost_new = ZERO if segment.is_liability else figure(f"{model}.cost_new_trend")
    aggregate = rounded(experience["aggregate"] * trend.trend_factors(cost_new, periods))
    trended = map(total, zip(*(each.trended for each in losses.values()), strict=True))
    all_losses = rounded(figures(trended, years))
    full_standard = figure(f"{model}.full_standard")
    indication = statewide.indication(
        {"aggregate": aggregate, "losses": all_losses, "claims": experience["claims"]},
        statewide.expected_ratio(loss_trend, cost_new, elapsed),
        full_standard,
        figure(f"{model}.three_year_standard"),
    )

    is_kept = assumptions.values[f"{key}.change"] == NO_CHANGE
    change = indication.change if is_kept else figure(f"{key}.change", indication.change)
    relativities = territories.relativities(inputs.rows("territories", key), full_standard)
    keyed = territories.keyed_loss_costs(relativities.rows, change)
    return SegmentReview(
        segment=segment,
        maturing=maturing,
        losses=losses,
        printed=printed,
        periods=periods,
        loss_trend=loss_trend,
        cost_new_trend=cost_new,
        present_aggregate=experience["aggregate"],
        aggregate=aggregate,
        years_since_revision=elapsed,
        indication=indication,
        selected=None if is_kept else change,
        volume=inputs.totals[f"{key}.total_limits"] if segment.is_liability else aggregate.iloc[-1],
        relativities=relativities,
        keyed=keyed,
        revised=relativities.rows["present"] if is_kept else keyed,
    )
