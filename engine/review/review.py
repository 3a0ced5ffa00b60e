"""The whole review of a state: six coverages, their overall change and every loss cost."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec import Struct

from engine.review import derived
from engine.review.assumptions import Assumptions, ReviewError
from engine.review.credibility import trend_credibility
from engine.review.inputs import Inputs
from engine.review.rounding import ZERO, half_up, total, weighted_mean
from engine.review.segment_review import SegmentReview, review_segment
from engine.review.segments import LIABILITY_PARTS, SEGMENTS, Segment
from engine.review.support import Support, support
from engine.review.trend import LiabilityTrend, liability_trend


class Overall(Struct, frozen=True):
    volume: Decimal
    indicated: Decimal
    selected: Decimal


class Review(Struct, frozen=True):
    """`present` are the loss costs that `loss_costs` revise."""

    inputs: Inputs
    assumptions: Assumptions
    support: Support
    liability_trends: dict[str, LiabilityTrend]
    segments: dict[Segment, SegmentReview]
    overall: Overall
    present: derived.LossCosts
    loss_costs: derived.LossCosts


def overall(reviews: Iterable[SegmentReview]) -> Overall:
    """The changes weighted by the latest year's aggregate loss costs."""
    listed = list(reviews)
    volumes = [each.volume for each in listed]
    indicated = weighted_mean((each.indication.change for each in listed), volumes)
    selected = weighted_mean((each.selected or ZERO for each in listed), volumes)
    return Overall(total(volumes), half_up(indicated, 3), half_up(selected, 3))


def _liability_trend(inputs: Inputs, assumptions: Assumptions, part: str) -> LiabilityTrend:
    fits = support(inputs).claim_costs
    credibility = trend_credibility(
        inputs.totals[f"{part}.trend_claims"], assumptions.figure(f"{part}.trend_constant")
    )
    frequency = assumptions.figure(f"{part}.frequency_trend")
    return liability_trend(fits["state", part], fits["multistate", part], credibility, frequency)


def run_review(inputs: Inputs, assumptions: Assumptions | None = None) -> Review:
    """With no assumptions given, the filed ones."""
    chosen = assumptions or inputs.filed
    try:
        trends = {part: _liability_trend(inputs, chosen, part) for part in LIABILITY_PARTS}
        used = {p: chosen.figure(f"{p}.loss_trend", trends[p].indicated) for p in trends}
        segments = {each: review_segment(inputs, chosen, each, used) for each in SEGMENTS}
    except ArithmeticError as error:
        raise ReviewError(
            "The review cannot be worked out: an aggregate loss cost or a statewide ratio comes "
            "to zero, or a trend is out of all range."
        ) from error
    medical = inputs.table("medical-payments")
    present = {segment: each.relativities.rows["present"] for segment, each in segments.items()}
    revised = {segment: each.revised for segment, each in segments.items()}
    return Review(
        inputs,
        chosen,
        support(inputs),
        trends,
        segments,
        overall(segments.values()),
        derived.loss_costs(present, medical, inputs.filed),
        derived.loss_costs(revised, medical, chosen),
    )
