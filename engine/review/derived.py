"""The loss costs that follow from the reviewed ones by a relativity."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

import pandas as pd
from msgspec import Struct

from engine.review.assumptions import Assumptions, ReviewError
from engine.review.rounding import ONE, ZERO, Figures, half_up
from engine.review.segments import (
    CLASSES,
    COLLISION,
    LIABILITY,
    OTHER_THAN_COLLISION,
    VEHICLES,
    Segment,
)

# The territory pages' columns. A medical payments column is named by its limit, as "1,000".
COLUMNS = {LIABILITY: "Liability", OTHER_THAN_COLLISION: "Comprehensive", COLLISION: "Collision"}
SPECIFIED_CAUSES = "Specified causes of loss"
_COVERAGES = {column: key for key, column in COLUMNS.items()} | {
    SPECIFIED_CAUSES: OTHER_THAN_COLLISION
}


class Place(Struct, frozen=True):
    """A cell of a territory page. `vehicle` is a key of CLASSES."""

    territory: str
    vehicle: str
    column: str

    @property
    def segment(self) -> Segment:
        """The filing's review that it stems from."""
        return self.own_segment.model

    @property
    def own_segment(self) -> Segment:
        return Segment(self.vehicle, _COVERAGES.get(self.column, LIABILITY))

    @property
    def is_medical(self) -> bool:
        return self.column[0].isdigit()


class LossCost(Struct, frozen=True):
    """A derived one is its `source` × `relativity`, rounded, and `raised` by any dollars added."""

    value: Decimal
    source: Place | None = None
    relativity: Decimal | None = None
    raised: Decimal = ZERO


LossCosts = dict[Place, LossCost]
Pages = Mapping[Place, Decimal]  # a manual's present loss costs
_SPECIFIED_RELATIVITY = "specified_causes.relativity"


def _related(costs: LossCosts, source: Place, relativity: Decimal) -> LossCost:
    return LossCost(half_up(costs[source].value * relativity), source, relativity)


def _public_relativity(vehicle: str, coverage: str) -> str:
    if coverage == LIABILITY:
        return f"{vehicle}.liability_relativity"
    return f"{'bus' if vehicle.endswith('bus') else 'taxi_and_van_pool'}.{coverage}_relativity"


def medical_payments(
    liability: Decimal, source: Place, relativities: Mapping[int, Decimal]
) -> Iterator[tuple[str, LossCost]]:
    """Each limit costs at least a dollar more than the one below, as on the filed pages."""
    below = ZERO
    for limit, relativity in relativities.items():
        worked = half_up(liability * relativity)
        below = max(worked, below + 1)
        yield f"{limit:,}", LossCost(below, source, relativity, below - worked)


def _base_costs(base: Mapping[Segment, Figures]) -> LossCosts:
    return {
        Place(territory, segment.vehicle, COLUMNS[segment.coverage]): LossCost(value)
        for segment, column in base.items()
        for territory, value in zip(column.index, column, strict=True)
    }


def _specified_relativity(assumptions: Assumptions) -> Decimal:
    relativity = assumptions.figure(_SPECIFIED_RELATIVITY)
    if relativity > 1:
        raise ReviewError("Specified causes cannot cost more than comprehensive, which has them.")
    return relativity


def loss_costs(
    base: Mapping[Segment, Figures], medical: pd.DataFrame, assumptions: Assumptions
) -> LossCosts:
    """Every class's loss costs, from the `base` ones by territory."""
    costs, specified = _base_costs(base), _specified_relativity(assumptions)
    for place in [each for each in costs if each.column == COLUMNS[OTHER_THAN_COLLISION]]:
        derived = Place(place.territory, place.vehicle, SPECIFIED_CAUSES)
        costs[derived] = _related(costs, place, specified)
    for place in [each for each in costs if each.vehicle == "truck"]:
        for vehicle in (name for name in CLASSES if name not in VEHICLES):
            derived = Place(place.territory, vehicle, place.column)
            if derived.own_segment not in base:
                name = _public_relativity(vehicle, place.segment.coverage)
                costs[derived] = _related(costs, place, assumptions.figure(name))
    for (vehicle, territory), *cells in medical.itertuples(name=None):
        if (source := Place(territory, vehicle, COLUMNS[LIABILITY])) in costs:
            by_limit = dict(zip(map(int, medical.columns), cells, strict=True))
            for column, cost in medical_payments(costs[source].value, source, by_limit):
                costs[Place(territory, vehicle, column)] = cost
    return costs


def _source(place: Place, base: Mapping[Segment, Figures]) -> tuple[Place, str]:
    """What a loss cost is derived from, and the name of the filing's relativity for that."""
    own = place.own_segment
    if place.is_medical:
        return Place(place.territory, place.vehicle, COLUMNS[LIABILITY]), ""
    if own != own.model and own not in base:
        name = _public_relativity(place.vehicle, own.coverage)
        return Place(place.territory, own.model.vehicle, place.column), name
    return Place(place.territory, place.vehicle, COLUMNS[own.coverage]), _SPECIFIED_RELATIVITY


def on_pages(base: Mapping[Segment, Figures], pages: Pages, changed: Assumptions) -> LossCosts:
    """As `loss_costs`, by the relativities within a manual's pages, but for those in `changed`."""
    costs = _base_costs(base)
    if _SPECIFIED_RELATIVITY in changed.values:
        _specified_relativity(changed)

    def derive(place: Place) -> bool:
        source, name = _source(place, base)
        if place not in costs and source != place and pages.get(source) and derive(source):
            # With enough places that an unchanged source gives the manual's own figure back.
            own = half_up(pages[place] / pages[source], max(4, pages[source].adjusted() + 2))
            relativity = changed.figure(name) if name in changed.values else own
            costs[place] = _related(costs, source, relativity)
            if place.is_medical and not costs[place].value:
                costs[place] = LossCost(ONE, source, relativity, ONE)
        return place in costs

    for place in pages:
        derive(place)
    return costs


def percent_change(revised: Decimal, present: Decimal) -> Decimal | None:
    return half_up(revised / present - 1, 3) if present else None
