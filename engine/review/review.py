"""The whole review of a state: its coverages, their overall change and every loss cost."""

from collections.abc import Iterable
from decimal import Decimal

from msgspec import Struct

from engine.review import derived
from engine.review.assumptions import Assumptions, ReviewError
from engine.review.credibility import trend_credibility
from engine.review.inputs import Inputs
from engine.review.rounding import ZERO, Figures, figures, half_up, total, weighted_mean
from engine.review.segment_review import SegmentReview, review_segment
from engine.review.segments import LIABILITY_PARTS, Segment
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

    def like(self, models: Iterable[Segment]) -> list[SegmentReview]:
        """The reviews of these coverages, with those of public autos that go with them."""
        wanted = set(models)
        return [own for segment, own in self.segments.items() if segment.model in wanted]


def overall(reviews: Iterable[SegmentReview]) -> Overall:
    """The changes weighted by the latest year's aggregate loss costs."""
    listed = list(reviews)
    volumes = [each.volume for each in listed]
    indicated = weighted_mean((each.indication.change for each in listed), volumes)
    selected = weighted_mean((each.selected or ZERO for each in listed), volumes)
    return Overall(total(volumes), half_up(indicated, 3), half_up(selected, 3))


def _liability_trend(inputs: Inputs, assumptions: Assumptions, part: str) -> LiabilityTrend:
    fits = support(inputs).claim_costs
    frequency = assumptions.figure(f"{part}.frequency_trend")
    if ("state", part) not in fits:
        return liability_trend(fits["multistate", part], fits["multistate", part], ZERO, frequency)
    credibility = trend_credibility(
        inputs.totals[f"{part}.trend_claims"], assumptions.figure(f"{part}.trend_constant")
    )
    return liability_trend(fits["state", part], fits["multistate", part], credibility, frequency)


def _in_every_territory(
    own: SegmentReview, costs: Figures, pages: derived.Pages, change: Decimal
) -> Figures:
    """A territory of the manual that has no experience takes the statewide change."""
    column = derived.COLUMNS[own.segment.coverage]
    every = {
        place.territory: half_up(cost * (1 + change))
        for place, cost in pages.items()
        if (place.vehicle, place.column) == (own.segment.vehicle, column)
    }
    every.update(zip(costs.index, costs, strict=True))
    return figures(every.values(), every)


def _loss_costs(
    inputs: Inputs,
    assumptions: Assumptions,
    bases: Iterable[tuple[SegmentReview, Figures, Decimal]],
) -> derived.LossCosts:
    """Each of `bases` is a review, its loss costs by territory and their statewide change."""
    if (pages := inputs.pages) is None:
        base = {own.segment: costs for own, costs, _ in bases}
        return derived.loss_costs(base, inputs.table("medical-payments"), assumptions)
    base = {own.segment: _in_every_territory(own, costs, pages, by) for own, costs, by in bases}
    changed = {name: assumptions.values[name] for name in inputs.filed.differences(assumptions)}
    return derived.on_pages(base, pages, Assumptions(changed))


def run_review(inputs: Inputs, assumptions: Assumptions | None = None) -> Review:
    """With no assumptions given, the filed ones."""
    chosen = assumptions or inputs.filed
    try:
        trends = {part: _liability_trend(inputs, chosen, part) for part in LIABILITY_PARTS}
        used = {p: chosen.figure(f"{p}.loss_trend", trends[p].indicated) for p in trends}
        segments = {each: review_segment(inputs, chosen, each, used) for each in inputs.segments}
    except ArithmeticError as error:
        raise ReviewError(
            "The review cannot be worked out: an aggregate loss cost or a statewide ratio comes "
            "to zero, or a trend is out of all range."
        ) from error
    present = ((own, own.relativities.rows["present"], ZERO) for own in segments.values())
    revised = ((own, own.revised, own.selected or ZERO) for own in segments.values())
    return Review(
        inputs,
        chosen,
        support(inputs),
        trends,
        segments,
        overall(segments.values()),
        _loss_costs(inputs, inputs.filed, present),
        _loss_costs(inputs, chosen, revised),
    )
