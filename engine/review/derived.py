"""The loss costs that follow from the six reviewed ones by a relativity."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

import pandas as pd
from msgspec import Struct

from engine.review.assumptions import Assumptions
from engine.review.rounding import ZERO, Figures, half_up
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
        """The review that it stems from."""
        vehicle = self.vehicle if self.vehicle in VEHICLES else "truck"
        return Segment(vehicle, _COVERAGES.get(self.column, LIABILITY))


class LossCost(Struct, frozen=True):
    """A derived one is its `source` × `relativity`, rounded, and `raised` by any dollars added."""

    value: Decimal
    source: Place | None = None
    relativity: Decimal | None = None
    raised: Decimal = ZERO


LossCosts = dict[Place, LossCost]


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


def loss_costs(
    base: Mapping[Segment, Figures], medical: pd.DataFrame, assumptions: Assumptions
) -> LossCosts:
    """Every class's loss costs, from the `base` ones by territory."""
    costs = {
        Place(territory, segment.vehicle, COLUMNS[segment.coverage]): LossCost(value)
        for segment, column in base.items()
        for territory, value in zip(column.index, column, strict=True)
    }
    specified = assumptions.figure("specified_causes.relativity")
    for place in [each for each in costs if each.column == COLUMNS[OTHER_THAN_COLLISION]]:
        derived = Place(place.territory, place.vehicle, SPECIFIED_CAUSES)
        costs[derived] = _related(costs, place, specified)
    for place in [each for each in costs if each.vehicle == "truck"]:
        for vehicle in (name for name in CLASSES if name not in VEHICLES):
            relativity = assumptions.figure(_public_relativity(vehicle, place.segment.coverage))
            costs[Place(place.territory, vehicle, place.column)] = _related(
                costs, place, relativity
            )
    for (vehicle, territory), *cells in medical.itertuples(name=None):
        source = Place(territory, vehicle, COLUMNS[LIABILITY])
        by_limit = dict(zip(map(int, medical.columns), cells, strict=True))
        for column, cost in medical_payments(costs[source].value, source, by_limit):
            costs[Place(territory, vehicle, column)] = cost
    return costs


def percent_change(revised: Decimal, present: Decimal) -> Decimal | None:
    return half_up(revised / present - 1, 3) if present else None
